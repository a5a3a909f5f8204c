//! The Reed-Solomon calls of Phil Karn's libfec, so that a program written for it only relinks.
//!
//! Within the radius they return what libfec does: the same count, and the same positions in the
//! same order. The model is Debian's libfec: positions leave out the padding, and an erased symbol
//! that was right is not counted. Each word is decoded at its full length.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ffi::{c_int, c_uchar, c_void};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::code::named;
use super::pointers::{Buffers, free, shared};
use super::status::ringfec_status::*;
use super::status::{Failure, catch};
use crate::CodeParameters;
use crate::api::{Code, Decoder, Encoder, RuntimeCode};
use crate::engine::word::error::DecodeError;
use crate::frames::relocated;

const LONGEST: usize = 255;

/// Threads may share a codec of libfec, so each call borrows a coder that no other is using.
struct Pool<T>(Mutex<Vec<T>>);

impl<T> Pool<T> {
    fn lend<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut coder = spare.unwrap_or_else(make);
        let result = work(&mut coder);
        idle().push(coder);
        result
    }
}

/// A code of full length, whose alpha is x^step.
struct Codec {
    code: RuntimeCode,
    step: usize,
    encoders: Pool<Box<Encoder<RuntimeCode>>>,
    decoders: Pool<Box<Decoder<RuntimeCode>>>,
}

/// What `init_rs_char` returns.
struct Padded {
    codec: Codec,
    pad: c_int,
}

impl Codec {
    fn new(code: RuntimeCode, step: usize) -> Self {
        Self { code, step, encoders: Pool(Mutex::default()), decoders: Pool(Mutex::default()) }
    }

    fn ccsds(dual: bool) -> Result<&'static Self, Failure> {
        static CODECS: [OnceLock<Codec>; 2] = [const { OnceLock::new() }; 2];
        let codec = &CODECS[usize::from(dual)];
        let name = if dual { "ccsds-255-223" } else { "ccsds-conventional-255-223" };
        codec
            .get()
            .map_or_else(|| named(name).map(|code| codec.get_or_init(|| Self::new(code, 11))), Ok)
    }

    fn check_pad(&self, pad: c_int) -> Result<usize, Failure> {
        let dimension = self.code.dimension();
        usize::try_from(pad).ok().filter(|&pad| pad < dimension).ok_or_else(|| {
            Failure::new(
                RINGFEC_BAD_LAYOUT,
                format_args!("`pad` is {pad}, but must be from 0 to below {dimension}"),
            )
        })
    }

    /// # Safety
    ///
    /// Unless null, `data` has the symbols of a padded message and `parity` one for each root.
    unsafe fn encode(&self, data: *const u8, parity: *mut u8, pad: c_int) -> Result<(), Failure> {
        let pad = self.check_pad(pad)?;
        let length = self.code.length();
        let dimension = self.code.dimension();
        let message = &mut [0; LONGEST][..dimension];
        let word = &mut [0; LONGEST][..length];
        // SAFETY: the caller vouches for `data`, which is not kept.
        message[pad..]
            .copy_from_slice(unsafe { Buffers::default().read("data", data, dimension - pad) }?);
        // SAFETY: the caller vouches for `parity`.
        let parity = unsafe { Buffers::default().write("parity", parity, length - dimension) }?;
        self.encoders
            .lend(|| Box::new(self.code.encoder()), |encoder| encoder.encode(message, word))?;
        parity.copy_from_slice(&word[dimension..]);
        Ok(())
    }

    /// # Safety
    ///
    /// Unless null, `data` has the symbols of a padded word, and `positions` has `erased` entries and
    /// room for one for each symbol that is corrected.
    unsafe fn decode(
        &self,
        data: *mut u8,
        positions: *mut c_int,
        erased: c_int,
        pad: c_int,
    ) -> Result<c_int, Failure> {
        let pad = self.check_pad(pad)?;
        let length = self.code.length();
        let Some(erased) =
            usize::try_from(erased).ok().filter(|&erased| erased <= self.code.checks())
        else {
            return Err(Failure::new(
                RINGFEC_BAD_ERASURE,
                format_args!("`no_eras` is {erased}, but must be from 0 to the number of roots"),
            ));
        };
        let mut buffers = Buffers::default();
        let mut errata = [0; LONGEST];
        // SAFETY: the caller vouches for this pointer, with the length of a word.
        let data = unsafe { buffers.write("data", data, length - pad)? };
        // SAFETY: and for this one, with the number of erasures.
        let given = unsafe { Buffers::default().read("eras_pos", positions, erased)? };
        for (position, &given) in errata.iter_mut().zip(given) {
            *position = usize::try_from(given).map_or(length, |given| pad + given);
            if *position >= length {
                return Err(Failure::new(
                    RINGFEC_BAD_ERASURE,
                    format_args!("the erased position {given} is outside the word"),
                ));
            }
        }
        let word = &mut [0; LONGEST][..length];
        word[pad..].copy_from_slice(data);
        let count = match self.correct(word, &mut errata, erased) {
            Ok(count) if word[..pad].iter().all(|&symbol| symbol == 0) => count,
            Err(DecodeError::Input(error)) => return Err(relocated(error, 0, pad).into()),
            _ => return Ok(-1),
        };
        if !positions.is_null() {
            // libfec lists position k when its search for roots reaches x^(step (k + 1)).
            errata[..count]
                .sort_unstable_by_key(|position| (self.step * (position + 1) - 1) % length);
            // SAFETY: the caller vouches for this room, and `given` is no longer used.
            let listed = unsafe { buffers.write("eras_pos", positions, count) }?;
            listed
                .iter_mut()
                .zip(&errata)
                .for_each(|(entry, position)| *entry = (position - pad) as c_int);
        }
        data.copy_from_slice(&word[pad..]);
        Ok(count as c_int)
    }

    /// Replaces the erasures by the positions that changed, and counts those.
    fn correct(
        &self,
        word: &mut [u8],
        errata: &mut [usize],
        erased: usize,
    ) -> Result<usize, DecodeError> {
        self.decoders.lend(
            || Box::new(self.code.decoder()),
            |decoder| {
                let report = decoder.decode_with_erasures(word, &errata[..erased])?;
                let slots = errata.iter_mut().zip(report.changes());
                Ok(slots.map(|(slot, (change, _))| *slot = change.position()).count())
            },
        )
    }
}

