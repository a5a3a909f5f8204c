//! The choice of backend.

use core::fmt;

#[cfg(neon)]
use super::neon::Neon;
use super::vector::Simd;
#[cfg(avx)]
use super::{avx2::Avx2, avx512::Avx512};

/// The instructions with which a decoder's kernels run. All backends give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The fastest that this CPU has.
    #[default]
    Auto,
    /// The scalar decoder and encoder, for any CPU.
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
            .filter(|&backend| Cpu::of(backend).is_some())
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

/// Whether the target has any vector backend. Without one, their tables are left out.
pub(crate) const HAS_VECTORS: bool = cfg!(any(avx, neon));

/// A vector backend that this CPU is known to have. An `Option` of it is `None` for the portable one.
///
/// On a target without vectors the type has no values, so no code that takes one is linked.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cpu {
    #[cfg(avx)]
    Avx2(Avx2),
    #[cfg(avx)]
    Avx512(Avx512),
    #[cfg(neon)]
    Neon(Neon),
}

/// Evaluates an expression with a name bound to the backend. `enter` compiles the expression with the
/// backend's instructions, into a function of its own.
macro_rules! dispatch {
    ($cpu:expr, enter $simd:ident => $body:expr) => {
        dispatch!($cpu, $simd => $simd.enter(#[inline(always)] move || $body))
    };
    ($cpu:expr, $simd:ident => $body:expr) => {
        match $cpu {
            #[cfg(avx)]
            Cpu::Avx2($simd) => $body,
            #[cfg(avx)]
            Cpu::Avx512($simd) => $body,
            #[cfg(neon)]
            Cpu::Neon($simd) => $body,
        }
    };
}
pub(crate) use dispatch;

/// Marks a closure `#[inline(always)]`, without which it would not take on a backend's instructions.
macro_rules! inlined {
    ($($closure:tt)*) => {
        #[inline(always)]
        $($closure)*
    };
}
pub(crate) use inlined;

impl Cpu {
    /// The vectors that a backend runs on, if this CPU can run that backend.
    #[inline]
    pub fn of(backend: Backend) -> Option<Option<Self>> {
        match backend {
            Backend::Auto => Some(Self::best()),
            Backend::Portable => Some(None),
            _ => Self::detect(backend).map(Some),
        }
    }

    /// The fastest vector backend, if there is any.
    #[inline]
    pub fn best() -> Option<Self> {
        (Self::detect(Backend::Avx512))
            .or_else(|| Self::detect(Backend::Avx2))
            .or_else(|| Self::detect(Backend::Neon))
    }

    #[inline]
    fn detect(backend: Backend) -> Option<Self> {
        match backend {
            #[cfg(avx)]
            Backend::Avx2 => Avx2::detect().map(Self::Avx2),
            #[cfg(avx)]
            Backend::Avx512 => Avx512::detect().map(Self::Avx512),
            #[cfg(neon)]
            Backend::Neon => Some(Self::Neon(Neon)),
            _ => None,
        }
    }

    /// Whether one instruction applies a map to bytes.
    #[inline(always)]
    pub fn has_gfni(self) -> bool {
        const fn has_gfni<S: Simd>(_: S) -> bool {
            S::GFNI
        }
        dispatch!(self, simd => has_gfni(simd))
    }

    pub fn backend(self) -> Backend {
        match self {
            #[cfg(avx)]
            Self::Avx2(_) => Backend::Avx2,
            #[cfg(avx)]
            Self::Avx512(_) => Backend::Avx512,
            #[cfg(neon)]
            Self::Neon(_) => Backend::Neon,
        }
    }

    /// Runs an `#[inline(always)]` closure of plain loops, which the compiler may vectorise with the
    /// instructions of a backend.
    #[inline(always)]
    pub fn vectorise<T>(cpu: Option<Self>, loops: impl FnOnce() -> T) -> T {
        match cpu {
            Some(cpu) => dispatch!(cpu, simd => simd.enter_apart(loops)),
            None => loops(),
        }
    }
}
