//! Encoding a cyclic [graded code](crate::engine::grades) over Z_q, q <= 256.
//!
//! Let g_i be the generator polynomial of the free code with r_i checks, and d_i its degree. A codeword is
//! a multiple of g_i modulo p^(i+1). So digit i is parity at the degrees below d_i, where the encoder sets
//! it from the remainder of the higher degrees, one layer after another. As g_(i+1) divides g_i, a later
//! layer leaves the earlier digits as they are.

use crate::engine::code::{Inputs, Part};
use crate::engine::grades::Grades;
use crate::engine::memory::{ALIGN, Region, Scratch};
use crate::engine::plan::{Generator, Plan};
use crate::engine::scalar::generator::generator_degree;
use crate::simd::{Cpu, inlined};
use crate::spec::resolve::Resolver;

/// Z256 has the most.
const MAX_LAYERS: usize = 8;

/// The sums are taken this many degrees at a time, so that they stay in registers.
const CHUNK: usize = if ALIGN < 32 { ALIGN } else { 32 };

/// The tables of each layer that is the last with its number of checks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Remainders {
    /// d_i, for every layer.
    degrees: [u16; MAX_LAYERS],
    /// Where such a layer has the coefficients of g_i, as a [`Generator`] has them. Its [columns](Self::columns)
    /// follow them.
    starts: [u32; MAX_LAYERS],
}

impl Remainders {
    pub const fn new(resolver: &Resolver, plan: &Plan, used: &mut usize) -> Self {
        let grades = plan.grades();
        let mut own = Self { degrees: [0; _], starts: [0; _] };
        each!(layer, 0..grades.depth, {
            let degree = generator_degree(resolver, &plan.parts[0], grades.checks(layer));
            let bytes = 2 * (degree + 1) + (plan.length - degree) * degree + CHUNK;
            own.degrees[layer] = degree as u16;
            own.starts[layer] = Region::after_if(grades.ends_run(layer), used, bytes).start as u32;
        });
        own
    }

    #[inline(always)]
    const fn degree(&self, layer: usize) -> usize {
        self.degrees[layer] as usize
    }

    /// The start of -z^j modulo g_i, for each position of a degree j from d_i on. The positions and the
    /// coefficients are in the order of a word.
    #[inline(always)]
    const fn columns(&self, layer: usize) -> usize {
        self.starts[layer] as usize + 2 * (self.degree(layer) + 1)
    }

    /// The power of p modulo which the symbol of a degree is parity.
    pub const fn order(&self, grades: &Grades, degree: usize) -> u128 {
        let mut layers = 0;
        each!(layer, 0..grades.depth, { layers += (self.degree(layer) > degree) as usize });
        grades.power(layers)
    }

    /// The number of steps in which the tables are built: one for each check, then one for each degree.
    pub const fn steps(plan: &Plan) -> usize {
        plan.most_checks + plan.length
    }

    /// An estimate of the compiler's work for one of them.
    pub const fn cost(&self, inputs: Inputs, step: usize) -> u64 {
        let m = inputs.ring.components.get()[0].field.degree;
        let mut cost = 0;
        each!(layer, 0..MAX_LAYERS, {
            let degree = self.degree(layer);
            cost += match inputs.plan.grades().ends_run(layer) {
                false => 0,
                _ if step < inputs.plan.most_checks => m * (25 * degree + 3 * m * m * (m + 12)),
                _ => 8 * degree,
            };
        });
        cost as u64 + 5000
    }

    /// Takes one of those steps.
    #[inline]
    pub const fn build(&self, Inputs { ring, specs, plan }: Inputs, bytes: &mut [u8], step: usize) {
        let part = &plan.parts[0];
        let grades = plan.grades();
        let resolver = &Resolver::new(ring, specs, 0);
        each!(layer, 0..grades.depth, {
            let degree = self.degree(layer);
            if !grades.ends_run(layer) {
                continue;
            } else if step < grades.checks(layer) {
                let coefficients =
                    Region { start: self.starts[layer] as usize, len: 2 * (degree + 1) };
                Generator { degree, coefficients, ..*part.generator() }
                    .add_root(resolver, part, bytes, step);
            } else if step >= plan.most_checks + degree {
                self.build_column(plan, layer, bytes, step - plan.most_checks - degree);
            }
        });
    }

