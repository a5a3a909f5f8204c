//! Symbols of b bits, back to back in bytes.
//!
//! Symbols of up to 16 bits are converted a block at a time, eight `u64`s in plain form. Each `u64`
//! starts with its symbols side by side, and halves move apart until each symbol has its own lane:
//!
//! ```text
//! . . . . abcd   ->   . . cd . . ab   ->   . d . c . b . a
//! ```
//!
//! All eight take the same steps, so the compiler makes vector instructions of them.

use super::error::FrameError;
use super::fields::Fields;
use super::layout::BitOrder::{self, LeastSignificant, MostSignificant};

use crate::api::Code;
use crate::engine::scalar::span::Spacing;
use crate::engine::word::symbols::{Addition, Symbols};
use crate::ring::table::{read_packed, write_packed};
use crate::ring::tables::RingTables;
use crate::simd::Cpu;

/// Vector loads and stores may reach this far past the last symbol in plain form.
pub(super) const SLACK: usize = 64;

/// The packed form of a block, with room for whole loads and stores at its end.
type Window = [u8; SLACK + 16];

/// How the limbs of an alphabet are packed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packing {
    /// The bits of a limb.
    bits: usize,
    /// The bytes of a limb in plain form.
    width: usize,
    limbs: usize,
    order: BitOrder,
}

/// Runs `$work` with the commonest packings as constants.
macro_rules! specialised {
    ($packing:ident => $work:expr) => {
        specialised!($packing => $work; (1, 1), (2, 1), (4, 1), (10, 2))
    };
    ($packing:ident => $work:expr; $(($bits:literal, $width:literal)),*) => {
        match ($packing.bits, $packing.width, $packing.order) {
            $(($bits, $width, MostSignificant) => {
                let $packing = Packing { bits: $bits, width: $width, limbs: 1, order: MostSignificant };
                $work
            })*
            _ => $work,
        }
    };
}

impl Packing {
    /// `None` if packing changes nothing.
    pub fn new(code: &impl Code, order: BitOrder) -> Result<Option<Self>, FrameError> {
        let width = code.symbol_width();
        let limbs = code.symbol_limbs();
        let mut radices = code.radices();
        let size =
            if limbs == 1 { radices.by_ref().product() } else { radices.next().unwrap_or(0) };
        if !size.is_power_of_two() || radices.any(|radix| radix != size) {
            return Err(FrameError::NotPackable);
        }
        let bits = size.ilog2() as usize;
        let is_plain = bits == 8 * width && (width == 1 || order == LeastSignificant);
        Ok((!is_plain).then_some(Self { bits, width, limbs, order }))
    }

    /// The bits of a symbol and how they lie, if the engine can read them as they are.
    #[inline(always)]
    pub fn spacing(self) -> Option<(usize, Spacing)> {
        match (self.limbs, self.order, self.bits) {
            (1, MostSignificant, bits) => Some((bits, Spacing::Packed)),
            (1, LeastSignificant, 1) => Some((1, Spacing::LowBitFirst)),
            _ => None,
        }
    }

    /// A faster way to unpack, where there is one.
    #[inline]
    pub fn fields(self, cpu: Option<Cpu>) -> Option<Fields> {
        let cpu = cpu.filter(|_| self.width == 1 && matches!(self.bits, 1 | 2 | 4))?;
        Some(Fields::new(cpu, self.bits, self.order == MostSignificant))
    }

    /// The bytes that hold this many symbols.
    #[inline(always)]
    pub fn bytes(self, symbols: usize) -> usize {
        (symbols * self.limbs * self.bits).div_ceil(8)
    }

    /// Whether this many symbols need no padding.
    pub fn fills_bytes(self, symbols: usize) -> bool {
        (symbols * self.limbs * self.bits).is_multiple_of(8)
    }

