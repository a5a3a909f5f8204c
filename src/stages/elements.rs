//! A code in terms of ring elements: its columns, its symbols and its syndromes.
//!
//! This is the bridge between the byte layouts of the vector stages and the ring-level kernels.

use crate::code::Part;
use crate::code::plan::{Region, SyndromeKernel, element_bytes};
use crate::ring::arithmetic::{
    Arithmetic, Component, DigitArithmetic, FieldArithmetic, Representation, WholeArithmetic,
};
use crate::ring::local::AnyDigits;
use crate::ring::table::{read_packed, write_packed};
use crate::ring::{LocalRing, MAX_DIGITS, Ring};

/// A computation in one component of a code's ring.
pub(crate) trait RingKernel {
    type Output;

    fn run<A: Arithmetic>(self, code: RingCode<'_, A>) -> Self::Output;
}

/// Runs a kernel with the arithmetic that suits a component.
#[inline]
pub(crate) fn run_in_ring<K: RingKernel>(part: Part<'_>, kernel: K) -> K::Output {
    match (Representation::of(part.local), element_bytes(part.local) / 8) {
        (Representation::Whole, _) => kernel.run(RingCode::<WholeArithmetic>::new(part)),
        (Representation::Field, _) => kernel.run(RingCode::<FieldArithmetic>::new(part)),
        (Representation::Digits, 8) => kernel.run(RingCode::<DigitArithmetic<8>>::new(part)),
        (Representation::Digits, 16) => kernel.run(RingCode::<DigitArithmetic<16>>::new(part)),
        (Representation::Digits, _) => {
            kernel.run(RingCode::<DigitArithmetic<MAX_DIGITS>>::new(part))
        }
    }
}

/// The code over one component, with an arithmetic for its ring.
#[derive(Clone, Copy)]
pub(crate) struct RingCode<'a, A: Arithmetic> {
    pub ring: Component<'a, A>,
    pub part: Part<'a>,
}

impl<'a, A: Arithmetic> RingCode<'a, A> {
    #[inline(always)]
    fn new(part: Part<'a>) -> Self {
        Self { ring: Component::new(part.code.ring, part.component), part }
    }

    /// X_j.
    #[inline(always)]
    pub fn locator(&self, position: usize) -> A::Element {
        self.entry(self.part.plan.locators, position)
    }

    /// w_j.
    #[inline(always)]
    pub fn multiplier(&self, position: usize) -> A::Element {
        self.entry(self.part.plan.multipliers, position)
    }

    #[inline(always)]
    fn entry(&self, region: Region, position: usize) -> A::Element {
        self.ring.unpack(self.part.table(region), position)
    }

    /// This component of the symbol at an index of an array.
    #[inline]
    pub fn symbol(&self, symbols: &[u8], index: usize) -> A::Element {
        let (code, mut buffer) = (self.part.code, [0; MAX_DIGITS]);
        self.element(code.plan.symbols.read_digits(code.ring, symbols, index, &mut buffer))
    }

    /// This component of the element with these written digits.
    #[inline]
    pub fn element(&self, written: &[u64]) -> A::Element {
        let digits: AnyDigits = self.part.code.ring.project(self.part.component, written);
        A::compose(self.part.local, &digits)
    }

    /// The symbol that an element has in the extension, where that needs no conversion.
    #[inline(always)]
    pub fn plain_symbol(&self, a: A::Element) -> Option<u64> {
        A::index(a).filter(|_| self.part.local.from_written.get().is_empty())
    }

    /// The written digits of an element, if it lies in the alphabet.
    #[inline]
    pub fn in_alphabet<'b>(&self, a: A::Element, buffer: &'b mut AnyDigits) -> Option<&'b [u64]> {
        let written = &mut buffer[..self.part.local.written_digits];
        self.ring.digits(a, written);
        let (symbol, beyond) = written.split_at(self.part.code.plan.symbols.digits);
        beyond.iter().all(|&digit| digit == 0).then_some(symbol)
    }

    /// Reads all r syndromes from what the syndrome kernel left.
    pub fn load_syndromes(&self, bytes: &[u8], syndromes: &mut [A::Element]) {
        let (plan, local) = (self.part.plan, self.part.local);
        match plan.kernel {
            SyndromeKernel::Ring => {
                syndromes.copy_from_slice(bytemuck::cast_slice(&bytes[..size_of_val(syndromes)]))
            }
            SyndromeKernel::Field => {
                for (check, syndrome) in syndromes.iter_mut().enumerate() {
                    let cell = read_packed(bytes, plan.cells.size(), check) as u32;
                    *syndrome = self.ring.lift(plan.cells.decode(&local.field, cell), 0);
                }
            }
            SyndromeKernel::Integer => {
                for (syndrome, (leader, steps)) in syndromes.iter_mut().zip(self.part.lineage()) {
                    *syndrome = A::from_rows(local, &bytes[leader * local.digits()..]);
                    for _ in 0..steps * plan.frobenius_steps {
                        *syndrome = self.ring.frobenius(*syndrome);
                    }
                }
            }
        }
    }

    /// The inverse of [`load_syndromes`](Self::load_syndromes).
    pub fn store_syndromes(&self, syndromes: &[A::Element], bytes: &mut [u8]) {
        let (plan, local) = (self.part.plan, self.part.local);
        match plan.kernel {
            SyndromeKernel::Ring => {
                bytes[..size_of_val(syndromes)].copy_from_slice(bytemuck::cast_slice(syndromes))
            }
            SyndromeKernel::Field => {
                for (check, &syndrome) in syndromes.iter().enumerate() {
                    let cell = plan.cells.encode(&local.field, self.ring.residue(syndrome));
                    write_packed(bytes, plan.cells.size(), check, cell.into());
                }
            }
            SyndromeKernel::Integer => {
                self.leading_digits(syndromes, |row, digit| bytes[row] = digit as u8);
            }
        }
    }

    /// Visits each row of the check matrix over the integers with its digit of the syndromes.
    pub fn leading_digits(&self, syndromes: &[A::Element], mut visit: impl FnMut(usize, u64)) {
        let (local, mut digits) = (self.part.local, [0; MAX_DIGITS]);
        for (check, (leader, _)) in
            self.part.lineage().enumerate().filter(|(_, (_, steps))| *steps == 0)
        {
            A::digits(local, syndromes[check], &mut digits);
            (0..local.digits()).for_each(|i| visit(leader * local.digits() + i, digits[i]));
        }
    }
}
