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

/// The known name that means the same as this one, or is a few slips of the finger from it.
pub fn closest(name: &str, known: &[&'static str]) -> Option<&'static str> {
    let synonym = SYNONYMS.iter().find(|(other, ours)| *other == name && known.contains(ours));
    let near = || {
        let similar = known.iter().filter(|other| other.len().abs_diff(name.len()) <= 3);
        let scored = similar.map(|other| (slips(name.as_bytes(), other.as_bytes()), *other));
        scored.filter(|(slips, other)| *slips <= other.len() / 3).min().map(|(_, other)| other)
    };
    let longer = || known.iter().copied().find(|other| name.len() > 2 && other.starts_with(name));
    synonym.map(|(_, ours)| *ours).or_else(near).or_else(longer)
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
