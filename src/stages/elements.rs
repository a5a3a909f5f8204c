//! A code in terms of ring elements: its columns, its symbols and its syndromes.
//!
//! This is the bridge between the byte layouts of the vector stages and the ring-level kernels.

use crate::code::Part;
use crate::code::plan::{IN_STEP, SyndromeKernel, element_bytes};
use crate::kernels::evaluate_at_each;
use crate::ring::arithmetic::whole::{LARGE_LOOKUPS, SMALL_LOOKUPS};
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
pub(crate) fn run_in_ring<K: RingKernel>(part: &Part<'_>, kernel: K) -> K::Output {
    match Representation::of(part.local) {
        Representation::Whole { bytes: SMALL_LOOKUPS } => {
            enter::<WholeArithmetic<SMALL_LOOKUPS>, K>(part, kernel)
        }
        Representation::Whole { .. } => enter::<WholeArithmetic<LARGE_LOOKUPS>, K>(part, kernel),
        Representation::Field => enter::<FieldArithmetic, K>(part, kernel),
        Representation::Digits => match element_bytes(part.local) / 8 {
            8 => enter::<DigitArithmetic<8>, K>(part, kernel),
            16 => enter::<DigitArithmetic<16>, K>(part, kernel),
            _ => enter::<DigitArithmetic<MAX_DIGITS>, K>(part, kernel),
        },
    }
}

/// Gives each arithmetic its own stack frame, since their elements take from 1 to 512 bytes.
#[inline(never)]
fn enter<A: Arithmetic, K: RingKernel>(part: &Part<'_>, kernel: K) -> K::Output {
    kernel.run(RingCode::<A>::new(part))
}

/// The code over one component, with an arithmetic for its ring.
#[derive(Clone, Copy)]
pub(crate) struct RingCode<'a, A: Arithmetic> {
    pub ring: Component<'a, A>,
    pub part: &'a Part<'a>,
    locators: &'a [u8],
    multipliers: &'a [u8],
}

impl<'a, A: Arithmetic> RingCode<'a, A> {
    #[inline(always)]
    fn new(part: &'a Part<'a>) -> Self {
        Self {
            ring: Component::new(part.code.ring, part.component),
            part,
            locators: part.table(part.plan.locators),
            multipliers: part.table(part.plan.multipliers),
        }
    }

    /// X_j.
    #[inline(always)]
    pub fn locator(&self, position: usize) -> A::Element {
        self.ring.unpack(self.locators, position)
    }

    /// w_j.
    #[inline(always)]
    pub fn multiplier(&self, position: usize) -> A::Element {
        self.ring.unpack(self.multipliers, position)
    }

    /// Visits each position with the value at its locator of a polynomial, given from the highest degree down.
    #[inline(always)]
    pub fn evaluate(&self, polynomial: &[A::Element], mut visit: impl FnMut(usize, A::Element)) {
        let length = self.part.length();
        let mut first = 0;
        while first < length {
            let points = core::array::from_fn(|index| self.locator(first + index));
            let values: [_; IN_STEP] = evaluate_at_each(&self.ring, polynomial.iter(), points);
            for (position, value) in (first..).zip(values) {
                if position < length {
                    visit(position, value);
                }
            }
            first += IN_STEP;
        }
    }

    /// This component of the symbol at an index of an array.
    #[inline]
    pub fn symbol(&self, symbols: &[u8], index: usize) -> A::Element {
        let code = self.part.code;
        let mut buffer = [0; MAX_DIGITS];
        self.element(code.plan.symbols.read_digits(code.ring, symbols, index, &mut buffer))
    }

    /// This component of the element with these written digits.
    #[inline]
    pub fn element(&self, written: &[u64]) -> A::Element {
        let digits: AnyDigits = self.part.code.ring.project(self.part.component, written);
        A::compose(self.part.local, &digits)
    }

    /// Whether the [index](Arithmetic::index) of an element is its symbol in the extension.
    #[inline(always)]
    pub fn has_plain_symbols(&self) -> bool {
        A::index(self.ring.zero()).is_some() && self.part.local.from_written.get().is_empty()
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
    #[inline(always)]
    pub fn load_syndromes(&self, bytes: &[u8], syndromes: &mut [A::Element]) {
        let plan = self.part.plan;
        let local = self.part.local;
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
                let ring = self.ring;
                let digits = local.digits();
                let per_step = plan.frobenius_steps;
                for (syndrome, (leader, steps)) in syndromes.iter_mut().zip(self.part.lineage()) {
                    let leading = ring.of_rows(&bytes[leader * digits..]);
                    *syndrome = (0..steps * per_step).fold(leading, |a, _| ring.frobenius(a));
                }
            }
        }
    }

    /// The inverse of [`load_syndromes`](Self::load_syndromes).
    pub fn store_syndromes(&self, syndromes: &[A::Element], bytes: &mut [u8]) {
        let plan = self.part.plan;
        let local = self.part.local;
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
        let local = self.part.local;
        let mut digits = [0; MAX_DIGITS];
        for (check, (leader, _)) in
            self.part.lineage().enumerate().filter(|(_, (_, steps))| *steps == 0)
        {
            A::digits(local, syndromes[check], &mut digits);
            (0..local.digits()).for_each(|i| visit(leader * local.digits() + i, digits[i]));
        }
    }
}
