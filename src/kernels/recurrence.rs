//! Linear recurrences, and what the two ways of finding a shortest one share.

use super::error::{KernelError, at_least};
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

/// The workspace of either synthesis: three registers for each layer. A register has room for a
/// polynomial as long as the sequence, and for one element more.
pub(crate) const fn synthesis_workspace(depth: usize, terms: usize) -> usize {
    (3 * depth).saturating_mul(terms.saturating_add(2))
}

/// Runs a synthesis, given the sequence, and a length and a record for each layer.
///
/// Where the ring's operations are lookups and the loops have a turn or two, control would cost more
/// than they do, so those sizes are constants. Only a ring with many layers takes stack for many.
#[inline(always)]
pub(super) fn at_shape<R: LocalRing, Record: Copy + Default, T>(
    ring: &R,
    sequence: &[R::Element],
    synthesise: impl FnOnce(&[R::Element], &mut [u16], &mut [Record]) -> Result<T, KernelError>,
) -> Result<T, KernelError> {
    #[inline(never)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
    let record = Record::default();
    match (size_of::<R::Element>(), ring.depth(), sequence.len()) {
        (1, 2, 2) => synthesise(&sequence[..2], &mut [0; 2], &mut [record; 2]),
        (1, 2, 4) => synthesise(&sequence[..4], &mut [0; 2], &mut [record; 2]),
        (_, depth, terms) if depth > MAX_DEPTH || terms >= usize::from(u16::MAX) => {
            Err(KernelError::TooLarge)
        }
        (_, depth @ ..=8, _) => {
            synthesise(sequence, &mut [0; 8][..depth], &mut [record; 8][..depth])
        }
        (_, depth, _) => apart(|| {
            synthesise(sequence, &mut [0; MAX_DEPTH][..depth], &mut [record; MAX_DEPTH][..depth])
        }),
    }
}

/// The part of the workspace that a synthesis uses, cleared.
#[inline(always)]
pub(super) fn prepare<'w, R: LocalRing>(
    ring: &R,
    depth: usize,
    terms: usize,
    space: &'w mut [R::Element],
) -> Result<&'w mut [R::Element], KernelError> {
    let needed = synthesis_workspace(depth, terms);
    at_least("workspace", space, needed)?;
    space[..needed].fill(ring.zero());
    Ok(&mut space[..needed])
}
