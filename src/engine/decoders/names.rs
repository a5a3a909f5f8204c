//! The names of the kernels that a decoder takes, for people to read.

use super::engine::Engine;
use super::ring::elements::is_in_ring;
use crate::engine::bits::MAX_SLOTS;
use crate::engine::code::{Part, Source};
use crate::engine::digits::matrix::Descent;
use crate::engine::field::form::Form;
use crate::engine::plan::Storage;
use crate::engine::syndromes::choice::{has_vector_syndromes, vector_syndromes_name};

/// The kernels that decode one local component of a code's ring, on one backend. The wording may change
/// from one release to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Kernels {
    /// What computes the syndromes of a word alone.
    pub syndromes: &'static str,
    /// The same in a long batch.
    pub batch_syndromes: &'static str,
    /// What finds the errors of a word alone.
    pub solver: &'static str,
    /// The same in a long batch.
    pub batch_solver: &'static str,
}

impl<C: Source> Engine<'_, C> {
    pub fn kernels(&self, part: &Part) -> Kernels {
        if part.code.plan.grades.is_some()
            && self.sizes().by_lee(&[])
            && self.sizes().by_stages(&[])
        {
            return self.stage(part.code.plan).kernels(part);
        }
        let sizes = self.sizes();
        let slots = sizes.batch_slots();
        let solver = self.solver_name(part);
        let batch_solver = match self.cpu {
            Some(_) if self.error_list().is_some() || !sizes.uses_lanes(slots) => solver,
            Some(_) if part.plan.bytewise => "layers in bytes, a lane for each word",
            Some(_) => "layers, a lane for each word",
            None => solver,
        };
        let batch_syndromes = self.syndromes_name(part, slots == MAX_SLOTS);
        Kernels {
            syndromes: self.syndromes_name(part, false),
            batch_syndromes,
            solver,
            batch_solver,
        }
    }

    fn syndromes_name(&self, part: &Part, is_batch: bool) -> &'static str {
        match self.cpu {
            _ if self.error_list().is_some() => "a table for each position",
            _ if is_in_ring(part, self.settings.method) => "ring arithmetic",
            Some(cpu) if has_vector_syndromes(part) => vector_syndromes_name(cpu, part, is_batch),
            _ if part.plan.storage == Storage::Digits => "a matrix product on wide digits",
            _ if part.plan.divides() => "division by the generator",
            _ => "a sum of columns in plain loops",
        }
    }

    fn solver_name(&self, part: &Part) -> &'static str {
        let plan = part.plan;
        let has_lanes = self.cpu.is_some() && !matches!(plan.form, Form::Plain { .. });
        let searches = self.cpu.is_some() && plan.digit_search.is_some();
        match plan.digit_matrix.map(|matrix| matrix.descent) {
            _ if plan.listed => "a table of all correctable errors, or else the generator's roots",
            _ if self.error_list().is_some() => "a table of all correctable errors",
            _ if !self.sizes().by_layers(&[]) => "ring arithmetic",
            _ if plan.descends_in_ring() => "layers in ring arithmetic",
            Some(Descent::Elimination) => "layers for the positions, elimination for the values",
            _ if has_lanes && plan.bytewise => "layers in bytes, a lane for each coefficient",
            _ if has_lanes => "layers, a lane for each coefficient",
            _ if searches => "layers in plain loops, roots by a matrix product",
            _ => "layers in plain loops",
        }
    }
}
