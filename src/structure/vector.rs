//! Lists of ring elements, and how they print.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::engine::code::CodeTables;
use crate::ring::MAX_DIGITS;
use crate::ring::local::AnyDigits;
use crate::ring::modulus::Modulus;
use crate::ring::tables::RingTables;

/// Elements of a code's alphabet or of its extension ring: a word, a row of a matrix or a spectrum.
///
/// It prints as a line of symbols. In a ring of more than 2^64 elements a symbol is its digits joined
/// by `:`, least significant first.
///
/// ```
/// use ringfec::structure::Structure;
/// use ringfec::catalogue::Z9Bch8_2;
///
/// // The second locator is 3 + x.
/// let locators = Structure::of(&Z9Bch8_2::new()).locators();
/// assert_eq!(locators.entries().nth(1).unwrap(), [3, 1]);
/// assert_eq!(locators.symbols().unwrap()[..2], [1, 12]);
/// assert_eq!(locators.to_string(), "1 12 52 74 8 78 38 16");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vector {
    /// The radix of each digit of an entry.
    radices: Vec<Modulus>,
    digits: Vec<u64>,
}

impl Vector {
    /// The digits of each entry, least significant first.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = &[u64]> + DoubleEndedIterator + Clone {
        self.digits.chunks_exact(self.radices.len())
    }

    /// The symbol of each entry, unless the ring has more than 2^64 elements.
    pub fn symbols(&self) -> Option<Vec<u64>> {
        self.entries().map(|digits| self.symbol(digits)).collect()
    }

    /// Zeros with `width` digits each.
    pub(super) fn zeros(ring: &RingTables, width: usize, length: usize) -> Self {
        let radices = (0..width).map(|digit| ring.radix(digit)).collect();
        Self { radices, digits: vec![0; width * length] }
    }

    pub(super) fn of_symbols(
        ring: &RingTables,
        width: usize,
        symbols: impl Iterator<Item = u8>,
    ) -> Self {
        let mut vector = Self::zeros(ring, width, 0);
        for symbol in symbols {
            let start = vector.digits.len();
            vector.digits.resize(start + width, 0);
            ring.split_symbol(symbol.into(), &mut vector.digits[start..]);
        }
        vector
    }

    /// The vector whose entry j is `entry(c, j)` in each component c.
    pub(super) fn tabulate(
        ring: &RingTables,
        width: usize,
        length: usize,
        mut entry: impl FnMut(usize, usize) -> AnyDigits,
    ) -> Self {
        let mut vector = Self::zeros(ring, width, length);
        for (index, written) in vector.digits.chunks_exact_mut(width).enumerate() {
            for (component, local) in ring.components.get().iter().enumerate() {
                let written = &mut written[..width.min(local.written_digits)];
                ring.embed(component, &entry(component, index), written);
            }
        }
        vector
    }

    /// The vector with these entries in each component. Missing ones are zero.
    pub(super) fn combine(ring: &RingTables, width: usize, parts: &[Vec<AnyDigits>]) -> Self {
        let length = parts.iter().map(Vec::len).fold(0, usize::max);
        Self::tabulate(ring, width, length, |component, index| {
            parts[component].get(index).copied().unwrap_or([0; MAX_DIGITS])
        })
    }

    /// The symbols in some bytes of a code's words.
    pub(super) fn unpack(code: CodeTables, bytes: &[u8]) -> Self {
        let format = &code.plan.symbols;
        let mut buffer = [0; MAX_DIGITS];
        let mut vector = Self::zeros(code.ring, format.digits, bytes.len() / format.size());
        for (index, entry) in vector.digits.chunks_exact_mut(format.digits).enumerate() {
            entry.copy_from_slice(format.read_digits(code.ring, bytes, index, &mut buffer));
        }
        vector
    }

    /// The inverse of [`unpack`](Self::unpack).
    pub(super) fn pack(&self, code: CodeTables, bytes: &mut [u8]) {
        for (index, entry) in self.entries().enumerate() {
            code.plan.symbols.write_digits(code.ring, bytes, index, entry);
        }
    }

    pub(super) fn entry(&self, index: usize) -> &[u64] {
        &self.digits[index * self.radices.len()..][..self.radices.len()]
    }

    /// One component of one entry.
    pub(super) fn project(&self, ring: &RingTables, component: usize, index: usize) -> AnyDigits {
        let width = self.radices.len().min(ring.components.get()[component].written_digits);
        ring.project(component, &self.entry(index)[..width])
    }

    /// The vectors over a subring with `width` digits: the coefficients of 1, x, x^2 and so on.
    pub(super) fn coefficients(self, width: usize) -> impl Iterator<Item = Self> {
        (0..self.radices.len()).step_by(width).map(move |first| Self {
            radices: self.radices[..width].to_vec(),
            digits: self.entries().flat_map(|entry| &entry[first..][..width]).copied().collect(),
        })
    }

    fn symbol(&self, digits: &[u64]) -> Option<u64> {
        let size = self.radices.iter().map(|radix| radix.get()).fold(1, u128::saturating_mul);
        let join = |high, (radix, &digit): (&Modulus, _)| high * radix.get() + u128::from(digit);
        (size <= 1 << 64).then(|| self.radices.iter().zip(digits).rfold(0, join) as u64)
    }

    fn write_entry(&self, f: &mut fmt::Formatter<'_>, digits: &[u64]) -> fmt::Result {
        match self.symbol(digits) {
            Some(symbol) => write!(f, "{symbol}"),
            None => write_joined(f, ":", digits, |f, digit| write!(f, "{digit}")),
        }
    }
}

impl fmt::Display for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_joined(f, " ", self.entries(), |f, entry| self.write_entry(f, entry))
    }
}

/// A polynomial in x over a code's alphabet.
///
/// It prints from the highest degree down, with symbols as coefficients: over `Z2[i]`, `x + 2`
/// is x + i. A coefficient that is the ring's identity is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    coefficients: Vector,
    one: Vector,
}

impl Polynomial {
    /// The polynomial with these coefficients in each component, not all of them zero.
    pub(super) fn combine(ring: &RingTables, width: usize, parts: &[Vec<AnyDigits>]) -> Self {
        let one = Vector::tabulate(ring, width, 1, |c, _| ring.components.get()[c].integer(1));
        Self { coefficients: Vector::combine(ring, width, parts), one }
    }

    /// The coefficients, lowest degree first. The last is not zero.
    pub fn coefficients(&self) -> &Vector {
        &self.coefficients
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.coefficients.entries().len() - 1
    }

    /// Whether the leading coefficient is the identity.
    pub fn is_monic(&self) -> bool {
        self.coefficients.entry(self.degree()) == self.one.entry(0)
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.coefficients.entries().enumerate().rev();
        let terms = terms.filter(|(_, digits)| digits.iter().any(|&digit| digit != 0));
        write_joined(f, " + ", terms, |f, (degree, digits)| {
            if degree == 0 || digits != self.one.entry(0) {
                self.coefficients.write_entry(f, digits)?;
                f.write_str(if degree == 0 { "" } else { "*" })?;
            }
            match degree {
                0 => Ok(()),
                1 => f.write_str("x"),
                _ => write!(f, "x^{degree}"),
            }
        })
    }
}

pub(super) fn write_joined<T>(
    f: &mut fmt::Formatter<'_>,
    separator: &str,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut fmt::Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    items.into_iter().enumerate().try_for_each(|(index, item)| {
        f.write_str(if index == 0 { "" } else { separator })?;
        write(f, item)
    })
}
