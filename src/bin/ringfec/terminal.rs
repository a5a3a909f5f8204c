//! All that goes to standard error: notes, summaries and progress.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle, WeakProgressBar};

use crate::printable::Printable;
use crate::streams::Stream;

/// Work that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

static QUIET: AtomicBool = AtomicBool::new(false);

/// The progress that is on the screen.
static SHOWN: Mutex<Option<WeakProgressBar>> = Mutex::new(None);

/// Silences all but errors.
pub fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
}

/// Prints an error.
pub fn error(message: impl Display) {
    shown().inspect(|bar| bar.finish_and_clear());
    print_line(format_args!("error: {message:#}"));
}

/// Prints an answer that is neither data nor an error, even if all else is silenced.
pub fn verdict(message: impl Display) {
    without_progress(|| print_line(message));
}

/// Prints a line that is not data.
pub fn note(message: impl Display) {
    if !QUIET.load(Ordering::Relaxed) {
        without_progress(|| print_line(message));
    }
}

/// Whatever names a message holds, it is one line and one write. If that fails, there is nobody left
/// to tell.
fn print_line(message: impl Display) {
    let line = format!("{}\n", Printable(message));
    let _ = Stream::for_messages().lock().write_all(line.as_bytes());
}

/// Takes any progress off the screen while something is printed.
pub fn without_progress<T>(print: impl FnOnce() -> T) -> T {
    match shown() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

fn shown() -> Option<ProgressBar> {
    SHOWN.lock().ok()?.as_ref()?.upgrade()
}

/// A number and its noun, such as `1 word` or `2 words`.
pub fn counted<N: Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    format!("{count} {noun}{}", if count == N::from(1) { "" } else { "s" })
}

/// A line of progress, which appears on a terminal after a moment and goes when it is dropped.
pub struct Progress {
    bar: ProgressBar,
    is_due: bool,
}

impl Progress {
    /// Progress in a template of `indicatif`, out of a total if that is known.
    pub fn new(template: &str, total: Option<u64>) -> Self {
        let style = ProgressStyle::with_template(template).expect("the templates are constants");
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        let is_due = io::stderr().is_terminal() && !QUIET.load(Ordering::Relaxed);
        Self { bar: bar.with_style(style), is_due }
    }

    /// The bar to update.
    pub fn bar(&mut self) -> &ProgressBar {
        if self.is_due && self.bar.elapsed() > PATIENCE {
            self.is_due = false;
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            if let Ok(mut shown) = SHOWN.lock() {
                *shown = Some(self.bar.downgrade());
            }
        }
        &self.bar
    }
}
