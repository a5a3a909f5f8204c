//! The search for the parity digits of a code over a subring.
//!
//! Take the digits of a word in turn, each with its column of the check matrix over Z_m, where m is
//! the characteristic. Keep generators for the linear forms that vanish on the columns so far. If
//! they vanish on the next column too, its digit is free. Otherwise some least multiple o of the
//! column lies in the span of the earlier ones, and the digit is a *pivot*: one form, worth m / o on
//! its column, fixes it modulo o once the later digits are known. Its quotient by o is free.
//!
//! Positions are taken from the lowest degree up, those that leave the least freedom first. That
//! gives a code over a chain ring its standard form, and a free code only whole message symbols.

use super::elimination::Matrix;
use super::matrix::Column;
use super::parity::{ParityPlan, ParityShape};
use super::plan::Plan;
use super::{Inputs, position_steps};
use crate::ring::MAX_DIGITS;
use crate::ring::table::{packed_width, write_packed};
use crate::ring::tables::RingTables;
use crate::spec::Spec;
use crate::spec::resolve::Resolver;

/// What a position is to the encoder.
const FREE: u64 = 0;
const PARTLY_FREE: u64 = 1;
const FIXED: u64 = 2;

/// How far the search for pivots has got. It sweeps the positions, each time taking those that fix
/// as much as any could in the last sweep.
#[derive(Clone, Copy)]
pub(crate) struct Sweep {
    /// The information that a position must fix to be taken in this sweep; `None` before the first.
    wanted: Option<u64>,
    /// The most that one which was passed over fixes.
    best_left: u64,
    degree: usize,
    /// The number of forms that are left.
    forms: usize,
    /// The number of parity digits or symbols whose part of the inverse is done.
    inverted: usize,
    pub shape: ParityShape,
}

impl Sweep {
    pub const START: Self = Self {
        wanted: None,
        best_left: 0,
        degree: 0,
        forms: 0,
        inverted: 0,
        shape: ParityShape { dimension: 0, pivots: 0, free: true, invertible: true },
    };

    /// Fills the encoder's tables for about this many of the compiler's steps, and returns whether
    /// they are finished. At the start both `bytes` and `work` hold zeros.
    pub const fn advance(
        &mut self,
        inputs: Inputs,
        parity: &ParityPlan,
        bytes: &mut [u8],
        work: &mut [u64],
        steps: u64,
    ) -> bool {
        let plan = inputs.plan;
        let (roles, work) = work.split_at_mut(inputs.plan.length);
        if self.inverted != 0 {
            // The pivots were chosen by an earlier call.
        } else if parity.rows == 0 {
            each!(degree, 0..plan.checks, { roles[inputs.specs[0].degree_at(degree)] = FIXED });
        } else {
            let mut solver = Solver::new(inputs, parity, work, self);
            let finished = self.choose_pivots(&mut solver, roles, bytes, steps);
            self.forms = solver.forms.rows;
            self.shape.pivots = solver.pivots;
            self.shape.invertible &= solver.invertible;
            if !finished {
                return false;
            }
        }
        // The first call here may have used up its steps already, so it inverts only one.
        let steps = if self.inverted == 0 && steps != u64::MAX { 0 } else { steps };
        if !parity.inverse.advance(
            inputs,
            parity,
            &self.shape,
            bytes,
            work,
            &mut self.inverted,
            steps,
        ) {
            return false;
        }
        let message = parity.message.of_mut(bytes);
        each!(position, 0..plan.length, {
            if roles[position] != FIXED {
                write_packed(message, 2, self.shape.dimension, position as u64);
                self.shape.dimension += 1;
                self.shape.free &= roles[position] == FREE;
            }
        });
        true
    }

    const fn choose_pivots(
        &mut self,
        solver: &mut Solver,
        roles: &mut [u64],
        bytes: &mut [u8],
        mut steps: u64,
    ) -> bool {
        let inputs = Inputs { ring: solver.ring, specs: solver.specs, plan: solver.plan };
        let rows = solver.parity.rows;
        let plan = inputs.plan;
        let mut whole = 0;
        each!(digit, 0..plan.symbols.digits, {
            whole += information(inputs.ring.radix(digit).get())
        });
        let cyclic = plan.components == 1 && plan.parts[0].cyclic;
        let column_steps = position_steps(inputs) + 5000;
        let mut wanted = if let Some(wanted) = self.wanted { wanted } else { whole };
        while wanted != 0 && solver.forms.rows != 0 {
            self.wanted = Some(wanted);
            if steps == 0 {
                return false;
            }
            let position = inputs.specs[0].degree_at(self.degree);
            if roles[position] == FREE {
                steps = steps.saturating_sub(
                    column_steps
                        + (4 * plan.symbols.digits * solver.forms.rows * (rows + 20)) as u64,
                );
                let fixed = solver.try_position(position);
                if fixed >= wanted {
                    solver.take_position(position, bytes);
                    roles[position] = if fixed == whole { FIXED } else { PARTLY_FREE };
                } else if cyclic && fixed == 0 {
                    // This is the degree of the generator polynomial, and all above it is message.
                    break;
                } else if fixed > self.best_left {
                    self.best_left = fixed;
                }
            }
            self.degree += 1;
            if self.degree == plan.length {
                wanted = self.best_left;
                self.best_left = 0;
                self.degree = 0;
            }
        }
        true
    }
}

