//! A wide code in its arithmetic, as the words v_j f(X_j) with deg f < n - r.
//!
//! The inverses of all X_i - X_j are computed once, so nothing else divides.

use alloc::vec;
use alloc::vec::Vec;

use super::description::{Description, Format};
use super::error::{MAX_TABLE_BYTES, WideError};
use super::symbols::Symbols;
use super::systematic::Systematic;
use crate::spec::CodeError;

/// How some positions determine the others.
pub struct Prediction<R: Symbols> {
    pub trusted: Vec<usize>,
    pub others: Vec<usize>,
    /// A row for f(0), and then one for each other position.
    pub matrix: R::Matrix,
}

impl<R: Symbols> Clone for Prediction<R> {
    fn clone(&self) -> Self {
        Self {
            trusted: self.trusted.clone(),
            others: self.others.clone(),
            matrix: self.matrix.clone(),
        }
    }
}

pub struct Tables<R: Symbols> {
    pub ring: R,
    pub format: Format,
    pub checks: usize,
    pub locators: Vec<R::Element>,
    /// 1 / (X_i - X_j) for each j below each i.
    inverses: Vec<R::Element>,
    /// v_j and its inverse, unless all are 1.
    scales: Option<Vec<[R::Element; 2]>>,
    /// The rows w_j X_j^l.
    pub syndromes: R::Matrix,
    /// From the n - r positions at the message's end.
    pub first: Prediction<R>,
    /// From the message, if the alphabet is only the base ring.
    pub subring: Option<Prediction<R>>,
}

/// Inverts all by one inversion, or returns the index of the first that is no unit.
fn invert_all<R: Symbols>(ring: &R, elements: &mut [R::Element]) -> Result<(), usize> {
    let mut products = vec![ring.one()];
    elements.iter().for_each(|own| products.push(ring.mul(&products[products.len() - 1], own)));
    let first_failure = || products.partition_point(|own| ring.inverse(own).is_some()) - 1;
    let mut rest = ring.inverse(&products[elements.len()]).ok_or_else(first_failure)?;
    for (own, before) in elements.iter_mut().zip(&products).rev() {
        rest = ring.mul(&rest, &core::mem::replace(own, ring.mul(&rest, before)));
    }
    Ok(())
}

impl<R: Symbols> Tables<R> {
    pub fn new(ring: R, description: &Description) -> Result<Self, WideError> {
        let Description { checks, is_evaluation, .. } = *description;
        let length = description.locators.len();
        let bytes = length as u64
            * (length * size_of::<R::Element>() + 3 * checks * ring.entry_bytes()) as u64;
        (bytes <= MAX_TABLE_BYTES as u64).then_some(()).ok_or(WideError::TooLong)?;
        let locators = Vec::from_iter(description.locators.iter().map(|own| ring.compose(own)));
        let pairs = || (0..length).flat_map(|second| (0..second).map(move |first| (first, second)));
        let mut inverses = Vec::from_iter(
            pairs().map(|(first, second)| ring.sub(&locators[second], &locators[first])),
        );
        invert_all(&ring, &mut inverses).map_err(|index| {
            let (first, second) = pairs().nth(index).unwrap_or_default();
            CodeError::LocatorsTooClose { first, second }
        })?;
        let given = Vec::from_iter(description.multipliers.iter().map(|own| ring.compose(own)));
        let mut reciprocals = given.clone();
        invert_all(&ring, &mut reciprocals)
            .map_err(|position| CodeError::MultiplierNotUnit { position })?;
        let first =
            Prediction { trusted: Vec::new(), others: Vec::new(), matrix: R::Matrix::default() };
        let format = Format::new(&description.radices);
        let mut own = Self {
            ring,
            format,
            checks,
            locators,
            inverses,
            scales: None,
            syndromes: R::Matrix::default(),
            first,
            subring: None,
        };

        // v_j w_j is 1 over the product of the X_j - X_i.
        let ring = &own.ring;
        let all = Vec::from_iter(0..length);
        let duals = Vec::from_iter(
            (0..length)
                .map(|position| ring.mul(&reciprocals[position], &own.weight(position, &all))),
        );
        let (scales, mut row) = if is_evaluation { (given, duals) } else { (duals, given) };
        let mut reciprocals = scales.clone();
        _ = invert_all(ring, &mut reciprocals);
        own.scales = scales
            .iter()
            .any(|scale| *scale != ring.one())
            .then(|| scales.into_iter().zip(reciprocals).map(Into::into).collect());
        let mut entries = Vec::new();
        for _ in 0..checks {
            entries.extend(&row);
            row.iter_mut()
                .zip(&own.locators)
                .for_each(|(entry, locator)| *entry = ring.mul(entry, locator));
        }
        ring.fill(&mut own.syndromes, length, &entries);

        let mut first = own.first.clone();
        own.predict(
            &mut first,
            &Vec::from_iter(if description.is_message_first {
                length - checks..length
            } else {
                0..checks
            }),
            &mut entries,
        );
        own.first = first;
        if let Some(quotient) =
            description.quotient.as_ref().filter(|own| own.wrap.len() > format.digits)
        {
            let Systematic { message, parity, entries } = Systematic::new(description, quotient)?;
            let entries = message
                .iter()
                .map(|_| own.ring.zero())
                .chain(entries.iter().map(|entry| own.ring.compose(&[*entry])));
            let mut matrix = R::Matrix::default();
            own.ring.fill(&mut matrix, message.len(), &Vec::from_iter(entries));
            own.subring = Some(Prediction { trusted: message, others: parity, matrix });
        }
        Ok(own)
    }

