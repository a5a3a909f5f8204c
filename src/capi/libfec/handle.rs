//! What `init_rs_char` and `init_rs_int` return, and how it encodes and decodes.

use alloc::sync::Arc;
use core::ffi::{c_int, c_uint};
use core::ops::BitOr;
use std::sync::OnceLock;

use super::arguments::{Arguments, Key};
use super::cache;
use super::codec::{Codec, Coders, Pool};
use crate::api::Code;
use crate::capi::code::named;
use crate::capi::pointers::Buffers;
use crate::capi::status::Failure;
use crate::capi::status::ringfec_status::*;
use crate::engine::word::error::{DecodeError, InputError};
use crate::frames::relocated;
use crate::ring::table::{read_packed, write_packed};

/// The C type of a symbol.
pub(super) trait Symbol: Copy + Default + BitOr<Output = Self> + Into<u64> {
    const MOST_BITS: c_int;

    fn truncated(value: u64) -> Self;
}

impl Symbol for u8 {
    const MOST_BITS: c_int = 8;

    fn truncated(value: u64) -> Self {
        value as Self
    }
}

impl Symbol for c_uint {
    const MOST_BITS: c_int = 16;

    fn truncated(value: u64) -> Self {
        value as Self
    }
}

/// Where the positions in `eras_pos` count from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// The first symbol that is sent.
    Debian,
    /// The first symbol of the pad.
    Karn,
}

/// Threads may share a handle, so each call borrows a workspace that no other is using.
pub(super) struct Handle {
    key: Key,
    pub pad: c_int,
    /// `None` if there are no checks, so that every word is a codeword.
    codec: Option<Arc<Codec>>,
    idle: Pool,
}

impl Drop for Handle {
    fn drop(&mut self) {
        if let (Some(codec), Some(workspace)) = (&self.codec, self.idle.take()) {
            codec.spare.put(workspace);
        }
    }
}

impl Handle {
    pub fn new<S: Symbol>(arguments: Arguments) -> Result<Self, Failure> {
        let key = arguments.key(S::MOST_BITS)?;
        let codec = match key.checks {
            0 => key.check_field().map(|()| None),
            _ => cache::codec(key).map(Some),
        }?;
        Ok(Self { key, pad: arguments.pad, codec, idle: Pool::default() })
    }

