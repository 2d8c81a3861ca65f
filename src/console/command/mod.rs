//! The debugger's commands. Each is declared once, with its help, in the file of its group or as a tool of
//! its language; the prompt, completion, `help` and the reference page all come from those declarations.

mod asking;
mod changing;
mod files;
mod gdb;
mod general;
mod looking;
mod moving;
mod place;
mod stopping;
mod testing;
mod words;

pub(crate) use asking::WHY_LEVELS;
pub(crate) use changing::assign;
use words::Words;

use super::{Outcome, expr};
use crate::debugger::{Collection, Request, Session};
use crate::lang::{Language, Program, Tool};
use crate::source::{Diagnostic, Source, Span, did_you_mean, shorten};

#[derive(Clone, Copy)]
pub(crate) struct Command {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    arguments: &'static str,
    pub help: &'static str,
    pub completion: Completion,
    /// Whether it is of any use with a program.
    suits: fn(&Program) -> bool,
    handler: Handler,
}

/// What a command's arguments are completed from.
#[derive(Clone, Copy)]
pub(crate) enum Completion {
    Nothing,
    Commands,
    Marks,
    Events,
    Ids(Collection),
    Expression,
    /// Only a front end knows them.
    Themes,
    Words(fn() -> Vec<String>),
}

#[derive(Clone, Copy)]
enum Handler {
    BuiltIn(Run),
    Tool(Language, &'static Tool),
}

type Run = fn(&Session, &mut Words<'_>) -> Result<Outcome, Diagnostic>;

const fn command(
    name: &'static str,
    aliases: &'static [&'static str],
    arguments: &'static str,
    help: &'static str,
    run: Run,
) -> Command {
    Command {
        name,
        aliases,
        arguments,
        help,
        completion: Completion::Nothing,
        suits: |_| true,
        handler: Handler::BuiltIn(run),
    }
}

impl Command {
    const fn completing(self, completion: Completion) -> Self {
        Self { completion, ..self }
    }

    const fn only_for(self, suits: fn(&Program) -> bool) -> Self {
        Self { suits, ..self }
    }

    pub(crate) fn suits(&self, program: &Program) -> bool {
        match self.handler {
            Handler::BuiltIn(_) => (self.suits)(program),
            Handler::Tool(language, _) => language == program.language(),
        }
    }

    fn of_tool(language: Language, tool: &'static Tool) -> Self {
        let Tool { name, arguments, help, completions, .. } = *tool;
        Self {
            name,
            aliases: &[],
            arguments,
            help,
            completion: Completion::Words(completions),
            suits: |_| true,
            handler: Handler::Tool(language, tool),
        }
    }

    pub(crate) fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().into()
    }

    fn run(&self, session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
        let actual = session.program.language();
        match self.handler {
            Handler::BuiltIn(run) => run(session, words),
            Handler::Tool(language, _) if language != actual => {
                let has_it = |language: &Language| {
                    language.definition().tools.iter().any(|tool| tool.name == self.name)
                };
                let owners: Vec<_> =
                    Language::ALL.iter().filter(|it| has_it(it)).map(Language::to_string).collect();
                Err(Diagnostic::error(format!(
                    "this command is for {}, and this is a {actual} program",
                    owners.join(" and ")
                )))
            }
            Handler::Tool(_, tool) => {
                let tool = (tool.start)(&session.program, session.machine(), words)?;
                words.request(Request::RunTool(tool))
            }
        }
    }
}

/// Each group's title and commands.
pub(crate) fn groups() -> [(&'static str, Vec<Command>); 11] {
    let tools = |language: Language| {
        language.definition().tools.iter().map(move |tool| Command::of_tool(language, tool))
    };
    [
        ("Moving in time", moving::COMMANDS.into()),
        ("Stops", stopping::COMMANDS.into()),
        ("Looking", looking::COMMANDS.into()),
        ("Why and when", asking::COMMANDS.into()),
        ("What if", changing::COMMANDS.into()),
        ("Arguments and test cases", testing::COMMANDS.into()),
        ("For one language", Language::ALL.into_iter().flat_map(tools).collect()),
        ("Files", files::COMMANDS.into()),
        ("General", general::COMMANDS.into()),
        ("From gdb", gdb::COMMANDS.into()),
        ("Written by save", files::SAVED_COMMANDS.into()),
    ]
}

pub(crate) fn all() -> &'static [Command] {
    static ALL: std::sync::LazyLock<Vec<Command>> =
        std::sync::LazyLock::new(|| groups().into_iter().flat_map(|(_, commands)| commands).collect());
    &ALL
}

/// The command that a line starts with. A format such as the `/x` of `print/x` is no part of its name.
/// Of tools that share a name, that of `language` is meant.
pub(crate) fn find(word: &str, language: Option<Language>) -> Result<&'static Command, Diagnostic> {
    let name = words::without_format(word);
    let named = all().iter().filter(|command| command.name == name || command.aliases.contains(&name));
    let is_foreign =
        |command: &&Command| matches!(command.handler, Handler::Tool(owner, _) if Some(owner) != language);
    named.min_by_key(is_foreign).ok_or_else(|| {
        let otherwise =
            || did_you_mean(name, all().iter().map(|command| command.name), "`help` lists the commands");
        Diagnostic::error(format!("unknown command `{}`", shorten(name, 30)))
            .help(gdb::equivalent(name).map_or_else(otherwise, String::from))
    })
}

/// Whether a line is blank, a comment, or starts with a command.
pub(crate) fn is_known(line: &str) -> bool {
    line.split_whitespace().next().is_none_or(|name| name.starts_with('#') || find(name, None).is_ok())
}

/// What a line comes to, and the words of it that were read last.
pub(super) fn run(
    session: &Session,
    source: &Source,
    line: Span,
    is_saved: bool,
) -> Result<(Outcome, Span), Diagnostic> {
    let mut words = Words::new(source, line, is_saved);
    let Some(name) = words.name().filter(|name| !name.starts_with('#')) else {
        return Ok((Outcome::Nothing, line));
    };
    let outcome = find(name, Some(session.program.language()))
        .and_then(|command| words.command.insert(command).run(session, &mut words));
    Ok((outcome.map_err(|error| words.locate(error))?, words.last))
}

/// Every command, a line each.
pub(super) fn overview() -> String {
    let lines = |(title, commands): (&str, Vec<Command>)| {
        let commands = commands.iter().map(|command| format!("\n  {:24} {}", command.usage(), command.help));
        format!("{title}:{}", commands.collect::<String>())
    };
    groups().map(lines).join("\n")
}

impl Completion {
    /// For the word after `before`, the start of a command line.
    pub(crate) fn after(before: &str, language: Language) -> Self {
        match before.split_whitespace().next().map(|name| find(name, Some(language))) {
            None => Self::Commands,
            Some(command) => command.map_or(Self::Nothing, |command| command.completion),
        }
    }

    pub(crate) fn words(self, session: &Session) -> Vec<String> {
        match self {
            Self::Nothing | Self::Themes => Vec::new(),
            Self::Commands => {
                let mut names: Vec<_> = all().iter().map(|command| command.name.into()).collect();
                names.dedup();
                names
            }
            Self::Marks => session.marks.keys().cloned().collect(),
            Self::Events => session.program.language().events().map(|(name, _)| name.into()).collect(),
            Self::Ids(collection) => {
                stopping::ids_of(session, collection).iter().map(u64::to_string).collect()
            }
            Self::Expression => expr::vocabulary(session.machine()),
            Self::Words(words) => words(),
        }
    }
}
