//! Generator and parity-check matrices. They can be large, so they come a row at a time.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::successors;

use super::vector::Vector;
use super::view::Structure;
use crate::ring::table::write_packed;
use crate::ring::{MAX_DIGITS, Ring};
use crate::ring_builder::Subgroup;
use crate::{Code, Encoder};

impl<'a, C: Code> Structure<'a, C> {
    /// Codewords of which every other is a linear combination over the alphabet, in the order of the
    /// [message positions](Code::message_positions).
    ///
    /// A free code has k rows, with the identity matrix at those positions. Otherwise a position has
    /// a row for each generator of the ideal of values that it is free to take: over a chain ring,
    /// one.
    ///
    /// ```
    /// use ringfec::{catalogue::Z9Bch8_2, structure::Structure};
    ///
    /// let code = Z9Bch8_2::new();
    /// let rows: Vec<_> = Structure::of(&code).generator_matrix().map(|row| row.to_string()).collect();
    /// assert_eq!(rows, ["1 5 8 0 8 4 1 0", "5 8 0 8 4 1 0 1"]);
    /// ```
    pub fn generator_matrix(&self) -> impl Iterator<Item = Vector> + use<'a, C> {
        let structure = *self;
        let mut encoder = self.code.encoder();
        let positions: Vec<usize> = self.code.message_positions().collect();
        let indexed = positions.into_iter().enumerate();
        indexed.flat_map(move |(index, position)| structure.rows_at(index, position, &mut encoder))
    }

    /// The r rows w_j X_j^l, over the extension; or the checks of a code that has no locators.
    ///
    /// Where the components of the ring have different codes, a row is zero in those that have run out
    /// of checks. In a graded code, a row that holds modulo p^j is multiplied by p^(k-j).
    ///
    /// ```
    /// use ringfec::{RuntimeCode, structure::Structure};
    ///
    /// let code: RuntimeCode = "ring = 'Z49'\nlocators = [1, 2, 3, 4]\nchecks = 2".parse()?;
    /// let rows: Vec<_> = Structure::of(&code).parity_check_matrix().map(|row| row.to_string()).collect();
    /// assert_eq!(rows, ["1 2 3 4", "1 4 9 16"]);
    /// # Ok::<(), ringfec::CodeFileError>(())
    /// ```
    pub fn parity_check_matrix(&self) -> impl Iterator<Item = Vector> + use<'a, C> {
        let tables = self.code.tables();
        let width = self.extension_digits();
        let locators = self.locators();
        let listed: Option<Vec<Vector>> = self.code.with_specs(|specs| {
            let rows = specs[0].listed()?.matrix.chunks(tables.plan.length);
            Some(
                rows.map(|row| Vector::of_symbols(tables.ring, width, row.iter().copied()))
                    .collect(),
            )
        });
        let next = move |(check, row): &(usize, Vector)| {
            let entry = |c, j| {
                let part = tables.part(c);
                let ring = tables.ring;
                if check + 1 < part.plan.checks {
                    part.local.mul(&row.project(ring, c, j), &locators.project(ring, c, j))
                } else {
                    [0; MAX_DIGITS]
                }
            };
            (check + 1 < tables.plan.most_checks).then(|| {
                (check + 1, Vector::tabulate(tables.ring, width, tables.plan.length, entry))
            })
        };
        successors(Some((0, self.multipliers())), next).map(move |(check, row)| {
            let Some(grades) = &tables.plan.grades else {
                return listed.as_ref().map_or(row, |rows| rows[check].clone());
            };
            let local = tables.part(0).local;
            let scale =
                local.integer(grades.power(grades.depth - grades.layers_of_check(check)) as u64);
            Vector::tabulate(tables.ring, width, tables.plan.length, |c, j| {
                local.mul(&row.project(tables.ring, c, j), &scale)
            })
        })
    }

    /// The [parity-check matrix](Self::parity_check_matrix) over the alphabet: each row is replaced by
    /// its coefficients of 1, x, x^2 and so on. The rows need not be independent.
    pub fn expanded_parity_check_matrix(&self) -> impl Iterator<Item = Vector> + use<'a, C> {
        let width = self.symbol_digits();
        self.parity_check_matrix().flat_map(move |row| row.coefficients(width))
    }

    /// Whether each codeword, read backwards, is a codeword too.
    pub fn is_reversible(&self) -> bool {
        let tables = self.code.tables();
        let mut decoder = self.code.decoder();
        let mut word = vec![0u8; tables.plan.word_bytes()];
        self.generator_matrix().all(|row| {
            row.pack(tables, &mut word);
            word.reverse();
            word.chunks_exact_mut(tables.plan.symbols.size()).for_each(<[u8]>::reverse);
            decoder.is_codeword(&word) == Ok(true)
        })
    }

    /// The rows of the generator matrix that belong to message symbol `index`.
    fn rows_at(&self, index: usize, position: usize, encoder: &mut Encoder<C>) -> Vec<Vector> {
        let tables = self.code.tables();
        let width = self.symbol_digits();
        let format = &tables.plan.symbols;
        let mut encode = |symbol: &[u8]| {
            let mut message = vec![0; self.code.dimension() * format.size()];
            let mut word = vec![0; tables.plan.word_bytes()];
            message[index * format.size()..][..format.size()].copy_from_slice(symbol);
            encoder.encode(&message, &mut word).expect("the symbol is within its maximum");
            Vector::unpack(tables, &word)
        };

        let parity = self.code.parity();
        let order = |digit| parity.order(position * width + digit);
        if (0..width).all(|digit| order(digit) == 1) {
            let mut one = vec![0; format.size()];
            Vector::tabulate(tables.ring, width, 1, |c, _| self.local(c).one())
                .pack(tables, &mut one);
            return vec![encode(&one)];
        }
        let radices: Vec<u128> =
            (self.code.radices().zip(0..)).map(|(radix, digit)| radix / order(digit)).collect();

        // A row for each digit with any freedom generates the code as a group.
        let free_digits = (0..width).filter(|&digit| radices[digit] > 1);
        let rows = free_digits.map(|digit| {
            let mut symbol = vec![0; format.size()];
            if format.is_wide() {
                write_packed(&mut symbol, format.width, digit, 1);
            } else {
                let weight: u128 = radices[..digit].iter().product();
                write_packed(&mut symbol, format.width, 0, weight as u64);
            }
            encode(&symbol)
        });
        self.without_multiples(rows.collect(), position)
    }

    /// Drops each row whose entry at a position lies in the ideal that the others generate there.
    fn without_multiples(&self, mut rows: Vec<Vector>, position: usize) -> Vec<Vector> {
        let ring = self.ring();
        let width = self.symbol_digits();
        let radices: Vec<_> = (0..width).map(|digit| ring.radix(digit)).collect();
        let multiples = |row: &Vector| {
            Vector::tabulate(ring, width, width, |c, digit| {
                let mut monomial = [0; MAX_DIGITS];
                monomial[digit] = 1;
                let local = self.local(c);
                local.mul(local.compose(&monomial), row.project(ring, c, position))
            })
        };
        for index in (0..rows.len()).rev() {
            let candidate = rows.remove(index);
            let mut ideal = Subgroup::generated(&radices, []);
            for row in &rows {
                ideal.extend(multiples(row).entries().map(<[u64]>::to_vec));
            }
            if !ideal.contains(candidate.entry(position)) {
                rows.insert(index, candidate);
            }
        }
        rows
    }
}
