//! Errors and erasures at random positions.

use anyhow::{Result, bail};
use clap::Args;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::frames::{Batch, Framing, Part, SymbolAccess};
use crate::options::MetricName;
use crate::terminal::counted;

#[derive(Args, Clone, Copy)]
pub struct DamageArgs {
    /// Change this many symbols of each word
    #[arg(long, value_name = "N", required_unless_present = "erasures")]
    errors: Option<usize>,
    /// Erase this many other symbols of each word
    #[arg(long, value_name = "N")]
    erasures: Option<usize>,
    /// The same seed does the same damage
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
}

/// Does the same amount of damage to each word.
pub struct Damage {
    pub errors: usize,
    pub erasures: usize,
    pub random: Xoshiro256PlusPlus,
    metric: MetricName,
    framing: Framing,
    access: SymbolAccess,
}

impl Damage {
    /// In the Lee metric each error is 1 or -1.
    pub fn new(args: DamageArgs, metric: MetricName, framing: &Framing) -> Self {
        Self {
            errors: args.errors.unwrap_or(0),
            erasures: args.erasures.unwrap_or(0),
            random: Xoshiro256PlusPlus::seed_from_u64(args.seed),
            metric,
            framing: framing.clone(),
            access: framing.symbol_access(),
        }
    }

    /// Checks that the damage fits in each word of a frame.
    pub fn check_frames(&self) -> Result<()> {
        if self.metric == MetricName::Lee {
            self.framing.code.tabled()?;
        }
        let symbols = self.framing.full_extent(Part::Whole).symbols;
        (0..self.framing.depth)
            .try_for_each(|word| self.check_room(self.framing.symbol_starts(word, symbols).len()))
    }

    fn check_room(&self, symbols: usize) -> Result<()> {
        if self.errors.saturating_add(self.erasures) > symbols {
            let errors = counted(self.errors, "error");
            let erasures = counted(self.erasures, "erasure");
            bail!("{errors} and {erasures} do not fit in {}", counted(symbols, "symbol"));
        }
        Ok(())
    }

    /// Damages symbols that are not erased yet, and drops the frames from the first that has too few.
    pub fn apply(&mut self, batch: &mut Batch) -> Result<()> {
        let mut erased = Vec::new();
        let mut intact = Vec::new();
        let mut result = Ok(());
        let bits = self.access.symbol_bits();
        let starts = Vec::from_iter(
            (0..self.framing.depth)
                .map(|word| self.framing.symbol_starts(word, batch.extent.symbols)),
        );
        for word in 0..batch.frames * self.framing.depth {
            let frame = word / self.framing.depth;
            intact.clone_from(&starts[word % self.framing.depth]);
            if batch.erased_in(frame).next().is_some() {
                intact.retain(|start| batch.erased.binary_search(&(frame, start / bits)).is_err());
            }
            if let Err(error) = self.check_room(intact.len()) {
                result = Err((frame, error));
                break;
            }
            for count in 0..self.errors + self.erasures {
                let start = intact.swap_remove(self.random.random_range(0..intact.len()));
                let symbol = start / bits;
                let access = self.access.skipping(start % bits);
                if count < self.errors {
                    self.change(access, batch.frame_mut(frame), symbol);
                } else {
                    self.erase(access, batch.frame_mut(frame), symbol);
                    erased.push((frame, symbol));
                }
            }
        }
        batch.erased.append(&mut erased);
        batch.erased.sort_unstable();
        batch.erased.dedup();
        result.map_err(|(frame, error)| {
            batch.resize(frame);
            error.context(batch.place(frame))
        })
    }

    fn change(&mut self, access: SymbolAccess, frame: &mut [u8], symbol: usize) {
        if self.metric == MetricName::Lee {
            let radix = self.framing.alphabet.digit_radices()[0];
            let old = access.get(frame, symbol, 0);
            let digit = u128::from(old) % radix;
            let step = if self.random.random() { 1 } else { radix - 1 };
            let new = old - digit as u64 + ((digit + step) % radix) as u64;
            return access.set(frame, symbol, 0, new);
        }
        let mut has_changed = false;
        while !has_changed {
            for (limb, new) in self.random_symbol().into_iter().enumerate() {
                has_changed |= new != access.get(frame, symbol, limb);
                access.set(frame, symbol, limb, new);
            }
        }
    }

    /// The limbs of a symbol.
    pub fn random_symbol(&mut self) -> Vec<u64> {
        let alphabet = &self.framing.alphabet;
        let max = alphabet.wide_max();
        if max.is_empty() {
            return alphabet
                .limb_radices()
                .iter()
                .map(|radix| self.random.random_range(0..=(radix - 1) as u64))
                .collect();
        }
        // A limb is bounded only where all above it are zero in the largest digit.
        let bound = |limb: usize| {
            if max[limb + 1..].iter().all(|&own| own == 0) { max[limb] } else { u64::MAX }
        };
        let mut limbs = Vec::new();
        while limbs.len() < alphabet.limb_radices().len() {
            let digit = Vec::from_iter(
                (0..max.len()).map(|limb| self.random.random_range(0..=bound(limb))),
            );
            limbs.extend(digit.iter().filter(|_| alphabet.holds(&digit)));
        }
        limbs
    }

    fn erase(&self, access: SymbolAccess, frame: &mut [u8], symbol: usize) {
        for limb in 0..self.framing.alphabet.limb_radices().len() {
            access.set(frame, symbol, limb, 0);
        }
    }
}
