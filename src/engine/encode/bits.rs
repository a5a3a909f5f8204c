//! A message as plain bits, in a code whose characteristic is a power of 2.
//!
//! Each integer of a message then has a power of 2 as its number of values, and takes just so many bits.

use super::message::Messages;
use crate::ring::table::{read_packed, write_packed};

impl Messages<'_> {
    /// The bits of a message, if it is a whole number of them.
    pub fn bits(&self) -> Option<usize> {
        let is_binary = self.code.parts().all(|part| part.local.field.prime == 2);
        is_binary.then(|| self.limb_bits().map(|bits| bits as usize).sum())
    }

    /// Writes a message, given its bits from the top of the first byte on.
    pub fn unpack_bits(&self, bytes: &[u8], message: &mut [u8]) {
        let mut bytes = bytes.iter();
        let mut pending = 0u128;
        let mut held = 0;
        for (limb, bits) in self.limb_bits().enumerate() {
            while held < bits {
                pending = pending << 8 | u128::from(bytes.next().copied().unwrap_or(0));
                held += 8;
            }
            held -= bits;
            let value = (pending >> held) as u64 & ((1u128 << bits) - 1) as u64;
            write_packed(message, self.code.plan.symbols.width, limb, value);
        }
    }

    /// The inverse, for a message that is within its maxima. The last byte ends in zeros.
    pub fn pack_bits(&self, message: &[u8], bytes: &mut [u8]) {
        let mut bytes = bytes.iter_mut();
        let mut pending = 0u128;
        let mut held = 0;
        for (limb, bits) in self.limb_bits().enumerate() {
            let value = read_packed(message, self.code.plan.symbols.width, limb);
            pending = pending << bits | u128::from(value);
            held += bits;
            while held >= 8
                && let Some(byte) = bytes.next()
            {
                held -= 8;
                *byte = (pending >> held) as u8;
            }
        }
        bytes.for_each(|byte| *byte = (pending << (8 - held)) as u8);
    }

    /// The bits of each limb of a message.
    #[inline]
    fn limb_bits(&self) -> impl Iterator<Item = u32> {
        let format = &self.code.plan.symbols;
        let each = format.digits / format.limbs;
        self.parity.message_positions().iter().flat_map(move |&position| {
            let bits = move |digit| {
                let order = self.parity.order(usize::from(position) * format.digits + digit);
                self.code.ring.radix(digit).max.count_ones() - order.trailing_zeros()
            };
            (0..format.limbs).map(move |limb| (limb * each..(limb + 1) * each).map(bits).sum())
        })
    }
}
