//! Words that lie in scattered spans of a frame, as on a page of NAND flash.
//!
//! A *layout file* says where the message and the parity of each word lie in a *page*; `docs/layouts.md` describes
//! it. A [`PageLayout`] is such a file applied to a code. A [`PageDecoder`] copies the words of some pages side by
//! side, decodes them as [frames](crate::frames) with separate parity, and writes back those that changed. Neither
//! it nor a [`PageEncoder`] allocates once it is set up.
//!
//! ```
//! use ringfec::frames::Layout;
//! use ringfec::pages::{PageDecoder, PageEncoder, PageLayout};
//! use ringfec::{Code, Outcome, catalogue::Nand4148_4096};
//!
//! let file = r#"
//!     size = 1056
//!     erased = true
//!     word = [
//!         { message = ["0..512"], parity = ["1042..1049"] },
//!         { message = ["512..1024"], parity = ["1049..1056"] },
//!     ]"#;
//! let code = Nand4148_4096::new();
//! let layout = PageLayout::new(file, &code, Layout::new().packed())?;
//! let mut data = [0xFF; 1024];
//! data[..5].copy_from_slice(b"hello");
//! let mut page = [0; 1056];
//! PageEncoder::new(code.encoder(), layout.clone())?.encode(&data, &mut page)?;
//!
//! page[0] ^= 0x21;
//! page[700] ^= 0x04;
//! let mut outcomes = [Outcome::Clean; 2];
//! PageDecoder::new(code.decoder(), layout)?.decode(&mut page, &mut outcomes)?;
//! assert_eq!(outcomes, [Outcome::Corrected { errors: 2, erasures: 0 }, Outcome::Erased { flips: 1 }]);
//! assert_eq!(page[..1024], data);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod codec;
mod error;
mod file;
mod layout;
mod limits;
mod placing;
mod runs;

pub use codec::{PageDecoder, PageEncoder};
pub use error::LayoutError;
pub use layout::PageLayout;
