//! Writing on another thread, since the kernel takes as long to write a word as we do to decode it.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};

use anyhow::Result;

use crate::files::Output;

/// The buffers that may wait to be written.
const QUEUE: usize = 2;

/// An output that takes whole buffers. All are written before it is dropped.
pub struct Spool {
    running: Option<Running>,
    spare: Receiver<Vec<u8>>,
}

struct Running {
    queue: SyncSender<(Vec<u8>, usize)>,
    thread: JoinHandle<Result<Output>>,
}

impl Spool {
    pub fn new(mut output: Output) -> Result<Self> {
        let (queue, queued) = mpsc::sync_channel::<(Vec<u8>, usize)>(QUEUE);
        let (recycle, spare) = mpsc::channel();
        let thread = thread::Builder::new().spawn(move || {
            for (buffer, length) in queued {
                output.write(&buffer[..length])?;
                recycle.send(buffer)?;
            }
            Ok(output)
        })?;
        Ok(Self { running: Some(Running { queue, thread }), spare })
    }

    /// Writes the first bytes of a buffer, and puts another in its place. An error may be that of
    /// an earlier call.
    pub fn write(&mut self, buffer: &mut Vec<u8>, length: usize) -> Result<()> {
        // Writing nothing would empty an existing file, perhaps just before an error.
        let Some(running) = self.running.as_ref().filter(|_| length != 0) else { return Ok(()) };
        let buffer = std::mem::replace(buffer, self.spare.try_recv().unwrap_or_default());
        running.queue.send((buffer, length)).or_else(|_| self.close().map(drop))
    }

    /// Waits until all is written. The first call returns the output, or what stopped it.
    pub fn close(&mut self) -> Result<Option<Output>> {
        let Some(Running { queue, thread }) = self.running.take() else { return Ok(None) };
        drop(queue);
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map(Some)
    }
}

impl Drop for Spool {
    fn drop(&mut self) {
        // Only a command that is failing already leaves it open.
        let _ = self.close();
    }
}
