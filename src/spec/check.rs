//! Checks a description against its ring and against the limits.

use super::description::{Alphabet, Family, Locators, Point, Spec};
use super::error::CodeError;
use super::limits::{MAX_CHECKS, MAX_DEPTH, MAX_EQUATIONS, MAX_FACTORS, MAX_LENGTH};
use super::resolve::{Resolver, spec_of, written_digits};
use crate::ring::local::LocalTables;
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

/// Checks the sizes, the elements and alpha: all that [`Resolver::new`] relies on.
pub(crate) const fn check_shape(ring: &RingTables, specs: &[Spec]) -> Result<(), CodeError> {
    let components = ring.components.get().len();
    if specs.len() != 1 && specs.len() != components {
        return Err(CodeError::ComponentCount { found: specs.len(), components });
    }
    let length = specs[0].length();
    let alphabet = specs[0].alphabet;
    if length == 0 || length > MAX_LENGTH {
        return Err(CodeError::Length { length });
    }
    let mut least = u32::MAX;
    let mut most = 0;
    each!(component, 0..components, {
        let spec = spec_of(specs, component);
        if spec.length() != length
            || spec.alphabet as u8 != alphabet as u8
            || matches!(alphabet, Alphabet::Extension) && !ring.shared_extension
        {
            return Err(CodeError::ComponentsDisagree);
        }
        attempt!(check_grades(ring, component, &spec));
        attempt!(check_counts(&spec));
        attempt!(check_elements(ring, &ring.components.get()[component], &spec));
        let resolver = Resolver::new(ring, specs, component);
        attempt!(resolver.check_cost());
        if resolver.alpha_order == 0 {
            return Err(CodeError::AlphaNotUnit);
        }
        if let (Locators::Powers(_), None) = (spec.locators, spec.listed()) {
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

const fn check_grades(ring: &RingTables, component: usize, spec: &Spec) -> Result<(), CodeError> {
    let Some(checks) = spec.grades else { return Ok(()) };
    let local = &ring.components.get()[component];
    let layers = local.characteristic().get().ilog(local.field.prime as u128) as usize;
    let is_galois = ring.components.get().len() == 1 && local.is_galois();
    if !is_galois && spec.unequal_grades().is_some() {
        return Err(CodeError::GradedRing);
    } else if checks.len() != layers {
        return Err(CodeError::GradeCount { found: checks.len(), layers });
    }
    each!(layer, 1..layers, {
        if checks[layer] > checks[layer - 1] {
            return Err(CodeError::GradesIncrease { layer });
        }
    });
    Ok(())
}

const fn check_counts(spec: &Spec) -> Result<(), CodeError> {
    let checks = spec.checks();
    let length = spec.length();
    if checks == 0 || checks > length || checks > MAX_CHECKS {
        return Err(match spec.family {
            Family::Evaluation { dimension } => CodeError::Dimension { dimension, length },
            _ => CodeError::Checks { checks, length },
        });
    }
    let each = match spec.family {
        Family::Bch { .. } | Family::Alternant { .. } | Family::Listed(_) => 1,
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
        spec.family.points(),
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
        attempt!(resolver.check_multipliers());
    });
    Ok(())
}

impl Resolver<'_> {
    /// The residue of a point, which is all that decides whether something is a unit.
    const fn residue(&self, point: Point) -> u32 {
        let Point::Power(exponent) = point else {
            return self.local.coordinate(&self.element(point), 0);
        };
        let exponent = exponent.rem_euclid(self.alpha_order as i64) as u64;
        self.local.field.pow(self.local.coordinate(&self.alpha, 0), exponent)
    }

    /// Refuses what is past the limits before any column is evaluated. The equations of a BCH code depend
    /// on its conjugacy classes, and are counted with its tables.
    const fn check_cost(&self) -> Result<(), CodeError> {
        let depth = self.local.depth();
        let rows = self.spec.checks() * self.local.digits();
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
            let residue = self.residue(self.locator_point(position)) as u64;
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

    const fn check_multipliers(&self) -> Result<(), CodeError> {
        let points = self.spec.family.points();
        let mut residues = [0; MAX_CHECKS + 1];
        each!(index, 0..points.len(), { residues[index] = self.residue(points[index]) });
        each!(position, 0..self.spec.length(), {
            attempt!(self.check_multiplier(position, residues.split_at(points.len()).0));
        });
        Ok(())
    }

    /// Takes the residues of the family's coefficients or poles.
    const fn check_multiplier(&self, position: usize, residues: &[u32]) -> Result<(), CodeError> {
        if matches!(self.spec.multipliers, Some(points) if self.residue(points[position]) == 0) {
            return Err(CodeError::MultiplierNotUnit { position });
        }
        let field = &self.local.field;
        let locator = self.residue(self.locator_point(position));
        let exponent = match self.spec.family {
            Family::Bch { first_root, .. } => first_root,
            Family::Goppa { .. } => {
                let mut value = 0;
                let degree = residues.len() - 1;
                each!(i, 0..degree + 1, {
                    value = field.add(field.mul(value, locator), residues[degree - i]);
                });
                if value == 0 {
                    return Err(CodeError::GoppaNotUnit { position });
                }
                0
            }
            Family::Srivastava { power, .. } => {
                each!(pole, 0..residues.len(), {
                    if residues[pole] == locator {
                        return Err(CodeError::LocatorAtPole { position, pole });
                    }
                });
                power
            }
            Family::Alternant { .. } | Family::Evaluation { .. } | Family::Listed(_) => 0,
        };
        if exponent != 0 && locator == 0 {
            return Err(CodeError::LocatorNotUnit { position });
        }
        Ok(())
    }
}
