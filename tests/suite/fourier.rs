//! The properties of the transform in both conventions, and encoding from a spectrum.

use ringfec::kernels::*;
use ringfec::ring::{LocalRing, Ring};
use ringfec::rings::{Gr2p64_3, Gr4_4, Gr9_2, Z2i4, Z929};
use ringfec::spec::Point::{self, Digits, Symbol};
use ringfec::structure::{Convention, SpectrumError, Structure};
use ringfec::{Code, InputError};

use crate::ring_laws::layered_element;
use crate::words::{code, random_codewords, seeded};

type Transform<R, E> = fn(&R, E, &[E], &mut [E]) -> Result<(), KernelError>;

/// The transforms of length n, in a ring whose residue field has `units` units and whose Frobenius
/// automorphism raises alpha to the power q.
fn properties<R: LocalRing>(ring: R, units: u64, n: usize, q: usize) {
    let alpha = ring.pow(ring.teichmuller_generator(), units / n as u64);
    let random = &mut seeded(21);
    let list = |entry: &dyn Fn(usize) -> R::Element| Vec::from_iter((0..n).map(entry));
    let sum = |term: &dyn Fn(usize) -> R::Element| (0..n).map(term).reduce(|a, b| ring.add(a, b));
    let convolution = |f: &[R::Element], g: &[R::Element], lag: usize| {
        list(&|j| sum(&|k| ring.mul(f[(2 * n + j - k - lag) % n], g[k])).unwrap())
    };
    let conventions: [[Transform<R, R::Element>; 2]; 2] =
        [[dft, inverse_dft], [shifted_dft, inverse_shifted_dft]];
    for (shift, [forward, inverse]) in conventions.into_iter().enumerate() {
        let apply = |transform: Transform<R, R::Element>, input: &[R::Element]| {
            let mut output = input.to_vec();
            transform(&ring, alpha, input, &mut output).map(|()| output).unwrap()
        };
        let power = |exponent: usize| ring.pow(alpha, exponent as u64);
        let [f, g] =
            [(); 2].map(|()| Vec::from_iter((0..n).map(|_| layered_element(&ring, random))));
        let [big_f, big_g] = [&f, &g].map(|signal| apply(forward, signal));

        assert_eq!(big_f, list(&|j| sum(&|i| ring.mul(power(i * (j + shift)), f[i])).unwrap()));
        assert_eq!(apply(inverse, &big_f), f);

        // A convolution in either domain is a product in the other.
        let products = list(&|j| ring.mul(big_f[j], big_g[j]));
        assert_eq!(apply(forward, &convolution(&f, &g, 0)), products);
        let scaled = list(&|i| ring.mul(ring.integer(n as u64), ring.mul(f[i], g[i])));
        assert_eq!(apply(forward, &scaled), convolution(&big_f, &big_g, shift));

        // A translation in either domain is a modulation in the other.
        let modulated = list(&|i| ring.mul(power(i), f[i]));
        assert_eq!(apply(forward, &modulated), list(&|j| big_f[(j + 1) % n]));
        let delayed = list(&|i| f[(i + n - 1) % n]);
        assert_eq!(apply(forward, &delayed), list(&|j| ring.mul(power(j + shift), big_f[j])));

        // Just the signals over the base ring, as traces are, have conjugate symmetry.
        let symmetric = |spectrum: &[R::Element]| {
            (0..n).all(|j| spectrum[(q * (j + shift) - shift) % n] == ring.frobenius(spectrum[j]))
        };
        assert!(symmetric(&apply(forward, &list(&|i| ring.trace(f[i])))));
        assert_eq!(symmetric(&big_f), f.iter().all(|&value| ring.frobenius(value) == value));
    }
}

#[test]
fn definition_inversion_convolution_translation_and_conjugacy() {
    properties(Gr9_2, 8, 8, 3);
    properties(Gr4_4, 15, 15, 2);
    properties(Z2i4, 15, 5, 2);
    properties(Gr2p64_3, 7, 7, 2);
    properties(Z929, 928, 16, 929);
}

