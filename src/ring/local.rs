//! A finite local ring in normal form, and its arithmetic on digits.
//!
//! A local ring R of characteristic p^k with residue field GF(p^m) contains the Galois ring
//! G = Z_{p^k}\[ξ\] / (F), and is a direct sum of cyclic G-modules:
//!
//! ```text
//! R = G β_0 + G β_1 + ... ,    β_0 = 1,    p^(k_i) β_i = 0.
//! ```
//!
//! An element is a *group* of m digits, the coefficients of 1, ξ, .., ξ^(m-1), for each β_i. A Galois
//! ring has one group, and a field has one group and k = 1.
//!
//! The β_i lie in the base ring, and are chosen so that the products p^j β_i, ordered by j and then
//! i, cut R into *layers*: those from any point on generate an ideal, and each such ideal is one
//! copy of the residue field larger than the next. An element's coordinate in layer (j, i) is the
//! j-th base-p digit of its group i. In Z4\[i\] the layers are 1, 1 + i, 2 and 2 (1 + i).
//!
//! Everything here is `const`, so one body serves the table generator, the compiler and run time.

use super::field::Field;
use super::modulus::Modulus;
use super::table::{Table, packed_width, read_packed};

/// The most digits that an element of an extension ring may have.
pub const MAX_DIGITS: usize = 64;

/// The length of the shortest arrays of digits, which are worked on whole where that is faster.
const FEW_DIGITS: usize = 8;

/// The digits of an element of any ring, padded with zeros.
pub(crate) type AnyDigits = [u64; MAX_DIGITS];

/// The generator p^j β_i of a layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layer {
    /// i.
    pub group: usize,
    /// j.
    pub exponent: u32,
    /// p^j.
    pub scale: u64,
}

/// One term of a product of generators: β_left β_right contains a multiple of β_target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    /// The group of the left factor.
    pub left: usize,
    /// The group of the right factor.
    pub right: usize,
    /// The group that the term adds to.
    pub target: usize,
}

/// All arithmetic of a small ring that is no field, by lookup.
///
/// An element's index has its digits as mixed-radix digits, the first varying fastest.
#[derive(Clone, Debug)]
pub struct WholeTables {
    /// a + b at a * size + b.
    pub sum: Table<u8>,
    /// a * b at a * size + b.
    pub product: Table<u8>,
    /// -a.
    pub negative: Table<u8>,
    /// 1 / a, or 0 where there is none.
    pub inverse: Table<u8>,
    /// The first layer in which a is not zero: the v of a = unit * p^v in a Galois ring.
    pub valuation: Table<u8>,
    /// The unit of a = unit * p^v: a's digits divided by p^v, and 1 for zero. Galois rings only.
    pub unit: Table<u8>,
    /// The coordinate of a in layer l, at l * size + a.
    pub coordinate: Table<u8>,
    /// The element with the coordinate c in layer l and zero in the others, at l * p^m + c.
    pub lift: Table<u8>,
    /// The image of a under the Frobenius automorphism.
    pub frobenius: Table<u8>,
}

/// A local extension ring R of a local base ring.
#[derive(Clone, Debug)]
pub struct LocalTables {
    /// The residue field, Z_p\[ξ\] / (F).
    pub field: Field,
    /// The number of elements in the residue field of the base ring.
    pub base_field_size: u32,
    /// p^(k_i) for each group. The first is the characteristic, and none is larger.
    pub moduli: Table<Modulus>,
    /// The m digits of ξ^m, which fix F.
    pub wrap: Table<u64>,
    /// The non-zero terms of all β_i β_j. Empty in a Galois ring.
    pub terms: Table<Term>,
    /// The coefficient in G of each term: m digits.
    pub coefficients: Table<u64>,
    /// The layers, from the residue field down.
    pub layers: Table<Layer>,
    /// The images of 1, ξ, .., ξ^(m-1), m digits each, under the Frobenius automorphism: the one
    /// over Z_{p^k} in a Galois ring, and the one over the base ring otherwise.
    pub frobenius: Table<u64>,
    /// The order of that automorphism.
    pub frobenius_order: usize,
    /// The Teichmüller lift of `field.generator`: m digits.
    pub generator: Table<u64>,
    /// Its p^m - 1 powers, m digits each, packed at [`digit_width`](Self::digit_width). Their
    /// logarithms are those of their residues. Empty in a field, and where `field` has no tables.
    pub teichmuller: Table<u8>,
    /// The number of digits with which users write an element of R.
    pub written_digits: usize,
    /// The element that each written digit stands for. Empty where the digits are the same.
    pub from_written: Table<u64>,
    /// The written digits of the element that each digit stands for; in a product ring, of the one
    /// that is zero in the other components. Empty along with `from_written`.
    pub to_written: Table<u64>,
    /// Present in a ring of at most 128 elements that is no field.
    pub whole: Option<WholeTables>,
}

