//! A read-only array that is either compiled in or built at run time.

/// A slice that a `const fn` can read, wherever it lives.
///
/// The build script has a heap whatever the crate's features are, so it is the absence of one that
/// has a `cfg`.
#[derive(Clone, Debug)]
pub enum Table<T: 'static> {
    /// Emitted by the table generator.
    Fixed(&'static [T]),
    /// Computed for a ring chosen at run time.
    #[cfg(not(no_heap))]
    Owned(alloc::vec::Vec<T>),
}

impl<T> Table<T> {
    /// The entries.
    #[inline(always)]
    pub const fn get(&self) -> &[T] {
        match self {
            Self::Fixed(entries) => entries,
            #[cfg(not(no_heap))]
            Self::Owned(entries) => entries.as_slice(),
        }
    }
}

#[cfg(not(no_heap))]
impl<T> FromIterator<T> for Table<T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        Self::Owned(entries.into_iter().collect())
    }
}

/// Little-endian 16-bit integers from a byte string, which compiles far faster than their list.
pub const fn halfwords<const BYTES: usize, const COUNT: usize>(bytes: [u8; BYTES]) -> [u16; COUNT] {
    let mut entries: [u16; COUNT] = bytemuck::must_cast(bytes);
    if cfg!(target_endian = "big") {
        each!(i, 0..COUNT, { entries[i] = entries[i].swap_bytes() });
    }
    entries
}

/// Reads entry `index` of an array of little-endian integers, each `width` bytes long.
#[inline(always)]
pub(crate) const fn read_packed(bytes: &[u8], width: usize, index: usize) -> u64 {
    let at = index * width;
    match width {
        1 => bytes[at] as u64,
        2 => u16::from_le_bytes([bytes[at], bytes[at + 1]]) as u64,
        4 => u32::from_le_bytes(chunk_at(bytes, at)) as u64,
        _ => u64::from_le_bytes(chunk_at(bytes, at)),
    }
}

/// Writes entry `index` of an array of little-endian integers, each `width` bytes long.
#[inline(always)]
pub(crate) const fn write_packed(bytes: &mut [u8], width: usize, index: usize, value: u64) {
    let at = index * width;
    let value = value.to_le_bytes();
    match width {
        1 => bytes[at] = value[0],
        2 => *chunk_at_mut(bytes, at) = [value[0], value[1]],
        4 => *chunk_at_mut(bytes, at) = [value[0], value[1], value[2], value[3]],
        _ => *chunk_at_mut(bytes, at) = value,
    }
}

/// The fewest bytes, out of 1, 2, 4 and 8, that hold every integer up to `max`.
pub(crate) const fn packed_width(max: u64) -> usize {
    match max {
        0..=0xFF => 1,
        0x100..=0xFFFF => 2,
        0x1_0000..=0xFFFF_FFFF => 4,
        _ => 8,
    }
}

#[inline(always)]
const fn chunk_at<const WIDTH: usize>(bytes: &[u8], at: usize) -> [u8; WIDTH] {
    *bytes.split_at(at).1.first_chunk().expect("an entry past the end of its table")
}

#[inline(always)]
const fn chunk_at_mut<const WIDTH: usize>(bytes: &mut [u8], at: usize) -> &mut [u8; WIDTH] {
    bytes.split_at_mut(at).1.first_chunk_mut().expect("an entry past the end of its table")
}
