//! Work whose first half can run in any order, and whose second half must keep it.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};

use crate::Result;

/// For each of `0..jobs`, runs `prepare` on some thread, then `commit` on the same buffer in job
/// order. The outcome, errors included, is the same for any number of threads.
///
/// `prepare` must not wait for other work of the pool.
pub(super) fn relay<Buffer: Default + Send>(
    jobs: usize,
    buffers: &mut Vec<Buffer>,
    prepare: impl Fn(usize, &mut Buffer) -> Result<()> + Sync,
    mut commit: impl FnMut(usize, &mut Buffer) -> Result<()> + Send,
) -> Result<()> {
    // Small semigroups never start the pool.
    let workers = if jobs > 2 { rayon::current_num_threads().min(jobs) } else { 1 };
    if buffers.len() < workers {
        buffers.resize_with(workers, Buffer::default);
    }
    if workers == 1 {
        let buffer = &mut buffers[0];
        return (0..jobs)
            .try_for_each(|job| prepare(job, buffer).and_then(|()| commit(job, buffer)));
    }
    let (next, turns) = (AtomicUsize::new(0), Turns::default());
    let committer = Mutex::new((commit, Ok(())));
    let work = |buffer: &mut Buffer| {
        let _guard = StopOnPanic(&turns);
        loop {
            let job = next.fetch_add(1, Ordering::Relaxed);
            if job >= jobs {
                return;
            }
            let prepared = prepare(job, buffer);
            if !turns.wait_for(job) {
                return;
            }
            let (commit, outcome) = &mut *committer.lock().unwrap_or_else(PoisonError::into_inner);
            *outcome = prepared.and_then(|()| commit(job, buffer));
            turns.pass(outcome.is_err());
        }
    };
    rayon::in_place_scope(|scope| {
        let (own, others) = buffers[..workers].split_at_mut(1);
        others.iter_mut().for_each(|buffer| scope.spawn(|_| work(buffer)));
        work(&mut own[0]);
    });
    committer.into_inner().unwrap_or_else(PoisonError::into_inner).1
}

#[derive(Default)]
struct Turns {
    current: AtomicUsize,
    stopped: AtomicBool,
    sleepers: Mutex<usize>,
    passed: Condvar,
}

impl Turns {
    /// Returns false if the work has stopped.
    fn wait_for(&self, job: usize) -> bool {
        // A turn is shorter than waking a thread is, so spin for about one turn first.
        const SPINS: u32 = 10_000;
        let stopped = || self.stopped.load(Ordering::Acquire);
        let is_due = || self.current.load(Ordering::Acquire) == job || stopped();
        if !(0..SPINS).inspect(|_| std::hint::spin_loop()).any(|_| is_due()) {
            let mut sleepers = self.sleepers.lock().unwrap_or_else(PoisonError::into_inner);
            *sleepers += 1;
            let woken = self.passed.wait_while(sleepers, |_| !is_due());
            *woken.unwrap_or_else(PoisonError::into_inner) -= 1;
        }
        !stopped()
    }

    fn pass(&self, stop: bool) {
        self.stopped.fetch_or(stop, Ordering::Release);
        self.current.fetch_add(1, Ordering::Release);
        if *self.sleepers.lock().unwrap_or_else(PoisonError::into_inner) > 0 {
            self.passed.notify_all();
        }
    }
}

/// Keeps the other threads from waiting for ever for a turn that a panic swallowed.
struct StopOnPanic<'a>(&'a Turns);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.pass(true);
        }
    }
}
