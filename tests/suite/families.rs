//! Each family and each kind of ring, as a static code and as one chosen at run time.

use ringfec::ring::{Element, LocalRing, Ring, StaticLocalRing};
use ringfec::rings::{Gr4_5, Gr9_2, Gr9_3, Z2i4, Z5i2, Z15_2};
use ringfec::spec::Locators::{Listed, Powers};
use ringfec::spec::Point::{self, Power, Symbol};
use ringfec::spec::{Alphabet, Definition, Spec};
use ringfec::structure::Structure;
use ringfec::{
    Algorithm, Code, CodeFile, RingError, RuntimeCode, RuntimeRing, SetupError, StaticCode,
};

use crate::ring_laws::local_laws;
use crate::words::{self, all_decoders, damage, random_codewords, seeded};

/// Each decoder corrects every mix of errors and erasures at the radius. Returns how many algorithms ran.
fn corrects(code: &impl Code) -> usize {
    let random = &mut seeded(41);
    let decoders = all_decoders(code);
    let algorithms = decoders.iter().filter(|(label, _)| label.ends_with("portable")).count();
    for (label, mut decoder) in decoders {
        for errors in (0..=code.checks() / 2).flat_map(|errors| [errors; 4]) {
            let sent = random_codewords(code, 1, random);
            let mut word = sent.clone();
            let erasures = damage(code, &mut word, errors, code.checks() - 2 * errors, random);
            let found =
                decoder.decode_with_erasures(&mut word, &erasures).unwrap().errors().count();
            assert_eq!((word, found), (sent, errors), "{label}");
        }
    }
    algorithms
}

/// The two are the same code, which is not the zero code, and this many algorithms decode each.
fn are_twins(fixed: &impl Code, text: &str, algorithms: usize) {
    let twin = words::code(text);
    let ours = Structure::of(fixed);
    let theirs = Structure::of(&twin);
    assert!(ours.parity_check_matrix().eq(theirs.parity_check_matrix()), "{text}");
    assert!(ours.generator_matrix().eq(theirs.generator_matrix()), "{text}");
    assert!(fixed.dimension() > 0 && ours.code_type() == theirs.code_type(), "{text}");
    assert_eq!([corrects(fixed), corrects(&twin)], [algorithms; 2], "{text}");
}

