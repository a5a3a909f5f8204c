//! The presets against their published generator polynomials and words.

use ringfec::frames::{FrameDecoder, FrameEncoder, Layout, Received};
use ringfec::{Code, Outcome, catalogue};

use crate::words::*;

/// The codeword of the message 1, from its highest degree down and without leading zeros.
fn generator(name: &str) -> Vec<u64> {
    generator_times(name, 1)
}

fn generator_times(name: &str, symbol: u8) -> Vec<u64> {
    let code = code(name);
    let ascending = name.starts_with("rs41");
    let width = code.symbol_width();
    let mut word = vec![0; word_bytes(&code)];
    let mut message = vec![0; code.dimension() * width];
    message[if ascending { 0 } else { (code.dimension() - 1) * width }] = symbol;
    code.encoder().encode(&message, &mut word).unwrap();
    let integer = |bytes: &[u8]| bytes.iter().rfold(0, |high, &byte| high << 8 | u64::from(byte));
    let mut symbols: Vec<u64> = word.chunks(width).map(integer).collect();
    if ascending {
        symbols.reverse();
    }
    symbols.split_off(code.dimension() - 1)
}

/// The coefficients of a product of binary polynomials, from the highest degree down.
fn product(factors: &[u64]) -> Vec<u64> {
    factors.iter().fold(vec![1], |product, factor| {
        let degree = factor.ilog2() as usize;
        let mut next = vec![0; product.len() + degree];
        for shift in (0..=degree).filter(|shift| factor >> (degree - shift) & 1 == 1) {
            next[shift..].iter_mut().zip(&product).for_each(|(sum, term)| *sum ^= term);
        }
        next
    })
}

/// The powers of x modulo a polynomial of degree 8.
fn powers(polynomial: u64) -> Vec<u64> {
    let next = |&power: &u64| Some((power << 1) ^ ((power >> 7) * polynomial));
    std::iter::successors(Some(1), next).take(255).collect()
}

/// The linear map of libfec's gen_ccsds_tal.c.
fn to_dual_basis(conventional: u64) -> u64 {
    let images = [0x7B, 0xAF, 0x99, 0xFA, 0x86, 0xEC, 0xEF, 0x8D];
    (0..8).fold(0, |dual, bit| dual ^ ((conventional >> bit & 1) * images[bit]))
}

#[test]
fn ccsds_generators_in_both_bases() {
    // The logarithms of the first half of each generator, which is a palindrome.
    let halves: [(_, &[usize]); 2] = [
        ("255-223", &[0, 249, 59, 66, 4, 43, 126, 251, 97, 30, 3, 213, 50, 66, 170, 5, 24]),
        ("255-239", &[0, 30, 230, 49, 235, 129, 81, 76, 173]),
    ];
    for (size, half) in halves {
        let logarithms = half.iter().chain(half.iter().rev().skip(1));
        let conventional: Vec<u64> = logarithms.map(|&log| powers(0x187)[log]).collect();
        assert_eq!(generator(&format!("ccsds-conventional-{size}")), conventional);
        let dual: Vec<u64> = conventional.into_iter().map(to_dual_basis).collect();
        assert_eq!(generator_times(&format!("ccsds-{size}"), to_dual_basis(1) as u8), dual);
    }
}

#[test]
fn reed_solomon_generators() {
    let dvb = [1, 59, 13, 104, 189, 68, 209, 30, 8, 163, 65, 41, 229, 98, 50, 36, 59];
    assert_eq!(generator("dvb-204-188"), dvb);
    // As tabulated for QR codes, which have the same field and roots.
    assert_eq!(generator("dab-plus-120-110"), [1, 216, 194, 159, 111, 199, 94, 95, 113, 157, 193]);
    let kp4 = [
        1, 575, 552, 187, 230, 552, 1, 108, 565, 282, 249, 593, 132, 94, 720, 495, 385, 942, 503,
        883, 361, 788, 610, 193, 392, 127, 185, 158, 128, 834, 523,
    ];
    assert_eq!(generator("kp4-544-514"), kp4);
    let rs41 = [
        1, 0x7A, 0x76, 0xA9, 0x46, 0xB2, 0xED, 0xD8, 0x66, 0x73, 0x96, 0xE5, 0x49, 0x82, 0x48,
        0x3D, 0x2B, 0xCE, 0x01, 0xED, 0xF7, 0x7F, 0xD9, 0x90, 0x75,
    ];
    assert_eq!(generator("rs41-255-231"), rs41);
    assert_eq!(generator("rs41-156-132"), rs41);
}

#[test]
fn uat_generators_have_the_roots_from_120_on() {
    let powers = powers(0x187);
    let log = |value| powers.iter().position(|&power| power == value).unwrap();
    let times =
        |value, exponent| if value == 0 { 0 } else { powers[(log(value) + exponent) % 255] };
    for (name, roots) in [("uat-basic-30-18", 12), ("uat-long-48-34", 14), ("uat-uplink-92-72", 20)]
    {
        let generator = generator(name);
        assert_eq!(generator.len(), roots + 1);
        for root in 120..120 + roots {
            assert_eq!(generator.iter().fold(0, |sum, term| times(sum, root) ^ term), 0, "{name}");
        }
    }
}

