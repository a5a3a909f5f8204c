//! Runs a kernel on the lanes that a backend has for a code's residue field.

use super::bytes::Bytes;
use super::form::Form;
use super::lanes::{ByteLanes, Lanes};
use super::logs::Logs;
use super::montgomery::Montgomery;
use super::words::Words;
use crate::engine::code::{Part, Source};
use crate::simd::{Cpu, Simd, dispatch, inlined};

/// A computation on vectors of field elements.
pub(crate) trait FieldKernel {
    type Output;

    /// Implementations are `#[inline(always)]`, so that they take on the backend's instructions.
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L, part: &Part) -> Self::Output;
}

/// The same for vectors that are at once bytes and field elements.
pub(crate) trait ByteKernel {
    type Output;

    fn run<S: Simd, L: ByteLanes<S>>(self, simd: S, lanes: L, part: &Part) -> Self::Output;
}

/// Defines a function that runs one kind of kernel in a part of the code `C`, on the lanes of its form.
///
/// Each pair of a backend and a form is a function of its own, which all codes share. The lanes are
/// made inside it, because a copy of them would wait for the stores that made them.
macro_rules! runner {
    ($name:ident, $kernel:ident, $lanes:path, $($form:pat => $new:expr),*) => {
        #[inline(always)]
        pub(crate) fn $name<C: Source, K: $kernel>(cpu: Cpu, part: &Part<'_>, kernel: K) -> K::Output {
            #[inline(always)]
            fn enter<'a, S: Simd, L: $lanes, K: $kernel>(simd: S, part: &Part<'a>, new: impl FnOnce(S, &Part<'a>) -> L, kernel: K) -> K::Output {
                simd.enter(inlined!(move || kernel.run(simd, new(simd, part), part)))
            }
            #[inline(always)]
            fn choose<C: Source, S: Simd, K: $kernel>(simd: S, part: &Part, kernel: K) -> K::Output {
                if const { S::GFNI } && planned!(C, part => is_gfni::<S>(part)) {
                    return enter(simd, part, Bytes::<S, true>::new, kernel);
                }
                select!(C, part {
                    $(matches!(part.plan.form, $form) && !is_gfni::<S>(part) => enter(simd, part, $new, kernel),)*
                })
            }
            dispatch!(cpu, simd => choose::<C, _, K>(simd, part, kernel))
        }
    };
}

runner! {
    run_on_field, FieldKernel, Lanes,
    Form::Bytes | Form::Aes(_) => Bytes::<S, false>::new, Form::Logs => Logs::new,
    Form::Words => Words::new, Form::Montgomery => Montgomery::new
}

runner! {
    run_on_bytes, ByteKernel, ByteLanes<S>,
    Form::Bytes | Form::Aes(_) => Bytes::<S, false>::new, Form::Logs => Logs::new
}

/// Whether one instruction multiplies in this part's field.
#[inline(always)]
const fn is_gfni<S: Simd>(part: &Part) -> bool {
    S::GFNI && matches!(part.plan.form, Form::Aes(_))
}
