//! The choice of a command, and the two that need no file of their own.

use anyhow::Result;
use clap::Subcommand;
use clap_complete::Shell;
use ringfec::catalogue;

use super::{bench, choose, corrupt, decode, encode, identify, info, merge, sim};
use crate::completions;
use crate::files::Files;
use crate::status::Status;

#[derive(Subcommand)]
pub enum Command {
    /// List the codes of the catalogue
    List,
    /// Describe a code
    Info(info::Info),
    /// Turn messages of k symbols into codewords
    Encode(encode::Encode),
    /// Add errors and erasures to each word
    Corrupt(corrupt::Corrupt),
    /// Correct received words
    Decode(decode::Decode),
    /// Find the code that some words belong to
    Identify(identify::Identify),
    /// Measure the decode rate on one thread
    Bench(bench::Bench),
    /// Propose the checks of a graded code for a modulation
    Choose(choose::Choose),
    /// Simulate the error rates of codes and decoders on a channel
    Sim(sim::Sim),
    /// Add up the CSV files of the shards of a simulation
    Merge(merge::Merge),
    /// Draw the CSV files of any simulations in one picture
    Plot(merge::Plot),
    /// Print a completion script for a shell
    Completions { shell: Shell },
}

impl Command {
    /// Runs the command. `program` describes the whole command line, for completions.
    pub fn run(&self, program: fn() -> clap::Command) -> Result<Status> {
        let files = &mut Files::default();
        match self {
            Self::List => files.write(None, list()),
            Self::Info(info) => info.run(files),
            Self::Encode(encode) => encode.run(files),
            Self::Corrupt(corrupt) => corrupt.run(files),
            Self::Decode(decode) => return decode.run(files),
            Self::Identify(identify) => return identify.run(files),
            Self::Bench(bench) => bench.run(files),
            Self::Choose(choose) => choose.run(files),
            Self::Sim(sim) => return sim.run(files),
            Self::Merge(merge) => merge.run(files),
            Self::Plot(plot) => plot.run(files),
            Self::Completions { shell } => {
                files.write(None, completions::script(*shell, program()))
            }
        }
        .map(|()| Status::Success)
    }
}

fn list() -> String {
    let entries = catalogue::entries().iter();
    let width = entries.clone().map(|entry| entry.name().len()).max().unwrap_or(0);
    entries.map(|entry| format!("{:width$}  {}\n", entry.name(), entry.description())).collect()
}
