//! Chien's search with a lane for each word, so that each power of a locator is one constant.
//!
//! In characteristic 2, the terms of degree k, 2 k, 4 k and so on sum to a GF(2)-linear function of
//! X^k. Its values at all low and all high nibbles are tabulated, which leaves two loads for each odd
//! k. That beats a product for each term, unless the backend multiplies in one instruction.

use core::hint::black_box;

use super::lanes::ByteCode;
use super::marks::Marker;
use crate::engine::field::lanes::ByteLanes;
use crate::engine::field::maps::BITS;
use crate::engine::memory::{Scratch, room};
use crate::engine::plan::PartPlan;
use crate::simd::Simd;

/// The most linear functions that are tabulated. Their tables then fill a first-level cache.
const MAX_FUNCTIONS: usize = 16;

/// Tables pay for themselves from this many positions on.
const FEWEST_POSITIONS: usize = 96;

/// The widest vector of a backend without GFNI.
const TABLE_LANES: usize = 32;

pub(super) const fn scratch_bytes(part: &PartPlan) -> usize {
    let functions = (part.checks / 2).div_ceil(2);
    if functions <= MAX_FUNCTIONS { room(functions, 32 * TABLE_LANES) } else { 0 }
}

impl<S: Simd, L: ByteLanes<S>> ByteCode<'_, S, L> {
    /// Fills a row for each 8 positions, with a bit for each that is a root. Those past the last are
    /// anything.
    #[inline(always)]
    pub fn mark_roots(self, polynomial: &[S::Vector], marks: &mut [S::Vector], mut room: Scratch) {
        let Self { simd, lanes, part } = self;
        let plan = part.plan;
        let powers: &[[u8; 8]] = self.part.table(plan.powers);
        let stride = self.part.code.plan.padded_length() / 8;
        let [constant, linear, higher @ ..] = polynomial else { return };
        let target = lanes.neg(*constant);
        let marker = Marker::new(simd);
        let tables_pay = scratch_bytes(plan) != 0 && part.length() >= FEWEST_POSITIONS;
        if !S::GFNI && L::BINARY && tables_pay {
            let functions = room.take(polynomial.len() / 2);
            self.tabulate(polynomial, functions);
            for (block, row) in marks.iter_mut().enumerate() {
                let mut values = [simd.zero(); 8];
                let mut at = block;
                for tables in &*functions {
                    // Otherwise the compiler adds the start of all tables to each index anew.
                    let [low, high] = black_box(tables);
                    for (value, &power) in values.iter_mut().zip(&powers[at]) {
                        let term =
                            simd.xor(low[usize::from(power & 15)], high[usize::from(power >> 4)]);
                        *value = simd.xor(*value, term);
                    }
                    at += 2 * stride;
                }
                *row = marker.equal(&values, target);
            }
            return;
        }
        for (block, row) in marks.iter_mut().enumerate() {
            let mut values = [simd.zero(); 8];
            let mut at = block;
            for (value, &locator) in values.iter_mut().zip(&powers[at]) {
                *value = lanes.scale(lanes.factor(locator), *linear);
            }
            // With GFNI, one instruction adds two terms.
            let paired = if S::GFNI && L::BINARY { higher.len() / 2 * 2 } else { 0 };
            for &[first, second] in higher[..paired].as_chunks().0 {
                let lower = &powers[at + stride];
                let upper = &powers[at + 2 * stride];
                for (value, (&lower, &upper)) in values.iter_mut().zip(lower.iter().zip(upper)) {
                    *value = lanes.add(*value, lanes.scale(lanes.factor(lower), first));
                    *value = lanes.add(*value, lanes.scale(lanes.factor(upper), second));
                }
                at += 2 * stride;
            }
            for &coefficient in &higher[paired..] {
                at += stride;
                for (value, &power) in values.iter_mut().zip(&powers[at]) {
                    *value = lanes.add(*value, lanes.scale(lanes.factor(power), coefficient));
                }
            }
            *row = marker.equal(&values, target);
        }
    }

    /// Tabulates the function of X^k for each odd k.
    #[inline(always)]
    fn tabulate(self, polynomial: &[S::Vector], functions: &mut [[[S::Vector; 16]; 2]]) {
        let Self { simd, lanes, .. } = self;
        let field = self.lanes.field();
        // Row i has the 2^i-th power of each bit. No degree is above 64.
        let mut squares = [BITS.map(|bit| bit as u8); 7];
        for row in 1..=(polynomial.len() - 1).ilog2() as usize {
            squares[row] = squares[row - 1];
            squares[row][..field.degree]
                .iter_mut()
                .for_each(|own| *own = field.mul((*own).into(), (*own).into()) as u8);
        }
        for (index, tables) in functions.iter_mut().enumerate() {
            tables[0][0] = simd.zero();
            tables[1][0] = simd.zero();
            for bit in 0..field.degree {
                let mut image = simd.zero();
                let mut degree = 2 * index + 1;
                for squares in &squares {
                    let Some(&coefficient) = polynomial.get(degree) else { break };
                    image = simd.xor(image, lanes.scale(lanes.factor(squares[bit]), coefficient));
                    degree *= 2;
                }
                let (known, next) = tables[bit / 4].split_at_mut(1 << (bit % 4));
                for (next, &known) in next.iter_mut().zip(&*known) {
                    *next = simd.xor(known, image);
                }
            }
        }
    }
}
