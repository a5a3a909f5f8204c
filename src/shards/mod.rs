//! Storage shards: a buffer for each position, which holds that symbol of every word.
//!
//! A shard that is missing is an erasure in each word, and one that is silently corrupt has errors. Over GF(256) the
//! shards are read as they lie: k of them predict the others on vectors, and only a word that the prediction does not
//! settle goes to the decoder. Other alphabets are copied into words.
//!
//! ```
//! use ringfec::shards::Shards;
//! use ringfec::{Code, RuntimeCode};
//!
//! let code: RuntimeCode = "ring = 'GF(256)'\nfamily = 'grs'\npoints = [0, 1, 2, 3, 4]\nk = 2".parse()?;
//! let mut coder = Shards::new(code.decoder());
//! let mut shards = [*b"ring", *b"fec!", [0; 4], [0; 4], [0; 4]];
//! coder.encode(&mut shards)?;
//!
//! shards[0] = [0; 4];
//! shards[1][3] = b'?';
//! let repair = coder.repair(&mut shards, &[0])?;
//! assert_eq!(shards[..2], [*b"ring", *b"fec!"]);
//! assert_eq!(repair.errors, [0, 1, 0, 0, 0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod coder;
mod columns;
#[cfg_attr(not(any(avx, neon)), allow(unused, reason = "it runs only on vectors"))]
mod predictor;
mod repair;

pub use coder::Shards;
pub use repair::Repair;
