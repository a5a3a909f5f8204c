//! Streams of frames in each format, read and written a batch at a time.
//!
//! A frame is one word, several that are interleaved, or the page of a layout file. In memory it is always in the library's
//! [`Layout`](ringfec::frames::Layout), so binary data is decoded where it was read.

mod background;
mod batch;
mod bits;
mod format;
mod framing;
mod io_thread;
mod messages;
mod pages;
mod polynomials;
mod quotients;
mod reader;
mod side;
mod symbols;
mod text_form;
mod writer;

pub use batch::{Batch, Stop};
pub use bits::BitMessages;
pub use format::Format;
pub use framing::{FrameArgs, Framing, Part};
pub use messages::{Extractor, Wanted};
pub use pages::Pages;
pub use polynomials::Conversion;
pub use quotients::Quotients;
pub use reader::{Reader, Source, explain_binary, note_headings};
pub use side::{ErasureFile, ReliabilityFile, SideFile, SymbolFile};
pub use symbols::SymbolAccess;
pub use text_form::print_symbol;
pub use writer::Writer;
