//! The layered decoder for one word in the `Digits` storage.

use super::elimination::{Elimination, elimination_bytes};
use super::integers::Term;
use super::matrix::Descent;
use crate::engine::bits::max;
use crate::engine::code::{Part, Source, View};
use crate::engine::decoders::one_layer::{OneLayer, one_layer_bytes};
use crate::engine::field::kernel::run_on_field;
use crate::engine::memory::room;
use crate::engine::scalar::field_decoder::{FieldDecoder, field_decoder_bytes};
use crate::engine::steps::key_equation::{LayerError, Problem};
use crate::engine::steps::layers::{Layers, OneWord, decode_layers};
use crate::ring::MAX_DIGITS;
use crate::ring::local::AnyDigits;
use crate::ring::modulus::inverse_of_odd;
use crate::ring::table::read_packed;
use crate::simd::Cpu;

/// The scratch space of [`solve_digits`].
pub(crate) const fn solve_digits_bytes(part: &Part) -> usize {
    let plan = part.plan;
    let unknowns = plan.checks * part.code.plan.symbols.digits;
    let elimination = match plan.digit_matrix().descent {
        Descent::Elimination => elimination_bytes(unknowns) + plan.syndrome_bytes,
        _ => 0,
    };
    let field =
        max(field_decoder_bytes(part), if plan.has_lanes() { one_layer_bytes(part) } else { 0 });
    let arrays =
        room(plan.leaders, 4) + room(plan.checks, size_of::<LayerError>()) + room(plan.checks, 4);
    arrays + elimination + max(field, room(unknowns, size_of::<Term>()))
}

/// Adds the errors in one component of the ring to a word's errata, and returns whether it found them.
/// With `each_layer`, every layer may have as many errors as the radius.
#[inline(never)]
pub(crate) fn solve_digits<C: Source>(
    view: View<C>,
    cpu: Option<Cpu>,
    mut word: OneWord,
    each_layer: bool,
) -> bool {
    let part = view.part();
    let plan = part.plan;
    let matrix = plan.digit_matrix();
    let known = (matrix.descent == Descent::Elimination && !each_layer).then(|| {
        let most = (plan.checks + word.erasures.len()) / 2;
        let received: &mut [u8] = word.scratch.take(matrix.column_bytes());
        received.copy_from_slice(&word.syndromes[..matrix.column_bytes()]);
        let elimination =
            Elimination::new(&part, most * part.code.plan.symbols.digits, &mut word.scratch);
        Known { elimination, received, positions: word.scratch.take(most), count: 0 }
    });
    let leaders = word.scratch.take(plan.leaders);
    let errors = word.scratch.take(plan.checks);
    let mut steps = Steps { view, cpu, word, leaders, errors, length: 0, known, next: 0 };
    let erasures = steps.word.erasures;
    (erasures.is_empty()
        || steps.eliminate(erasures.iter().map(|&position| position as u32)).is_some())
        && decode_layers(&mut steps, part.local.depth(), true)
        && steps.record_known()
}

/// The positions that have been found, and the syndromes as they came.
struct Known<'a> {
    elimination: Elimination<'a>,
    received: &'a [u8],
    positions: &'a mut [u32],
    count: usize,
}

struct Steps<'a, 'e, C> {
    view: View<'a, C>,
    cpu: Option<Cpu>,
    word: OneWord<'a, 'e>,
    /// The coordinate of each leading syndrome in the layer in hand, and the first `length` errors there.
    leaders: &'a mut [u32],
    errors: &'a mut [LayerError],
    length: usize,
    known: Option<Known<'a>>,
    /// The syndromes are zero in all layers before this one.
    next: usize,
}

impl<C: Source> Layers for Steps<'_, '_, C> {
    type Words = bool;

