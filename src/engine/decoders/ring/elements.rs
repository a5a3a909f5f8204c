//! A code in terms of ring elements: its columns, its symbols and its syndromes.
//!
//! This is the bridge between the engine's bytes and the public [`kernels`](crate::kernels).

use crate::engine::code::{Part, Source, View};
use crate::engine::plan::{Storage, element_bytes};
use crate::engine::settings::Method;
use crate::engine::tables::conjugacy::Lineage;
use crate::kernels::add_column;
use crate::ring::arithmetic::packed::PackedArithmetic;
use crate::ring::arithmetic::whole::{LARGE_LOOKUPS, SMALL_LOOKUPS};
use crate::ring::arithmetic::{
    Arithmetic, Component, DigitArithmetic, FieldArithmetic, Representation, WholeArithmetic,
};
use crate::ring::table::{read_packed, write_packed};
use crate::ring::{LocalRing, MAX_DIGITS, Ring};
use crate::simd::HAS_VECTORS;

/// A computation in one component of a code's ring.
pub(crate) trait RingKernel {
    type Output;

    fn run<C: Source, A: Arithmetic>(self, code: RingCode<C, A>) -> Self::Output;
}

/// Runs a kernel with the arithmetic that suits a component. A ring that is tabulated whole computes by
/// lookup, and reads there how each element decomposes into a unit times a power of p.
#[inline(always)]
pub(crate) fn run_in_ring<C: Source, K: RingKernel>(view: View<C>, kernel: K) -> K::Output {
    let part = &view.part();
    select!(C, part {
        matches!(Representation::of(part.local), Representation::Whole { bytes: SMALL_LOOKUPS }) => enter::<C, WholeArithmetic<SMALL_LOOKUPS>, K>(view, kernel),
        matches!(Representation::of(part.local), Representation::Whole { bytes: LARGE_LOOKUPS }) => enter::<C, WholeArithmetic<LARGE_LOOKUPS>, K>(view, kernel),
        part.local.is_field() => enter::<C, FieldArithmetic, K>(view, kernel),
        packed_bits(part) == 64 => enter::<C, PackedArithmetic<u64>, K>(view, kernel),
        packed_bits(part) == 128 => enter::<C, PackedArithmetic<u128>, K>(view, kernel),
        packed_bits(part) == 0 && element_bytes(part.local) == 8 * 8 => enter::<C, DigitArithmetic<8>, K>(view, kernel),
        packed_bits(part) == 0 && element_bytes(part.local) == 8 * 16 => enter::<C, DigitArithmetic<16>, K>(view, kernel),
        packed_bits(part) == 0 && element_bytes(part.local) == 8 * MAX_DIGITS => enter::<C, DigitArithmetic<MAX_DIGITS>, K>(view, kernel),
    })
}

/// The bits of the integer that holds an element, or 0. The `Ring` storage holds arrays of digits.
#[inline(always)]
pub(crate) const fn packed_bits(part: &Part) -> u64 {
    if HAS_VECTORS && !matches!(part.plan.storage, Storage::Ring) {
        part.local.packed_bits()
    } else {
        0
    }
}

/// Gives each arithmetic its own stack frame, since their elements take from 1 to 512 bytes.
#[inline(never)]
fn enter<C: Source, A: Arithmetic, K: RingKernel>(view: View<C>, kernel: K) -> K::Output {
    let part = view.part();
    let ring = Component::<A>::new(part.code.ring, part.component);
    let tables = view.source.element_tables();
    let locators = part.plan.locators.of(tables);
    let multipliers = part.plan.multipliers.of(tables);
    let part = const { C::KNOWN.is_none() }.then_some(part);
    kernel.run(RingCode { ring, view, part, locators, multipliers })
}

/// Whether a method has a part's syndromes computed in ring arithmetic. The papers' decoders do that in
/// a ring that is tabulated whole. In a larger one it would take ten times as long as all their other
/// steps, so there they start from the matrix product, as the layered decoder does. So they do in a
/// graded code, whose stages scale the rows of that product.
#[inline(always)]
pub(crate) const fn is_in_ring(part: &Part, method: Method) -> bool {
    matches!(part.plan.storage, Storage::Ring)
        || !method.is_layered() && part.local.whole.is_some() && !part.plan.graded
}

/// How a method has a part's syndromes stored.
#[inline(always)]
pub(crate) const fn storage_of(part: &Part, method: Method) -> Storage {
    if is_in_ring(part, method) { Storage::Ring } else { part.plan.storage }
}

/// The code over one component, with an arithmetic for its ring.
pub(crate) struct RingCode<'a, C, A: Arithmetic> {
    pub ring: Component<'a, A>,
    pub view: View<'a, C>,
    /// The view's part, unless that is a constant.
    part: Option<Part<'a>>,
    /// Packed. In a ring that is tabulated whole, these are the elements themselves.
    pub locators: &'a [u8],
    pub multipliers: &'a [u8],
}

