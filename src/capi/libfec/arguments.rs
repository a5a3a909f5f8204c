//! The arguments of `init_rs_char` and `init_rs_int`, and the code that serves them.

use core::ffi::c_int;

use crate::api::parameters::primitive_order;
use crate::capi::status::Failure;
use crate::capi::status::ringfec_status::{RINGFEC_BAD_CODE, RINGFEC_BAD_LAYOUT};
use crate::ring::modulus::gcd;

/// A code of up to this many positions serves every pad. A longer one is cut to a power of two.
const SHARED_LENGTH: usize = 256;

/// The integers that a caller gives.
#[derive(Clone, Copy)]
pub(super) struct Arguments {
    pub symsize: c_int,
    pub gfpoly: c_int,
    pub fcr: c_int,
    pub prim: c_int,
    pub nroots: c_int,
    pub pad: c_int,
}

/// A Reed-Solomon code over GF(2^m), in which a shorter word is decoded behind zeros.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub polynomial: u32,
    pub first_root: u32,
    pub step: u32,
    pub checks: usize,
    pub length: usize,
}

impl Key {
    pub const CCSDS: Self =
        Self { polynomial: 0x187, first_root: 112, step: 11, checks: 32, length: 255 };

    /// 2^m - 1: the length of a word with its pad, and the largest symbol.
    pub const fn period(&self) -> usize {
        (1 << self.polynomial.ilog2()) - 1
    }

    /// Checks that x generates the field. Building a code does so too.
    pub fn check_field(&self) -> Result<(), Failure> {
        match self.polynomial {
            0b11 => Ok(()),
            other => primitive_order(other)
                .map(drop)
                .map_err(|error| Failure::new(RINGFEC_BAD_CODE, error)),
        }
    }

    /// Checks that a pad leaves a message.
    pub fn check_pad(&self, pad: c_int) -> Result<usize, Failure> {
        let dimension = self.period() - self.checks;
        usize::try_from(pad).ok().filter(|&pad| pad < dimension).ok_or_else(|| {
            Failure::new(
                RINGFEC_BAD_LAYOUT,
                format_args!("`pad` is {pad}, but must be from 0 to below {dimension}"),
            )
        })
    }
}

impl Arguments {
    /// Checks the ranges that libfec does, for symbols of up to `most_bits`.
    pub fn key(self, most_bits: c_int) -> Result<Key, Failure> {
        let Self { symsize, gfpoly, fcr, prim, nroots, pad } = self;
        let check = |name: &str, value: c_int, least: c_int, most: c_int| {
            (least..=most).contains(&value).then_some(value as u32).ok_or_else(|| {
                let cause = format_args!("`{name}` is {value}, but must be from {least} to {most}");
                Failure::new(RINGFEC_BAD_CODE, cause)
            })
        };
        let period: c_int = (1 << check("symsize", symsize, 1, most_bits)?) - 1;
        let mut key = Key {
            // libfec ignores the bits from the leading term up.
            polynomial: ((period + 1) | gfpoly & period) as u32,
            first_root: check("fcr", fcr, 0, period)?,
            step: check("prim", prim, 1, period)?,
            checks: check("nroots", nroots, 0, period - 1)? as usize,
            length: 0,
        };
        let sent = key.period() - key.check_pad(pad)?;
        // If x has order N, then x^s has order N / gcd(N, s), and no word can be longer.
        let order = key.period() / gcd(key.period() as u128, key.step.into()) as usize;
        key.length = sent.next_power_of_two().max(SHARED_LENGTH).min(order).max(sent);
        Ok(key)
    }
}
