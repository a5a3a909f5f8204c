//! Polynomials over Z_m, with their highest degree first and no leading zeros.

use alloc::vec;
use alloc::vec::Vec;

use crate::ring::modulus::Modulus;

pub type Polynomial = Vec<u32>;

#[derive(Clone, Copy)]
pub struct Over(pub Modulus);

impl Over {
    pub fn reduce(self, coefficients: impl IntoIterator<Item = u32>) -> Polynomial {
        let reduced = coefficients.into_iter().map(|own| self.0.reduce(own.into()) as u32);
        reduced.skip_while(|&own| own == 0).collect()
    }

    /// Adds a multiple of some coefficients to others.
    pub fn add_multiple(self, sum: &mut [u32], factor: u32, terms: &[u32]) {
        let pairs = sum.iter_mut().zip(terms);
        let max = self.0.max as u32;
        match factor {
            0 => {}
            _ if max == 1 => pairs.for_each(|(own, term)| *own ^= term),
            _ => pairs.for_each(|(own, &term)| {
                *own = self.0.reduce(u64::from(*own) + u64::from(factor) * u64::from(term)) as u32
            }),
        }
    }

    /// The quotient and the remainder. The divisor must start with a unit.
    pub fn divide(self, mut dividend: Polynomial, divisor: &[u32]) -> [Polynomial; 2] {
        let inverse = self.0.inverse(divisor[0].into());
        let steps = (dividend.len() + 1).saturating_sub(divisor.len());
        let mut quotient = Vec::with_capacity(steps);
        for at in 0..steps {
            let factor = self.0.mul(dividend[at].into(), inverse);
            self.add_multiple(&mut dividend[at..], self.0.sub(0, factor) as u32, divisor);
            quotient.push(factor as u32);
        }
        dividend.drain(..dividend.iter().take_while(|&&own| own == 0).count());
        [quotient, dividend]
    }

    pub fn remainder(self, dividend: &[u32], divisor: &[u32]) -> Polynomial {
        let [_, remainder] = self.divide(dividend.into(), divisor);
        remainder
    }

    /// sum + a b.
    pub fn multiply_add(self, sum: &[u32], a: &[u32], b: &[u32]) -> Polynomial {
        let length = sum.len().max(a.len() + b.len());
        let mut result = vec![0; length - sum.len()];
        result.extend(sum);
        for (degree, &factor) in a.iter().rev().enumerate() {
            self.add_multiple(&mut result[length - degree - b.len()..], factor, b);
        }
        self.reduce(result)
    }

    /// The monic greatest common divisor, without any factor z. The modulus is prime.
    pub fn common_divisor(self, a: &[u32], b: &[u32]) -> Polynomial {
        let mut pair: [Polynomial; 2] = [a.into(), b.into()];
        while let [a, b] = &mut pair
            && !b.is_empty()
        {
            let [_, remainder] = self.divide(core::mem::take(a), b);
            pair = [core::mem::take(b), remainder];
        }
        let [mut divisor, _] = pair;
        while divisor.pop_if(|last| *last == 0).is_some() {}
        let inverse = divisor.first().map_or(0, |&lead| self.0.inverse(lead.into()));
        self.multiply_add(&[], &[inverse as u32], &divisor)
    }

    /// The inverse modulo a polynomial, if there is one. The modulus is prime.
    pub fn inverse(self, of: &[u32], modulo: &[u32]) -> Option<Polynomial> {
        // Each remainder is its factor times `of`.
        let mut before = (modulo.to_vec(), Vec::new());
        let mut last = (self.remainder(of, modulo), vec![1]);
        while last.0.len() > 1 {
            let [quotient, remainder] = self.divide(before.0, &last.0);
            let negative = self.multiply_add(&[], &[self.0.max as u32], &quotient);
            let factor = self.multiply_add(&before.1, &negative, &last.1);
            before = core::mem::replace(&mut last, (remainder, factor));
        }
        let scale = self.0.inverse((*last.0.first()?).into());
        Some(self.multiply_add(&[], &[scale as u32], &last.1))
    }
}
