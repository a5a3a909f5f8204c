//! The engine's decoder, as joint decoding uses it.

use alloc::vec;
use alloc::vec::Vec;

use super::words::{Observer, WordSizes, Words};
use crate::api::{Code, Decoder, SetupError};
use crate::engine::word::error::InputError;
use crate::engine::word::outcome::Outcome;
use crate::locating::{Arithmetic, Locator, Tabled};
use crate::ring::local::{AnyDigits, MAX_DIGITS};
use crate::spec::resolve::Resolver;

pub struct TabledWords<C: Code> {
    decoder: Decoder<C>,
    /// The ring and the locators, once they are needed.
    columns: Option<(Tabled, Vec<AnyDigits>)>,
    locator: Locator<Tabled>,
}

impl<C: Code> TabledWords<C> {
    pub fn new(decoder: Decoder<C>) -> Self {
        Self { decoder, columns: None, locator: Locator::new() }
    }

    /// Checks that the words of a code can be located together.
    pub fn check(code: &C) -> Result<(), SetupError> {
        let tables = code.tables();
        let digits: usize = tables.ring.components.get().iter().map(|local| local.digits()).sum();
        match tables.plan.parts[0].listed {
            true => Err(SetupError::NoLocators),
            false if digits > MAX_DIGITS => Err(SetupError::NotJoint),
            false => Ok(()),
        }
    }

    fn columns(code: &C) -> Option<(Tabled, Vec<AnyDigits>)> {
        Self::check(code).ok()?;
        let ring = Tabled::new(code.tables().ring)?;
        let locators = code.with_specs(|specs| {
            let components = 0..ring.tables.components.get().len();
            let resolvers =
                Vec::from_iter(components.map(|own| Resolver::new(&ring.tables, specs, own)));
            (0..code.length())
                .map(|position| ring.of_parts(|own| resolvers[own].locator(position)))
                .collect()
        });
        Some((ring, locators))
    }
}

impl<C: Code> Clone for TabledWords<C> {
    fn clone(&self) -> Self {
        Self::new(self.decoder.clone())
    }
}

impl<C: Code> Words for TabledWords<C> {
    fn sizes(&self) -> WordSizes {
        let code = self.decoder.code();
        WordSizes {
            length: code.length(),
            checks: code.checks(),
            symbol_bytes: code.symbol_width() * code.symbol_limbs(),
            max_errors: self.decoder.setup.settings.max_errors,
        }
    }

    fn decode(
        &mut self,
        words: &mut [u8],
        erasures: &[usize],
        outcomes: &mut [Outcome],
        observer: Option<Observer<'_>>,
    ) -> Result<(), InputError> {
        let lists = vec![erasures; if erasures.is_empty() { 0 } else { outcomes.len() }];
        let Some(observe) = observer else {
            return self.decoder.decode_batch_with_erasures(words, &lists, outcomes).map(drop);
        };
        let result =
            self.decoder.decode_batch_reporting(words, &lists, outcomes, |word, report| {
                report.changes().for_each(|(change, is_erased)| observe(word, change, is_erased));
            });
        result.map(drop)
    }

    fn locate(&mut self, words: &[u8], erasures: &[usize], most: usize) -> Option<Vec<usize>> {
        let sizes @ WordSizes { checks, .. } = self.sizes();
        if self.columns.is_none() {
            self.columns = Self::columns(self.decoder.code());
        }
        let (ring, locators) = self.columns.as_ref()?;
        let all = &mut self.locator.syndromes;
        all.clear();
        all.resize(words.len() / sizes.word_bytes() * checks, ring.zero());
        for (word, own) in words.chunks(sizes.word_bytes()).zip(all.chunks_mut(checks)) {
            let store = |component, check, written: &[u64]| {
                if let Some(syndrome) = own.get_mut(check) {
                    ring.set_part(syndrome, component, &ring.tables.project(component, written));
                }
            };
            self.decoder.syndromes(word, store).ok()?;
        }
        self.locator
            .locate(ring, locators, checks, erasures, most)
            .then(|| self.locator.positions.clone())
    }
}
