//! A parallel map that keeps its results in order, and holds only a few at a time.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError, sync_channel};
use std::time::Duration;

use crate::{Error, Result};

/// How long a wait may last before `check` is asked again.
const POLL: Duration = Duration::from_millis(50);

/// Runs `work` on the pool for each item, and hands the results to `deliver` in order, on this
/// thread. An error from `check` or `deliver` ends it.
///
/// `items` is read on a thread that is left behind after an error, since it may be waiting for a
/// slow producer. Each result is delivered as soon as those before it are.
pub fn map_in_order<Item: Send + 'static, Done: Send>(
    mut items: impl Iterator<Item = Item> + Send + 'static,
    check: impl Fn() -> Result<()>,
    work: impl Fn(Item) -> Done + Sync,
    mut deliver: impl FnMut(Done) -> Result<()>,
) -> Result<()> {
    let ahead = 4 * rayon::current_num_threads();
    let (sender, read) = sync_channel(ahead);
    let reader = std::thread::Builder::new()
        .spawn(move || items.try_for_each(|item| sender.send(item).ok()))?;
    let work = &work;
    rayon::in_place_scope_fifo(|pool| {
        let mut pending = VecDeque::new();
        loop {
            check()?;
            let idle = if pending.is_empty() { receive(&read, &check)? } else { None };
            for item in idle.into_iter().chain(read.try_iter()).take(ahead - pending.len()) {
                let (sender, result) = sync_channel(1);
                pending.push_back(result);
                pool.spawn_fifo(move |_| drop(sender.send(work(item))));
            }
            let Some(result) = pending.pop_front() else { return Ok::<_, Error>(()) };
            deliver(receive(&result, &check)?.ok_or_else(thread_failed)?)?;
        }
    })?;
    reader.join().map(drop).map_err(|_| thread_failed())
}

/// The next message, or `None` once the sender is gone.
fn receive<T>(channel: &Receiver<T>, check: impl Fn() -> Result<()>) -> Result<Option<T>> {
    loop {
        match channel.try_recv() {
            // A caller on the pool may be its only thread, so it helps instead of waiting.
            Err(TryRecvError::Empty) if rayon::yield_now() == Some(rayon::Yield::Executed) => {}
            Err(_) => match channel.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) => check()?,
                received => return Ok(received.ok()),
            },
            Ok(message) => return Ok(Some(message)),
        }
    }
}

fn thread_failed() -> Error {
    semicat_core::Error::FailedCheck("a thread stopped before its work was done".to_owned()).into()
}
