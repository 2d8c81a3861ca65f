//! Commands about the debugger itself.

use super::{Command, Completion, Outcome, Words, command, find};
use crate::console::Reply;
use crate::debugger::Session;
use crate::source::Diagnostic;

#[rustfmt::skip]
pub(super) const COMMANDS: &[Command] = &[
    command("theme", &[], "NAME|FILE", "change the screen's theme",
        |_, words| Ok(Outcome::Reply(Reply::Theme(words.path()?.to_string_lossy().into_owned()))))
        .completing(Completion::Themes),
    command("help", &["h", "?"], "[COMMAND]", "list the commands, or explain one", help).completing(Completion::Commands),
    command("quit", &["q", "exit"], "", "leave the debugger", |_, words| words.reply(Reply::Quit)),
];

fn help(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let Some(command) = words.next().map(|name| find(name, Some(session.program.language()))).transpose()?
    else {
        return words.reply(Reply::Help);
    };
    let aliases = if command.aliases.is_empty() {
        String::new()
    } else {
        format!(" (also {})", command.aliases.join(", "))
    };
    words.reply(Reply::say(&format!("{}{aliases}: {}", command.usage(), command.help)))
}
