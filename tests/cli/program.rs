//! Running the program in a folder of its own.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::{fs, thread};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;
use tempfile::TempDir;

/// A temporary working folder.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The program with arguments that are separated by spaces, and with pipes on all its streams.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ringfec"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(arguments, self.command(arguments).spawn().unwrap(), input.as_ref())
    }
}

pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Folder::new().run(arguments, input)
}

/// What a finished run left.
pub struct Run {
    label: String,
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Run {
    pub fn of(label: &str, mut child: Child, input: &[u8]) -> Self {
        let stdin = child.stdin.take();
        let output = thread::scope(|scope| {
            // A program that refuses its input need not read it all.
            scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input)));
            child.wait_with_output().unwrap()
        });
        let stderr = String::from_utf8(output.stderr).unwrap();
        Self { label: label.into(), status: output.status.code(), stdout: output.stdout, stderr }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}: {}", self.label, self.stderr);
        self
    }

    /// Checks for status 2 and a message with this in it.
    #[track_caller]
    pub fn refuses(self, cause: &str) -> Self {
        assert!(self.stderr.contains(cause), "{}: no `{cause}` in: {}", self.label, self.stderr);
        self.exits(2)
    }

    /// The output of a run that succeeded.
    #[track_caller]
    pub fn bytes(self) -> Vec<u8> {
        self.exits(0).stdout
    }

    #[track_caller]
    pub fn text(self) -> String {
        String::from_utf8(self.bytes()).unwrap()
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_slice(&self.bytes()).unwrap()
    }
}

/// Seeded bytes, each at most `max`.
pub fn random_bytes(count: usize, max: u8) -> Vec<u8> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(count as u64);
    (0..count).map(|_| random.random_range(0..=max)).collect()
}

/// Symbols as text, with this many on a line.
pub fn lines(symbols: &[u8], length: usize) -> String {
    let line = |word: &[u8]| Vec::from_iter(word.iter().map(u8::to_string)).join(" ") + "\n";
    symbols.chunks(length).map(line).collect()
}
