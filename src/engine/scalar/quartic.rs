//! The roots of a polynomial of degree at most 4 over GF(2^m), without a search.
//!
//! Squaring is linear over GF(2), so the roots of an *affine* polynomial a z^4 + b z^2 + c z + d solve
//! m linear equations. A quadratic is affine, and a cubic or a quartic can be made so.

use core::array::from_fn;

use super::field::{BinaryField, ResidueField};

/// The greatest degree that is solved here.
pub(super) const MOST_SOLVED: usize = 4;

impl BinaryField<'_> {
    /// Replaces a monic polynomial, lowest degree first and without its leading 1, by its roots, if
    /// they are distinct and all in the field. That must have at least 32 elements.
    pub fn solve(self, polynomial: &mut [u32]) -> Option<()> {
        let roots = match *polynomial {
            [c, b] => self.affine_roots([c, b, 1, 0], 1)?,
            [c, b, a] => {
                // Times z + a it is affine. The roots sum to a, so none of three distinct ones is a.
                let product = [self.mul(a, c), self.mul(a, b) ^ c, self.mul(a, a) ^ b, 1];
                let [first, second, third, fourth] = self.affine_roots(product, 2)?;
                [first, second, third, a].map(|root| if root == a { fourth } else { root })
            }
            [d, c, b, 0] => self.affine_roots([d, c, b, 1], 2)?,
            [d, c, b, a] => {
                // With e^2 = c / a, f(y + e) has no linear term, so its reversal is affine.
                let e = self.sqrt(self.div(c, a));
                let at_e = [a, b, c, d].iter().fold(1, |value, term| self.mul(value, e) ^ term);
                let reversal = [1, a, self.mul(a, e) ^ b, at_e];
                self.affine_roots(reversal, 2)?.map(|inverse| self.div(1, inverse) ^ e)
            }
            // The one coefficient of z + X is its root already.
            _ => return Some(()),
        };
        polynomial.iter_mut().zip(roots).for_each(|(own, root)| *own = root);
        Some(())
    }

    /// The roots, given the coefficients of 1, z, z^2 and z^4, if there are 2^`dimension`.
    fn affine_roots(self, coefficients: [u32; 4], dimension: usize) -> Option<[u32; 4]> {
        let eliminate = if self.degree <= 8 { Self::eliminate::<8> } else { Self::eliminate::<16> };
        let (root, [first, second, ..], found) = eliminate(self, coefficients);
        let roots = [root, root ^ first, root ^ second, root ^ first ^ second];
        (root >> 16 == 0 && found == dimension).then_some(roots)
    }

    /// Gauss's elimination, on rows that have an element in the low half and its image in the high one.
    /// Returns the row that is left of the constant, and a basis of the kernel with its size.
    fn eliminate<const ROWS: usize>(
        self,
        [constant, linear @ ..]: [u32; 4],
    ) -> (u32, [u32; 4], usize) {
        let mut rows: [u32; ROWS] = from_fn(|i| self.antilog[i].into());
        for (squarings, coefficient) in (0..3).zip(linear).filter(|&(_, own)| own != 0) {
            let images = &self.antilog[self.log(coefficient) as usize..][..4 * ROWS - 3];
            rows = from_fn(|i| rows[i] ^ u32::from(images[i << squarings]) << 16);
        }
        // The powers of g from the m-th on are sums of the earlier ones.
        rows = from_fn(|i| if i < self.degree { rows[i] } else { 0 });
        let mut root = constant << 16;
        let mut kernel = [0; 4];
        let mut found = 0;
        for i in 0..ROWS {
            // Adding a pivot lessens just those rows that have its top bit.
            let pivot = rows[i];
            rows[i + 1..].iter_mut().for_each(|row| *row = (*row).min(*row ^ pivot));
            root = root.min(root ^ pivot);
            kernel[found % 4] = pivot;
            found += usize::from((1..1 << 16).contains(&pivot));
        }
        (root, kernel, found)
    }
}
