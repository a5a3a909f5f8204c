//! Sizes, types, matrices and polynomials, against enumeration.

use std::collections::BTreeSet;

use ringfec::ring::Ring;
use ringfec::rings::Z15_2;
use ringfec::structure::{Polynomial, Structure, Vector};
use ringfec::{Bch, Code, RuntimeCode, RuntimeElement, RuntimeRing};

use crate::words::{all_codewords, all_lists, code, random_codewords, seeded};

/// Small codes with byte symbols, and their types.
const SMALL: [(&str, &str); 11] = [
    ("z4-bch-7-4", "4^4"),
    ("z9-bch-8-2", "9^2"),
    ("z4-octacode-8-4", "4^4"),
    ("ring='Z4';n=7;checks=6;first_root=0", "1"),
    ("ring='Z4';extension='x^3+x+1';alpha='x';n=7;checks=2", "4^1 2^3"),
    ("ring='Z2[i]';extension='x^3+x+i';alpha='x';n=6;checks=2", "2^3"),
    ("ring='Z8';extension='x^2+x+1';locators=[1,'x','x+1',0];family='alternant';checks=2", "8^1"),
    ("ring='Z2[u,v]/(u^2,v^2,uv)';extension='x^2+x+1';locators=[1,'x+u','x+1+v'];checks=2", "4^1"),
    ("ring='Z4';n=3;checks=1;alphabet='extension'", "16^2"),
    ("ring='Z15';n=4;checks=2", "15^1 5^1"),
    ("ring='Z4 x Z2';n=3;[[component]];checks=1;[[component]];checks=1;first_root=0", "8^1 2^1"),
];

/// The ring whose elements are a code's symbols.
fn alphabet(code: &RuntimeCode) -> RuntimeRing {
    let base = code.file().base_ring();
    let is_base = base.digit_count() == code.radices().len();
    if is_base { base } else { code.file().extension_ring().unwrap() }
}

/// The tables of sums and of products of the symbols of a small ring.
struct Tables([Vec<Vec<u8>>; 2]);

impl Tables {
    fn of(ring: &RuntimeRing) -> Self {
        let all: Vec<_> = (0..).map_while(|symbol| ring.element(symbol)).collect();
        Self([RuntimeRing::add, RuntimeRing::mul].map(|operation| {
            let row =
                |&a| all.iter().map(move |&b| ring.symbol(operation(ring, a, b)).unwrap() as u8);
            all.iter().map(|a| row(a).collect()).collect()
        }))
    }

    fn size(&self) -> usize {
        self.0[0].len()
    }

    /// sum + a b.
    fn add_product(&self, sum: u8, a: u8, b: u8) -> u8 {
        self.0[0][usize::from(sum)][usize::from(self.0[1][usize::from(a)][usize::from(b)])]
    }

    /// All linear combinations of some rows.
    fn span(&self, rows: impl Iterator<Item = Vec<u8>>, length: usize) -> BTreeSet<Vec<u8>> {
        rows.fold(BTreeSet::from([vec![0; length]]), |span, row| {
            let pairs =
                span.iter().flat_map(|word| (0..self.size()).map(move |by| (word, by as u8)));
            let combine = |(word, by): (&Vec<u8>, u8)| {
                word.iter()
                    .zip(&row)
                    .map(|(&sum, &entry)| self.add_product(sum, by, entry))
                    .collect()
            };
            pairs.map(combine).collect()
        })
    }
}

fn bytes(vector: &Vector) -> Vec<u8> {
    vector.symbols().unwrap().into_iter().map(|symbol| symbol as u8).collect()
}

#[test]
fn the_generator_matrix_spans_the_code_and_the_type_counts_it() {
    for (text, code_type) in SMALL {
        let code = code(text);
        let structure = Structure::of(&code);
        let tables = Tables::of(&alphabet(&code));
        let codewords = BTreeSet::from_iter(all_codewords(&code));
        let rows = structure.generator_matrix().map(|row| bytes(&row));
        assert_eq!(tables.span(rows, code.length()), codewords, "{text}");
        assert_eq!(structure.size().get(), Some(codewords.len() as u128), "{text}");
        assert!((structure.size().log2() - (codewords.len() as f64).log2()).abs() < 1e-9, "{text}");
        assert_eq!(structure.code_type().to_string(), code_type, "{text}");

        let whole = tables.size().pow(code.dimension() as u32) == codewords.len();
        assert_eq!(code.is_free(), whole, "{text}");
        let is_chain_ring = !text.contains("u,v");
        assert_eq!(
            structure.generator_matrix().count() == code.dimension(),
            is_chain_ring,
            "{text}"
        );
        let reversed = |word: &Vec<u8>| Vec::from_iter(word.iter().rev().copied());
        let reversible = codewords.iter().all(|word| codewords.contains(&reversed(word)));
        assert_eq!(structure.is_reversible(), reversible, "{text}");
    }
}

