//! A code that any number of libfec's handles and threads share, and the coders that they borrow.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::arguments::Key;
use crate::CodeParameters;
use crate::api::{Code, Decoder, Encoder, RuntimeCode};
use crate::capi::stack::Stack;
use crate::capi::status::Failure;
use crate::capi::status::ringfec_status::RINGFEC_BAD_CODE;

/// All that one call needs for itself.
pub(super) struct Workspace {
    pub stack: Stack,
    pub coders: Box<Coders>,
}

pub(super) struct Coders {
    pub encoder: Encoder<RuntimeCode>,
    pub decoder: Decoder<RuntimeCode>,
    /// A message and a word of the whole code, as little-endian symbols.
    pub message: Vec<u8>,
    pub word: Vec<u8>,
    /// The erased positions, and then those that changed.
    pub positions: Vec<usize>,
}

/// Workspaces that no call is using.
#[derive(Default)]
pub(super) struct Pool(Mutex<Vec<Workspace>>);

impl Pool {
    /// A workspace beyond these is freed when its call ends.
    const CAPACITY: usize = 32;

    pub fn take(&self) -> Option<Workspace> {
        lock(&self.0).pop()
    }

    pub fn put(&self, workspace: Workspace) {
        let mut idle = lock(&self.0);
        if idle.len() < Self::CAPACITY {
            idle.push(workspace);
        }
    }
}

/// Locks a list that no panic can leave half changed.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct Codec {
    code: RuntimeCode,
    /// What freed handles have left, so that a handle for each packet sets up nothing.
    pub spare: Pool,
}

impl Codec {
    pub fn new(code: RuntimeCode) -> Self {
        Self { code, spare: Pool::default() }
    }

    /// Builds the tables of a code that has checks.
    pub fn build(key: Key) -> Result<Self, Failure> {
        let Key { polynomial, first_root, step, checks, length } = key;
        let parameters =
            CodeParameters::new(polynomial, first_root.into(), step, length, length - checks);
        let code = RuntimeCode::reed_solomon(parameters);
        code.map(Self::new).map_err(|error| Failure::new(RINGFEC_BAD_CODE, error))
    }

    pub fn table_bytes(&self) -> usize {
        self.code.decoding_table_bytes() + self.code.encoding_table_bytes()
    }

    #[cold]
    pub fn workspace(&self) -> Result<Workspace, Failure> {
        if let Some(workspace) = self.spare.take() {
            return Ok(workspace);
        }
        let code = &self.code;
        let mut stack = Stack::new()?;
        let coders = stack.run(|| {
            Box::new(Coders {
                encoder: code.encoder(),
                decoder: code.decoder(),
                message: vec![0; code.dimension() * code.symbol_width()],
                word: vec![0; code.length() * code.symbol_width()],
                positions: Vec::with_capacity(code.checks()),
            })
        });
        Ok(Workspace { stack, coders })
    }
}
