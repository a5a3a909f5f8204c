//! Linear recurrences, and what the two ways of finding a shortest one share.

use super::{KernelError, at_least};
use crate::ring::{LocalRing, Ring};
use crate::spec::MAX_DEPTH;

/// Continues a sequence past its first `known` terms, by s_j = -(a_1 s_(j-1) + .. + a_L s_(j-L)).
///
/// # Errors
///
/// The connection polynomial a must start with 1, and its length L must not exceed `known`.
pub fn extend<R: Ring>(
    ring: &R,
    connection: &[R::Element],
    sequence: &mut [R::Element],
    known: usize,
) -> Result<(), KernelError> {
    let taps = connection.strip_prefix(&[ring.one()]).ok_or(KernelError::ConstantTerm)?;
    at_least("sequence", sequence, known)?;
    at_least("sequence[..known]", &sequence[..known], taps.len())?;
    for next in known..sequence.len() {
        sequence[next] = ring.neg(discrepancy(ring, taps, &sequence[..next]));
    }
    Ok(())
}

/// The sum of a_i s_(last - i): by how much a register misses the last term of a sequence.
#[inline]
pub(super) fn discrepancy<R: Ring>(
    ring: &R,
    register: &[R::Element],
    sequence: &[R::Element],
) -> R::Element {
    let terms = register.iter().zip(sequence.iter().rev());
    terms.fold(ring.zero(), |sum, (&a, &s)| ring.add(ring.mul(a, s), sum))
}

/// The elements that hold this many registers for each layer. A register has room for a polynomial
/// as long as the sequence, and for one element more.
pub(crate) const fn workspace(registers: usize, depth: usize, terms: usize) -> usize {
    (registers * depth).saturating_mul(terms.saturating_add(2))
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
pub(super) fn prepare<'w, R: LocalRing>(
    ring: &R,
    registers: usize,
    terms: usize,
    space: &'w mut [R::Element],
) -> Result<&'w mut [R::Element], KernelError> {
    if ring.depth() > MAX_DEPTH || terms >= usize::from(u16::MAX) {
        return Err(KernelError::TooLarge);
    }
    let needed = workspace(registers, ring.depth(), terms);
    at_least("workspace", space, needed)?;
    space[..needed].fill(ring.zero());
    Ok(&mut space[..needed])
}
