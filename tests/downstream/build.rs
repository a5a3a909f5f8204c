//! Generates tables from a ring file, a code file, and a ring that is implemented here.

use std::error::Error;
use std::path::PathBuf;

use ringfec::CodeFile;
use ringfec::codegen::Generator;
use ringfec::ring::Ring;

/// The dual numbers a + b ε over Z3, with ε^2 = 0.
struct DualNumbers;

impl Ring for DualNumbers {
    type Element = [u64; 2];

    fn digit_count(&self) -> usize {
        2
    }

    fn radix(&self, _digit: usize) -> u128 {
        3
    }

    fn compose(&self, digits: &[u64]) -> [u64; 2] {
        [digits[0] % 3, digits[1] % 3]
    }

    fn digits(&self, a: [u64; 2], digits: &mut [u64]) {
        digits.copy_from_slice(&a);
    }

    fn one(&self) -> [u64; 2] {
        [1, 0]
    }

    fn add(&self, [a, b]: [u64; 2], [c, d]: [u64; 2]) -> [u64; 2] {
        self.compose(&[a + c, b + d])
    }

    fn sub(&self, [a, b]: [u64; 2], [c, d]: [u64; 2]) -> [u64; 2] {
        self.compose(&[a + 2 * c, b + 2 * d])
    }

    fn mul(&self, [a, b]: [u64; 2], [c, d]: [u64; 2]) -> [u64; 2] {
        self.compose(&[a * c, a * d + b * c])
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=tables");
    let source = Generator::new()
        .ring_file("tables/gr27-3.toml")?
        .code_file("tables/split-goppa.toml")?
        .ring("dual-2", &DualNumbers, Some("x^2 + x + 2"))?
        .code("dual-bch", &CodeFile::over(&DualNumbers, "n = 8\nt = 2")?)?
        .source();
    Ok(std::fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("tables.rs"), source)?)
}
