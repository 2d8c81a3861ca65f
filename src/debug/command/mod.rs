//! The debugger's commands. Each is declared once, with its help, in the file of its group; the prompt,
//! completion, the keys, `help` and the reference page all come from those declarations.

mod causes;
mod changing;
mod files;
mod general;
mod moving;
mod stopping;
mod tools;
mod words;

use words::Words;

use super::{Debugger, Effect, Expr, Session};
use crate::source::{Diagnostic, Source, Span, nearest, shorten};

pub(crate) struct Command {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub arguments: &'static str,
    pub help: &'static str,
    run: fn(&mut Debugger, &mut Words<'_>) -> Outcome,
}

pub(crate) struct Group {
    pub title: &'static str,
    pub commands: &'static [Command],
}

type Outcome = Result<Effect, Diagnostic>;

pub(crate) static GROUPS: [&Group; 8] = [
    &moving::GROUP,
    &stopping::GROUP,
    &causes::GROUP,
    &changing::GROUP,
    &tools::GROUP,
    &files::GROUP,
    &general::GROUP,
    &files::SAVED_GROUP,
];

impl Command {
    pub(crate) fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().into()
    }
}

fn all() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().flat_map(|group| group.commands)
}

pub(crate) fn find(name: &str) -> Result<&'static Command, Diagnostic> {
    all().find(|command| command.name == name || command.aliases.contains(&name)).ok_or_else(|| {
        let meant = nearest(name, all().map(|command| command.name)).unwrap_or_default();
        Diagnostic::error(format!("unknown command `{}`", shorten(name, 30)))
            .help(format!("did you mean `{meant}`?"))
    })
}

/// Whether a line is blank, a comment, or starts with a command.
pub(super) fn is_known(line: &str) -> bool {
    line.split_whitespace().next().is_none_or(|name| name.starts_with('#') || find(name).is_ok())
}

pub(super) fn run(debugger: &mut Debugger, source: &Source, line: Span) -> Outcome {
    let mut words = Words::new(source, line);
    let Some(name) = words.next().filter(|name| !name.starts_with('#')) else { return Ok(Effect::Nothing) };
    let command = find(name).map_err(|error| words.blame(error))?;
    words.command = Some(command);
    if !["reload", "edit"].contains(&command.name) {
        debugger.session.unreached = None;
    }
    (command.run)(debugger, &mut words).map_err(|error| words.blame(error))
}

/// Every command, a line each.
pub(super) fn overview() -> String {
    let lines = |group: &&Group| {
        let commands =
            group.commands.iter().map(|command| format!("\n  {:24} {}", command.usage(), command.help));
        format!("{}:{}", group.title, commands.collect::<String>())
    };
    GROUPS.iter().map(lines).collect::<Vec<_>>().join("\n")
}

/// The words that could stand after `before`, the start of a command line.
pub(crate) fn completions(session: &Session, before: &str) -> Vec<String> {
    let names = || all().map(|command| command.name.into()).collect();
    let Some(command) = before.split_whitespace().next() else { return names() };
    let Ok(command) = find(command) else { return Vec::new() };
    let ids = |ids: &mut dyn Iterator<Item = u64>| ids.map(|id| id.to_string()).collect();
    match command.name {
        "help" => names(),
        "goto" => session.marks.keys().cloned().collect(),
        "catch" => stopping::events_of(session).map(|(name, _)| name.into()).collect(),
        "topology" => crate::lang::klein::Topology::all().map(|topology| topology.to_string()).collect(),
        "undisplay" => ids(&mut session.displays.iter().map(|(id, _)| id)),
        _ if command.arguments.contains("ID") => ids(&mut session.stops.iter().map(|(id, _)| id)),
        _ if command.arguments.contains("EXPR") => {
            Expr::vocabulary(session.machine()).into_iter().map(String::from).collect()
        }
        _ => Vec::new(),
    }
}
