//! The `ringfec` program. `docs/command-line.md` is its manual.

mod any_code;
mod capture;
mod codes;
mod commands;
mod completions;
mod correctors;
mod damage;
mod disk;
mod facts;
mod files;
mod frames;
mod options;
#[path = "../../printable.rs"]
mod printable;
mod rates;
mod report;
mod shard_files;
mod status;
mod streams;
mod summary;
mod terminal;
mod text;
mod wide_facts;
mod workload;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::commands::Command;
use crate::files::ClosedPipe;
use crate::status::Status;

const EXAMPLES: &str = "\
Examples:
  echo 1 0 0 0 | ringfec encode z4-bch-7-4
  echo 3 1 2 1 0 2 0 | ringfec decode z4-bch-7-4
  ringfec decode ccsds-255-223 frames.bin --format bytes --interleave 5 -o corrected.bin
  ringfec sim z4-bch-63-45 --channel awgn --ebn0 3:6:1 --decoder hard,chase

Exit status: 0, all words decoded; 1, some word was uncorrectable, or no code fits; 2, bad usage or input.";

/// Error correction with BCH, Reed-Solomon and alternant codes over finite rings
#[derive(Parser)]
#[command(name = "ringfec", version, after_help = EXAMPLES, max_term_width = 100)]
struct Program {
    #[command(subcommand)]
    command: Command,
    /// Print no summary, notes or progress
    #[arg(short, long, global = true, display_order = 100)]
    quiet: bool,
}

fn main() -> ExitCode {
    let Program { command, quiet } = Program::parse();
    terminal::set_quiet(quiet);
    let status = command.run(Program::command).unwrap_or_else(|error| {
        if error.is::<ClosedPipe>() {
            return Status::Success;
        }
        terminal::error(error);
        Status::Error
    });
    status.into()
}
