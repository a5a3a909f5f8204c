//! Rajan and Siddiqi, *Transform decoding of BCH codes over Z_m*.

use ringfec::kernels::{dft, extend, inverse_dft, reeds_sloane, reeds_sloane_workspace};
use ringfec::ring::{Element, LocalRing, Ring};
use ringfec::rings::Gr9_2;
use ringfec::spec::Point;
use ringfec::structure::{Convention, Structure};

use super::{Procedure, decodes, elements, paper_code, sigma, word_in};
use crate::words::all_codewords;

const FOLDER: &str = "transform-decoding-z9";

/// The paper writes a + b x as ab.
fn ab(written: u64) -> Element<Gr9_2> {
    Gr9_2.compose(&[written / 10, written % 10])
}

fn spectrum_of(word: &[u8]) -> [Element<Gr9_2>; 8] {
    let mut spectrum = [ab(0); 8];
    dft(&Gr9_2, ab(31), &word_in(&Gr9_2, word), &mut spectrum).unwrap();
    spectrum
}

#[test]
fn example_1_classes_matrix_and_automorphism() {
    let code = paper_code(FOLDER);
    let classes: Vec<_> = Structure::of(&code).cyclotomy().unwrap().classes().collect();
    assert_eq!(classes, [&[0][..], &[1, 3], &[2, 6], &[4], &[5, 7]]);
    assert_eq!(spectrum_of(&[0, 1, 0, 0, 0, 0, 0, 0]), [10, 31, 75, 28, 80, 68, 24, 71].map(ab));
    assert_eq!(spectrum_of(&[0, 0, 0, 1, 0, 0, 0, 0]), [10, 28, 24, 31, 80, 71, 75, 68].map(ab));
    assert_eq!(Gr9_2.frobenius(ab(1)), ab(88));
}

/// The table's spectra lack a leading zero: its last three entries are components 5 to 7.
#[test]
fn table_1_codewords_and_spectra() {
    let code = paper_code(FOLDER);
    let codewords = all_codewords(&code);
    let fourier = Structure::of(&code).fourier(Convention::Plain).unwrap();
    assert_eq!(codewords.len(), 81);
    for word in &codewords {
        let spectrum = spectrum_of(word);
        assert!([0, 1, 2, 3, 4, 6].iter().all(|&frequency| spectrum[frequency] == ab(0)));
        assert_eq!(spectrum[7], Gr9_2.frobenius(spectrum[5]));
        assert_eq!(elements(&Gr9_2, &fourier.spectrum(word).unwrap()), spectrum);
    }
    for (word, fifth, seventh) in [
        ([0, 1, 5, 8, 0, 8, 4, 1], 51, 48),
        ([3, 3, 0, 3, 6, 6, 0, 6], 30, 30),
        ([8, 8, 3, 5, 1, 1, 6, 4], 86, 23),
    ] {
        let mut encoded = [0u8; 8];
        fourier.encode(&[(5, Point::Digits(&[fifth / 10, fifth % 10]))], &mut encoded).unwrap();
        assert_eq!((encoded, spectrum_of(&word)[7]), (word, ab(seventh)));
    }
}

#[test]
fn table_2_units_and_valuations() {
    for (element, unit, valuation) in [(3, 1, 1), (32, 32, 0), (36, 12, 1), (63, 21, 1), (0, 10, 2)]
    {
        assert_eq!(Gr9_2.decompose(ab(element)), Some((ab(unit), valuation)), "{element}");
    }
}

#[test]
fn section_4_sample_computation() {
    let sent = [1, 1, 6, 4, 8, 8, 3, 5];
    let received = [1, 1, 6, 0, 8, 0, 3, 5];
    let procedure = Procedure::new(Gr9_2, paper_code(FOLDER));
    let mut spectrum = spectrum_of(&received);
    assert_eq!(spectrum, [60, 73, 87, 46, 30, 30, 12, 30].map(ab));
    assert_eq!(procedure.syndromes(&received), spectrum[..5]);

    // The register a_0 after each step of Table 3, with zeros up to its length.
    let registers: [&[u64]; 6] =
        [&[10], &[10, 0], &[10, 0, 0], &[10, 72, 0], &[10, 12, 10], &[10, 12, 10]];
    let mut workspace = vec![ab(0); reeds_sloane_workspace(&Gr9_2, 5)];
    for (terms, register) in registers.into_iter().enumerate() {
        let found = reeds_sloane(&Gr9_2, &spectrum[..terms], &mut workspace).unwrap();
        assert_eq!(found, Vec::from_iter(register.iter().copied().map(ab)), "{terms} terms");
    }
    let connection = [10, 12, 10].map(ab);
    assert_eq!(sigma(&Gr9_2, &spectrum[..5]), connection);

    extend(&Gr9_2, &connection, &mut spectrum, 5).unwrap();
    assert_eq!(spectrum[5..], [26, 12, 53].map(ab));
    let mut error = [ab(0); 8];
    inverse_dft(&Gr9_2, ab(31), &spectrum, &mut error).unwrap();
    assert_eq!(error, [0, 0, 0, 50, 0, 10, 0, 0].map(ab));
    decodes(&procedure.code, &received, &[], &sent);
}
