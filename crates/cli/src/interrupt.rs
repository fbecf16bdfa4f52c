//! Ctrl-C, and the other signals that ask the program to stop.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context as _, Result};
use semicat_engine::{Control, plugin};

use crate::progress::Terminal;

/// How long a plugin's universe is given to notice.
const GRACE: Duration = Duration::from_millis(600);

/// Makes the first signal cancel `control`, so that finished work can be committed. A second one
/// ends the process.
pub fn cancel_on_signal(control: Control, terminal: Arc<Terminal>) -> Result<()> {
    let mut is_first = true;
    let handler = move || {
        if !std::mem::take(&mut is_first) {
            std::process::exit(130);
        }
        control.cancel();
        let terminal = Arc::clone(&terminal);
        // On a thread of its own, so that a blocked terminal cannot hold up the second signal.
        let _ = std::thread::Builder::new().spawn(move || {
            terminal.note("Stopping. Ctrl-C again quits at once.");
            std::thread::sleep(GRACE);
            if plugin::is_in_universe() {
                terminal.say("error: cancelled, in a plugin's universe that did not stop");
                std::process::exit(130);
            }
        });
    };
    match keeping_hangup_ignored(|| ctrlc::set_handler(handler)) {
        Ok(()) | Err(ctrlc::Error::MultipleHandlers) => Ok(()),
        Err(error) => Err(error).context("cannot listen for Ctrl-C"),
    }
}

/// `nohup` ignores SIGHUP for the program that it starts, and a handler would undo that.
#[cfg(unix)]
#[allow(unsafe_code)]
fn keeping_hangup_ignored<T>(set_handlers: impl FnOnce() -> T) -> T {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only reads.
    let was_ignored = unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    };
    let outcome = set_handlers();
    if was_ignored {
        // SAFETY: ignoring a signal runs no code.
        unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    }
    outcome
}

#[cfg(not(unix))]
fn keeping_hangup_ignored<T>(set_handlers: impl FnOnce() -> T) -> T {
    set_handlers()
}
