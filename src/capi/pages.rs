//! Pages in the layout of a file.

use alloc::vec;
use alloc::vec::Vec;
use core::ffi::c_char;

use super::code::{read_layout, ringfec_code, ringfec_layout};
use super::decoder::{translate, verdict};
use super::pointers::{Buffers, create, exclusive, free, shared, text};
use super::stack::Stack;
use super::status::ringfec_status::{self, *};
use super::status::{Failure, guard};
use crate::api::symbol::check_length;
use crate::api::{Code, RuntimeCode};
use crate::engine::word::outcome::{Outcome, Tally};
use crate::frames::{FrameError, Layout, check_whole};
use crate::pages::{PageDecoder, PageEncoder, PageLayout};

/// Encodes and corrects pages whose words lie where a layout file says, without allocating. One thread at a time
/// may use it.
pub struct ringfec_pages {
    decoder: PageDecoder<RuntimeCode>,
    encoder: PageEncoder<RuntimeCode>,
    /// Room for those of some whole pages.
    outcomes: Vec<Outcome>,
}

/// The sizes of a page.
#[repr(C)]
pub struct ringfec_page_sizes {
    /// The words in it.
    pub words: usize,
    /// The bytes of the whole page.
    pub page_bytes: usize,
    /// The bytes of the messages that it stores.
    pub message_bytes: usize,
}

/// Makes a handle from the text of a layout file. Of `format`, which may be null, only the packing is used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_pages_new(
    code: *const ringfec_code,
    layout_file: *const c_char,
    format: *const ringfec_layout,
    result: *mut *mut ringfec_pages,
) -> ringfec_status {
    // SAFETY: the caller vouches for the four pointers.
    unsafe {
        create(result, || {
            let code = &shared("code", code)?.0;
            let file = text("layout_file", layout_file)?;
            let format = read_layout(format)?;
            let layout = Stack::new()?.run(|| PageLayout::new(file, code, format));
            let layout = layout.map_err(|error| Failure::new(RINGFEC_BAD_LAYOUT, error))?;
            Ok(ringfec_pages {
                outcomes: vec![Outcome::Clean; Layout::MAX_DEPTH.next_multiple_of(layout.words())],
                encoder: PageEncoder::new(code.encoder(), layout.clone())?,
                decoder: PageDecoder::new(code.decoder(), layout)?,
            })
        })
    }
}

/// Writes the sizes of a page.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_pages_sizes(
    handle: *const ringfec_pages,
    result: *mut ringfec_page_sizes,
) -> ringfec_status {
    guard(|| {
        // SAFETY: the caller vouches for both pointers.
        let (handle, result) = unsafe { (shared("handle", handle)?, exclusive("result", result)?) };
        let layout = handle.decoder.layout();
        *result = ringfec_page_sizes {
            words: layout.words(),
            page_bytes: layout.page_bits().div_ceil(8),
            message_bytes: layout.message_bits().div_ceil(8),
        };
        Ok(RINGFEC_OK)
    })
}

/// Corrects whole pages that lie back to back, and writes an outcome for each of their `words`: the number of
/// symbols changed, `RINGFEC_FAILED`, or for an erased word `RINGFEC_ERASED` less the number changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_pages_decode(
    handle: *mut ringfec_pages,
    pages: *mut u8,
    page_bytes: usize,
    outcomes: *mut i32,
    words: usize,
) -> ringfec_status {
    guard(|| {
        let mut buffers = Buffers::default();
        // SAFETY: the caller vouches for the three pointers.
        unsafe {
            let pages = buffers.write("pages", pages, page_bytes)?;
            let outcomes = buffers.write("outcomes", outcomes, words)?;
            exclusive("handle", handle)?.decode(pages, outcomes).map(verdict)
        }
    })
}

impl ringfec_pages {
    fn decode(&mut self, pages: &mut [u8], numbers: &mut [i32]) -> Result<Tally, Failure> {
        let size = self.decoder.layout().page_bits().div_ceil(8);
        let words = self.decoder.layout().words();
        check_whole(pages.len(), size)?;
        check_length("outcomes", numbers, pages.len() / size * words)?;
        let step = self.outcomes.len();
        let mut tally = Tally::default();
        for (pages, numbers) in pages.chunks_mut(step / words * size).zip(numbers.chunks_mut(step))
        {
            let outcomes = &mut self.outcomes[..numbers.len()];
            let result = self.decoder.decode(pages, outcomes);
            if let Err(FrameError::Input(error)) = result {
                translate(&outcomes[..error.word().unwrap_or(0)], numbers);
                return Err(error.after(tally.words() as usize).into());
            }
            translate(outcomes, numbers);
            tally += result?;
        }
        Ok(tally)
    }
}

/// Copies the stored messages out of whole pages, in the order in which they lie there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_pages_extract_messages(
    handle: *const ringfec_pages,
    pages: *const u8,
    page_bytes: usize,
    messages: *mut u8,
    message_bytes: usize,
) -> ringfec_status {
    guard(|| {
        let mut buffers = Buffers::default();
        // SAFETY: the caller vouches for the three pointers.
        unsafe {
            let pages = buffers.read("pages", pages, page_bytes)?;
            let messages = buffers.write("messages", messages, message_bytes)?;
            shared("handle", handle)?.decoder.layout().extract_messages(pages, messages)?;
        }
        Ok(RINGFEC_OK)
    })
}

/// Makes whole pages of such messages.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_pages_encode(
    handle: *mut ringfec_pages,
    messages: *const u8,
    message_bytes: usize,
    pages: *mut u8,
    page_bytes: usize,
) -> ringfec_status {
    guard(|| {
        let mut buffers = Buffers::default();
        // SAFETY: the caller vouches for the three pointers.
        unsafe {
            let messages = buffers.read("messages", messages, message_bytes)?;
            let pages = buffers.write("pages", pages, page_bytes)?;
            exclusive("handle", handle)?.encoder.encode(messages, pages)?;
        }
        Ok(RINGFEC_OK)
    })
}

/// Computes the parity of whole pages anew, and changes nothing else.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_pages_encode_in_place(
    handle: *mut ringfec_pages,
    pages: *mut u8,
    page_bytes: usize,
) -> ringfec_status {
    guard(|| {
        // SAFETY: the caller vouches for both pointers.
        unsafe {
            let pages = Buffers::default().write("pages", pages, page_bytes)?;
            exclusive("handle", handle)?.encoder.encode_in_place(pages)?;
        }
        Ok(RINGFEC_OK)
    })
}

/// Frees a handle. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_pages_free(handle: *mut ringfec_pages) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(handle) }
}