    /// Takes values from some limbs, each given as the index of its symbol, its own and the value.
    #[inline(always)]
    pub fn subtract(
        self,
        format: &Symbols,
        ring: &RingTables,
        packed: &mut [u8],
        terms: impl Iterator<Item = (usize, usize, u64)>,
    ) {
        let packing = self;
        let is_xor = format.addition == Addition::Bits { tops: format.max };
        specialised!(packing => for (symbol, limb, value) in terms {
            let change = if is_xor {
                value
            } else {
                let old = packing.read(packed, symbol, limb);
                old ^ if format.digits == 1 { old.wrapping_sub(value) & format.max } else { format.difference(ring, limb, old, value) }
            };
            packing.flip(packed, symbol, limb, change);
        });
    }

    /// Reads one limb of one symbol.
    #[inline(always)]
    fn read(self, packed: &[u8], symbol: usize, limb: usize) -> u64 {
        let mut value = 0;
        self.pieces(symbol, limb, |byte, in_byte, in_limb, mask| {
            value |= u64::from(packed[byte] >> in_byte & mask) << in_limb;
        });
        value
    }

    /// Flips the bits of one limb of one symbol that are set in `change`.
    #[inline(always)]
    fn flip(self, packed: &mut [u8], symbol: usize, limb: usize, change: u64) {
        self.pieces(symbol, limb, |byte, in_byte, in_limb, mask| {
            packed[byte] ^= ((change >> in_limb) as u8 & mask) << in_byte;
        });
    }

    /// Visits each byte that holds part of a limb, with the part's two shifts and its mask.
    #[inline(always)]
    fn pieces(self, symbol: usize, limb: usize, mut visit: impl FnMut(usize, usize, usize, u8)) {
        let limb = if self.order == MostSignificant { self.limbs - 1 - limb } else { limb };
        let first = (symbol * self.limbs + limb) * self.bits;
        let mut done = 0;
        while done < self.bits {
            let byte = (first + done) / 8;
            let skipped = (first + done) % 8;
            let taken =
                if 8 % self.bits == 0 { self.bits } else { (8 - skipped).min(self.bits - done) };
            let (in_byte, in_limb) = match self.order {
                MostSignificant => (8 - skipped - taken, self.bits - done - taken),
                LeastSignificant => (skipped, done),
            };
            visit(byte, in_byte, in_limb, u8::MAX >> (8 - taken));
            done += taken;
        }
    }

    /// Unpacks the first symbols. Up to [`SLACK`] bytes after them in `plain` are overwritten.
    #[inline(always)]
    pub fn unpack(self, packed: &[u8], symbols: usize, plain: &mut [u8]) {
        if self.width > 2 {
            for index in 0..symbols * self.limbs {
                let value = self.read(packed, index / self.limbs, index % self.limbs);
                write_packed(plain, self.width, index, value);
            }
            return;
        }
        let packing = self;
        let blocks = (symbols * self.width).div_ceil(SLACK);
        specialised!(packing => packing.unpack_blocks(packed, &mut plain.as_chunks_mut().0[..blocks]));
    }

    /// Packs the first symbols, which [`SLACK`] bytes must follow. What follows their padding in
    /// `packed` is overwritten.
    #[inline(always)]
    pub fn pack(self, plain: &[u8], symbols: usize, packed: &mut [u8]) {
        if self.width > 2 {
            packed[..self.bytes(symbols)].fill(0);
            for index in 0..symbols * self.limbs {
                let value = read_packed(plain, self.width, index);
                self.flip(packed, index / self.limbs, index % self.limbs, value);
            }
            return;
        }
        let packing = self;
        let blocks = (symbols * self.width).div_ceil(SLACK);
        specialised!(packing => packing.pack_blocks(&plain.as_chunks().0[..blocks], packed));
        if let used @ 1.. = symbols * self.bits % 8 {
            packed[symbols * self.bits / 8] &= match self.order {
                MostSignificant => !(u8::MAX >> used),
                LeastSignificant => !(u8::MAX << used),
            };
        }
    }

    #[inline(always)]
    fn unpack_blocks(self, packed: &[u8], blocks: &mut [[u8; SLACK]]) {
        let mut padded: Window;
        for (index, block) in blocks.iter_mut().enumerate() {
            let rest = &packed[index * self.lane_bits()..];
            let window = match rest.first_chunk() {
                Some(window) => window,
                None => {
                    padded = [0; _];
                    padded[..rest.len()].copy_from_slice(rest);
                    &padded
                }
            };
            let mut lanes = [0; 8];
            for (index, lane) in lanes.iter_mut().enumerate() {
                *lane = self.spread(self.load(window, index));
            }
            *block = bytemuck::must_cast(lanes);
        }
    }

