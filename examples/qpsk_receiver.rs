//! A QPSK link with a BCH code over Z4, which has a symbol for each phase.
//!
//! It sends frames through Gaussian noise, and counts those that arrive wrong with no decoding, with
//! hard decisions, and with the demodulator's reliabilities.
//!
//! ```text
//! cargo run --release --example qpsk_receiver
//! ```

use std::error::Error;
use std::f32::consts::TAU;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use ringfec::Code;
use ringfec::catalogue::Z4Bch63_45;
use ringfec::modulation::{Constellation, Sample};
use ringfec::soft::{Reliabilities, SoftDecoder, Strategy};

const N: usize = 63;
const K: usize = 45;
const FRAMES: usize = 2000;

/// Adds noise of density `n0`, by the method of Box and Muller.
fn add_noise(samples: &mut [Sample], n0: f32, random: &mut Random) {
    for [in_phase, quadrature] in samples {
        let radius = (-n0 * (1.0 - random.random::<f32>()).ln()).sqrt();
        let (sine, cosine) = (TAU * random.random::<f32>()).sin_cos();
        *in_phase += radius * cosine;
        *quadrature += radius * sine;
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let code = Z4Bch63_45::new();
    let qpsk = Constellation::psk(4)?;
    let mut encoder = code.encoder();
    let mut hard = code.decoder();
    let mut soft = SoftDecoder::new(code.decoder(), Strategy::Chase { positions: 4 })?;
    let mut random = Random::seed_from_u64(1);

    println!("Wrong frames of {FRAMES}\nEb/N0 received   hard   soft");
    for decibels in 3..=7u8 {
        let bits_per_sample = 2.0 * K as f32 / N as f32;
        let n0 = 1.0 / (bits_per_sample * 10f32.powf(f32::from(decibels) / 10.0));
        let mut wrong = [0; 3];
        for _ in 0..FRAMES {
            // The transmitter and the channel.
            let message: [u8; K] = std::array::from_fn(|_| random.random_range(0..4));
            let mut sent = [0; N];
            let mut samples = [[0.0; 2]; N];
            encoder.encode(&message, &mut sent)?;
            qpsk.map(&sent, &mut samples)?;
            add_noise(&mut samples, n0, &mut random);

            // The receiver.
            let mut received = [0u8; N];
            let mut alternatives = [0; N];
            let mut values = [0.0; N];
            qpsk.demap(&samples, &mut received, &mut alternatives, &mut values)?;
            let reliabilities = Reliabilities::new(&values).with_alternatives(&alternatives);
            let mut by_hard = received;
            let mut by_soft = received;
            let right = [
                received == sent,
                hard.decode(&mut by_hard).is_ok() && by_hard == sent,
                soft.decode(&mut by_soft, reliabilities).is_ok() && by_soft == sent,
            ];
            for (count, right) in wrong.iter_mut().zip(right) {
                *count += usize::from(!right);
            }
        }
        println!("{decibels:2} dB {:8} {:6} {:6}", wrong[0], wrong[1], wrong[2]);
    }
    Ok(())
}