#[test]
fn the_check_matrix_has_the_code_as_its_kernel() {
    for code in SMALL.map(|(text, _)| code(text)) {
        let tables = Tables::of(&alphabet(&code));
        if tables.size().pow(code.length() as u32) > 1 << 16 {
            continue;
        }
        let rows = Structure::of(&code).expanded_parity_check_matrix();
        let rows: Vec<_> = rows.map(|row| bytes(&row)).collect();
        let passes = |word: &Vec<u8>| {
            let term = |sum, (&entry, &symbol)| tables.add_product(sum, entry, symbol);
            rows.iter().all(|row| row.iter().zip(word).fold(0, term) == 0)
        };
        let maxima = vec![tables.size() as u64 - 1; code.length()];
        let kernel: BTreeSet<_> = all_lists(&maxima).filter(passes).collect();
        assert_eq!(kernel, BTreeSet::from_iter(all_codewords(&code)), "{}", code.file().to_toml());
    }
}

#[test]
fn the_shifts_of_the_generator_polynomial_span_a_bch_code() {
    for text in [
        "z9-bch-8-2",
        "ring='Z4';n=6;checks=2;order='descending'",
        "ring='GR(4,2)';n=5;checks=1",
        "ring='Z49';alpha=3;n=4;checks=2;first_root=-1",
        "ring='Z15';n=4;checks=2",
    ] {
        let code = code(text);
        let generator = bytes(Structure::of(&code).generator_polynomial().unwrap().coefficients());
        let length = code.length();
        let tables = Tables::of(&alphabet(&code));
        // Over Z15 the degrees differ, and the shifts must be cyclic to reach all of the code.
        let shifts = if code.is_free() { code.dimension() } else { length };
        let rows = (0..shifts).map(|shift| {
            let mut row = generator.clone();
            row.resize(length, 0);
            row.rotate_right(shift);
            if text.contains("descending") { row.into_iter().rev().collect() } else { row }
        });
        assert_eq!(tables.span(rows, length), BTreeSet::from_iter(all_codewords(&code)), "{text}");
    }
    for text in ["z4-octacode-8-4", "ring='Z4';extension='x^3+x+1';alpha='x';n=7;checks=2"] {
        assert_eq!(Structure::of(&code(text)).generator_polynomial(), None, "{text}");
    }
}

fn times(ring: &RuntimeRing, a: Vec<RuntimeElement>, b: &Polynomial) -> Vec<RuntimeElement> {
    let mut product = vec![ring.zero(); a.len() + b.degree()];
    for (shift, digits) in b.coefficients().entries().enumerate() {
        for (total, &term) in product[shift..].iter_mut().zip(&a) {
            *total = ring.add(*total, ring.mul(term, ring.compose(digits)));
        }
    }
    product
}

#[test]
fn the_minimal_polynomials_multiply_to_x_to_the_n_minus_one() {
    for (ring, n) in
        [("Z8", 31), ("Z2[i]", 15), ("GR(4,2)", 15), ("Z5[i]", 24), ("Z15", 8), ("Z2^64", 7)]
    {
        let code = code(&format!("ring='{ring}';n={n};checks=1"));
        let cyclotomy = Structure::of(&code).cyclotomy().unwrap();
        let ring = alphabet(&code);
        let minimal =
            cyclotomy.classes().map(|class| cyclotomy.minimal_polynomial(class[0].into()));
        let product = minimal.fold(vec![ring.one()], |product, it| times(&ring, product, &it));
        let mut expected = vec![ring.zero(); n + 1];
        expected[0] = ring.neg(ring.one());
        expected[n] = ring.one();
        assert_eq!(product, expected, "{}", code.file().to_toml());
    }
}

/// Theorem 3.5 closes a class under both 3 and 5, which leaves a free subcode.
#[test]
fn over_z15_the_monic_generator_has_more_roots_than_either_component() {
    let fixed = Bch::<Z15_2, 8, 3, 0>::new();
    let structure = Structure::of(&fixed);
    let zeros = |component| structure.component_cyclotomy(component).and_then(|it| it.zeros());
    assert_eq!([0, 1, 2].map(zeros), [Some(vec![0, 1, 2, 3, 6]), Some(vec![0, 1, 2, 5]), None]);
    let cyclotomy = structure.cyclotomy().unwrap();
    assert_eq!(cyclotomy.class(-1), [1, 3, 5, 7]);
    assert_eq!(cyclotomy.zeros().unwrap(), [0, 1, 2, 3, 5, 6, 7]);

    // That is (x^8 - 1) / (x + 1).
    let monic = cyclotomy.monic_generator_polynomial().unwrap();
    assert_eq!(monic.coefficients().to_string(), "14 1 14 1 14 1 14 1");
    assert!(monic.is_monic() && fixed.decoder().is_codeword(&bytes(monic.coefficients())).unwrap());
    assert!(!structure.generator_polynomial().unwrap().is_monic());
    assert_eq!(structure.size().to_string(), "3^3 * 5^4");
}

