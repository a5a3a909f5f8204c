//! Robust secret sharing: the secret of some of Shamir's shares, and the parties that lied.
//!
//! The shares are the values of a polynomial of degree below k, whose constant is the secret. So they are a word of a
//! [code](crate::wide::WideCode) of the family `grs`, in which a liar is an error and an absent party an erasure. Among m
//! shares, (m - k) / 2 liars are found out. More who act together can force another secret, and just k shares are never
//! checked; a [quorum](Recoverer::with_quorum) bounds both risks. **The time depends on the shares**, so it can tell an
//! observer about them.
//!
//! ```
//! use ringfec::shares::Recoverer;
//! use ringfec::wide::WideCode;
//!
//! let code: WideCode = "ring = 'GF(2^61 - 1)'\nfamily = 'grs'\npoints = [1, 2, 3, 4, 5]\nk = 2".parse()?;
//! // f(z) = 42 + 10 z. Party 3 is absent, and party 1 lies.
//! let recovered = Recoverer::new(code.decoder())?.recover(&[(5, 92u64), (1, 7), (2, 62), (4, 82)])?;
//! assert_eq!((recovered.secret, recovered.liars), (42, vec![1]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use bytemuck::Pod;

use crate::api::symbol::check_length;
use crate::engine::word::error::InputError;
use crate::engine::word::outcome::{Outcome, Tally};
use crate::wide::WideDecoder;

/// Why there is no secret.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum ShareError {
    /// The `party` is none of the code's.
    #[error("there is no party {party}")]
    UnknownParty { party: u64 },
    /// The `party` has two shares.
    #[error("party {party} is given twice")]
    RepeatedParty { party: u64 },
    /// The share of a `party`, for the secret with this `index` in its batch, is no element of the ring.
    #[error("the share of party {party} is out of range")]
    OutOfRange { index: usize, party: u64 },
    /// There are `found` shares, and k or the quorum is `needed`.
    #[error("there are {found} shares, but {needed} are needed")]
    TooFew { found: usize, needed: usize },
    /// No polynomial agrees with enough of the shares.
    #[error("too many of the shares disagree")]
    Disagreement,
    /// A slice does not fit, or the code is not in evaluation form.
    #[error(transparent)]
    Input(#[from] InputError),
}

/// A secret that was recovered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recovered<S> {
    /// f(0).
    pub secret: S,
    /// The parties whose shares were wrong, in increasing order.
    pub liars: Vec<u64>,
}

/// Recovers secrets. A party is its number among the code's `points`, or without those its position, from 0.
#[derive(Clone, Debug)]
pub struct Recoverer {
    decoder: WideDecoder,
    /// The party of each position, and the reverse.
    parties: Vec<u64>,
    positions: BTreeMap<u64, usize>,
    quorum: usize,
    /// The parties of the last call, their positions, and the others.
    last: Vec<u64>,
    present: Vec<usize>,
    absent: Vec<usize>,
    shares: Vec<u8>,
}

impl Recoverer {
    /// One that keeps the settings of a decoder.
    ///
    /// # Errors
    ///
    /// The code must be in [evaluation form](crate::wide::WideCode::is_evaluation).
    pub fn new(decoder: WideDecoder) -> Result<Self, ShareError> {
        let code = decoder.code();
        code.is_evaluation().then_some(()).ok_or(InputError::NotEvaluation)?;
        let parties = code.points().map_or_else(|| (0..code.length() as u64).collect(), Vec::from);
        let positions = parties.iter().copied().zip(0..).collect();
        let absent = (0..code.length()).collect();
        Ok(Self {
            quorum: code.dimension(),
            decoder,
            parties,
            positions,
            last: Vec::new(),
            present: Vec::new(),
            absent,
            shares: Vec::new(),
        })
    }

    /// Demands that at least so many shares agree with the polynomial. With k + t, no t liars can change the secret.
    #[must_use]
    pub fn with_quorum(self, shares: usize) -> Self {
        Self { quorum: shares.max(self.decoder.code().dimension()), ..self }
    }

