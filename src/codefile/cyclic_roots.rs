//! The roots of the generator of a cyclic code, and the BCH code that they give.

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::document::Text;
use super::keys::Keys;
use super::roots::{closure, longest_progression, runs, zeros};
use crate::linear::ByRoots;
use crate::ring::local::{AnyDigits, MAX_DIGITS};
use crate::ring_builder::{BaseRing, Tower};
use crate::spec::MAX_LENGTH;

/// The roots of a monic generator, which are distinct powers of a root of unity of this `order`.
pub struct Roots {
    tower: Tower,
    order: u64,
    zeros: BTreeSet<u64>,
}

fn power(tower: &Tower, order: u64, exponent: u64) -> AnyDigits {
    let local = &tower.tables.components.get()[0];
    local.teichmuller_power(u64::from(local.field.units()) / order * exponent)
}

impl Roots {
    pub fn of(base: &Tower, generator: &[usize]) -> Option<Self> {
        let order = period(base, generator)?;
        let tower =
            splitting(&base.base, base.tables.components.get()[0].field.size.into(), order)?;
        let local = &tower.tables.components.get()[0];
        let coefficients = elements(&tower, generator)?;
        let root = |exponent| power(&tower, order, exponent);
        let residues = Vec::from_iter(coefficients.iter().map(|own| local.coordinate(own, 0)));
        let zeros = zeros(&local.field, local.coordinate(&root(1), 0), &residues);
        let vanishes = |x: AnyDigits| {
            coefficients
                .iter()
                .fold([0; MAX_DIGITS], |high, own| local.add(&local.mul(&high, &x), own))
                == [0; MAX_DIGITS]
        };
        (zeros.len() + 1 == generator.len() && coefficients[0] == local.integer(1)).then_some(())?;
        (local.is_field() || zeros.iter().all(|&zero| vanishes(root(zero)))).then_some(())?;
        Some(Self { tower, order, zeros })
    }

    /// The decoder of the BCH code of the most consecutive roots.
    pub fn decoder(self, length: usize) -> Option<ByRoots> {
        let (start, step, count) = longest_progression(&self.zeros, self.order, length)?;
        let elements = [start, step].map(|exponent| power(&self.tower, self.order, exponent));
        Some(ByRoots::new(self.tower.tables, elements, count, length))
    }

    /// The keys of the BCH code with just these roots and the most checks, and their number.
    pub fn as_bch(&self, length: usize, is_extended: bool) -> Option<(Keys, usize)> {
        let Self { ref tower, order, ref zeros } = *self;
        let q = tower.tables.components.get()[0].base_field_size.into();
        let mut runs = runs(zeros, order, length).into_iter();
        // Only then is the sum of the symbols the check before the first.
        let run = runs.find(|run| {
            (!is_extended || run.first == 1) && closure(run.exponents(order), q, order) == *zeros
        })?;
        let checks = run.count + usize::from(is_extended);
        let powers = (0..length).map(|degree| Text::from(format!("a^{degree}")));
        let keys = Keys {
            extension: tower.extension_text(None).map(Text::from),
            alpha: Some(
                tower
                    .element_text(None, &tower.combine(None, |_| power(tower, order, run.step)))
                    .into(),
            ),
            n: (!is_extended).then_some(length),
            locators: is_extended
                .then(|| Rc::from_iter([String::from("0").into()].into_iter().chain(powers))),
            descending: Some(true),
            checks: Some(checks),
            first_root: Some(if is_extended { 0 } else { run.first as i64 }),
            ..Keys::default()
        };
        Some((keys, checks))
    }
}

/// Some symbols of the base ring as elements of a local ring.
fn elements(tower: &Tower, symbols: &[usize]) -> Option<Vec<AnyDigits>> {
    let element = |&symbol: &usize| {
        let written = &mut [0; MAX_DIGITS][..tower.tables.radices.get().len()];
        tower.tables.split_symbol(symbol as u64, written).then(|| tower.tables.project(0, written))
    };
    symbols.iter().map(element).collect()
}

/// The order of z modulo the residue of a generator, if the ring is local and a code could be so long.
fn period(tower: &Tower, generator: &[usize]) -> Option<u64> {
    let [local] = tower.tables.components.get() else { return None };
    let field = &local.field;
    let residues =
        Vec::from_iter(elements(tower, generator)?.iter().map(|own| local.coordinate(own, 0)));
    let mut one = vec![0; residues.len()];
    // This holds z times the power, so that its first entry is the one to be reduced.
    one[residues.len() - 2] = (residues[0] == 1).then_some(1)?;
    let mut power = one.clone();
    (1..MAX_LENGTH as u64).find(|_| {
        let top = power[0];
        for (own, &coefficient) in power.iter_mut().zip(&residues).filter(|_| top != 0) {
            *own = field.sub(*own, field.mul(top, coefficient));
        }
        power.rotate_left(1);
        power == one
    })
}

/// The least extension that has roots of unity of this order, if its residue field has logarithms.
fn splitting(base: &BaseRing, q: u64, order: u64) -> Option<Tower> {
    let mut sizes = (1..).map_while(|degree| q.checked_pow(degree).filter(|&size| size <= 1 << 16));
    let degree = sizes.position(|size| (size - 1).is_multiple_of(order))? + 1;
    Tower::new(base.clone(), vec![base.default_extension(&[0], degree).ok()?]).ok()
}
