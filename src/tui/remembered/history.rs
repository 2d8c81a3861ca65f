//! The commands typed at the prompt. Their file has one on each line and is appended to, so debuggers can share it.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::create_private_folder;
use crate::source::{Source, write_safely};

/// A file with more than twice this many commands is cut down to this many when it is opened.
const KEPT_COMMANDS: usize = 1000;
/// A longer command is not written to the file, because such pastes would soon make it too large to read.
const MAX_COMMAND_BYTES: usize = 4000;

#[derive(Default)]
pub(in crate::tui) struct CommandHistory {
    lines: Vec<String>,
    /// The file to append to. Without one, the history lasts for this run only.
    path: Option<PathBuf>,
    /// Whether the file lacks its last line break, as it may after the user has edited it.
    lacks_line_break: bool,
}

impl CommandHistory {
    /// Reads the history from `state_folder`. If its file cannot be read, the file is never written either.
    pub(in crate::tui) fn open(state_folder: &Path) -> Self {
        let path = state_folder.join("history").join("commands");
        let text = match Source::read(&path) {
            Ok(source) => source.text().to_owned(),
            Err(_) if path.exists() => return Self::default(),
            Err(_) => String::new(),
        };
        let mut lines: Vec<_> =
            text.lines().filter(|line| !line.trim().is_empty()).map(String::from).collect();
        if lines.len() > 2 * KEPT_COMMANDS {
            lines.drain(..lines.len() - KEPT_COMMANDS);
            let _ = write_safely(&path, &(lines.join("\n") + "\n"));
        }
        Self { lines, path: Some(path), lacks_line_break: !text.is_empty() && !text.ends_with('\n') }
    }

    /// Returns the commands, oldest first.
    pub(in crate::tui) fn lines(&self) -> &[String] {
        &self.lines
    }

    /// Adds the command `line`, unless it is blank or repeats the last command.
    pub(in crate::tui) fn add(&mut self, line: &str) {
        if line.trim().is_empty() || self.lines.last().is_some_and(|last| last == line) {
            return;
        }
        self.lines.push(line.into());
        if let Some(path) = &self.path
            && line.len() <= MAX_COMMAND_BYTES
        {
            let separator = if self.lacks_line_break { "\n" } else { "" };
            self.lacks_line_break = false;
            // An error is ignored here. A state folder that cannot be written is reported when stops are stored.
            let _ = append(path, &format!("{separator}{line}\n"));
        }
    }
}

fn append(path: &Path, text: &str) -> io::Result<()> {
    if let Some(folder) = path.parent() {
        create_private_folder(folder)?;
    }
    File::options().create(true).append(true).open(path)?.write_all(text.as_bytes())
}
