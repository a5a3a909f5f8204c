//! Decoding a code that has no locators, by its [table of errors](crate::spec::ErrorTable).

use core::iter::once;

use super::engine::Engine;
use crate::engine::code::Source;
use crate::engine::steps::layers::OneWord;
use crate::ring::MAX_DIGITS;
use crate::spec::{ErrorTable, MAX_LISTED_PARITY};

impl<C: Source> Engine<'_, C> {
    /// Finds the errata of a word, and returns whether the table has them.
    #[inline(never)]
    pub(super) fn solve_listed(&self, table: &dyn ErrorTable, word: &mut OneWord) -> bool {
        let code = self.code();
        let OneWord { slot, erasures, syndromes: rows, errata, .. } = word;
        let syndromes = &mut [0; MAX_LISTED_PARITY][..code.plan.parts[0].checks];
        let element = &mut [0; MAX_DIGITS];
        let written = &mut [0; MAX_DIGITS][..code.plan.symbols.digits];
        for (check, syndrome) in syndromes.iter_mut().enumerate() {
            written.fill(0);
            for part in code.parts() {
                let own = &rows[part.plan.syndromes_of(*slot, errata.slots())..];
                let digits = part.local.digits();
                for (digit, value) in element[..digits].iter_mut().enumerate() {
                    *value = part
                        .local
                        .characteristic()
                        .reduce(part.read_row(own, check * digits + digit));
                }
                code.ring.embed(part.component, element, written);
            }
            *syndrome = code.ring.join_symbol(written) as u8;
        }
        errata.start(*slot, erasures);
        let mut fits = true;
        let by_lee = self.sizes().by_lee(erasures);
        let found = &mut |position, symbol: u8| {
            fits &= errata.add(code, *slot, once((position, symbol.into())))
        };
        table.solve(syndromes, erasures, by_lee, found) && fits
    }
}
