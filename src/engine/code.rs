//! A code as the kernels see it: a ring, a plan and a block of tables.
//!
//! The engine is generic over the [`Source`] of those. For a static code they are constants, and
//! `planned!` turns each choice of a kernel into one that the compiler makes. So a static code
//! compiles and links only its own kernels, while a run-time code makes the same choices as it goes.

use bytemuck::Pod;

use super::memory::Region;
use super::plan::{PartPlan, Plan};
use super::settings::Method;
use crate::engine::word::symbols::input_radix;
use crate::ring::local::LocalTables;
use crate::ring::modulus::Modulus;
use crate::ring::table::read_packed;
use crate::ring::tables::RingTables;
use crate::spec::{ErrorTable, Spec};

/// Whether a condition holds of a [`Part`]. Where the compiler knows that it holds of no part of the
/// code, this is the constant `false`, and what it guards is not even instantiated.
macro_rules! planned {
    ($source:ty, $part:ident => $condition:expr) => {
        const {
            let mut possible = true;
            if let Some(code) = <$source as $crate::engine::code::Source>::KNOWN {
                possible = false;
                each!(component, 0..code.plan.components, {
                    let $part = &code.part(component);
                    possible |= $condition;
                });
            }
            possible
        }
        &&$condition
    };
}

/// Evaluates the kernel whose condition is `planned!`. Exactly one of the conditions must hold.
macro_rules! select {
    ($source:ty, $part:ident { $($condition:expr => $kernel:expr,)* }) => {
        $(if planned!($source, $part => $condition) { $kernel } else)* { unreachable!() }
    };
}

/// Where a code keeps its decoding tables.
pub trait Source: Sized + 'static {
    /// The ring and the plan, with no bytes, if the compiler knows them.
    const KNOWN: Option<CodeTables<'static>>;

    /// The method that the code's decoders start with.
    const METHOD: Method;

    fn tables(&self) -> CodeTables<'_>;

    /// The block of ring elements. It is kept apart, so that only the decoders in the ring link it.
    fn element_tables(&self) -> &[u8];

    /// The decoder of a code that has no locators. Only a run-time code can be one.
    #[inline(always)]
    fn error_table(&self) -> Option<&dyn ErrorTable> {
        None
    }
}

/// The ring and the plan of a code, for a caller who reads no table.
#[inline(always)]
pub(crate) fn shape<C: Source>(source: &C) -> CodeTables<'_> {
    if let Some(code) = C::KNOWN { code } else { source.tables() }
}

/// What a code's tables are built from.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    pub ring: &'a RingTables,
    pub specs: &'a [Spec<'a>],
    pub plan: &'a Plan,
}

/// What decoding reads.
#[derive(Clone, Copy, Debug)]
pub struct CodeTables<'a> {
    pub(crate) ring: &'a RingTables,
    pub(crate) plan: &'a Plan,
    pub(crate) bytes: &'a [u8],
}

impl<'a> CodeTables<'a> {
    #[inline(always)]
    pub(crate) const fn part(&self, component: usize) -> Part<'a> {
        let local = &self.ring.components.get()[component];
        Part { code: *self, component, local, plan: &self.plan.parts[component] }
    }

    #[inline(always)]
    pub(crate) fn parts(self) -> impl Iterator<Item = Part<'a>> {
        (0..self.plan.components).map(move |component| self.part(component))
    }
}

/// The code over one local component of the ring. By the Chinese remainder theorem a word is a
/// codeword exactly when it is one in each, so the components are decoded apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a> {
    pub code: CodeTables<'a>,
    pub component: usize,
    pub local: &'a LocalTables,
    pub plan: &'a PartPlan,
}

impl<'a> Part<'a> {
    /// n.
    #[inline(always)]
    pub const fn length(&self) -> usize {
        self.code.plan.length
    }

