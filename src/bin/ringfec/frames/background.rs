//! Writing on another thread, since the kernel takes as long to write a word as we do to decode it.

use std::ops::ControlFlow::{Break, Continue};

use anyhow::Result;

use super::io_thread::{IoThread, Tasks};
use crate::files::Output;

/// The buffers that may wait to be written.
const QUEUE: usize = 2;

/// An output that takes whole buffers. It must be [closed](Self::close).
pub struct BackgroundOutput(Tasks<Output, Result<Vec<u8>>>);

impl BackgroundOutput {
    pub fn new(output: Output, io_thread: IoThread) -> Self {
        Self(Tasks::new(io_thread, output))
    }

    /// Writes the first bytes of a buffer, and puts another in its place. An error is that of an
    /// earlier call.
    pub fn write(&mut self, buffer: &mut Vec<u8>, length: usize) -> Result<()> {
        // Writing nothing would empty an existing file, perhaps just before an error.
        if length != 0 {
            let spare = self.0.collect(QUEUE).transpose()?;
            let buffer = std::mem::replace(buffer, spare.unwrap_or_default());
            self.0.start(move |output| match output.write(&buffer[..length]) {
                Ok(()) => Continue(Ok(buffer)),
                Err(error) => Break(Err(error)),
            });
        }
        Ok(())
    }

    /// Waits until all is written, and returns the output unless an earlier call gave an error.
    pub fn close(mut self) -> Result<Option<Output>> {
        while self.0.collect(0).transpose()?.is_some() {}
        Ok(self.0.into_file())
    }
}
