//! Robust secret sharing over GR(2^64, 4): recovers a secret from shares of which some are wrong and
//! some are missing.
//!
//! Shamir's scheme needs points whose differences are units, and Z_{2^64} has only two. Its extension
//! of degree 4 has sixteen: zero, which holds the secret, and one for each of fifteen parties. The
//! shares are the values of a random polynomial, so they form a word of a Reed-Solomon code, and a
//! dishonest party is an error in it. Shares add as 64-bit integers do, and so do their secrets.
//!
//! The coefficients here come from a seeded generator, so that each run is the same. Real ones must come
//! from a cryptographic generator, and the decoder's running time depends on its input.
//!
//! ```text
//! cargo run --release --example secret_sharing
//! ```

use std::error::Error;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use ringfec::structure::Structure;
use ringfec::{Code, RuntimeCode};

const PARTIES: usize = 15;

/// This many shares determine the secret, and fewer say nothing about it.
const THRESHOLD: usize = 6;

/// An element of GR(2^64, 4): a 64-bit integer for each power of x.
type Element = [u64; 4];

/// The shares of a secret: the values at the locators of a polynomial whose constant term it is.
fn deal(
    code: &RuntimeCode,
    secret: Element,
    random: &mut impl RngExt,
) -> Result<[Element; PARTIES], Box<dyn Error>> {
    let mut polynomial: [Element; THRESHOLD] = random.random();
    polynomial[0] = secret;
    let mut shares = [Element::default(); PARTIES];
    let evaluation = Structure::of(code).evaluation().ok_or("not in evaluation form")?;
    evaluation.evaluate(polynomial.as_flattened(), shares.as_flattened_mut())?;
    Ok(shares)
}

/// The secret and the parties that lied, if twice the liars plus the absent are at most
/// `PARTIES - THRESHOLD`. Beyond that, liars who act together can force another secret.
fn recover(
    code: &RuntimeCode,
    answers: [Option<Element>; PARTIES],
) -> Result<(Element, Vec<usize>), Box<dyn Error>> {
    let absent: Vec<usize> = (0..PARTIES).filter(|&party| answers[party].is_none()).collect();
    let mut shares = answers.map(Option::unwrap_or_default);
    let mut decoder = code.decoder();
    let report = decoder.decode_with_erasures(shares.as_flattened_mut(), &absent)?;
    let liars = report.errors().map(|error| error.position()).collect();

    let mut polynomial = [Element::default(); THRESHOLD];
    let evaluation = Structure::of(code).evaluation().ok_or("not in evaluation form")?;
    evaluation.interpolate(shares.as_flattened(), polynomial.as_flattened_mut())?;
    Ok((polynomial[0], liars))
}

fn main() -> Result<(), Box<dyn Error>> {
    let code: RuntimeCode =
        format!("ring = 'Z2^64'\nfamily = 'grs'\nn = {PARTIES}\nk = {THRESHOLD}").parse()?;
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(2);

    let secret: Element = bytemuck::cast(*b"thirty-two bytes, kept by no one");
    let mut shares = deal(&code, secret, random)?;

    // One party invents a share. Two flip only a top bit, which is a zero divisor.
    shares[1] = random.random();
    shares[8][0] ^= 1 << 63;
    shares[12][3] ^= 1 << 63;
    let mut answers = shares.map(Some);
    for absent in [0, 5, 9] {
        answers[absent] = None;
    }

    let (recovered, liars) = recover(&code, answers)?;
    println!("secret: {}", str::from_utf8(bytemuck::bytes_of(&recovered))?);
    println!("liars:  {liars:?}");
    assert_eq!((recovered, liars), (secret, vec![1, 8, 12]));

    // One more absence is too much for three liars.
    answers[14] = None;
    let refusal = recover(&code, answers).expect_err("2 * 3 + 4 exceeds 9");
    println!("with a fourth share missing: {refusal}");
    Ok(())
}
