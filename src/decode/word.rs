//! Decoding one word in place.

use super::{DecodeError, Engine, Group, Settings, Slots, algebraic, syndromes_from, validate};
use crate::code::Part;
use crate::stages::bytewise::Single;
use crate::stages::erasures::Always;
use crate::stages::errata::Errata;
use crate::stages::scratch::{Scratch, room};

impl Engine<'_> {
    /// The scratch space of [`decode_word`](Self::decode_word).
    pub fn word_bytes(&self) -> usize {
        room(self.syndrome_bytes(1), 1) + self.stage_bytes(1)
    }

    /// Corrects a word of the right length, and returns the number of its `errata` that are erasures.
    #[inline(always)]
    pub fn decode_word(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        errata: &mut Errata<'_>,
        scratch: Scratch<'_>,
    ) -> Result<usize, DecodeError> {
        decode_word(&self.code.part(0), self.settings, word, erasures, errata, scratch)
    }
}

/// [`Engine::decode_word`], given the code's first part. The caller builds that from registers; a
/// copy made here would wait for the caller's stores.
fn decode_word(
    first: &Part<'_>,
    settings: &Settings,
    word: &mut [u8],
    erasures: &[usize],
    errata: &mut Errata<'_>,
    mut scratch: Scratch<'_>,
) -> Result<usize, DecodeError> {
    let engine = Engine { code: first.code, settings };
    let code = first.code;
    validate::symbols(&first.code, settings.cpu, word, code.plan.length, 0)?;
    if !erasures.is_empty() {
        validate::erasures(code.plan, erasures, 0)?;
        if erasures.len() > code.plan.checks {
            return Err(DecodeError::Uncorrectable);
        }
    }
    let syndromes = scratch.take(engine.syndrome_bytes(1));
    let into = Slots { bytes: syndromes, count: 1 };
    if syndromes_from(first, settings.cpu, word, 1, into, 0, scratch.lend()) == 0 {
        errata.start(0, &[]);
        return Ok(0);
    }
    let solved = if engine.is_bytewise() {
        engine.solve_single(Single { part: first, syndromes, erasures, errata, slot: 0, scratch })
    } else if code.plan.components == 1 && !engine.is_vectorised(first.plan.kernel) {
        let by_lee = engine.has_lee_decoder() && erasures.is_empty();
        errata.start(0, erasures);
        let word =
            algebraic::Word { settings, by_lee, slot: 0, erasures, syndromes, errata, scratch };
        engine.solve_in_ring(first, word) && engine.accepts(&errata.of(0, erasures.len()))
    } else {
        solve_parts(first, settings, syndromes, erasures, errata, scratch)
    };
    if !solved {
        return Err(DecodeError::Uncorrectable);
    }
    errata.of(0, erasures.len()).apply(word);
    Ok(erasures.len())
}

/// Solves a word as a group of one, in any code.
#[inline(never)]
fn solve_parts(
    first: &Part<'_>,
    settings: &Settings,
    syndromes: &mut [u8],
    erasures: &[usize],
    errata: &mut Errata<'_>,
    scratch: Scratch<'_>,
) -> bool {
    let mut group =
        Group { live: 1, erased: u64::from(!erasures.is_empty()), erasures: &Always(erasures) };
    Engine { code: first.code, settings }.solve_parts(&mut group, syndromes, errata, scratch);
    group.live != 0
}
