//! Parallel work whose results are kept in order, and held only a few at a time.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, RecvTimeoutError, TryRecvError, sync_channel};
use std::sync::{Mutex, PoisonError};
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

/// As [`map_in_order`], for items that each give any number of results. `work` is handed a function
/// that sends one, and says whether more are wanted; it waits while `results_ahead` are unread.
///
/// A thread that waits so could hold up the very item that is being read, were it one of the
/// pool's. So the work has threads of its own, as many as the pool. They are joined after `read`
/// returns, which should first tell long work to stop.
pub fn stream_in_order<Item, Done: Send, T>(
    items: impl Iterator<Item = Item> + Send,
    items_ahead: usize,
    results_ahead: usize,
    work: impl Fn(Item, &dyn Fn(Done) -> bool) + Sync,
    read: impl FnOnce(Stream<Done>) -> Result<T>,
) -> Result<T> {
    let threads = rayon::current_num_threads();
    let (queue, channels) = sync_channel(items_ahead * threads);
    let source = Mutex::new(Some((items, queue)));
    let next = || {
        let mut source = source.lock().unwrap_or_else(PoisonError::into_inner);
        let (items, queue) = source.as_mut()?;
        let (sender, receiver) = sync_channel(results_ahead);
        let item = items.next().filter(|_| queue.send(receiver).is_ok());
        // Closing the queue tells the reader that no item follows.
        source.take_if(|_| item.is_none());
        Some((item?, sender))
    };
    std::thread::scope(|scope| {
        let stream = Stream { channels, current: None };
        for _ in 0..threads {
            std::thread::Builder::new().spawn_scoped(scope, || {
                while let Some((item, sender)) = next() {
                    work(item, &|done| sender.send(done).is_ok());
                }
            })?;
        }
        read(stream)
    })
}

/// The results of all items, in order.
pub struct Stream<Done> {
    channels: Receiver<Receiver<Done>>,
    current: Option<Receiver<Done>>,
}

impl<Done> Stream<Done> {
    /// Times out after a short wait, and is disconnected after the last result.
    pub fn receive(&mut self) -> Result<Done, RecvTimeoutError> {
        loop {
            match self.current.as_ref().map(|channel| channel.recv_timeout(POLL)) {
                None | Some(Err(RecvTimeoutError::Disconnected)) => {
                    self.current = Some(self.channels.recv_timeout(POLL)?)
                }
                Some(received) => return received,
            }
        }
    }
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
