//! What `info` says about a code, for people and as JSON.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use ringfec::spec::Alphabet;
use ringfec::structure::Structure;
use ringfec::{Code, CodeFile, RuntimeCode};
use serde::Serialize;

use crate::any_code::AnyCode;
use crate::printable::Printable;
use crate::terminal::counted;
use crate::wide_facts::SOLVER;

#[derive(Serialize)]
pub struct Facts<'a> {
    name: &'a str,
    description: Option<&'a str>,
    source: Option<&'a str>,
    ring: Option<&'a str>,
    /// One for each local component of the ring, or one for all if they agree.
    components: Vec<Component>,
    n: usize,
    k: usize,
    checks: usize,
    /// Those of each layer, in a graded code. Then `checks` is the last.
    graded_checks: Option<Vec<usize>>,
    /// The distance to which the code is decoded.
    distance: usize,
    t: usize,
    lee_radius: usize,
    codewords: String,
    log2_codewords: f64,
    rate: f64,
    #[serde(rename = "type")]
    code_type: String,
    free: bool,
    symbol_radices: Vec<u128>,
    symbol_bytes: usize,
    message_positions: Vec<usize>,
    /// The largest value of each integer of a message, unless the code is free.
    message_maxima: Option<Vec<u64>>,
    message_bits: Option<usize>,
    generator_polynomial: Option<String>,
    graded_generator_polynomials: Option<Vec<String>>,
    /// The same code in other terms, by their names.
    forms: BTreeMap<&'static str, String>,
    decoding_table_bytes: usize,
    encoding_table_bytes: usize,
    backend: &'static str,
    /// Those of that backend: one set for each local component, or one for all if they agree.
    kernels: Vec<Kernels>,
    /// What the program runs on plain words in their place, if that is faster.
    share_solver: Option<&'static str>,
    notes: Vec<Note<'a>>,
}

#[derive(Serialize, PartialEq)]
struct Kernels {
    syndromes: &'static str,
    batch_syndromes: &'static str,
    solver: &'static str,
    batch_solver: &'static str,
}

#[derive(Serialize)]
struct Note<'a> {
    text: String,
    code_file: Option<&'a str>,
}

#[derive(Serialize, PartialEq)]
struct Component {
    family: &'static str,
    extension: Option<String>,
    alpha: String,
}

impl Component {
    fn all(file: &CodeFile) -> Vec<Self> {
        let describe = |index| {
            let family = file.family(index)?;
            let alpha = file.alpha(index)?;
            Some(Self { family, extension: file.extension(index), alpha })
        };
        let mut components = Vec::from_iter((0..).map_while(describe));
        if components.iter().all(|component| *component == components[0]) {
            components.truncate(1);
        }
        components
    }
}

impl<'a> Facts<'a> {
    pub fn of(name: &'a str, code: &'a RuntimeCode) -> Self {
        let file = code.file();
        let structure = Structure::of(code);
        let size = structure.size();
        let symbol_bits: f64 = code.radices().map(|radix| (radix as f64).log2()).sum();
        let decoder = code.decoder();
        let mut kernels = Vec::from_iter(decoder.kernels().map(|own| Kernels {
            syndromes: own.syndromes,
            batch_syndromes: own.batch_syndromes,
            solver: own.solver,
            batch_solver: own.batch_solver,
        }));
        if kernels.iter().all(|own| *own == kernels[0]) {
            kernels.truncate(1);
        }
        Self {
            backend: decoder.backend().name(),
            kernels,
            share_solver: AnyCode::Tabled(code.clone()).as_wide().map(|_| SOLVER),
            name,
            description: file.description(),
            source: file.source(),
            ring: file.ring_name(),
            components: Component::all(file),
            n: code.length(),
            k: code.dimension(),
            checks: code.checks(),
            graded_checks: code.graded_checks().map(Vec::from_iter),
            distance: code.checks() + 1,
            t: code.checks() / 2,
            lee_radius: code.lee_radius(),
            codewords: size.to_string(),
            log2_codewords: size.log2(),
            rate: size.log2() / (symbol_bits * code.length() as f64),
            code_type: structure.code_type().to_string(),
            free: code.is_free(),
            symbol_radices: code.radices().collect(),
            symbol_bytes: code.symbol_width() * code.symbol_limbs(),
            message_positions: code.message_positions().collect(),
            message_maxima: (!code.is_free()).then(|| code.message_maxima().collect()),
            generator_polynomial: structure.generator_polynomial().map(|it| it.to_string()),
            message_bits: code.message_bits(),
            graded_generator_polynomials: structure
                .graded_generator_polynomials()
                .map(|all| Vec::from_iter(all.iter().map(ToString::to_string))),
            forms: forms(code),
            decoding_table_bytes: code.decoding_table_bytes(),
            encoding_table_bytes: code.encoding_table_bytes(),
            notes: Vec::from_iter(
                file.notes()
                    .iter()
                    .map(|note| Note { text: note.to_string(), code_file: note.code_file() }),
            ),
        }
    }

