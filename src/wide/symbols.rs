//! What a decoder needs of a ring beside its arithmetic: symbols, inverses and matrices.

use alloc::vec::Vec;

use ruint::aliases::U256;

use super::description::Format;
use super::galois::Galois;

use super::matrix::{DigitMatrix, Multiply};
use crate::locating::{Arithmetic, Layered, Tabled};
use crate::ring::LocalRing;
use crate::ring::local::{AnyDigits, MAX_DIGITS};
use crate::ring::modulus::Modulus;
use crate::ring::table::{read_packed, write_packed};
use crate::simd::Cpu;

pub trait Symbols: Layered + Send + Sync + 'static {
    type Matrix: Clone + Default + Send + Sync;
    type Scratch: Default + Send;

    fn compose(&self, digits: &[U256]) -> Self::Element;
    fn inverse(&self, a: &Self::Element) -> Option<Self::Element>;

    /// Overwrites an element, and returns whether the bytes are a symbol.
    fn load(&self, format: Format, bytes: &[u8], element: &mut Self::Element) -> bool;

    /// Writes as many digits as a symbol has.
    fn store(&self, format: Format, a: &Self::Element, bytes: &mut [u8]);

    /// The bytes of a matrix, for each of its entries.
    fn entry_bytes(&self) -> usize;

    /// Sets a matrix to some rows of entries.
    fn fill(&self, matrix: &mut Self::Matrix, columns: usize, entries: &[Self::Element]);

    /// Computes as many rows as there is room for.
    fn apply(
        &self,
        cpu: Option<Cpu>,
        matrix: &Self::Matrix,
        vector: &[Self::Element],
        rows: &mut [Self::Element],
        scratch: &mut Self::Scratch,
    );
}

impl<I: Multiply, const D: usize> Symbols for Galois<I, D>
where
    Self: Layered<Element = [I::Digit; D]>,
{
    type Matrix = DigitMatrix<I::Digit>;
    type Scratch = [Vec<I::Digit>; 2];

    fn compose(&self, digits: &[U256]) -> Self::Element {
        Self::of_digits(digits)
    }

    fn inverse(&self, a: &Self::Element) -> Option<Self::Element> {
        self.invert(a)
    }

    #[inline(always)]
    fn load(&self, format: Format, bytes: &[u8], element: &mut Self::Element) -> bool {
        let z = self.integers;
        let size = z.digit_bytes();
        // With a constant count this is one copy.
        if bytes.len() == D * size && !format.is_one_integer {
            *element = core::array::from_fn(|digit| z.read(&bytes[digit * size..][..size]));
            return element.iter().fold(true, |all, &digit| all & z.holds(digit));
        }
        *element = self.zero();
        if format.is_one_integer {
            let radix = Modulus::new(self.modulus.wrapping_to());
            let mut rest = read_packed(bytes, bytes.len(), 0);
            for digit in element.iter_mut().take(format.digits) {
                *digit = I::narrow(U256::from(radix.reduce(rest)));
                rest = if radix.is_power_of_two() {
                    rest.unbounded_shr(radix.max.trailing_ones())
                } else {
                    rest / (radix.max + 1)
                };
            }
            return rest == 0;
        }
        element.iter_mut().zip(bytes.chunks_exact(size)).fold(true, |all, (digit, own)| {
            *digit = z.read(own);
            all & z.holds(*digit)
        })
    }

    #[inline(always)]
    fn store(&self, format: Format, a: &Self::Element, bytes: &mut [u8]) {
        if format.is_one_integer {
            let radix: u64 = self.modulus.wrapping_to();
            let value = a[..format.digits]
                .iter()
                .rfold(0, |high, &own| high * radix + I::widen(own).wrapping_to::<u64>());
            return write_packed(bytes, bytes.len(), 0, value);
        }
        let digits = a.iter().zip(bytes.chunks_exact_mut(self.integers.digit_bytes()));
        digits.for_each(|(&digit, own)| self.integers.write(digit, own));
    }

    fn entry_bytes(&self) -> usize {
        self.degree * self.degree * size_of::<I::Digit>()
    }

    fn fill(&self, matrix: &mut Self::Matrix, columns: usize, entries: &[Self::Element]) {
        let degree = self.degree;
        matrix.reset(entries.len() / columns * degree, columns * degree);
        for (row, own) in entries.chunks(columns).enumerate() {
            for (column, multiple) in
                own.iter().flat_map(|entry| self.multiples(*entry)).enumerate()
            {
                (0..degree)
                    .for_each(|digit| matrix.set(row * degree + digit, column, multiple[digit]));
            }
        }
        matrix.finish(self.integers);
    }

    #[inline(always)]
    fn apply(
        &self,
        cpu: Option<Cpu>,
        matrix: &Self::Matrix,
        vector: &[Self::Element],
        rows: &mut [Self::Element],
        [inputs, outputs]: &mut Self::Scratch,
    ) {
        let degree = self.degree;
        let multiply = |inputs: &[I::Digit], outputs: &mut [I::Digit]| {
            self.integers.multiply(cpu, matrix, inputs.as_chunks().0, outputs)
        };
        if degree == D && D.is_multiple_of(2) {
            return multiply(vector.as_flattened(), rows.as_flattened_mut());
        }
        inputs.clear();
        vector.iter().for_each(|own| inputs.extend(&own[..degree]));
        inputs.push(I::Digit::default());
        outputs.resize(rows.len() * degree, I::Digit::default());
        multiply(inputs, outputs);
        for (row, own) in rows.iter_mut().zip(outputs.chunks_exact(degree)) {
            *row = core::array::from_fn(|digit| own.get(digit).copied().unwrap_or_default());
        }
    }
}