#[test]
fn alpha_must_have_the_order_of_the_length() {
    let signal = [Gr9_2.one(); 8];
    let mut spectrum = [Gr9_2.zero(); 8];
    let error = Err(KernelError::NotRootOfUnity { order: 8 });
    // The residue of x has order 8, but x itself has order 24.
    for alpha in [[0, 1], [7, 5], [3, 0]].map(|digits| Gr9_2.compose(&digits)) {
        assert_eq!(dft(&Gr9_2, alpha, &signal, &mut spectrum), error);
        assert_eq!(inverse_shifted_dft(&Gr9_2, alpha, &signal, &mut spectrum), error);
    }
}

#[test]
fn a_codeword_follows_from_its_spectrum_at_one_frequency_of_each_class() {
    for text in [
        "z9-bch-8-2",
        "ring='Z4';n=15;checks=4;order='descending'",
        "ring='Z2[i]';n=15;checks=3;first_root=-1",
        "ring='GR(4,2)';n=15;checks=4",
        "ring='GF(4)[u]/(u^2)';n=15;checks=2",
        "ring='Z9';n=8;checks=3;alphabet='extension'",
        "ring='Z2[i]';n=7;checks=3;alphabet='extension'",
        "ring='Z2^64';n=7;checks=2;alphabet='extension'",
        "ring='Z5[i]';n=24;checks=4",
        "ring='Z4 x Z2';n=7;[[component]];checks=2;[[component]];checks=4",
    ] {
        let code = code(text);
        let structure = Structure::of(&code);
        let sent = random_codewords(&code, 1, &mut seeded(22));
        for (shift, convention) in [Convention::Plain, Convention::Shifted].into_iter().enumerate()
        {
            let fourier = structure.fourier(convention).unwrap();
            let spectrum = fourier.spectrum(&sent).unwrap();
            let whole: Vec<(usize, Point)> = spectrum.entries().map(Digits).enumerate().collect();
            let leader =
                |class: Vec<u32>| whole[(class[0] as usize + whole.len() - shift) % whole.len()];
            let leaders: Vec<_> = structure.cyclotomy().unwrap().classes().map(leader).collect();
            for values in [&whole, &leaders] {
                let mut word = vec![0; sent.len()];
                fourier.encode(values, &mut word).unwrap();
                assert_eq!(word, sent, "{text}");
            }
        }
    }
}

#[test]
fn a_spectrum_of_no_codeword_is_refused() {
    use SpectrumError::*;
    let bch = code("ring='Z9';n=8;checks=1");
    let mut word = [7u8; 8];
    let fourier = Structure::of(&bch).fourier(Convention::Plain).unwrap();
    for (values, error) in [
        (&[(8, Symbol(1))][..], NoSuchFrequency { frequency: 8, length: 8 }),
        (&[(2, Symbol(81))], ValueOutOfRange { frequency: 2 }),
        (&[(3, Symbol(3))], ParityFrequency { frequency: 3 }),
        (&[(4, Digits(&[0, 1]))], Conjugacy { frequency: 4 }),
        (&[(2, Symbol(1)), (6, Symbol(2))], Conjugacy { frequency: 6 }),
    ] {
        assert_eq!(fourier.encode(values, &mut word), Err(error));
    }
    let short = InputError::Length { slice: "word", found: 7, expected: 8 };
    assert_eq!(fourier.encode(&[], &mut word[..7]), Err(Input(short)));
    assert_eq!(word, [7; 8]);
    assert!(matches!(fourier.spectrum(&[9u8; 8]), Err(InputError::SymbolOutOfRange { .. })));

    for other in ["ring='Z9';n=7;checks=1", "z4-octacode-8-4"].map(code) {
        assert!(
            Structure::of(&other).fourier(Convention::Plain).is_none(),
            "n = {}",
            other.length()
        );
    }
}

#[test]
fn a_transform_of_no_points_is_refused() {
    let error = Err(KernelError::NotRootOfUnity { order: 0 });
    assert_eq!(dft(&Gr9_2, Gr9_2.one(), &[], &mut []), error);
}
