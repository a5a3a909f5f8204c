//! Forney's formula in the residue field, with a lane for each error or for each word.
//!
//! Reversed, Λ is a multiple of prod_j (z - X_j) and Ω is the same multiple of
//! sum_j e_j w_j prod_(i != j) (z - X_i). So e_j = Ω(X_j) / (w_j Λ'(X_j)).

use super::key_equation::{LayerError, Solution};
use super::many_locators::ManyLocators;
use crate::engine::bits::Ones;
use crate::engine::code::Part;
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::{ALIGN, Scratch};

/// The coefficients of the reversed Ω and Λ', each in all the lanes that it serves.
pub(crate) trait Polynomials<L: Lanes> {
    /// The number of coefficients in each.
    fn terms(&self) -> usize;

    /// Those of one degree.
    fn coefficients(&self, lanes: L, degree: usize) -> [L::Vector; 2];

    /// That of Ω, if it is the same in all lanes.
    #[inline(always)]
    fn shared(&self, _degree: usize) -> Option<L::Element> {
        None
    }

    /// Ω(X) / w and Λ'(X), whose quotient is the error, given X and the weights 1 / w.
    #[inline(always)]
    fn fraction(&self, lanes: L, locators: L::Vector, weights: L::Vector) -> [L::Vector; 2] {
        let Some(highest) = self.terms().checked_sub(1) else { return [lanes.zero(); 2] };
        // Horner's rule in X^2 is half as long a chain, since the pairs of terms wait for nothing.
        let x = lanes.spread(locators);
        let square = lanes.spread(lanes.mul(&x, locators));
        let [mut above, mut below] = match highest % 2 {
            0 => self.coefficients(lanes, highest),
            _ => self.pair(lanes, locators, &x, highest - 1),
        };
        for half in (0..highest / 2).rev() {
            let [upper, lower] = self.pair(lanes, locators, &x, 2 * half);
            above = lanes.add(lanes.mul(&square, above), upper);
            below = lanes.add(lanes.mul(&square, below), lower);
        }
        [lanes.mul(&lanes.spread(weights), above), below]
    }

    /// The coefficients of an even degree, plus X times those of the next.
    #[inline(always)]
    fn pair(&self, lanes: L, locators: L::Vector, x: &L::Spread, degree: usize) -> [L::Vector; 2] {
        let [above, below] = self.coefficients(lanes, degree);
        let [upper, lower] = self.coefficients(lanes, degree + 1);
        // In characteristic 2, Λ' has no terms of odd degree.
        let below = if L::BINARY { below } else { lanes.add(below, lanes.mul(x, lower)) };
        let upper = match self.shared(degree + 1) {
            Some(element) if size_of::<L::Element>() == 1 && !L::CHEAP_PRODUCTS => {
                lanes.scale(lanes.factor(element), locators)
            }
            _ => lanes.mul(x, upper),
        };
        [lanes.add(above, upper), below]
    }
}

impl<L: Lanes> Polynomials<L> for Solution<'_, L> {
    #[inline(always)]
    fn terms(&self) -> usize {
        self.length
    }

    #[inline(always)]
    fn shared(&self, degree: usize) -> Option<L::Element> {
        Some(self.evaluator[self.length - 1 - degree])
    }

    #[inline(always)]
    fn coefficients(&self, lanes: L, degree: usize) -> [L::Vector; 2] {
        let index = self.length - 1 - degree;
        let slope = derive(lanes, lanes.splat(self.locator[index]), degree + 1);
        [lanes.splat(self.evaluator[index]), slope]
    }
}

/// The polynomials of a word in each lane, reversed to its own length.
pub(crate) struct EachLane<'a, L: Lanes> {
    evaluator: &'a [L::Vector],
    derivative: &'a [L::Vector],
}

impl<'a, L: Lanes> EachLane<'a, L> {
    /// Serves the lanes whose length is at most `longest`, and takes twice as many vectors, plus one.
    #[inline(always)]
    pub fn new(lanes: L, solved: &ManyLocators<L>, longest: usize, mut room: Scratch<'a>) -> Self {
        let evaluator = room.take(longest);
        let locator = room.take(longest + 1);
        solved.reverse(lanes, solved.evaluator, 1, evaluator);
        solved.reverse(lanes, solved.locator, 0, locator);
        for (degree, coefficient) in locator.iter_mut().enumerate().skip(1) {
            *coefficient = derive(lanes, *coefficient, degree);
        }
        Self { evaluator, derivative: &locator[1..] }
    }
}

impl<L: Lanes> Polynomials<L> for EachLane<'_, L> {
    #[inline(always)]
    fn terms(&self) -> usize {
        self.evaluator.len()
    }

    #[inline(always)]
    fn coefficients(&self, _: L, degree: usize) -> [L::Vector; 2] {
        [self.evaluator[degree], self.derivative[degree]]
    }
}

/// What the coefficient of a degree becomes in the derivative.
#[inline(always)]
fn derive<L: Lanes>(lanes: L, coefficient: L::Vector, degree: usize) -> L::Vector {
    if L::BINARY {
        return if degree % 2 == 1 { coefficient } else { lanes.zero() };
    }
    lanes.scale(lanes.factor(lanes.encode(degree as u32 % lanes.field().prime)), coefficient)
}

/// An error for each of a set of lanes, `stride` apart.
pub(crate) struct Spaced<'a> {
    pub errors: &'a mut [LayerError],
    pub stride: usize,
    pub lanes: u64,
}

impl Spaced<'_> {
    /// Sets the values of the errors, each of which is at a root of its lane's locator. Returns the lanes
    /// in which that root is a repeated one, and so has no value.
    #[inline(always)]
    pub fn evaluate<L: Lanes>(
        self,
        lanes: L,
        part: &Part,
        polynomials: &impl Polynomials<L>,
    ) -> u64 {
        let points: &[L::Element] = part.table(part.plan.points);
        let weights: &[L::Element] = part.table(part.plan.weights);
        let mut above = [0.into(); ALIGN];
        let mut below = above;
        for lane in Ones(self.lanes) {
            let position = self.errors[lane * self.stride].position as usize;
            above[lane] = points[position];
            below[lane] = weights[position];
        }
        let fraction = polynomials.fraction(lanes, lanes.load(&above), lanes.load(&below));
        lanes.store(fraction[0], &mut above);
        lanes.store(fraction[1], &mut below);
        let repeated = self.lanes & lanes.zero_bits(fraction[1]);
        for lane in Ones(self.lanes & !repeated) {
            let error = lanes.field().div(lanes.decode(above[lane]), lanes.decode(below[lane]));
            self.errors[lane * self.stride].value = lanes.encode(error).into();
        }
        repeated
    }
}
