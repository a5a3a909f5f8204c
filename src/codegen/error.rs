//! Why the generator refuses an entry.

use std::boxed::Box;
use std::string::String;
use std::{fmt, io};

use crate::codefile::CodeFileError;
use crate::ring_builder::RingError;

/// An entry that gives no ring or code.
#[derive(thiserror::Error)]
#[error("{entry}: {cause}")]
#[non_exhaustive]
pub struct GeneratorError {
    /// The path of the file, or the name under which the entry was added.
    pub entry: String,
    /// What is wrong with it.
    pub cause: Box<Cause>,
}

/// Shows the message, since this is what a build script prints when `main` returns the error.
impl fmt::Debug for GeneratorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// What is wrong with an entry.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The file cannot be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The file describes no ring or code.
    #[error(transparent)]
    File(#[from] CodeFileError),
    /// A supplied ring or its extension cannot be used.
    #[error(transparent)]
    Ring(#[from] RingError),
    /// The entry's name gives no Rust identifier.
    #[error("a name must start with a letter, and have only letters, digits, `-` and `_`")]
    BadName,
    /// The code is decoded by a list of its errors.
    #[error("a `cyclic` or `linear` code that is no BCH code has no static type")]
    Listed,
    /// An earlier entry has a type of the same name.
    #[error("there is already a type `{name}`")]
    NameTaken {
        /// The name of the type.
        name: String,
    },
}
