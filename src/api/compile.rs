//! Has the compiler build the tables of a static code.
//!
//! Two limits of stable Rust shape this. An array cannot be sized by an expression in a generic
//! definition, so the tables take the next size up out of a ladder, at most an eighth larger. And the
//! compiler refuses a constant that takes more than two million steps, so the work is spread over a
//! chain of constants, each of which carries on from the one before.

use core::marker::PhantomData;

use seq_macro::seq;

use super::memory::{rung_for, rung_size};
use crate::engine::bits::min;
use crate::engine::code::Inputs;
use crate::engine::encode::parity::{ParityPlan, ParityShape};
use crate::engine::encode::pivots::PivotSearch;
use crate::engine::plan::Plan;
use crate::engine::planner::Effort;
use crate::engine::tables::builder::{block_steps, build};
use crate::ring::StaticRing;
use crate::ring::tables::RingTables;
use crate::spec::check::check_columns;
use crate::spec::{CodeError, Definition, Spec};

/// The estimated steps that one link of the chain may take.
const STEPS_PER_LINK: u64 = 1_500_000;

/// The links that are left for the positions, once the other tables have had theirs.
const USABLE_LINKS: u64 = 28;

/// The three blocks of tables. Each has a chain of its own, so a program builds only those it uses.
pub(super) const DECODING: u8 = 0;
pub(super) const ELEMENTS: u8 = 1;
pub(super) const ENCODING: u8 = 2;

/// The tables of a definition.
pub(super) struct Compiled<D>(PhantomData<D>);

impl<D: Definition> Compiled<D> {
    pub const PLAN: &'static Plan = &plan_of(D::Ring::TABLES, D::SPECS);
    pub const PARITY_PLAN: &'static ParityPlan = &or_refuse(ParityPlan::new(Self::INPUTS));
    pub const SHAPE: ParityShape = Chain::<D, ENCODING>::DRAFT.search.shape;
    const INPUTS: Inputs<'static> =
        Inputs { ring: D::Ring::TABLES, specs: D::SPECS, plan: Self::PLAN };

    /// Refuses locators and multipliers that give no code. `N` is the length.
    pub const fn check_columns<const N: usize>() {
        or_refuse(check_columns(D::Ring::TABLES, D::SPECS, [[0; N]; 2].as_flattened_mut()));
    }

    /// A constant is copied into each object file that names it, so each block has one function that does.
    #[inline(never)]
    pub fn block<const BLOCK: u8>() -> &'static [u8] {
        const { bytemuck::must_cast_slice(Chain::<D, BLOCK>::DRAFT.block()) }
    }
}

/// The full plan if the chain can build its tables, and otherwise the lean one.
const fn plan_of(ring: &RingTables, specs: &[Spec]) -> Plan {
    const fn fits(inputs: Inputs, elements: bool) -> bool {
        block_steps(inputs, elements) * inputs.plan.length as u64 <= USABLE_LINKS * STEPS_PER_LINK
    }
    let mut plan = or_refuse(Plan::new(ring, specs, Effort::Full));
    if !fits(Inputs { ring, specs, plan: &plan }, false) {
        return or_refuse(Plan::new(ring, specs, Effort::Lean));
    }
    if !fits(Inputs { ring, specs, plan: &plan }, true) {
        each!(component, 0..plan.components, { plan.parts[component].classes = None });
    }
    plan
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
    /// How far the decoding tables or the ring elements have got.
    position: usize,
    search: PivotSearch,
    finished: bool,
    block: Aligned<Block>,
}

#[repr(C)]
#[cfg_attr(any(avx, neon), repr(align(64)))]
#[cfg_attr(not(any(avx, neon)), repr(align(8)))]
struct Aligned<T: ?Sized>(T);

impl Draft<[u64]> {
    const fn block(&self) -> &[u64] {
        &self.block.0
    }

    /// A copy in `WORDS` words, with some more of the work done.
    const fn carried_on<const WORDS: usize>(
        &self,
        inputs: Inputs,
        block: u8,
        parity: Option<&ParityPlan>,
        steps: u64,
    ) -> Draft<[u64; WORDS]> {
        let mut next = Draft {
            position: self.position,
            search: self.search,
            finished: true,
            block: Aligned([0; WORDS]),
        };
        let kept = min(WORDS, self.block().len());
        next.block.0.split_at_mut(kept).0.copy_from_slice(self.block().split_at(kept).0);
        match parity {
            _ if self.finished => {}
            Some(parity) => {
                let (tables, work) = next.block.0.split_at_mut(parity.table_bytes / 8);
                let tables = bytemuck::must_cast_slice_mut(tables);
                next.finished = next.search.advance(inputs, parity, tables, work, steps);
            }
            None => {
                let tables = bytemuck::must_cast_slice_mut(&mut next.block.0);
                next.position = build(inputs, block == ELEMENTS, tables, self.position, steps);
                next.finished = next.position > inputs.plan.length;
            }
        }
        next
    }
}

/// The state of a block after some links of the chain.
trait Link {
    const DRAFT: &'static Draft<[u64]>;
}

struct Start;

impl Link for Start {
    const DRAFT: &'static Draft<[u64]> =
        &Draft { position: 0, search: PivotSearch::START, finished: false, block: Aligned([]) };
}

struct Next<D, Previous, const BLOCK: u8, const STEPS: u64 = STEPS_PER_LINK>(
    PhantomData<(D, Previous)>,
);

impl<D: Definition, Previous: Link, const BLOCK: u8, const STEPS: u64> Link
    for Next<D, Previous, BLOCK, STEPS>
{
    const DRAFT: &'static Draft<[u64]> = {
        let previous = Previous::DRAFT;
        let inputs = Compiled::<D>::INPUTS;
        let parity = if BLOCK == ENCODING { Some(Compiled::<D>::PARITY_PLAN) } else { None };
        let words = match parity {
            Some(parity) => {
                parity.table_bytes / 8 + if previous.finished { 0 } else { parity.work }
            }
            None if BLOCK == ELEMENTS => inputs.plan.element_table_bytes / 8,
            None => inputs.plan.table_bytes / 8,
        };
        seq!(INDEX in 0..=168 {
            match rung_for(words, 3) {
                rung if previous.finished && previous.block().len() == rung_size(rung, 3) => previous,
                #(INDEX => &previous.carried_on::<{ rung_size(INDEX, 3) }>(inputs, BLOCK, parity, STEPS),)*
                _ => panic!("the tables of a static code may take at most 128 MiB"),
            }
        })
    };
}

type Four<D, P, const B: u8> = Next<D, Next<D, Next<D, Next<D, P, B>, B>, B>, B>;
type Sixteen<D, P, const B: u8> = Four<D, Four<D, Four<D, Four<D, P, B>, B>, B>, B>;

/// After 32 links one does all that is left, and one more drops the scratch space.
type Chain<D, const B: u8> =
    Next<D, Next<D, Sixteen<D, Sixteen<D, Start, B>, B>, B, { u64::MAX }>, B>;
