//! Finding a code by its name or its path.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use ringfec::wide::WideCode;
use ringfec::{CodeFile, RuntimeCode, catalogue};

use crate::any_code::AnyCode;
use crate::files::{Files, MAX_TOML_BYTES};
use crate::terminal::note;

/// A code, and what to call it.
pub struct NamedCode {
    pub name: String,
    pub code: AnyCode,
}

/// [Finds](find) a code, and prints the notes on its file.
pub fn load(files: &mut Files, name: &Path) -> Result<NamedCode> {
    find(files, name).inspect(|NamedCode { name, code }| {
        code.tabled()
            .iter()
            .flat_map(|code| code.file().notes())
            .for_each(|text| note(format_args!("note: {name}: {text}")));
    })
}

/// Builds the code with this name in the catalogue, or else the one in the file at this path.
pub fn find(files: &mut Files, name: &Path) -> Result<NamedCode> {
    if let Some(entry) = name.to_str().and_then(catalogue::find) {
        return Ok(NamedCode {
            name: entry.name().into(),
            code: AnyCode::Tabled(entry.code_file().parse()?),
        });
    }
    if name.as_os_str() != "-" && matches!(name.try_exists(), Ok(false)) {
        return Err(unknown(&name.to_string_lossy()));
    }
    let input = files.input(Some(name))?;
    let name = input.name.clone();
    let code = read_code(input).context(name.clone())?;
    Ok(NamedCode { name, code })
}

fn read_code(input: impl Read) -> Result<AnyCode> {
    let mut bytes = Vec::new();
    input.take(MAX_TOML_BYTES).read_to_end(&mut bytes)?;
    Ok(match CodeFile::from_bytes(&bytes) {
        Err(error) if error.is_too_wide() => AnyCode::Wide(WideCode::from_bytes(&bytes)?),
        file => AnyCode::Tabled(RuntimeCode::new(file?)?),
    })
}

fn unknown(name: &str) -> anyhow::Error {
    let advice = match &similar_names(name)[..] {
        [] => "`ringfec list` shows the catalogue".into(),
        names => format!("did you mean `{}`?", names.join("` or `")),
    };
    anyhow!("`{name}` is neither a code in the catalogue nor a file; {advice}")
}

/// The names that are a few slips away, or else the shortest that contain this one.
fn similar_names(name: &str) -> Vec<&'static str> {
    let plain = |name: &str| name.to_lowercase().replace(|it: char| !it.is_alphanumeric(), "");
    let names = catalogue::entries().iter().map(catalogue::Entry::name);
    let name = plain(name);
    let slips = |other: &str| strsim::damerau_levenshtein(&name, &plain(other));
    match names.clone().map(slips).min().filter(|&least| least <= name.len() / 3) {
        Some(least) => names.filter(|other| slips(other) == least).take(3).collect(),
        None => {
            let mut longer = Vec::from_iter(
                names.filter(|other| name.len() > 1 && plain(other).contains(&name)),
            );
            longer.sort_by_key(|other| other.len());
            longer.truncate(3);
            longer
        }
    }
}
