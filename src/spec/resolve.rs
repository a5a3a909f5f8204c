//! Evaluates the locators and multipliers of a description that has been [checked](super::check).

use super::description::{Family, Locators, Point, Spec};
use crate::ring::local::{AnyDigits, LocalTables, MAX_DIGITS};
use crate::ring::tables::RingTables;

/// The code of one component: `specs` has one for each, or one for all.
pub(crate) const fn spec_of<'a>(specs: &[Spec<'a>], component: usize) -> Spec<'a> {
    specs[if specs.len() == 1 { 0 } else { component }]
}

/// The digits of a point that is written out, if they fit the ring.
pub(super) const fn written_digits(
    ring: &RingTables,
    local: &LocalTables,
    point: Point,
) -> Option<AnyDigits> {
    let mut written = [0; MAX_DIGITS];
    match point {
        Point::Power(_) => {}
        Point::Symbol(symbol) => {
            if !ring.split_symbol(symbol, written.split_at_mut(local.written_digits).0) {
                return None;
            }
        }
        Point::Digits(digits) => each!(i, 0..digits.len(), {
            if i >= local.written_digits || digits[i] > ring.radix(i).max {
                return None;
            }
            written[i] = digits[i];
        }),
    }
    Some(written)
}

/// One component's code, with alpha evaluated.
pub(crate) struct Resolver<'a> {
    pub ring: &'a RingTables,
    pub component: usize,
    pub local: &'a LocalTables,
    pub spec: Spec<'a>,
    pub alpha: AnyDigits,
    /// The order of alpha's residue, or 0 if that is zero.
    pub alpha_order: u32,
    /// The e for which alpha is the e-th power of the Teichmüller generator, where that is known.
    alpha_log: Option<u64>,
}

impl<'a> Resolver<'a> {
    pub const fn new(ring: &'a RingTables, specs: &[Spec<'a>], component: usize) -> Self {
        let local = &ring.components.get()[component];
        let spec = spec_of(specs, component);
        let units = local.field.units();
        let mut resolver = Self {
            ring,
            component,
            local,
            spec,
            alpha: [0; MAX_DIGITS],
            alpha_order: 0,
            alpha_log: None,
        };

        // The ring's generator has the same order in all components that share a code.
        let order = if specs.len() == 1 { ring.common_order() } else { units } as i64;
        let exponent = match (spec.alpha, spec.locators) {
            (Some(Point::Power(exponent)), _) => Some(exponent),
            (None, Locators::Powers(length)) if order % length as i64 == 0 => {
                Some(order / length as i64)
            }
            (None, _) => Some(1),
            (Some(point), _) => {
                resolver.alpha = resolver.element(point);
                None
            }
        };
        if let Some(exponent) = exponent {
            let log = exponent.rem_euclid(order) as u64 * (units as u64 / order as u64);
            resolver.alpha = local.teichmuller_power(log);
            resolver.alpha_log = Some(log);
        }
        let residue = local.coordinate(&resolver.alpha, 0);
        if residue != 0 {
            resolver.alpha_order = local.field.order_of(residue);
        }
        if local.field.has_logs() && local.is_teichmuller(&resolver.alpha) {
            resolver.alpha_log = Some(local.field.log_of(residue) as u64);
        }
        resolver
    }

    /// See [`Spec::first_root`].
    pub const fn first_root(&self) -> Option<i64> {
        self.spec.first_root()
    }

    /// The value of a point.
    pub const fn element(&self, point: Point) -> AnyDigits {
        self.checked_element(point).expect("elements are checked before they are evaluated")
    }

    /// The value of a point, if it lies in the ring.
    pub const fn checked_element(&self, point: Point) -> Option<AnyDigits> {
        if let Point::Power(exponent) = point {
            return Some(self.alpha_power(exponent as i128));
        }
        let Some(written) = written_digits(self.ring, self.local, point) else { return None };
        Some(self.ring.project(self.component, written.split_at(self.local.written_digits).0))
    }

    /// alpha^exponent.
    pub const fn alpha_power(&self, exponent: i128) -> AnyDigits {
        match self.alpha_log {
            Some(log) => {
                let exponent = exponent.rem_euclid(self.local.field.units() as i128) as u64;
                self.local.teichmuller_power(log * exponent)
            }
            None => self.signed_power(&self.alpha, exponent as i64),
        }
    }

    /// X_j.
    pub const fn locator(&self, position: usize) -> AnyDigits {
        self.element(self.locator_point(position))
    }

    /// w_j, once the columns have been checked.
    pub const fn multiplier(&self, position: usize) -> AnyDigits {
        if self.has_tabulated_entries() {
            return self.tabulated_entry(position, 0);
        }
        let local = self.local;
        let locator = self.locator(position);
        let listed = self.listed_multiplier(position);
        match self.spec.family {
            Family::Alternant { .. } | Family::Listed(_) => listed,
            Family::Bch { first_root, .. } => {
                local.mul(&listed, &self.signed_power(&locator, first_root))
            }
            Family::Goppa { polynomial } => {
                local.mul(&listed, &self.signed_power(&self.evaluate(polynomial, &locator), -1))
            }
            Family::Srivastava { poles, multiplicity, power } => {
                let mut product = local.integer(1);
                each!(pole, 0..poles.len(), {
                    product = local.mul(&product, &local.sub(&locator, &self.element(poles[pole])));
                });
                let numerator = local.mul(&listed, &self.signed_power(&locator, power));
                local.mul(&numerator, &self.signed_power(&product, -(multiplicity as i64)))
            }
            Family::Evaluation { .. } => {
                let mut product = listed;
                each!(other, 0..self.spec.length(), {
                    if other != position {
                        product = local.mul(&product, &local.sub(&locator, &self.locator(other)));
                    }
                });
                self.signed_power(&product, -1)
            }
        }
    }

    /// Whether each w_j X_j^l is a known power of the Teichmüller generator.
    pub const fn has_tabulated_entries(&self) -> bool {
        self.first_root().is_some() && self.alpha_log.is_some()
    }

    /// w_j X_j^check, in a code that [has them tabulated](Self::has_tabulated_entries).
    pub const fn tabulated_entry(&self, position: usize, check: usize) -> AnyDigits {
        let root = self.first_root().expect("a BCH code") as i128 + check as i128;
        self.alpha_power(root * self.spec.degree_at(position) as i128)
    }

    /// The entry of the list of multipliers, or 1 if there is no list.
    pub const fn listed_multiplier(&self, position: usize) -> AnyDigits {
        match self.spec.multipliers {
            Some(points) => self.element(points[position]),
            None => self.local.integer(1),
        }
    }

    const fn signed_power(&self, a: &AnyDigits, exponent: i64) -> AnyDigits {
        let power = self.local.pow(a, exponent.unsigned_abs());
        if exponent >= 0 {
            power
        } else {
            self.local.inverse(&power).expect("checked to be a unit")
        }
    }

    const fn evaluate(&self, polynomial: &[Point], at: &AnyDigits) -> AnyDigits {
        let mut value = [0; MAX_DIGITS];
        each!(i, 0..polynomial.len(), {
            let coefficient = self.element(polynomial[polynomial.len() - 1 - i]);
            value = self.local.add(&self.local.mul(&value, at), &coefficient);
        });
        value
    }

    pub(super) const fn locator_point(&self, position: usize) -> Point<'a> {
        let degree = self.spec.degree_at(position);
        match self.spec.locators {
            Locators::Powers(_) => Point::Power(degree as i64),
            Locators::Listed(points) => points[degree],
        }
    }
}
