//! The files of shards: those that are read, and those that appear whole or not at all.

use std::ffi::OsStr;
use std::fs;
use std::io::{ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

use crate::disk::announce_write;
use crate::files::{Files, Input};
use crate::terminal::counted;

/// The name of each shard, which must differ from the others'.
pub fn names(paths: &[PathBuf]) -> Result<Vec<&OsStr>> {
    let mut names = Vec::new();
    for path in paths {
        let name = path
            .file_name()
            .filter(|&own| own != "-")
            .with_context(|| format!("the shard `{}` needs a file's name", path.display()))?;
        if let Some(earlier) = names.iter().position(|&own| own == name) {
            bail!(
                "the shards {} and {} have the same name",
                paths[earlier].display(),
                path.display()
            );
        }
        names.push(name);
    }
    Ok(names)
}

/// Shards of one size, of which some may be missing.
pub struct ShardInputs {
    files: Vec<Option<Input>>,
    pub bytes: u64,
}

impl ShardInputs {
    /// Opens those of some shards that are `wanted` and exist.
    pub fn open(
        files: &mut Files,
        paths: &[PathBuf],
        wanted: impl Fn(usize) -> bool,
        symbol_bytes: usize,
    ) -> Result<Self> {
        let is_missing =
            |path: &Path| path.metadata().is_err_and(|error| error.kind() == ErrorKind::NotFound);
        let open = |(index, path): (usize, &PathBuf)| {
            (wanted(index) && !is_missing(path)).then(|| files.input(Some(path))).transpose()
        };
        let files: Vec<_> = paths.iter().enumerate().map(open).collect::<Result<_>>()?;
        let mut first: Option<(&str, u64)> = None;
        for input @ Input { name, .. } in files.iter().flatten() {
            let size =
                input.size().with_context(|| format!("the shard {name} is no regular file"))?;
            let (other, expected) = *first.get_or_insert((name, size));
            ensure!(
                size == expected,
                "the shards differ in length: {other} has {}, but {name} has {size}; move a damaged one away to have it rebuilt",
                counted(expected, "byte")
            );
            ensure!(
                size.is_multiple_of(symbol_bytes as u64),
                "{name} has {size} bytes, which are no whole symbols of {symbol_bytes}"
            );
        }
        Ok(Self { bytes: first.map_or(0, |own| own.1), files })
    }

    pub fn missing(&self) -> Vec<usize> {
        (0..self.files.len()).filter(|&index| self.files[index].is_none()).collect()
    }

    /// Reads so many bytes of each, and zeros for those that are missing.
    pub fn read(&mut self, buffers: &mut [Vec<u8>], bytes: usize) -> Result<()> {
        for (input, buffer) in self.files.iter_mut().zip(buffers) {
            buffer.resize(bytes, 0);
            match input {
                Some(input) => input
                    .read_exact(buffer)
                    .with_context(|| format!("cannot read {}", input.name))?,
                None => buffer.fill(0),
            }
        }
        Ok(())
    }
}

/// Files in one folder, which have other names until all are written.
pub struct ShardOutputs(Vec<(PathBuf, NamedTempFile)>);

impl ShardOutputs {
    pub fn create(files: &Files, folder: &Path, names: &[&OsStr]) -> Result<Self> {
        let paths = Vec::from_iter(names.iter().map(|name| folder.join(name)));
        paths.iter().try_for_each(|path| files.check_unused(path))?;
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        let create = |path: PathBuf| {
            ensure!(!path.is_dir(), "cannot write {}: it is a folder", path.display());
            // A file that is opened in the usual way gets the usual permissions.
            let file = tempfile::Builder::new()
                .prefix(".ringfec-")
                .make_in(folder, |path| fs::File::create_new(path));
            Ok((path.clone(), file.with_context(|| format!("cannot write {}", path.display()))?))
        };
        paths.into_iter().map(create).collect::<Result<_>>().map(Self)
    }

    pub fn write(&mut self, buffers: &[Vec<u8>]) -> Result<()> {
        self.0.iter_mut().zip(buffers).try_for_each(|((path, file), bytes)| {
            announce_write(file.as_file(), bytes.len());
            file.write_all(bytes).with_context(|| format!("cannot write {}", path.display()))
        })
    }

    /// The data reach the disk before the names do, so a crash leaves no shard that is whole only in length.
    pub fn finish(self) -> Result<()> {
        for (path, file) in &self.0 {
            file.as_file()
                .sync_data()
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        let rename = |(path, file): (PathBuf, NamedTempFile)| {
            file.persist(&path)
                .map(drop)
                .with_context(|| format!("cannot write {}", path.display()))
        };
        self.0.into_iter().try_for_each(rename)
    }
}
