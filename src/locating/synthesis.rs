//! The shortest shift register for several sequences, after Schmidt and Sidorenko, *Multi-sequence linear
//! shift-register synthesis: the varying length case*.
//!
//! It is Massey's algorithm with one earlier register for each sequence. It scales where that would divide.

use alloc::vec::Vec;

use super::arithmetic::Arithmetic;

/// A register as it was when it last grew on one sequence, and the term that it missed.
#[derive(Clone, Copy)]
struct Earlier<E> {
    length: usize,
    /// The number of terms up to that one, or 0 if the sequence has not been missed yet.
    terms: usize,
    discrepancy: E,
}

#[derive(Clone)]
pub struct Synthesis<E> {
    register: Vec<E>,
    earlier: Vec<Earlier<E>>,
    /// The coefficients of each earlier register.
    coefficients: Vec<E>,
}

impl<E: Copy> Synthesis<E> {
    pub const fn new() -> Self {
        Self { register: Vec::new(), earlier: Vec::new(), coefficients: Vec::new() }
    }

    /// σ_0, .., σ_t with σ_0 s_j + .. + σ_t s_(j-t) = 0 in each sequence of so many `terms`, if just one such register
    /// is shortest.
    #[inline]
    pub fn shortest(
        &mut self,
        field: &impl Arithmetic<Element = E>,
        mut vanishes: impl FnMut(&E) -> bool,
        sequences: &[E],
        terms: usize,
    ) -> Option<&[E]> {
        let count = sequences.len() / terms;
        let register = &mut self.register;
        register.clear();
        register.push(field.one());
        self.earlier.clear();
        self.earlier.resize(count, Earlier { length: 0, terms: 0, discrepancy: field.one() });
        self.coefficients.clear();
        self.coefficients.resize(count * (terms + 1), field.zero());
        for seen in 1..=terms {
            let states = self.earlier.iter_mut().zip(self.coefficients.chunks_mut(terms + 1));
            for (sequence, (earlier, coefficients)) in sequences.chunks(terms).zip(states) {
                let length = register.len() - 1;
                let products = register.iter().zip(sequence[..seen].iter().rev());
                let discrepancy =
                    products.fold(field.zero(), |sum, (a, b)| field.add(&sum, &field.mul(a, b)));
                if seen <= length || vanishes(&discrepancy) {
                    continue;
                }
                let shift = seen - earlier.terms;
                let reach = shift + earlier.length;
                let grows = reach > length;
                register.resize(reach.max(length) + 1, field.zero());
                for (degree, own) in register.iter_mut().enumerate().rev() {
                    let old = *own;
                    *own = field.mul(own, &earlier.discrepancy);
                    if (shift..=reach).contains(&degree) {
                        *own =
                            field.sub(own, &field.mul(&discrepancy, &coefficients[degree - shift]));
                    }
                    if grows {
                        coefficients[degree] = old;
                    }
                }
                if grows {
                    *earlier = Earlier { length, terms: seen, discrepancy };
                }
            }
        }
        // An earlier register could be added, if a shift took its miss past the end and left it short enough.
        let length = register.len() - 1;
        let is_unique = self.earlier.iter().all(|own| own.terms + length <= own.length + terms);
        is_unique.then_some(register)
    }
}
