//! Streams of frames in each format, read and written a batch at a time.
//!
//! A frame is one word, or several that are interleaved. In memory it is always in the library's
//! [`Layout`](ringfec::frames::Layout), so binary data is decoded where it was read.

mod background;
mod batch;
mod bits;
mod framing;
mod io_thread;
mod reader;
mod side;
mod symbols;
mod writer;

pub use batch::Batch;
pub use bits::BitMessages;
pub use framing::{FrameArgs, Framing, Part};
pub use reader::{Reader, Source};
pub use side::{ErasureFile, ReliabilityFile, SideFile, SymbolFile};
pub use symbols::SymbolAccess;
pub use writer::{Writer, print_limbs};
