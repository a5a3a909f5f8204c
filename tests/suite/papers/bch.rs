//! Andrade and Palazzo, *Construction and decoding of BCH codes over finite commutative rings*.

use ringfec::ring::{LocalRing, Ring};
use ringfec::rings::{Z2i3, Z2i4};
use ringfec::spec::CodeError;
use ringfec::structure::Structure;
use ringfec::{Code, CodeFile, CodeFileError, RuntimeRing};

use super::{Procedure, decodes, gaussian, minimum_distance, paper_code, sigma};
use crate::words::code;

/// The paper puts i in the maximal ideal, but i is a unit.
#[test]
fn examples_2_1_and_2_2_over_z2i() {
    let ring: RuntimeRing = "Z2[i]".parse().unwrap();
    let local = ring.local().unwrap();
    let non_units =
        (0..4).filter(|&symbol| local.inverse(local.element(symbol).unwrap()).is_none());
    assert!(non_units.eq([0, 3]));

    let (a, _) = gaussian(Z2i3);
    assert_eq!((1..).find(|&exponent| a(exponent) == a(0)), Some(7));
    let code = code("ring='Z2[i]';extension='x^3+x+1';alpha='x';n=7;t=1");
    let structure = Structure::of(&code);
    assert_eq!(structure.cyclotomy().unwrap().class(1), [1, 2, 4]);
    assert_eq!(structure.generator_polynomial().unwrap().to_string(), "x^3 + x + 1");
    assert_eq!(minimum_distance(&code), Some(3));
}

#[test]
fn example_3_1_splits_the_extension() {
    let ring = RuntimeRing::new("Z5[i]", Some("x^2 + i")).unwrap();
    let x = ring.compose(&[0, 0, 1]);
    assert_eq!(ring.components().len(), 2);
    for ((field, x), constant) in ring.components().zip(ring.project(x)).zip([2, 3]) {
        assert_eq!((field.depth(), field.degree()), (1, 2));
        assert_eq!(field.add(field.mul(x, x), field.integer(constant)), field.zero());
    }
}

const EXAMPLE_3_2: &str =
    "ring = 'Z5[i]'\nextension = 'x^2 + i'\nn = 24\nchecks = 4\nfirst_root = 4";

#[test]
fn example_3_2_as_printed_has_no_alpha() {
    let error = format!("{EXAMPLE_3_2}\nalpha = '1 + x'").parse::<CodeFile>().unwrap_err();
    let orders = CodeError::AlphaOrdersDiffer { first: 24, second: 12, length: 24 };
    assert_eq!(error, CodeFileError::Code(orders));
    assert!(error.to_string().contains("24 in one and 12 in another"), "{error}");
}

#[test]
fn example_3_2_with_an_alpha_of_order_24() {
    let code = code(&format!("{EXAMPLE_3_2}\nalpha = '4 + i + x'"));
    let structure = Structure::of(&code);
    let cyclotomy = structure.cyclotomy().unwrap();
    assert_eq!([4, 5, 6, 7].map(|j| cyclotomy.class(j)), [&[4, 20][..], &[1, 5], &[6], &[7, 11]]);
    assert_eq!(cyclotomy.zeros().unwrap(), [1, 4, 5, 6, 7, 11, 20]);
    let generator = cyclotomy.monic_generator_polynomial().unwrap();
    assert_eq!((generator.degree(), code.dimension()), (7, 17));
    assert_eq!(structure.generator_polynomial(), Some(generator));
}

/// The paper prints the reciprocal of g, and its words lack a digit.
#[test]
fn example_4_1_corrects_two_errors() {
    let (a, i) = gaussian(Z2i4);
    let procedure = Procedure::new(Z2i4, paper_code("bch-4.1-z2i"));
    let structure = Structure::of(&procedure.code);
    assert_eq!(structure.cyclotomy().unwrap().zeros().unwrap(), [1, 2, 3, 4, 6, 8, 9, 12]);
    assert_eq!(structure.generator_polynomial().unwrap().to_string(), "x^8 + x^7 + x^6 + x^4 + 1");

    let received = [0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0];
    let syndromes = procedure.syndromes(&received);
    assert_eq!(syndromes, [(1, 13), (2, 11), (3, 9), (4, 7)].map(|(u, v)| a(u) * i + a(v)));
    let sigma = sigma(&Z2i4, &syndromes);
    assert_eq!(sigma, [0, 12, 14].map(&a));
    assert_eq!(procedure.positions(&sigma), [1, 13]);
    assert_eq!(procedure.locator(&[1, 13]), sigma);
    assert_eq!(procedure.magnitudes(&[1, 13], &syndromes), [i, a(0)]);
    decodes(&procedure.code, &received, &[], &[0; 15]);
}

/// A generator of degree 2 gives a (4, 2) code, where the paper says (4, 1).
#[test]
fn example_4_2_has_a_code_for_each_component() {
    let code =
        code("ring='Z5[i]';n=4;alpha=2;[[component]];checks=2;first_root=2;[[component]];checks=3");
    let ring = code.file().base_ring();
    let structure = Structure::of(&code);
    let split = |symbols: &[u64], component: usize| -> Vec<u32> {
        let field = ring.components().nth(component).unwrap();
        symbols.iter().map(|&symbol| field.residue(field.element(symbol).unwrap())).collect()
    };
    let generator = structure.generator_polynomial().unwrap().coefficients().symbols().unwrap();
    assert_eq!([0, 1].map(|component| split(&generator, component)), [[2, 3, 1, 0], [1, 1, 1, 1]]);

    // The two generators are the paper's two codewords, so they combine to its (4+4i, 2+3i, 1, 3+i).
    let sent = [4 + 4 * 5, 2 + 3 * 5, 1, 3 + 5];
    assert_eq!(generator, sent.map(u64::from));
    assert_eq!(structure.size().to_string(), "5^3");
    assert_eq!(minimum_distance(&code), Some(3));
    decodes(&code, &[sent[0], 7, sent[2], sent[3]], &[], &sent);
}
