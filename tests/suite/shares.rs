//! Wide rings and shares, against plain arithmetic on big integers and against the engine.
#![cfg(feature = "wide")]

use num_bigint::BigUint;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use ringfec::shares::{Recoverer, ShareError};
use ringfec::structure::Structure;
use ringfec::wide::WideCode;
use ringfec::{Backend, Code, InputError, Outcome};

use crate::words::*;

type Element = Vec<BigUint>;

fn wide(text: &str) -> WideCode {
    text.replace(';', "\n").parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Z_m[x] / (x^d + the terms of `lower`).
struct Model {
    modulus: BigUint,
    /// A proper divisor of the modulus, or 1.
    divisor: BigUint,
    prime: u64,
    lower: Vec<u64>,
}

impl Model {
    fn random(&self, random: &mut Random) -> Element {
        let mut digit = |_| {
            let bytes = &mut [0; 40];
            random.fill_bytes(bytes);
            BigUint::from_bytes_le(bytes) % &self.modulus
        };
        self.lower.iter().map(&mut digit).collect()
    }

    /// Most errors are zero divisors, if the ring has any.
    fn error(&self, random: &mut Random) -> Element {
        loop {
            let factor = match random.random_range(0..4) {
                0 => 1u8.into(),
                1 if self.divisor.bits() > 1 => &self.modulus / &self.divisor,
                _ => self.divisor.pow(
                    random.random_range(0..self.modulus.bits() as u32 / self.divisor.bits() as u32),
                ),
            };
            let error =
                Vec::from_iter(self.random(random).iter().map(|own| own * &factor % &self.modulus));
            if error.iter().any(|own| own.bits() != 0) {
                return error;
            }
        }
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        a.iter().zip(b).map(|(a, b)| (a + b) % &self.modulus).collect()
    }

    fn times_point(&self, a: &Element, mut point: u64) -> Element {
        let mut power = a.clone();
        let mut sum = vec![BigUint::ZERO; a.len()];
        while point != 0 {
            sum = self.add(&sum, &power.iter().map(|own| own * (point % self.prime)).collect());
            let minus_top = &self.modulus - power.pop().unwrap();
            power.insert(0, BigUint::ZERO);
            power = self.add(&power, &self.lower.iter().map(|own| own * &minus_top).collect());
            point /= self.prime;
        }
        sum
    }

    fn value(&self, polynomial: &[Element], point: u64) -> Element {
        polynomial.iter().rfold(vec![BigUint::ZERO; self.lower.len()], |high, own| {
            self.add(&self.times_point(&high, point), own)
        })
    }
}

fn bytes(code: &WideCode, elements: &[Element]) -> Vec<u8> {
    let size = code.symbol_bytes() / elements[0].len();
    elements
        .iter()
        .flatten()
        .flat_map(|own| own.to_bytes_le().into_iter().chain([0; 32]).take(size))
        .collect()
}

fn models() -> Vec<(&'static str, Model)> {
    let power = |base: u64, exponent| BigUint::from(base).pow(exponent);
    let mersenne = |exponent| power(2, exponent) - 1u8;
    let model = |modulus, divisor, prime, lower: &[u64]| Model {
        modulus,
        divisor,
        prime,
        lower: lower.into(),
    };
    vec![
        ("ring='Z2^64';extension='x^4+x+1'", model(power(2, 64), power(2, 1), 2, &[1, 1, 0, 0])),
        (
            "ring='Z2^40';extension='x^5+x^2+1'",
            model(power(2, 40), power(2, 1), 2, &[1, 0, 1, 0, 0]),
        ),
        ("ring='Z2^128'", model(power(2, 128), power(2, 1), 2, &[1, 1, 0, 0])),
        ("ring='GR(2^100,6)'", model(power(2, 100), power(2, 1), 2, &[1, 1, 0, 0, 0, 0])),
        (
            "ring='Z2^65';extension='x^9+x^4+1'",
            model(power(2, 65), power(2, 1), 2, &[1, 0, 0, 0, 1, 0, 0, 0, 0]),
        ),
        ("ring='Z3^70';extension='x^3+2x+1'", model(power(3, 70), power(3, 1), 3, &[1, 2, 0])),
        ("ring='Z3^30';extension='x^3+2x+1'", model(power(3, 30), power(3, 1), 3, &[1, 2, 0])),
        (
            "ring='Z10^30';extension='x^4+x^3+x^2+3x+3'",
            model(power(10, 30), power(5, 1), 2, &[3, 3, 1, 1]),
        ),
        ("ring='GF(2^61-1)'", model(mersenne(61), power(1, 1), u64::MAX, &[0])),
        (
            "ring='GF(2^61-1)';extension='x^2+1'",
            model(mersenne(61), power(1, 1), (1 << 61) - 1, &[1, 0]),
        ),
        ("ring='GF(2^127 - 1)'", model(mersenne(127), power(1, 1), u64::MAX, &[0])),
        (
            "ring='GF(2^256 - 2^32 - 977)'",
            model(power(2, 256) - power(2, 32) - 977u16, power(1, 1), u64::MAX, &[0]),
        ),
        ("ring='Z2^122 - 2^62 + 1'", model(mersenne(61).pow(2), mersenne(61), u64::MAX, &[0])),
        (
            "ring='Z2^92 - 2^61 - 2^31 + 1'",
            model(mersenne(61) * mersenne(31), mersenne(31), u64::MAX, &[0]),
        ),
    ]
}

#[test]
fn secrets_and_liars_are_found_in_every_kind_of_ring() {
    let random = &mut seeded(1);
    for (ring, model) in models() {
        let mut points = Vec::from_iter(1..16u64);
        points.shuffle(random);
        points.truncate(random.random_range(9..16));
        let threshold = random.random_range(1..6);
        let code = wide(&format!("{ring};family='grs';points={points:?};k={threshold}"));
        let backends = Backend::available().map(|own| code.decoder().with_backend(own).unwrap());
        let mut decoders =
            Vec::from_iter(backends.map(|own| (Recoverer::new(own.clone()).unwrap(), own)));
        let mut order = Vec::from_iter(0..points.len());
        let (mut absent, mut liars) = (0, 0);
        for turn in 0..40 {
            // The same parties lie for five turns, so that the decoder comes to distrust them.
            if turn % 5 == 0 {
                order.shuffle(random);
                absent = random.random_range(0..=code.checks()) / (1 + turn % 2);
                liars = (code.checks() - absent) / 2;
            }
            let polynomial = Vec::from_iter((0..threshold).map(|_| model.random(random)));
            let mut shares =
                Vec::from_iter(points.iter().map(|&point| model.value(&polynomial, point)));
            let sent = bytes(&code, &shares);
            let (erased, present) = order.split_at(absent);
            let wrong = &present[..liars];
            wrong
                .iter()
                .chain(erased)
                .for_each(|&own| shares[own] = model.add(&shares[own], &model.error(random)));
            let parties = Vec::from_iter(present.iter().map(|&own| points[own]));
            let given =
                bytes(&code, &Vec::from_iter(present.iter().map(|&own| shares[own].clone())));
            for (recoverer, decoder) in &mut decoders {
                let outcomes = &mut [Outcome::Clean];
                let mut secret = vec![0; code.symbol_bytes()];
                let mut found = Vec::new();
                recoverer
                    .recover_batch(&parties, &given, &mut secret, outcomes, |_, party| {
                        found.push(party)
                    })
                    .unwrap();
                assert_eq!(secret, bytes(&code, &polynomial[..1]), "{ring}");
                assert!(
                    found.len() == liars && parties[..liars].iter().all(|own| found.contains(own)),
                    "{ring}"
                );
                let mut word = bytes(&code, &shares);
                decoder.decode(&mut word, &[erased], outcomes).unwrap();
                assert_eq!(word, sent, "{ring}");
            }
            let mut own = sent.clone();
            code.evaluate(&bytes(&code, &polynomial), &mut own).unwrap();
            assert_eq!(own, sent);
            code.encode(&sent[..threshold * code.symbol_bytes()], &mut own).unwrap();
            assert_eq!(own, sent);
            own.truncate(threshold * code.symbol_bytes());
            code.interpolate(&sent, &mut own).unwrap();
            assert_eq!(own, bytes(&code, &polynomial));
        }
    }
}

#[test]
fn any_shares_of_a_prime_field_agree_with_lagranges_formula() {
    let (ring, model) = models().swap_remove(11);
    let prime = &model.modulus;
    let code = wide(&format!("{ring};family='grs';points=[3,1,4,15,92,65];k=3"));
    let random = &mut seeded(2);
    let shares = [92u64, 1, 4].map(|party| (party, model.random(random)));
    let term = |(own, share): &(u64, Element)| {
        let others = shares.iter().map(|other| other.0).filter(|other| other != own);
        others.fold(share[0].clone(), |product, other| {
            product * other * (prime + other - own).modinv(prime).unwrap()
        })
    };
    let secret = vec![shares.iter().map(term).sum::<BigUint>() % prime];
    let array = |element: &Element| {
        <[u8; 32]>::try_from(bytes(&code, std::slice::from_ref(element))).unwrap()
    };
    let found = Recoverer::new(code.decoder())
        .unwrap()
        .recover(&shares.each_ref().map(|(party, own)| (*party, array(own))));
    assert_eq!(found.unwrap().secret, array(&secret));
}

/// Both decoders keep the contract, so they agree beyond the radius too.
#[test]
fn wide_decoders_agree_with_the_engine() {
    let random = &mut seeded(3);
    for keys in [
        "ring='Z4';points=[0,1,2,3,4,5,6];k=3",
        "ring='GF(4)';points=[1,2,3,7,9];k=1",
        "ring='Z49';locators=[1,2,3,4,5];multipliers=[1,2,3,4,5];k=2",
        "ring='Z35';points=[0,1,2,3,4];k=1",
        "ring='Z2[u]/(u^2)';n=7;k=3",
        "ring='Z5[i]';points=[1,2,3,4];k=2",
        "ring='GF(256)';n=40;k=30;order='descending'",
        "ring='Z2^32';n=3;k=1",
        "ring='Z2^64';n=20;k=9",
    ] {
        let engine = code(&format!("family='grs';{keys}"));
        let own = WideCode::new(engine.file()).unwrap();
        assert!(own.message_positions().eq(engine.message_positions()), "{keys}");
        assert!(!keys.contains("points") || own.message_positions().next() == Some(0), "{keys}");
        let mut decoders = (engine.decoder(), own.decoder());
        for _ in 0..200 {
            let mut word = random_codewords(&engine, 1, random);
            let [mut first, mut second] =
                [0, 1].map(|_| vec![0u8; engine.dimension() * own.symbol_bytes()]);
            Structure::of(&engine).evaluation().unwrap().interpolate(&word, &mut first).unwrap();
            own.interpolate(&word, &mut second).unwrap();
            assert_eq!(first, second, "{keys}");
            let erasures = random.random_range(0..=engine.checks() + 1) * random.random_range(0..2);
            let errors =
                random.random_range(0..=engine.checks() / 2 + 1).min(engine.length() - erasures);
            let erasures = damage(&engine, &mut word, errors, erasures, random);
            let mut copy = word.clone();
            let expected = decoders
                .0
                .decode_with_erasures(&mut word, &erasures)
                .map_or(Outcome::Failed, |report| report.outcome());
            let outcomes = &mut [Outcome::Clean];
            decoders.1.decode(&mut copy, &[&erasures], outcomes).unwrap();
            assert_eq!((outcomes[0], copy), (expected, word), "{keys}");
        }
    }
}

/// Modulo 2^64, a BCH code over Z_{2^128} is the one that the engine has.
#[test]
fn wide_bch_codes_have_the_engines_defaults() {
    let random = &mut seeded(4);
    for keys in [
        "n=15;t=2",
        "n=12;t=2;order='descending'",
        "n=8;checks=3;first_root=0;extended=true",
        "n=7;t=2;alphabet='extension'",
    ] {
        let engine = code(&format!("ring='Z2^64';{keys}"));
        let own = wide(&format!("ring='Z2^128';{keys}"));
        assert!(own.message_positions().eq(engine.message_positions()), "{keys}");
        let low = |bytes: &[u8]| Vec::from_iter(bytes.chunks(8).step_by(2).flatten().copied());
        let mut message = vec![0; own.dimension() * own.symbol_bytes()];
        random.fill_bytes(&mut message);
        let mut word = vec![0; own.length() * own.symbol_bytes()];
        own.encode(&message, &mut word).unwrap();
        let mut expected = low(&word);
        engine.encoder().encode(&low(&message), &mut expected).unwrap();
        assert_eq!(low(&word), expected, "{keys}");
        let mut received = word.clone();
        received[own.symbol_bytes() + 15] ^= 0x80;
        own.decoder().decode(&mut received, &[&[4]], &mut [Outcome::Clean]).unwrap();
        assert_eq!(received, word);
    }
}

#[test]
fn bad_shares_get_typed_errors() {
    let code = wide("ring='GF(2^61-1)';family='grs';points=[1,2,3,4,5];k=2");
    let mut recoverer = Recoverer::new(code.decoder()).unwrap();
    let mut secret = |shares: &[(u64, u64)]| recoverer.recover(shares).map(|own| own.secret);
    assert_eq!(secret(&[(1, 11), (2, 12)]), Ok(10));
    assert_eq!(secret(&[]), Err(ShareError::TooFew { found: 0, needed: 2 }));
    assert_eq!(secret(&[(1, 11)]), Err(ShareError::TooFew { found: 1, needed: 2 }));
    assert_eq!(secret(&[(1, 11), (6, 16)]), Err(ShareError::UnknownParty { party: 6 }));
    assert_eq!(secret(&[(1, 11), (2, 12), (1, 11)]), Err(ShareError::RepeatedParty { party: 1 }));
    assert_eq!(
        secret(&[(1, 11), (2, u64::MAX)]),
        Err(ShareError::OutOfRange { index: 0, party: 2 })
    );
    assert_eq!(secret(&[(1, 11), (2, 12), (3, 0)]), Err(ShareError::Disagreement));
    let one_liar = [(1, 11u64), (2, 12), (3, 0), (4, 14)];
    assert_eq!(secret(&one_liar), Ok(10));
    assert_eq!(recoverer.clone().with_quorum(4).recover(&one_liar), Err(ShareError::Disagreement));
    assert_eq!(
        recoverer.clone().with_quorum(5).recover(&one_liar),
        Err(ShareError::TooFew { found: 4, needed: 5 })
    );
    assert_eq!(
        recoverer.recover(&[(1, 0u8)]),
        Err(InputError::SymbolType { found: 1, expected: 8 }.into())
    );
}

#[test]
fn each_refusal_names_its_cause() {
    for (text, cause) in [
        ("ring='Z2^129';family='grs';points=[0,1];k=1", "from 2 to 2^128"),
        ("ring='GF(2^127+1)';family='grs';points=[0,1];k=1", "no prime field"),
        ("ring='GF(2^127-1)';family='grs';points=[1,2,1];k=1", "positions 0 and 2"),
        ("ring='GF(2^127-1)';n=5;t=1", "`alpha` has no default"),
        ("ring='Z2^128';extension='x^2+1';family='grs';points=[1,2];k=1", "irreducible"),
        ("ring='Z2^128';extension='3x^2+x+1';family='grs';points=[1,2];k=1", "monic"),
        ("ring='Z2^128';extension='x^2+x+1';family='grs';points=[1,4];k=1", "more digits"),
        ("ring='Z2^128';family='goppa';n=7;polynomial='z^2+z+1'", "`family`"),
        ("ring='Z2^128';family='grs';n=4000;k=1", "too long"),
        ("ring='Z4';n=7;t=1", "\"grs\""),
    ] {
        let error = text.replace(';', "\n").parse::<WideCode>().unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}
