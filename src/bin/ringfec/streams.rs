//! Which files are the same, and which are the standard streams under another name.
//!
//! Two descriptors that were opened apart have an offset each, and so overwrite one another. So all
//! that goes to the file behind a standard stream goes through that stream's own descriptor.

use std::fs::File;
use std::io::{self, Write};
use std::sync::LazyLock;

/// What two names of one file share. On Unix it holds nothing open, so any number may be kept.
#[derive(PartialEq, Eq)]
pub struct Identity(#[cfg(unix)] (u64, u64), #[cfg(not(unix))] same_file::Handle);

impl Identity {
    pub fn of(file: &File) -> Option<Self> {
        let handle = file.try_clone().and_then(same_file::Handle::from_file).ok()?;
        #[cfg(unix)]
        let handle = (handle.dev(), handle.ino());
        Some(Self(handle))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

impl Stream {
    /// The stream that leads to a file. Where both do, it is standard output.
    pub fn leading_to(file: &Identity) -> Option<Self> {
        [Self::Output, Self::Error].into_iter().find(|stream| stream.leads_to(file))
    }

    /// The stream that takes what is meant for standard error.
    pub fn for_messages() -> Self {
        Self::Error.identity().and_then(Self::leading_to).unwrap_or(Self::Error)
    }

    pub fn leads_to(self, file: &Identity) -> bool {
        self.identity() == Some(file)
    }

    fn identity(self) -> Option<&'static Identity> {
        static IDENTITIES: LazyLock<[Option<Identity>; 2]> = LazyLock::new(|| {
            [Stream::Output, Stream::Error].map(|stream| Identity::of(&stream.open().ok()?))
        });
        IDENTITIES[self as usize].as_ref()
    }

    pub fn open(self) -> io::Result<File> {
        match self {
            Self::Output => duplicate(io::stdout()),
            Self::Error => duplicate(io::stderr()),
        }
    }

    /// Keeps other threads from the stream. Without that a pipe would mix long writes.
    pub fn lock(self) -> Box<dyn Write> {
        match self {
            Self::Output => Box::new(io::stdout().lock()),
            Self::Error => Box::new(io::stderr().lock()),
        }
    }
}

/// A standard stream as a file, which has no buffer to copy through or to flush.
#[cfg(not(windows))]
pub fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
pub fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}
