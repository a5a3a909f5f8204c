//! Arithmetic on the digits of a [local ring in normal form](super::local).
//!
//! Everything here is `const`, so one body serves the table generator, the compiler and run time.

use super::local::{Layer, LocalTables, Term};
use super::modulus::Modulus;
use super::table::read_packed;

/// The length of the shortest arrays of digits, which are worked on whole where that is faster.
const FEW_DIGITS: usize = 8;

impl LocalTables {
    /// The image of an integer.
    #[inline]
    pub const fn integer<const D: usize>(&self, value: u64) -> [u64; D] {
        let mut element = [0; D];
        element[0] = self.characteristic().reduce(value);
        element
    }

    /// a + b.
    #[inline]
    pub const fn add<const D: usize>(&self, a: &[u64; D], b: &[u64; D]) -> [u64; D] {
        let mut sum = *a;
        let m = self.field.degree;
        let moduli = self.moduli.get();
        if D == FEW_DIGITS && self.wraps() {
            each!(i, 0..D, { sum[i] = a[i].wrapping_add(b[i]) & moduli[0].max });
            return sum;
        }
        each!(group, 0..moduli.len(), {
            each!(i, group * m..(group + 1) * m, { sum[i] = moduli[group].add(a[i], b[i]) });
        });
        sum
    }

    /// a - b.
    #[inline]
    pub const fn sub<const D: usize>(&self, a: &[u64; D], b: &[u64; D]) -> [u64; D] {
        let mut difference = *a;
        let m = self.field.degree;
        let moduli = self.moduli.get();
        if D == FEW_DIGITS && self.wraps() {
            each!(i, 0..D, { difference[i] = a[i].wrapping_sub(b[i]) & moduli[0].max });
            return difference;
        }
        each!(group, 0..moduli.len(), {
            each!(i, group * m..(group + 1) * m, { difference[i] = moduli[group].sub(a[i], b[i]) });
        });
        difference
    }

    /// a * b.
    #[inline]
    pub const fn mul<const D: usize>(&self, a: &[u64; D], b: &[u64; D]) -> [u64; D] {
        if D == FEW_DIGITS && self.wraps() && self.field.degree == D {
            let wrap = self.wrap.get().split_at(D).0;
            let mut others = 0;
            each!(i, 0..D, { others |= wrap[i].wrapping_add(wrap[i] & 1) });
            return if others & self.characteristic().max == 0 {
                self.mul_wrapping::<D, true>(a, b)
            } else {
                self.mul_wrapping::<D, false>(a, b)
            };
        }
        if self.is_galois() {
            return self.mul_groups(a, b);
        }
        let mut product = [0; D];
        let m = self.field.degree;
        let terms = self.terms.get();
        each!(index, 0..terms.len(), {
            let Term { left, right, target } = terms[index];
            let factors: [u64; D] =
                self.mul_groups(a.split_at(left * m).1, b.split_at(right * m).1);
            let coefficient = self.coefficients.get().split_at(index * m).1;
            let term: [u64; D] = self.mul_groups(coefficient, &factors);
            let modulus = self.moduli.get()[target];
            each!(i, 0..m, {
                product[target * m + i] =
                    modulus.add(product[target * m + i], modulus.reduce(term[i]));
            });
        });
        product
    }

    /// Whether this is GR(2^k, m), in which machine arithmetic may wrap and all digits share a mask.
    #[inline(always)]
    const fn wraps(&self) -> bool {
        self.is_galois() && self.characteristic().is_power_of_two()
    }

    /// a * b in GR(2^k, D), by Horner's rule in ξ. With all sizes known, the digits stay in registers.
    /// If F has only `ONES` and zeros, the digits of ξ^m are masks, which saves half of the products.
    #[inline(always)]
    const fn mul_wrapping<const D: usize, const ONES: bool>(
        &self,
        a: &[u64; D],
        b: &[u64; D],
    ) -> [u64; D] {
        let wrap = self.wrap.get().split_at(D).0;
        let mut product = [0u64; D];
        each!(step, 0..D, {
            let last = product;
            let scalar = a[D - 1 - step];
            each!(i, 0..D, {
                let wrapped = if ONES {
                    last[D - 1].wrapping_neg() & wrap[i]
                } else {
                    last[D - 1].wrapping_mul(wrap[i])
                };
                let shifted = wrapped.wrapping_add(if i == 0 { 0 } else { last[i - 1] });
                product[i] = shifted.wrapping_add(scalar.wrapping_mul(b[i]));
            });
        });
        each!(i, 0..D, { product[i] &= self.characteristic().max });
        product
    }

    /// The product in G of the groups that start a and b.
    const fn mul_groups<const D: usize>(&self, a: &[u64], b: &[u64]) -> [u64; D] {
        let modulus = self.characteristic();
        let m = self.field.degree;
        let mut wide = [[0; D]; 2];
        let sums = wide.as_flattened_mut();
        each!(i, 0..m, { add_multiple(modulus, sums.split_at_mut(i).1, a[i], b.split_at(m).0) });
        each!(step, 1..m, {
            let top = modulus.reduce(sums[2 * m - 1 - step]);
            add_multiple(modulus, sums.split_at_mut(m - 1 - step).1, top, self.wrap.get());
        });
        let mut product = [0; D];
        each!(i, 0..m, { product[i] = modulus.reduce(sums[i]) });
        product
    }

    /// a^exponent, with 0^0 = 1.
    pub const fn pow<const D: usize>(&self, a: &[u64; D], mut exponent: u64) -> [u64; D] {
        let mut power = self.integer(1);
        let mut square = *a;
        while exponent != 0 {
            if exponent & 1 == 1 {
                power = self.mul(&power, &square);
            }
            exponent >>= 1;
            if exponent != 0 {
                square = self.mul(&square, &square);
            }
        }
        power
    }

