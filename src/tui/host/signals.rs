//! Handles Unix signals, and notices when the terminal closes.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::thread;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;
use signal_hook::low_level::{emulate_default_handler, raise};

use super::messages::Message;
use super::terminal;

/// Whether the next SIGTSTP is the one that [`stop`] has sent.
static IS_STOPPING: AtomicBool = AtomicBool::new(false);

/// Starts the threads that tell `host` about signals and about the closing of the terminal.
pub(super) fn listen(host: &Sender<Message>) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
    let signal_sender = host.clone();
    thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            handle_signal(signal, &signal_sender);
        }
    })?;
    let hangup_sender = host.clone();
    thread::Builder::new().spawn(move || wait_for_hangup(&hangup_sender))?;
    Ok(())
}

fn handle_signal(signal: i32, host: &Sender<Message>) {
    if signal == SIGTSTP {
        let is_from_stop = IS_STOPPING.swap(false, Ordering::SeqCst);
        if is_from_stop || !can_stop() {
            return;
        }
    }
    if terminal::is_taken() {
        // The host must restore the terminal before the signal takes effect.
        let message =
            if signal == SIGTSTP { Message::Suspend } else { Message::Terminate { signal: Some(signal) } };
        let _ = host.send(message);
    } else if signal == SIGINT || signal == SIGQUIT {
        // The user's editor has the terminal, and the keys that send these signals were meant for it.
    } else {
        let _ = emulate_default_handler(signal);
    }
}

/// Waits until the terminal closes, and then tells `host`.
///
/// Nothing else would notice. crossterm spins on a closed terminal, and SIGHUP comes only from the controlling one.
fn wait_for_hangup(host: &Sender<Message>) {
    let stdout = io::stdout();
    let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
    while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
    if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) {
        let _ = host.send(Message::Terminate { signal: None });
    }
}

/// Returns whether a shell could resume this process after it stops.
///
/// No shell can if the process is in the group of the session's leader, as it is under `ssh -t`.
pub(super) fn can_stop() -> bool {
    getsid(None).is_ok_and(|session| session != getpgrp())
}

/// Stops the whole job, as the terminal's own Ctrl-Z would. Returns when the shell resumes the job.
pub(super) fn stop() -> io::Result<()> {
    IS_STOPPING.store(true, Ordering::SeqCst);
    kill_current_process_group(Signal::TSTP)?;
    emulate_default_handler(SIGTSTP)
}

/// Makes a blocked read of the terminal return, by signalling a resize. Returns whether the signal was sent.
pub(super) fn wake_terminal_reader() -> bool {
    raise(SIGWINCH).is_ok()
}
