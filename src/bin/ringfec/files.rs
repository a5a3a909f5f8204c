//! Inputs and outputs, opened so that a mistake on the command line destroys nothing.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::disk::announce_write;
use crate::streams::{Identity, Stream, duplicate};
use crate::terminal::Progress;

/// Past the library's limit on a code file or a layout file, even in UTF-16.
pub const MAX_TOML_BYTES: u64 = 9 << 20;

/// The reader of an output has gone, which ends the program quietly.
#[derive(Debug, thiserror::Error)]
#[error("the output was closed")]
pub struct ClosedPipe;

/// The files of one command. Inputs are opened first, so that each output is checked against them.
#[derive(Default)]
pub struct Files {
    /// The files that writing could destroy, and what to call each.
    regular: Vec<(Identity, String)>,
    stdin_taken: bool,
    stdout_taken: bool,
}

impl Files {
    /// Opens a file, or standard input for `-` or no path.
    pub fn input(&mut self, path: Option<&Path>) -> Result<Input> {
        let (name, file) = match named(path) {
            Some(path) => (path.display().to_string(), File::open(path)),
            None => {
                ensure!(!self.stdin_taken, "only one of the inputs can be standard input");
                self.stdin_taken = true;
                ("standard input".into(), duplicate(io::stdin()))
            }
        };
        let file = file.with_context(|| format!("cannot read {name}"))?;
        if let Some(identity) = Identity::of(&file).filter(|_| is_regular(&file)) {
            self.regular.push((identity, format!("the input ({name})")));
        }
        Ok(Input { name, file, progress: None })
    }

    /// Opens a file, or standard output for `-` or no path. What the file holds stays there until
    /// something is written or the output is [finished](Output::finish).
    pub fn output(&mut self, path: Option<&Path>) -> Result<Output> {
        let path = named(path);
        let created = path.filter(|path| path.symlink_metadata().is_err()).map(Path::to_owned);
        let (name, file) = match path {
            Some(path) => {
                let file = File::options().write(true).create(true).truncate(false).open(path);
                (path.display().to_string(), file)
            }
            None => {
                ensure!(!self.stdout_taken, "only one of the outputs can be standard output");
                self.stdout_taken = true;
                ("standard output".into(), Stream::Output.open())
            }
        };
        let context = || format!("cannot write {name}");
        let mut file = file.with_context(context)?;
        let identity = Identity::of(&file);
        let stream = identity.as_ref().and_then(Stream::leading_to);
        if let Some(identity) = identity.filter(|_| is_regular(&file)) {
            if let Some((_, other)) = self.regular.iter().find(|(other, _)| *other == identity) {
                bail!("cannot write {name}: it is the same file as {other}");
            }
            // A log is meant to have several writers.
            if !Stream::Error.leads_to(&identity) {
                self.regular.push((identity, format!("another output ({name})")));
            }
        }
        if let Some(stream) = stream {
            file = stream.open().with_context(context)?;
        }
        // Truncating even an empty file makes ext4 write it to the disk when it is closed.
        let is_stale = path.is_some()
            && stream.is_none()
            && file.metadata().is_ok_and(|it| it.is_file() && it.len() != 0);
        Ok(Output { name, file, stream, is_stale, created })
    }

    /// Checks that a file which is to be replaced is none of the inputs.
    pub fn check_unused(&self, path: &Path) -> Result<()> {
        let identity = path.is_file().then(|| Identity::of(&File::open(path).ok()?)).flatten();
        match self.regular.iter().find(|(other, _)| Some(other) == identity.as_ref()) {
            Some((_, other)) => {
                bail!("cannot write {}: it is the same file as {other}", path.display())
            }
            None => Ok(()),
        }
    }

    /// Writes all of a command's output at once.
    pub fn write(&mut self, path: Option<&Path>, text: impl AsRef<[u8]>) -> Result<()> {
        self.output(path)?.write(text.as_ref())
    }
}

fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| path.as_os_str() != "-")
}

/// Whether this is no pipe or device, which writing does not destroy.
fn is_regular(file: &File) -> bool {
    file.metadata().is_ok_and(|it| it.is_file())
}

/// An open input.
pub struct Input {
    pub name: String,
    file: File,
    progress: Option<Progress>,
}

impl Input {
    /// Its length, unless it is a pipe or a device.
    pub fn size(&self) -> Option<u64> {
        self.file.metadata().ok().filter(fs::Metadata::is_file).map(|it| it.len())
    }

    /// Shows how much has been read, unless that would get in the way of the input or the output.
    pub fn show_progress(&mut self, output: &Output) {
        if !output.file.is_terminal() {
            self.start_progress();
        }
    }

    pub fn start_progress(&mut self) {
        if self.file.is_terminal() {
            return;
        }
        let size = self.size();
        let template = match size {
            Some(_) => "{wide_bar} {bytes} of {total_bytes}, {bytes_per_sec}, {eta} left",
            None => "{spinner} {bytes}, {bytes_per_sec}",
        };
        self.progress = Some(Progress::new(template, size));
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = loop {
            match self.file.read(buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        if let Some(progress) = &mut self.progress {
            progress.bar().inc(bytes as u64);
        }
        Ok(bytes)
    }
}

/// An open output. It holds nothing back, so callers write whole batches.
pub struct Output {
    name: String,
    file: File,
    /// The standard stream that leads to the same file.
    stream: Option<Stream>,
    /// Whether the file still has its old contents.
    is_stale: bool,
    /// A file that is removed again if the command fails before it writes.
    created: Option<PathBuf>,
}

impl Output {
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.created = None;
        let _turn = self.stream.map(Stream::lock);
        let emptied =
            if std::mem::take(&mut self.is_stale) { self.file.set_len(0) } else { Ok(()) };
        let written = emptied.and_then(|()| {
            announce_write(&self.file, bytes.len());
            self.file.write_all(bytes)
        });
        match written {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Err(ClosedPipe.into()),
            result => result.with_context(|| format!("cannot write {}", self.name)),
        }
    }

    /// Ends an output that may have had nothing written to it.
    pub fn finish(mut self) -> Result<()> {
        self.write(&[])
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        if let Some(path) = &self.created {
            // The error that led here matters more than an empty file.
            let _ = fs::remove_file(path);
        }
    }
}