/// A static code of this length and number of checks, over a ring.
macro_rules! fixed {
    ($ring:ty, $length:literal, $checks:literal, $($spec:expr),+) => {{
        struct Mine;
        impl Definition for Mine {
            type Ring = $ring;
            const SPECS: &[Spec<'static>] = &[$($spec),+];
        }
        StaticCode::<Mine, $length, $checks>::new()
    }};
}

/// Every codeword c has sum_j c_j entry(j, X_j) = 0.
fn has_check<R: StaticLocalRing>(
    ring: R,
    code: &impl Code,
    entry: impl Fn(usize, Element<R>) -> Element<R>,
) -> bool {
    let structure = Structure::of(code);
    let element = |digits: &[u64]| ring.compose(digits);
    let locators: Vec<_> = structure.locators().entries().map(element).collect();
    structure.generator_matrix().all(|row| {
        let terms = row.entries().enumerate().map(|(j, c)| element(c) * entry(j, locators[j]));
        terms.fold(ring.zero(), |sum, term| sum + term) == ring.zero()
    })
}

#[test]
fn goppa() {
    const G: &[Point] = &[Symbol(1), Symbol(0), Symbol(1), Symbol(0), Symbol(1)];
    let code = fixed!(Gr4_5, 31, 4, Spec::goppa(Powers(31), G));
    are_twins(&code, "ring='Z4';n=31;family='goppa';polynomial='z^4+z^2+1'", 4);
    let g = |x| Gr4_5.pow(x, 4) + x * x + Gr4_5.one();
    assert!(has_check(Gr4_5, &code, |_, x| Gr4_5.pow(x, 3) * Gr4_5.inverse(g(x)).unwrap()));
    assert!(!Structure::of(&code).goppa_polynomial().unwrap().is_separable());
}

/// The rows of the definition are partial fractions, which the alternant form must imply.
#[test]
fn srivastava() {
    let code = fixed!(
        Gr9_3,
        22,
        3,
        Spec::srivastava(Powers(22), &[Power(22), Power(23), Power(25)], 1, 2)
    );
    are_twins(&code, "ring='Z9';n=22;family='srivastava';poles=['a^22','a^23','a^25'];power=2", 4);
    for (exponent, is_pole) in [(22, true), (23, true), (24, false), (25, true)] {
        let pole = Gr9_3.pow(Gr9_3.teichmuller_generator(), exponent);
        assert_eq!(
            has_check(Gr9_3, &code, |_, x| x * x * Gr9_3.inverse(x - pole).unwrap()),
            is_pole
        );
    }
}

#[test]
fn generalized_srivastava() {
    const UNITS: &[Point] = &[
        Power(3),
        Power(0),
        Power(7),
        Power(7),
        Power(1),
        Power(12),
        Power(5),
        Power(0),
        Power(9),
        Power(2),
        Power(4),
        Symbol(2),
        Symbol(1),
    ];
    let code =
        fixed!(Z2i4, 13, 2, Spec::srivastava(Powers(13), &[Power(14)], 2, 0).multipliers(UNITS));
    let units = "['a^3',1,'a^7','a^7','a','a^12','a^5',1,'a^9','a^2','a^4','i',1]";
    let keys = "ring='Z2[i]';n=13;family='srivastava';poles=['a^14'];multiplicity=2";
    are_twins(&code, &format!("{keys};multipliers={units}"), 4);
    let ring = Z2i4;
    let pole = Z2i4.pow(Z2i4.teichmuller_generator(), 14);
    let unit = |j: usize| match UNITS[j] {
        Power(exponent) => ring.pow(ring.teichmuller_generator(), exponent as u64),
        Symbol(symbol) => ring.element(symbol).unwrap(),
        _ => unreachable!(),
    };
    for power in 1..=2 {
        let over_pole = |x| ring.pow(ring.inverse(x - pole).unwrap(), power);
        assert!(has_check(ring, &code, |j, x| unit(j) * over_pole(x)));
    }
}

#[test]
fn evaluation_form() {
    let code = fixed!(Gr9_2, 8, 5, Spec::evaluation(Powers(8), 3).alphabet(Alphabet::Extension));
    are_twins(&code, "ring='Z9';family='grs';n=8;k=3", 4);
    let mut word = [0u8; 8];
    let locators = Structure::of(&code).locators().symbols().unwrap();
    Structure::of(&code).evaluation().unwrap().evaluate(&[0, 1, 0], &mut word).unwrap();
    assert_eq!(word.map(u64::from)[..], locators);
}

#[test]
fn a_zero_locator_leaves_all_algorithms_but_the_transform() {
    const LOCATORS: &[Point] = &[
        Power(0),
        Power(1),
        Power(2),
        Power(3),
        Power(4),
        Power(5),
        Power(6),
        Power(7),
        Symbol(0),
    ];
    let code = fixed!(Gr9_2, 9, 4, Spec::bch(Listed(LOCATORS), 4, 0));
    are_twins(&code, "ring='Z9';n=9;extended=true;checks=4;first_root=0", 3);
    let refusal = code.decoder().with_algorithm(Algorithm::Transform).err();
    assert_eq!(refusal, Some(SetupError::NoTransform));
}

#[test]
fn rings_that_split() {
    let code = fixed!(Z5i2, 24, 6, Spec::bch(Powers(24), 4, 1), Spec::alternant(Powers(24), 6));
    let components = "[[component]];checks=4;[[component]];family='alternant';checks=6";
    are_twins(&code, &format!("ring='Z5[i]';extension='x^2+i';n=24;{components}"), 4);

    let code = fixed!(Z15_2, 8, 2, Spec::goppa(Powers(8), &[Symbol(0), Symbol(0), Symbol(1)]));
    are_twins(&code, "ring='Z15';extension='x^2+x+2';n=8;family='goppa';polynomial='z^2'", 4);
    assert_eq!(corrects(&words::code("ring='Z4 x Z2 x Z2';n=15;checks=4")), 4);
}

/// In these rings u has a lower additive order than 1, so the rows of the check matrix have two moduli.
#[test]
fn rings_whose_digits_have_different_radices() {
    for ring in
        ["Z4[u]/(u^2, 2u)", "Z4[u]/(u^2 + 2, 2u)", "Z9[u]/(u^2 - 3, 3u)", "Z8[u]/(u^2, 2u) x Z2"]
    {
        for alphabet in ["ring", "extension"] {
            let code = words::code(&format!("ring='{ring}';n=7;checks=2;alphabet='{alphabet}'"));
            let word = random_codewords(&code, 1, &mut seeded(42));
            assert_eq!(
                (code.decoder().is_codeword(&word), corrects(&code)),
                (Ok(true), 4),
                "{ring}"
            );
        }
    }
}

/// F2[u, v] / (u, v)^2, which is no chain ring: a + b u + c v is the bits cba. With `UV` other than
/// zero, u v is that but v u is not, which breaks a law.
struct Flat<const UV: u8 = 0>;

impl<const UV: u8> Ring for Flat<UV> {
    type Element = u8;

    fn digit_count(&self) -> usize {
        3
    }

    fn radix(&self, _digit: usize) -> u128 {
        2
    }

    fn compose(&self, digits: &[u64]) -> u8 {
        (digits[0] | digits[1] << 1 | digits[2] << 2) as u8
    }

    fn digits(&self, a: u8, digits: &mut [u64]) {
        digits.copy_from_slice(&[a & 1, a >> 1 & 1, a >> 2].map(u64::from));
    }

    fn one(&self) -> u8 {
        1
    }

    fn add(&self, a: u8, b: u8) -> u8 {
        a ^ b
    }

    fn sub(&self, a: u8, b: u8) -> u8 {
        a ^ b
    }

    fn mul(&self, a: u8, b: u8) -> u8 {
        ((a & 1) * b) ^ ((b & 1) * (a & 6)) ^ ((a >> 1 & b >> 2 & 1) * UV)
    }
}

#[test]
fn a_ring_supplied_through_the_trait() {
    let extension = RuntimeRing::over(&Flat::<0>, Some("x^4 + x + 1 + e1")).unwrap();
    let local = extension.local().unwrap();
    assert_eq!((local.depth(), local.is_galois()), (3, false));
    local_laws(&local, 2, "F2[u,v]/(u,v)^2");

    for keys in ["n=15\nchecks=4", "n=31\nfamily='goppa'\npolynomial='z^3 + z + 1 + U'"] {
        let file = CodeFile::over(&Flat::<0>, &keys.replace('U', "e1")).unwrap();
        let named = format!("ring='Z2[u,v]/(u^2, v^2, u v)'\n{keys}");
        are_twins(&RuntimeCode::new(file).unwrap(), &named, 4);
    }
}

#[test]
fn a_supplied_ring_that_breaks_a_law_is_refused() {
    let error = RuntimeRing::over(&Flat::<2>, None).unwrap_err();
    assert_eq!(error, RingError::BrokenLaw { law: "multiplication is commutative" });
}
