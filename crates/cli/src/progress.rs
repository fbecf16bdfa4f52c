//! Standard error: notes, and a progress bar that shows only on a terminal.

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use semicat_core::Progress;

use crate::render::plain_lines;

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Terminal {
    quiet: bool,
    shows_bars: bool,
    state: Mutex<State>,
}

struct State {
    /// Since when nothing has been printed.
    silent_since: Instant,
    bar: Option<Bar>,
}

struct Bar {
    task: String,
    reported: Instant,
    widget: ProgressBar,
}

impl Terminal {
    pub fn new(quiet: bool) -> Terminal {
        let state = Mutex::new(State { silent_since: Instant::now(), bar: None });
        Terminal { quiet, shows_bars: !quiet && std::io::stderr().is_terminal(), state }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the bar away, so that something else can be printed.
    pub fn clear(&self) {
        if self.shows_bars {
            let mut state = self.state();
            state.silent_since = Instant::now();
            if let Some(bar) = state.bar.take() {
                bar.widget.finish_and_clear();
            }
        }
    }

    pub fn say(&self, text: impl Display) {
        self.clear();
        // There is nowhere left to report that standard error is closed.
        let _ = writeln!(std::io::stderr(), "{}", plain_lines(&text.to_string()));
    }

    pub fn warn(&self, text: impl Display) {
        self.say(format_args!("warning: {text}"));
    }

    pub fn note(&self, text: impl Display) {
        if !self.quiet {
            self.say(text);
        }
    }
}

impl Progress for Terminal {
    fn report(&self, task: &str, done: u64, total: Option<u64>) {
        if !self.shows_bars {
            return;
        }
        let mut state = self.state();
        let waited = state.silent_since.elapsed() >= PATIENCE;
        match &mut state.bar {
            Some(bar) if bar.task == task => {
                bar.reported = Instant::now();
                total.into_iter().for_each(|total| bar.widget.set_length(total));
                bar.widget.set_position(done);
            }
            // A task keeps the bar while it reports, or the steps inside it would make it flicker.
            Some(bar) if bar.reported.elapsed() < PATIENCE => {}
            bar if waited => {
                if let Some(old) = bar.take() {
                    old.widget.finish_and_clear();
                }
                *bar = Some(Bar {
                    task: task.to_owned(),
                    reported: Instant::now(),
                    widget: widget(task, done, total),
                });
            }
            _ => {}
        }
    }
}

fn widget(task: &str, done: u64, total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{msg} {wide_bar} {percent}%, {eta} left"),
        None => (ProgressBar::no_length(), "{spinner} {msg}: {human_pos} in {elapsed}"),
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = bar.with_style(style).with_message(task.to_owned()).with_position(done);
    bar.reset_eta();
    bar
}
