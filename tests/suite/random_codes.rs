//! The decoding contract over seeded codes of every family, on rings of every kind.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand::seq::index::sample;
use ringfec::RuntimeCode;

use crate::contract::holds;
use crate::words::{Random, seeded};

/// A ring, an extension of it, and the order of alpha there.
const RINGS: [(&str, &str, usize); 30] = [
    ("Z2", "x^5+x^2+1", 31),
    ("Z2", "x^9+x^4+1", 511),
    ("Z3", "x^3+2x+1", 26),
    ("Z4", "x^3+x+1", 7),
    ("Z4", "x^7+x+1", 127),
    ("Z4", "x^8+x^4+x^3+x^2+1", 255),
    ("Z5", "x^3+3x+2", 124),
    ("Z8", "x^4+x+1", 15),
    ("Z8", "x^7+x+1", 127),
    ("Z9", "x^2+x+2", 8),
    ("Z16", "x^7+x+1", 127),
    ("Z25", "x^2+x+2", 24),
    ("Z27", "x^4+x+2", 80),
    ("Z32", "x^5+x^2+1", 31),
    ("Z121", "x^2+x+7", 120),
    ("Z256", "x^4+x+1", 15),
    ("Z343", "x^2+x+3", 48),
    ("Z1024", "x^3+x+1", 7),
    ("Z2^64", "x^3+x+1", 7),
    ("Z15", "x^2+x+2", 8),
    ("Z45", "x^2+x+2", 8),
    ("Z2[i]", "x^7+x+1", 127),
    ("Z4[i]", "x^3+x+1", 7),
    ("Z5[i]", "x^2+x+2", 24),
    ("Z2[u]/(u^3)", "x^4+x+1", 15),
    ("Z3[u]/(u^2)", "x^2+x+2", 8),
    ("Z2[u,v]/(u^2,v^2)", "x^3+x+1", 7),
    ("Z4[y]/(y^2+y+1)", "x^2+x+y", 15),
    ("GF(4)", "x^3+x+1", 63),
    ("GF(16)", "", 15),
];

/// The text of a code file, which may describe no code.
fn random_code(random: &mut Random) -> String {
    let &(ring, extension, order) = RINGS.choose(random).unwrap();
    let length = random.random_range(2..=order.min(140));
    let checks = random.random_range(1..=length.min(14));
    let mut keys = vec![format!("ring='{ring}'")];
    let mut sometimes =
        |random: &mut Random, key: String| keys.extend(random.random_ratio(1, 3).then_some(key));
    let powers = |random: &mut Random, count| {
        let exponents = sample(random, order, count).into_iter();
        exponents.map(|exponent| format!("'a^{exponent}'")).collect::<Vec<_>>().join(",")
    };
    sometimes(random, "alphabet='extension'".into());
    sometimes(random, "order='descending'".into());
    let multipliers = format!("multipliers=[{}]", powers(random, length));
    let (family, pole) = (random.random_range(0..8), random.random_range(0..order));
    if (4..7).contains(&family) {
        sometimes(random, multipliers);
    }
    keys.push(match family {
        0..3 => format!("checks={checks};first_root={}", random.random_range(-1..3)),
        3 => format!("family='goppa';polynomial='z^{checks}+a^{pole}*z+1'"),
        4 => format!("family='alternant';checks={checks}"),
        5 => format!("family='srivastava';poles=[0];multiplicity={checks};power={pole}"),
        6 => format!("family='grs';k={}", length - checks),
        _ => format!("checks={checks}"),
    });
    keys.push(match random.random_range(0..6) {
        0 => format!("locators=[{}]", powers(random, length)),
        1 => format!("locators=[0,{}]", powers(random, length - 1)),
        _ => format!("n={length}"),
    });
    keys.extend((!extension.is_empty()).then(|| format!("extension='{extension}'")));
    keys.join(";")
}

/// Tries the codes of some seeds, most of which must be valid.
fn holds_for(seeds: std::ops::Range<u64>) {
    let mut valid = 0;
    for text in seeds.clone().map(|seed| random_code(&mut seeded(seed))) {
        if text.replace(';', "\n").parse::<RuntimeCode>().is_ok() {
            holds(&text, 24);
            valid += 1;
        }
    }
    assert!(2 * valid > seeds.count(), "only {valid} codes were valid");
}

#[test]
fn a_few_seeds() {
    holds_for(0..100);
}

#[test]
#[ignore = "takes minutes"]
fn many_seeds() {
    holds_for(100..3000);
}
