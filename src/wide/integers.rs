//! The integers modulo m, in each width.

use ruint::aliases::U256;

use crate::ring::modulus::Modulus;

pub trait Integers: Copy + Send + Sync + 'static {
    type Digit: Copy + Default + PartialEq + Send + Sync;

    fn new(modulus: U256) -> Self;

    /// The bytes that a digit takes in a symbol.
    fn digit_bytes(self) -> usize;

    /// Sums and products may be left for [`reduce`](Self::reduce).
    fn add(self, a: Self::Digit, b: Self::Digit) -> Self::Digit;
    fn sub(self, a: Self::Digit, b: Self::Digit) -> Self::Digit;
    fn mul(self, a: Self::Digit, b: Self::Digit) -> Self::Digit;
    fn reduce(self, a: Self::Digit) -> Self::Digit;

    /// Whether an integer is below the modulus.
    fn holds(self, a: Self::Digit) -> bool;

    fn read(self, bytes: &[u8]) -> Self::Digit;
    fn write(self, a: Self::Digit, bytes: &mut [u8]);

    fn narrow(a: U256) -> Self::Digit;
    fn widen(a: Self::Digit) -> U256;
}

/// Modulo a power of 2, where machine arithmetic wraps as it should.
#[derive(Clone, Copy)]
pub struct Wrapping<T> {
    max: T,
}

/// What is the same for each machine integer.
macro_rules! conversions {
    ($digit:ty) => {
        type Digit = $digit;

        #[inline(always)]
        fn digit_bytes(self) -> usize {
            size_of::<$digit>()
        }

        #[inline(always)]
        fn holds(self, a: $digit) -> bool {
            a <= self.max
        }

        #[inline(always)]
        fn read(self, bytes: &[u8]) -> $digit {
            bytemuck::pod_read_unaligned(bytes)
        }

        #[inline(always)]
        fn write(self, a: $digit, bytes: &mut [u8]) {
            bytes.copy_from_slice(&a.to_le_bytes());
        }

        fn new(modulus: U256) -> Self {
            Self { max: Self::narrow(modulus - U256::ONE) }
        }

        #[inline(always)]
        fn narrow(a: U256) -> $digit {
            a.wrapping_to()
        }

        #[inline(always)]
        fn widen(a: $digit) -> U256 {
            U256::from(a)
        }
    };
}

macro_rules! wrapping {
    ($($digit:ty),*) => {$(
        impl Integers for Wrapping<$digit> {
            conversions!($digit);

            #[inline(always)]
            fn add(self, a: $digit, b: $digit) -> $digit {
                a.wrapping_add(b)
            }

            #[inline(always)]
            fn sub(self, a: $digit, b: $digit) -> $digit {
                a.wrapping_sub(b)
            }

            #[inline(always)]
            fn mul(self, a: $digit, b: $digit) -> $digit {
                a.wrapping_mul(b)
            }

            #[inline(always)]
            fn reduce(self, a: $digit) -> $digit {
                a & self.max
            }
        }
    )*};
}
wrapping!(u64, u128);

impl Integers for Modulus {
    conversions!(u64);

    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        Modulus::add(self, a, b)
    }

    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        Modulus::sub(self, a, b)
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        Modulus::mul(self, a, b)
    }

    #[inline(always)]
    fn reduce(self, a: u64) -> u64 {
        a
    }
}

/// Modulo any integer of up to 256 bits.
#[derive(Clone, Copy)]
pub struct Large(U256);

impl Integers for Large {
    type Digit = U256;

    fn new(modulus: U256) -> Self {
        Self(modulus)
    }

    fn digit_bytes(self) -> usize {
        (self.0 - U256::ONE).byte_len().next_power_of_two().max(8)
    }

    #[inline]
    fn add(self, a: U256, b: U256) -> U256 {
        self.sub(a, self.0 - b)
    }

    #[inline]
    fn sub(self, a: U256, b: U256) -> U256 {
        let (difference, borrows) = a.overflowing_sub(b);
        if borrows { difference.wrapping_add(self.0) } else { difference }
    }

    fn mul(self, a: U256, b: U256) -> U256 {
        a.mul_mod(b, self.0)
    }

    #[inline]
    fn reduce(self, a: U256) -> U256 {
        a
    }

    fn holds(self, a: U256) -> bool {
        a < self.0
    }

    fn read(self, bytes: &[u8]) -> U256 {
        U256::from_le_slice(bytes)
    }

    fn write(self, a: U256, bytes: &mut [u8]) {
        bytes.copy_from_slice(&a.as_le_slice()[..bytes.len()]);
    }

    fn narrow(a: U256) -> U256 {
        a
    }

    fn widen(a: U256) -> U256 {
        a
    }
}
