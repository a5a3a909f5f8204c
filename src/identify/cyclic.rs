//! The search for the generator of a cyclic code over Z_{p^k}, which may be shortened or extended.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::binary_field::{BinaryField, MAX_DEGREE, reciprocal};
use super::polynomials::{Over, Polynomial};
use super::words::{CONVINCING, Guess, Words, evidence};
use crate::ring::modulus::Modulus;
use crate::spec::MAX_CHECKS;

/// The words that are looked at.
const SAMPLE: usize = 48;

/// Z_{p^k}.
#[derive(Clone, Copy)]
pub struct PrimePower {
    pub prime: u32,
    pub modulus: u32,
}

impl PrimePower {
    pub fn new(modulus: u32) -> Option<Self> {
        let prime =
            (2..=modulus.isqrt()).find(|&own| modulus.is_multiple_of(own)).unwrap_or(modulus);
        (modulus > 1 && prime.pow(modulus.ilog(prime)) == modulus)
            .then_some(Self { prime, modulus })
    }
}

fn over(modulus: u32) -> Over {
    Over(Modulus::new(modulus.into()))
}

/// The guesses for words over this ring. They all have the same codewords.
pub fn guesses(
    ring: PrimePower,
    words: &Words,
    goes_on: &mut dyn FnMut(f64) -> bool,
) -> Vec<Guess> {
    let length = words.length();
    let sample = words.sample(SAMPLE);
    let whole = over(ring.modulus);
    let balanced =
        |word: &&&[u32]| whole.0.reduce(word.iter().map(|&own| u64::from(own)).sum()) == 0;
    let symbol_bits = f64::from(ring.modulus).log2();
    let mut best = (CONVINCING, Vec::new(), false);
    for is_extended in [false, true] {
        let own = sample.iter().filter(|word| !is_extended || balanced(word));
        let own =
            Vec::from_iter(own.map(|word| {
                whole.reduce(word[..length - usize::from(is_extended)].iter().copied())
            }));
        let half = &mut |done| goes_on((f64::from(u8::from(is_extended)) + done) / 2.0);
        let Some(generator) = residue(over(ring.prime), &own, half)
            .and_then(|own_residue| lift(ring, own_residue, &own))
        else {
            continue;
        };
        let degree = generator.len() - 1;
        let bits = (degree + usize::from(is_extended)) as f64 * symbol_bits;
        let weight = evidence(
            multiples(whole, &own, &generator),
            sample.len(),
            bits,
            degree as f64 * symbol_bits,
        );
        // An extension must explain more than the sum that an even code has anyway.
        if weight > best.0 + if is_extended { CONVINCING } else { 0.0 } {
            best = (weight, generator, is_extended);
        }
    }
    let (evidence, generator, is_extended) = best;
    if generator.is_empty() {
        return Vec::new();
    }
    let written = if ring.modulus == 2 && generator.len() < 64 {
        format!("{:#X}", generator.iter().fold(0, |high, &own| high << 1 | u64::from(own)))
    } else {
        format!("[{}]", Vec::from_iter(generator.iter().map(u32::to_string)).join(", "))
    };
    let extension = if is_extended { "extended = true\n" } else { "" };
    let cyclic = format!(
        "family = \"cyclic\"\nring = \"Z{}\"\nn = {length}\ngenerator = {written}\n{extension}",
        ring.modulus
    );
    let bch = (ring.modulus == 2 && !is_extended).then(|| binary_bch(&generator, length)).flatten();
    // Only a short code can be decoded past the bound from its roots.
    let cyclic = (bch.is_none() || length <= 128).then_some(cyclic);
    bch.into_iter().chain(cyclic).map(|code_file| Guess { evidence, code_file }).collect()
}

fn multiples(ring: Over, words: &[Polynomial], of: &[u32]) -> usize {
    words.iter().filter(|word| ring.remainder(word, of).is_empty()).count()
}

