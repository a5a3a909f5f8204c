//! Tables as Rust expressions, for a scope that imports all of `ringfec::__generated`.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use crate::ring::field::Field;
use crate::ring::local::{Layer, LocalTables, Term, WholeTables};
use crate::ring::modulus::Modulus;
use crate::ring::table::Table;
use crate::ring::tables::RingTables;

pub trait Literal {
    /// Whether this is a byte. An array of those is a `static` of its own, which a program links once,
    /// and only if it reads it.
    const IS_BYTE: bool = false;

    /// A constant expression with this value.
    fn literal(&self) -> String;

    /// The bytes in the tables that the value refers to.
    fn table_bytes(&self) -> usize {
        0
    }

    /// A constant expression that refers to these items.
    fn slice_literal(items: &[Self]) -> String
    where
        Self: Sized,
    {
        format!("&[{}]", items.iter().map(Self::literal).collect::<Vec<_>>().join(", "))
    }
}

macro_rules! scalars {
    ($($type:ty),*) => {$(
        impl Literal for $type {
            fn literal(&self) -> String {
                self.to_string()
            }
        }
    )*};
}
scalars!(bool, u32, u64, usize);

/// Long arrays are byte strings, which the compiler reads as one token.
impl Literal for u8 {
    const IS_BYTE: bool = true;

    fn literal(&self) -> String {
        self.to_string()
    }

    fn slice_literal(items: &[u8]) -> String {
        format!("b\"{}\"", items.escape_ascii())
    }
}

/// The logarithms are always read together, and are one `static`.
impl Literal for Field {
    fn literal(&self) -> String {
        let Self { prime, degree, size, wrap, generator, log, antilog, successor } = self;
        let tables = [log, antilog, successor].map(Table::get);
        let types = tables.map(|table| format!("[u16; {}]", table.len())).join(", ");
        let arrays = tables.map(|table| {
            let bytes: Vec<u8> = table.iter().flat_map(|entry| entry.to_le_bytes()).collect();
            format!("halfwords(*{})", u8::slice_literal(&bytes))
        });
        format!(
            "{{ static TABLES: ({types}) = ({}); Field {{ prime: {prime}, degree: {degree}, size: {size}, \
             wrap: {wrap}, generator: {generator}, log: Table::Fixed(&TABLES.0), \
             antilog: Table::Fixed(&TABLES.1), successor: Table::Fixed(&TABLES.2) }} }}",
            arrays.join(", ")
        )
    }

    fn table_bytes(&self) -> usize {
        [&self.log, &self.antilog, &self.successor]
            .iter()
            .map(|table| size_of_val(table.get()))
            .sum()
    }
}

impl<T: Literal> Literal for Table<T> {
    fn literal(&self) -> String {
        let entries = T::slice_literal(self.get());
        match self.get().len() {
            count @ 1.. if T::IS_BYTE => {
                format!("Table::Fixed({{ static BYTES: [u8; {count}] = *{entries}; &BYTES }})")
            }
            _ => format!("Table::Fixed({entries})"),
        }
    }

    fn table_bytes(&self) -> usize {
        size_of_val(self.get()) + self.get().iter().map(T::table_bytes).sum::<usize>()
    }
}

impl<T: Literal> Literal for Option<T> {
    fn literal(&self) -> String {
        self.as_ref().map_or_else(|| "None".into(), |value| format!("Some({})", value.literal()))
    }

    fn table_bytes(&self) -> usize {
        self.as_ref().map_or(0, T::table_bytes)
    }
}

macro_rules! structs {
    ($($type:ident { $($field:ident),* })*) => {$(
        impl Literal for $type {
            fn literal(&self) -> String {
                let Self { $($field),* } = self;
                let fields = [$(format!("{}: {}", stringify!($field), $field.literal())),*];
                format!("{} {{ {} }}", stringify!($type), fields.join(", "))
            }

            fn table_bytes(&self) -> usize {
                [$(self.$field.table_bytes()),*].iter().sum()
            }
        }
    )*};
}
structs! {
    Modulus { max }
    Layer { group, exponent, scale }
    Term { left, right, target }
    WholeTables { size, lookups, coordinate }
    LocalTables {
        field, base_field_size, moduli, wrap, terms, coefficients, layers, frobenius,
        frobenius_order, generator, teichmuller, written_digits, from_written, to_written, whole, packed
    }
    RingTables { radices, components, shared_extension }
}

/// Plain text as Markdown, in which `Z2[i]` would be a link.
pub fn markdown(text: &str) -> String {
    let escape = |mark: char| "[]<>*`\\".contains(mark).then_some('\\').into_iter().chain([mark]);
    text.chars().flat_map(escape).collect()
}

/// Markdown as the lines of a documentation comment.
pub fn doc_comment(text: &str) -> String {
    text.lines().map(|line| format!("#[doc = {:?}]\n", format!(" {line}"))).collect()
}