impl<'a, C: Source, A: Arithmetic> RingCode<'a, C, A> {
    #[inline(always)]
    pub fn part(&self) -> Part<'a> {
        self.part.filter(|_| const { C::KNOWN.is_none() }).unwrap_or_else(|| self.view.part())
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

    /// Adds the syndromes of a value at a position.
    #[inline(always)]
    pub fn add_symbol(&self, value: A::Element, position: usize, syndromes: &mut [A::Element]) {
        let weighted = self.ring.mul(value, self.multiplier(position));
        add_column(&self.ring, weighted, self.locator(position), syndromes);
    }

    /// This component of the symbol at an index of an array.
    #[inline(never)]
    pub fn symbol(&self, symbols: &[u8], index: usize) -> A::Element {
        let code = self.part().code;
        self.element(code.plan.symbols.read_digits(code.ring, symbols, index, &mut [0; MAX_DIGITS]))
    }

    /// This component of the element with these written digits.
    #[inline]
    pub fn element(&self, written: &[u64]) -> A::Element {
        let part = self.part();
        A::compose(part.local, &part.code.ring.project::<MAX_DIGITS>(part.component, written))
    }

    /// Whether the [index](Arithmetic::index) of an element is its symbol in the extension.
    #[inline(always)]
    pub fn has_plain_symbols(&self) -> bool {
        A::index(self.ring.zero()).is_some() && self.part().local.from_written.get().is_empty()
    }

    /// Reads all r syndromes from their storage.
    #[inline(always)]
    pub fn load_syndromes(&self, storage: Storage, bytes: &[u8], syndromes: &mut [A::Element]) {
        let part @ Part { plan, local, .. } = self.part();
        let ring = self.ring;
        match storage {
            Storage::Ring => {
                syndromes.copy_from_slice(bytemuck::cast_slice(&bytes[..size_of_val(syndromes)]))
            }
            Storage::Field => {
                for (check, syndrome) in syndromes.iter_mut().enumerate() {
                    let element = read_packed(bytes, plan.form.size(), check) as u32;
                    *syndrome = ring.lift(plan.form.decode(&local.field, element), 0);
                }
            }
            Storage::Integer | Storage::Digits => {
                for (check, own) in part.table::<Lineage>(plan.lineage).iter().enumerate() {
                    syndromes[check] = if own.steps == 0 {
                        let first = usize::from(own.leader) * local.digits();
                        if storage == Storage::Integer && local.has_one_modulus() {
                            ring.of_rows(&bytes[first..])
                        } else {
                            self.read_rows(bytes, first)
                        }
                    } else {
                        let source = syndromes[usize::from(own.source)];
                        (0..plan.conjugacy.frobenius_steps).fold(source, |a, _| ring.frobenius(a))
                    };
                }
            }
        }
    }

    /// The inverse of [`load_syndromes`](Self::load_syndromes).
    pub fn store_syndromes(&self, storage: Storage, syndromes: &[A::Element], bytes: &mut [u8]) {
        let Part { plan, local, .. } = self.part();
        match storage {
            Storage::Ring => {
                bytes[..size_of_val(syndromes)].copy_from_slice(bytemuck::cast_slice(syndromes))
            }
            Storage::Field => {
                for (check, &syndrome) in syndromes.iter().enumerate() {
                    let element = plan.form.encode(&local.field, self.ring.residue(syndrome));
                    write_packed(bytes, plan.form.size(), check, element.into());
                }
            }
            Storage::Integer | Storage::Digits => self.leading_digits(syndromes, |row, digit| {
                write_packed(bytes, plan.row_width(), row, digit * self.part().row_scale(row));
            }),
        }
    }

    /// The element in the rows from `first` on.
    #[inline(never)]
    fn read_rows(&self, bytes: &[u8], first: usize) -> A::Element {
        let part = self.part();
        let digits = &mut [0; MAX_DIGITS][..part.local.digits()];
        digits.iter_mut().zip(first..).for_each(|(digit, row)| *digit = part.read_row(bytes, row));
        A::compose(part.local, digits)
    }

    /// Visits each row of the check matrix over the integers with its digit of the syndromes.
    pub fn leading_digits(&self, syndromes: &[A::Element], mut visit: impl FnMut(usize, u64)) {
        let part @ Part { local, .. } = self.part();
        let mut digits = [0; MAX_DIGITS];
        let lineage = part.table::<Lineage>(part.plan.lineage);
        for (&syndrome, own) in syndromes.iter().zip(lineage).filter(|(_, own)| own.steps == 0) {
            A::digits(local, syndrome, &mut digits);
            let first = usize::from(own.leader) * local.digits();
            (0..local.digits()).for_each(|i| visit(first + i, digits[i]));
        }
    }
}