struct Solver<'a> {
    ring: &'a RingTables,
    specs: &'a [Spec<'a>],
    plan: &'a Plan,
    parity: &'a ParityPlan,
    /// A row for each form: its values on the current position's columns, then its coefficients.
    forms: Matrix<'a>,
    /// A copy of the values, to try a position on.
    trial: &'a mut [u64],
    /// The current position's columns.
    columns: &'a mut [u64],
    pivots: usize,
    invertible: bool,
}

impl<'a> Solver<'a> {
    const fn new(
        Inputs { ring, specs, plan }: Inputs<'a>,
        parity: &'a ParityPlan,
        work: &'a mut [u64],
        sweep: &Sweep,
    ) -> Self {
        let rows = parity.rows;
        let digits = plan.symbols.digits;
        let (trial, work) = work.split_at_mut(rows * digits);
        let (columns, entries) = work.split_at_mut(rows * digits);
        let mut forms =
            Matrix { modulus: parity.modulus, entries, rows: sweep.forms, width: digits + rows };
        if sweep.wanted.is_none() {
            each!(row, 0..rows, { forms.entries[row * (digits + rows) + digits + row] = 1 });
            forms.rows = rows;
        }
        Self {
            ring,
            specs,
            plan,
            parity,
            forms,
            trial,
            columns,
            pivots: sweep.shape.pivots,
            invertible: true,
        }
    }

    /// Evaluates the forms on a position's columns, and returns the information that they fix.
    const fn try_position(&mut self, position: usize) -> u64 {
        let rows = self.parity.rows;
        let digits = self.plan.symbols.digits;
        let modulus = self.parity.modulus;
        self.load_columns(position);
        each!(entry, 0..self.forms.rows * digits, {
            let form = entry / digits * self.forms.width;
            let column = entry % digits * rows;
            let coefficients = self.forms.entries.split_at(form + digits).1;
            let mut value = 0;
            each!(row, 0..rows, {
                if coefficients[row] != 0 && self.columns[column + row] != 0 {
                    value =
                        modulus.accumulate(value, coefficients[row], self.columns[column + row]);
                }
            });
            self.trial[entry] = modulus.reduce(value);
            self.forms.entries[form + entry % digits] = self.trial[entry];
        });
        let mut trial =
            Matrix { modulus, entries: self.trial, rows: self.forms.rows, width: digits };
        let mut fixed = 0;
        each!(digit, 0..digits, {
            if let Some(pivot) = trial.concentrate(digit) {
                fixed += information(pivot.order);
                trial.annihilate(&pivot);
            }
        });
        fixed
    }

    /// Records the pivots of the position just tried, and drops the forms that it uses up.
    const fn take_position(&mut self, position: usize, bytes: &mut [u8]) {
        let rows = self.parity.rows;
        let digits = self.plan.symbols.digits;
        let width = packed_width(self.parity.modulus.max);
        let form_width = self.forms.width;
        each!(digit, 0..digits, {
            let Some(pivot) = self.forms.concentrate(digit) else { continue };
            let records = self.parity.pivots.of_mut(bytes);
            write_packed(records, 8, 2 * self.pivots, (position << 8 | digit) as u64);
            write_packed(records, 8, 2 * self.pivots + 1, (pivot.order - 1) as u64);
            let equations = self.parity.equations.of_mut(bytes);
            let form = pivot.row * form_width;
            each!(row, 0..rows, {
                let at = 2 * self.pivots * rows + row;
                write_packed(equations, width, at, self.forms.entries[form + digits + row]);
                write_packed(equations, width, at + rows, self.columns[digit * rows + row]);
            });
            self.pivots += 1;
            if pivot.order == self.parity.modulus.get() {
                self.forms.rows -= 1;
                let last = self.forms.rows * form_width;
                each!(i, 0..form_width, {
                    self.forms.entries[form + i] = self.forms.entries[last + i]
                });
            } else {
                self.forms.annihilate(&pivot);
                self.invertible = false;
            }
        });
    }

    /// Computes a position's columns. A digit modulo q enters Z_m multiplied by m / q.
    const fn load_columns(&mut self, position: usize) {
        let mut first_row = 0;
        each!(component, 0..self.plan.components, {
            let resolver = Resolver::new(self.ring, self.specs, component);
            let part = &self.plan.parts[component];
            let local = resolver.local;
            each!(digit, 0..self.plan.symbols.digits, {
                let mut written = [0; MAX_DIGITS];
                written[digit] = 1;
                let value = self.ring.project(component, written.split_at(digit + 1).0);
                let mut column = Column::new(&resolver, part, &value);
                column.start(position);
                each!(leader, 0..part.leaders, {
                    let entry = column.next();
                    let at = digit * self.parity.rows + first_row + leader * local.digits();
                    each!(i, 0..local.digits(), {
                        self.columns[at + i] = self.parity.scaled(entry[i], local.digit_modulus(i));
                    });
                });
            });
            first_row += part.rows;
        });
    }
}

/// The bits needed to tell `order` values apart. A proper divisor always needs fewer.
const fn information(order: u128) -> u64 {
    order.next_power_of_two().ilog2() as u64
}
