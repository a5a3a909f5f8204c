//! Codes that are chosen at run time.

use alloc::sync::Arc;
use alloc::vec;
use core::fmt;
use core::str::FromStr;

use super::Code;
use super::code::Tables;
use super::memory::{Block, OnHeap};
use crate::code::parity::{ParityPlan, ParityShape, ParityTables};
use crate::code::plan::Plan;
use crate::code::sweep::Sweep;
use crate::code::{self, CodeTables};
use crate::codefile::{CodeFile, CodeFileError};
use crate::spec::{CodeError, Spec};

/// A code that is built from a code file.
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
        let (plan, tables, parity_plan, shape, parity) = file.with_specs(|specs| {
            let plan = Plan::new(ring, specs)?;
            let parity_plan = ParityPlan::new(ring, &plan)?;
            let mut tables = Block::zeroed(plan.table_bytes);
            let mut parity = Block::zeroed(parity_plan.table_bytes);
            code::build(ring, specs, &plan, tables.bytes_mut(), 0, u64::MAX);
            let mut sweep = Sweep::START;
            let work = &mut vec![0; parity_plan.work];
            sweep.advance(
                code::Inputs { ring, specs, plan: &plan },
                &parity_plan,
                parity.bytes_mut(),
                work,
                u64::MAX,
            );
            Ok((plan, tables, parity_plan, sweep.shape, parity))
        })?;
        Ok(Self(Arc::new(Built { file, plan, tables, parity_plan, shape, parity })))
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

impl Tables for RuntimeCode {
    type Memory = OnHeap;

    #[inline(always)]
    fn tables(&self) -> CodeTables<'_> {
        CodeTables { ring: self.0.file.ring(), plan: &self.0.plan, bytes: self.0.tables.bytes() }
    }

    #[inline(always)]
    fn parity(&self) -> ParityTables<'_> {
        ParityTables {
            plan: &self.0.parity_plan,
            shape: self.0.shape,
            bytes: self.0.parity.bytes(),
        }
    }

    fn with_specs<T>(&self, f: impl FnOnce(&[Spec<'_>]) -> T) -> T {
        self.0.file.with_specs(f)
    }
}

impl Code for RuntimeCode {}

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
