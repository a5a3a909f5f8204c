//! An 8-PSK link with a graded code over Z8, which has a symbol for each phase.
//!
//! It sends frames of bits through Gaussian noise, and counts those that arrive wrong with multistage
//! decoding: of each layer's hard decisions, and with Chase decoding in each layer.
//!
//! ```text
//! cargo run --release --example psk_receiver
//! ```

use std::error::Error;
use std::f32::consts::TAU;

use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use ringfec::catalogue::Z8Graded255_54_4_0;
use ringfec::modulation::{Constellation, Sample};
use ringfec::multistage::{Modulation, MultistageDecoder};
use ringfec::soft::Strategy;
use ringfec::{Code, Outcome};

const N: usize = 255;
const FRAMES: usize = 200;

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
    let code = Z8Graded255_54_4_0::new();
    let bits = code.message_bits().ok_or("the ring's characteristic is a power of 2")?;
    let psk = Constellation::psk(8)?;
    let mut encoder = code.encoder();
    let hard = MultistageDecoder::new(code.decoder(), Modulation::Psk)?;
    let chase = hard.clone().with_strategy(Strategy::Chase { positions: 4 })?;
    let mut decoders = [hard, chase];
    let mut random = Random::seed_from_u64(1);

    // A frame carries as many whole bytes as it has room for.
    let payload = bits / 8;
    let mut sent = vec![0; bits.div_ceil(8)];
    let mut received = sent.clone();
    let mut message = vec![0u8; code.dimension()];
    let mut word = [0u8; N];
    let mut samples = [[0.0; 2]; N];

    println!("Wrong frames of {FRAMES}, each of {payload} bytes\nEb/N0    hard  Chase");
    for decibels in [6.0, 6.5, 7.0, 7.5f32] {
        let n0 = N as f32 / (bits as f32 * 10f32.powf(decibels / 10.0));
        let mut wrong = [0; 2];
        for _ in 0..FRAMES {
            // The transmitter and the channel.
            random.fill_bytes(&mut sent[..payload]);
            code.message_from_bits(&sent, &mut message)?;
            encoder.encode(&message, &mut word)?;
            psk.map(&word, &mut samples)?;
            add_noise(&mut samples, n0, &mut random);

            // The receivers.
            for (decoder, wrong) in decoders.iter_mut().zip(&mut wrong) {
                let outcome = decoder.decode(&samples, &mut word)?;
                code.extract_message(&word, &mut message)?;
                code.message_to_bits(&message, &mut received)?;
                *wrong += usize::from(outcome == Outcome::Failed || received != sent);
            }
        }
        println!("{decibels:.1} dB {:6} {:6}", wrong[0], wrong[1]);
    }
    Ok(())
}
