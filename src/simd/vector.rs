//! Integer vectors: what a backend supplies.

use bytemuck::Pod;

/// GF(2)-linear maps on bytes, in both of the forms that backends take: the images of the low and
/// the high nibbles, and bit matrices.
#[derive(Clone, Copy)]
pub(crate) struct ByteMaps<'a, const COUNT: usize> {
    pub nibbles: &'a [[u8; 32]; COUNT],
    pub matrices: &'a [u64; COUNT],
}

impl<'a, const COUNT: usize> ByteMaps<'a, COUNT> {
    /// The maps of a table that has all as nibbles and then all as matrices.
    #[inline(always)]
    pub fn new(table: &'a [u8]) -> Self {
        let (nibbles, matrices) = table.split_at(size_of::<[[u8; 32]; COUNT]>());
        Self { nibbles: bytemuck::from_bytes(nibbles), matrices: bytemuck::from_bytes(matrices) }
    }
}

/// A vector of `LANES` bytes, also seen as unsigned lanes of 16 or 32 bits. Arithmetic wraps.
pub(crate) trait Simd: Copy {
    /// 16, 32 or 64.
    const LANES: usize;

    /// The bytes that can share one map, when the rest of a vector has others: 8 or 16.
    const SEGMENT: usize = 16;

    /// Whether the backend has [`gfni_mul`](Self::gfni_mul), and maps bytes by bit matrices.
    const GFNI: bool = false;

    /// Whether [`dot`](Self::dot) keeps each sum as two halves, which wrap at 2^16 on their own.
    const DOT_IN_HALVES: bool = true;

    type Vector: Pod;

    /// A truth value for each byte.
    type Mask: Copy;

    /// A GF(2)-linear map on bytes, held in registers.
    type Map: Pod;

    /// Runs a closure with this backend's instructions enabled, if it is `#[inline(always)]`.
    fn enter<T>(self, kernel: impl FnOnce() -> T) -> T;

    /// The same in a function of its own, so that its loops keep their pointers in registers.
    #[inline(never)]
    fn enter_apart<T>(self, kernel: impl FnOnce() -> T) -> T {
        self.enter(kernel)
    }

    /// Fewer than `LANES` bytes, followed by zeros.
    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> Self::Vector {
        let mut padded = [0; 64];
        padded[..bytes.len()].copy_from_slice(bytes);
        self.load(&padded)
    }

    /// Overwrites the first `LANES` bytes.
    #[inline(always)]
    fn store(self, a: Self::Vector, bytes: &mut [u8]) {
        bytes[..Self::LANES].copy_from_slice(bytemuck::bytes_of(&a));
    }

    /// The first `LANES` integers, in two vectors.
    #[inline(always)]
    fn load_pair(self, integers: &[u16]) -> [Self::Vector; 2] {
        let bytes = bytemuck::cast_slice(&integers[..Self::LANES]);
        [self.load(bytes), self.load(&bytes[Self::LANES..])]
    }

    /// Overwrites the first `LANES` integers.
    #[inline(always)]
    fn store_pair(self, pair: [Self::Vector; 2], integers: &mut [u16]) {
        let bytes = bytemuck::cast_slice_mut(&mut integers[..Self::LANES]);
        self.store(pair[0], bytes);
        self.store(pair[1], &mut bytes[Self::LANES..]);
    }

    /// Overwrites the first `LANES / 4` bytes with the low byte of each 32-bit lane.
    fn store_low_bytes(self, a: Self::Vector, bytes: &mut [u8]);