    /// n - r.
    pub fn threshold(&self) -> usize {
        self.locators.len() - self.checks
    }

    /// 1 / (X_i - X_j).
    #[inline]
    fn inverse(&self, i: usize, j: usize) -> R::Element {
        match i > j {
            true => self.inverses[i * (i - 1) / 2 + j],
            false => self.ring.sub(&self.ring.zero(), &self.inverses[j * (j - 1) / 2 + i]),
        }
    }

    /// The product of the 1 / (X_j - X_i) over the others of some positions.
    fn weight(&self, j: usize, among: &[usize]) -> R::Element {
        among
            .iter()
            .filter(|&&i| i != j)
            .fold(self.ring.one(), |product, &i| self.ring.mul(&product, &self.inverse(j, i)))
    }

    /// Multiplies by v_j, or divides by it.
    #[inline]
    pub fn scaled(&self, value: R::Element, position: usize, divides: bool) -> R::Element {
        self.scales
            .as_ref()
            .map_or(value, |all| self.ring.mul(&value, &all[position][usize::from(divides)]))
    }

    /// Makes a prediction by Lagrange's formula, from the first n - r positions that are not `suspect`.
    pub fn predict(
        &self,
        prediction: &mut Prediction<R>,
        suspect: &[usize],
        entries: &mut Vec<R::Element>,
    ) {
        let Self { ring, locators, .. } = self;
        let Prediction { trusted, others, matrix } = prediction;
        self.choose(suspect, trusted);
        others.clear();
        others.extend((0..locators.len()).filter(|own| trusted.binary_search(own).is_err()));
        let count = trusted.len();
        entries.clear();
        entries.extend(trusted.iter().map(|&j| self.scaled(self.weight(j, trusted), j, true)));
        let vanishing = |point: &R::Element, except: usize| {
            trusted
                .iter()
                .filter(|&&i| i != except)
                .fold(ring.one(), |product, &i| ring.mul(&product, &ring.sub(point, &locators[i])))
        };
        for &other in &*others {
            let factor = self.scaled(vanishing(&locators[other], other), other, false);
            for (index, &j) in trusted.iter().enumerate() {
                entries
                    .push(ring.mul(&ring.mul(&factor, &self.inverse(other, j)), &entries[index]));
            }
        }
        entries
            .iter_mut()
            .zip(&*trusted)
            .for_each(|(own, &j)| *own = ring.mul(own, &vanishing(&ring.zero(), j)));
        ring.fill(matrix, count, entries);
    }

    /// The first n - r positions that are not `suspect`.
    #[inline]
    pub fn choose(&self, suspect: &[usize], chosen: &mut Vec<usize>) {
        chosen.clear();
        chosen.extend(
            (0..self.locators.len()).filter(|own| !suspect.contains(own)).take(self.threshold()),
        );
    }

    /// Replaces the symbols at some increasing positions by the divided differences of f there.
    #[inline]
    pub fn divide_differences(&self, positions: &[usize], values: &mut [R::Element]) {
        values
            .iter_mut()
            .zip(positions)
            .for_each(|(own, &position)| *own = self.scaled(*own, position, true));
        for order in 1..values.len() {
            for index in (order..values.len()).rev() {
                let difference = self.ring.sub(&values[index], &values[index - 1]);
                values[index] = self
                    .ring
                    .mul(&difference, &self.inverse(positions[index], positions[index - order]));
            }
        }
    }

    /// The value of f at a point, by Newton's formula.
    #[inline]
    pub fn value(
        &self,
        positions: &[usize],
        differences: &[R::Element],
        point: &R::Element,
    ) -> R::Element {
        let ring = &self.ring;
        let lower = positions.iter().zip(&differences[..differences.len() - 1]);
        lower.rfold(differences[differences.len() - 1], |high, (&position, own)| {
            ring.add(&ring.mul(&high, &ring.sub(point, &self.locators[position])), own)
        })
    }

    /// Replaces divided differences by the coefficients of f, constant first.
    pub fn expand(&self, positions: &[usize], differences: &mut [R::Element]) {
        for start in (0..differences.len() - 1).rev() {
            for degree in start..differences.len() - 1 {
                let term =
                    self.ring.mul(&self.locators[positions[start]], &differences[degree + 1]);
                differences[degree] = self.ring.sub(&differences[degree], &term);
            }
        }
    }
}