#[test]
fn binary_generators() {
    let published = [
        ("pocsag-31-21", 0x769),
        ("p25-nid-63-16", 0o6331141367235453),
        ("sarsat-82-61", 0b1001101101100111100011),
        ("sarsat-38-26", 0b1010100111001),
        ("sarsat-250-202", 0x1C7EB85DF3C97),
    ];
    for (name, polynomial) in published {
        assert_eq!(generator(name), product(&[polynomial]), "{name}");
    }
}

/// The generator that corrects t errors is the product of the first t factors.
fn check_dvb_s2(prefix: &str, factors: [u64; 12], sizes: &[(usize, usize)]) {
    for &(n, t) in sizes {
        let name = format!("{prefix}-{n}-{}", n - t * factors[0].ilog2() as usize);
        assert_eq!(generator(&name), product(&factors[..t]), "{name}");
    }
}

const DVB_S2_NORMAL: [u64; 12] = [
    0x1002D, 0x10173, 0x10FBD, 0x15A55, 0x11F2F, 0x1F7B5, 0x1AF65, 0x17367, 0x10EA1, 0x175A7,
    0x13A2D, 0x11AE3,
];

#[test]
fn dvb_s2_generators_of_normal_frames_at_low_rates() {
    let sizes = [(16200, 12), (21600, 12), (25920, 12), (32400, 12), (38880, 12), (43200, 10)];
    check_dvb_s2("dvb-s2", DVB_S2_NORMAL, &sizes);
}

#[test]
fn dvb_s2_generators_of_normal_frames_at_high_rates() {
    let sizes = [(48600, 12), (51840, 12), (54000, 10), (57600, 8), (58320, 8)];
    check_dvb_s2("dvb-s2", DVB_S2_NORMAL, &sizes);
}

#[test]
fn dvb_s2_generators_of_short_frames() {
    let factors = [
        0x402B, 0x4941, 0x4647, 0x5591, 0x6B55, 0x6389, 0x6CE5, 0x4F21, 0x460F, 0x5A49, 0x5811,
        0x65EF,
    ];
    let lengths = [3240, 5400, 6480, 7200, 9720, 10800, 11880, 12600, 13320, 14400];
    check_dvb_s2("dvb-s2-short", factors, &lengths.map(|n| (n, 12)));
}

#[test]
fn the_pocsag_sync_and_idle_words_are_packed_codewords() {
    let mut decoder =
        FrameDecoder::new(code("pocsag-31-21").decoder(), Layout::new().packed()).unwrap();
    for word in [0x7CD215D8u32, 0x7A89C197] {
        let mut bytes = (word ^ 0x8000_0002).to_be_bytes();
        assert_eq!(decoder.decode(&mut bytes, &mut [Outcome::Clean]).unwrap().corrected, 1);
        assert_eq!(bytes, word.to_be_bytes(), "the parity bit is padding, and stays");
    }
}

#[test]
fn an_erased_nand_sector_is_valid_once_inverted() {
    let code = code("nand-4148-4096");
    let layout = Layout::new().packed();
    let mut encoder = FrameEncoder::new(code.encoder(), layout).unwrap();
    let mut parity_of = |data: [u8; 512]| {
        let mut parity = [0; 7];
        encoder.encode_parity(&data, &mut parity).unwrap();
        parity
    };
    // The software engine of Linux stores parity under a mask: the inverted parity of all ones.
    let data: [u8; 512] = std::array::from_fn(|index| (index * index / 7) as u8);
    let unmasked = parity_of(data);
    let mask = parity_of([0xFF; 512]).map(|byte| !byte);
    let stored: [u8; 7] = std::array::from_fn(|index| unmasked[index] ^ mask[index]);

    let mut decoder = FrameDecoder::new(code.decoder(), layout).unwrap();
    for (data, parity) in [(data, stored), ([0xFF; 512], [0xFF; 7])] {
        let mut read = data.map(|byte| !byte);
        let mut parity = parity.map(|byte| !byte);
        read[77] ^= 0x0F;
        decoder
            .decode(Received::new(&mut read).with_parity(&mut parity), &mut [Outcome::Clean])
            .unwrap();
        assert_eq!(read.map(|byte| !byte), data);
    }
}

#[test]
fn each_preset_says_whether_real_data_has_confirmed_it() {
    let families = ["ccsds", "dab", "dvb", "kp4", "nand", "p25", "pocsag", "rs41", "sarsat", "uat"];
    for family in families {
        let mut presets =
            catalogue::entries().iter().filter(|it| it.name().starts_with(family)).peekable();
        assert!(presets.peek().is_some(), "{family}");
        for entry in presets {
            let source = entry.code_file().lines().find(|line| line.starts_with("source = "));
            assert!(source.unwrap().contains("confirmed by real data"), "{}", entry.name());
        }
    }
}