    fn splat8(self, value: u8) -> Self::Vector;
    fn splat16(self, value: u16) -> Self::Vector;
    fn splat32(self, value: u32) -> Self::Vector;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// a + b c, bit by bit.
    #[inline(always)]
    fn xor_and(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector {
        self.xor(a, self.and(b, c))
    }

    fn add8(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub8(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min8(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max8(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn add16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_low16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_high16(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_left16(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn shift_right16(self, a: Self::Vector, bits: u32) -> Self::Vector;

    fn add32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    #[cfg(feature = "wide")]
    fn mul_low32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    #[cfg(feature = "wide")]
    fn add64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// In each 64-bit lane, the whole product of the low halves.
    #[cfg(feature = "wide")]
    fn mul_halves64(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Exchanges the halves of each 64-bit lane.
    #[cfg(feature = "wide")]
    fn swap_halves64(self, a: Self::Vector) -> Self::Vector;

    /// In each 32-bit lane, a number congruent modulo 4 to ones(low) + 2 ones(high).
    fn count_planes32(self, low: Self::Vector, high: Self::Vector) -> Self::Vector;

    /// Adds to each 32-bit lane the four products of its bytes; those of `small` are below 128, and
    /// two products sum to less than 2^15. See [`DOT_IN_HALVES`](Self::DOT_IN_HALVES).
    fn dot(self, sum: Self::Vector, bytes: Self::Vector, small: Self::Vector) -> Self::Vector;

    /// In each 16-bit lane, the sum of the two products of its bytes, within the bounds of [`dot`](Self::dot).
    fn dot_pairs(self, bytes: Self::Vector, small: Self::Vector) -> Self::Vector;

    /// In each 32-bit lane, the sum of its two halves.
    fn add_halves32(self, a: Self::Vector) -> Self::Vector;

    /// The byte in one lane.
    fn byte_at(self, a: Self::Vector, lane: usize) -> u8;

    /// Moves a up by `BYTES` lanes, 1 or 2, and fills the gap with the last lanes of `below`.
    fn shift_in<const BYTES: usize>(self, below: Self::Vector, a: Self::Vector) -> Self::Vector;

    /// A bit for each byte that has the bit with this index set.
    #[inline(always)]
    fn bits_at(self, a: Self::Vector, index: usize) -> u64 {
        self.to_bits(self.signs(self.shift_left16(a, 7 - index as u32)))
    }

    /// All ones in each byte that has the bit with this index set, and zero in the others.
    #[inline(always)]
    fn spread_bit(self, a: Self::Vector, index: usize) -> Self::Vector {
        let bit = self.splat8(1 << index);
        self.select(self.equal8(self.and(a, bit), bit), self.splat8(0xFF), self.zero())
    }

    /// sum + a, bit by bit, in each byte in which b has the bit with this index set, and sum in the others.
    #[inline(always)]
    fn xor_if_bit(
        self,
        sum: Self::Vector,
        a: Self::Vector,
        b: Self::Vector,
        index: usize,
    ) -> Self::Vector {
        self.xor_and(sum, self.spread_bit(b, index), a)
    }

    /// The even and the odd bytes of a followed by b.
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// The inverse of [`unzip`](Self::unzip).
    fn zip(self, even: Self::Vector, odd: Self::Vector) -> [Self::Vector; 2];

    /// `table[index]` for each index below `len`, and anything for the others.
    fn lookup(self, table: &[u8; 256], len: usize, indices: Self::Vector) -> Self::Vector;

    fn equal8(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;

    /// The top bit of each byte.
    fn signs(self, a: Self::Vector) -> Self::Mask;

    /// Bit i is the truth value of byte i.
    fn to_bits(self, mask: Self::Mask) -> u64;

    /// The inverse of [`to_bits`](Self::to_bits), ignoring bits beyond the lanes.
    fn to_mask(self, bits: u64) -> Self::Mask;

    /// The bytes of a where the mask is true, and of b where it is not.
    fn select(self, mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn map<const COUNT: usize>(self, maps: ByteMaps<'_, COUNT>, index: usize) -> Self::Map;
    fn add_maps(self, a: Self::Map, b: Self::Map) -> Self::Map;

    /// Applies a map to each byte.
    fn apply(self, map: Self::Map, a: Self::Vector) -> Self::Vector;

    /// A map for each segment, from entry `first` on of a list of them in both forms.
    fn segment_maps(self, maps: MapList<'_>, first: usize) -> Self::Map;

    /// The first [`SEGMENT`](Self::SEGMENT) bytes, in each segment.
    fn splat_segment(self, bytes: &[u8]) -> Self::Vector;

    /// Overwrites the start of `bytes` with the first `WIDTH` bytes, 1 or 2, of each segment.
    fn store_heads<const WIDTH: usize>(self, a: Self::Vector, bytes: &mut [u8]);

    /// Each 16 bytes of the vector from `stride` bytes further on than the last.
    fn load_blocks(self, bytes: &[u8], stride: usize) -> Self::Vector;

    /// Within each 16 bytes, the byte of a that each index names, or zero for an index above 15.
    fn pick_in_blocks(self, a: Self::Vector, indices: Self::Vector) -> Self::Vector;

    /// The same where no index is above 15.
    #[inline(always)]
    fn pick_by_nibbles(self, a: Self::Vector, indices: Self::Vector) -> Self::Vector {
        self.pick_in_blocks(a, indices)
    }

    /// Within each 16 bytes, the first eight of a and b in turn, and likewise the last eight.
    fn interleave(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// Moves each 16 bytes down by fewer than 16 lanes. What follows them is anything.
    fn shift_down(self, a: Self::Vector, lanes: usize) -> Self::Vector;

    /// Lists the index of each set bit of up to 256, in order, and returns their number. The bytes after
    /// them are left holding anything.
    #[inline(always)]
    fn list_ones<const WORDS: usize>(self, bits: [u64; WORDS], list: &mut [u8; 256 + 64]) -> usize {
        list_ones(bits, list)
    }

    /// Products modulo x^8 + x^4 + x^3 + x + 1.
    fn gfni_mul(self, _: Self::Vector, _: Self::Vector) -> Self::Vector {
        unreachable!("called only where GFNI is true")
    }

    formulas! {
        /// The first `LANES` bytes.
        fn load(self, bytes: &[u8]) -> Self::Vector { bytemuck::pod_read_unaligned(&bytes[..Self::LANES]) }

        fn zero(self) -> Self::Vector { self.splat8(0) }

        /// The byte of one lane, in all of them.
        fn broadcast(self, a: Self::Vector, lane: usize) -> Self::Vector { self.splat8(self.byte_at(a, lane)) }

        /// See [`combine64`].
        fn combine64(self, rows: &[[u64; 8]; 8], factors: &[u64; 8]) -> [u64; 8] { combine64(rows, factors) }

        /// A bit for each byte that is zero.
        fn zero_bits(self, a: Self::Vector) -> u64 { self.to_bits(self.equal8(a, self.zero())) }

        /// Whether all bytes are zero.
        fn is_zero(self, a: Self::Vector) -> bool { self.zero_bits(a) == u64::MAX >> (64 - Self::LANES) }
    }
}

/// `count` maps from byte `start` on, so that neighbours load together: the images of the low nibbles
/// under each, then those of the high nibbles, then the matrices.
#[derive(Clone, Copy)]
pub(crate) struct MapList<'a> {
    pub bytes: &'a [u8],
    pub start: usize,
    pub count: usize,
}

/// The sum of eight rows of 64-bit integers, each times its own factor.
#[inline(always)]
pub(crate) fn combine64(rows: &[[u64; 8]; 8], factors: &[u64; 8]) -> [u64; 8] {
    let term = |row: usize, lane: usize| rows[row][lane].wrapping_mul(factors[row]);
    core::array::from_fn(|lane| (0..8).fold(0u64, |sum, row| sum.wrapping_add(term(row, lane))))
}

/// [`Simd::list_ones`], one bit at a time.
#[inline(always)]
pub(crate) fn list_ones<const N: usize>(bits: [u64; N], list: &mut [u8; 256 + 64]) -> usize {
    let mut count = 0;
    for (word, mut bits) in bits.into_iter().enumerate() {
        let own = list[count..count + 64].as_chunks_mut::<4>().0;
        count += bits.count_ones() as usize;
        // Few bits are set, so that with four to a turn the loop's end is predictable.
        for four in own {
            for index in four {
                *index = (64 * word + bits.trailing_zeros() as usize) as u8;
                bits &= bits.wrapping_sub(1);
            }
            if bits == 0 {
                break;
            }
        }
    }
    count
}

/// 0, 1, 2 and so on.
pub(super) static COUNTING: [u8; 128] = seq_macro::seq!(LANE in 0..128 { [#(LANE,)*] });
