//! Where scratch space comes from: the decoder itself or the stack for a static code, and otherwise a
//! block that is allocated when a decoder or an encoder is set up.

use bytemuck::{Pod, Zeroable};
use seq_macro::seq;

use crate::engine::code::CodeTables;
use crate::engine::memory::{ALIGN, Scratch};
use crate::engine::plan::Plan;
use crate::engine::word::errata::Errata;
use crate::simd::HAS_VECTORS;

/// The unit of scratch space: a cache line, or on a target without vectors a `u64`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
#[cfg_attr(any(avx, neon), repr(align(64)))]
#[cfg_attr(not(any(avx, neon)), repr(align(8)))]
pub(crate) struct Line([u8; ALIGN]);

/// An amount of scratch space, with the function that has that much on its stack.
///
/// Stable Rust cannot size an array by an expression in a generic code, so there is a ladder of such
/// functions, each at most a quarter larger than the last. A constant `Need` links only its own.
#[derive(Clone, Copy)]
pub struct Need {
    pub(crate) bytes: usize,
    frame: fn(Work<'_>),
}

type Work<'a> = &'a mut dyn FnMut(Scratch<'_>);

impl Need {
    /// The top of the ladder, 16 MiB or more, exceeds what a static code may need.
    #[inline]
    pub(crate) const fn new(bytes: usize) -> Self {
        fn frame<const LINES: usize>(work: Work<'_>) {
            work(Scratch(bytemuck::cast_slice_mut(&mut [Line::zeroed(); LINES])));
        }
        let frame = seq!(INDEX in 0..76 {
            match rung_for(bytes.div_ceil(ALIGN), 2) {
                #(INDEX => frame::<{ rung_size(INDEX, 2) }>,)*
                _ => frame::<{ rung_size(76, 2) }>,
            }
        });
        Self { bytes, frame }
    }
}

/// Scratch space, and the errata of the last word, which outlive the call that found them.
pub trait Memory: Clone + Send + Sync {
    /// The most scratch space that a setting other than the default may ask for.
    const LIMIT: usize;

    fn new(code: CodeTables<'_>) -> Self;

    /// Makes sure that [`lend`](Self::lend) has this many bytes.
    fn reserve(&mut self, bytes: usize);

    /// Runs some work with scratch space whose size was settled beforehand.
    fn meet<T>(&mut self, need: Need, work: impl FnOnce(Scratch<'_>, Kept<'_>) -> T) -> T;

    /// The same for a size that depends on the call.
    fn lend<T>(&mut self, bytes: usize, work: impl FnOnce(Scratch<'_>, Kept<'_>) -> T) -> T;

    fn kept(&mut self) -> Kept<'_>;
}

/// Room for one word's errata.
pub struct Kept<'a> {
    count: &'a mut u16,
    positions: &'a mut [u16],
    values: &'a mut [u8],
}

impl<'a> Kept<'a> {
    #[inline(always)]
    pub(crate) fn errata(self, plan: &Plan) -> Errata<'a> {
        let counts = core::slice::from_mut(self.count);
        let positions = &mut self.positions[..plan.most_errata];
        let size = plan.symbols.size();
        Errata { counts, positions, values: self.values, size, width: plan.symbols.width }
    }
}

/// The scratch space that a static code's decoder holds itself. Clearing that much stack for each call
/// would take a tenth of the time of a word, on a target with vectors.
const HELD_LINES: usize = if HAS_VECTORS { 48 } else { 0 };

/// The memory of a static code with up to `CHECKS` checks, whose symbols fit in `Limbs`.
#[derive(Clone)]
pub struct OnStack<Limbs, const CHECKS: usize> {
    held: [Line; HELD_LINES],
    count: u16,
    positions: [u16; CHECKS],
    values: [Limbs; CHECKS],
}

impl<Limbs: Pod, const CHECKS: usize> OnStack<Limbs, CHECKS> {
    pub(super) const EMPTY: Self = Self {
        held: bytemuck::zeroed(),
        count: 0,
        positions: [0; CHECKS],
        values: bytemuck::zeroed(),
    };

    #[inline(always)]
    fn split(&mut self) -> (&mut [u8], Kept<'_>) {
        let values = bytemuck::cast_slice_mut(&mut self.values);
        let kept = Kept { count: &mut self.count, positions: &mut self.positions, values };
        (bytemuck::cast_slice_mut(&mut self.held), kept)
    }
}

impl<Limbs: Pod + Send + Sync, const CHECKS: usize> Memory for OnStack<Limbs, CHECKS> {
    const LIMIT: usize = 512 << 10;

