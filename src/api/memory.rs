//! Where scratch space comes from: the decoder itself or the stack for a static code, and otherwise a
//! block that is allocated when a decoder or an encoder is set up.

use bytemuck::{Pod, Zeroable};
use seq_macro::seq;

use crate::code::CodeTables;
use crate::code::maps::HAS_MAPS;
use crate::code::plan::ALIGN;
use crate::stages::errata::Errata;
use crate::stages::scratch::Scratch;

/// One cache line.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Line([u8; ALIGN]);

/// Scratch space, and the errata of the last word, which outlive the call that found them.
pub trait Memory: Clone + Send + Sync {
    /// The most scratch space that a setting other than the default may ask for.
    const LIMIT: usize;

    fn new(code: CodeTables<'_>) -> Self;

    /// Makes sure that [`lend`](Self::lend) has this many bytes.
    fn reserve(&mut self, bytes: usize);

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
    pub(crate) fn errata(self, code: CodeTables<'a>) -> Errata<'a> {
        let positions = &mut self.positions[..code.plan.checks];
        Errata { code, counts: core::slice::from_mut(self.count), positions, values: self.values }
    }
}

/// The scratch space that a static code's decoder holds itself. Clearing that much stack for each call
/// would take a tenth of the time of a word, on a target with vectors.
const HELD_LINES: usize = if HAS_MAPS { 48 } else { 0 };

/// The memory of a static code with up to `CHECKS` checks, whose symbols fit in `Limbs`.
#[derive(Clone)]
pub struct OnStack<Limbs, const CHECKS: usize> {
    held: [Line; HELD_LINES],
    count: u16,
    positions: [u16; CHECKS],
    values: [Limbs; CHECKS],
}

impl<Limbs: Pod + Send + Sync, const CHECKS: usize> Memory for OnStack<Limbs, CHECKS> {
    const LIMIT: usize = 512 << 10;

    fn new(_: CodeTables<'_>) -> Self {
        Self {
            held: Zeroable::zeroed(),
            count: 0,
            positions: [0; CHECKS],
            values: [Limbs::zeroed(); CHECKS],
        }
    }

    fn reserve(&mut self, _: usize) {}

    #[inline(always)]
    fn lend<T>(&mut self, bytes: usize, work: impl FnOnce(Scratch<'_>, Kept<'_>) -> T) -> T {
        let (Scratch(held), kept) = self.split();
        if let (Some(held), true) = (held.get_mut(..bytes.next_multiple_of(ALIGN)), HAS_MAPS) {
            return work(Scratch(held), kept);
        }
        let mut pending = Some((work, kept));
        let mut result = None;
        on_stack(bytes, &mut |scratch| {
            result = pending.take().map(|(work, kept)| work(scratch, kept))
        });
        result.expect("`on_stack` calls its argument")
    }

    #[inline(always)]
    fn kept(&mut self) -> Kept<'_> {
        self.split().1
    }
}

impl<Limbs: Pod, const CHECKS: usize> OnStack<Limbs, CHECKS> {
    #[inline(always)]
    fn split(&mut self) -> (Scratch<'_>, Kept<'_>) {
        let kept = Kept {
            count: &mut self.count,
            positions: &mut self.positions,
            values: bytemuck::cast_slice_mut(&mut self.values),
        };
        (Scratch(bytemuck::cast_slice_mut(&mut self.held)), kept)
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

/// Stable Rust cannot size an array by an expression in a generic code, so this picks the next
/// size up out of a ladder, at most a quarter larger. Its top, 16 MiB, exceeds what the limits on a
/// code allow the default settings to need.
#[inline(always)]
fn on_stack(bytes: usize, work: &mut dyn FnMut(Scratch<'_>)) {
    #[inline(never)]
    fn frame<const LINES: usize>(work: &mut dyn FnMut(Scratch<'_>)) {
        work(Scratch(bytemuck::cast_slice_mut(&mut [Line::zeroed(); LINES])));
    }
    seq!(INDEX in 0..=64 {
        match rung_for(bytes.div_ceil(ALIGN), 2) {
            #(INDEX => frame::<{ rung_size(INDEX, 2) }>(work),)*
            _ => unreachable!("the limits on a code bound its scratch space"),
        }
    })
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
        let checks = code.plan.checks;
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