    /// The secret of some parties' shares, in any order. `S` is any type with the bytes of a
    /// [symbol](crate::wide), such as `u64`, `[u128; 4]` or `[u8; 32]`.
    ///
    /// # Errors
    ///
    /// The parties must be known and distinct, and their shares in range. Enough of them must agree.
    pub fn recover<S: Pod>(&mut self, shares: &[(u64, S)]) -> Result<Recovered<S>, ShareError> {
        let expected = self.decoder.code().symbol_bytes();
        (size_of::<S>() == expected)
            .then_some(())
            .ok_or(InputError::SymbolType { found: size_of::<S>(), expected })?;
        self.meet(shares.iter().map(|own| own.0))?;
        let mut bytes = core::mem::take(&mut self.shares);
        bytes.clear();
        shares.iter().for_each(|own| bytes.extend(bytemuck::bytes_of(&own.1)));
        let mut found = Recovered { secret: S::zeroed(), liars: Vec::new() };
        let outcome = self.run(0, &bytes, bytemuck::bytes_of_mut(&mut found.secret), |party| {
            found.liars.push(party)
        });
        self.shares = bytes;
        found.liars.sort_unstable();
        (outcome? != Outcome::Failed).then_some(found).ok_or(ShareError::Disagreement)
    }

    /// Recovers many secrets from the same parties. `shares` has, for each secret in turn, a symbol of each party. A secret
    /// whose outcome is a failure is not written. `lied` is told the index of a secret and each party that lied about it.
    ///
    /// # Errors
    ///
    /// As for [`recover`](Self::recover), except that disagreement is an outcome. There must be room for just these secrets.
    pub fn recover_batch(
        &mut self,
        parties: &[u64],
        shares: &[u8],
        secrets: &mut [u8],
        outcomes: &mut [Outcome],
        mut lied: impl FnMut(usize, u64),
    ) -> Result<Tally, ShareError> {
        self.meet(parties.iter().copied())?;
        let size = self.decoder.code().symbol_bytes();
        check_length("outcomes", outcomes, self.decoder.code().count(shares, parties.len())?)?;
        check_length("secrets", secrets, outcomes.len() * size)?;
        for (index, (own, secret)) in shares
            .chunks_exact(parties.len() * size)
            .zip(secrets.chunks_exact_mut(size))
            .enumerate()
        {
            outcomes[index] = self.run(index, own, secret, |party| lied(index, party))?;
        }
        Ok(Tally::of(outcomes))
    }

    /// Finds the positions of some parties, unless they are those of the last call.
    fn meet(
        &mut self,
        parties: impl ExactSizeIterator<Item = u64> + Clone,
    ) -> Result<(), ShareError> {
        let found = parties.len();
        if !parties.clone().eq(self.last.iter().copied()) {
            let mut present = Vec::new();
            for party in parties.clone() {
                let position =
                    *self.positions.get(&party).ok_or(ShareError::UnknownParty { party })?;
                (!present.contains(&position))
                    .then_some(())
                    .ok_or(ShareError::RepeatedParty { party })?;
                present.push(position);
            }
            self.absent = (0..self.parties.len()).filter(|own| !present.contains(own)).collect();
            self.present = present;
            self.last = parties.collect();
        }
        (found >= self.quorum)
            .then_some(())
            .ok_or(ShareError::TooFew { found, needed: self.quorum })
    }

    #[inline]
    fn run(
        &mut self,
        index: usize,
        shares: &[u8],
        secret: &mut [u8],
        mut lied: impl FnMut(u64),
    ) -> Result<Outcome, ShareError> {
        let Self { decoder, parties, present, absent, quorum, .. } = self;
        let errata = decoder.recover(shares, present, absent, present.len() - *quorum, secret);
        let Some(errata) = errata
            .map_err(|position| ShareError::OutOfRange { index, party: parties[position] })?
        else {
            return Ok(Outcome::Failed);
        };
        errata
            .iter()
            .filter(|own| !absent.contains(own))
            .for_each(|&position| lied(parties[position]));
        Ok(match (errata.len() - absent.len()) as u16 {
            0 => Outcome::Clean,
            errors => Outcome::Corrected { errors, erasures: 0 },
        })
    }
}
