//! Code files: the TOML format that describes a ring and a code over it.

mod code;
pub(crate) mod document;
mod error;
mod file;
mod keys;
mod limits;
mod notes;
mod read;
mod suggest;
pub(crate) mod text;
mod write;

pub use error::CodeFileError;
pub use file::CodeFile;
pub(crate) use keys::Keys;
pub use notes::Note;
