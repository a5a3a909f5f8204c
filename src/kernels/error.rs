//! What can be wrong with the arguments of a kernel.

/// Why a kernel could not run. Its outputs then hold nothing of use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KernelError {
    /// A slice is shorter or longer than the others require.
    #[error("`{slice}` has {found} elements, but needs {needed}")]
    Length {
        /// The name of the argument.
        slice: &'static str,
        /// Its length.
        found: usize,
        /// The length that it needs.
        needed: usize,
    },
    /// The sequence has more than 65,534 terms, or the ring more than
    /// [`MAX_DEPTH`](crate::spec::MAX_DEPTH) layers.
    #[error("the sequence is too long or the ring has too many layers")]
    TooLarge,
    /// Reeds-Sloane synthesis was asked of a ring that is no Galois ring.
    #[error("Reeds-Sloane synthesis needs a Galois ring")]
    NotGalois,
    /// The transform's alpha does not have its length as its order, in the ring and in the residue
    /// field alike.
    #[error("alpha is not a root of unity of order {order}")]
    NotRootOfUnity {
        /// The length of the transform.
        order: usize,
    },
    /// Two locators differ by a non-unit.
    #[error("two locators differ by a non-unit")]
    LocatorsTooClose,
    /// A connection polynomial does not start with 1.
    #[error("the constant term of a connection polynomial must be 1")]
    ConstantTerm,
}

/// Checks that a slice has exactly this length.
pub(super) fn exactly<T>(
    slice: &'static str,
    found: &[T],
    needed: usize,
) -> Result<(), KernelError> {
    if found.len() == needed {
        Ok(())
    } else {
        Err(KernelError::Length { slice, found: found.len(), needed })
    }
}

/// Checks that a slice has at least this length.
pub(super) fn at_least<T>(
    slice: &'static str,
    found: &[T],
    needed: usize,
) -> Result<(), KernelError> {
    exactly(slice, &found[..found.len().min(needed)], needed)
}
