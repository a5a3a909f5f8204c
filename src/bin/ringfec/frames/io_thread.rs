//! Threads that read and write beside the one that computes.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::{io, thread};

/// A panic has printed its own message by the time that this one is shown.
const PANICKED: &str = "a thread that reads or writes has panicked";

/// A thread that runs tasks in order. It is never joined, since it may be waiting for input.
#[derive(Clone)]
pub struct IoThread(Sender<Box<dyn FnOnce() + Send>>);

impl IoThread {
    pub fn spawn() -> io::Result<Self> {
        let (sender, tasks) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        thread::Builder::new().spawn(|| tasks.into_iter().for_each(|task| task()))?;
        Ok(Self(sender))
    }
}

/// An I/O thread's tasks on one file. Each gives a `T`, and the first to break closes the file and
/// cancels those after it.
pub struct Tasks<File, T> {
    io_thread: IoThread,
    file: Arc<Mutex<Option<File>>>,
    results: VecDeque<Receiver<ControlFlow<T, T>>>,
}

impl<File: Send + 'static, T: Send + 'static> Tasks<File, T> {
    pub fn new(io_thread: IoThread, file: File) -> Self {
        Self { io_thread, file: Arc::new(Mutex::new(Some(file))), results: VecDeque::new() }
    }

    pub fn start(&mut self, task: impl FnOnce(&mut File) -> ControlFlow<T, T> + Send + 'static) {
        let file = Arc::clone(&self.file);
        let (sender, result) = mpsc::sync_channel(1);
        let run = move || {
            let mut file = file.lock().expect(PANICKED);
            let Some(flow) = file.as_mut().map(task) else { return };
            drop(file.take_if(|_| flow.is_break()));
            // A command that has failed no longer listens.
            let _ = sender.send(flow);
        };
        self.io_thread.0.send(Box::new(run)).expect(PANICKED);
        self.results.push_back(result);
    }

    /// The result of the earliest task. It is waited for if more than `allowed` are outstanding.
    pub fn collect(&mut self, allowed: usize) -> Option<T> {
        let earliest = self.results.front()?;
        let flow = match self.results.len() > allowed {
            true => earliest.recv().expect(PANICKED),
            false => earliest.try_recv().ok()?,
        };
        self.results.drain(..if flow.is_break() { self.results.len() } else { 1 });
        let (ControlFlow::Continue(result) | ControlFlow::Break(result)) = flow;
        Some(result)
    }

    /// Takes the file back, unless a task has closed it.
    pub fn into_file(self) -> Option<File> {
        self.file.lock().ok()?.take()
    }
}
