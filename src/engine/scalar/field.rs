//! Arithmetic in the residue field, on residues: the integers whose base-p digits are coefficients.

use crate::engine::code::{Part, Source, View};
use crate::engine::memory::{IS_SMALL, Region};
use crate::engine::tables::exponents::Exponents;
use crate::ring::field::Field;
use crate::ring::table::read_packed;
use crate::simd::formulas;

/// Evaluates an expression with a name bound to the [`ResidueField`] of a view of the code `C`.
macro_rules! with_field {
    ($view:expr, $field:ident => $body:expr) => {{
        let part = $view.part();
        select!(C, part {
            BinaryField::suits(&part.local.field) => { let $field = BinaryField::new(&part.local.field); $body },
            OddField::suits(&part.local.field) => { let $field = OddField::new(&part.local.field); $body },
            !BinaryField::suits(&part.local.field) && !OddField::suits(&part.local.field) => { let $field = $view; $body },
        })
    }};
}

/// The operations of a finite field with generator g.
pub(crate) trait ResidueField: Copy {
    fn add(self, a: u32, b: u32) -> u32;
    fn sub(self, a: u32, b: u32) -> u32;
    fn mul(self, a: u32, b: u32) -> u32;

    /// a / b, for b other than zero.
    fn div(self, a: u32, b: u32) -> u32;

    /// g^(a b), for a and b below the order of g, in a field that has logarithms.
    fn exp(self, a: u32, b: u32) -> u32;

    /// The residue of X_j.
    #[inline(always)]
    fn locator(self, part: &Part, position: usize) -> u32 {
        match &part.plan.exponents {
            Some(exponents) => self.exp(exponents.locator, exponents.degree(position)),
            None => stored(part, part.plan.points, position),
        }
    }

    /// The residue of w_j.
    #[inline(always)]
    fn multiplier(self, part: &Part, position: usize) -> u32 {
        match &part.plan.exponents {
            Some(all @ Exponents { multiplier: Some(log), .. }) => {
                self.exp(*log, all.degree(position))
            }
            _ => self.div(1, stored(part, part.plan.weights, position)),
        }
    }

    formulas! {
        /// a^exponent, for a small exponent above 0.
        fn pow(self, a: u32, exponent: u32) -> u32 { (1..exponent).fold(a, |power, _| self.mul(power, a)) }

        /// a, in the form in which it multiplies fastest.
        fn factor(self, a: u32) -> u32 { a }

        /// The product of such a factor and b.
        fn scale(self, factor: u32, b: u32) -> u32 { self.mul(factor, b) }
    }
}

#[inline(always)]
fn stored(part: &Part, table: Region, position: usize) -> u32 {
    let element = read_packed(part.table(table), part.plan.form.size(), position);
    part.plan.form.decode(&part.local.field, element as u32)
}

/// GF(2^m), m <= 16, by logarithms. Most codes have such a field. The general arithmetic is slower,
/// since for a run-time code it asks at each operation what the field is.
#[derive(Clone, Copy)]
pub(crate) struct BinaryField<'a> {
    pub log: &'a [u16],
    /// Two periods of g^i, so that a sum of logarithms needs no reduction.
    pub antilog: &'a [u16],
    /// m, and 2^m - 1.
    pub degree: usize,
    units: u32,
}

impl<'a> BinaryField<'a> {
    #[inline(always)]
    pub const fn suits(field: &Field) -> bool {
        field.prime == 2 && field.has_logs()
    }

    #[inline(always)]
    pub fn new(field: &'a Field) -> Self {
        let Field { log, antilog, degree, .. } = field;
        Self { log: log.get(), antilog: antilog.get(), degree: *degree, units: field.units() }
    }

    /// The order of g is odd, so one of log a and log a plus that order is even.
    #[inline(always)]
    pub fn sqrt(self, a: u32) -> u32 {
        if a == 0 { 0 } else { self.antilog((self.log(a) + self.log(a) % 2 * self.units) / 2) }
    }

    formulas! {
        pub fn log(self, a: u32) -> u32 { self.log[a as usize].into() }
        fn antilog(self, exponent: u32) -> u32 { self.antilog[exponent as usize].into() }
    }
}

