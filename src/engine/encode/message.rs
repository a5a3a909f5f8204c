//! How a message lies in a word.
//!
//! A message has a symbol for each position with any freedom. In a free code that is the word's
//! symbol. Otherwise a pivot of order o leaves only the quotient of its digit by o, and the message
//! symbol is made of those quotients, each with its own smaller radix.

use core::ops::Range;

use super::parity::ParityTables;
use crate::engine::code::{CodeTables, Source};
use crate::engine::word::error::InputError;
use crate::engine::word::validate;
use crate::ring::MAX_DIGITS;
use crate::simd::Cpu;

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
        let position = self.parity.message_positions()[limb / format.limbs].into();
        let radix = |digit| self.split(position, digit).radix;
        let values = if format.is_wide() {
            radix(limb % format.limbs)
        } else {
            (0..format.digits).map(radix).product()
        };
        (values - 1) as u64
    }

    /// Checks that messages back to back are within their maxima.
    #[inline]
    pub fn check<C: Source>(
        &self,
        source: &C,
        cpu: Option<Cpu>,
        messages: &[u8],
    ) -> Result<(), InputError> {
        let dimension = self.parity.shape.dimension;
        if self.parity.shape.free {
            return validate::symbols(source, cpu, messages, dimension);
        }
        if let Some((_, orders)) = self.byte_orders() {
            let placed = |(&symbol, &order): (&u8, &u8)| u16::from(symbol) * (u16::from(order) + 1);
            let largest = |message: &[u8]| message.iter().zip(orders).map(placed).fold(0, u16::max);
            if messages
                .chunks(dimension)
                .all(|own| u64::from(largest(own)) <= self.code.plan.symbols.max)
            {
                return Ok(());
            }
        }
        let limbs = dimension * self.code.plan.symbols.limbs;
        validate::within(source, messages, dimension, |limb| self.limb_max(limb % limbs))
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
        word.fill(0);
        if let Some((range, orders)) = self.byte_orders() {
            let places = word[range].iter_mut().zip(message).zip(orders);
            return places.for_each(|((own, symbol), order)| *own = symbol.wrapping_mul(order + 1));
        }
        let mut digits = [0; MAX_DIGITS];
        for (index, &position) in self.parity.message_positions().iter().enumerate() {
            let mut rest = 0u128;
            for (digit, value) in digits[..format.digits].iter_mut().enumerate() {
                if digit < format.limbs {
                    rest = read_packed(message, format.width, index * format.limbs + digit).into();
                }
                let Split { order, radix } = self.split(position.into(), digit);
                *value = (rest % radix * order) as u64;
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
        if let Some((range, orders)) = self.byte_orders() {
            let places = message.iter_mut().zip(&word[range]).zip(orders);
            if self.code.part(0).local.field.prime == 2 && self.code.plan.components == 1 {
                // Vectors shift all their bytes alike, so this takes the bits of log o in turn.
                let halve = |own: u8, order: u8, (powers, bits): (u8, u32)| {
                    if order & powers != 0 { own >> bits } else { own }
                };
                return places.for_each(|((own, &symbol), order)| {
                    *own = [(0xAA, 1), (0xCC, 2), (0xF0, 4)]
                        .into_iter()
                        .fold(symbol, |own, step| halve(own, order + 1, step))
                });
            }
            // A quotient of bytes is exact in floats, which vectors can divide.
            return places.for_each(|((own, &symbol), order)| {
                *own = (f32::from(symbol) / f32::from(order + 1)) as u8
            });
        }
        let mut buffer = [0; MAX_DIGITS];
        for (index, &position) in self.parity.message_positions().iter().enumerate() {
            let mut value = 0;
            let digits = format.read_digits(self.code.ring, word, position.into(), &mut buffer);
            for (digit, &whole) in digits.iter().enumerate().rev() {
                let Split { order, radix } = self.split(position.into(), digit);
                value = value * radix + u128::from(whole) / order;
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
        if self.parity.shape.dimension == 0 {
            return Some(0);
        }
        let range = self.span().filter(|_| self.parity.shape.free)?;
        Some(range.start * self.code.plan.symbols.size())
    }

    /// The bytes of a word that hold the message, and o - 1 for each, if they lie in one piece and are
    /// integers modulo q.
    #[inline(always)]
    fn byte_orders(&self) -> Option<(Range<usize>, &[u8])> {
        let format = &self.code.plan.symbols;
        let range = self.span().filter(|_| format.digits == 1 && format.width == 1)?;
        Some((range.clone(), &self.parity.orders()[range]))
    }

    /// The message positions, if there are any and no other lies between them.
    #[inline(always)]
    fn span(&self) -> Option<Range<usize>> {
        let positions = self.parity.message_positions();
        let range = usize::from(*positions.first()?)..usize::from(*positions.last()?) + 1;
        (range.len() == positions.len()).then_some(range)
    }

    #[inline]
    fn split(&self, position: usize, digit: usize) -> Split {
        let order = self.parity.order(position * self.code.plan.symbols.digits + digit);
        let whole = self.code.ring.radix(digit).get();
        Split { order, radix: if order == 1 { whole } else { whole / order } }
    }
}

/// A digit of a word is parity modulo `order`, and its quotient is a digit of the message with this `radix`.
struct Split {
    order: u128,
    radix: u128,
}
