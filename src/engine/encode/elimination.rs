//! Elimination over Z_m, for any m: one step of it, on a matrix of `u64`s.

use crate::ring::modulus::{Modulus, bezout, gcd};

/// A matrix over Z_m, row by row.
pub(super) struct Matrix<'a> {
    pub modulus: Modulus,
    pub entries: &'a mut [u64],
    pub rows: usize,
    pub width: usize,
}

/// The one row that is not zero in a column.
pub(super) struct Pivot {
    pub row: usize,
    /// The additive order of its entry there, which is m / order.
    pub order: u128,
}

impl Matrix<'_> {
    /// Combines rows, without changing their span, until at most one is not zero in a column.
    pub const fn concentrate(&mut self, column: usize) -> Option<Pivot> {
        let m = self.modulus.get();
        let mut pivot = 0;
        let mut divisor = self.modulus.get();
        each!(row, 0..self.rows, {
            let entry = self.entries[row * self.width + column] as u128;
            if entry != 0 && divisor != 1 && gcd(entry, m) < divisor {
                pivot = row;
                divisor = gcd(entry, m);
            }
        });
        if divisor == m {
            return None;
        }
        self.normalize(pivot, column);
        each!(row, 0..self.rows, {
            // Euclid's algorithm on two rows. Where m is a prime power, one turn is enough.
            while row != pivot && self.entries[row * self.width + column] != 0 {
                let entry = row * self.width + column;
                let lead = pivot * self.width + column;
                let quotient = self.entries[entry] / self.entries[lead];
                self.add_multiple(row, self.modulus.sub(0, quotient), pivot);
                if self.entries[entry] != 0 {
                    each!(i, 0..self.width, {
                        self.entries.swap(row * self.width + i, pivot * self.width + i)
                    });
                }
            }
        });
        self.normalize(pivot, column);
        Some(Pivot { row: pivot, order: m / self.entries[pivot * self.width + column] as u128 })
    }

    /// Replaces the pivot's row by its least multiple that is zero in the pivot's column.
    pub const fn annihilate(&mut self, pivot: &Pivot) {
        self.add_multiple(pivot.row, (pivot.order - 1) as u64, pivot.row);
    }

    /// Scales a row by a unit, so that its entry in a column divides m.
    const fn normalize(&mut self, row: usize, column: usize) {
        let m = self.modulus.get();
        let (divisor, factor, _) = bezout(self.entries[row * self.width + column] as u128, m);
        let mut unit = self.modulus.residue_of(factor);
        while gcd(unit as u128, m) != 1 {
            unit = self.modulus.add(unit, (m / divisor) as u64);
        }
        self.add_multiple(row, unit - 1, row);
    }

    /// Row `target` += factor * row `source`.
    const fn add_multiple(&mut self, target: usize, factor: u64, source: usize) {
        let target = target * self.width;
        let source = source * self.width;
        let modulus = self.modulus;
        let entries = &mut *self.entries;
        if factor == 0 {
            return;
        }
        if modulus.max < 1 << 32 {
            // The compiler counts calls when it evaluates a constant, so the usual case makes none.
            let masked = modulus.is_power_of_two();
            each!(i, 0..self.width, {
                let sum = entries[target + i] + factor * entries[source + i];
                entries[target + i] =
                    if masked { sum & modulus.max } else { sum % (modulus.max + 1) };
            });
        } else {
            each!(i, 0..self.width, {
                entries[target + i] =
                    modulus.add(entries[target + i], modulus.mul(factor, entries[source + i]));
            });
        }
    }
}
