//! The generator's run over this crate's own `tables/`. Only the build script includes this file.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use crate::codefile::CodeFile;
use crate::codegen::Generator;

/// Writes `rings.rs`, `codes.rs` and the catalogue's `entries.rs`.
pub fn generate(tables: &Path, output: &Path) -> Result<(), Box<dyn Error>> {
    let mut generator = Generator::new();
    let mut entries = String::new();
    for path in toml_files(&tables.join("rings"))? {
        generator.ring_file(path)?;
    }
    for path in toml_files(&tables.join("codes"))? {
        generator.read(&path, |generator, name, text| {
            let file: CodeFile = text.parse()?;
            let description = file.description().unwrap_or_default();
            entries += &format!(
                "Entry {{ name: {name:?}, description: {description:?}, code_file: {text:?} }},\n"
            );
            if file.listed().is_some() { Ok(()) } else { generator.add_code(name, &file) }
        })?;
    }
    fs::write(output.join("rings.rs"), generator.ring_source)?;
    fs::write(output.join("codes.rs"), generator.code_source)?;
    Ok(fs::write(output.join("entries.rs"), format!("[\n{entries}]\n"))?)
}

/// The TOML files of a directory, with the numbers in their names in increasing order.
fn toml_files(directory: &Path) -> Result<Vec<PathBuf>, String> {
    let entries = fs::read_dir(directory).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let entries = entries.map_err(|error| format!("{}: {error}", directory.display()))?;
    let mut paths: Vec<PathBuf> = entries.iter().map(fs::DirEntry::path).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    paths.sort_by_cached_key(|path| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        stem.split('-').map(|word| (word.parse::<u64>().ok(), word.to_owned())).collect::<Vec<_>>()
    });
    Ok(paths)
}
