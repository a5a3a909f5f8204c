//! Frames of one packed word each, which the engine divides by the generator polynomial as they lie.

use super::group::{Job, Place};
use super::shape::Strip;
use crate::api::{Code, Decoder, Report};
use crate::engine::bits::MAX_SLOTS;
use crate::engine::code::CodeTables;
use crate::engine::decoders::divided::Dividends;
use crate::engine::decoders::engine::Engine;
use crate::engine::scalar::division::{self, Remainder};
use crate::engine::scalar::span::Spacing;
use crate::engine::word::errata::SlotErrata;
use crate::engine::word::outcome::Outcome;
use crate::simd::inlined;

impl Job<'_, '_> {
    /// Decodes one frame, given what the first buffer holds of it.
    #[inline(always)]
    pub fn divide_one<C: Code>(
        &mut self,
        code: CodeTables<'_>,
        decoder: &mut Decoder<C>,
        strip: Strip,
        spacing: Spacing,
    ) -> Outcome {
        let place = Place::default();
        match self.with_word(place, strip, spacing, inlined!(|word| decoder.solve_packed(word))) {
            Some(report) if report.0.count == 0 => Outcome::Clean,
            Some(report) => self.correct(code, place, 0, report),
            None => Outcome::Failed,
        }
    }

    /// Decodes a frame for each outcome.
    pub fn divide_all<C: Code>(
        mut self,
        engine: &Engine<'_, C>,
        decoder: &mut Decoder<C>,
        spacing: Spacing,
        outcomes: &mut [Outcome],
    ) {
        if let [outcome] = outcomes {
            *outcome = self.divide_one(engine.code(), decoder, self.first_strip(0), spacing);
            return;
        }
        let next = Place::default();
        decoder.solve_all_packed(&mut Frames {
            job: self,
            engine,
            spacing,
            outcomes,
            next,
            places: [next; _],
        });
    }

    #[inline(always)]
    fn with_word<T>(
        &self,
        place: Place,
        strip: Strip,
        spacing: Spacing,
        work: impl FnOnce(&division::Received<'_>) -> T,
    ) -> T {
        let message = &strip.span(&self.received.bytes[place.offset..], spacing);
        let parity = self.received.parity.as_ref().map(|bytes| {
            let strip = self.shape.parity();
            strip.span(&bytes[place.frame * strip.bytes..], spacing)
        });
        work(&division::Received { message, parity: parity.as_ref().unwrap_or(message) })
    }
}

struct Frames<'a, 'b, 'c, C: 'static> {
    job: Job<'a, 'b>,
    engine: &'c Engine<'c, C>,
    spacing: Spacing,
    outcomes: &'c mut [Outcome],
    next: Place,
    /// The frame of each slot.
    places: [Place; MAX_SLOTS],
}

impl<C: Code> Dividends for Frames<'_, '_, '_, C> {
    fn next_dirty(&mut self, slot: usize) -> Option<Remainder> {
        while let Some(outcome) = self.outcomes.get_mut(self.next.frame) {
            let place = self.next;
            let strip = self.job.first_strip(place.frame);
            self.next = Place { frame: place.frame + 1, offset: place.offset + strip.bytes };
            let remainder =
                self.job.with_word(place, strip, self.spacing, |word| self.engine.remainder(word));
            if !remainder.is_zero {
                self.places[slot] = place;
                return Some(remainder);
            }
            *outcome = Outcome::Clean;
        }
        None
    }

    fn settle(&mut self, slot: usize, errata: Option<SlotErrata<'_>>) {
        let place = self.places[slot];
        self.outcomes[place.frame] = errata.map_or(Outcome::Failed, |errata| {
            self.job.correct(self.engine.code(), place, place.frame, Report(errata))
        });
    }
}
