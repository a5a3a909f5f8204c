//! The choice of backend.

use core::fmt;

use super::lanes::{ByteKernel, FieldKernel, FieldTables, run_on_bytes};
#[cfg(neon)]
use super::neon::Neon;
use super::portable::Portable;
use super::vector::{Kernel, MapKernel, Simd};
#[cfg(avx)]
use super::{avx2::Avx2, avx512::Avx512};

/// The instructions with which a decoder's kernels run. All backends give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The fastest that this CPU has.
    #[default]
    Auto,
    /// Plain Rust, for any CPU.
    Portable,
    /// x86-64 with AVX2, BMI1 and BMI2.
    Avx2,
    /// x86-64 with AVX-512 (F, BW, DQ, VL, VBMI, VBMI2, VNNI and VPOPCNTDQ) and GFNI: Ice Lake, Zen 4
    /// or later.
    Avx512,
    /// AArch64 with NEON, which every target for an operating system has.
    Neon,
}

impl Backend {
    /// The backends that this CPU can run, slowest first. [`Auto`](Self::Auto) is not listed.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Portable, Self::Neon, Self::Avx2, Self::Avx512]
            .into_iter()
            .filter(|&backend| Cpu::new(backend).is_some())
    }

    /// The name that the command line uses.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A backend that this CPU is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cpu {
    Portable,
    #[cfg(avx)]
    Avx2(Avx2),
    #[cfg(avx)]
    Avx512(Avx512),
    #[cfg(neon)]
    Neon(Neon),
}

/// Evaluates an expression with a name bound to the backend, or another one if that is portable.
macro_rules! dispatch {
    ($cpu:expr, $simd:ident => $body:expr) => {
        dispatch!($cpu, $simd => $body, else { let $simd = Portable; $body })
    };
    ($cpu:expr, $simd:ident => $body:expr, else $portable:expr) => {
        match $cpu {
            Cpu::Portable => $portable,
            #[cfg(avx)]
            Cpu::Avx2($simd) => $body,
            #[cfg(avx)]
            Cpu::Avx512($simd) => $body,
            #[cfg(neon)]
            Cpu::Neon($simd) => $body,
        }
    };
}

impl Cpu {
    pub fn new(backend: Backend) -> Option<Self> {
        match backend {
            Backend::Auto => Some(Self::best()),
            Backend::Portable => Some(Self::Portable),
            #[cfg(avx)]
            Backend::Avx2 => Avx2::detect().map(Self::Avx2),
            #[cfg(avx)]
            Backend::Avx512 => Avx512::detect().map(Self::Avx512),
            #[cfg(neon)]
            Backend::Neon => Some(Self::Neon(Neon)),
            _ => None,
        }
    }

    pub fn best() -> Self {
        Self::new(Backend::Avx512)
            .or_else(|| Self::new(Backend::Avx2))
            .or_else(|| Self::new(Backend::Neon))
            .unwrap_or(Self::Portable)
    }

    pub fn backend(self) -> Backend {
        match self {
            Self::Portable => Backend::Portable,
            #[cfg(avx)]
            Self::Avx2(_) => Backend::Avx2,
            #[cfg(avx)]
            Self::Avx512(_) => Backend::Avx512,
            #[cfg(neon)]
            Self::Neon(_) => Backend::Neon,
        }
    }

    /// Whether the backend maps bytes, which all but the portable one do.
    #[inline(always)]
    pub fn has_maps(self) -> bool {
        !matches!(self, Self::Portable)
    }

    /// Runs a kernel on integer vectors.
    #[inline(always)]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        dispatch!(self, simd => simd.enter(#[inline(always)] || kernel.run(simd)))
    }

    /// Runs a kernel on vectors of field elements.
    #[inline(always)]
    pub fn run_on_field<K: FieldKernel>(self, field: FieldTables<'_>, kernel: K) -> K::Output {
        dispatch!(self, simd => simd.run_on_field(field, kernel))
    }

    /// Runs a kernel, on a backend that [has maps](Self::has_maps).
    #[inline(always)]
    pub fn run_on_maps<K: MapKernel>(self, kernel: K) -> K::Output {
        dispatch!(self, simd => simd.enter(#[inline(always)] || kernel.run(simd)), else unreachable!("no maps"))
    }

    /// Runs a kernel on a field whose cells are bytes, on a backend that [has maps](Self::has_maps).
    #[inline(always)]
    pub fn run_on_bytes<K: ByteKernel>(self, field: FieldTables<'_>, kernel: K) -> K::Output {
        dispatch!(self, simd => run_on_bytes(simd, field, kernel), else unreachable!("no maps"))
    }
}