    fn alphabet(&self) -> String {
        let power = |run: &[u128]| match run.len() {
            1 => run[0].to_string(),
            count => format!("{}^{count}", run[0]),
        };
        let size = self.symbol_radices.iter().try_fold(1u128, |size, &it| size.checked_mul(it));
        let powers = || joined(self.symbol_radices.chunk_by(PartialEq::eq).map(power), " * ");
        let size = size.map_or_else(powers, |size| size.to_string());
        format!("{size} symbols, of {} each", counted(self.symbol_bytes, "byte"))
    }

    fn positions(&self) -> String {
        let runs = self.message_positions.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
        joined(runs, ", ")
    }
}

impl Display for Facts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each = |text: fn(&Component) -> &str| joined(self.components.iter().map(text), "; ");
        let Self { checks, codewords, log2_codewords, rate, code_type, .. } = self;
        let errors = counted(self.t, "error");
        let erasures = counted(*checks, "erasure");
        let by_layer = self.graded_checks.as_ref().map_or(String::new(), |all| {
            format!(
                " of any value; layer by layer, {} errors",
                joined(all.iter().map(|checks| checks / 2), ", ")
            )
        });
        let decoding = self.decoding_table_bytes;
        let encoding = self.encoding_table_bytes;
        let stage = |names: fn(&Kernels) -> [&str; 2]| {
            let describe = |[alone, in_batch]: [&str; 2]| {
                if alone == in_batch {
                    alone.into()
                } else {
                    format!("{alone} (in a batch: {in_batch})")
                }
            };
            joined(self.kernels.iter().map(names).map(describe), "; ")
        };
        let rows = [
            ("name", self.name.into()),
            ("description", self.description.unwrap_or("").into()),
            ("source", self.source.unwrap_or("").into()),
            ("ring", self.ring.unwrap_or("").into()),
            ("extension", each(|it| it.extension.as_deref().unwrap_or("none"))),
            ("alpha", each(|it| &it.alpha)),
            ("family", each(|it| it.family)),
            ("alphabet", self.alphabet()),
            ("n", self.n.to_string()),
            ("k", self.k.to_string()),
            (
                "checks",
                self.graded_checks.as_ref().map_or(checks.to_string(), |all| format!("{all:?}")),
            ),
            ("distance", self.distance.to_string()),
            ("corrects", format!("{errors} or {erasures}{by_layer}")),
            ("Lee radius", self.lee_radius.to_string()),
            ("codewords", format!("{codewords} ({log2_codewords:.1} bits, rate {rate:.3})")),
            ("type", format!("{code_type} ({}free)", if self.free { "" } else { "not " })),
            ("message positions", self.positions()),
            ("message maxima", joined(self.message_maxima.iter().flatten(), " ")),
            ("message bits", joined(self.message_bits.iter().filter(|_| !self.free), "")),
            ("generator polynomial", self.generator_polynomial.clone().unwrap_or_default()),
            ("layer generators", joined(self.graded_generator_polynomials.iter().flatten(), "; ")),
            ("tables", format!("{decoding} bytes to decode, {encoding} more to encode")),
            ("backend", self.backend.into()),
            ("syndromes", stage(|it| [it.syndromes, it.batch_syndromes])),
            ("solver", stage(|it| [it.solver, it.batch_solver])),
            ("solver for shares", self.share_solver.unwrap_or("").into()),
        ];
        let mut known = rows.iter().filter(|(_, value)| !value.is_empty());
        known.try_for_each(|(label, value)| writeln!(f, "{label:22}{}", Printable(value)))?;
        self.forms
            .iter()
            .try_for_each(|(name, keys)| writeln!(f, "{:22}{keys}", format!("as {name}")))?;
        for Note { text, code_file } in &self.notes {
            writeln!(f, "{:22}{text}", "note")?;
            let mut lines =
                code_file.iter().flat_map(|file| file.lines()).filter(|line| !line.is_empty());
            lines.try_for_each(|line| writeln!(f, "{:24}{line}", ""))?;
        }
        Ok(())
    }
}

/// The library's forms, and that by the generator where a file can give it.
fn forms(code: &RuntimeCode) -> BTreeMap<&'static str, String> {
    let file = code.file();
    let mut forms = BTreeMap::from_iter(file.forms());
    let structure = Structure::of(code);
    let generator = structure.generator_polynomial().filter(|own| own.is_monic() && code.is_free());
    let Some(symbols) = generator.and_then(|own| own.coefficients().symbols()) else {
        return forms;
    };
    let is_descending = code.message_positions().next() == Some(0);
    let generator = match symbols.len() {
        ..64 if code.radices().eq([2]) => {
            format!("{:#X}", symbols.iter().rfold(0, |high, bit| high << 1 | bit))
        }
        _ => format!("[{}]", joined(symbols.iter().rev(), ", ")),
    };
    let length = code.length();
    let over_ring = file
        .ring_name()
        .filter(|_| file.alphabet() == Alphabet::Ring && file.family(0) == Some("bch"));
    let reversed = if is_descending { "" } else { "  # with each word in reverse" };
    if let Some(ring) = over_ring {
        forms.insert("cyclic", format!("family = \"cyclic\"; ring = \"{ring}\"; n = {length}; generator = {generator}{reversed}"));
    } else if forms.contains_key("libfec") {
        forms.insert("generator", generator);
    }
    forms
}

fn joined(items: impl Iterator<Item = impl Display>, separator: &str) -> String {
    Vec::from_iter(items.map(|item| item.to_string())).join(separator)
}
