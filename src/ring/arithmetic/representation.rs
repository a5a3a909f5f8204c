//! Which representation a ring has, and how its elements lie in tables.

use super::whole;
use crate::ring::local::{AnyDigits, LocalTables};
use crate::ring::table::{packed_width, write_packed};

/// Which [`Arithmetic`](super::Arithmetic) serves a ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Representation {
    Whole { bytes: usize },
    Field,
    Digits,
}

impl Representation {
    #[inline(always)]
    pub const fn of(local: &LocalTables) -> Self {
        if let Some(whole) = &local.whole {
            Self::Whole { bytes: whole.lookups.get().len() }
        } else if local.is_field() {
            Self::Field
        } else {
            Self::Digits
        }
    }
}

/// The bytes that [`pack_element`] writes.
#[inline(always)]
pub(crate) const fn packed_element_size(local: &LocalTables) -> usize {
    match Representation::of(local) {
        Representation::Whole { .. } => 1,
        Representation::Field => packed_width(local.field.units() as u64),
        Representation::Digits => local.digits() * local.digit_width(),
    }
}

/// Stores an element as entry `index` of an array, in the form that its [`Arithmetic`](super::Arithmetic) reads.
pub(crate) const fn pack_element(
    local: &LocalTables,
    a: &AnyDigits,
    packed: &mut [u8],
    index: usize,
) {
    match Representation::of(local) {
        Representation::Whole { .. } => packed[index] = whole::index_of(local, a),
        Representation::Field => {
            write_packed(packed, packed_element_size(local), index, local.coordinate(a, 0) as u64);
        }
        Representation::Digits => {
            let digits = local.digits();
            let width = local.digit_width();
            each!(i, 0..digits, { write_packed(packed, width, index * digits + i, a[i]) });
        }
    }
}
