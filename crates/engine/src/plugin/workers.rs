//! Threads that run an analysis on entries.
//!
//! They are not rayon's, and are never joined: a plugin may loop for ever, and that must hold back
//! neither the other results nor the caller's return.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use semicat_core::canonical::Form;
use semicat_host::crash;

use crate::{Datum, Error, Id, Result};

pub type Outcome = (Id, Result<Vec<Datum>>);
type Work = dyn Fn(&Form) -> Result<Vec<Datum>> + Send + Sync;

pub struct Workers(Arc<Shared>);

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    /// There are entries in the queue, or it is closed.
    has_work: Condvar,
    /// The queue is short.
    is_low: Condvar,
}

#[derive(Default)]
struct State {
    queue: VecDeque<(Id, Form)>,
    /// The queue is short once it has no more entries than this.
    low: usize,
    /// For each thread, the entry that it is on, and since when.
    active: Vec<Option<(Id, Instant)>>,
    done: Vec<Outcome>,
    is_closed: bool,
}

impl State {
    fn is_idle(&self) -> bool {
        self.queue.is_empty() && self.active.iter().all(Option::is_none)
    }
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait(&self, time: Duration, is_over: impl Fn(&State) -> bool) -> bool {
        let waited = self.is_low.wait_timeout_while(self.state(), time, |state| !is_over(state));
        is_over(&waited.unwrap_or_else(PoisonError::into_inner).0)
    }

    fn serve(&self, thread: usize, work: &Work) {
        let mut state = self.state();
        while !state.is_closed {
            let Some((id, form)) = state.queue.pop_front() else {
                self.is_low.notify_one();
                state = self.has_work.wait(state).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            if state.queue.len() == state.low {
                self.is_low.notify_one();
            }
            state.active[thread] = Some((id, Instant::now()));
            drop(state);
            let run = || crash::working_on(&id.to_string(), || work(&form));
            let outcome = catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|_| {
                Err(Error::Core(semicat_core::Error::FailedCheck("a worker panicked".to_owned())))
            });
            state = self.state();
            state.active[thread] = None;
            state.done.push((id, outcome));
        }
        self.is_low.notify_one();
    }
}

impl Workers {
    pub fn start(threads: usize, work: Arc<Work>) -> Result<Workers> {
        let workers = Workers(Arc::default());
        workers.0.state().active.resize(threads, None);
        for thread in 0..threads {
            let (shared, work) = (Arc::clone(&workers.0), Arc::clone(&work));
            std::thread::Builder::new().spawn(move || shared.serve(thread, &*work))?;
        }
        Ok(workers)
    }

    /// Queues more entries. The queue is short again once the first of them is reached.
    pub fn push(&self, entries: Vec<(Id, Form)>) {
        let mut state = self.0.state();
        state.low = entries.len().saturating_sub(1);
        state.queue.extend(entries);
        self.0.has_work.notify_all();
    }

    /// Waits at most `time` for the queue to be short, and says whether it is.
    pub fn wait_for_room(&self, time: Duration) -> bool {
        self.0.wait(time, |state| state.queue.len() <= state.low)
    }

    /// Waits at most `time` for all entries to be done, and says whether they are.
    pub fn wait_for_all(&self, time: Duration) -> bool {
        self.0.wait(time, State::is_idle)
    }

    /// The outcomes since the last call.
    pub fn take_done(&self) -> Vec<Outcome> {
        std::mem::take(&mut self.0.state().done)
    }

    /// The entries that have been in progress for at least `time`.
    pub fn active_for(&self, time: Duration) -> Vec<Id> {
        let state = self.0.state();
        let slow = state.active.iter().flatten().filter(|(_, since)| since.elapsed() >= time);
        slow.map(|&(id, _)| id).collect()
    }

    /// Starts no further entry.
    pub fn close(&self) {
        let mut state = self.0.state();
        state.is_closed = true;
        state.queue.clear();
        self.0.has_work.notify_all();
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.close();
    }
}
