//! The commands typed at the prompt. The file has one a line and is only added to, so debuggers can share it.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::create_private_folder;
use crate::source::{Source, write_atomically};

const MOST_KEPT: usize = 1000;
/// A longer command was pasted, and would soon make the file too large to read.
const LONGEST_KEPT: usize = 4000;

#[derive(Default)]
pub(in crate::tui) struct CommandHistory {
    lines: Vec<String>,
    path: Option<PathBuf>,
    /// An editor may have left the file without its last line break.
    is_mid_line: bool,
}

impl CommandHistory {
    /// A file that cannot be read is left alone, and the history then lasts for this run only.
    pub(in crate::tui) fn open(state_folder: &Path) -> Self {
        let path = state_folder.join("history").join("commands");
        let text = match Source::read(&path) {
            Ok(source) => source.text().to_owned(),
            Err(_) if path.exists() => return Self::default(),
            Err(_) => String::new(),
        };
        let mut lines: Vec<_> =
            text.lines().filter(|line| !line.trim().is_empty()).map(String::from).collect();
        if lines.len() > 2 * MOST_KEPT {
            lines.drain(..lines.len() - MOST_KEPT);
            let _ = write_atomically(&path, &(lines.join("\n") + "\n"));
        }
        Self { lines, path: Some(path), is_mid_line: !text.is_empty() && !text.ends_with('\n') }
    }

    /// The oldest first.
    pub(in crate::tui) fn lines(&self) -> &[String] {
        &self.lines
    }

    pub(in crate::tui) fn add(&mut self, line: &str) {
        if line.trim().is_empty() || self.lines.last().is_some_and(|last| last == line) {
            return;
        }
        self.lines.push(line.into());
        if let Some(path) = self.path.as_ref().filter(|_| line.len() <= LONGEST_KEPT) {
            let start = if std::mem::take(&mut self.is_mid_line) { "\n" } else { "" };
            // A folder that cannot be written is reported along with the stops.
            let _ = append(path, &format!("{start}{line}\n"));
        }
    }
}

fn append(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), create_private_folder)?;
    File::options().create(true).append(true).open(path)?.write_all(text.as_bytes())
}
