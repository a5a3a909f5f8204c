//! `ringfec choose`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueHint};
use ringfec::RuntimeCode;
use ringfec::modulation::Constellation;
use ringfec::sim::{Goal, Proposal, propose};

use crate::files::Files;

#[derive(Args)]
pub struct Choose {
    /// Z_q for a prime power q, or a Galois ring: Z8, Z9, GR(4,2)
    #[arg(long, value_name = "NAME")]
    ring: String,
    /// The symbols in a word
    #[arg(short = 'n', long, visible_alias = "n", value_name = "N")]
    length: u32,
    /// q-PSK, q-PAM, or QAM with q^2 points: 8psk, 8pam, 64qam
    #[arg(long, value_name = "NAME")]
    modulation: Constellation,
    /// The share of frames that may be lost
    #[arg(long, value_name = "RATE", default_value_t = 0.01)]
    fer: f64,
    /// Keep at least this rate, from 0 to 1 [default: the rate that needs the least Eb/N0]
    #[arg(long, value_name = "RATE", conflicts_with = "ebn0")]
    rate: Option<f64>,
    /// Find the highest rate that this Eb/N0 in decibels allows
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    ebn0: Option<f64>,
    /// Write the code file here [default: standard output]
    #[arg(short = 'o', long = "out", value_name = "FILE", value_hint = ValueHint::FilePath)]
    destination: Option<PathBuf>,
}

impl Choose {
    pub fn run(&self, files: &mut Files) -> Result<()> {
        let Self { length, modulation, fer, .. } = self;
        // A JSON string is a TOML one.
        let keys = format!("ring = {}\nn = {length}\n", serde_json::to_string(&self.ring)?);
        let like: RuntimeCode = (format!("{keys}checks = 1").parse())
            .context("this ring and this length give no BCH code")?;
        let goal = self.rate.map(Goal::Rate).or(self.ebn0.map(Goal::Energy));
        let Proposal { checks, rate, ebn0, .. } =
            propose(&like, modulation, *fer, goal.unwrap_or(Goal::LeastEnergy))?;
        let text = format!(
            "# Rate {rate:.3}. With multistage decoding on {modulation}, the frame error rate is \
             {fer:e} at Eb/N0 = {ebn0:.2} dB.\n{keys}checks = {checks:?}\n"
        );
        files.write(self.destination.as_deref(), text)
    }
}
