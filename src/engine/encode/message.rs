//! How a message lies in a word.
//!
//! A message has a symbol for each position with any freedom. In a free code that is the word's
//! symbol. Otherwise a pivot of order o leaves only the quotient of its digit by o, and the message
//! symbol is made of those quotients, each with its own smaller radix.

use super::parity::ParityTables;
use crate::engine::code::CodeTables;
use crate::ring::MAX_DIGITS;
use crate::ring::local::AnyDigits;
use crate::ring::modulus::Modulus;
use crate::ring::table::{read_packed, write_packed};

/// The map between messages and the free part of words.
#[derive(Clone, Copy)]
pub(crate) struct Messages<'a> {
    pub code: CodeTables<'a>,
    pub parity: ParityTables<'a>,
}

impl Messages<'_> {
    /// The bytes in a message.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.parity.shape.dimension * self.code.plan.symbols.size()
    }

    /// The largest value of one limb of a message.
    pub fn limb_max(&self, limb: usize) -> u64 {
        let format = &self.code.plan.symbols;
        let orders = self.orders(self.parity.message_positions()[limb / format.limbs].into());
        let radix = |digit| self.free_radix(digit, &orders).get();
        let values = if format.is_wide() {
            radix(limb % format.limbs)
        } else {
            (0..format.digits).map(radix).product()
        };
        (values - 1) as u64
    }

    /// Writes a message whose limbs are in range into a word, and zeros into the rest.
    #[inline]
    pub fn place(&self, message: &[u8], word: &mut [u8]) {
        if let Some(start) = self.contiguous_start() {
            let (before, rest) = word.split_at_mut(start);
            let (own, after) = rest.split_at_mut(message.len());
            own.copy_from_slice(message);
            let parity = [before, after].into_iter().filter(|parity| !parity.is_empty());
            return parity.for_each(|parity| parity.fill(0));
        }
        let format = &self.code.plan.symbols;
        let mut digits = [0; MAX_DIGITS];
        word.fill(0);
        for (index, &position) in self.parity.message_positions().iter().enumerate() {
            let orders = self.orders(position.into());
            let mut rest = 0u128;
            for (digit, value) in digits[..format.digits].iter_mut().enumerate() {
                if digit < format.limbs {
                    rest = read_packed(message, format.width, index * format.limbs + digit).into();
                }
                let radix = self.free_radix(digit, &orders).get();
                *value = (rest % radix * (u128::from(orders[digit]) + 1)) as u64;
                rest /= radix;
            }
            format.write_digits(self.code.ring, word, position.into(), &digits[..format.digits]);
        }
    }

    /// Reads the message of a word whose symbols are in range.
    #[inline]
    pub fn extract(&self, word: &[u8], message: &mut [u8]) {
        if let Some(start) = self.contiguous_start() {
            return message.copy_from_slice(&word[start..][..message.len()]);
        }
        let format = &self.code.plan.symbols;
        let mut buffer = [0; MAX_DIGITS];
        for (index, &position) in self.parity.message_positions().iter().enumerate() {
            let orders = self.orders(position.into());
            let mut value = 0;
            let digits = format.read_digits(self.code.ring, word, position.into(), &mut buffer);
            for (digit, &whole) in digits.iter().enumerate().rev() {
                value = value * self.free_radix(digit, &orders).get()
                    + u128::from(whole) / (u128::from(orders[digit]) + 1);
                if digit < format.limbs {
                    let limb = core::mem::take(&mut value) as u64;
                    write_packed(message, format.width, index * format.limbs + digit, limb);
                }
            }
        }
    }

    /// The byte of a word at which the message starts, if it lies there whole and in one piece.
    #[inline(always)]
    fn contiguous_start(&self) -> Option<usize> {
        let positions = self.parity.message_positions();
        let Some((&first, &last)) = positions.first().zip(positions.last()) else { return Some(0) };
        let whole = self.parity.shape.free && usize::from(last - first) + 1 == positions.len();
        whole.then(|| usize::from(first) * self.code.plan.symbols.size())
    }

    /// o - 1 for each digit of a message position, with 0 where it is no pivot.
    fn orders(&self, position: usize) -> AnyDigits {
        let mut orders = [0; MAX_DIGITS];
        if !self.parity.shape.free {
            let own = self.parity.pivots().filter(|pivot| pivot.position == position);
            own.for_each(|pivot| orders[pivot.digit] = pivot.order.max);
        }
        orders
    }

    fn free_radix(&self, digit: usize, orders: &AnyDigits) -> Modulus {
        Modulus::new(self.code.ring.radix(digit).get() / (u128::from(orders[digit]) + 1))
    }
}
