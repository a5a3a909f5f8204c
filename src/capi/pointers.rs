//! From C pointers to references, with a named error for each that is plainly bad.

use alloc::boxed::Box;
use core::ffi::{CStr, c_char};
use core::ops::Range;
use core::{ptr, slice};

use super::status::ringfec_status::{self, *};
use super::status::{Failure, guard};

/// The addresses of `count` values. Null will do for none.
pub(super) fn span<T>(name: &str, start: *const T, count: usize) -> Result<Range<usize>, Failure> {
    let bytes = count.checked_mul(size_of::<T>()).filter(|&bytes| isize::try_from(bytes).is_ok());
    let (status, fault) = match bytes.and_then(|bytes| start.addr().checked_add(bytes)) {
        _ if count == 0 => return Ok(0..0),
        _ if start.is_null() => (RINGFEC_BAD_POINTER, "is null"),
        _ if !start.is_aligned() => (RINGFEC_BAD_POINTER, "is misaligned"),
        Some(end) => return Ok(start.addr()..end),
        None => (RINGFEC_BAD_LENGTH, "is longer than any buffer can be"),
    };
    Err(Failure::new(status, format_args!("`{name}` {fault}")))
}

/// The buffers of one call, no two of which may overlap.
#[derive(Default)]
pub(super) struct Buffers {
    taken: [(&'static str, Range<usize>); 3],
    count: usize,
}

impl Buffers {
    /// # Safety
    ///
    /// Unless null, `start` points to `count` values that nothing writes during `'a`.
    pub unsafe fn read<'a, T>(
        &mut self,
        name: &'static str,
        start: *const T,
        count: usize,
    ) -> Result<&'a [T], Failure> {
        let start = self.claim(name, start.cast_mut(), count)?;
        // SAFETY: `claim` checked null, alignment and size, and the caller vouches for the rest.
        Ok(unsafe { slice::from_raw_parts(start, count) })
    }

    /// # Safety
    ///
    /// Unless null, `start` points to `count` values that nothing else uses during `'a`.
    pub unsafe fn write<'a, T>(
        &mut self,
        name: &'static str,
        start: *mut T,
        count: usize,
    ) -> Result<&'a mut [T], Failure> {
        let start = self.claim(name, start, count)?;
        // SAFETY: as in `read`. `claim` also checked that no other buffer overlaps this one.
        Ok(unsafe { slice::from_raw_parts_mut(start, count) })
    }

    fn claim<T>(
        &mut self,
        name: &'static str,
        start: *mut T,
        count: usize,
    ) -> Result<*mut T, Failure> {
        let own = span(name, start, count)?;
        let overlaps = |other: &Range<usize>| own.start < other.end && other.start < own.end;
        if let Some((other, _)) = self.taken.iter().find(|(_, other)| overlaps(other)) {
            return Err(Failure::new(
                RINGFEC_BAD_POINTER,
                format_args!("`{name}` overlaps `{other}`"),
            ));
        }
        self.taken[self.count] = (name, own);
        self.count += 1;
        Ok(if count == 0 { ptr::dangling_mut() } else { start })
    }
}

/// # Safety
///
/// Unless null, `pointer` points to a value that nothing writes during `'a`.
pub(super) unsafe fn shared<'a, T>(name: &str, pointer: *const T) -> Result<&'a T, Failure> {
    // SAFETY: `span` checks null and alignment, and the caller vouches for the rest.
    span(name, pointer, 1).map(|_| unsafe { &*pointer })
}

/// # Safety
///
/// Unless null, `pointer` points to a value that nothing else uses during `'a`.
pub(super) unsafe fn exclusive<'a, T>(name: &str, pointer: *mut T) -> Result<&'a mut T, Failure> {
    // SAFETY: `span` checks null and alignment, and the caller vouches for the rest.
    span(name, pointer, 1).map(|_| unsafe { &mut *pointer })
}

/// # Safety
///
/// Unless null, `pointer` points to a string that ends in a zero and lasts for `'a`.
pub(super) unsafe fn text<'a>(name: &str, pointer: *const c_char) -> Result<&'a str, Failure> {
    // SAFETY: `span` checks null, and the caller vouches for the rest.
    let text = span(name, pointer, 1).map(|_| unsafe { CStr::from_ptr(pointer) })?;
    text.to_str().map_err(|_| Failure::new(RINGFEC_BAD_CODE, format_args!("`{name}` is not UTF-8")))
}

/// Stores a new handle in `*result`, or null if it cannot be made.
///
/// # Safety
///
/// Unless null, `result` may be written.
pub(super) unsafe fn create<T>(
    result: *mut *mut T,
    make: impl FnOnce() -> Result<T, Failure>,
) -> ringfec_status {
    guard(|| {
        // SAFETY: the caller vouches for `result`.
        let result = unsafe { exclusive("result", result) }?;
        *result = ptr::null_mut();
        *result = Box::into_raw(Box::new(make()?));
        Ok(RINGFEC_OK)
    })
}

/// # Safety
///
/// Unless null, `handle` came from a `Box` and is not used again.
pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: the caller vouches for it.
        drop(unsafe { Box::from_raw(handle) });
    }
}
