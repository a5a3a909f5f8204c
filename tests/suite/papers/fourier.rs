//! Andrade, *On decoding of BCH codes*, whose transform has the powers alpha^(i (j + 1)).

use ringfec::kernels::{extend, inverse_shifted_dft, shifted_dft};
use ringfec::ring::{Element, Ring};
use ringfec::rings::Z2i4;
use ringfec::structure::{Convention, Structure};

use super::{Procedure, decodes, elements, gaussian, paper_code, sigma, word_in};

fn spectrum_of(alpha: Element<Z2i4>, word: &[u8]) -> Vec<Element<Z2i4>> {
    let mut spectrum = vec![Z2i4.zero(); word.len()];
    shifted_dft(&Z2i4, alpha, &word_in(&Z2i4, word), &mut spectrum).unwrap();
    spectrum
}

/// The word lacks a digit in the paper.
#[test]
fn example_iii_1_extends_four_syndromes_to_fifteen() {
    let (a, i) = gaussian(Z2i4);
    let procedure = Procedure::new(Z2i4, paper_code("bch-4.1-z2i"));
    assert_eq!(procedure.check_matrix()[3][..6], [0, 4, 8, 12, 1, 5].map(&a));
    let received = [0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0];
    let mut error = procedure.syndromes(&received);
    let locator = sigma(&Z2i4, &error);
    assert_eq!(locator, [0, 12, 14].map(&a));

    error.resize(15, Z2i4.zero());
    extend(&Z2i4, &locator, &mut error, 4).unwrap();
    let plain_terms = [13, 11, 9, 7, 5, 3, 1, 14, 12, 10, 8, 6, 4, 2, 0];
    assert_eq!(error, Vec::from_iter((1..).zip(plain_terms).map(|(u, v)| a(u) * i + a(v))));
    assert_eq!(error, spectrum_of(a(1), &received));
}

#[test]
fn examples_ii_1_and_iii_2_of_length_five() {
    let (a, _) = gaussian(Z2i4);
    let b = |exponent: u64| a(3 * exponent);
    let zero = Z2i4.zero();
    let procedure = Procedure::new(Z2i4, paper_code("fourier-III.2-z2i"));
    assert_eq!(procedure.check_matrix(), [[0, 1, 2, 3, 4].map(b), [0, 2, 4, 1, 3].map(b)]);

    let received = [1, 1, 1, 0, 1];
    let spectrum = spectrum_of(b(1), &received);
    assert_eq!(spectrum, [b(3), b(1), b(4), b(2), zero]);
    let fourier = Structure::of(&procedure.code).fourier(Convention::Shifted).unwrap();
    assert_eq!(elements(&Z2i4, &fourier.spectrum(&received).unwrap()), spectrum);

    let mut error = procedure.syndromes(&received);
    assert_eq!([sigma(&Z2i4, &error[..1]), sigma(&Z2i4, &error)], [[b(0), b(3)]; 2]);
    error.resize(5, zero);
    extend(&Z2i4, &[b(0), b(3)], &mut error, 2).unwrap();
    assert_eq!(error, [3, 1, 4, 2, 0].map(b));

    let sent: Vec<_> = spectrum.iter().zip(error).map(|(&v, e)| v - e).collect();
    assert_eq!(sent, [zero, zero, zero, zero, b(0)]);
    let mut word = [zero; 5];
    inverse_shifted_dft(&Z2i4, b(1), &sent, &mut word).unwrap();
    assert_eq!(word, [b(0); 5]);
    decodes(&procedure.code, &received, &[], &[1; 5]);
}
