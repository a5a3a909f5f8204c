//! The search for a Reed-Solomon code over GF(2^m).
//!
//! A word is sum_i b_i P_i(z), where b is the basis of the symbols and the binary polynomial P_i has bit i of each.
//! So the P_i are evaluated once at each element, and each basis then costs m products.
//!
//! Reversing the bits of each symbol gives the field of the reciprocal polynomial, and reversing the symbols inverts
//! the roots, so neither needs a search of its own.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;
use core::fmt::Write;

use super::binary_field::{BinaryField, MAX_DEGREE, reciprocal};
use super::words::{CONVINCING, Guess, Words, evidence};

/// Up to this m, every polynomial and every dual basis is tried. Above it, the primitive polynomials of up to 5 terms.
pub const MAX_EXHAUSTED_DEGREE: usize = 12;

/// So many words are evaluated everywhere. One of them is all but sure to be clean, so the others are evaluated only
/// where one of these vanishes.
const SCREENED: usize = 5;

/// A set of words, with a bit for each.
type Subset = u32;

/// The powers of the element with the logarithm `root`, or their dual.
#[derive(Clone, Copy)]
struct Basis {
    root: usize,
    is_dual: bool,
}

/// The elements with the logarithms `start` + i `step`, for i below `count`.
#[derive(Clone, Copy)]
struct Roots {
    start: usize,
    step: usize,
    count: usize,
}

/// The best guess for symbols of this field. `goes_on` is told the share of the work that is done.
pub fn guess(
    field: &BinaryField,
    only: Option<u32>,
    words: &Words,
    goes_on: &mut dyn FnMut(f64) -> bool,
) -> Option<Guess> {
    let length = words.length();
    let bases = bases(field, only);
    let sample = words.sample(Subset::BITS as usize);
    let logs = Vec::from_iter(bases.iter().map(|own| {
        let elements = field.basis(own.root, own.is_dual).into_iter();
        Vec::from_iter(elements.map(|element| field.field.log_of(element) as usize))
    }));
    // For each basis and each element, the words that vanish there.
    let mut vanishing = vec![vec![0 as Subset; field.units]; bases.len()];
    let mut live = vec![Vec::new(); field.units];
    let all = Vec::from_iter(0..bases.len());
    for (index, word) in sample.iter().enumerate() {
        goes_on(index.min(SCREENED) as f64 / SCREENED as f64).then_some(())?;
        let mut found = Vec::new();
        let open = |exponent: usize| if index < SCREENED { &all } else { &live[exponent] };
        evaluate_planes(
            field,
            word,
            |exponent| !open(exponent).is_empty(),
            |exponent, planes| {
                let value = |logs: &[usize]| {
                    planes.iter().fold(0, |sum, &(bit, log)| sum ^ field.powers[logs[bit] + log])
                };
                found.extend(
                    open(exponent)
                        .iter()
                        .filter(|&&basis| value(&logs[basis]) == 0)
                        .map(|&basis| (basis, exponent)),
                );
            },
        );
        for (basis, exponent) in found {
            live[exponent].extend((vanishing[basis][exponent] == 0).then_some(basis));
            vanishing[basis][exponent] |= 1 << index;
        }
    }
    let choices = (bases.len() as f64).log2() + 2.0 * field.degree as f64;
    let weigh = |fitting: Subset, checks: usize| {
        evidence(
            fitting.count_ones() as usize,
            sample.len(),
            (checks * field.degree) as f64,
            choices,
        )
    };
    let mut best: Option<Guess> = None;
    for (basis, vanishing) in bases.iter().zip(&vanishing) {
        for (roots, fitting) in runs(field, vanishing, length) {
            let evidence = weigh(fitting, roots.count);
            if evidence > best.as_ref().map_or(CONVINCING, |best| best.evidence)
                && let Some(code_file) = describe(field, only, *basis, roots, length)
            {
                best = Some(Guess { evidence, code_file });
            }
        }
    }
    best
}

/// The likeliest come first.
fn bases(field: &BinaryField, only: Option<u32>) -> Vec<Basis> {
    let is_small = field.degree <= MAX_EXHAUSTED_DEGREE;
    let mut all = Vec::new();
    for (polynomial, root) in field.polynomials() {
        let is_usual = is_small || polynomial.count_ones() <= 5 && field.order(root) == field.units;
        if only.map_or(is_usual, |only| [only, reciprocal(only)].contains(&polynomial)) {
            all.push(Basis { root, is_dual: false });
        }
        if is_small {
            all.push(Basis { root, is_dual: true });
        }
    }
    all.sort_by_key(|own| (own.is_dual, field.order(own.root) != field.units));
    all
}

