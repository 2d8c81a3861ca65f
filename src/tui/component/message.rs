//! What panes, bars and overlays ask the app to do.

use std::path::PathBuf;

use crate::console::open::OpenCall;
use crate::debugger::Request;
use crate::machine::Address;
use crate::tui::draft::Caret;

/// What a pane, a bar or an overlay asks the app to do.
pub(in crate::tui) enum Message {
    /// Queues a request behind whatever is running.
    Request(Request),
    /// Interrupts the run if it is moving, and then makes a request.
    Travel(Request),
    /// Moves the cursor, which selects an instruction.
    MoveCursor(Address),
    /// Moves the caret of the editor.
    MoveCaret(Caret),
    Answer(Answer),
    /// Runs lines that were entered at the command prompt.
    Commands(Vec<String>),
    /// Gives the program one or more lines of input.
    Input(String),
    /// Interrupts whatever is running.
    Cancel,
}

/// The user's answer to a question about the program's file or its unsaved edits.
#[derive(Clone, Debug)]
pub(in crate::tui) enum Answer {
    /// Writes the text to `path`.
    Write {
        path: PathBuf,
        /// Whether the user has agreed to overwrite what is on disk.
        overwrites: bool,
        /// Where to go once the text is written.
        then: Option<Departure>,
    },
    /// Opens the prompt for the name of a file.
    NameFile,
    /// Drops the edits, and loads the file again.
    Reload,
    /// Leaves this program, after asking about any unsaved edits.
    Leave(Departure),
    /// Leaves this program, and drops the edits.
    Discard(Departure),
    /// Restores the unsaved text that an earlier run of the debugger left behind.
    Recover,
    /// Deletes the unsaved text that an earlier run of the debugger left behind.
    DropRecovered,
    /// Starts a program whose file does not exist yet.
    Start,
}

/// Where the user goes when leaving a program.
#[derive(Clone, Debug)]
pub(in crate::tui) enum Departure {
    Quit,
    Picker,
    Open(OpenCall),
}
