//! The binary BCH decoder of Linux, from the crate `bchlib-sys`.
//!
//! It takes whole bytes of data, so its codes are shortened by up to 7 bits.

use std::ptr::null;

use bchlib_sys::{bch_control, decode_bch, encode_bch, init_bch};
use rand::RngExt;
use rand::seq::index::sample;

use crate::contest::{Contestant, Load, WORDS, contestant};
use crate::words::seeded;

/// A code that corrects t errors over GF(2^m), with the default polynomial.
#[derive(Clone, Copy)]
pub struct LinuxBch {
    control: *mut bch_control,
    parity_bits: usize,
}

impl LinuxBch {
    pub fn new(m: i32, t: i32) -> Self {
        // SAFETY: the call takes only integers. The tables live until the process ends.
        let control = unsafe { init_bch(m, t, 0) };
        assert!(!control.is_null());
        // SAFETY: `control` is not null, so it points to what `init_bch` made.
        Self { control, parity_bits: unsafe { (*control).ecc_bits } as usize }
    }

    pub fn parity_bytes(self) -> usize {
        // SAFETY: `new` checked the pointer.
        unsafe { (*self.control).ecc_bytes as usize }
    }

    /// Writes the parity that follows the data in a word.
    pub fn encode(self, word: &mut [u8]) {
        let (data, parity) = word.split_at_mut(word.len() - self.parity_bytes());
        parity.fill(0);
        // SAFETY: `parity` has the code's number of bytes, and the length of `data` is passed.
        unsafe { encode_bch(self.control, data.as_ptr(), data.len() as u32, parity.as_mut_ptr()) };
    }

    /// Corrects a word of data and parity, and returns the number of bits flipped.
    pub fn decode(self, word: &mut [u8]) -> Option<usize> {
        let (data, parity) = word.split_at(word.len() - self.parity_bytes());
        let mut found = [0; 64];
        // SAFETY: as in `encode`. The optional inputs are null, and `found` has room for any t.
        let count = unsafe {
            decode_bch(
                self.control,
                data.as_ptr(),
                data.len() as u32,
                parity.as_ptr(),
                null(),
                null(),
                found.as_mut_ptr(),
            )
        };
        let count = usize::try_from(count).ok()?;
        found[..count].iter().for_each(|&bit| word[bit as usize / 8] ^= 1 << (bit % 8));
        Some(count)
    }
}

/// The decoder on words with this many bytes of data.
pub fn linux(m: i32, t: i32, data_bytes: usize, load: Load) -> Contestant {
    let code = LinuxBch::new(m, t);
    let random = &mut seeded(1);
    let size = data_bytes + code.parity_bytes();
    let mut sent: Vec<u8> = (0..WORDS * size).map(|_| random.random()).collect();
    sent.chunks_mut(size).for_each(|word| code.encode(word));
    let Load::Decode(errors, _) = load else {
        return contestant(sent.clone(), sent, WORDS, move |words| {
            words.chunks_exact_mut(size).for_each(|word| code.encode(word))
        });
    };
    let mut received = sent.clone();
    for word in received.chunks_mut(size) {
        sample(random, 8 * data_bytes + code.parity_bits, errors)
            .iter()
            .for_each(|bit| word[bit / 8] ^= 0x80 >> (bit % 8));
    }
    contestant(received, sent, WORDS, move |words| {
        words.chunks_exact_mut(size).for_each(|word| _ = code.decode(word))
    })
}
