//! Linear recurrences, and what the two ways of finding a shortest one share.

use super::{KernelError, at_least};
use crate::ring::{LocalRing, Ring};
use crate::spec::MAX_DEPTH;

/// Continues a sequence past its first `known` terms, by s_j = -(a_1 s_(j-1) + .. + a_L s_(j-L)).
///
/// # Errors
///
/// The connection polynomial a must start with 1, and its length L must not exceed `known`.
#[inline]
pub fn extend<R: Ring>(
    ring: &R,
    connection: &[R::Element],
    sequence: &mut [R::Element],
    known: usize,
) -> Result<(), KernelError> {
    let taps = connection.strip_prefix(&[ring.one()]).ok_or(KernelError::ConstantTerm)?;
    at_least("sequence", sequence, known)?;
    at_least("sequence[..known]", &sequence[..known], taps.len())?;
    let Some((&nearest, farther)) = taps.split_first() else {
        sequence[known..].fill(ring.zero());
        return Ok(());
    };
    // Each term waits for the one before, so that one comes last in the sum.
    let nearest = ring.neg(nearest);
    let mut newest = sequence[known - 1];
    for next in known..sequence.len() {
        newest = ring.mul(nearest, newest);
        if !farther.is_empty() {
            let older = discrepancy(ring, farther.iter().copied(), &sequence[..next - 1]);
            newest = ring.add(ring.neg(older), newest);
        }
        sequence[next] = newest;
    }
    Ok(())
}

/// The sum of a_i s_(last - i): by how much a register misses the last term of a sequence.
#[inline(always)]
pub(super) fn discrepancy<R: Ring>(
    ring: &R,
    register: impl Iterator<Item = R::Element>,
    sequence: &[R::Element],
) -> R::Element {
    let mut products = register.zip(sequence.iter().rev()).map(|(a, &s)| ring.mul(s, a));
    let mut sum = products.next().unwrap_or(ring.zero());
    for product in products {
        sum = ring.add(product, sum);
    }
    sum
}

/// The elements that hold this many registers for each layer. A register has room for a polynomial
/// as long as the sequence, and for one element more.
pub(crate) const fn workspace(registers: usize, depth: usize, terms: usize) -> usize {
    (registers * depth).saturating_mul(terms.saturating_add(2))
}

/// Runs a synthesis, given the depth and the sequence. Where the ring's operations are lookups and
/// the loops have a turn or two, control would cost more than they do, so those sizes are constants.
#[inline(always)]
pub(super) fn at_shape<R: LocalRing, T>(
    ring: &R,
    sequence: &[R::Element],
    synthesise: impl FnOnce(usize, &[R::Element]) -> T,
) -> T {
    match (size_of::<R::Element>(), ring.depth(), sequence.len()) {
        (1, 2, 2) => synthesise(2, &sequence[..2]),
        (1, 2, 4) => synthesise(2, &sequence[..4]),
        (_, depth, _) => synthesise(depth, sequence),
    }
}

/// Room for a value in each layer. Most rings have few layers, and then little has to be cleared.
#[derive(Default)]
pub(super) struct PerLayer<T> {
    few: [T; 8],
    many: Option<[T; MAX_DEPTH]>,
}

impl<T: Copy + Default> PerLayer<T> {
    /// This many default values.
    #[inline(always)]
    pub fn take(&mut self, depth: usize) -> &mut [T] {
        match self.few.get_mut(..depth) {
            Some(few) => few,
            None => &mut self.many.insert([T::default(); MAX_DEPTH])[..depth],
        }
    }
}

/// Checks the sizes of a synthesis, and returns the part of the workspace that it uses, cleared.
#[inline(always)]
pub(super) fn prepare<'w, R: LocalRing>(
    ring: &R,
    registers: usize,
    depth: usize,
    terms: usize,
    space: &'w mut [R::Element],
) -> Result<&'w mut [R::Element], KernelError> {
    if depth > MAX_DEPTH || terms >= usize::from(u16::MAX) {
        return Err(KernelError::TooLarge);
    }
    let needed = workspace(registers, depth, terms);
    at_least("workspace", space, needed)?;
    space[..needed].fill(ring.zero());
    Ok(&mut space[..needed])
}
