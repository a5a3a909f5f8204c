//! Codes that the compiler builds, against their run-time twins.

use ringfec::algorithms::{BerlekampMassey, Layered, Transform};
use ringfec::catalogue::*;
use ringfec::rings::{Gf2_8, Gf2_10, Gr2p64_8, Gr4_6, Gr4_8, Gr9_2, Z15_2};
use ringfec::{Algorithm, Backend, Bch, Code, Decoder, Descending, Encoder, Outcome, ReedSolomon};

use crate::words::{self, damage, random_messages, seeded, word_bytes};

/// Both encode the same words, and the static code corrects what is planted in them.
fn is_twin_of(code: impl Code, text: &str) {
    let twin = words::code(text);
    let random = &mut seeded(7);
    let count = 12;
    assert!(code.message_positions().eq(twin.message_positions()), "{text}");
    let messages = random_messages(&code, count, random);
    let [mut sent, mut twin_sent] = [(); 2].map(|()| vec![0; count * word_bytes(&code)]);
    code.encoder().encode_batch(&messages, &mut sent).unwrap();
    twin.encoder().encode_batch(&messages, &mut twin_sent).unwrap();
    assert!(sent == twin_sent, "{text}");

    let mut received = sent.clone();
    received
        .chunks_mut(word_bytes(&code))
        .for_each(|word| drop(damage(&code, word, code.checks() / 2, 0, random)));
    for algorithm in [Algorithm::Auto, Algorithm::BerlekampMassey] {
        let mut decoder = code.decoder().with_algorithm(algorithm).unwrap();
        let mut words = received.clone();
        let (first, rest) = words.split_at_mut(word_bytes(&code));
        assert_eq!(decoder.decode(first).unwrap().errors().count(), code.checks() / 2, "{text}");
        decoder.decode_batch(rest, &mut vec![Outcome::Clean; count - 1]).unwrap();
        assert!(words == sent, "{text}, {algorithm}");
    }
}

#[test]
fn catalogue_types() {
    is_twin_of(Z4Bch255_223::new(), "z4-bch-255-223");
    is_twin_of(Z9Bch8_2::new(), "z9-bch-8-2");
    is_twin_of(Z4Octacode8_4::new(), "z4-octacode-8-4");
    is_twin_of(Ccsds255_223::new(), "ccsds-255-223");
    is_twin_of(Gr2p64Rs255_223::new(), "gr2p64-rs-255-223");
}

#[test]
fn codes_with_no_entry_in_the_tables() {
    is_twin_of(Bch::<Gr4_6, 21, 4>::new(), "ring='Z4';extension='x^6+x+1';n=21;checks=4");
    is_twin_of(
        Bch::<Gr4_8, 200, 13, -2, Descending>::new(),
        "ring='Z4';n=200;checks=13;first_root=-2;order='descending'",
    );
    is_twin_of(ReedSolomon::<Gr9_2, 8, 4>::new(), "ring='Z9';n=8;checks=4;alphabet='extension'");
    is_twin_of(
        ReedSolomon::<Gf2_8, 26, 10, 0, Descending>::new(),
        "ring='GF(256)';n=26;checks=10;first_root=0;order='descending'",
    );
    is_twin_of(Bch::<Z15_2, 8, 2>::new(), "ring='Z15';extension='x^2+x+2';n=8;checks=2");
}

/// With the settings that it starts with, a static code runs only its own kernels. On each backend, and
/// up to beyond the radius, they give the answers of the run-time twin.
fn starts_as_twin_of<C: Code>(encoder: Encoder<C>, decoder: Decoder<C>, text: &str) {
    let twin = words::code(text);
    let random = &mut seeded(8);
    let size = word_bytes(&twin);
    let count = 70;
    let messages = random_messages(&twin, count, random);
    let mut sent = vec![0; count * size];
    twin.encoder().encode_batch(&messages, &mut sent).unwrap();
    let mut received = sent.clone();
    let erasures = Vec::from_iter(received.chunks_mut(size).enumerate().map(|(index, word)| {
        damage(&twin, word, index % (twin.checks() / 2 + 2), usize::from(index % 5 == 0), random)
    }));
    let mut expected = received.clone();
    let mut outcomes = vec![Outcome::Clean; count];
    twin.decoder().decode_batch_with_erasures(&mut expected, &erasures, &mut outcomes).unwrap();

    for backend in Backend::available() {
        let mut words = vec![0; count * size];
        encoder.clone().with_backend(backend).unwrap().encode_batch(&messages, &mut words).unwrap();
        assert!(words == sent, "{text}: encoding on {backend}");

        let mut decoder = decoder.clone().with_backend(backend).unwrap();
        let mut own = vec![Outcome::Clean; count];
        words.copy_from_slice(&received);
        decoder.decode_batch_with_erasures(&mut words, &erasures, &mut own).unwrap();
        assert!(words == expected && own == outcomes, "{text}: a batch on {backend}");

        words.copy_from_slice(&received);
        for (index, word) in words.chunks_mut(size).enumerate() {
            let report = decoder.decode_with_erasures(word, &erasures[index]);
            own[index] = report.map_or(Outcome::Failed, |report| report.outcome());
        }
        assert!(words == expected && own == outcomes, "{text}: singly on {backend}");
    }
}

/// Makes the encoder and the decoder of a code as constants.
macro_rules! as_constants {
    ($code:expr, $text:literal) => {
        starts_as_twin_of(const { Encoder::new($code) }, const { Decoder::new($code) }, $text)
    };
}

#[test]
fn constant_decoders_and_encoders() {
    as_constants!(Z4Bch255_223::new(), "z4-bch-255-223");
    as_constants!(Z9Bch8_2::new(), "z9-bch-8-2");
    as_constants!(Ccsds255_223::new(), "ccsds-255-223");
    as_constants!(ReedSolomon::<Gf2_10, 300, 12>::new(), "ring='GF(1024)';n=300;checks=12");
    as_constants!(
        Bch::<Gr2p64_8, 51, 4>::new(),
        "ring='Z2^64';extension='x^8+x^4+x^3+x^2+1';n=51;checks=4"
    );
    as_constants!(Bch::<Z15_2, 8, 2>::new(), "ring='Z15';extension='x^2+x+2';n=8;checks=2");
}

#[test]
fn algorithms_named_in_the_type() {
    as_constants!(Z9Bch8_2::new().using::<Layered>(), "z9-bch-8-2");
    as_constants!(Z9Bch8_2::new().using::<BerlekampMassey>(), "z9-bch-8-2");
    as_constants!(Z9Bch8_2::new().using::<Transform>(), "z9-bch-8-2");
    as_constants!(Z4Bch63_45::new().using::<BerlekampMassey>(), "z4-bch-63-45");
    as_constants!(Z4Bch63_45::new().using::<Transform>(), "z4-bch-63-45");
}

#[test]
fn a_static_holds_a_decoder_with_a_cap() {
    static CAPPED: Decoder<Z9Bch8_2> = Decoder::new(Z9Bch8_2::new()).with_max_errors(1);
    let mut word = [0, 0, 0, 5, 0, 0, 0, 0u8];
    assert_eq!(CAPPED.clone().decode(&mut word).unwrap().errors().count(), 1);
    assert!(CAPPED.clone().decode(&mut [0, 0, 0, 5, 0, 1, 0, 0u8]).is_err());
}
