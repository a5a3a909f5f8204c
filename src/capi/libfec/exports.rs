//! The symbols of libfec's calls.
//!
//! Each is exported under libfec's name, and with the prefix `ringfec_` for a program that has another
//! use for that name. Each decoder has a third, with `ringfec_karn_`, whose positions count the pad.

use alloc::boxed::Box;
use core::ffi::{c_int, c_uchar, c_uint, c_void};

use super::arguments::Arguments;
use super::handle::{Dialect, Handle, Symbol};
use crate::capi::pointers::{free, shared};
use crate::capi::status::catch;

/// Exports a function once for each prefix. The safety conditions are those of libfec's manual.
macro_rules! export {
    ([$($prefix:literal),*] fn $name:ident $signature:tt -> $result:ty $body:block) => {$(
        const _: () = {
            #[unsafe(export_name = concat!($prefix, stringify!($name)))]
            unsafe extern "C" fn $name $signature -> $result $body
        };
    )*};
}

/// The four calls for one type of symbol.
macro_rules! general {
    ($symbol:ty: $init:ident, $encode:ident, $decode:ident, $free:ident) => {
        export!(["", "ringfec_"] fn $init(
            symsize: c_int, gfpoly: c_int, fcr: c_int, prim: c_int, nroots: c_int, pad: c_int
        ) -> *mut c_void {
            let arguments = Arguments { symsize, gfpoly, fcr, prim, nroots, pad };
            let handle = catch(|| Handle::new::<$symbol>(arguments).map(Box::new));
            handle.map_or(core::ptr::null_mut(), |handle| Box::into_raw(handle).cast())
        });
        export!(["", "ringfec_"] fn $encode(
            rs: *mut c_void, data: *mut $symbol, parity: *mut $symbol
        ) -> () {
            // SAFETY: the caller vouches for the three pointers.
            _ = catch(|| unsafe {
                shared::<Handle>("rs", rs.cast()).and_then(|rs| rs.encode(data, parity, rs.pad))
            });
        });
        general!(@decoder ["", "ringfec_"] $decode, $symbol, Dialect::Debian);
        general!(@decoder ["ringfec_karn_"] $decode, $symbol, Dialect::Karn);
        export!(["", "ringfec_"] fn $free(rs: *mut c_void) -> () {
            // SAFETY: the caller gives up the handle.
            unsafe { free::<Handle>(rs.cast()) }
        });
    };
    (@decoder $prefixes:tt $decode:ident, $symbol:ty, $dialect:expr) => {
        export!($prefixes fn $decode(
            rs: *mut c_void, data: *mut $symbol, eras_pos: *mut c_int, no_eras: c_int
        ) -> c_int {
            // SAFETY: the caller vouches for the three pointers.
            unsafe { decode(rs, data, eras_pos, no_eras, $dialect) }
        });
    };
}

/// The two calls for one basis of the CCSDS code.
macro_rules! ccsds {
    (dual = $dual:literal: $encode:ident, $decode:ident) => {
        export!(["", "ringfec_"] fn $encode(
            data: *mut c_uchar, parity: *mut c_uchar, pad: c_int
        ) -> () {
            // SAFETY: the caller vouches for both pointers.
            _ = catch(|| unsafe { Handle::ccsds($dual)?.encode(data, parity, pad) });
        });
        ccsds!(@decoder ["", "ringfec_"] $decode, $dual, Dialect::Debian);
        ccsds!(@decoder ["ringfec_karn_"] $decode, $dual, Dialect::Karn);
    };
    (@decoder $prefixes:tt $decode:ident, $dual:literal, $dialect:expr) => {
        export!($prefixes fn $decode(
            data: *mut c_uchar, eras_pos: *mut c_int, no_eras: c_int, pad: c_int
        ) -> c_int {
            // SAFETY: the caller vouches for both pointers.
            catch(|| unsafe { Handle::ccsds($dual)?.decode(data, eras_pos, no_eras, pad, $dialect) })
                .unwrap_or(-1)
        });
    };
}

general!(c_uchar: init_rs_char, encode_rs_char, decode_rs_char, free_rs_char);
general!(c_uint: init_rs_int, encode_rs_int, decode_rs_int, free_rs_int);
ccsds!(dual = false: encode_rs_8, decode_rs_8);
ccsds!(dual = true: encode_rs_ccsds, decode_rs_ccsds);

/// # Safety
///
/// Unless null, `rs` is a live handle, and the buffers are as [`Handle::decode`] needs them.
unsafe fn decode<S: Symbol>(
    rs: *mut c_void,
    data: *mut S,
    positions: *mut c_int,
    erased: c_int,
    dialect: Dialect,
) -> c_int {
    // SAFETY: the caller vouches for the three pointers.
    catch(|| unsafe {
        let handle = shared::<Handle>("rs", rs.cast())?;
        handle.decode(data, positions, erased, handle.pad, dialect)
    })
    .unwrap_or(-1)
}