impl ResidueField for BinaryField<'_> {
    #[inline(always)]
    fn mul(self, a: u32, b: u32) -> u32 {
        if a == 0 || b == 0 { 0 } else { self.antilog(self.log(a) + self.log(b)) }
    }

    #[inline(always)]
    fn div(self, a: u32, b: u32) -> u32 {
        if a == 0 { 0 } else { self.antilog(self.log(a) + self.units - self.log(b)) }
    }

    #[inline(always)]
    fn scale(self, factor: u32, b: u32) -> u32 {
        match self.antilog.get((factor + self.log(b)) as usize) {
            Some(&product) if b != 0 => product.into(),
            _ => 0,
        }
    }

    formulas! {
        fn add(self, a: u32, b: u32) -> u32 { a ^ b }
        fn sub(self, a: u32, b: u32) -> u32 { a ^ b }

        /// As 2^m = 1 modulo the order of g, the bits above m can be added to the others.
        fn exp(self, a: u32, b: u32) -> u32 { self.antilog(((a * b) & self.units) + ((a * b) >> self.degree)) }

        /// Its logarithm. That of zero takes any sum past the table.
        fn factor(self, a: u32) -> u32 { if a == 0 { 2 * self.units } else { self.log(a) } }
    }
}

/// GF(p^m) for an odd p and m > 1, by logarithms. A sum is a (1 + b / a).
#[derive(Clone, Copy)]
pub(crate) struct OddField<'a> {
    log: &'a [u16],
    antilog: &'a [u16],
    /// 1 + g^i.
    successor: &'a [u16],
    units: usize,
}

impl<'a> OddField<'a> {
    /// Firmware is smaller with the general arithmetic, which is not inlined.
    #[inline(always)]
    pub const fn suits(field: &Field) -> bool {
        !IS_SMALL && field.prime != 2 && field.degree > 1 && field.has_logs()
    }

    #[inline(always)]
    pub fn new(field: &'a Field) -> Self {
        let Field { log, antilog, successor, .. } = field;
        let units = field.units() as usize;
        Self { log: log.get(), antilog: antilog.get(), successor: successor.get(), units }
    }

    /// a + g^exponent, for an exponent below the order of g.
    #[inline(always)]
    fn add_power(self, a: u32, exponent: usize) -> u32 {
        if a == 0 {
            return self.antilog(exponent);
        }
        let ratio = self.reduced(exponent + self.units - self.log(a));
        self.mul(a, self.successor[ratio].into())
    }

    formulas! {
        fn log(self, a: u32) -> usize { self.log[a as usize].into() }
        fn antilog(self, exponent: usize) -> u32 { self.antilog[exponent].into() }

        /// An exponent below twice the order of g, modulo that order.
        fn reduced(self, exponent: usize) -> usize { exponent.min(exponent.wrapping_sub(self.units)) }
    }
}

impl ResidueField for OddField<'_> {
    formulas! {
        fn add(self, a: u32, b: u32) -> u32 { if b == 0 { a } else { self.add_power(a, self.log(b)) } }

        /// -1 is g to half its order.
        fn sub(self, a: u32, b: u32) -> u32 { if b == 0 { a } else { self.add_power(a, self.reduced(self.log(b) + self.units / 2)) } }

        fn mul(self, a: u32, b: u32) -> u32 { if a == 0 || b == 0 { 0 } else { self.antilog(self.log(a) + self.log(b)) } }
        fn div(self, a: u32, b: u32) -> u32 { if a == 0 { 0 } else { self.antilog(self.log(a) + self.units - self.log(b)) } }
        fn exp(self, a: u32, b: u32) -> u32 { self.antilog((a * b % self.units as u32) as usize) }
        fn pow(self, a: u32, exponent: u32) -> u32 { if a == 0 { 0 } else { self.exp(self.log(a) as u32, exponent) } }
    }
}

/// Any residue field.
impl<C: Source> ResidueField for View<'_, C> {
    fn add(self, a: u32, b: u32) -> u32 {
        self.part().local.field.add(a, b)
    }

    fn sub(self, a: u32, b: u32) -> u32 {
        self.add(a, self.part().local.field.neg(b))
    }

    fn mul(self, a: u32, b: u32) -> u32 {
        self.part().local.field.mul(a, b)
    }

    fn div(self, a: u32, b: u32) -> u32 {
        self.part().local.field.div(a, b)
    }

    fn exp(self, a: u32, b: u32) -> u32 {
        let field = &self.part().local.field;
        field.antilog.get()[(a * b % field.units()) as usize].into()
    }
}
