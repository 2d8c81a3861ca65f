//! Commands about the debugger itself.

use super::{Command, Completion, Outcome, Words, find};
use crate::console::Reply;
use crate::debugger::Session;
use crate::source::Diagnostic;

pub(super) const COMMANDS: &[Command] = &[
    Command::new("theme", "change the screen's theme", theme)
        .with_arguments("NAME|FILE")
        .with_completion(Completion::Themes),
    Command::new("help", "list the commands, or explain one", help)
        .with_aliases(&["h", "?"])
        .with_arguments("[COMMAND]")
        .with_completion(Completion::Commands),
    Command::new("quit", "leave the debugger", |_, words| words.end_with_reply(Reply::Quit))
        .with_aliases(&["q", "exit"]),
];

fn theme(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let name_or_file = words.path()?.to_string_lossy().into_owned();
    words.end_with_reply(Reply::Theme(name_or_file))
}

fn help(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let Some(name) = words.next() else { return words.end_with_reply(Reply::Help) };
    let command = find(name, Some(session.program.language()))?;
    let mut heading = command.usage();
    if !command.aliases.is_empty() {
        heading += &format!(" (also {})", command.aliases.join(", "));
    }
    words.end_with_reply(Reply::say(&format!("{heading}: {}", command.help)))
}