impl LocalTables {
    /// p^k.
    #[inline(always)]
    pub const fn characteristic(&self) -> Modulus {
        self.moduli.get()[0]
    }

    /// The number of digits in an element.
    #[inline(always)]
    pub const fn digits(&self) -> usize {
        self.moduli.get().len() * self.field.degree
    }

    /// The bytes that a digit takes in a packed table.
    #[inline(always)]
    pub const fn digit_width(&self) -> usize {
        packed_width(self.characteristic().max)
    }

    /// The modulus of one digit.
    #[inline(always)]
    pub const fn digit_modulus(&self, digit: usize) -> Modulus {
        self.moduli.get()[digit / self.field.degree]
    }

    /// The digits that the first of some bytes stand for, in a ring whose digits all have one
    /// modulus. Only modulo a power of two may a byte be unreduced.
    #[inline(always)]
    pub(crate) fn reduced_rows(&self, rows: &[u8]) -> impl DoubleEndedIterator<Item = u8> {
        let mask = if self.field.prime == 2 { self.characteristic().max as u8 } else { u8::MAX };
        rows[..self.digits()].iter().map(move |&row| row & mask)
    }

    /// The number of layers.
    #[inline(always)]
    pub const fn depth(&self) -> usize {
        self.layers.get().len()
    }

    /// Whether p generates the maximal ideal.
    #[inline(always)]
    pub const fn is_galois(&self) -> bool {
        self.moduli.get().len() == 1
    }

    /// Whether the ring is its own residue field.
    #[inline(always)]
    pub const fn is_field(&self) -> bool {
        self.depth() == 1
    }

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
        let (mut sum, m, moduli) = (*a, self.field.degree, self.moduli.get());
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
        let (mut difference, m, moduli) = (*a, self.field.degree, self.moduli.get());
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
            return self.mul_wrapping(a, b);
        }
        if self.is_galois() {
            return self.mul_groups(a, b);
        }
        let (mut product, m, terms) = ([0; D], self.field.degree, self.terms.get());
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
    #[inline(always)]
    const fn mul_wrapping<const D: usize>(&self, a: &[u64; D], b: &[u64; D]) -> [u64; D] {
        let (wrap, mut product) = (self.wrap.get().split_at(D).0, [0u64; D]);
        each!(step, 0..D, {
            let (last, scalar) = (product, a[D - 1 - step]);
            each!(i, 0..D, {
                let shifted = last[D - 1].wrapping_mul(wrap[i]).wrapping_add(if i == 0 {
                    0
                } else {
                    last[i - 1]
                });
                product[i] = shifted.wrapping_add(scalar.wrapping_mul(b[i]));
            });
        });
        each!(i, 0..D, { product[i] &= self.characteristic().max });
        product
    }

    /// The product in G of the groups that start a and b.
    const fn mul_groups<const D: usize>(&self, a: &[u64], b: &[u64]) -> [u64; D] {
        let (modulus, m) = (self.characteristic(), self.field.degree);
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
        let (mut power, mut square) = (self.integer(1), *a);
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
        let (mut inverse, mut exact_layers) = (self.lift(self.field.div(1, residue), 0), 1);
        while exact_layers < self.depth() {
            inverse = self.mul(&inverse, &self.sub(&self.integer(2), &self.mul(a, &inverse)));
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
        let (p, m) = (self.field.prime as u64, self.field.degree);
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
        let (mut element, mut digit) = ([0; D], group * self.field.degree);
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
        let (mut unit, scale) = (*a, self.layers.get()[valuation].scale);
        each!(i, 0..self.field.degree, { unit[i] /= scale });
        unit
    }

    /// The image of a under the Frobenius automorphism.
    pub const fn frobenius<const D: usize>(&self, a: &[u64; D]) -> [u64; D] {
        let (mut image, m) = ([0; D], self.field.degree);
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
        let (m, exponent) = (self.field.degree, exponent % self.field.units() as u64);
        if self.is_field() {
            return self.lift(self.field.pow(self.field.generator, exponent), 0);
        }
        let (mut power, table) = ([0; D], self.teichmuller.get());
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
