//! `ringfec info`.

use std::fmt::Display;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum, ValueHint};
use ringfec::RuntimeCode;
use ringfec::structure::{Structure, Vector};
use serde::Serialize;

use crate::any_code::AnyCode;
use crate::codes;
use crate::facts::Facts;
use crate::files::Files;
use crate::wide_facts::WideFacts;

#[derive(Clone, Copy, ValueEnum)]
enum Matrix {
    /// Codewords that generate the code
    Generator,
    /// The rows w_j X_j^l, over the extension ring
    ParityCheck,
    /// The same over the alphabet, with a row for each coefficient
    ExpandedParityCheck,
}

#[derive(Args)]
pub struct Info {
    /// A name from `ringfec list`, or the path of a code file
    #[arg(value_hint = ValueHint::FilePath)]
    code: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print the code file, with every default filled in
    #[arg(long, conflicts_with_all = ["json", "matrix"])]
    toml: bool,
    /// Print a matrix, with a line of symbols for each row
    #[arg(long, value_enum, ignore_case = true)]
    matrix: Option<Matrix>,
}

impl Info {
    pub fn run(&self, files: &mut Files) -> Result<()> {
        // The facts include the notes.
        let load = if self.toml || self.matrix.is_some() { codes::load } else { codes::find };
        let codes::NamedCode { name, code } = &load(files, &self.code)?;
        let text = match (self.matrix, code) {
            (Some(matrix), _) => return self.write_matrix(files, code.tabled()?, matrix),
            _ if self.toml => code.tabled()?.file().to_toml(),
            (_, AnyCode::Tabled(code)) => self.describe(Facts::of(name, code))?,
            (_, AnyCode::Wide(code)) => self.describe(WideFacts::of(name, code))?,
        };
        files.write(None, text)
    }

    fn describe(&self, facts: impl Serialize + Display) -> Result<String> {
        Ok(if self.json { serde_json::to_string(&facts)? + "\n" } else { facts.to_string() })
    }

    /// A row at a time, since a long code's matrix would not fit in memory.
    fn write_matrix(&self, files: &mut Files, code: &RuntimeCode, matrix: Matrix) -> Result<()> {
        let structure = Structure::of(code);
        let mut output = files.output(None)?;
        let mut rows: Box<dyn Iterator<Item = Vector>> = match matrix {
            Matrix::Generator => Box::new(structure.generator_matrix()),
            Matrix::ParityCheck => Box::new(structure.parity_check_matrix()),
            Matrix::ExpandedParityCheck => Box::new(structure.expanded_parity_check_matrix()),
        };
        if !self.json {
            return rows.try_for_each(|row| output.write(format!("{row}\n").as_bytes()));
        }
        output.write(b"[")?;
        for (index, row) in rows.enumerate() {
            let row = match row.symbols() {
                Some(symbols) => serde_json::to_string(&symbols),
                None => serde_json::to_string(&Vec::from_iter(row.to_string().split(' '))),
            }?;
            output.write(format!("{}{row}", if index == 0 { "" } else { ",\n " }).as_bytes())?;
        }
        output.write(b"]\n")
    }
}
