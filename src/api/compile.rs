//! Has the compiler build the tables of a static code.
//!
//! Two limits of stable Rust shape this. An array cannot be sized by an expression in a generic
//! definition, so the tables take the next size up out of a ladder, at most an eighth larger. And the
//! compiler refuses a constant that takes more than two million steps, so the work is spread over a
//! chain of constants, each of which carries on from the one before.

use core::marker::PhantomData;

use seq_macro::seq;

use super::memory::{rung_for, rung_size};
use crate::code::parity::{ParityPlan, ParityTables};
use crate::code::plan::{Plan, min};
use crate::code::sweep::Sweep;
use crate::code::{self, CodeTables, Inputs};
use crate::ring::StaticRing;
use crate::spec::check::check_columns;
use crate::spec::{CodeError, Definition};

/// The estimated steps that one link of the chain may take.
const STEPS_PER_LINK: u64 = 1_500_000;

/// The tables of a definition.
pub(super) struct Compiled<D>(PhantomData<D>);

impl<D: Definition> Compiled<D> {
    pub const PLAN: &'static Plan = &or_refuse(Plan::new(D::Ring::TABLES, D::SPECS));
    const PARITY_PLAN: &'static ParityPlan =
        &or_refuse(ParityPlan::new(D::Ring::TABLES, Self::PLAN));
    const INPUTS: Inputs<'static> =
        Inputs { ring: D::Ring::TABLES, specs: D::SPECS, plan: Self::PLAN };

    /// Refuses locators and multipliers that give no code. `N` is the length.
    pub const fn check_columns<const N: usize>() {
        or_refuse(check_columns(D::Ring::TABLES, D::SPECS, [[0; N]; 2].as_flattened_mut()));
    }

    // A constant is copied into each object file that names it, so each has one function that does.
    #[inline(never)]
    pub fn decoding() -> &'static CodeTables<'static> {
        const {
            let bytes = bytemuck::must_cast_slice(Chain::<D, false>::DRAFT.block());
            &CodeTables { ring: D::Ring::TABLES, plan: Self::PLAN, bytes }
        }
    }

    #[inline(never)]
    pub fn encoding() -> &'static ParityTables<'static> {
        const {
            let draft = Chain::<D, true>::DRAFT;
            &ParityTables {
                plan: Self::PARITY_PLAN,
                shape: draft.sweep.shape,
                bytes: bytemuck::must_cast_slice(draft.block()),
            }
        }
    }
}

const fn or_refuse<T: Copy>(result: Result<T, CodeError>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{}", error.condition()),
    }
}

/// Tables on their way. For the encoder's, the block ends in scratch space until they are finished.
#[repr(C)]
struct Draft<Block: ?Sized> {
    /// How far the decoding tables have got.
    position: usize,
    sweep: Sweep,
    finished: bool,
    block: Aligned<Block>,
}

#[repr(C, align(64))]
struct Aligned<T: ?Sized>(T);

impl Draft<[u64]> {
    const fn block(&self) -> &[u64] {
        &self.block.0
    }

    /// A copy in `WORDS` words, with some more of the work done.
    const fn carried_on<const WORDS: usize>(
        &self,
        inputs: Inputs,
        parity: Option<&ParityPlan>,
        steps: u64,
    ) -> Draft<[u64; WORDS]> {
        let mut next = Draft {
            position: self.position,
            sweep: self.sweep,
            finished: true,
            block: Aligned([0; WORDS]),
        };
        let kept = min(WORDS, self.block().len());
        next.block.0.split_at_mut(kept).0.copy_from_slice(self.block().split_at(kept).0);
        match parity {
            _ if self.finished => {}
            Some(parity) => {
                let (tables, work) = next.block.0.split_at_mut(parity.table_bytes / 8);
                next.finished = next.sweep.advance(
                    inputs,
                    parity,
                    bytemuck::must_cast_slice_mut(tables),
                    work,
                    steps,
                );
            }
            None => {
                let tables = bytemuck::must_cast_slice_mut(&mut next.block.0);
                next.position = code::build(
                    inputs.ring,
                    inputs.specs,
                    inputs.plan,
                    tables,
                    self.position,
                    steps,
                );
                next.finished = next.position == inputs.plan.length;
            }
        }
        next
    }
}

/// The state of the decoding tables, or of the encoding tables, after some links of the chain.
trait Link {
    const DRAFT: &'static Draft<[u64]>;
}

struct Start;

impl Link for Start {
    const DRAFT: &'static Draft<[u64]> =
        &Draft { position: 0, sweep: Sweep::START, finished: false, block: Aligned([]) };
}

struct Next<D, Previous, const ENCODING: bool, const STEPS: u64 = STEPS_PER_LINK>(
    PhantomData<(D, Previous)>,
);

impl<D: Definition, Previous: Link, const ENCODING: bool, const STEPS: u64> Link
    for Next<D, Previous, ENCODING, STEPS>
{
    const DRAFT: &'static Draft<[u64]> = {
        let previous = Previous::DRAFT;
        let inputs = Compiled::<D>::INPUTS;
        let parity = if ENCODING { Some(Compiled::<D>::PARITY_PLAN) } else { None };
        let words = match parity {
            Some(parity) => {
                parity.table_bytes / 8 + if previous.finished { 0 } else { parity.work }
            }
            None => inputs.plan.table_bytes / 8,
        };
        seq!(INDEX in 0..=168 {
            match rung_for(words, 3) {
                rung if previous.finished && previous.block().len() == rung_size(rung, 3) => previous,
                #(INDEX => &previous.carried_on::<{ rung_size(INDEX, 3) }>(inputs, parity, STEPS),)*
                _ => panic!("the tables of a static code may take at most 128 MiB"),
            }
        })
    };
}

type Four<D, P, const E: bool> = Next<D, Next<D, Next<D, Next<D, P, E>, E>, E>, E>;
type Sixteen<D, P, const E: bool> = Four<D, Four<D, Four<D, Four<D, P, E>, E>, E>, E>;

/// After 32 links one does all that is left, and one more drops the scratch space.
type Chain<D, const E: bool> =
    Next<D, Next<D, Sixteen<D, Sixteen<D, Start, E>, E>, E, { u64::MAX }>, E>;