    /// The CCSDS (255,223) code, for which each call gives a pad.
    pub fn ccsds(dual: bool) -> Result<&'static Self, Failure> {
        static HANDLES: [OnceLock<Handle>; 2] = [const { OnceLock::new() }; 2];
        let handle = &HANDLES[usize::from(dual)];
        if let Some(handle) = handle.get() {
            return Ok(handle);
        }
        let code = named(if dual { "ccsds-255-223" } else { "ccsds-conventional-255-223" })?;
        let codec = Some(Arc::new(Codec::new(code)));
        Ok(handle.get_or_init(|| Self { key: Key::CCSDS, pad: 0, codec, idle: Pool::default() }))
    }

    /// Runs some work, unless there are no checks.
    fn lend<T: Default>(
        &self,
        work: impl FnOnce(&mut Coders) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let Some(codec) = &self.codec else { return Ok(T::default()) };
        let mut workspace = self.idle.take().map_or_else(|| codec.workspace(), Ok)?;
        let result = workspace.stack.run(|| work(&mut workspace.coders));
        self.idle.put(workspace);
        result
    }

    /// # Safety
    ///
    /// Unless null, `data` has the symbols of a message and `parity` one for each root.
    pub unsafe fn encode<S: Symbol>(
        &self,
        data: *const S,
        parity: *mut S,
        pad: c_int,
    ) -> Result<(), Failure> {
        let checks = self.key.checks;
        let sent = self.key.period() - self.key.check_pad(pad)?;
        self.lend(|Coders { encoder, message, word, .. }| {
            let width = encoder.code().symbol_width();
            // SAFETY: the caller vouches for `data`, which is not kept.
            let data = unsafe { Buffers::default().read("data", data, sent - checks) }?;
            self.check_range(data, |_| false)?;
            widen_behind_zeros(data, message, width);
            // SAFETY: the caller vouches for `parity`.
            let parity = unsafe { Buffers::default().write("parity", parity, checks) }?;
            encoder.encode::<u8>(message, word)?;
            for (index, symbol) in parity.iter_mut().enumerate() {
                *symbol = S::truncated(read_packed(&word[message.len()..], width, index));
            }
            Ok(())
        })
    }

    /// Returns the number of symbols that changed, or -1.
    ///
    /// # Safety
    ///
    /// Unless null, `data` has the symbols of a word, and `positions` has `erased` entries and room
    /// for one for each symbol that is corrected.
    pub unsafe fn decode<S: Symbol>(
        &self,
        data: *mut S,
        positions: *mut c_int,
        erased: c_int,
        pad: c_int,
        dialect: Dialect,
    ) -> Result<c_int, Failure> {
        let period = self.key.period();
        let pad = self.key.check_pad(pad)?;
        let origin = if dialect == Dialect::Karn { pad } else { 0 };
        let zeros = self.key.length - (period - pad);
        self.lend(|Coders { decoder, word, positions: list, .. }| {
            let width = decoder.code().symbol_width();
            let mut buffers = Buffers::default();
            // SAFETY: the caller vouches for this pointer, with the length of a word.
            let data = unsafe { buffers.write("data", data, period - pad)? };
            widen_behind_zeros(data, word, width);
            list.clear();
            // SAFETY: and for this one, with the number of erasures.
            let listed = unsafe { self.erasures(positions, erased) }.and_then(|given| {
                given.iter().try_for_each(|&given| {
                    list.extend(index_of(given, origin, data.len())?.map(|index| zeros + index));
                    Ok(())
                })
            });
            let in_range = self.check_range(data, |index| list.contains(&(zeros + index)));
            let decoded = listed.and(in_range).and_then(|()| {
                let report = match decoder.decode_with_erasures::<u8>(word, list) {
                    Ok(report) => report,
                    Err(DecodeError::Input(error)) => return Err(relocated(error, 0, zeros).into()),
                    Err(_) => return Ok(false),
                };
                let errors = report.changes().filter(|&(_, is_erased)| !is_erased);
                list.extend(errors.map(|(error, _)| error.position()));
                Ok(list.iter().all(|&position| position >= zeros))
            });
            let right = |word: &[u8], index: usize| read_packed(word, width, zeros + index);
            if !matches!(decoded, Ok(true)) {
                // libfec does not look at the erasures of a codeword, so nothing is wrong with them.
                let is_codeword = decoded.is_err()
                    && (0..data.len()).all(|index| right(word, index) == data[index].into())
                    && decoder.is_codeword::<u8>(word) == Ok(true);
                return if is_codeword { Ok(0) } else { decoded.map(|_| -1) };
            }
            list.iter_mut().for_each(|position| *position -= zeros);
            list.retain(|&index| right(word, index) != data[index].into());
            if !positions.is_null() {
                // libfec lists position k when its search for roots reaches x^(step (k + 1)).
                let step = u64::from(self.key.step);
                list.sort_unstable_by_key(|index| {
                    (step * (pad + index + 1) as u64 - 1) % period as u64
                });
                // SAFETY: the caller vouches for this room, and the erasures are no longer read.
                let entries = unsafe { buffers.write("eras_pos", positions, list.len()) }?;
                for (entry, index) in entries.iter_mut().zip(&*list) {
                    *entry = (origin + index) as c_int;
                }
            }
            list.iter().for_each(|&index| data[index] = S::truncated(right(word, index)));
            Ok(list.len() as c_int)
        })
    }

    /// As in libfec, a negative count means none.
    ///
    /// # Safety
    ///
    /// Unless null, `positions` has `count` entries, which nothing writes during `'a`.
    unsafe fn erasures<'a>(
        &self,
        positions: *const c_int,
        count: c_int,
    ) -> Result<&'a [c_int], Failure> {
        let checks = self.key.checks;
        let count = usize::try_from(count).unwrap_or(0);
        if count > checks {
            let cause = format_args!("`no_eras` is {count}, above the number of roots, {checks}");
            return Err(Failure::new(RINGFEC_BAD_ERASURE, cause));
        }
        // SAFETY: the caller vouches for it.
        unsafe { Buffers::default().read("eras_pos", positions, count) }
    }

    /// Checks that every symbol is in the field or is erased.
    fn check_range<S: Symbol>(
        &self,
        data: &[S],
        is_erased: impl Fn(usize) -> bool,
    ) -> Result<(), Failure> {
        let max = self.key.period() as u64;
        if data.iter().copied().fold(S::default(), S::bitor).into() <= max {
            return Ok(());
        }
        let mut symbols = data.iter().map(|&symbol| symbol.into()).enumerate();
        match symbols.find(|&(position, value)| value > max && !is_erased(position)) {
            Some((position, value)) => {
                Err(InputError::SymbolOutOfRange { word: 0, position, value, max }.into())
            }
            None => Ok(()),
        }
    }
}

/// The index in `data` of an erased position, unless it lies in the pad, which is known to be zero.
fn index_of(given: c_int, origin: usize, sent: usize) -> Result<Option<usize>, Failure> {
    let position = usize::try_from(given).ok().filter(|&position| position < origin + sent);
    position.map(|position| position.checked_sub(origin)).ok_or_else(|| {
        let cause = format_args!("the erased position {given} is outside the word");
        Failure::new(RINGFEC_BAD_ERASURE, cause)
    })
}

/// Fills a row with zeros and then these symbols, in `width` bytes each.
fn widen_behind_zeros<S: Symbol>(symbols: &[S], row: &mut [u8], width: usize) {
    let (zeros, rest) = row.split_at_mut(row.len() - symbols.len() * width);
    zeros.fill(0);
    // Each arm has its width as a constant, and so runs on vectors.
    match width {
        1 => rest.iter_mut().zip(symbols).for_each(|(own, &symbol)| *own = symbol.into() as u8),
        _ => rest
            .chunks_exact_mut(2)
            .zip(symbols)
            .for_each(|(own, &symbol)| write_packed(own, 2, 0, symbol.into())),
    }
}
