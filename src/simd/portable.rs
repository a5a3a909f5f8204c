//! The portable backend: arrays of 16 bytes, which the compiler vectorises as far as it can.
//!
//! Each method is the plain meaning of its operation, and the other backends are tested against it.

use core::array::from_fn;

use bytemuck::{Pod, cast};

use super::lanes::{FieldKernel, FieldTables, Scalar, enter};
use super::vector::Simd;
use crate::code::cells::Cells;

/// The backend that needs nothing of the CPU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

type Vector = [u8; 16];

/// Applies a function to the corresponding lanes of two vectors.
#[inline(always)]
fn lanewise<T: Pod, const N: usize>(a: Vector, b: Vector, f: impl Fn(T, T) -> T) -> Vector {
    let a: [T; N] = cast(a);
    let b: [T; N] = cast(b);
    cast::<[T; N], _>(from_fn(|lane| f(a[lane], b[lane])))
}

macro_rules! lanewise_methods {
    ($($method:ident: [$lane:ty; $lanes:literal] $function:expr,)*) => {$(
        #[inline(always)]
        fn $method(self, a: Vector, b: Vector) -> Vector {
            lanewise::<$lane, $lanes>(a, b, $function)
        }
    )*};
}

impl Simd for Portable {
    const LANES: usize = 16;
    const MAPS_BYTES: bool = false;
    type Vector = Vector;
    type Mask = Vector;

    #[inline(never)]
    fn enter<T>(self, kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    /// Without a shuffle instruction, logarithms multiply faster than byte maps.
    #[inline(always)]
    fn run_on_field<K: FieldKernel>(self, field: FieldTables<'_>, kernel: K) -> K::Output {
        match field.cells {
            Cells::Bytes | Cells::Aes(_) => enter(self, Scalar::<u8, true>::new(field), kernel),
            Cells::Words => enter(self, Scalar::<u16, true>::new(field), kernel),
            Cells::Logs => enter(self, Scalar::<u8, false>::new(field), kernel),
            Cells::Montgomery => enter(self, Scalar::<u16, false>::new(field), kernel),
            Cells::Plain => enter(self, Scalar::<u32, false>::new(field), kernel),
        }
    }

    lanewise_methods! {
        and: [u32; 4] |a, b| a & b,
        or: [u32; 4] |a, b| a | b,
        xor: [u32; 4] |a, b| a ^ b,
        add8: [u8; 16] u8::wrapping_add,
        sub8: [u8; 16] u8::wrapping_sub,
        min8: [u8; 16] u8::min,
        max8: [u8; 16] u8::max,
        equal8: [u8; 16] |a, b| if a == b { 0xFF } else { 0 },
        add16: [u16; 8] u16::wrapping_add,
        sub16: [u16; 8] u16::wrapping_sub,
        min16: [u16; 8] u16::min,
        mul_low16: [u16; 8] u16::wrapping_mul,
        mul_high16: [u16; 8] |a, b| ((u32::from(a) * u32::from(b)) >> 16) as u16,
        add32: [u32; 4] u32::wrapping_add,
        count_planes32: [u32; 4] |low, high| low.count_ones() + 2 * high.count_ones(),
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Vector {
        bytemuck::pod_read_unaligned(&bytes[..16])
    }

    #[inline(always)]
    fn store(self, a: Vector, bytes: &mut [u8]) {
        bytes[..16].copy_from_slice(&a);
    }

    #[inline(always)]
    fn store_low_bytes(self, a: Vector, bytes: &mut [u8]) {
        bytes[..4].copy_from_slice(&[a[0], a[4], a[8], a[12]]);
    }

    #[inline(always)]
    fn splat8(self, value: u8) -> Vector {
        [value; 16]
    }

    #[inline(always)]
    fn splat16(self, value: u16) -> Vector {
        cast([value; 8])
    }

    #[inline(always)]
    fn splat32(self, value: u32) -> Vector {
        cast([value; 4])
    }

    #[inline(always)]
    fn shift_left16(self, a: Vector, bits: u32) -> Vector {
        lanewise::<u16, 8>(a, a, |a, _| a << bits)
    }

    #[inline(always)]
    fn shift_right16(self, a: Vector, bits: u32) -> Vector {
        lanewise::<u16, 8>(a, a, |a, _| a >> bits)
    }

    #[inline(always)]
    fn dot(self, sum: Vector, bytes: Vector, small: Vector) -> Vector {
        let pairs =
            lanewise::<u16, 8>(bytes, small, |a, b| (a & 0xFF) * (b & 0xFF) + (a >> 8) * (b >> 8));
        self.add16(sum, pairs)
    }

    #[inline(always)]
    fn add_halves32(self, sum: Vector) -> Vector {
        lanewise::<u32, 4>(sum, sum, |halves, _| (halves & 0xFFFF) + (halves >> 16))
    }

    #[inline(always)]
    fn byte_at(self, a: Vector, lane: usize) -> u8 {
        a[lane]
    }

    #[inline(always)]
    fn shift_in<const BYTES: usize>(self, below: Vector, a: Vector) -> Vector {
        (u128::from_le_bytes(a) << (8 * BYTES) | u128::from_le_bytes(below) >> (128 - 8 * BYTES))
            .to_le_bytes()
    }

    #[inline(always)]
    fn unzip(self, a: Vector, b: Vector) -> [Vector; 2] {
        let both: [u8; 32] = cast([a, b]);
        [from_fn(|lane| both[2 * lane]), from_fn(|lane| both[2 * lane + 1])]
    }

    #[inline(always)]
    fn zip(self, even: Vector, odd: Vector) -> [Vector; 2] {
        cast::<[[u8; 2]; 16], _>(from_fn(|lane| [even[lane], odd[lane]]))
    }

    #[inline(always)]
    fn lookup(self, table: &[u8; 256], _: usize, indices: Vector) -> Vector {
        from_fn(|lane| table[usize::from(indices[lane])])
    }

    #[inline(always)]
    fn signs(self, a: Vector) -> Vector {
        from_fn(|lane| (a[lane] as i8 >> 7) as u8)
    }

    #[inline(always)]
    fn to_bits(self, mask: Vector) -> u64 {
        // The product gathers the top bits of eight bytes in its own top byte.
        let gather =
            |half: u64| (half & 0x8080_8080_8080_8080).wrapping_mul(0x0002_0408_1020_4081) >> 56;
        let [low, high]: [u64; 2] = cast(mask);
        gather(low) | gather(high) << 8
    }

    #[inline(always)]
    fn to_mask(self, bits: u64) -> Vector {
        from_fn(|lane| if bits >> lane & 1 == 1 { 0xFF } else { 0 })
    }

    #[inline(always)]
    fn select(self, mask: Vector, chosen: Vector, otherwise: Vector) -> Vector {
        self.xor(otherwise, self.and(mask, self.xor(chosen, otherwise)))
    }
}
