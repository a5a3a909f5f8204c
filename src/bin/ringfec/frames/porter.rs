//! Threads that read and write beside the one that computes.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::{io, thread};

/// A panic has printed its own message by the time that this one is shown.
const PANICKED: &str = "a thread that reads or writes has panicked";

/// A thread that runs errands in order. It is never joined, since it may be waiting for input.
#[derive(Clone)]
pub struct Porter(Sender<Box<dyn FnOnce() + Send>>);

impl Porter {
    pub fn spawn() -> io::Result<Self> {
        let (sender, errands) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        thread::Builder::new().spawn(|| errands.into_iter().for_each(|errand| errand()))?;
        Ok(Self(sender))
    }
}

/// A porter's errands on one file. Each gives a `T`, and the first to break closes the file and
/// cancels those after it.
pub struct Errands<File, T> {
    porter: Porter,
    file: Arc<Mutex<Option<File>>>,
    results: VecDeque<Receiver<ControlFlow<T, T>>>,
}

impl<File: Send + 'static, T: Send + 'static> Errands<File, T> {
    pub fn new(porter: Porter, file: File) -> Self {
        Self { porter, file: Arc::new(Mutex::new(Some(file))), results: VecDeque::new() }
    }

    pub fn start(&mut self, errand: impl FnOnce(&mut File) -> ControlFlow<T, T> + Send + 'static) {
        let file = Arc::clone(&self.file);
        let (sender, result) = mpsc::sync_channel(1);
        let run = move || {
            let mut file = file.lock().expect(PANICKED);
            let Some(flow) = file.as_mut().map(errand) else { return };
            drop(file.take_if(|_| flow.is_break()));
            // A command that has failed no longer listens.
            let _ = sender.send(flow);
        };
        self.porter.0.send(Box::new(run)).expect(PANICKED);
        self.results.push_back(result);
    }

    /// The result of the earliest errand. It is waited for if more than `allowed` are outstanding.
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

    /// Takes the file back, unless an errand has closed it.
    pub fn into_file(self) -> Option<File> {
        self.file.lock().ok()?.take()
    }
}
