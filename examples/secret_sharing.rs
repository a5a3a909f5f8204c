//! Robust secret sharing over GR(2^128, 4): recovers a secret from shares of which some are wrong and some are missing.
//!
//! Shamir's scheme needs points whose differences are units, and Z_{2^128} has only two. Its extension of degree 4 has
//! sixteen: zero, which holds the secret, and one for each of fifteen parties. The shares are the values of a random
//! polynomial, so they form a word of a Reed-Solomon code, and a dishonest party is an error in it. Shares add as 128-bit
//! integers do, and so do their secrets.
//!
//! The coefficients here come from a seeded generator, so that each run is the same. Real ones must come from a
//! cryptographic generator, and the decoder's running time depends on its input.
//!
//! ```text
//! cargo run --release --example secret_sharing
//! ```

use std::error::Error;

use bytemuck::{bytes_of, bytes_of_mut};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use ringfec::shares::Recoverer;
use ringfec::wide::WideCode;

const PARTIES: usize = 15;

/// This many shares determine the secret, and fewer say nothing about it.
const THRESHOLD: usize = 6;

/// An element of GR(2^128, 4): a 128-bit integer for each power of x.
type Element = [u128; 4];

fn main() -> Result<(), Box<dyn Error>> {
    let parties = Vec::from_iter(1..=PARTIES as u64);
    let code: WideCode =
        format!("ring = 'Z2^128'\nfamily = 'grs'\npoints = {parties:?}\nk = {THRESHOLD}")
            .parse()?;
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(2);

    let secret: Element =
        bytemuck::cast(*b"sixty-four bytes that any six of us can tell, and five cannot...");
    let mut polynomial: [Element; THRESHOLD] = random.random();
    polynomial[0] = secret;
    let mut shares = [Element::default(); PARTIES];
    code.evaluate(bytes_of(&polynomial), bytes_of_mut(&mut shares))?;

    // Party 2 invents a share. Parties 9 and 13 flip only a top bit, which is a zero divisor.
    shares[1] = random.random();
    shares[8][0] ^= 1 << 127;
    shares[12][3] ^= 1 << 127;
    let mut answers = Vec::from_iter(parties.into_iter().zip(shares).rev());
    answers.retain(|(party, _)| ![1, 6, 10].contains(party));

    // If 9 shares must agree, three liars can never force another secret.
    let mut recoverer = Recoverer::new(code.decoder())?.with_quorum(THRESHOLD + 3);
    let recovered = recoverer.recover(&answers)?;
    println!("secret: {}", str::from_utf8(bytes_of(&recovered.secret))?);
    println!("liars:  {:?}", recovered.liars);
    assert_eq!((recovered.secret, recovered.liars), (secret, vec![2, 9, 13]));

    // One more absence is too much for three liars.
    let refusal = recoverer.recover(&answers[1..]).expect_err("2 * 3 + 4 exceeds 9");
    println!("with a fourth share missing: {refusal}");
    Ok(())
}
