//! Unix signals, and noticing that the terminal has closed.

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

/// The next SIGTSTP is the one that [`stop`] sent.
static IS_STOPPING: AtomicBool = AtomicBool::new(false);

pub(super) fn listen(sender: &Sender<Message>) -> io::Result<()> {
    let (mut signals, to_host) = (Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?, sender.clone());
    thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            match (signal, terminal::is_taken()) {
                (SIGTSTP, _) if IS_STOPPING.swap(false, Ordering::SeqCst) || !can_stop() => {}
                (SIGTSTP, true) => _ = to_host.send(Message::Suspend),
                (_, true) => _ = to_host.send(Message::End(Some(signal))),
                // An editor has the terminal, and these keys were meant for it.
                (SIGINT | SIGQUIT, false) => {}
                (_, false) => _ = obey(signal),
            }
        }
    })?;

    // crossterm spins on a closed terminal, and SIGHUP comes only if that was the controlling one.
    let to_host = sender.clone();
    thread::Builder::new().spawn(move || {
        let stdout = io::stdout();
        let mut watched = [PollFd::new(&stdout, PollFlags::empty())];
        while poll(&mut watched, None) == Err(rustix::io::Errno::INTR) {}
        if watched[0].revents().intersects(PollFlags::HUP | PollFlags::ERR) {
            let _ = to_host.send(Message::End(None));
        }
    })?;
    Ok(())
}

/// Does what the signal would have done had it not been caught.
pub(super) fn obey(signal: i32) -> io::Result<()> {
    emulate_default_handler(signal)
}

/// In the group of the terminal's first process, as under `ssh -t`, no shell could bring the job back.
pub(super) fn can_stop() -> bool {
    getsid(None).is_ok_and(|session| session != getpgrp())
}

/// Stops the whole job, as the terminal's own Ctrl-Z would, and returns when the shell brings it back.
pub(super) fn stop() -> io::Result<()> {
    IS_STOPPING.store(true, Ordering::SeqCst);
    kill_current_process_group(Signal::TSTP)?;
    obey(SIGTSTP)
}

/// Makes a waiting read of the terminal return, with a resize that changes nothing.
pub(super) fn nudge_reader() -> bool {
    raise(SIGWINCH).is_ok()
}
