//! Tracks the calls to plugins that are in progress, so that a crash or a hang can be blamed.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::LocalKey;

/// Pieces of a message. They are ready beforehand, since a signal handler cannot allocate.
type Pieces = *const [&'static str];

const NONE: Pieces = ptr::slice_from_raw_parts(ptr::null(), 0);

thread_local! {
    /// The plugin that this thread is in.
    static CALL: Cell<Pieces> = const { Cell::new(NONE) };
    /// What this thread is working on.
    static SUBJECT: Cell<Pieces> = const { Cell::new(NONE) };
}

static UNIVERSE_CALLS: AtomicUsize = AtomicUsize::new(0);

/// Lends `pieces` to the signal handler for as long as `work` runs.
#[inline]
fn with<T>(slot: &'static LocalKey<Cell<Pieces>>, pieces: &[&str], work: impl FnOnce() -> T) -> T {
    struct Restore(&'static LocalKey<Cell<Pieces>>, Pieces);
    impl Drop for Restore {
        fn drop(&mut self) {
            self.0.set(self.1);
        }
    }
    let pieces = ptr::slice_from_raw_parts(pieces.as_ptr().cast(), pieces.len());
    let _restore = Restore(slot, slot.replace(pieces));
    work()
}

/// Runs `call`, which enters the plugin described as `plugin` for its `what` called `name`.
#[inline]
pub(crate) fn inside<T>(plugin: &str, what: &str, name: &str, call: impl FnOnce() -> T) -> T {
    let is_universe = what == "universe";
    if is_universe {
        UNIVERSE_CALLS.fetch_add(1, Ordering::Relaxed);
    }
    let outcome = with(&CALL, &[plugin, " crashed in its ", what, " \"", name, "\""], call);
    if is_universe {
        UNIVERSE_CALLS.fetch_sub(1, Ordering::Relaxed);
    }
    outcome
}

/// Runs `load`, which starts the library described as `plugin`.
pub(crate) fn loading<T>(plugin: &str, load: impl FnOnce() -> T) -> T {
    with(&CALL, &[plugin, " crashed as it was loaded"], load)
}

/// Runs `work`. If a plugin crashes on this thread meanwhile, the report names `subject`.
pub fn working_on<T>(subject: &str, work: impl FnOnce() -> T) -> T {
    with(&SUBJECT, &[", on ", subject], work)
}

/// Whether some thread is inside a plugin's universe. Only the plugin can end such a call.
pub fn is_in_universe() -> bool {
    UNIVERSE_CALLS.load(Ordering::Relaxed) > 0
}

/// From now on, a crash inside a call to a plugin names the plugin on standard error. The process
/// still dies of its signal. This sets signal handlers, and does nothing but on Unix.
pub fn report_crashes() {
    #[cfg(unix)]
    handler::install();
}

#[cfg(unix)]
mod handler {
    use std::ffi::{c_int, c_void};
    use std::sync::OnceLock;
    use std::{mem, ptr};

    use super::{CALL, SUBJECT};

    const SIGNALS: [(c_int, &str); 6] = [
        (libc::SIGSEGV, "segmentation fault"),
        (libc::SIGBUS, "bus error"),
        (libc::SIGILL, "illegal instruction"),
        (libc::SIGFPE, "arithmetic fault"),
        (libc::SIGTRAP, "trap"),
        (libc::SIGABRT, "abort"),
    ];

    /// The handlers that ours replaced, such as the one with which Rust reports a stack overflow.
    static EARLIER: OnceLock<[libc::sigaction; SIGNALS.len()]> = OnceLock::new();

    pub(super) fn install() {
        // SAFETY: zeros are a valid `sigaction`, and `on_crash` has the type that the flags say.
        let replace = |(signal, _)| unsafe {
            let (mut ours, mut earlier): (libc::sigaction, _) = (mem::zeroed(), mem::zeroed());
            ours.sa_sigaction = on_crash as *const () as usize;
            ours.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            libc::sigaction(signal, &ours, &mut earlier);
            earlier
        };
        EARLIER.get_or_init(|| SIGNALS.map(replace));
    }

    unsafe extern "C" fn on_crash(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
        let place = SIGNALS.iter().position(|&(it, _)| it == signal).unwrap_or(0);
        // SAFETY: the pieces belong to frames of this thread that have not returned. The earlier
        // handler has the type that its flags say. Every function of libc here is signal-safe.
        unsafe {
            if let Some(call) = CALL.get().as_ref() {
                let subject = SUBJECT.get().as_ref().unwrap_or_default();
                let cause = [" (", SIGNALS[place].1, "). That is a bug in the plugin.\n"];
                for piece in ["error: "].iter().chain(call).chain(subject).chain(&cause) {
                    libc::write(libc::STDERR_FILENO, piece.as_ptr().cast(), piece.len());
                }
            } else if let Some(earlier) = EARLIER.get().map(|all| &all[place])
                && earlier.sa_flags & libc::SA_SIGINFO != 0
                && ![libc::SIG_DFL, libc::SIG_IGN].contains(&earlier.sa_sigaction)
            {
                type Handler = unsafe extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);
                let earlier = ptr::with_exposed_provenance::<()>(earlier.sa_sigaction);
                mem::transmute::<*const (), Handler>(earlier)(signal, info, context);
            }
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}