/// As in libfec: a codec for symbols of 2 to 8 bits, or null if the arguments describe no code.
#[unsafe(no_mangle)]
pub extern "C" fn init_rs_char(
    symsize: c_int,
    gfpoly: c_int,
    fcr: c_int,
    prim: c_int,
    nroots: c_int,
    pad: c_int,
) -> *mut c_void {
    let handle = catch(|| {
        let refuse = |reason| Err(Failure::new(RINGFEC_BAD_CODE, reason));
        if !(2..=8).contains(&symsize) {
            return refuse("`symsize` must be from 2 to 8");
        }
        let length = (1 << symsize) - 1;
        if !(0..=length).contains(&fcr) || !(1..=length).contains(&prim) {
            return refuse("`fcr` must be from 0, and `prim` from 1, to below 2^symsize");
        }
        if !(1..length).contains(&nroots) {
            return refuse("`nroots` must be from 1 to below 2^symsize - 1");
        }
        // libfec ignores the bits from the leading term up.
        let polynomial = (1 << symsize | gfpoly & length) as u32;
        let dimension = (length - nroots) as usize;
        let parameters =
            CodeParameters::new(polynomial, fcr.into(), prim as u32, length as usize, dimension);
        let code = RuntimeCode::reed_solomon(parameters)
            .map_err(|error| Failure::new(RINGFEC_BAD_CODE, error))?;
        let codec = Codec::new(code, prim as usize);
        codec.check_pad(pad)?;
        Ok(Box::new(Padded { codec, pad }))
    });
    handle.map_or(core::ptr::null_mut(), |handle| Box::into_raw(handle).cast())
}

/// As in libfec. After a bad argument `parity` is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn encode_rs_char(rs: *mut c_void, data: *mut c_uchar, parity: *mut c_uchar) {
    // SAFETY: the caller vouches for the three pointers.
    _ = catch(|| unsafe {
        shared::<Padded>("rs", rs.cast()).and_then(|rs| rs.codec.encode(data, parity, rs.pad))
    });
}

/// As in libfec: the number of symbols corrected, or -1 for an uncorrectable word or a bad argument.
/// Positions index `data`. Unless null, `eras_pos` needs room for one for each root.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn decode_rs_char(
    rs: *mut c_void,
    data: *mut c_uchar,
    eras_pos: *mut c_int,
    no_eras: c_int,
) -> c_int {
    // SAFETY: the caller vouches for the three pointers.
    catch(|| unsafe {
        shared::<Padded>("rs", rs.cast())
            .and_then(|rs| rs.codec.decode(data, eras_pos, no_eras, rs.pad))
    })
    .unwrap_or(-1)
}

/// As in libfec. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn free_rs_char(rs: *mut c_void) {
    // SAFETY: the caller gives up the handle.
    unsafe { free::<Padded>(rs.cast()) }
}

/// As in libfec: the CCSDS (255,223) code in the conventional basis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn encode_rs_8(data: *mut c_uchar, parity: *mut c_uchar, pad: c_int) {
    // SAFETY: the caller vouches for both pointers.
    _ = catch(|| unsafe { Codec::ccsds(false)?.encode(data, parity, pad) });
}

/// As in libfec: the CCSDS (255,223) code in the conventional basis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn decode_rs_8(
    data: *mut c_uchar,
    eras_pos: *mut c_int,
    no_eras: c_int,
    pad: c_int,
) -> c_int {
    // SAFETY: the caller vouches for both pointers.
    catch(|| unsafe { Codec::ccsds(false)?.decode(data, eras_pos, no_eras, pad) }).unwrap_or(-1)
}

/// As in libfec: the CCSDS (255,223) code in the dual basis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn encode_rs_ccsds(data: *mut c_uchar, parity: *mut c_uchar, pad: c_int) {
    // SAFETY: the caller vouches for both pointers.
    _ = catch(|| unsafe { Codec::ccsds(true)?.encode(data, parity, pad) });
}

/// As in libfec: the CCSDS (255,223) code in the dual basis.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn decode_rs_ccsds(
    data: *mut c_uchar,
    eras_pos: *mut c_int,
    no_eras: c_int,
    pad: c_int,
) -> c_int {
    // SAFETY: the caller vouches for both pointers.
    catch(|| unsafe { Codec::ccsds(true)?.decode(data, eras_pos, no_eras, pad) }).unwrap_or(-1)
}
