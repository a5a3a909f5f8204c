//! The words of a search, and the weight of what they have in common.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

/// A finding counts if chance gives it less than once in 2 to this power.
pub const CONVINCING: f64 = 14.0;

/// Words of one length. Each is a polynomial, with its highest degree first.
pub struct Words {
    pub all: Vec<Vec<u32>>,
}

/// A code that some words seem to belong to.
pub struct Guess {
    /// The base 2 logarithm of the odds against chance.
    pub evidence: f64,
    /// The keys of its file, with any comments.
    pub code_file: String,
}

impl Words {
    /// Symbol j of a frame belongs to its word j mod `depth`, and so many at its end may be `padding`.
    pub fn of_frames(frames: impl Iterator<Item = Vec<u32>>, depth: usize, padding: usize) -> Self {
        let words = frames.flat_map(|frame| {
            let length = frame.len() / depth;
            let word = move |row| {
                Vec::from_iter(frame.iter().skip(row).step_by(depth).take(length).copied())
            };
            (0..depth).map(word)
        });
        let mut own = Self { all: words.collect() };
        own.drop_padding(padding / depth);
        own
    }

    /// Padding is zero in nearly every word, and a symbol of a code is not.
    fn drop_padding(&mut self, most: usize) {
        for _ in 0..most {
            let others = self.all.iter().filter(|word| word.last() != Some(&0)).count();
            if 16 * others < self.all.len() {
                self.all.iter_mut().for_each(|word| _ = word.pop());
            }
        }
    }

    pub fn length(&self) -> usize {
        self.all.first().map_or(0, Vec::len)
    }

    /// At most so many words, from all over the input. A constant word or a repeated one would prove nothing.
    pub fn sample(&self, most: usize) -> Vec<&[u32]> {
        let mut seen = BTreeSet::new();
        let varied = self.all.iter().filter(|word| word.iter().any(|&symbol| symbol != word[0]));
        let all = Vec::from_iter(varied.map(Vec::as_slice).filter(|&word| seen.insert(word)));
        let count = most.min(all.len());
        // Multiples of the golden ratio scatter them, so that a noisy stretch does not come first.
        let mut indices = Vec::from_iter(0..count);
        indices.sort_by_key(|&index| (index as u32).wrapping_mul(0x9E37_79B9));
        indices.into_iter().map(|index| all[index * all.len() / count]).collect()
    }
}

/// The evidence if `fitting` of so many words meet checks of so many `bits`, which were chosen among 2^`choices`.
pub fn evidence(fitting: usize, words: usize, bits: f64, choices: f64) -> f64 {
    let subsets: f64 = (0..fitting).map(|i| ((words - i) as f64 / (i + 1) as f64).log2()).sum();
    fitting as f64 * bits - subsets - choices
}

/// The symbols of so many bits in a packed frame.
pub fn unpack(frame: &[u8], bits: usize, is_high_first: bool) -> Vec<u32> {
    let bit =
        |at: usize| u32::from(frame[at / 8] >> if is_high_first { 7 - at % 8 } else { at % 8 } & 1);
    let symbol = |index: usize| {
        let own = (index * bits..(index + 1) * bits).map(bit);
        let append = |high, low| high << 1 | low;
        if is_high_first { own.fold(0, append) } else { own.rfold(0, append) }
    };
    (0..8 * frame.len() / bits).map(symbol).collect()
}
