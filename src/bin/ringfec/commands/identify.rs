//! `ringfec identify`.

use std::cell::RefCell;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum, ValueHint};
use ringfec::catalogue::Entry;
use ringfec::identify::{Family, Found, IdentifyError, Search};
use ringfec::{Code, Tally};

use crate::capture::{MAX_FRAME_VALUES, MAX_FRAMES, read_bytes, read_lines};
use crate::files::Files;
use crate::frames::Format;
use crate::status::Status;
use crate::terminal::{Progress, counted, note, verdict};

/// A file whose frames are of an unknown size must have at least so many, of at most so many bytes.
const LEAST_FRAMES: usize = 6;
const LONGEST_GUESS: usize = 2200;

#[derive(Clone, Copy, ValueEnum)]
enum FamilyName {
    #[value(alias = "rs")]
    ReedSolomon,
    BinaryBch,
    Cyclic,
}

#[derive(Args)]
pub struct Identify {
    /// A dozen words or more, or a few dozen of bits [default: standard input]
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// Write the code file here [default: standard output]
    #[arg(short = 'o', long = "out", value_name = "FILE", value_hint = ValueHint::FilePath)]
    destination: Option<PathBuf>,
    /// How symbols are written
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    format: Format,
    /// The size of a frame in a binary format [default: each that divides the file]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_FRAME_VALUES as i64))]
    frame_bytes: Option<u32>,
    /// Each frame holds DEPTH words: its symbol j belongs to word j mod DEPTH
    #[arg(long, value_name = "DEPTH", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=256))]
    interleave: u32,
    /// Try only this family
    #[arg(long, value_enum, ignore_case = true, conflicts_with_all = ["field", "modulus"])]
    family: Option<FamilyName>,
    /// Try only Reed-Solomon codes over the field of this polynomial, such as 0x11D
    #[arg(long, value_name = "POLYNOMIAL", value_parser = parse_integer, conflicts_with = "modulus")]
    field: Option<u32>,
    /// Try only cyclic codes over the integers modulo this power of a prime
    #[arg(long, value_name = "M")]
    modulus: Option<u32>,
    /// Try only symbols of this many bits
    #[arg(long, value_name = "B", conflicts_with_all = ["field", "modulus"], value_parser = clap::value_parser!(u32).range(1..=16))]
    symbol_bits: Option<u32>,
}

fn parse_integer(text: &str) -> Result<u32> {
    Ok(match text.to_lowercase().strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16)?,
        None => text.parse()?,
    })
}

