//! What a mistyped name was probably meant to be.

use alloc::vec::Vec;

/// What other libraries and the literature call the things that have keys or names here.
const SYNONYMS: [(&str, &str); 12] = [
    ("length", "n"),
    ("dimension", "k"),
    ("errors", "t"),
    ("r", "checks"),
    ("nroots", "checks"),
    ("parity", "checks"),
    ("b", "first_root"),
    ("fcr", "first_root"),
    ("field", "ring"),
    ("modulus", "extension"),
    ("support", "locators"),
    ("components", "component"),
];

/// The known name that this one stands for, perhaps by a synonym and a few slips of the finger.
pub fn closest(name: &str, known: &[&'static str]) -> Option<&'static str> {
    let synonyms = SYNONYMS.into_iter().filter(|(_, ours)| known.contains(ours));
    let near = (known.iter().map(|&ours| (ours, ours)).chain(synonyms))
        .filter(|(other, _)| other.len().abs_diff(name.len()) <= 3)
        .map(|(other, ours)| (slips(name.as_bytes(), other.as_bytes()), other, ours))
        .filter(|(slips, other, _)| *slips <= other.len() / 3);
    let longer = || known.iter().copied().find(|other| name.len() > 2 && other.starts_with(name));
    near.min().map(|(_, _, ours)| ours).or_else(longer)
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.
fn slips(a: &[u8], b: &[u8]) -> usize {
    let mut table: Vec<Vec<usize>> = (0..=a.len()).map(|i| (i..=i + b.len()).collect()).collect();
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        let replaced = table[i][j] + usize::from(a[i] != b[j]);
        let mut least = replaced.min(table[i][j + 1] + 1).min(table[i + 1][j] + 1);
        if i > 0 && j > 0 && (a[i], a[i - 1]) == (b[j - 1], b[j]) {
            least = least.min(table[i - 1][j - 1] + 1);
        }
        table[i + 1][j + 1] = least;
    }
    table[a.len()][b.len()]
}
