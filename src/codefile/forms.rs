//! A BCH code over a binary field in the terms that standards and libfec use.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::code::{Code, Parameters, Positions};
use super::roots::{Run, closure};
use crate::ring::local::MAX_DIGITS;
use crate::ring_builder::{Budget, Tower};
use crate::spec::Alphabet;

/// Each form that a code has, by its name. The keys of a code file are joined by `; `.
pub fn forms(tower: &Tower, code: &Code) -> Option<Vec<(&'static str, String)>> {
    let [local] = tower.tables.components.get() else { return None };
    let (&Parameters::Bch { checks, first_root }, &Positions::Powers(n)) =
        (&code.parameters, &code.positions)
    else {
        return None;
    };
    let field = &local.field;
    let m = field.degree;
    let has_one_variable = tower.degree(None) == 1 || tower.degree(None) == m;
    (field.prime == 2 && local.is_field() && field.has_logs() && m > 1 && has_one_variable)
        .then_some(())?;
    let budget = Budget::default();
    let element = |text: &str| tower.scope(None, &budget).element(&text.parse().ok()?).ok();
    let residue = |usual: &[u64]| {
        local.coordinate(&tower.tables.project::<MAX_DIGITS>(0, &tower.to_written(usual)), 0)
    };
    let polynomial = 1 << m | tower.tables.join_symbol(&element(&format!("x^{m}"))?);
    let x = residue(&element("x")?);
    let step = (1..field.size).find(|&step| field.pow(x, step.into()) == residue(&code.alpha));
    let units = u64::from(field.units());
    let first = first_root.rem_euclid(units as i64) as u64;
    let order = if code.descending { "" } else { "; order = \"ascending\"" };
    let mut forms = Vec::new();
    if code.alphabet == Alphabet::Ring && tower.degree(None) == m {
        let period = field.order_of(x).into();
        let degree =
            closure(Run { step: 1, first, count: checks }.exponents(period), 2, period).len();
        if step == Some(1) && first == 1 && checks % 2 == 0 && degree < n {
            let sizes = format!("k = {}; t = {}", n - degree, checks / 2);
            forms.push((
                "binary-bch",
                format!("family = \"binary-bch\"; field = {polynomial:#X}; {sizes}{order}"),
            ));
        }
        return Some(forms);
    }
    let roots = match step {
        Some(step) => format!("first_root = {first}; root_step = {step}"),
        None => format!("first_root = {first}; alpha = {}", tower.tables.join_symbol(&code.alpha)),
    };
    let basis = tower.dual_basis_text().map(|text| format!("; dual_basis = \"{text}\""));
    let rest =
        format!("n = {n}; checks = {checks}; {roots}{order}{}", basis.as_deref().unwrap_or(""));
    forms.push((
        "reed-solomon",
        format!("family = \"reed-solomon\"; field = {polynomial:#X}; {rest}"),
    ));
    if let Some(step) =
        step.filter(|_| code.descending && basis.is_none() && field.order_of(x) == field.units())
    {
        let kind = if m <= 8 { "char" } else { "int" };
        let pad = units - n as u64;
        forms.push((
            "libfec",
            format!("init_rs_{kind}({m}, {polynomial:#X}, {first}, {step}, {checks}, {pad})"),
        ));
    }
    Some(forms)
}