/// Hands `found` each logarithm that is `wanted` and its conjugates, with the bits i for which P_i is not zero there and the logarithms of its values.
fn evaluate_planes(
    field: &BinaryField,
    word: &[u32],
    wanted: impl Fn(usize) -> bool,
    mut found: impl FnMut(usize, &[(usize, usize)]),
) {
    let mask = |symbol: &u32| from_fn(|bit| if symbol >> bit & 1 == 0 { 0 } else { u16::MAX });
    let masks: Vec<[u16; MAX_DEGREE]> = word.iter().rev().map(mask).collect();
    let mut planes = Vec::new();
    for leader in 0..field.units {
        let conjugates = (0..field.degree).map(|steps| (leader << steps) % field.units);
        if conjugates.clone().any(|own| own < leader) || !conjugates.clone().any(&wanted) {
            continue;
        }
        let mut values = [0; MAX_DEGREE];
        let mut exponent = 0;
        for mask in &masks {
            let power = field.powers[exponent];
            values = from_fn(|bit| values[bit] ^ power & mask[bit]);
            exponent = (exponent + leader).min((exponent + leader).wrapping_sub(field.units));
        }
        let nonzero = values.into_iter().enumerate().filter(|&(_, value)| value != 0);
        planes.clear();
        planes.extend(nonzero.map(|(bit, value)| (bit, field.field.log_of(value.into()) as usize)));
        // P_i(y^2) = P_i(y)^2.
        for conjugate in conjugates {
            found(conjugate, &planes);
            planes.iter_mut().for_each(|(_, log)| *log = 2 * *log % field.units);
        }
    }
}

/// The runs of roots through the element where most words vanish, each with the words that vanish on all of it.
fn runs(field: &BinaryField, vanishing: &[Subset], length: usize) -> Vec<(Roots, Subset)> {
    let units = field.units;
    let Some(centre) = (0..units).max_by_key(|&at| vanishing[at].count_ones()) else {
        return Vec::new();
    };
    let least = (vanishing[centre].count_ones() / 2 + 1).max(2);
    let run = |step: usize| {
        let mut fitting = vanishing[centre];
        let mut count = 1;
        let mut start = centre;
        for direction in [step, units - step] {
            start = centre;
            while let both = fitting & vanishing[(start + direction) % units]
                && both.count_ones() >= least
                && count + 1 < length
            {
                start = (start + direction) % units;
                fitting = both;
                count += 1;
            }
        }
        (Roots { start, step, count }, fitting)
    };
    let is_step = |&step: &usize| {
        (step == 1
            || (vanishing[centre] & vanishing[(centre + step) % units]).count_ones() >= least)
            && field.order(step) >= length
    };
    (1..units).filter(is_step).map(run).collect()
}

/// The code file with the least step and then the least first root, if the roots are powers of their ratio.
fn describe(
    field: &BinaryField,
    only: Option<u32>,
    basis: Basis,
    roots: Roots,
    length: usize,
) -> Option<String> {
    let units = field.units;
    let log = |base: usize, of: usize| (0..units).find(|own| own * base % units == of % units);
    let last = roots.start + (roots.count - 1) * roots.step;
    let directions = [(roots.step, roots.start), (units - roots.step, last)];
    // A dual basis leaves the field open. The given polynomial serves if it is primitive, or else the least that is.
    let x = if basis.is_dual {
        let primitive = field.polynomials().into_iter().filter(|own| field.order(own.1) == units);
        primitive.min_by_key(|own| Some(own.0) != only)?.1
    } else {
        basis.root
    };
    let conjugates =
        (0..if basis.is_dual { field.degree } else { 1 }).map(|steps| (x << steps) % units);
    let mut forms = Vec::new();
    for x in conjugates {
        for (step, start) in directions {
            // In ascending order the locators are inverted, and so are the roots.
            for (is_ascending, sign) in [(false, 1), (true, units - 1)] {
                let ratio = step * sign % units;
                let first_root = log(step, start)?;
                let elements = field.basis(x, false);
                let value = |symbol: &usize| {
                    let own = elements.iter().enumerate().filter(|(bit, _)| symbol >> bit & 1 != 0);
                    own.fold(0, |sum, (_, element)| sum ^ element)
                };
                let (key, value) = match log(x, ratio) {
                    Some(step) => ("root_step", step),
                    None => {
                        ("alpha", (0..=units).find(|symbol| value(symbol) == field.power(ratio))?)
                    }
                };
                forms.push((key == "alpha", value, first_root, is_ascending, key, x));
            }
        }
    }
    let (_, mut value, first_root, mut is_ascending, key, x) = forms.into_iter().min()?;
    let polynomial = field.minimal_polynomial(x);
    let mut text = String::new();

    if !basis.is_dual && reciprocal(polynomial) < polynomial && key == "root_step" {
        // That form has the other order, and is the likelier one.
        is_ascending ^= true;
        value = field.order(x) - value;
        writeln!(
            text,
            "# This is the field {:#X}, with the bits of each symbol in reverse.",
            reciprocal(polynomial)
        )
        .ok()?;
    }
    writeln!(
        text,
        "family = \"reed-solomon\"\nfield = {polynomial:#X}\nn = {length}\nchecks = {}",
        roots.count
    )
    .ok()?;
    writeln!(text, "first_root = {first_root}\n{key} = {value}").ok()?;
    if is_ascending {
        text += "order = \"ascending\"\n";
    }
    if basis.is_dual {
        writeln!(text, "dual_basis = \"x^{}\"", log(x, basis.root)?).ok()?;
    }
    Some(text)
}
