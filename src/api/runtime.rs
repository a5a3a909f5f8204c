//! Codes that are chosen at run time.

use alloc::sync::Arc;
use alloc::vec;
use core::fmt;
use core::str::FromStr;

use super::code::{Code, Decoder, Encoder, Tables};
use super::memory::{Block, OnHeap};
use crate::codefile::{CodeFile, CodeFileError};
use crate::engine::code::{CodeTables, Inputs, Source};
use crate::engine::encode::parity::{ParityPlan, ParityShape, ParitySource, ParityTables};
use crate::engine::encode::pivots::PivotSearch;
use crate::engine::plan::Plan;
use crate::engine::planner::Effort;
use crate::engine::settings::Method;
use crate::engine::tables::builder::build;
use crate::spec::{CodeError, ErrorTable, Spec};

/// A code that is built from a code file, or [from a few integers](Self::reed_solomon).
///
/// It has the same tables and runs the same kernels as its static twin. Building it allocates, and so
/// does setting up a decoder or an encoder; using them does not. Clones share the tables.
///
/// ```
/// use ringfec::{Code, RuntimeCode};
///
/// let code: RuntimeCode = "ring = 'Z9'\nn = 26\nt = 2".parse()?;
/// let mut word = vec![0u8; code.length()];
/// word[3] = 6;
/// word[20] = 1;
/// assert_eq!(code.decoder().decode(&mut word)?.errors().count(), 2);
/// assert_eq!(word, [0; 26]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct RuntimeCode(Arc<Built>);

struct Built {
    file: CodeFile,
    plan: Plan,
    tables: Block,
    elements: Block,
    parity_plan: ParityPlan,
    shape: ParityShape,
    parity: Block,
}

impl RuntimeCode {
    /// Builds the tables of a code.
    ///
    /// # Errors
    ///
    /// The code must be within the limits of [`spec`](crate::spec).
    pub fn new(file: CodeFile) -> Result<Self, CodeError> {
        let ring = file.ring();
        let plan = file.with_specs(|specs| Plan::new(ring, specs, Effort::Full))?;
        let parity_plan =
            file.with_specs(|specs| ParityPlan::new(Inputs { ring, specs, plan: &plan }))?;
        let mut tables = Block::zeroed(plan.table_bytes);
        let mut elements = Block::zeroed(plan.element_table_bytes);
        let mut parity = Block::zeroed(parity_plan.table_bytes);
        let mut search = PivotSearch::START;
        file.with_specs(|specs| {
            let inputs = Inputs { ring, specs, plan: &plan };
            build(inputs, false, tables.bytes_mut(), 0, u64::MAX);
            build(inputs, true, elements.bytes_mut(), 0, u64::MAX);
            let work = &mut vec![0; parity_plan.work];
            search.advance(inputs, &parity_plan, parity.bytes_mut(), work, u64::MAX);
        });
        let shape = search.shape;
        Ok(Self(Arc::new(Built { file, plan, tables, elements, parity_plan, shape, parity })))
    }

    /// The code file that it was built from.
    pub fn file(&self) -> &CodeFile {
        &self.0.file
    }
}

/// Reads the text of a code file, and builds its code.
impl FromStr for RuntimeCode {
    type Err = CodeFileError;

    fn from_str(text: &str) -> Result<Self, CodeFileError> {
        Ok(Self::new(text.parse()?)?)
    }
}

impl Source for RuntimeCode {
    const KNOWN: Option<CodeTables<'static>> = None;
    const METHOD: Method = Method::Fastest;

    #[inline(always)]
    fn tables(&self) -> CodeTables<'_> {
        CodeTables { ring: self.0.file.ring(), plan: &self.0.plan, bytes: self.0.tables.bytes() }
    }

    #[inline(always)]
    fn element_tables(&self) -> &[u8] {
        self.0.elements.bytes()
    }

    fn error_table(&self) -> Option<&dyn ErrorTable> {
        self.0.file.listed().map(|code| code as _)
    }
}

impl ParitySource for RuntimeCode {
    const KNOWN_PARITY: Option<&'static ParityPlan> = None;

    #[inline(always)]
    fn parity(&self) -> ParityTables<'_> {
        ParityTables {
            plan: &self.0.parity_plan,
            shape: self.0.shape,
            bytes: self.0.parity.bytes(),
        }
    }
}

impl Tables for RuntimeCode {
    type Memory = OnHeap;

    fn with_specs<T>(&self, f: impl FnOnce(&[Spec<'_>]) -> T) -> T {
        self.0.file.with_specs(f)
    }
}

// These are the defaults. Written out, they compile the stages of run-time codes once, in this crate,
// and not in each one that makes a decoder.
impl Code for RuntimeCode {
    fn decoder(&self) -> Decoder<Self> {
        Decoder::with_defaults(self.clone())
    }

    fn encoder(&self) -> Encoder<Self> {
        Encoder::with_defaults(self.clone())
    }
}

impl fmt::Debug for RuntimeCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "RuntimeCode {{ n: {}, k: {}, checks: {} }}",
            self.length(),
            self.dimension(),
            self.checks()
        )
    }
}
