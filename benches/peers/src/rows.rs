//! What is compared with what.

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
    /// As many errors in as long a message, over the largest field that it takes.
    LinuxDvbS2,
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
            Self::LinuxDvbS2 => "Linux, m = 15, t = 12".into(),
            Self::Fec(code) => format!("`fec`, {code}"),
            Self::Libfec(code) => format!("libfec, {code}"),
            Self::Libtoa => "`libtoa`, RS(255,223)".into(),
        }
    }

    pub fn contestant(self, load: Load) -> Contestant {
        match self {
            Self::Linux63 => linux(6, 3, 5, load),
            Self::Linux255 => linux(8, 4, 27, load),
            Self::Linux1023 => linux(10, 8, 117, load),
            Self::LinuxNand => linux(13, 8, 512, load),
            Self::LinuxDvbS2 => linux(15, 12, 4026, load),
            Self::Fec(code) => crates::fec(code, load),
            Self::Libfec(KP4) => libfec::kp4(load),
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
    /// Whether ringfec takes words whose symbols are packed into bits, as Linux always does.
    pub packed: bool,
    /// None where no peer does like work.
    pub peer: Option<Peer>,
}

const CLEAN: Load = errors(0);
const RS: &str = "rs-255-223";
const CCSDS: &str = "ccsds-255-223";
const DVB: &str = "dvb-204-188";
const KP4: &str = "kp4-544-514";

const fn errors(count: usize) -> Load {
    Load::Decode(count, 0)
}

const fn alone(code: &'static str, load: Load, algorithm: Algorithm) -> Row {
    Row { code, load, algorithm, packed: false, peer: None }
}

const fn beside(code: &'static str, load: Load, peer: Peer) -> Row {
    Row { peer: Some(peer), ..alone(code, load, Algorithm::Auto) }
}

const fn packed(code: &'static str, load: Load, peer: Peer) -> Row {
    Row { packed: true, ..beside(code, load, peer) }
}

/// The rows for the vector backends.
pub const VECTOR: &[Row] = &[
    beside("z4-bch-255-223", errors(4), Peer::Linux255),
    packed("z4-bch-255-223", errors(4), Peer::Linux255),
    beside("z4-bch-255-223", CLEAN, Peer::Linux255),
    beside("z4-bch-63-45", errors(3), Peer::Linux63),
    beside("z8-bch-255-191", errors(8), Peer::Fec(DVB)),
    beside("z4-bch-1023-943", errors(8), Peer::Linux1023),
    beside("z9-bch-80-56", errors(4), Peer::Linux255),
    alone("z4-bch-7-4", errors(1), Algorithm::Auto),
    alone("z9-bch-8-2", errors(2), Algorithm::Auto),
    alone("z4-bch-7-4", errors(1), Algorithm::BerlekampMassey),
    alone("z4-bch-7-4", errors(1), Algorithm::Transform),
    alone("z9-bch-8-2", errors(2), Algorithm::BerlekampMassey),
    alone("z9-bch-8-2", errors(2), Algorithm::Transform),
    beside(RS, errors(16), Peer::Fec(RS)),
    beside(CCSDS, errors(16), Peer::Fec(CCSDS)),
    beside(RS, CLEAN, Peer::Fec(RS)),
    beside(RS, Load::Encode, Peer::Fec(RS)),
    beside(DVB, errors(8), Peer::Fec(DVB)),
    beside(KP4, errors(15), Peer::Libfec(KP4)),
    packed("bch-255-223", CLEAN, Peer::Linux255),
    packed("bch-255-223", errors(4), Peer::Linux255),
    packed("nand-4200-4096", CLEAN, Peer::LinuxNand),
    packed("nand-4200-4096", errors(8), Peer::LinuxNand),
    packed("nand-4200-4096", Load::Encode, Peer::LinuxNand),
    packed("dvb-s2-32400-32208", CLEAN, Peer::LinuxDvbS2),
    beside("gr2p64-rs-255-223", errors(16), Peer::Libfec(RS)),
    beside("z2i-bch-255-223", errors(4), Peer::Linux255),
    beside("z4-bch-255-223", Load::Encode, Peer::Linux255),
    packed("bch-63-45", CLEAN, Peer::Linux63),
    packed("bch-1023-943", errors(8), Peer::Linux1023),
    beside(RS, Load::Decode(8, 16), Peer::Fec(RS)),
    beside(RS, CLEAN, Peer::Libtoa),
    beside(RS, errors(16), Peer::Libtoa),
    beside(RS, Load::Encode, Peer::Libtoa),
];

/// The rows for the portable backend.
pub const PORTABLE: &[Row] = &[
    beside(RS, CLEAN, Peer::Fec(RS)),
    beside(RS, Load::Encode, Peer::Fec(RS)),
    beside(RS, errors(16), Peer::Fec(RS)),
    beside(CCSDS, errors(16), Peer::Fec(CCSDS)),
    beside(DVB, errors(8), Peer::Fec(DVB)),
    beside(KP4, errors(15), Peer::Libfec(KP4)),
    beside("z4-bch-255-223", errors(4), Peer::Linux255),
    beside("z9-bch-80-56", errors(4), Peer::Linux255),
    packed("bch-255-223", CLEAN, Peer::Linux255),
    packed("bch-255-223", errors(4), Peer::Linux255),
    packed("nand-4200-4096", CLEAN, Peer::LinuxNand),
    packed("nand-4200-4096", errors(8), Peer::LinuxNand),
];