    #[inline]
    fn load_residues(&mut self, layer: usize, _: bool) -> bool {
        if layer < self.next {
            return false;
        }
        let Part { plan, local, .. } = self.view.part();
        let matrix = plan.digit_matrix();
        let syndromes = &self.word.syndromes[..matrix.column_bytes()];
        let width = matrix.integers.width;
        let p = local.field.prime;
        let mut any =
            bytemuck::cast_slice::<_, u64>(syndromes).iter().fold(0, |any, bits| any | bits);
        if any == 0 || p == 2 && local.is_galois() {
            [4, 2]
                .into_iter()
                .filter(|&bytes| bytes >= width)
                .for_each(|bytes| any |= any >> (8 * bytes));
            self.next = if any == 0 { usize::MAX } else { any.trailing_zeros() as usize };
            if layer < self.next {
                return false;
            }
        }
        let stored = local.stored_layer(layer);
        let m = local.field.degree;
        let groups = syndromes[stored.group * m * width..].chunks(local.digits() * width);
        let pairs = self.leaders.iter_mut().zip(groups.map(|rows| &rows[..m * width]));
        if p == 2 {
            // The layer's bit lies in one byte of each row.
            let byte = stored.exponent as usize / 8;
            let bit = stored.exponent % 8;
            for (leader, rows) in pairs {
                *leader = (0..m).rfold(0, |high, row| {
                    high << 1 | u32::from(rows[row * width + byte] >> bit & 1)
                });
            }
        } else {
            // The earlier digits are zero, so the division by p^j is exact, and is a product modulo 2^64.
            let reciprocal = inverse_of_odd(stored.scale);
            for (leader, rows) in pairs {
                let digit = |row| {
                    matrix.prime.remainder(read_packed(rows, width, row).wrapping_mul(reciprocal))
                        as u32
                };
                *leader = (0..m).rfold(0, |high, row| high * p + digit(row));
            }
        }
        self.leaders.iter().any(|&leader| leader != 0)
    }

    fn find_errors(&mut self, layer: usize, _: bool) -> bool {
        let part = &self.view.part();
        let erasures = self.word.erasures;
        let wants_values = self.known.is_none();
        let mut scratch = self.word.scratch.lend();
        if let Some(cpu) = self.cpu
            && planned!(C, part => part.plan.has_lanes())
        {
            let syndromes = bytemuck::cast_slice(self.leaders);
            let kernel =
                OneLayer { syndromes, layer, erasures, errors: self.errors, wants_values, scratch };
            let Some(length) = run_on_field::<C, _>(cpu, part, kernel) else { return false };
            self.length = length;
            for error in self.errors[..length].iter_mut().filter(|_| wants_values) {
                error.value = part.plan.form.decode(&part.local.field, error.value);
            }
            return true;
        }
        let mut field = FieldDecoder::new(self.view, self.cpu, &mut scratch);
        let problem = Problem::new(part.plan, erasures);
        field.load_leaders(|leader| self.leaders[leader]);
        if !field.locate(problem) {
            return false;
        }
        self.length = field.positions().len();
        for (error, &position) in self.errors.iter_mut().zip(field.positions()) {
            let value = if problem.binary || !wants_values {
                1
            } else {
                field.magnitude(position as usize)
            };
            *error = LayerError { position, value };
        }
        true
    }

    fn subtract_errors(&mut self, layer: usize, _: bool) -> bool {
        if self.known.is_none() {
            return self.subtract_layer(layer).is_some();
        }
        let errors = core::mem::take(&mut self.errors);
        let done = self.eliminate(errors[..self.length].iter().map(|error| error.position));
        self.errors = errors;
        done.is_some()
    }
}