    /// Writes -z^(d + index) modulo g, which is z times the column before. The first is g less z^d.
    #[inline]
    const fn build_column(&self, plan: &Plan, layer: usize, bytes: &mut [u8], index: usize) {
        let degree = self.degree(layer);
        let descending = plan.parts[0].generator().descending;
        let q = plan.symbols.max as u32 + 1;
        let last = plan.length - degree - 1;
        let own = self.columns(layer) + degree * if descending { last - index } else { index };
        let before = if descending { own + degree } else { own.wrapping_sub(degree) };
        let highest = if descending { 0 } else { degree - 1 };
        let factor = if index == 0 { 1 } else { q - bytes[before + highest] as u32 };
        each!(rank, 0..degree, {
            let at = if descending { rank } else { highest - rank };
            let coefficient = bytes[self.starts[layer] as usize + 2 * (rank + 1)] as u32;
            let shifted = match descending {
                _ if index == 0 || rank + 1 == degree => 0,
                true => bytes[before + at + 1],
                false => bytes[before + at - 1],
            };
            bytes[own + at] = ((shifted as u32 + factor * coefficient) % q) as u8;
        });
    }

    /// The scratch space of [`complete`](Self::complete).
    pub const fn scratch_bytes(&self) -> usize {
        self.degree(0).next_multiple_of(ALIGN)
    }

    /// Sets the parity digits of a word, which are zero.
    #[inline]
    pub fn complete(
        &self,
        cpu: Option<Cpu>,
        part: &Part,
        bytes: &[u8],
        word: &mut [u8],
        mut scratch: Scratch,
    ) {
        let grades = part.code.plan.grades();
        let sums: &mut [u8] = scratch.take(self.scratch_bytes());
        for layers in grades.stages(false) {
            let degree = self.degree(layers.start);
            let table = &bytes[self.columns(layers.end - 1)..];
            let (parity, higher) = if part.plan.generator().descending {
                let (higher, parity) = word.split_at_mut(word.len() - degree);
                (parity, &*higher)
            } else {
                let (parity, higher) = word.split_at_mut(degree);
                (parity, &*higher)
            };
            let modulus = grades.power(layers.end) as u32;
            let chunks = sums[..degree.next_multiple_of(CHUNK)].as_chunks_mut().0;
            Cpu::vectorise(
                cpu,
                inlined!(|| for (index, own) in chunks.iter_mut().enumerate() {
                    let table = &table[index * CHUNK..];
                    // Sums may wrap modulo a power of two.
                    *own = if modulus.is_power_of_two() {
                        sum_columns(table, degree, higher, u16::wrapping_add)
                            .map(|sum| sum as u8 & (modulus - 1) as u8)
                    } else {
                        sum_columns(table, degree, higher, u32::wrapping_add)
                            .map(|sum| (sum % modulus) as u8)
                    };
                }),
            );
            // The digits before these layers are the sum's already.
            let settled = grades.power(layers.start) as u8;
            let pairs = parity.iter_mut().zip(&*sums);
            if settled.is_power_of_two() {
                pairs.for_each(|(symbol, sum)| *symbol += sum & settled.wrapping_neg());
            } else {
                pairs.for_each(|(symbol, sum)| *symbol += sum - sum % settled);
            }
        }
    }
}

/// One chunk of the sum of each symbol times its column.
#[inline(always)]
fn sum_columns<T: Copy + From<u16>>(
    table: &[u8],
    stride: usize,
    symbols: &[u8],
    add: impl Fn(T, T) -> T,
) -> [T; CHUNK] {
    let mut sums = [T::from(0); CHUNK];
    for (index, &symbol) in symbols.iter().enumerate() {
        for (sum, &entry) in sums.iter_mut().zip(&table[index * stride..][..CHUNK]) {
            *sum = add(*sum, T::from(u16::from(entry) * u16::from(symbol)));
        }
    }
    sums
}
