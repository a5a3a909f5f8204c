//! Encoding and decoding allocate nothing, in static and run-time codes alike.

use allocation_counter::measure;
use ringfec::catalogue::{self, Z4Bch255_223, Z9Bch8_2};
use ringfec::multistage::{Modulation, MultistageDecoder};
use ringfec::soft::{Reliabilities, SoftDecoder, Strategy};
use ringfec::{Algorithm, Code, Decoder, Encoder, Metric, Outcome, RuntimeCode};

const WORDS: usize = 70;

/// Runs every kind of call, on buffers that are large enough for any code here.
fn exercise<C: Code>(
    encoder: &mut Encoder<C>,
    decoder: &mut Decoder<C>,
    [messages, words]: &mut [Vec<u8>; 2],
) {
    let code = encoder.code().clone();
    let size = code.symbol_width() * code.symbol_limbs();
    let message_bytes = code.dimension() * size;
    let word_bytes = code.length() * size;
    let messages = &mut messages[..WORDS * message_bytes];
    let words = &mut words[..WORDS * word_bytes];
    messages.fill(0);
    messages.iter_mut().step_by(3 * size).for_each(|byte| *byte = 1);
    encoder.encode_batch(messages, words).unwrap();
    encoder.encode(&messages[..message_bytes], &mut words[..word_bytes]).unwrap();

    words.iter_mut().step_by(word_bytes).for_each(|byte| *byte = u8::from(*byte == 0));
    let (first, rest) = words.split_at_mut(word_bytes);
    assert_eq!(decoder.decode_each_layer(first, &[], |report| report.errors().count()), Ok(1));
    first[0] = u8::from(first[0] == 0);
    assert_eq!(decoder.decode_with_erasures(first, &[0]).unwrap().erasures().count(), 1);
    assert_eq!(decoder.syndromes(first, |_, _, digits| assert_eq!(digits[0], 0)), Ok(true));
    let tally = decoder.decode_batch_with_erasures(
        rest,
        &[[0, 1]; WORDS - 1],
        &mut [Outcome::Clean; WORDS - 1],
    );
    assert_eq!(tally.unwrap().corrected, WORDS as u64 - 1);
    words[0] = u8::from(words[0] == 0);
    assert!(
        decoder.decode_batch(words, &mut [Outcome::Clean; WORDS]).unwrap().clean
            >= WORDS as u64 - 1
    );
    code.extract_message(words, messages).unwrap();
}

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Auto, Algorithm::Layered, Algorithm::BerlekampMassey, Algorithm::Transform];

fn buffers() -> [Vec<u8>; 2] {
    [vec![0; WORDS << 11], vec![0; WORDS << 11]]
}

#[test]
fn a_static_code_never_allocates() {
    fn set_up_and_run(code: impl Code, buffers: &mut [Vec<u8>; 2]) {
        for algorithm in ALGORITHMS {
            exercise(
                &mut code.encoder(),
                &mut code.decoder().with_algorithm(algorithm).unwrap(),
                buffers,
            );
        }
    }
    let mut buffers = buffers();
    let counted = measure(|| {
        set_up_and_run(Z4Bch255_223::new(), &mut buffers);
        set_up_and_run(Z9Bch8_2::new(), &mut buffers);
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn a_run_time_code_allocates_only_when_it_is_set_up() {
    let named = ["z4-bch-63-45", "rs-255-223", "kp4-544-514"]
        .map(|name| catalogue::find(name).unwrap().code_file());
    let others = [
        "ring='Z15'\nn=8\nt=1",
        "ring='Z2^64'\nn=7\nt=2\nalphabet='extension'",
        "ring='Z9'\nn=26\nchecks=3\nfirst_root=0",
        "ring='Z8'\nn=31\nchecks=[8,4,2]",
    ];
    let mut buffers = buffers();
    for text in named.into_iter().chain(others) {
        let mut code = None;
        assert!(
            measure(|| code = text.parse::<RuntimeCode>().ok()).count_total > 0,
            "the counter counts"
        );
        let code = code.unwrap();
        let mut decoders =
            ALGORITHMS.map(|algorithm| code.decoder().with_algorithm(algorithm).unwrap()).to_vec();
        decoders.push(code.decoder().with_metric(Metric::Lee).unwrap());
        let mut encoder = code.encoder();
        let counted = measure(|| {
            decoders.iter_mut().for_each(|decoder| exercise(&mut encoder, decoder, &mut buffers))
        });
        assert_eq!(counted.count_total, 0, "{text}");
    }
}

#[test]
fn soft_decoding_allocates_nothing() {
    fn check(code: impl Code) {
        // Six errors, two more than the radius, at the least reliable symbols.
        let received: Vec<u8> = (0..WORDS * 255).map(|index| u8::from(index % 255 < 6)).collect();
        let values: Vec<f32> = received.iter().map(|&symbol| f32::from(2 - symbol)).collect();
        let alternatives: Vec<u8> = received.iter().map(|symbol| 1 - symbol).collect();
        let soft = Reliabilities::new(&values).with_alternatives(&alternatives);
        for strategy in [Strategy::Gmd, Strategy::Chase { positions: 5 }] {
            let mut decoder = SoftDecoder::new(code.decoder(), strategy).unwrap();
            let mut words = received.clone();
            let counted = measure(|| {
                decoder.decode_batch(&mut words, soft, &mut [Outcome::Clean; WORDS]).unwrap();
            });
            assert_eq!((counted.count_total, words), (0, vec![0; WORDS * 255]));
        }
    }
    check(Z4Bch255_223::new());
    check(catalogue::find("z4-bch-255-223").unwrap().code_file().parse::<RuntimeCode>().unwrap());
}

#[test]
fn multistage_decoding_allocates_nothing() {
    let code: RuntimeCode =
        catalogue::find("z4-graded-63-10-2").unwrap().code_file().parse().unwrap();
    // The codeword 0, with three samples that are nearer to the point 1.
    let samples =
        Vec::from_iter((0..WORDS * 63).map(|at| if at % 63 < 3 { [0.5, 0.6] } else { [1.0, 0.0] }));
    let hard = MultistageDecoder::new(code.decoder(), Modulation::Psk).unwrap();
    for mut decoder in [hard.clone().with_strategy(Strategy::Gmd).unwrap(), hard] {
        let mut words = vec![1u8; WORDS * 63];
        let counted = measure(|| {
            decoder.decode_batch(&samples, &mut words, &mut [Outcome::Clean; WORDS]).unwrap();
        });
        assert_eq!((counted.count_total, words), (0, vec![0; WORDS * 63]));
    }
}