impl<C: Source> Steps<'_, '_, C> {
    /// Moves the coordinates of a layer's errors to the errata, if the alphabet has them.
    fn subtract_layer(&mut self, layer: usize) -> Option<()> {
        let part = self.view.part();
        let matrix = part.plan.digit_matrix();
        let format = &part.code.plan.symbols;
        let OneWord { slot, syndromes, errata, mut scratch, .. } = self.word.lend(0);
        let terms: &mut [Term] = scratch.take(self.length * format.digits);
        let mut buffer = [0; MAX_DIGITS];
        for (error, terms) in self.errors.iter().zip(terms.chunks_exact_mut(format.digits)) {
            let position = error.position as usize;
            let digits = lift(&part, error.value, layer, &mut buffer)?;
            for (index, (term, &digit)) in terms.iter_mut().zip(digits).enumerate() {
                let factor = matrix.integers.neg(matrix.integers.reduce(digit));
                *term = Term { start: matrix.start(position, index), factor };
            }
            errata.add_digits(part.code, slot, position, digits).then_some(())?;
        }
        if layer + 1 < part.local.depth() {
            let sums = &mut syndromes[..matrix.column_bytes()];
            matrix.integers.add_columns(self.cpu, part.table(matrix.region), terms, sums);
        }
        Some(())
    }

    /// Makes some positions known, if the solver eliminates, and leaves of the syndromes what no values
    /// at the known ones explain. It fails once they are more than the radius allows.
    fn eliminate(&mut self, positions: impl Iterator<Item = u32>) -> Option<()> {
        let Some(known) = &mut self.known else { return Some(()) };
        let part = self.view.part();
        let matrix = part.plan.digit_matrix();
        for position in positions {
            if !known.positions[..known.count].contains(&position) {
                *known.positions.get_mut(known.count)? = position;
                known.count += 1;
                for digit in 0..part.code.plan.symbols.digits {
                    known.elimination.add_column(matrix.start(position as usize, digit))?;
                }
            }
        }
        known.elimination.solve(known.received);
        let rest = &mut self.word.syndromes[..matrix.column_bytes()];
        rest.copy_from_slice(known.received);
        matrix.integers.add_columns(
            self.cpu,
            part.table(matrix.region),
            known.elimination.terms(),
            rest,
        );
        Some(())
    }

    /// Moves the values at the known positions to the errata, if they explain all of the syndromes.
    fn record_known(&mut self) -> bool {
        let Some(known) = &self.known else { return true };
        let part @ Part { code, component, .. } = self.view.part();
        let matrix = part.plan.digit_matrix();
        let count = code.plan.symbols.digits;
        let digits = &mut [0; MAX_DIGITS][..count];
        let mut values = known.positions.iter().zip(known.elimination.terms().chunks_exact(count));
        self.word.syndromes[..part.plan.rows * matrix.integers.width]
            .iter()
            .fold(0, |any, byte| any | byte)
            == 0
            && values.all(|(&position, terms)| {
                digits
                    .iter_mut()
                    .zip(terms)
                    .for_each(|(digit, term)| *digit = matrix.integers.neg(term.factor));
                if code.plan.components > 1 {
                    // The value must be zero in the other components.
                    let element: AnyDigits = code.ring.project(component, digits);
                    digits.fill(0);
                    code.ring.embed(component, &element, digits);
                }
                self.word.errata.add_digits(code, self.word.slot, position as usize, digits)
            })
    }
}

/// The digits of the symbol that starts in a layer with this coordinate, if the alphabet has one.
fn lift<'b>(
    part: &Part,
    mut coordinate: u32,
    layer: usize,
    buffer: &'b mut AnyDigits,
) -> Option<&'b [u64]> {
    let Part { code, component, local, plan } = *part;
    let format = &code.plan.symbols;
    if !local.is_galois() || !local.from_written.get().is_empty() {
        *buffer = format.lift(code.ring, component, coordinate, layer)?;
        return Some(&buffer[..format.digits]);
    }
    for digit in &mut buffer[..format.digits] {
        let (rest, own) = plan.digit_matrix().prime.divide(coordinate.into());
        *digit = own * local.layers.get()[layer].scale;
        coordinate = rest as u32;
    }
    (coordinate == 0).then_some(&buffer[..format.digits])
}
