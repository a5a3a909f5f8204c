//! The presets against the libraries that they replace. Each side encodes, the frames must be equal,
//! and each side corrects the other's.

use std::ffi::c_int;
use std::ptr::null_mut;

use rand::RngExt;
use rand::seq::index::sample;
use ringfec::frames::{FrameDecoder, FrameEncoder, Layout, Received};
use ringfec::{Backend, Code, Outcome, RuntimeCode};
use ringfec_peers::libfec::{decode_rs_8, decode_rs_ccsds, encode_rs_8, encode_rs_ccsds};
use ringfec_peers::linux::LinuxBch;
use ringfec_peers::words::{Random, code, seeded};

fn random_bytes(count: usize, random: &mut Random) -> Vec<u8> {
    (0..count).map(|_| random.random()).collect()
}

fn changed(outcome: Outcome) -> Option<usize> {
    match outcome {
        Outcome::Clean => Some(0),
        Outcome::Corrected { errors, erasures } => Some(usize::from(errors + erasures)),
        _ => None,
    }
}

fn coders(
    code: &RuntimeCode,
    layout: Layout,
    backend: Backend,
) -> (FrameEncoder<RuntimeCode>, FrameDecoder<RuntimeCode>) {
    let encoder = FrameEncoder::new(code.encoder().with_backend(backend).unwrap(), layout);
    let decoder = FrameDecoder::new(code.decoder().with_backend(backend).unwrap(), layout);
    (encoder.unwrap(), decoder.unwrap())
}

/// libfec on the words of an interleaved CCSDS frame with E = 16.
struct Libfec {
    dual: bool,
    depth: usize,
    pad: usize,
}

impl Libfec {
    fn each_word<T>(&self, frame: &mut [u8], mut work: impl FnMut(&mut [u8]) -> T) -> Vec<T> {
        assert_eq!(frame.len(), self.depth * (255 - self.pad));
        let one = |row| {
            let mut word: Vec<u8> = frame[row..].iter().step_by(self.depth).copied().collect();
            let result = work(&mut word);
            frame[row..].iter_mut().step_by(self.depth).zip(word).for_each(|(to, from)| *to = from);
            result
        };
        (0..self.depth).map(one).collect()
    }

    fn encode(&self, message: &[u8]) -> Vec<u8> {
        let encode = if self.dual { encode_rs_ccsds } else { encode_rs_8 };
        let mut frame = [message, &vec![0; 32 * self.depth]].concat();
        self.each_word(&mut frame, |word| {
            let (data, parity) = word.split_at_mut(223 - self.pad);
            // SAFETY: `each_word` checked that the word has the padded length.
            unsafe { encode(data.as_mut_ptr(), parity.as_mut_ptr(), self.pad as c_int) };
        });
        frame
    }

    fn decode(&self, frame: &mut [u8]) -> Vec<Option<usize>> {
        let decode = if self.dual { decode_rs_ccsds } else { decode_rs_8 };
        self.each_word(frame, |word| {
            // SAFETY: as in `encode`, and the list of erasures may be null.
            unsafe { decode(word.as_mut_ptr(), null_mut(), 0, self.pad as c_int) }.try_into().ok()
        })
    }
}

fn compare_ccsds(name: &str, dual: bool) {
    let code = code(name);
    let random = &mut seeded(1);
    let shapes = (1..=8).flat_map(|depth| [0, 1, 95, 222].map(|pad| Libfec { dual, depth, pad }));
    for peer in shapes {
        let depth = peer.depth;
        let pad = peer.pad;
        for backend in Backend::available() {
            let layout = Layout::new().interleaved(depth).shortened(pad);
            let (mut encoder, mut decoder) = coders(&code, layout, backend);
            for errors in [0, 1, 7, 16, 17] {
                let label = format!("depth {depth}, pad {pad}, {errors} errors, {backend}");
                let message = random_bytes(depth * (223 - pad), random);
                let theirs = peer.encode(&message);
                let mut ours = vec![0; depth * (255 - pad)];
                encoder.encode(&message, &mut ours).unwrap();
                assert!(ours == theirs, "{label}");

                let mut received = theirs;
                for row in 0..depth {
                    for position in sample(random, 255 - pad, errors) {
                        received[position * depth + row] ^= random.random_range(1..=255);
                    }
                }
                let (expected, counts) = match errors {
                    ..=16 => (ours, vec![Some(errors); depth]),
                    _ => (received.clone(), vec![None; depth]),
                };
                let mut by_peer = received.clone();
                let mut outcomes = vec![Outcome::Clean; depth];
                decoder.decode(&mut received, &mut outcomes).unwrap();
                assert_eq!(
                    outcomes.into_iter().map(changed).collect::<Vec<_>>(),
                    counts,
                    "{label}"
                );
                assert_eq!(peer.decode(&mut by_peer), counts, "{label}");
                assert!(received == expected && by_peer == expected, "{label}");
            }
        }
    }
}

#[test]
fn ccsds_in_the_dual_basis_matches_libfec() {
    compare_ccsds("ccsds-255-223", true);
}

#[test]
fn ccsds_in_the_conventional_basis_matches_libfec() {
    compare_ccsds("ccsds-conventional-255-223", false);
}

#[test]
fn nand_matches_linux() {
    let presets = [
        ("nand-4148-4096", 13, 4),
        ("nand-4200-4096", 13, 8),
        ("nand-8304-8192", 14, 8),
        ("nand-8528-8192", 14, 24),
    ];
    for (name, m, t) in presets {
        let code = code(name);
        let linux = LinuxBch::new(m, t);
        let random = &mut seeded(2);
        let data_bytes = code.dimension() / 8;
        for backend in Backend::available() {
            let (mut encoder, mut decoder) = coders(&code, Layout::new().packed(), backend);
            for errors in (0..=t as usize).cycle().take(50) {
                let label = format!("{name}, {errors} errors, {backend}");
                let mut ours = random_bytes(data_bytes + linux.parity_bytes(), random);
                let mut theirs = ours.clone();
                let (data, parity) = ours.split_at_mut(data_bytes);
                encoder.encode_parity(data, parity).unwrap();
                linux.encode(&mut theirs);
                assert!(ours == theirs, "{label}");

                for bit in sample(random, code.length(), errors) {
                    theirs[bit / 8] ^= 0x80 >> (bit % 8);
                }
                let mut by_linux = theirs.clone();
                let mut outcome = [Outcome::Clean];
                let (data, parity) = theirs.split_at_mut(data_bytes);
                decoder.decode(Received::new(data).with_parity(parity), &mut outcome).unwrap();
                assert_eq!(changed(outcome[0]), Some(errors), "{label}");
                assert_eq!(linux.decode(&mut by_linux), Some(errors), "{label}");
                assert!(theirs == ours && by_linux == ours, "{label}");
            }
        }
    }
}