#[test]
fn wide_symbols_print_as_digits() {
    let code = code("ring='Z2^64';n=3;checks=1;first_root=0;alphabet='extension'");
    let structure = Structure::of(&code);
    let minus_one = u64::MAX;
    assert_eq!(structure.code_type().to_string(), "(2^128)^2");
    assert_eq!((structure.size().get(), structure.size().log2()), (None, 256.0));
    assert_eq!(structure.generator_polynomial().unwrap().to_string(), format!("x + {minus_one}:0"));
    let first = structure.generator_matrix().next().unwrap();
    assert_eq!((first.to_string(), first.symbols()), (format!("{minus_one}:0 1:0 0:0"), None));
}

#[test]
fn evaluation_is_a_bijection_onto_the_code() {
    for text in [
        "ring='Z4';family='grs';n=7;k=3;multipliers=[1,3,'a','1+2x','x','a^5','1+x']",
        "ring='Z2^64';family='grs';n=8;k=4;extended=true;order='descending'",
        "ring='Z35';family='grs';locators=[0,1,2,3,4];k=2",
        "ring='Z2[i]';family='grs';n=3;k=0",
    ] {
        let code = code(text);
        let evaluation = Structure::of(&code).evaluation().unwrap();
        let sent = random_codewords(&code, 1, &mut seeded(31));
        let mut polynomial = vec![0; sent.len() / code.length() * code.dimension()];
        let mut word = vec![0; sent.len()];
        evaluation.interpolate(&sent, &mut polynomial).unwrap();
        evaluation.evaluate(&polynomial, &mut word).unwrap();
        assert_eq!(word, sent, "{text}");
        assert!(evaluation.evaluate(&sent, &mut word).is_err(), "{text}");
    }
    let weighted = code("ring='Z49';family='grs';locators=[0,1,2,3];multipliers=[1,2,3,4];k=3");
    let mut word = [0u8; 4];
    Structure::of(&weighted).evaluation().unwrap().evaluate(&[7, 0, 1], &mut word).unwrap();
    assert_eq!(word, [7, 2 * 8, 3 * 11, 4 * 16 % 49]);
    assert!(Structure::of(&code("rs-255-223")).evaluation().is_none());
}

#[test]
fn kinds_of_goppa_polynomial() {
    // Irreducible, separable, cumulative.
    for (ring, polynomial, expected) in [
        ("Z4", "z^2 + z + 1", [true, true, false]),
        ("Z4", "z^4 + z + 1", [true, true, false]),
        ("Z4", "(z^2 + z + 1)(z^4 + z + 1)", [false, true, false]),
        ("Z4", "(z^2 + z + 1)^2", [false, false, false]),
        ("Z4", "z^2 + 2", [false, false, false]),
        ("Z4", "2z^3 + z^2 + z + 1", [true, true, false]),
        ("Z4", "z - a^6", [true, true, true]),
        ("Z4", "z (z - a^6)", [false, true, false]),
        ("Z4", "3 (z - a^6)^4", [false, false, true]),
        ("Z16", "(z - a^6 - 2x)^6", [false, false, true]),
        ("Z16", "(z - a^6)^6 + 8", [false, false, false]),
        ("Z2[i]", "(z - a^6)^2", [false, false, true]),
        ("Z2[i]", "(z - 1 - i)^3", [false, false, true]),
        ("Z4 x Z2", "z^2 + e0 (z + 1)", [false, false, false]),
    ] {
        let code = code(&format!(
            "ring='{ring}';extension='x^3+x+1';n=6;family='goppa';polynomial='{polynomial}'"
        ));
        let g = Structure::of(&code).goppa_polynomial().unwrap();
        assert_eq!(
            [g.is_irreducible(), g.is_separable(), g.is_cumulative()],
            expected,
            "{polynomial}"
        );
    }
    assert!(Structure::of(&code("z4-bch-7-4")).goppa_polynomial().is_none());
}

/// Of the 25 monic quadratics over GF(5), 10 are irreducible, 20 separable and 5 squares.
#[test]
fn goppa_predicates_count_as_in_a_field() {
    let mut counts = [0; 3];
    for (b, c) in (0..25).map(|pair| (pair / 5, pair % 5)) {
        let locators = Vec::from_iter((0..5).filter(|z| (z * z + b * z + c) % 5 != 0));
        let code = code(&format!(
            "ring='Z5';locators={locators:?};family='goppa';polynomial='z^2 + {b}z + {c}'"
        ));
        let g = Structure::of(&code).goppa_polynomial().unwrap();
        let found = [g.is_irreducible(), g.is_separable(), g.is_cumulative()];
        counts.iter_mut().zip(found).for_each(|(count, found)| *count += usize::from(found));
    }
    assert_eq!(counts, [10, 20, 5]);
}

/// Reversal takes each locator to its negative, which an even g does not notice.
#[test]
fn a_reversible_goppa_code() {
    for (polynomial, reversible) in [("z^2 + 1", true), ("z^2 + z + 3", false)] {
        let keys = "ring='Z49';locators=[-3,-2,-1,0,1,2,3];family='goppa'";
        let code = code(&format!("{keys};polynomial='{polynomial}'"));
        assert_eq!(Structure::of(&code).is_reversible(), reversible, "{polynomial}");
    }
}