/// The generator modulo p: the divisor that accounts for the most checks in all words.
fn residue(
    field: Over,
    words: &[Polynomial],
    goes_on: &mut dyn FnMut(f64) -> bool,
) -> Option<Polynomial> {
    let mut seen = BTreeSet::from([Vec::new()]);
    let words = words.iter().map(|word| field.reduce(word.iter().copied()));
    let words = Vec::from_iter(words.filter(|word| seen.insert(word.clone())));
    // The two words that gave a divisor say little for it.
    let score = |divisor: &Polynomial| match divisor.len() {
        2..=MAX_CHECKS => {
            (2 * multiples(field, &words, divisor)).saturating_sub(3) * (divisor.len() - 1)
        }
        _ => 0,
    };
    // Euclid's algorithm is quadratic, so long words get fewer pairs.
    let length = words.iter().map(Vec::len).max()?;
    let budget = if field.0.max == 1 { 1 << 27 } else { 1 << 22 };
    let count = (budget / (length as u64).pow(2)).clamp(8, 48) as usize;
    let pairs = (1..words.len())
        .flat_map(|gap| (gap..words.len()).map(move |second| (second - gap, second)));
    let mut tried = BTreeSet::new();
    let mut best = (0, Vec::new());
    for (index, (first, second)) in pairs.take(count).enumerate() {
        goes_on(index as f64 / count as f64).then_some(())?;
        let mut divisor = field.common_divisor(&words[first], &words[second]);
        if divisor.len() < 2 || !tried.insert(divisor.clone()) {
            continue;
        }
        // Two multiples of the generator may share more by chance, which a third does not.
        let mut points = score(&divisor);
        for word in words.iter().cycle().skip(second + 1).take(8) {
            let smaller = field.common_divisor(word, &divisor);
            if tried.insert(smaller.clone())
                && let more = score(&smaller)
                && more > points
            {
                divisor = smaller;
                points = more;
            }
        }
        best = best.max((points, divisor));
    }
    (best.0 != 0).then_some(best.1)
}

/// Hensel's lifting. If a word is u g + p^j r modulo p^(j + 1), it is a multiple of g + p^j r / u there.
fn lift(ring: PrimePower, residue: Polynomial, words: &[Polynomial]) -> Option<Polynomial> {
    let field = over(ring.prime);
    let mut generator = residue.clone();
    let mut known = ring.prime;
    while known < ring.modulus {
        let next = over(known * ring.prime);
        let words = Vec::from_iter(words.iter().map(|word| next.reduce(word.iter().copied())));
        let proposal = |word: &Polynomial| {
            let [quotient, remainder] = next.divide(word.clone(), &generator);
            remainder.iter().all(|own| own.is_multiple_of(known)).then_some(())?;
            let inverse = field.inverse(&field.reduce(quotient), &residue)?;
            let change = field.multiply_add(
                &[],
                &field.reduce(remainder.iter().map(|own| own / known)),
                &inverse,
            );
            Some(next.multiply_add(&generator, &[known], &field.remainder(&change, &residue)))
        };
        let proposals = BTreeSet::from_iter(words.iter().filter_map(proposal).take(16));
        generator = proposals.into_iter().max_by_key(|own| multiples(next, &words, own))?;
        known *= ring.prime;
    }
    Some(generator)
}

/// The file of the binary BCH code with this generator, if its roots are just the conjugates of a, a^2, .. a^(2 t).
fn binary_bch(generator: &[u32], length: usize) -> Option<String> {
    let least = length.ilog2() as usize + 1;
    (least..=MAX_DEGREE.min(generator.len() - 1)).filter_map(BinaryField::new).find_map(|field| {
        let degrees = Vec::from_iter(
            generator.iter().rev().enumerate().filter(|own| *own.1 != 0).map(|own| own.0),
        );
        let is_root =
            |at: usize| degrees.iter().fold(0, |sum, degree| sum ^ field.power(degree * at)) == 0;
        let describe = |(polynomial, root): (u32, usize)| {
            let t = (0..length).take_while(|half| is_root((2 * half + 1) * root)).count();
            let roots = field.conjugates((1..=2 * t).map(|power| power * root));
            (t != 0 && roots.len() + 1 == generator.len() && field.order(root) >= length)
                .then_some((polynomial, t))
        };
        let (polynomial, t) = field
            .polynomials()
            .into_iter()
            .filter_map(describe)
            .max_by_key(|&(own, t)| (t, !own))?;
        let sizes = format!("k = {}\nt = {t}", length + 1 - generator.len());
        // The same words in reverse have the reciprocal polynomial, and senders prefer the lesser.
        let (polynomial, order) = match reciprocal(polynomial) {
            lesser if lesser < polynomial => (lesser, "order = \"ascending\"\n"),
            _ => (polynomial, ""),
        };
        Some(format!("family = \"binary-bch\"\nfield = {polynomial:#X}\n{sizes}\n{order}"))
    })
}
