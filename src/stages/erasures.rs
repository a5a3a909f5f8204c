//! The erased positions of several words, wherever their lists are kept.

/// A list of positions for each index.
pub(crate) trait Erasures {
    fn of(&self, index: usize) -> &[usize];
}

impl<List: AsRef<[usize]>> Erasures for &[List] {
    fn of(&self, index: usize) -> &[usize] {
        self[index].as_ref()
    }
}

/// The same list for every index.
pub(crate) struct Always<'a>(pub &'a [usize]);

impl Erasures for Always<'_> {
    fn of(&self, _: usize) -> &[usize] {
        self.0
    }
}

/// The lists at some chosen indices.
pub(crate) struct Chosen<'a> {
    pub lists: &'a dyn Erasures,
    pub indices: &'a [usize],
}

impl Erasures for Chosen<'_> {
    fn of(&self, index: usize) -> &[usize] {
        self.lists.of(self.indices[index])
    }
}
