//! Unsaved text outlives a debugger that is killed.

use std::time::Duration;

use rustix::process::Signal;

use crate::call::Folder;
use crate::pty::{CTRL_S, Pty};

/// Returns whether the state folder in `folder` holds a copy of unsaved text.
fn has_copy(folder: &Folder) -> bool {
    let Ok(programs) = folder.path("state/quarterturn/unsaved").read_dir() else { return false };
    let mut files = programs.flat_map(|program| program.unwrap().path().read_dir().unwrap());
    files.any(|file| file.unwrap().path().extension().is_some_and(|extension| extension == "txt"))
}

#[test]
fn text_is_recovered_after_sigkill_and_does_not_overwrite_a_newer_file() {
    /// Only a failing test looks for the copy this often.
    const MOST_LOOKS: usize = 600;
    let folder = Folder::new().with("a.kln", "12+@");
    let mut pty = Pty::debug(&folder, "a.kln");
    pty.sees("step 0").keys("i7").sees("unsaved");
    let is_stored = (0..MOST_LOOKS).any(|_| {
        pty.drain(Duration::from_millis(100));
        has_copy(&folder)
    });
    assert!(is_stored);
    // This returns when the process has ended and its terminal has closed.
    pty.signal(Signal::KILL).drain(Duration::from_secs(60));

    folder.write("a.kln", "99*@");
    let mut pty = Pty::debug(&folder, "a.kln");
    pty.sees("Unsaved text").keys("y").sees("unsaved, file changed").keys(CTRL_S).sees("Two versions");
    assert_eq!(folder.read("a.kln"), "99*@");
    pty.keys("o").sees("wrote 4 bytes");
    assert_eq!(folder.read("a.kln"), "72+@");
}
