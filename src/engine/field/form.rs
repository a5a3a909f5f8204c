//! The forms that the residue field takes in tables and vector lanes, and the tables behind them.
//!
//! A *residue* is the integer whose base-p digits are its coefficients. An *element* is the same in a
//! code's form, in which the backends multiply fastest.

use super::maps::{BITS, ByteMap, MAP_BYTES};
use crate::ring::field::Field;
use crate::ring::table::{Table, packed_width};
use crate::simd::HAS_VECTORS;

/// In the tables of `Bytes` and `Aes`, map c multiplies by the element c.
pub(crate) const BYTE_MAPS: usize = 256;

/// In the tables of `Bytes`, the map that reduces any polynomial of eight bits.
pub(crate) const REDUCTION: usize = BYTE_MAPS - 1;

/// The number of powers a, a^2, a^4 and so on that `Words` tables multiply.
pub(crate) const TWISTS: usize = 4;

/// In `Words` tables, each twist of each value of each of a factor's four nibbles has four maps: low
/// byte to low, high to low, low to high and high to high.
pub(crate) const WORD_MAPS: usize = TWISTS * 4 * 16 * 4;

/// GF(256) modulo x^8 + x^4 + x^3 + x + 1, the one field in which GFNI multiplies.
static AES_FIELD: Field = aes_field(&AES_LOGS.0, &AES_LOGS.1);

static AES_LOGS: ([u16; 256], [u16; 510]) = {
    static WITHOUT_LOGS: Field = aes_field(&[], &[]);
    let field = &WITHOUT_LOGS;
    let mut log = [0; 256];
    let mut antilog = [0; 510];
    let mut power = 1;
    each!(exponent, 0..255, {
        log[power as usize] = exponent as u16;
        antilog[exponent] = power as u16;
        antilog[exponent + 255] = power as u16;
        power = field.mul(power, field.generator);
    });
    (log, antilog)
};

const fn aes_field(log: &'static [u16], antilog: &'static [u16]) -> Field {
    let log = Table::Fixed(log);
    let antilog = Table::Fixed(antilog);
    let successor = Table::Fixed(&[]);
    Field { prime: 2, degree: 8, size: 256, wrap: 0x1B, generator: 3, log, antilog, successor }
}

/// How a residue is held. In each form, zero is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// GF(2^m), m < 8: a `u8` of coefficients.
    Bytes,
    /// GF(256): its image in the isomorphic field of GFNI. The maps lead there and back.
    Aes([ByteMap; 2]),
    /// GF(2^m), m <= 16: a `u16` of coefficients.
    Words,
    /// GF(p^m) < 256, p odd: a `u8`, the logarithm plus 1.
    Logs,
    /// Any other GF(p) < 2^15: a `u16`, the residue times 2^16.
    Montgomery,
    /// Any other field, and all on a target without vectors: the residue itself. It has no lanes.
    Plain { width: u8 },
}

impl Form {
    #[inline]
    pub const fn of(field: &Field) -> Self {
        let plain = Self::Plain { width: packed_width(field.units() as u64) as u8 };
        match (field.prime, field.degree) {
            _ if !HAS_VECTORS => plain,
            (2, ..8) => Self::Bytes,
            (2, 8) => {
                let forth = aes_isomorphism(field);
                Self::Aes([forth, forth.inverse()])
            }
            (2, ..=16) => Self::Words,
            _ if field.size < 256 => Self::Logs,
            (..0x8000, 1) => Self::Montgomery,
            _ => plain,
        }
    }

    /// The bytes in an element.
    #[inline(always)]
    pub const fn size(&self) -> usize {
        match self {
            Self::Bytes | Self::Aes(_) | Self::Logs => 1,
            Self::Words | Self::Montgomery => 2,
            Self::Plain { width } => *width as usize,
        }
    }

    /// Whether an element is one byte lane.
    pub const fn is_bytes(&self) -> bool {
        matches!(self, Self::Bytes | Self::Aes(_) | Self::Logs)
    }

