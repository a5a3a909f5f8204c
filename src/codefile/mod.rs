//! Code files: the TOML format that describes a ring and a code over it.

mod code;
mod cyclic_roots;
pub(crate) mod document;
mod error;
mod file;
mod forms;
pub(crate) mod keys;
mod limits;
mod linear;
mod notes;
pub(crate) mod points;
mod read;
pub(crate) mod roots;
mod standard;
mod suggest;
pub(crate) mod text;
mod write;

pub use error::CodeFileError;
pub use file::CodeFile;
pub(crate) use keys::Keys;
pub use notes::Note;