/// Frames that lie back to back, and the length of each.
enum Frames<'a> {
    Symbols(&'a [u32], usize),
    Bytes(&'a [u8], usize),
}

impl Identify {
    pub fn run(&self, files: &mut Files) -> Result<Status> {
        let input = files.input(self.file.as_deref())?;
        let mut output = files.output(self.destination.as_deref())?;
        let result = if let Some(notation) = self.format.notation() {
            ensure!(
                self.frame_bytes.is_none(),
                "--frame-bytes is for binary formats; a line has its own length"
            );
            let (values, length) = read_lines(input, notation)?;
            let bytes = Vec::from_iter(values.iter().map(|&value| value as u8));
            let is_packed = self.format.is_high_first().is_some();
            self.find(&[if is_packed {
                Frames::Bytes(&bytes, length)
            } else {
                Frames::Symbols(&values, length)
            }])
        } else {
            let (bytes, size) = read_bytes(input)?;
            let whole = |length: usize| {
                Frames::Bytes(&bytes[..(bytes.len() / length).min(MAX_FRAMES) * length], length)
            };
            let lengths = match self.frame_bytes {
                Some(length) => vec![length as usize],
                None => {
                    let size =
                        size.context("the size of the input is not known; give --frame-bytes")?;
                    Vec::from_iter(
                        (2..=LONGEST_GUESS.min(bytes.len() / LEAST_FRAMES))
                            .filter(|&own| size.is_multiple_of(own as u64)),
                    )
                }
            };
            self.find(&Vec::from_iter(lengths.into_iter().map(whole)))
        };
        let advice = match result {
            Ok((found, remark)) => {
                let remarks = Vec::from_iter([fit(&found)].into_iter().chain(names(&found)).chain(remark));
                if self.destination.is_some() {
                    remarks.iter().for_each(note);
                }
                let comments = String::from_iter(remarks.iter().map(|line| format!("# {line}\n")));
                return output.write((comments + &found.code_file).as_bytes()).map(|()| Status::Success);
            }
            Err(ref error @ IdentifyError::Undecodable { ref code_file, .. }) => {
                format!("{error}; its keys are {}", code_file.trim().replace('\n', "; "))
            }
            Err(IdentifyError::NothingFits) => {
                "nothing fits; the words may be too few, scrambled, interleaved or cut at the wrong place".into()
            }
            Err(error) => return Err(error.into()),
        };
        verdict(advice);
        Ok(Status::Uncorrectable)
    }

    /// The code of the first framing that has one, with what else `decode` must be told.
    fn find(&self, framings: &[Frames<'_>]) -> Result<(Found, Option<String>), IdentifyError> {
        let mut tries = Vec::from_iter(framings.iter().map(|frames| (frames, self.format)));
        tries.extend(
            self.format
                .with_other_bit_order()
                .into_iter()
                .flat_map(|other| framings.iter().map(move |own| (own, other))),
        );
        let progress = RefCell::new(Progress::new("{wide_bar} {percent}%", Some(1000)));
        for (index, &(frames, format)) in tries.iter().enumerate() {
            let show = |done: f64| {
                progress
                    .borrow_mut()
                    .bar()
                    .set_position((1000.0 * (index as f64 + done)) as u64 / tries.len() as u64);
                true
            };
            let search = self.search().with_progress(&show);
            let search = if framings.len() > 1 || index != 0 { search.quick() } else { search };
            let result = match (frames, format.is_high_first()) {
                (&Frames::Symbols(symbols, length), _) => search.in_symbols(symbols, length),
                (&Frames::Bytes(bytes, length), Some(order)) => {
                    search.in_packed(bytes, length, order)
                }
                (&Frames::Bytes(bytes, length), None) => {
                    in_integers(&search, bytes, length, framings.len() == 1)
                }
            };
            match result {
                Err(IdentifyError::NothingFits) => {}
                Err(IdentifyError::Length { .. }) if framings.len() > 1 => {}
                result => {
                    let name = format.to_possible_value().filter(|_| format != self.format);
                    return Ok((
                        result?,
                        name.map(|name| format!("The words need --format {}.", name.get_name())),
                    ));
                }
            }
        }
        Err(IdentifyError::NothingFits)
    }

    fn search<'a>(&self) -> Search<'a> {
        let mut search = Search::new().interleaved(self.interleave as usize);
        search = self.field.into_iter().fold(search, Search::with_field);
        search = self.modulus.into_iter().fold(search, Search::with_modulus);
        search = self
            .symbol_bits
            .into_iter()
            .fold(search, |search, bits| search.with_symbol_bits(bits as usize));
        match self.family {
            Some(FamilyName::ReedSolomon) => search.with_family(Family::ReedSolomon),
            Some(FamilyName::BinaryBch) => search.with_modulus(2),
            Some(FamilyName::Cyclic) => search.with_family(Family::Cyclic),
            None => search,
        }
    }
}

/// Tries the format `bytes` with symbols of one byte, and then of two.
fn in_integers(
    search: &Search<'_>,
    bytes: &[u8],
    length: usize,
    is_size_known: bool,
) -> Result<Found, IdentifyError> {
    let narrow = search.in_symbols(&Vec::from_iter(bytes.iter().map(|&byte| byte.into())), length);
    let narrow = narrow.and_then(|found| {
        Some(found).filter(|own| own.code.symbol_width() == 1).ok_or(IdentifyError::NothingFits)
    });
    let is_telling = narrow.as_ref().is_ok_and(|found| found.code.checks() > 2);
    // In noise, the search would try many large primes for each size of frame.
    let is_noise = !is_size_known && bytes.iter().skip(1).step_by(2).any(|&high| high >= 16);
    if is_telling || is_noise || !length.is_multiple_of(2) {
        return narrow;
    }
    let wide =
        Vec::from_iter(bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair).into()));
    let wide = search.in_symbols(&wide, length / 2).ok();
    wide.filter(|found| found.code.symbol_width() == 2).map_or(narrow, Ok)
}

fn fit(found: &Found) -> String {
    let Tally { clean, corrected, .. } = found.tally;
    let words = counted(found.tally.words(), "word");
    format!("{} of {words} fit: {clean} clean, {corrected} corrected.", clean + corrected)
}

fn names(found: &Found) -> Option<String> {
    let name = |&(entry, shortened): &(&Entry, usize)| match shortened {
        0 => entry.name().to_owned(),
        _ => format!("{} with --shorten {shortened}", entry.name()),
    };
    let names = Vec::from_iter(found.catalogue.iter().take(3).map(name));
    (!names.is_empty()).then(|| format!("In the catalogue: {}.", names.join("; ")))
}
