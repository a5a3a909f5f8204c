//! The codes that are built in, as types and as code files. Names end in n and k, or for a graded code in n and
//! the checks of each layer. The binary Golay codes are decoded by a list of errors, and have no type.
//!
//! ```
//! let entry = ringfec::catalogue::find("Z4-BCH-7-4").unwrap();
//! assert_eq!(entry.name(), "z4-bch-7-4");
//! assert!(entry.code_file().contains("n = 7"));
//! ```

use crate::rings::*;

include!(concat!(env!("OUT_DIR"), "/codes.rs"));

/// A named code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    name: &'static str,
    description: &'static str,
    code_file: &'static str,
}

impl Entry {
    /// The name, in lower case.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// What the code is, in one line.
    pub const fn description(&self) -> &'static str {
        self.description
    }

    /// The text of the code file.
    pub const fn code_file(&self) -> &'static str {
        self.code_file
    }
}

/// Every code, in the order of their names.
pub const fn entries() -> &'static [Entry] {
    &include!(concat!(env!("OUT_DIR"), "/entries.rs"))
}

/// The code with this name, in any letter case.
pub fn find(name: &str) -> Option<&'static Entry> {
    entries().iter().find(|entry| entry.name.eq_ignore_ascii_case(name))
}
