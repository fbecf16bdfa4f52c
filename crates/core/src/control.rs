//! The one handle through which a caller watches, limits and cancels a long computation.

use std::fmt::Display;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::{Error, Result};

/// Receives reports from long computations, possibly from several threads.
pub trait Progress: Send + Sync {
    /// `done` steps of `task` are finished, out of `total` if that is known.
    fn report(&self, task: &str, done: u64, total: Option<u64>);
}

/// Progress, cancellation and limits. Clones share one cancellation flag.
///
/// Parallel work runs on the current rayon pool, which sets the number of threads.
#[derive(Clone)]
pub struct Control {
    cancelled: Arc<AtomicBool>,
    progress: Option<Arc<dyn Progress>>,
    max_elements: Option<usize>,
    memory: usize,
    budget: Duration,
    deadline: Option<Instant>,
}

impl Default for Control {
    /// No reports, 2 GiB of memory, and a budget of two seconds.
    fn default() -> Self {
        Control {
            cancelled: Arc::default(),
            progress: None,
            max_elements: None,
            memory: 1 << 31,
            budget: Duration::from_secs(2),
            deadline: None,
        }
    }
}

impl Control {
    /// Sends reports to `progress`.
    pub fn with_progress(self, progress: Arc<dyn Progress>) -> Self {
        Control { progress: Some(progress), ..self }
    }

    /// Stops an enumeration that passes `limit` elements, whatever memory they take.
    pub fn with_max_elements(self, limit: usize) -> Self {
        Control { max_elements: Some(limit), ..self }
    }

    /// Sets the bytes that one computation may plan to use.
    pub fn with_memory(self, memory: usize) -> Self {
        Control { memory, ..self }
    }

    /// Sets the time allowed for each result that may be left uncomputed, such as the rank.
    pub fn with_budget(self, budget: Duration) -> Self {
        Control { budget, ..self }
    }

    /// Makes [`check`](Self::check) fail once `time` has passed. An earlier deadline stands.
    pub fn with_time_limit(self, time: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(time)).min();
        Control { deadline, ..self }
    }

    /// A handle whose time runs out one budget from now.
    pub fn budgeted(&self) -> Self {
        self.clone().with_time_limit(self.budget)
    }

    /// The bytes that one computation may plan to use.
    pub fn memory(&self) -> usize {
        self.memory
    }

    /// A handle for a computation that runs while `bytes` are held for another.
    pub(crate) fn beside(&self, bytes: usize) -> Self {
        self.clone().with_memory(self.memory.saturating_sub(bytes))
    }

    /// Fails, before they are allocated, if the `bytes` that `what` needs are past the limit.
    #[doc(hidden)]
    pub fn check_memory(&self, bytes: usize, what: impl Display) -> Result<()> {
        if bytes > self.memory {
            return Err(Error::TooLarge(format!(
                "{what} needs {} MB, more than the memory at hand ({} MB)",
                bytes.div_ceil(1 << 20),
                self.memory >> 20
            )));
        }
        Ok(())
    }

    /// The most elements to enumerate: the limit set, or else as many as fit in memory.
    pub fn max_elements(&self, bytes_each: usize) -> usize {
        // The largest numbers are kept free as markers.
        const NUMBERABLE: usize = u32::MAX as usize - 2;
        self.max_elements.unwrap_or(self.memory / bytes_each.max(1)).min(NUMBERABLE)
    }

    /// Asks every computation that holds this handle, or a clone, to stop.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails if the computation should stop. It reads the clock only under a time limit.
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.cancelled.load(Ordering::Relaxed) {
            Err(Error::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::OutOfTime)
        } else {
            Ok(())
        }
    }

    /// For loops whose steps are too short to [`check`](Self::check) at each.
    #[doc(hidden)]
    pub fn pacer(&self) -> Pacer<'_> {
        Pacer { control: Some(self), work: 0 }
    }

    /// Reports progress, then [`check`](Self::check)s. Meant for every few milliseconds of work.
    pub fn report(&self, task: &str, done: u64, total: Option<u64>) -> Result<()> {
        if let Some(progress) = &self.progress {
            progress.report(task, done, total);
        }
        self.check()
    }
}

/// Checks a [`Control`] once in every millisecond or so of work. Less work is never stopped.
#[doc(hidden)]
#[derive(Clone)]
pub struct Pacer<'a> {
    control: Option<&'a Control>,
    work: usize,
}

impl Pacer<'_> {
    /// Runs to its end a computation that can fail only by being stopped.
    pub(crate) fn unstopped<T>(compute: impl FnOnce(&mut Pacer) -> Result<T>) -> T {
        compute(&mut Pacer { control: None, work: 0 }).expect("there is no control to stop it")
    }

    /// Counts `work` look-ups or products.
    #[inline]
    pub fn step(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.work < 1 << 16 { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&mut self) -> Result<()> {
        self.work = 0;
        self.control.map_or(Ok(()), Control::check)
    }
}
