//! Checks a description against its ring, and evaluates its locators and multipliers.

use super::{
    Alphabet, CodeError, Family, Locators, MAX_CHECKS, MAX_DEPTH, MAX_EQUATIONS, MAX_FACTORS,
    MAX_LENGTH, Point, Spec,
};
use crate::ring::local::{AnyDigits, LocalTables, MAX_DIGITS};
use crate::ring::tables::RingTables;

/// The `?` that `const fn` lacks.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}
pub(crate) use attempt;

/// The code of one component: `specs` has one for each, or one for all.
pub(crate) const fn spec_of<'a>(specs: &[Spec<'a>], component: usize) -> Spec<'a> {
    specs[if specs.len() == 1 { 0 } else { component }]
}

/// Checks the sizes, the elements and alpha: all that [`Resolver::new`] relies on.
pub(crate) const fn check_shape(ring: &RingTables, specs: &[Spec]) -> Result<(), CodeError> {
    let components = ring.components.get().len();
    if specs.len() != 1 && specs.len() != components {
        return Err(CodeError::ComponentCount { found: specs.len(), components });
    }
    let (length, alphabet) = (specs[0].length(), specs[0].alphabet);
    if length == 0 || length > MAX_LENGTH {
        return Err(CodeError::Length { length });
    }
    let (mut least, mut most) = (u32::MAX, 0);
    each!(component, 0..components, {
        let spec = spec_of(specs, component);
        if spec.length() != length
            || spec.alphabet as u8 != alphabet as u8
            || matches!(alphabet, Alphabet::Extension) && !ring.shared_extension
        {
            return Err(CodeError::ComponentsDisagree);
        }
        attempt!(check_counts(&spec));
        attempt!(check_elements(ring, &ring.components.get()[component], &spec));
        let resolver = Resolver::new(ring, specs, component);
        attempt!(resolver.check_cost());
        if resolver.alpha_order == 0 {
            return Err(CodeError::AlphaNotUnit);
        }
        if let Locators::Powers(_) = spec.locators {
            least = if resolver.alpha_order < least { resolver.alpha_order } else { least };
            most = if resolver.alpha_order > most { resolver.alpha_order } else { most };
        }
    });
    if least as usize >= length {
        Ok(())
    } else if least == most {
        Err(CodeError::AlphaOrder { order: least, length })
    } else {
        Err(CodeError::AlphaOrdersDiffer { first: most, second: least, length })
    }
}

const fn check_counts(spec: &Spec) -> Result<(), CodeError> {
    let (checks, length) = (spec.checks(), spec.length());
    if checks == 0 || checks > length || checks > MAX_CHECKS {
        return Err(match spec.family {
            Family::Evaluation { dimension } => CodeError::Dimension { dimension, length },
            _ => CodeError::Checks { checks, length },
        });
    }
    let each = match spec.family {
        Family::Bch { .. } | Family::Alternant { .. } => 1,
        Family::Goppa { .. } => checks,
        Family::Srivastava { poles, .. } => poles.len(),
        Family::Evaluation { .. } => length,
    };
    let factors = length as u64 * each as u64;
    if factors > MAX_FACTORS as u64 {
        return Err(CodeError::TooManyFactors { factors });
    }
    match spec.multipliers {
        Some(listed) if listed.len() != length => {
            Err(CodeError::MultiplierCount { found: listed.len(), length })
        }
        _ => Ok(()),
    }
}

const fn check_elements(
    ring: &RingTables,
    local: &LocalTables,
    spec: &Spec,
) -> Result<(), CodeError> {
    let lists: [&[Point]; 4] = [
        spec.alpha.as_slice(),
        if let Locators::Listed(points) = spec.locators { points } else { &[] },
        if let Some(points) = spec.multipliers { points } else { &[] },
        match spec.family {
            Family::Goppa { polynomial: points } | Family::Srivastava { poles: points, .. } => {
                points
            }
            _ => &[],
        },
    ];
    each!(list, 0..lists.len(), {
        each!(index, 0..lists[list].len(), {
            if written_digits(ring, local, lists[list][index]).is_none() {
                return Err(CodeError::ElementOutOfRange);
            }
        });
    });
    Ok(())
}

