//! Decoding the words of a frame together.

use rand::RngExt;

use ringfec::frames::{FrameDecoder, FrameEncoder, Layout, Received};
use ringfec::{Code, Outcome};

use crate::joint_trials::{bound, losses};
use crate::words::*;

#[test]
fn common_errors_are_corrected_up_to_the_joint_radius() {
    for (text, depth, count) in [
        ("ccsds-255-223", 5, 25),
        ("ring='GF(256)';family='grs';points=[0,1,2,3,4,5,6,7,8,9,10];k=8", 6, 2),
        ("ring='Z4';family='grs';n=15;k=7", 12, 7),
        ("ring='Z2^64';family='grs';n=13;k=5", 8, 6),
        ("ring='Z3[u]/(u^2)';family='grs';n=26;k=16", 6, 7),
        ("ring='Z35';family='grs';n=24;k=14;extension='x^2+x+17'", 8, 7),
    ] {
        assert_eq!(losses(text, depth, count, 40), [0, 0], "{text}");
    }
}

#[test]
fn failures_are_within_the_published_bound() {
    for (depth, count) in [(3, 6), (3, 5), (2, 5)] {
        let bound = bound(16.0, code("ring='GF(16)';n=15;checks=8"), depth, count);
        let [failures, wrong] = losses("ring='GF(16)';n=15;checks=8", depth, count, 4000);
        let most = 4000.0 * bound;
        assert!(
            failures as f64 <= most + 4.0 * most.sqrt() + 1.0,
            "{depth} words, {count} errors: {failures} above {most}"
        );
        assert!(wrong <= 8, "{wrong}");
    }
    assert_eq!(losses("rs-255-223", 2, 22, 50), [50, 0]);
}

#[test]
fn joint_decoding_takes_every_layout() {
    let code = code("family='rs';field=0x43;n=63;checks=21;first_root=1");
    let layout = Layout::new().interleaved(5).packed().shortened(9).punctured(2);
    let sizes = layout.sizes(&code).unwrap();
    let random = &mut seeded(1);
    let messages = Vec::from_iter((0..2 * sizes.message_bytes).map(|_| random.random::<u8>()));
    let mut parity = vec![0; 2 * sizes.parity_bytes];
    FrameEncoder::new(code.encoder(), layout)
        .unwrap()
        .encode_parity(&messages, &mut parity)
        .unwrap();
    let [mut received, mut received_parity] = [messages.clone(), parity.clone()];
    received[3] ^= 0x04;
    // 45 bytes are 12 positions of each word.
    received[sizes.message_bytes + 15..][..45].iter_mut().for_each(|own| *own = random.random());
    received_parity[sizes.parity_bytes] ^= 0x80;
    let mut erasures: [&[usize]; 10] = [&[]; 10];
    erasures[5] = &[33];
    let outcomes = &mut [Outcome::Clean; 10];
    let mut changes = Vec::new();
    let frames =
        Received::new(&mut received).with_parity(&mut received_parity).with_erasures(&erasures);
    let record = |word, change: ringfec::Correction<'_>, is_erased| {
        changes.push((word, change.position(), is_erased))
    };
    FrameDecoder::new(code.decoder(), layout)
        .unwrap()
        .decode_jointly_reporting(frames, outcomes, record)
        .unwrap();
    assert_eq!([received, received_parity], [messages, parity]);
    assert_eq!(changes[0], (4, 0, false));
    assert!(
        changes[1..]
            .iter()
            .all(|&own| own == (5, 33, true) || own.0 >= 5 && (4..16).contains(&own.1) && !own.2)
    );
    assert!(matches!(outcomes[5], Outcome::Corrected { errors: 10..=12, erasures: 1 }));
}