    /// The copy of the residue field in which lanes compute.
    #[inline(always)]
    pub const fn working_field<'a>(&self, field: &'a Field) -> &'a Field {
        if let Self::Aes(_) = self { &AES_FIELD } else { field }
    }

    /// The image of a residue in the working field.
    #[inline(always)]
    pub const fn to_working(self, residue: u32) -> u32 {
        if let Self::Aes([forth, _]) = self { forth.apply(residue as u8) as u32 } else { residue }
    }

    /// The element that stands for a residue of the working field.
    #[inline(always)]
    pub const fn of_working(&self, field: &Field, residue: u32) -> u32 {
        match self {
            Self::Logs if residue != 0 => field.log_of(residue) + 1,
            Self::Montgomery => (residue << 16) % field.prime,
            _ => residue,
        }
    }

    /// The element that stands for a residue.
    #[inline(always)]
    pub const fn encode(&self, field: &Field, residue: u32) -> u32 {
        self.of_working(field, self.to_working(residue))
    }

    /// The residue that an element stands for.
    #[inline(always)]
    pub const fn decode(&self, field: &Field, element: u32) -> u32 {
        match self {
            Self::Aes([_, back]) => back.apply(element as u8) as u32,
            Self::Logs if element != 0 => field.antilog.get()[element as usize - 1] as u32,
            Self::Montgomery => field.div(element, (1 << 16) % field.prime),
            _ => element,
        }
    }

    /// The size of the tables that [`build`](Self::build) fills.
    pub const fn table_bytes(&self) -> usize {
        match self {
            Self::Bytes | Self::Aes(_) => BYTE_MAPS * MAP_BYTES,
            Self::Words => WORD_MAPS * MAP_BYTES,
            Self::Logs => 256,
            Self::Montgomery | Self::Plain { .. } => 0,
        }
    }

    /// Fills the tables of the vector arithmetic: all maps as nibbles and then all as matrices, or for
    /// `Logs` the size of the field less the logarithm of 1 + g^-i, at i.
    #[inline]
    pub const fn build(&self, field: &Field, table: &mut [u8]) {
        let field = self.working_field(field);
        match self {
            Self::Bytes | Self::Aes(_) => each!(factor, 0..field.size, {
                write_map(table, factor as usize, ByteMap::products(field, factor, &BITS)[0]);
            }),
            Self::Words => each!(twist, 0..TWISTS, {
                let mut powers = [0; 16];
                each!(bit, 0..field.degree, { powers[bit] = field.pow(1 << bit, 1 << twist) });
                each!(index, 0..4 * 16, {
                    let factor = (index as u32 % 16) << (index / 16 * 4);
                    if factor < field.size {
                        let maps = ByteMap::products(field, factor, &powers);
                        each!(i, 0..4, { write_map(table, 4 * (64 * twist + index) + i, maps[i]) });
                    }
                });
            }),
            Self::Logs => each!(i, 0..field.units() as usize, {
                let sum = field.add(1, field.div(1, field.antilog.get()[i] as u32));
                table[i] = (field.size - field.log_of(sum)) as u8;
            }),
            Self::Montgomery | Self::Plain { .. } => {}
        }
        if let Self::Bytes = self {
            let x = if field.degree == 1 { field.wrap } else { 2 };
            let mut powers = [0; 8];
            each!(bit, 0..8, { powers[bit] = field.pow(x, bit as u64) as u8 });
            write_map(table, REDUCTION, ByteMap(powers));
        }
    }
}

const fn write_map(table: &mut [u8], index: usize, map: ByteMap) {
    map.write(table, [32 * index, 32 * index + 16, table.len() / MAP_BYTES * 32 + 8 * index]);
}

/// The powers of a root, in the field of GFNI, of the polynomial that defines `field`.
const fn aes_isomorphism(field: &Field) -> ByteMap {
    each!(root, 2..256, {
        let mut powers = [0; 8];
        each!(i, 0..8, { powers[i] = AES_FIELD.pow(root, i as u64) as u8 });
        if ByteMap(powers).apply(field.wrap as u8) == AES_FIELD.pow(root, 8) as u8 {
            return ByteMap(powers);
        }
    });
    panic!("all fields of 256 elements are isomorphic")
}