    /// 1 / a, if a is a unit.
    pub const fn inverse<const D: usize>(&self, a: &[u64; D]) -> Option<[u64; D]> {
        let residue = self.coordinate(a, 0);
        if residue == 0 {
            return None;
        }
        // Newton's step y (2 - a y) squares the error 1 - a y, which starts in the maximal ideal.
        // From the Teichmüller lift on, a root of unity needs no step.
        let reciprocal = self.field.div(1, residue);
        let mut inverse = if self.teichmuller.get().is_empty() {
            self.lift(reciprocal, 0)
        } else {
            self.teichmuller_power(self.field.log_of(reciprocal) as u64)
        };
        let one = self.integer(1);
        let mut exact_layers = 1;
        while exact_layers < self.depth() {
            let product = self.mul(a, &inverse);
            if self.equal(&product, &one) {
                break;
            }
            inverse = self.mul(&inverse, &self.sub(&self.integer(2), &product));
            exact_layers *= 2;
        }
        Some(inverse)
    }

    /// Whether a = b.
    pub const fn equal<const D: usize>(&self, a: &[u64; D], b: &[u64; D]) -> bool {
        each!(i, 0..self.digits(), {
            if a[i] != b[i] {
                return false;
            }
        });
        true
    }

    /// The coordinate of a in a layer. That of layer 0 is the residue.
    #[inline]
    pub const fn coordinate(&self, a: &[u64], layer: usize) -> u32 {
        let Layer { group, exponent, scale } = self.layers.get()[layer];
        let p = self.field.prime as u64;
        let m = self.field.degree;
        let mut coordinate = 0;
        each!(i, 0..m, {
            let digit = a[(group + 1) * m - 1 - i];
            coordinate =
                coordinate * p + if p == 2 { digit >> exponent & 1 } else { digit / scale % p };
        });
        coordinate as u32
    }

    /// The element with this coordinate in one layer and zero in the others.
    #[inline]
    pub const fn lift<const D: usize>(&self, mut coordinate: u32, layer: usize) -> [u64; D] {
        let Layer { group, scale, .. } = self.layers.get()[layer];
        let mut element = [0; D];
        let mut digit = group * self.field.degree;
        while coordinate != 0 {
            element[digit] = (coordinate % self.field.prime) as u64 * scale;
            coordinate /= self.field.prime;
            digit += 1;
        }
        element
    }

    /// The first layer in which a is not zero, or the depth for zero.
    pub const fn valuation(&self, a: &[u64]) -> usize {
        if self.wraps() {
            let mut bits = 0;
            each!(i, 0..self.field.degree, { bits |= a[i] });
            return if bits == 0 { self.depth() } else { bits.trailing_zeros() as usize };
        }
        let mut layer = 0;
        while layer < self.depth() && self.coordinate(a, layer) == 0 {
            layer += 1;
        }
        layer
    }

    /// The unit of a = unit * p^valuation in a Galois ring, with 1 for zero.
    pub const fn unit_part<const D: usize>(&self, a: &[u64; D], valuation: usize) -> [u64; D] {
        if valuation == self.depth() {
            return self.integer(1);
        }
        let mut unit = *a;
        let scale = self.layers.get()[valuation].scale;
        each!(i, 0..self.field.degree, { unit[i] /= scale });
        unit
    }

    /// The image of a under the Frobenius automorphism.
    pub const fn frobenius<const D: usize>(&self, a: &[u64; D]) -> [u64; D] {
        let mut image = [0; D];
        let m = self.field.degree;
        each!(digit, 0..self.digits(), {
            let row = self.frobenius.get().split_at(digit % m * m).1.split_at(m).0;
            add_multiple(self.characteristic(), image.split_at_mut(digit / m * m).1, a[digit], row);
        });
        each!(digit, 0..self.digits(), {
            image[digit] = self.digit_modulus(digit).reduce(image[digit])
        });
        image
    }

    /// A power of the Teichmüller generator.
    pub const fn teichmuller_power<const D: usize>(&self, exponent: u64) -> [u64; D] {
        let m = self.field.degree;
        let exponent = exponent % self.field.units() as u64;
        if self.is_field() {
            return self.lift(self.field.pow(self.field.generator, exponent), 0);
        }
        let mut power = [0; D];
        let table = self.teichmuller.get();
        if table.is_empty() {
            each!(i, 0..m, { power[i] = self.generator.get()[i] });
            return self.pow(&power, exponent);
        }
        let width = self.digit_width();
        each!(i, 0..m, { power[i] = read_packed(table, width, exponent as usize * m + i) });
        power
    }

    /// Whether a is a root of unity whose order divides that of the Teichmüller group.
    pub const fn is_teichmuller<const D: usize>(&self, a: &[u64; D]) -> bool {
        let residue = self.coordinate(a, 0);
        if residue == 0 {
            false
        } else if self.field.has_logs() {
            self.equal(a, &self.teichmuller_power(self.field.log_of(residue) as u64))
        } else {
            self.equal(&self.pow(a, self.field.units() as u64), &self.integer(1))
        }
    }
}

/// sums += scalar * row, left unreduced where the modulus allows.
#[inline(always)]
const fn add_multiple(modulus: Modulus, sums: &mut [u64], scalar: u64, row: &[u64]) {
    if scalar == 0 {
        return;
    }
    let sums = sums.split_at_mut(row.len()).0;
    if modulus.sums_lazily() {
        each!(i, 0..row.len(), { sums[i] = sums[i].wrapping_add(scalar.wrapping_mul(row[i])) });
    } else {
        each!(i, 0..row.len(), { sums[i] = modulus.accumulate(sums[i], scalar, row[i]) });
    }
}