    #[inline(always)]
    fn new(_: CodeTables<'_>) -> Self {
        Self::EMPTY
    }

    #[inline(always)]
    fn reserve(&mut self, _: usize) {}

    #[inline(always)]
    fn meet<T>(&mut self, need: Need, work: impl FnOnce(Scratch<'_>, Kept<'_>) -> T) -> T {
        let (held, kept) = self.split();
        if HAS_VECTORS && let Some(held) = held.get_mut(..need.bytes.next_multiple_of(ALIGN)) {
            return work(Scratch(held), kept);
        }
        let mut pending = Some((work, kept));
        let mut result = None;
        (need.frame)(&mut |scratch| {
            result = pending.take().map(|(work, kept)| work(scratch, kept))
        });
        result.expect("a frame calls its argument")
    }

    #[inline(always)]
    fn lend<T>(&mut self, bytes: usize, work: impl FnOnce(Scratch<'_>, Kept<'_>) -> T) -> T {
        self.meet(Need::new(bytes), work)
    }

    #[inline(always)]
    fn kept(&mut self) -> Kept<'_> {
        self.split().1
    }
}

/// The size of rung `index` of a ladder that has `2^fineness` rungs to each doubling.
pub(super) const fn rung_size(index: usize, fineness: u32) -> usize {
    ((1 << fineness) + index % (1 << fineness)) << (index >> fineness)
}

/// The lowest rung of that ladder whose size is at least `size`.
#[inline(always)]
pub(super) const fn rung_for(size: usize, fineness: u32) -> usize {
    if size <= 1 << fineness {
        return 0;
    }
    let octave = (size - 1).ilog2() - fineness;
    ((octave as usize) << fineness) + ((size - 1) >> octave) + 1 - (1 << fineness)
}

/// A block of bytes on the heap, aligned for tables and scratch space.
#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
pub(crate) struct Block(alloc::vec::Vec<Line>);

#[cfg(feature = "alloc")]
impl Block {
    pub fn zeroed(bytes: usize) -> Self {
        Self(alloc::vec![Line::zeroed(); bytes.div_ceil(ALIGN)])
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

/// The memory of a code chosen at run time.
#[cfg(feature = "alloc")]
#[derive(Clone)]
pub struct OnHeap {
    scratch: Block,
    count: u16,
    positions: alloc::vec::Vec<u16>,
    values: Block,
}

#[cfg(feature = "alloc")]
impl OnHeap {
    #[inline(always)]
    fn split(&mut self) -> (Scratch<'_>, Kept<'_>) {
        let kept = Kept {
            count: &mut self.count,
            positions: &mut self.positions,
            values: self.values.bytes_mut(),
        };
        (Scratch(self.scratch.bytes_mut()), kept)
    }
}

#[cfg(feature = "alloc")]
impl Memory for OnHeap {
    const LIMIT: usize = 64 << 20;

    fn new(code: CodeTables<'_>) -> Self {
        let checks = code.plan.most_errata;
        let size = code.plan.symbols.size();
        Self {
            scratch: Block::default(),
            count: 0,
            positions: alloc::vec![0; checks],
            values: Block::zeroed(checks * size),
        }
    }

    fn reserve(&mut self, bytes: usize) {
        if self.scratch.bytes().len() < bytes {
            self.scratch = Block::zeroed(bytes);
        }
    }

    #[inline(always)]
    fn meet<T>(&mut self, need: Need, work: impl FnOnce(Scratch<'_>, Kept<'_>) -> T) -> T {
        self.lend(need.bytes, work)
    }

    #[inline(always)]
    fn lend<T>(&mut self, bytes: usize, work: impl FnOnce(Scratch<'_>, Kept<'_>) -> T) -> T {
        // Lending no more than was asked for lets run-time codes test the sizes that static ones rely on.
        let (Scratch(all), kept) = self.split();
        work(Scratch(&mut all[..bytes.next_multiple_of(ALIGN)]), kept)
    }

    #[inline(always)]
    fn kept(&mut self) -> Kept<'_> {
        self.split().1
    }
}

#[cfg(test)]
mod tests {
    use super::{rung_for, rung_size};

    #[test]
    fn a_size_gets_the_lowest_rung_that_holds_it() {
        for (size, fineness) in (0..5000).flat_map(|size| [(size, 2), (size, 3)]) {
            let lowest = (0..).find(|&index| rung_size(index, fineness) >= size);
            assert_eq!(Some(rung_for(size, fineness)), lowest);
        }
    }
}
