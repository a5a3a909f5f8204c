//! A code of the engine, or one whose ring is too wide for that.

use anyhow::{Context, Result, bail};
use ringfec::structure::Structure;
use ringfec::wide::WideCode;
use ringfec::{Code, RuntimeCode};

use crate::text::Alphabet;

#[derive(Clone)]
pub enum AnyCode {
    Tabled(RuntimeCode),
    Wide(WideCode),
}

impl AnyCode {
    /// The code, for all that only the engine does.
    pub fn tabled(&self) -> Result<&RuntimeCode> {
        match self {
            Self::Tabled(code) => Ok(code),
            Self::Wide(code) => bail!(
                "this needs a modulus of at most 2^64 and a residue field of fewer than 2^32 elements, unlike {}",
                code.ring_name()
            ),
        }
    }

    /// The code as the values of polynomials.
    pub fn evaluation(&self) -> Result<WideCode> {
        let code = match self {
            Self::Tabled(code) => WideCode::new(code.file())?,
            Self::Wide(code) => code.clone(),
        };
        code.evaluate(&[], &mut []).context("the code has no polynomials")?;
        Ok(code)
    }

    /// The wide code, if there is no other or it is the faster: with few shares of many bits.
    pub fn as_wide(&self) -> Option<WideCode> {
        match self {
            Self::Wide(code) => Some(code.clone()),
            Self::Tabled(code)
                if code.length() < 256
                    && code.radices().all(|own| own.is_power_of_two() && own > 256) =>
            {
                self.evaluation().ok()
            }
            Self::Tabled(_) => None,
        }
    }

    pub fn length(&self) -> usize {
        match self {
            Self::Tabled(code) => code.length(),
            Self::Wide(code) => code.length(),
        }
    }

    pub fn message_positions(&self) -> Vec<usize> {
        match self {
            Self::Tabled(code) => code.message_positions().collect(),
            Self::Wide(code) => code.message_positions().collect(),
        }
    }

    pub fn dimension(&self) -> usize {
        match self {
            Self::Tabled(code) => code.dimension(),
            Self::Wide(code) => code.dimension(),
        }
    }

    pub fn is_message_first(&self) -> bool {
        match self {
            Self::Tabled(code) => code.message_positions().next() == Some(0),
            Self::Wide(code) => code.message_positions().next() == Some(0),
        }
    }

    /// The base 2 logarithm of the number of codewords.
    pub fn bits(&self) -> f64 {
        let radix = |max: [u64; 4]| {
            max.iter().rfold(0.0, |high, &limb| high * 2f64.powi(64) + limb as f64) + 1.0
        };
        match self {
            Self::Tabled(code) => Structure::of(code).size().log2(),
            Self::Wide(code) => {
                code.dimension() as f64
                    * code.digit_maxima().map(|max| radix(max).log2()).sum::<f64>()
            }
        }
    }

    pub fn alphabet(&self) -> Alphabet {
        match self {
            Self::Tabled(code) => Alphabet::new(code.radices().collect()),
            Self::Wide(code) => match code.digit_maxima().next().unwrap_or_default() {
                [max, 0, 0, 0] => {
                    Alphabet::new(vec![u128::from(max) + 1; code.digit_maxima().len()])
                }
                max => {
                    let digits = code.digit_maxima().len();
                    Alphabet::wide(&max[..code.symbol_bytes() / digits / 8], digits)
                }
            },
        }
    }
}
