//! Stacks of our own, for work that takes more than a small thread has.

use corosensei::stack::DefaultStack;

use super::status::Failure;
use super::status::ringfec_status::RINGFEC_INTERNAL_ERROR;

/// Several times what building the largest ring takes, and what any kernel does. Only the pages that
/// are touched take memory.
const BYTES: usize = if cfg!(debug_assertions) { 8 << 20 } else { 512 << 10 };

/// A mapping with a guard page.
pub(super) struct Stack(DefaultStack);

impl Stack {
    pub fn new() -> Result<Self, Failure> {
        DefaultStack::new(BYTES).map(Self).map_err(|error| {
            Failure::new(RINGFEC_INTERNAL_ERROR, format_args!("cannot map a stack: {error}"))
        })
    }

    /// Runs some work on this stack, and on the same thread. The switch takes a few nanoseconds.
    pub fn run<T>(&mut self, work: impl FnOnce() -> T) -> T {
        corosensei::on_stack(&mut self.0, work)
    }
}
