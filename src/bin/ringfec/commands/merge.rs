//! `ringfec merge` and `ringfec plot`, which work on the stored results of `ringfec sim`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueHint::FilePath};
use ringfec::sim::{self, CsvReader, Row};

use crate::files::{Files, Output};
use crate::terminal::note;

#[derive(Args)]
struct Results {
    /// Files written by `ringfec sim --csv`
    #[arg(required = true, value_name = "FILE", value_hint = FilePath)]
    files: Vec<PathBuf>,
    /// Write to this file [default: standard output]
    #[arg(short = 'o', long = "out", value_name = "FILE", value_hint = FilePath)]
    destination: Option<PathBuf>,
}

impl Results {
    fn read(&self, files: &mut Files) -> Result<Vec<Row>> {
        let mut reader = CsvReader::default();
        for path in &self.files {
            let mut input = files.input(Some(path))?;
            reader.read(&mut input).with_context(|| input.name)?;
        }
        Ok(reader.into_rows())
    }
}

#[derive(Args)]
pub struct Merge {
    #[command(flatten)]
    results: Results,
    /// Also draw the frame error rates
    #[arg(long, value_name = "FILE.svg", value_hint = FilePath)]
    plot: Option<PathBuf>,
}

impl Merge {
    pub fn run(&self, files: &mut Files) -> Result<()> {
        let rows = sim::merge(self.results.read(files)?)?;
        let mut output = files.output(self.results.destination.as_deref())?;
        if let Some(path) = &self.plot {
            draw(&rows, open_picture(files, Some(path))?)?;
        }
        if let Some(row) = rows.iter().find(|row| row.shards.len() < row.shard_count as usize) {
            let found = row.shards.len();
            let count = row.shard_count;
            note(format_args!("note: some rows hold only {found} of the {count} shards"));
        }
        output.write(
            (sim::csv_header() + &String::from_iter(rows.iter().map(sim::csv_line))).as_bytes(),
        )
    }
}

#[derive(Args)]
pub struct Plot {
    #[command(flatten)]
    results: Results,
}

impl Plot {
    pub fn run(&self, files: &mut Files) -> Result<()> {
        let merged = sim::merge_each_run(self.results.read(files)?)?;
        draw(&merged, open_picture(files, self.results.destination.as_deref())?)
    }
}

/// Opens the output for a plot, unless its name promises another format.
pub fn open_picture(files: &mut Files, path: Option<&Path>) -> Result<Output> {
    let is_svg = path.and_then(Path::extension).is_none_or(|it| it.eq_ignore_ascii_case("svg"));
    ensure!(is_svg, "a plot is SVG, so its name must end in .svg");
    files.output(path)
}

pub fn draw(rows: &[Row], mut picture: Output) -> Result<()> {
    picture.write(sim::plot(rows)?.as_bytes())
}
