//! Sets of up to 64 indices as a `u64`, and the comparisons that `const fn` lacks.

/// The most words that are solved together. Each has a *slot*, and a set of slots is a `u64`.
pub(crate) const MAX_SLOTS: usize = 64;

/// The indices of the set bits, lowest first.
#[derive(Clone, Copy)]
pub(crate) struct Ones(pub u64);

impl Iterator for Ones {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lowest = self.0.trailing_zeros() as usize;
        (self.0 != 0).then(|| {
            self.0 &= self.0 - 1;
            lowest
        })
    }
}

/// The set of the first `count` indices, or of all 64.
#[inline(always)]
pub(crate) const fn first_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

pub(crate) const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

pub(crate) const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

/// Those of some slots that pass a test.
#[inline(always)]
pub(crate) fn set_of(slots: u64, mut test: impl FnMut(usize) -> bool) -> u64 {
    Ones(slots).fold(0, |set, slot| set | u64::from(test(slot)) << slot)
}