/// The digits of a point that is written out, if they fit the ring.
const fn written_digits(ring: &RingTables, local: &LocalTables, point: Point) -> Option<AnyDigits> {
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

/// Checks that locators differ by units and that multipliers are units, after [`check_shape`].
///
/// `seen` is scratch space of at least twice the length.
pub(crate) const fn check_columns(
    ring: &RingTables,
    specs: &[Spec],
    seen: &mut [u64],
) -> Result<(), CodeError> {
    each!(component, 0..ring.components.get().len(), {
        let resolver = Resolver::new(ring, specs, component);
        if let Locators::Listed(_) = resolver.spec.locators {
            attempt!(resolver.check_locators(seen));
        } else if resolver.first_root().is_some() {
            continue;
        }
        each!(position, 0..resolver.spec.length(), {
            attempt!(resolver.check_multiplier(position));
        });
    });
    Ok(())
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
        let (local, spec) = (&ring.components.get()[component], spec_of(specs, component));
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
            (resolver.alpha, resolver.alpha_log) = (local.teichmuller_power(log), Some(log));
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

    /// The first root b, if this is a BCH code in the strict sense: X_j = alpha^j and w_j = X_j^b.
    pub const fn first_root(&self) -> Option<i64> {
        match (self.spec.family, self.spec.locators, self.spec.multipliers) {
            (Family::Bch { first_root, .. }, Locators::Powers(_), None) => Some(first_root),
            _ => None,
        }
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
        match self.spec.locators {
            Locators::Powers(_) => self.alpha_power(self.spec.degree_at(position) as i128),
            Locators::Listed(points) => self.element(points[self.spec.degree_at(position)]),
        }
    }

    /// w_j, after [`check_columns`].
    pub const fn multiplier(&self, position: usize) -> AnyDigits {
        if self.has_tabulated_entries() {
            return self.tabulated_entry(position, 0);
        }
        let (local, locator) = (self.local, self.locator(position));
        let listed = self.listed_multiplier(position);
        match self.spec.family {
            Family::Alternant { .. } => listed,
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

    const fn is_unit(&self, a: &AnyDigits) -> bool {
        self.local.coordinate(a, 0) != 0
    }

    /// Refuses what is past the limits before any column is evaluated. The equations of a BCH code depend
    /// on its conjugacy classes, and are counted with its tables.
    const fn check_cost(&self) -> Result<(), CodeError> {
        let (depth, rows) = (self.local.depth(), self.spec.checks() * self.local.digits());
        let subring = matches!(self.spec.alphabet, Alphabet::Ring)
            && self.ring.radices.get().len() < self.local.written_digits;
        if depth > MAX_DEPTH {
            Err(CodeError::TooManyLayers { depth })
        } else if subring && self.first_root().is_none() && rows > MAX_EQUATIONS {
            Err(CodeError::TooManyEquations { rows })
        } else {
            Ok(())
        }
    }

    /// Looks for two equal residues, in a hash table of (residue, position + 1) entries.
    const fn check_locators(&self, seen: &mut [u64]) -> Result<(), CodeError> {
        let slots = 2 * self.spec.length();
        each!(slot, 0..slots, { seen[slot] = 0 });
        each!(position, 0..self.spec.length(), {
            let residue = self.local.coordinate(&self.locator(position), 0) as u64;
            let mut slot = (residue.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize % slots;
            while seen[slot] != 0 {
                if seen[slot] >> 32 == residue {
                    let first = seen[slot] as u32 as usize - 1;
                    return Err(CodeError::LocatorsTooClose { first, second: position });
                }
                slot = (slot + 1) % slots;
            }
            seen[slot] = residue << 32 | (position as u64 + 1);
        });
        Ok(())
    }

    const fn check_multiplier(&self, position: usize) -> Result<(), CodeError> {
        if !self.is_unit(&self.listed_multiplier(position)) {
            return Err(CodeError::MultiplierNotUnit { position });
        }
        let locator = self.locator(position);
        let exponent = match self.spec.family {
            Family::Bch { first_root, .. } => first_root,
            Family::Goppa { polynomial } if !self.is_unit(&self.evaluate(polynomial, &locator)) => {
                return Err(CodeError::GoppaNotUnit { position });
            }
            Family::Srivastava { poles, power, .. } => {
                each!(pole, 0..poles.len(), {
                    if !self.is_unit(&self.local.sub(&locator, &self.element(poles[pole]))) {
                        return Err(CodeError::LocatorAtPole { position, pole });
                    }
                });
                power
            }
            _ => 0,
        };
        if exponent != 0 && !self.is_unit(&locator) {
            return Err(CodeError::LocatorNotUnit { position });
        }
        Ok(())
    }
}
