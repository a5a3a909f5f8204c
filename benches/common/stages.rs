//! The inputs of each public kernel, for one word of a cyclic code with t errors.

use ringfec::kernels::*;
use ringfec::ring::LocalRing;

/// Each method runs one stage, on what the stages before it would have left.
pub struct Stages<R: LocalRing> {
    ring: R,
    alpha: R::Element,
    locators: Vec<R::Element>,
    error: Vec<R::Element>,
    /// Those of the narrow-sense code, whose multipliers are its locators.
    syndromes: Vec<R::Element>,
    error_locators: Vec<R::Element>,
    polynomial: Vec<R::Element>,
    spectrum: Vec<R::Element>,
    output: Vec<R::Element>,
}

impl<R: LocalRing> Stages<R> {
    /// The errors are 1, 2, 3 and so on, so some are zero divisors, at the first odd positions.
    pub fn new(ring: R, length: usize, errors: usize) -> Self {
        let alpha = ring.teichmuller_generator();
        let zero = ring.zero();
        let locators: Vec<_> = (0..length as u64).map(|j| ring.pow(alpha, j)).collect();
        let mut error = vec![zero; length];
        let mut error_locators = Vec::new();
        for index in 0..errors {
            error[2 * index + 1] = ring.integer(index as u64 % 3 + 1);
            error_locators.push(locators[2 * index + 1]);
        }
        let mut polynomial = vec![zero; errors + 1];
        let mut spectrum = vec![zero; length];
        locator_polynomial(&ring, &error_locators, &mut polynomial).unwrap();
        dft(&ring, alpha, &error, &mut spectrum).unwrap();
        let syndromes = spectrum[1..=2 * errors].to_vec();
        let room = berlekamp_massey_workspace(&ring, 2 * errors)
            .max(reeds_sloane_workspace(&ring, 2 * errors));
        let output = vec![zero; room.max(length)];
        Self {
            ring,
            alpha,
            locators,
            error,
            syndromes,
            error_locators,
            polynomial,
            spectrum,
            output,
        }
    }

    pub fn syndromes(&mut self) {
        let output = &mut self.output[..self.syndromes.len()];
        syndromes(&self.ring, &self.locators, &self.locators, &self.error, output).unwrap();
        assert_eq!(output, self.syndromes);
    }

    pub fn berlekamp_massey(&mut self) {
        let found = berlekamp_massey(&self.ring, &self.syndromes, &mut self.output).unwrap();
        assert_eq!(found.len(), self.polynomial.len());
    }

    pub fn reeds_sloane(&mut self) {
        let found = reeds_sloane(&self.ring, &self.syndromes, &mut self.output).unwrap();
        assert_eq!(found.len(), self.polynomial.len());
    }

    pub fn roots(&mut self) {
        let found = roots(&self.ring, &self.polynomial, &self.locators).count();
        assert_eq!(found, self.error_locators.len());
    }

    pub fn magnitudes(&mut self) {
        let locators = &self.error_locators;
        let values = &mut self.output[..self.error_locators.len()];
        magnitudes(&self.ring, locators, &self.polynomial, &self.syndromes, values).unwrap();
        assert_eq!(values[0], locators[0]);
    }

    pub fn inverse_dft(&mut self) {
        let signal = &mut self.output[..self.error.len()];
        inverse_dft(&self.ring, self.alpha, &self.spectrum, signal).unwrap();
        assert_eq!(signal, self.error);
    }
}
