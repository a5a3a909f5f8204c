//! Words and their spectra, for a cyclic code over any ring.

use alloc::vec;
use alloc::vec::Vec;

use super::error::SpectrumError;
use super::vector::Vector;
use super::view::Structure;
use crate::kernels::{dft, inverse_dft};
use crate::ring::local::AnyDigits;
use crate::ring::{LocalRing, MAX_DIGITS};
use crate::spec::Point;
use crate::spec::resolve::Resolver;
use crate::{Code, InputError, Symbol};

/// How the frequencies of a spectrum are numbered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Convention {
    /// V_j = sum_i alpha^(i j) v_i, as in Rajan and Siddiqi, *Transform decoding of BCH codes over Z_m*.
    #[default]
    Plain,
    /// V_j = sum_i alpha^(i (j + 1)) v_i, as in Andrade, *On decoding of BCH codes*.
    Shifted,
}

/// The Fourier transform of a cyclic code. The index i of a symbol is its degree: its position in
/// ascending order.
///
/// ```
/// use ringfec::spec::Point::Digits;
/// use ringfec::structure::{Convention, Structure};
/// use ringfec::catalogue::Z9Bch8_2;
///
/// let code = Z9Bch8_2::new();
/// let fourier = Structure::of(&code).fourier(Convention::Plain).unwrap();
///
/// // Only frequencies 5 and 7 may differ from zero, and they are conjugates.
/// let mut word = [0u8; 8];
/// fourier.encode(&[(5, Digits(&[1, 3]))], &mut word)?;
/// assert_eq!(word, [1, 1, 6, 4, 8, 8, 3, 5]);
/// assert_eq!(fourier.spectrum(&word)?.entries().last().unwrap(), [7, 6]);
/// # Ok::<(), ringfec::structure::SpectrumError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fourier<'a, C> {
    structure: Structure<'a, C>,
    /// What is added to a frequency to give its exponent of alpha.
    shift: usize,
    /// For each component, the exponents at which every codeword is zero.
    zeros: Vec<Vec<u32>>,
}

impl<'a, C: Code> Structure<'a, C> {
    /// The Fourier transform, if this is a BCH or Reed-Solomon code that is not shortened: one whose
    /// alpha has order n.
    pub fn fourier(&self, convention: Convention) -> Option<Fourier<'a, C>> {
        let zeros = (0..self.components()).map(|component| {
            let cyclotomy = self.component_cyclotomy(component)?;
            cyclotomy.zeros().filter(|_| cyclotomy.order() as usize == self.code.length())
        });
        let shift = usize::from(convention == Convention::Shifted);
        Some(Fourier { structure: *self, shift, zeros: zeros.collect::<Option<_>>()? })
    }
}

impl<C: Code> Fourier<'_, C> {
    /// The spectrum of any word: n elements of the extension.
    ///
    /// # Errors
    ///
    /// The word must have n symbols of the alphabet.
    pub fn spectrum<S: Symbol>(&self, word: &[S]) -> Result<Vector, InputError> {
        let structure = &self.structure;
        let length = self.structure.code.length();
        let word = structure.read("word", word, length)?;
        let transform = |resolver: &Resolver| {
            let Resolver { ring, component, spec, alpha, .. } = *resolver;
            let signal: Vec<_> =
                (0..length).map(|i| word.project(ring, component, spec.degree_at(i))).collect();
            let mut spectrum = signal.clone();
            dft(&structure.local(component), alpha, &signal, &mut spectrum).expect(HAS_ORDER_N);
            spectrum.rotate_left(self.shift);
            spectrum
        };
        let parts: Vec<_> =
            structure.resolve(|resolvers| resolvers.iter().map(transform).collect());
        Ok(Vector::combine(structure.ring(), structure.extension_digits(), &parts))
    }

    /// Writes the codeword whose spectrum has these values at these frequencies, their conjugates at the
    /// conjugate frequencies, and zero at all others.
    ///
    /// One value for each conjugacy class is enough, and a whole spectrum does as well.
    ///
    /// # Errors
    ///
    /// There must be such a codeword, and `word` must have room for just n symbols.
    pub fn encode<S: Symbol>(
        &self,
        values: &[(usize, Point)],
        word: &mut [S],
    ) -> Result<(), SpectrumError> {
        let structure = &self.structure;
        let signal = |resolver: &Resolver| {
            let spectrum = self.complete(resolver, values)?;
            let mut signal = spectrum.clone();
            inverse_dft(
                &structure.local(resolver.component),
                resolver.alpha,
                &spectrum,
                &mut signal,
            )
            .expect(HAS_ORDER_N);
            if resolver.spec.descending {
                signal.reverse();
            }
            Ok(signal)
        };
        let parts: Result<Vec<_>, SpectrumError> =
            structure.resolve(|resolvers| resolvers.iter().map(signal).collect());
        let symbols = Vector::combine(structure.ring(), structure.symbol_digits(), &parts?);
        Ok(structure.write("word", &symbols, word)?)
    }

    /// One component of the spectrum, by exponent of alpha: V_(q j) is the conjugate of V_j.
    fn complete(
        &self,
        resolver: &Resolver,
        values: &[(usize, Point)],
    ) -> Result<Vec<AnyDigits>, SpectrumError> {
        let length = resolver.spec.length();
        let zeros = &self.zeros[resolver.component];
        let q = self.structure.alphabet_field_size(resolver);
        let mut spectrum = vec![None; length];
        for &(frequency, point) in values {
            if frequency >= length {
                return Err(SpectrumError::NoSuchFrequency { frequency, length });
            }
            let mut exponent = (frequency + self.shift) % length;
            let mut value = resolver
                .checked_element(point)
                .ok_or(SpectrumError::ValueOutOfRange { frequency })?;
            if value != [0; MAX_DIGITS] && zeros.binary_search(&(exponent as u32)).is_ok() {
                return Err(SpectrumError::ParityFrequency { frequency });
            }
            while spectrum[exponent].is_none() {
                spectrum[exponent] = Some(value);
                exponent = (exponent as u64 * u64::from(q) % length as u64) as usize;
                value = self.conjugate(resolver, q, value);
            }
            if spectrum[exponent] != Some(value) {
                return Err(SpectrumError::Conjugacy { frequency });
            }
        }
        Ok(spectrum.into_iter().map(|value| value.unwrap_or([0; MAX_DIGITS])).collect())
    }

    /// The automorphism that fixes the alphabet and raises alpha to the power q.
    fn conjugate(&self, resolver: &Resolver, q: u32, value: AnyDigits) -> AnyDigits {
        let ring = self.structure.local(resolver.component);
        let field = &resolver.local.field;
        let steps = if ring.is_galois() { q.ilog(field.prime) } else { (q < field.size).into() };
        (0..steps).fold(value, |value, _| ring.frobenius(value))
    }
}

const HAS_ORDER_N: &str = "alpha has order n";