    #[inline(always)]
    fn pack_blocks(self, blocks: &[[u8; SLACK]], packed: &mut [u8]) {
        for (index, &block) in blocks.iter().enumerate() {
            let mut lanes: [u64; 8] = bytemuck::must_cast(block);
            for lane in &mut lanes {
                *lane = self.squeeze(*lane);
            }
            let rest = &mut packed[index * self.lane_bits()..];
            if let Some(window) = rest.first_chunk_mut() {
                self.store(lanes, window);
            } else {
                let mut padded: Window = [0; _];
                self.store(lanes, &mut padded);
                rest.copy_from_slice(&padded[..rest.len()]);
            }
        }
    }

    /// The bits of the symbols of one `u64`, and so the bytes of those of a block.
    #[inline(always)]
    fn lane_bits(self) -> usize {
        if self.width == 1 { 8 * self.bits } else { 4 * self.bits }
    }

    /// The symbols of one `u64` in its low bits, below anything.
    #[inline(always)]
    fn load(self, window: &Window, lane: usize) -> u64 {
        let bits = self.lane_bits();
        let first = lane * self.lane_bits();
        let from = &window[first / 8..];
        match (self.order, bits) {
            (MostSignificant, 8) => from[0].into(),
            (MostSignificant, 16) => u16::from_be_bytes([from[0], from[1]]).into(),
            (MostSignificant, 32) => (read_packed(from, 4, 0) as u32).swap_bytes().into(),
            (MostSignificant, _) => read_packed(from, 8, 0).swap_bytes() >> (64 - bits - first % 8),
            (LeastSignificant, _) => read_packed(from, 8, 0) >> (first % 8),
        }
    }

    /// Two lanes together always fill whole bytes.
    #[inline(always)]
    fn store(self, lanes: [u64; 8], window: &mut Window) {
        let bits = self.lane_bits();
        for (index, pair) in lanes.as_chunks().0.iter().enumerate() {
            let [first, second] = pair.map(u128::from);
            let bytes = match self.order {
                MostSignificant => ((first << bits | second) << (128 - 2 * bits)).to_be_bytes(),
                LeastSignificant => (first | second << bits).to_le_bytes(),
            };
            window[index * bits / 4..][..16].copy_from_slice(&bytes);
        }
    }

    #[inline(always)]
    fn spread(self, lane: u64) -> u64 {
        let lane = self.move_apart::<32>(lane);
        let lane = self.move_apart::<16>(lane);
        if self.width == 1 { self.move_apart::<8>(lane) } else { lane }
    }

    #[inline(always)]
    fn squeeze(self, lane: u64) -> u64 {
        let lane = if self.width == 1 { self.move_together::<8>(lane) } else { lane };
        self.move_together::<32>(self.move_together::<16>(lane))
    }

    /// The bits that belong in `HALF` bits of plain form, and their mask in each field of twice that.
    #[inline(always)]
    fn half<const HALF: usize>(self) -> (usize, u64) {
        let bits = self.lane_bits() * HALF / 64;
        (bits, ((1 << bits) - 1) * (u64::MAX / (u64::MAX >> (64 - 2 * HALF))))
    }

    #[inline(always)]
    fn move_apart<const HALF: usize>(self, lane: u64) -> u64 {
        let (bits, mask) = self.half::<HALF>();
        let low = lane & mask;
        let high = lane >> bits & mask;
        if self.order == MostSignificant { high | low << HALF } else { low | high << HALF }
    }

    #[inline(always)]
    fn move_together<const HALF: usize>(self, lane: u64) -> u64 {
        let (bits, mask) = self.half::<HALF>();
        let first = lane & mask;
        let second = lane >> HALF & mask;
        if self.order == MostSignificant { first << bits | second } else { first | second << bits }
    }
}