    /// One of the part's tables.
    #[inline(always)]
    pub fn table<T: Pod>(&self, region: Region) -> &'a [T] {
        bytemuck::cast_slice(&self.code.bytes[region.start..region.start + region.len])
    }

    /// The 256 bytes from an offset into one of the part's tables on, for a vector lookup.
    #[inline(always)]
    pub fn lookup_table(&self, region: Region, offset: usize) -> &'a [u8; 256] {
        bytemuck::from_bytes(&self.code.bytes[region.start + offset..][..256])
    }

    /// The residue that a symbol stands for, in a code whose alphabet is the residue field.
    #[inline(always)]
    pub const fn residue_of(&self, symbol: u64) -> u32 {
        if self.plan.lifts_per_layer == 0 {
            return symbol as u32;
        }
        let table = self.plan.symbol_elements.of(self.code.bytes);
        let element = read_packed(table, self.code.plan.symbols.width, symbol as usize);
        self.plan.form.decode(&self.local.field, element as u32)
    }

    /// The symbol that starts in a layer with a coordinate, given in the part's form. It is 0 if the
    /// alphabet has no such symbol.
    #[inline(always)]
    pub const fn lift(&self, layer: usize, coordinate: u32) -> u64 {
        let lifts = self.plan.lifts.of(self.code.bytes);
        let width = self.code.plan.symbols.width;
        match self.plan.lifts_per_layer {
            0 => coordinate as u64,
            count if coordinate as usize >= count => 0,
            count => read_packed(lifts, width, layer * count + coordinate as usize),
        }
    }

    /// The digit of the syndromes that a row stands for.
    #[inline(always)]
    pub fn read_row(&self, syndromes: &[u8], row: usize) -> u64 {
        let stored = read_packed(syndromes, self.plan.row_width(), row);
        if self.local.has_one_modulus() {
            stored
        } else {
            self.local.characteristic().reduce(stored) / self.row_scale(row)
        }
    }

    /// See [`LocalTables::row_scale`].
    #[inline(always)]
    pub const fn row_scale(&self, row: usize) -> u64 {
        self.local.row_scale(row % self.local.digits() / self.local.field.degree)
    }

    /// One of the digits into which the `Integer` storage splits a symbol, modulo the characteristic.
    #[inline(always)]
    pub fn digit(&self, mut symbol: u64, input: usize) -> u8 {
        let product = &self.plan.product;
        if product.inputs == 1 && self.code.plan.components == 1 {
            return symbol as u8;
        }
        let radix = |input| Modulus::new(input_radix(self.code.ring, input));
        for lower in (0..input).map(radix) {
            let bits = lower.max.count_ones();
            symbol =
                if lower.is_power_of_two() { symbol >> bits } else { symbol / (lower.max + 1) };
        }
        // In a product ring a digit may exceed this component's modulus.
        product.modulus.reduce(radix(input).reduce(symbol)) as u8
    }
}

/// A [`Part`] that keeps the type of its code. A function that takes this, and not the part itself,
/// still sees a static code's plan as constants when it is not inlined.
pub(crate) struct View<'a, C> {
    pub source: &'a C,
    /// The decoding tables. For a static code, finding them takes a call.
    bytes: &'a [u8],
    /// The plan of a [stage](Plan::narrow), which takes the place of the code's.
    stage: Option<&'a Plan>,
    pub component: usize,
}

impl<'a, C: Source> View<'a, C> {
    /// The view of the first component.
    #[inline(always)]
    pub fn new(source: &'a C) -> Self {
        Self { source, bytes: source.tables().bytes, stage: None, component: 0 }
    }

    /// The view of a stage of a graded code.
    #[inline(always)]
    pub fn of_stage(self, plan: &'a Plan) -> Self {
        Self { stage: Some(plan), ..self }
    }

    #[inline(always)]
    pub fn of(self, component: usize) -> Self {
        Self { component, ..self }
    }

    #[inline(always)]
    pub fn code(self) -> CodeTables<'a> {
        let own = shape(self.source);
        let is_fixed = const { matches!(C::KNOWN, Some(code) if code.plan.grades.is_none()) };
        CodeTables {
            bytes: self.bytes,
            plan: self.stage.filter(|_| !is_fixed).unwrap_or(own.plan),
            ..own
        }
    }

    #[inline(always)]
    pub fn part(self) -> Part<'a> {
        let is_local = const { matches!(C::KNOWN, Some(code) if code.plan.components == 1) };
        self.code().part(if is_local { 0 } else { self.component })
    }
}

impl<C> Copy for View<'_, C> {}

impl<C> Clone for View<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}
