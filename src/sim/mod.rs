//! A Monte Carlo simulator of error rates, for choosing a code and a decoder.
//!
//! ```text
//! random messages ─ encode ─ channel ─ decode ─ compare ─ a Row for each code, decoder and point
//! ```
//!
//! Frames come in blocks, and a block's random numbers depend only on the seed, the point and the
//! block's index. So the counts are the same on any number of threads, every decoder meets the same
//! noise, and the [`Shard`]s of a run [`merge`] into the whole.
//!
//! ```
//! use ringfec::sim::{Channel, Settings, Simulation};
//! use std::sync::atomic::AtomicBool;
//!
//! let code = "ring = 'Z4'\nn = 15\nt = 2".parse()?;
//! let mut settings = Settings::new(Channel::Symmetric, vec![0.05]);
//! settings.max_frames = 20_000;
//! let simulation = Simulation::new(vec![("mine".into(), code)], settings)?;
//! for row in simulation.rows(&AtomicBool::new(false), |_progress| {}) {
//!     assert!((row.counts.fer().unwrap() - row.theory_fer.unwrap()).abs() < 0.005);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod block;
mod decoding;
mod design;
mod discrete;
mod error;
mod format;
mod link;
mod merge;
mod plot;
mod reader;
mod row;
mod run;
mod settings;
mod spreadsheet;
mod table;
mod theory;

pub use decoding::Decoding;
pub use design::{Goal, Proposal, propose};
pub use error::{DesignError, ResultsError, SimError};
pub use format::{CSV_FORMAT, MAX_CSV_BYTES, MAX_CSV_LINE_BYTES, MAX_CSV_ROWS};
pub use merge::{merge, merge_each_run};
pub use plot::plot;
pub use reader::{CsvReader, read_csv};
pub use row::{Counts, Row};
pub use run::Simulation;
pub use settings::{Channel, Settings, Shard};
pub use table::{csv_header, csv_line};
