//! Standard output, standard error and the progress bar.

use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::gather::Progress;
use crate::report::style::{END, ERROR, WARNING};
use crate::report::words::plain;
use crate::{Error, Remedy};

/// Work that is done sooner than this never shows a bar.
const PATIENCE: Duration = Duration::from_millis(400);

#[derive(Default)]
pub(super) struct Printer {
    pub is_quiet: bool,
    pub has_failed: bool,
    /// The failures that concern a file, for the reports that list them.
    pub errors: Vec<Error>,
    is_closed: bool,
}

impl Printer {
    /// Text for a person, in colour where that is wanted. `--quiet` leaves it out.
    pub fn say(&mut self, text: &str) {
        if !self.is_quiet {
            self.list(text);
        }
    }

    /// As [`Self::say`], for what even `--quiet` shows.
    pub fn list(&mut self, text: &str) {
        self.write(anstream::stdout().lock(), text.as_bytes());
    }

    /// Output for a program, exactly as it is.
    pub fn emit(&mut self, bytes: impl AsRef<[u8]>) {
        self.write(std::io::stdout().lock(), bytes.as_ref());
    }

    /// A closed pipe, as after `| head`, is no error: the work goes on without printing.
    fn write(&mut self, mut out: impl Write, bytes: &[u8]) {
        if !self.is_closed
            && let Err(error) = out.write_all(bytes).and_then(|()| out.flush())
        {
            self.is_closed = true;
            if error.kind() != ErrorKind::BrokenPipe {
                self.error(&format!("cannot write the report: {error}"));
            }
        }
    }

    pub fn error(&mut self, error: &dyn Display) {
        self.has_failed = true;
        complain(ERROR, "error", error);
    }

    pub fn fail(&mut self, error: Error) {
        let error = advised(error);
        self.error(&error);
        self.errors.push(error);
    }

    /// A request that was understood, and has no solution.
    pub fn refuse(&self, reason: &dyn Display) {
        complain(WARNING, "no solution", reason);
    }

    /// A warning that even `--quiet` shows.
    pub fn insist(&self, warning: &dyn Display) {
        complain(WARNING, "warning", warning);
    }

    pub fn warn(&mut self, warning: &dyn Display) {
        if !self.is_quiet {
            self.insist(warning);
        }
    }

    /// Runs `work` on `count` glyphs of `font`, with a bar on a terminal once it takes long.
    pub fn with_progress<T>(
        &self,
        font: &Path,
        count: usize,
        work: impl FnOnce(Progress) -> T,
    ) -> T {
        if self.is_quiet || !std::io::stderr().is_terminal() {
            return work(&|| ());
        }
        let (start, done, bar) = (Instant::now(), AtomicU64::new(0), OnceLock::new());
        let show = || {
            let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len} glyphs");
            let name = plain(&font.file_name().unwrap_or_default().to_string_lossy());
            ProgressBar::new(count as u64)
                .with_style(style.unwrap_or(ProgressStyle::default_bar()))
                .with_message(name)
        };
        let result = work(&|| {
            let done = done.fetch_add(1, Ordering::Relaxed);
            if done % 16 == 0 && start.elapsed() > PATIENCE {
                bar.get_or_init(show).set_position(done);
            }
        });
        bar.get().inspect(|bar| bar.finish_and_clear());
        result
    }
}

fn complain(style: &str, label: &str, message: &dyn Display) {
    // A failure to write to standard error cannot be reported anywhere.
    drop(writeln!(anstream::stderr(), "{style}{label}:{END} {}", plain(&message.to_string())));
}

/// `error`, with the flag that would let the request go ahead.
fn advised(error: Error) -> Error {
    let advice = match error.remedy() {
        Some(Remedy::Replace) => "pass --force to replace it",
        Some(Remedy::SaveInPlace) => "write somewhere else, or use --in-place",
        Some(Remedy::Recover) => "run `glyphfair smooth --in-place` on it to finish that",
        Some(Remedy::PickFont) => "pick one with --font-number",
        None => return error,
    };
    error.with_advice(advice)
}
