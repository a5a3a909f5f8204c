//! The strategies of soft decoding.

/// Which variants of a word are tried. Both try the word itself first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Generalized minimum distance: erases the r least reliable symbols, the r - 2 least reliable,
    /// and so on.
    ///
    /// Scale the reliabilities to a_j in [0, 1], and let a position count 1 - a_j where a codeword
    /// agrees with the word and 1 + a_j where it does not. At most one codeword counts less than
    /// r + 1 in all, and that one is returned. (With [costs](super::Reliabilities::with_costs), that one or a
    /// likelier one.)
    Gmd,
    /// Chase's second algorithm: tries every mixture of first and second choices at the least
    /// reliable positions.
    Chase {
        /// The number of those positions. There are 2^`positions` trials.
        positions: usize,
    },
}

impl Strategy {
    /// The most positions that Chase decoding varies.
    pub const MAX_CHASE_POSITIONS: usize = 16;

    /// The positions that it varies and the most that a code of this length allows, if they are too many.
    pub(crate) fn excess_positions(self, length: usize) -> Option<(usize, usize)> {
        let most = length.min(Self::MAX_CHASE_POSITIONS);
        match self {
            Self::Chase { positions } if positions > most => Some((positions, most)),
            _ => None,
        }
    }
}
