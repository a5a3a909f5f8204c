//! A finite local ring in normal form.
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

use super::field::Field;
use super::modulus::Modulus;
use super::table::{Table, packed_width};

/// The most digits that an element of an extension ring may have.
pub const MAX_DIGITS: usize = 64;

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
    /// The number of elements.
    pub size: usize,
    /// A square of sums, one of products, and the operations on one element.
    pub lookups: Table<u8>,
    /// The coordinate of a in layer l, at l * size + a.
    pub coordinate: Table<u8>,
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
    /// The constants of the arithmetic on one integer. Empty unless this is a larger Galois ring, whose
    /// elements fit one.
    pub packed: Table<u64>,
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

    /// What a digit of a group is multiplied by in a row of syndromes. With that all rows have one
    /// modulus, the characteristic.
    #[inline(always)]
    pub(crate) const fn row_scale(&self, group: usize) -> u64 {
        let own = self.moduli.get()[group];
        if own.max == self.characteristic().max {
            1
        } else {
            (self.characteristic().get() / own.get()) as u64
        }
    }

    /// Where a layer lies in such rows.
    #[inline(always)]
    pub(crate) const fn stored_layer(&self, index: usize) -> Layer {
        let layer = self.layers.get()[index];
        if self.has_one_modulus() {
            return layer;
        }
        let scale = layer.scale * self.row_scale(layer.group);
        Layer { group: layer.group, exponent: scale.ilog(self.field.prime as u64), scale }
    }

    /// Whether all digits have the characteristic as their modulus. The last has the least.
    #[inline(always)]
    pub(crate) const fn has_one_modulus(&self) -> bool {
        let moduli = self.moduli.get();
        moduli[moduli.len() - 1].max == moduli[0].max
    }

    /// The digits that the first of some bytes stand for, in a ring whose digits all have one
    /// modulus.
    #[inline(always)]
    pub(crate) fn reduced_rows(&self, rows: &[u8]) -> impl DoubleEndedIterator<Item = u8> {
        let mask = self.row_mask();
        rows[..self.digits()].iter().map(move |&row| row & mask)
    }

    /// What reduces such a byte. Only modulo a power of two may it be unreduced.
    #[inline(always)]
    pub(crate) const fn row_mask(&self) -> u8 {
        if self.field.prime == 2 { self.characteristic().max as u8 } else { u8::MAX }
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
}
