//! The items that stand for a ring.

use std::format;
use std::string::String;

use super::literal::{Literal, doc_comment, markdown};
use crate::ring::arithmetic::Representation;
use crate::ring::table::packed_width;
use crate::ring::tables::RingTables;
use crate::ring_builder::Tower;

/// A unit struct, and its traits. Its tables are a constant, so that the compiler sees their sizes.
pub fn items(name: &str, tower: &Tower, summary: Option<&str>, tables: &str) -> String {
    let documentation = doc_comment(&documentation(tower, summary));
    let limbs = limbs(&tower.tables);
    let local = arithmetic(&tower.tables).map_or_else(String::new, |arithmetic| {
        format!(
            "impl ::ringfec::ring::StaticLocalRing for {name} {{
    type Arithmetic = ::ringfec::__generated::{arithmetic};
}}
"
        )
    });
    format!(
        "{documentation}#[derive(Clone, Copy, Debug, Default)]
pub struct {name};

impl ::ringfec::ring::StaticRing for {name} {{
    const TABLES: &'static ::ringfec::__generated::RingTables = {{
        use ::ringfec::__generated::*;
        &{tables}
    }};
    type Limbs = [u8; {limbs}];
}}

{local}
"
    )
}

fn documentation(tower: &Tower, summary: Option<&str>) -> String {
    let base = tower.base.name.as_ref().map_or("supplied".into(), |name| format!("`{name}`"));
    let mut text = format!(
        "{}\n\n- Base ring: {base}\n",
        markdown(summary.unwrap_or("A ring with static tables."))
    );
    let shared = tower.tables.shared_extension;
    for index in 0..if shared { 1 } else { tower.base.component_count() } {
        let component = (!shared).then_some(index);
        let of = component.map_or_else(String::new, |index| format!(" of component {index}"));
        let generator = tower.element_text(component, &tower.generator(component));
        if let Some(polynomial) = tower.extension_text(component) {
            let lift = tower.hensel_lift_text(component);
            text += &format!("- Extension{of}: `{polynomial}`\n- Hensel lift{of}: `{lift}`\n");
        }
        text += &format!("- Teichmüller generator{of}: `{generator}`\n");
    }
    if let Some(element) = tower.dual_basis_text() {
        text += &format!("- Symbols: in the basis dual to the powers of `{element}`\n");
    }
    text + &format!("- Tables: {} bytes", tower.tables.table_bytes())
}

/// The length of `StaticRing::Limbs`.
fn limbs(ring: &RingTables) -> usize {
    let digits = ring.components.get().iter().map(|local| local.written_digits).fold(1, usize::max);
    let size = (0..digits).map(|digit| ring.radix(digit).get()).fold(1, u128::saturating_mul);
    if size <= 1 << 64 { packed_width((size - 1) as u64) } else { 8 * digits }
}

/// The representation of the elements, if the ring is local.
fn arithmetic(ring: &RingTables) -> Option<String> {
    let [local] = ring.components.get() else { return None };
    Some(match Representation::of(local) {
        Representation::Whole { bytes } => format!("WholeArithmetic<{bytes}>"),
        Representation::Field => "FieldArithmetic".into(),
        Representation::Digits => format!("DigitArithmetic<{}>", local.digits()),
    })
}
