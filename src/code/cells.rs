//! The forms that residue-field elements take in vector lanes, and the tables behind them.

use super::maps::{BITS, ByteMap, HAS_MAPS, MAP_BYTES};
use crate::ring::field::Field;
use crate::ring::table::Table;

/// In the tables of `Bytes` and `Aes`, map c multiplies by the cell c.
pub(crate) const BYTE_MAPS: usize = 256;

/// In the tables of `Bytes`, the map that reduces any polynomial of eight bits.
pub(crate) const REDUCTION: usize = BYTE_MAPS - 1;

/// The number of powers a, a^2, a^4 and so on that `Words` tables multiply.
pub(crate) const TWISTS: usize = 4;

/// In `Words` tables, each twist of each value of each of a factor's four nibbles has four maps: low byte to low,
/// high to low, low to high and high to high.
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

/// How an element of the residue field is held in a lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cells {
    /// GF(2^m), m < 8: a `u8` of coefficients.
    Bytes,
    /// GF(256): the `u8` that stands for it in the field of GFNI. The maps lead there and back.
    Aes([ByteMap; 2]),
    /// GF(2^m), m <= 16: a `u16` of coefficients.
    Words,
    /// GF(p^m) < 256, p odd: a `u8`, the logarithm plus 1, with 0 for zero.
    Logs,
    /// Any other GF(p) < 2^15: a `u16`, the element times 2^16.
    Montgomery,
    /// Any other field: a `u32` of coefficients.
    Plain,
}

impl Cells {
    pub const fn of(field: &Field) -> Self {
        match (field.prime, field.degree) {
            (2, ..8) => Self::Bytes,
            (2, 8) => {
                let forth = aes_isomorphism(field);
                Self::Aes([forth, forth.inverse()])
            }
            (2, ..=16) => Self::Words,
            _ if field.size < 256 => Self::Logs,
            (..0x8000, 1) => Self::Montgomery,
            _ => Self::Plain,
        }
    }

    /// The bytes in a cell.
    #[inline(always)]
    pub const fn size(&self) -> usize {
        match self {
            Self::Bytes | Self::Aes(_) | Self::Logs => 1,
            Self::Words | Self::Montgomery => 2,
            Self::Plain => 4,
        }
    }

    /// Whether a cell is the element itself.
    #[inline(always)]
    pub const fn are_elements(&self) -> bool {
        matches!(self, Self::Bytes | Self::Words | Self::Plain)
    }

    /// The copy of the residue field in which lanes compute.
    #[inline(always)]
    pub const fn working_field<'a>(&self, field: &'a Field) -> &'a Field {
        if let Self::Aes(_) = self { &AES_FIELD } else { field }
    }

    /// The image of an element in the working field.
    #[inline]
    pub const fn to_working(self, element: u32) -> u32 {
        if let Self::Aes([forth, _]) = self { forth.apply(element as u8) as u32 } else { element }
    }

    /// The cell that holds an element of the working field.
    #[inline(always)]
    pub const fn of_working(&self, field: &Field, element: u32) -> u32 {
        match self {
            Self::Logs if element != 0 => field.log_of(element) + 1,
            Self::Montgomery => (element << 16) % field.prime,
            _ => element,
        }
    }

    /// The cell that holds an element of the residue field.
    #[inline]
    pub const fn encode(&self, field: &Field, element: u32) -> u32 {
        self.of_working(field, self.to_working(element))
    }

    /// The element of the residue field that a cell holds.
    pub const fn decode(&self, field: &Field, cell: u32) -> u32 {
        match self {
            Self::Aes([_, back]) => back.apply(cell as u8) as u32,
            Self::Logs if cell != 0 => field.antilog.get()[cell as usize - 1] as u32,
            Self::Montgomery => field.div(cell, self.encode(field, 1)),
            _ => cell,
        }
    }

    /// The size of the tables that [`build`] fills.
    pub const fn table_bytes(&self) -> usize {
        match self {
            Self::Bytes | Self::Aes(_) if HAS_MAPS => BYTE_MAPS * MAP_BYTES,
            Self::Words if HAS_MAPS => WORD_MAPS * MAP_BYTES,
            Self::Logs => 256,
            _ => 0,
        }
    }
}

/// Fills the tables of a field's vector arithmetic: all maps as nibbles and then all as matrices,
/// or for `Logs` the size of the field less the logarithm of 1 + g^-i, at i.
pub(super) const fn build(field: &Field, cells: &Cells, table: &mut [u8]) {
    let field = cells.working_field(field);
    match cells {
        Cells::Bytes | Cells::Aes(_) if HAS_MAPS => {
            each!(factor, 0..field.size, {
                write_map(table, factor as usize, ByteMap::products(field, factor, &BITS)[0]);
            });
            if let Cells::Bytes = cells {
                let mut powers = [0; 8];
                let mut power = 1;
                each!(bit, 0..8, {
                    powers[bit] = power as u8;
                    power = (2 * power % field.size) ^ (2 * power / field.size * field.wrap);
                });
                write_map(table, REDUCTION, ByteMap(powers));
            }
        }
        Cells::Words if HAS_MAPS => each!(twist, 0..TWISTS, {
            let mut powers = [0; 16];
            each!(bit, 0..field.degree, { powers[bit] = field.pow(1 << bit, 1 << twist) });
            each!(index, 0..4 * 16, {
                let factor = (index as u32 % 16) << (index / 16 * 4);
                if factor < field.size {
                    let maps = ByteMap::products(field, factor, &powers);
                    each!(map, 0..4, {
                        write_map(table, 4 * (64 * twist + index) + map, maps[map])
                    });
                }
            });
        }),
        Cells::Logs => each!(i, 0..field.units() as usize, {
            let sum = field.add(1, field.div(1, field.antilog.get()[i] as u32));
            table[i] = (field.size - field.log_of(sum)) as u8;
        }),
        _ => {}
    }
}

const fn write_map(table: &mut [u8], index: usize, map: ByteMap) {
    map.write(table, [32 * index, 32 * index + 16, table.len() / MAP_BYTES * 32 + 8 * index]);
}

/// The powers of a root, in the field of GFNI, of the polynomial that defines `field`.
const fn aes_isomorphism(field: &Field) -> ByteMap {
    each!(root, 2..256, {
        let mut powers = [0; 8];
        let mut power = 1;
        each!(i, 0..8, {
            powers[i] = power as u8;
            power = AES_FIELD.mul(power, root);
        });
        if ByteMap(powers).apply(field.wrap as u8) == power as u8 {
            return ByteMap(powers);
        }
    });
    panic!("all fields of 256 elements are isomorphic")
}