/// The rings of the engine that are no Z_m\[x\] / (f).
impl Symbols for Tabled {
    type Matrix = Vec<AnyDigits>;
    type Scratch = ();

    fn compose(&self, digits: &[U256]) -> AnyDigits {
        let written = Vec::from_iter(digits.iter().map(U256::wrapping_to));
        self.of_parts(|component| self.tables.project(component, &written))
    }

    fn inverse(&self, a: &AnyDigits) -> Option<AnyDigits> {
        let part = |component| self.local(component).inverse(self.part(a, component));
        let parts: Vec<_> =
            (0..self.tables.components.get().len()).map(part).collect::<Option<_>>()?;
        Some(self.of_parts(|component| parts[component]))
    }

    fn load(&self, format: Format, bytes: &[u8], element: &mut AnyDigits) -> bool {
        let written = &mut [0; MAX_DIGITS][..format.digits];
        let fits = if format.is_one_integer {
            self.tables.split_symbol(read_packed(bytes, bytes.len(), 0), written)
        } else {
            written
                .iter_mut()
                .enumerate()
                .for_each(|(index, digit)| *digit = read_packed(bytes, 8, index));
            written.iter().enumerate().all(|(index, &digit)| digit <= self.tables.radix(index).max)
        };
        if fits {
            *element = self.of_parts(|component| self.tables.project(component, written));
        }
        fits
    }

    fn store(&self, format: Format, a: &AnyDigits, bytes: &mut [u8]) {
        let written = &mut [0; MAX_DIGITS][..format.digits];
        (0..self.tables.components.get().len())
            .for_each(|own| self.tables.embed(own, &self.part(a, own), written));
        match format.is_one_integer {
            true => write_packed(bytes, bytes.len(), 0, self.tables.join_symbol(written)),
            false => bytes.copy_from_slice(bytemuck::cast_slice(written)),
        }
    }

    fn entry_bytes(&self) -> usize {
        size_of::<AnyDigits>()
    }

    fn fill(&self, matrix: &mut Vec<AnyDigits>, _: usize, entries: &[AnyDigits]) {
        matrix.clear();
        matrix.extend(entries);
    }

    fn apply(
        &self,
        _: Option<Cpu>,
        matrix: &Vec<AnyDigits>,
        vector: &[AnyDigits],
        rows: &mut [AnyDigits],
        (): &mut (),
    ) {
        for (row, entries) in rows.iter_mut().zip(matrix.chunks(vector.len())) {
            *row = entries
                .iter()
                .zip(vector)
                .fold(self.zero(), |sum, (a, b)| self.add(&sum, &self.mul(a, b)));
        }
    }
}
