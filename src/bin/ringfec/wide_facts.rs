//! What `info` says about a code over a wide ring.

use std::fmt::{self, Display};

use ringfec::wide::WideCode;
use serde::Serialize;

use crate::any_code::AnyCode;
use crate::printable::Printable;
use crate::terminal::counted;

pub const SOLVER: &str = "a prediction from k symbols, and then layers for the positions";

#[derive(Serialize)]
pub struct WideFacts<'a> {
    name: &'a str,
    ring: &'a str,
    n: usize,
    k: usize,
    checks: usize,
    distance: usize,
    t: usize,
    log2_codewords: f64,
    symbol_digits: usize,
    symbol_bytes: usize,
    message_positions: Vec<usize>,
    points: Option<&'a [u64]>,
}

impl<'a> WideFacts<'a> {
    pub fn of(name: &'a str, code: &'a WideCode) -> Self {
        Self {
            name,
            ring: code.ring_name(),
            n: code.length(),
            k: code.dimension(),
            checks: code.checks(),
            distance: code.checks() + 1,
            t: code.checks() / 2,
            log2_codewords: AnyCode::Wide(code.clone()).bits(),
            symbol_digits: code.digit_maxima().len(),
            symbol_bytes: code.symbol_bytes(),
            message_positions: code.message_positions().collect(),
            points: code.points(),
        }
    }
}

impl Display for WideFacts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = [
            ("name", self.name.into()),
            ("ring", self.ring.into()),
            (
                "symbols",
                format!(
                    "{}, in {}",
                    counted(self.symbol_digits, "digit"),
                    counted(self.symbol_bytes, "byte")
                ),
            ),
            ("n", self.n.to_string()),
            ("k", self.k.to_string()),
            ("checks", self.checks.to_string()),
            ("distance", self.distance.to_string()),
            (
                "corrects",
                format!("{} or {}", counted(self.t, "error"), counted(self.checks, "erasure")),
            ),
            ("codewords", format!("{:.1} bits", self.log2_codewords)),
            ("message positions", format!("{:?}", self.message_positions)),
            ("solver", String::from(SOLVER)),
        ];
        rows.iter().try_for_each(|(label, value)| writeln!(f, "{label:22}{}", Printable(value)))
    }
}
