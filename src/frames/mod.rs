//! Words as they arrive: interleaved, bit-packed, shortened, punctured, split or streamed.
//!
//! A *frame* is one word, or several that are interleaved. A [`Layout`] says how it lies in bytes. A
//! [`FrameEncoder`] writes frames, a [`FrameDecoder`] corrects them in place, and a [`Stream`] finds
//! them in chunks of any size. None allocates once it is set up. They copy many words at a time into
//! plain form, run the batch calls on those, and write back only the symbols that changed.
//!
//! ```
//! use ringfec::frames::{FrameDecoder, FrameEncoder, Layout};
//! use ringfec::{Code, Outcome, catalogue::Ccsds255_223};
//!
//! let code = Ccsds255_223::new();
//! let layout = Layout::new().interleaved(5).shortened(23);
//! let message = [0x1A; 5 * 200];
//! let mut frame = [0; 5 * 232];
//! FrameEncoder::new(code.encoder(), layout)?.encode(&message, &mut frame)?;
//!
//! frame[300..380].fill(0xFF);
//! let mut decoder = FrameDecoder::new(code.decoder(), layout)?;
//! let tally = decoder.decode(&mut frame, &mut [Outcome::Clean; 5])?;
//! assert_eq!(tally.corrected, 5);
//! assert_eq!(frame[..1000], message);
//! # Ok::<(), ringfec::frames::FrameError>(())
//! ```

mod correct;
mod decoder;
mod divided;
mod encoder;
mod error;
#[cfg_attr(not(any(avx, neon)), allow(unused, reason = "it runs only on vectors"))]
mod fields;
mod group;
#[cfg_attr(not(any(avx, neon)), allow(unused, reason = "its shuffles run only on vectors"))]
mod interleave;
#[cfg(feature = "alloc")]
mod joint;
mod layout;
mod packing;
mod received;
mod rows;
mod shape;
mod stream;

pub use decoder::FrameDecoder;
pub use encoder::FrameEncoder;
pub use error::FrameError;
pub use layout::{Layout, Sizes};
pub use received::{FrameReport, Received};
#[cfg(feature = "capi")]
pub(crate) use shape::relocated;
pub use stream::{Decoded, Stream};
#[cfg(feature = "alloc")]
pub(crate) use {decoder::check_whole, error::decoded_words, group::Observer, shape::Shape};
