//! What is compared with what, and the ratios aimed at.

use ringfec::Algorithm;
use ringfec_peers::contest::{Contestant, Load};
use ringfec_peers::{crates, libfec, linux::linux};

/// A peer, and the code that it runs.
#[derive(Clone, Copy)]
pub enum Peer {
    Linux63,
    Linux255,
    Linux1023,
    LinuxNand,
    Fec(&'static str),
    Libfec(&'static str),
    Libtoa,
}

impl Peer {
    pub fn name(self) -> String {
        match self {
            Self::Linux63 => "Linux, BCH(63,45)".into(),
            Self::Linux255 => "Linux, BCH(255,223)".into(),
            Self::Linux1023 => "Linux, BCH(1023,943)".into(),
            Self::LinuxNand => "Linux, m = 13, t = 8".into(),
            Self::Fec(code) => format!("`fec`, {code}"),
            Self::Libfec(code) => format!("libfec, {code}"),
            Self::Libtoa => "`libtoa`, RS(255,223)".into(),
        }
    }

    pub fn contestant(self, load: Load) -> Contestant {
        match self {
            // On the shortest codes ringfec has fewer errors to correct; the peer always has three.
            Self::Linux63 => linux(6, 3, 5, if load == CLEAN { load } else { errors(3) }),
            Self::Linux255 => linux(8, 4, 27, load),
            Self::Linux1023 => linux(10, 8, 117, load),
            Self::LinuxNand => linux(13, 8, 512, load),
            Self::Fec(code) => crates::fec(code, load),
            Self::Libfec(KP4) => libfec::kp4(load),
            Self::Libfec(CCSDS) => libfec::ccsds(load),
            Self::Libfec(code) => libfec::bytes(code, load),
            Self::Libtoa => crates::libtoa(load),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Row {
    pub code: &'static str,
    pub load: Load,
    pub algorithm: Algorithm,
    pub peer: Peer,
    /// The ratios to reach with AVX-512, for one word a call and for a batch.
    pub goals: Option<[f64; 2]>,
}

const CLEAN: Load = errors(0);
const RS: &str = "rs-255-223";
const CCSDS: &str = "ccsds-255-223";
const DVB: &str = "dvb-204-188";
const KP4: &str = "kp4-544-514";

const fn errors(count: usize) -> Load {
    Load::Decode(count, 0)
}

const fn beside(code: &'static str, load: Load, peer: Peer) -> Row {
    Row { code, load, algorithm: Algorithm::Auto, peer, goals: None }
}

const fn goal(code: &'static str, load: Load, peer: Peer, single: f64, batch: f64) -> Row {
    Row { goals: Some([single, batch]), ..beside(code, load, peer) }
}

const fn slow_path(code: &'static str, load: Load, algorithm: Algorithm) -> Row {
    Row { algorithm, ..goal(code, load, Peer::Linux63, 2.0, 2.0) }
}

/// The rows for the vector backends.
pub const VECTOR: &[Row] = &[
    goal("z4-bch-255-223", errors(4), Peer::Linux255, 2.0, 10.0),
    goal("z4-bch-255-223", CLEAN, Peer::Linux255, 1.0, 2.0),
    goal("z4-bch-63-45", errors(3), Peer::Linux63, 2.0, 12.0),
    goal("z8-bch-255-191", errors(8), Peer::Fec(DVB), 3.0, 10.0),
    goal("z4-bch-1023-943", errors(8), Peer::Linux1023, 1.5, 4.0),
    goal("z9-bch-80-56", errors(4), Peer::Linux255, 1.5, 6.0),
    goal("z4-bch-7-4", errors(1), Peer::Linux63, 15.0, 80.0),
    goal("z9-bch-8-2", errors(2), Peer::Linux63, 15.0, 80.0),
    slow_path("z4-bch-7-4", errors(1), Algorithm::BerlekampMassey),
    slow_path("z4-bch-7-4", errors(1), Algorithm::Transform),
    slow_path("z9-bch-8-2", errors(2), Algorithm::BerlekampMassey),
    slow_path("z9-bch-8-2", errors(2), Algorithm::Transform),
    goal(RS, errors(16), Peer::Fec(RS), 15.0, 40.0),
    goal(CCSDS, errors(16), Peer::Fec(CCSDS), 15.0, 40.0),
    goal(RS, CLEAN, Peer::Fec(RS), 25.0, 60.0),
    goal(RS, Load::Encode, Peer::Fec(RS), 25.0, 60.0),
    goal(DVB, errors(8), Peer::Fec(DVB), 10.0, 35.0),
    goal(KP4, errors(15), Peer::Libfec(KP4), 12.0, 30.0),
    goal("bch-255-223", errors(4), Peer::Linux255, 4.0, 15.0),
    goal("nand-4200-4096", CLEAN, Peer::LinuxNand, 2.0, 3.0),
    goal("nand-4200-4096", errors(8), Peer::LinuxNand, 2.0, 3.0),
    goal("gr2p64-rs-255-223", errors(16), Peer::Libfec(RS), 0.1, 0.1),
    beside("z2i-bch-255-223", errors(4), Peer::Linux255),
    beside("z4-bch-255-223", Load::Encode, Peer::Linux255),
    beside("bch-63-45", CLEAN, Peer::Linux63),
    beside("bch-1023-943", errors(8), Peer::Linux1023),
    beside("nand-4200-4096", Load::Encode, Peer::LinuxNand),
    beside(RS, Load::Decode(8, 16), Peer::Fec(RS)),
    beside(RS, CLEAN, Peer::Libtoa),
    beside(RS, errors(16), Peer::Libtoa),
    beside(RS, Load::Encode, Peer::Libtoa),
];

/// The rows for the portable backend, which should be level with libfec.
pub const PORTABLE: &[Row] = &[
    goal(RS, CLEAN, Peer::Libfec(RS), 1.0, 1.0),
    goal(RS, errors(16), Peer::Libfec(RS), 1.0, 1.0),
    goal(RS, Load::Encode, Peer::Libfec(RS), 1.0, 1.0),
    goal(CCSDS, errors(16), Peer::Libfec(CCSDS), 1.0, 1.0),
    goal(DVB, errors(8), Peer::Libfec(DVB), 1.0, 1.0),
    goal(KP4, errors(15), Peer::Libfec(KP4), 1.0, 1.0),
    beside("z4-bch-255-223", errors(4), Peer::Linux255),
];
