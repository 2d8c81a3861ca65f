//! Commands about the debugger itself.

use super::{Command, Group, Outcome, Words, find};
use crate::debug::{Debugger, Effect, Reply};

pub(super) static GROUP: Group = Group {
    title: "General",
    commands: &[
        Command {
            name: "theme",
            aliases: &[],
            arguments: "NAME|FILE",
            help: "change the screen's theme",
            run: |_, words| Ok(Effect::Reply(Reply::Theme(words.path()?.to_string_lossy().into_owned()))),
        },
        Command {
            name: "help",
            aliases: &["h", "?"],
            arguments: "[COMMAND]",
            help: "list the commands, or explain one",
            run: help,
        },
        Command {
            name: "quit",
            aliases: &["q", "exit"],
            arguments: "",
            help: "leave the debugger",
            run: |_, words| words.end().map(|()| Effect::Reply(Reply::Quit)),
        },
    ],
};

fn help(_: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let Some(name) = words.next() else { return Ok(Effect::Reply(Reply::Help)) };
    let command = find(name)?;
    words.end()?;
    let aliases = if command.aliases.is_empty() {
        String::new()
    } else {
        format!(" (also {})", command.aliases.join(", "))
    };
    Ok(Effect::say(format!("{}{aliases}: {}", command.usage(), command.help)))
}
