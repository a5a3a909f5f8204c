//! The exit statuses.

use std::process::ExitCode;

/// How a command ended.
#[derive(Clone, Copy)]
pub enum Status {
    Success = 0,
    Uncorrectable = 1,
    /// Bad usage or input, or output that could not be written.
    Error = 2,
    /// What shells report after Ctrl-C.
    Interrupted = 130,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
