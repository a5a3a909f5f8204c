//! The residues of one word's syndromes, with a lane for each check.
//!
//! Where one instruction permutes all the bytes of a vector, each lane can gather the digits of its own
//! syndrome. That is quicker than storing them one by one, as the other backends do, because a vector
//! load of such elements has to wait for them all.

use crate::engine::code::Part;
use crate::engine::memory::ALIGN;
use crate::engine::steps::residues::compose;
use crate::simd::{Simd, inlined};

pub(super) struct Gather<'a, S: Simd> {
    simd: S,
    part: &'a Part<'a>,
    /// The first row of each lane's leader.
    leaders: S::Vector,
    /// k + 1 in a lane that has its leader's k-th conjugate, and 0 in one that has no check.
    steps: S::Vector,
    conjugates: &'a [[u8; 256]],
}

impl<'a, S: Simd> Gather<'a, S> {
    /// Puts the checks in the lanes from `first` on, if they fit and the backend suits.
    #[inline(always)]
    pub fn new(simd: S, part: &'a Part<'a>, first: usize) -> Option<Self> {
        let plan = part.plan;
        if !S::GFNI || plan.sources.len == 0 || first + plan.checks > S::LANES {
            return None;
        }
        let sources = &part.lookup_table(plan.sources, 0)[ALIGN - first..];
        let leaders = simd.load(sources);
        let steps = simd.load(&sources[2 * ALIGN..]);
        Some(Self { simd, part, leaders, steps, conjugates: part.table(plan.conjugates) })
    }

    /// The elements of the syndromes in a layer, with zeros in the other lanes.
    #[inline(always)]
    pub fn elements(&self, rows: &[u8; 256], layer: usize) -> S::Vector {
        let Self { simd, part, .. } = *self;
        let one = self.simd.splat8(1);
        let field = &part.local.field;
        let layer = part.local.stored_layer(layer);
        let mut next = simd.add8(self.leaders, simd.splat8((layer.group * field.degree) as u8));
        let residues = compose(
            simd,
            part,
            layer,
            inlined!(|_| {
                let own = simd.lookup(rows, part.plan.rows, next);
                next = simd.add8(next, one);
                own
            }),
        );
        let mut elements = simd.zero();
        let mut step = one;
        for table in self.conjugates {
            let conjugates = simd.lookup(table, field.size as usize, residues);
            elements = simd.select(simd.equal8(self.steps, step), conjugates, elements);
            step = simd.add8(step, one);
        }
        elements
    }
}
