//! The debugger's commands.
//!
//! Each command is declared once, with its help: in the file of its group, or as a tool of its language. The prompt,
//! completion, `help` and the reference page all come from these declarations.

mod asking;
mod changing;
mod completion;
mod files;
mod gdb;
mod general;
mod looking;
mod moving;
mod place;
mod restoring;
mod stopping;
mod testing;
mod words;

use std::sync::LazyLock;

pub(crate) use asking::WHY_LEVELS;
pub(crate) use changing::assign;
pub(crate) use completion::Completion;
use words::Words;

use super::{Outcome, QUOTE_LIMIT};
use crate::debugger::{Request, Session};
use crate::lang::{Language, Program, Tool};
use crate::source::{Diagnostic, Source, Span, did_you_mean, shorten};

/// The width of the column of usages in the list that `help` prints.
const USAGE_WIDTH: usize = 24;

/// The declaration of one command.
#[derive(Clone, Copy)]
pub(crate) struct Command {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// The form of the arguments as the help shows it, such as `[LOC] [if EXPR]`.
    arguments: &'static str,
    pub help: &'static str,
    pub completion: Completion,
    /// Returns whether a built-in command is of any use with a program. This only affects where the command is
    /// offered, so the handler must still refuse other programs.
    is_useful_for: fn(&Program) -> bool,
    handler: Handler,
}

#[derive(Clone, Copy)]
enum Handler {
    BuiltIn(HandlerFn),
    /// A tool that works only on programs of this language.
    Tool(Language, &'static Tool),
}

/// Reads the arguments of a built-in command, and returns what is left to do.
type HandlerFn = fn(&Session, &mut Words<'_>) -> Result<Outcome, Diagnostic>;

/// Declaring a command.
impl Command {
    /// Declares a built-in command that suits every program and has no aliases, arguments or completion.
    const fn new(name: &'static str, help: &'static str, handler: HandlerFn) -> Self {
        Self {
            name,
            aliases: &[],
            arguments: "",
            help,
            completion: Completion::Nothing,
            is_useful_for: |_| true,
            handler: Handler::BuiltIn(handler),
        }
    }

    const fn with_aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    const fn with_arguments(self, arguments: &'static str) -> Self {
        Self { arguments, ..self }
    }

    const fn with_completion(self, completion: Completion) -> Self {
        Self { completion, ..self }
    }

    const fn only_for(self, is_useful_for: fn(&Program) -> bool) -> Self {
        Self { is_useful_for, ..self }
    }

    fn from_tool(language: Language, tool: &'static Tool) -> Self {
        Self {
            name: tool.name,
            aliases: &[],
            arguments: tool.arguments,
            help: tool.help,
            completion: Completion::Words(tool.completions),
            is_useful_for: |_| true,
            handler: Handler::Tool(language, tool),
        }
    }
}

impl Command {
    /// Returns whether the command is of any use with `program`.
    pub(crate) fn is_useful_for(&self, program: &Program) -> bool {
        match self.handler {
            Handler::BuiltIn(_) => (self.is_useful_for)(program),
            Handler::Tool(language, _) => language == program.language(),
        }
    }

    /// Returns the command's name, followed by the form of its arguments.
    pub(crate) fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().into()
    }

    /// Returns whether the command is a tool of any language other than `language`.
    fn is_foreign_tool(&self, language: Option<Language>) -> bool {
        matches!(self.handler, Handler::Tool(owner, _) if Some(owner) != language)
    }

    fn run(&self, session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
        let language = session.program.language();
        match self.handler {
            Handler::BuiltIn(handler) => handler(session, words),
            Handler::Tool(owner, tool) if owner == language => {
                let tool_run = (tool.start)(&session.program, session.machine(), words)?;
                words.end_with_request(Request::RunTool(tool_run))
            }
            Handler::Tool(..) => {
                let owners = name_languages(|owner| has_tool(owner, self.name));
                Err(Diagnostic::error(format!(
                    "this command is for {owners}, and this is a {language} program"
                )))
            }
        }
    }
}

fn has_tool(language: Language, name: &str) -> bool {
    language.definition().tools.iter().any(|tool| tool.name == name)
}

/// Names the languages for which `predicate` holds, as in `Spin4 and CUBE`.
fn name_languages(predicate: impl Fn(Language) -> bool) -> String {
    let languages = Language::ALL.into_iter().filter(|&language| predicate(language));
    let names: Vec<_> = languages.map(|language| language.to_string()).collect();
    names.join(" and ")
}

/// Returns whether `program` comes from a file, as several commands require.
fn has_file(program: &Program) -> bool {
    program.path().is_ok()
}

/// Returns the title and the commands of each group, in the order of the help.
pub(crate) fn groups() -> [(&'static str, Vec<Command>); 11] {
    [
        ("Moving in time", moving::COMMANDS.into()),
        ("Stops", stopping::COMMANDS.into()),
        ("Looking", looking::COMMANDS.into()),
        ("Why and when", asking::COMMANDS.into()),
        ("What if", changing::COMMANDS.into()),
        ("Arguments and test cases", testing::COMMANDS.into()),
        ("For one language", tool_commands()),
        ("Files", files::COMMANDS.into()),
        ("General", general::COMMANDS.into()),
        ("From gdb", gdb::COMMANDS.into()),
        ("Written by save", restoring::COMMANDS.into()),
    ]
}

/// Returns a command for each tool of each language.
fn tool_commands() -> Vec<Command> {
    let mut commands = Vec::new();
    for language in Language::ALL {
        for tool in language.definition().tools {
            commands.push(Command::from_tool(language, tool));
        }
    }
    commands
}

/// Returns the commands of all groups.
pub(crate) fn all() -> &'static [Command] {
    static ALL: LazyLock<Vec<Command>> =
        LazyLock::new(|| groups().into_iter().flat_map(|(_title, commands)| commands).collect());
    &ALL
}

/// Returns the command that has `word` as its name or as an alias. A format such as the `/x` of `print/x` is ignored.
///
/// If several languages have a tool of that name, the tool of `language` is preferred.
pub(crate) fn find(word: &str, language: Option<Language>) -> Result<&'static Command, Diagnostic> {
    let name = words::without_format(word);
    let candidates =
        || all().iter().filter(|command| command.name == name || command.aliases.contains(&name));
    let preferred = candidates().find(|command| !command.is_foreign_tool(language));
    preferred.or_else(|| candidates().next()).ok_or_else(|| unknown_command(name))
}

fn unknown_command(name: &str) -> Diagnostic {
    let help = match gdb::advice_for(name) {
        Some(advice) => advice.into(),
        None => did_you_mean(name, all().iter().map(|command| command.name), "`help` lists the commands"),
    };
    Diagnostic::error(format!("unknown command `{}`", shorten(name, QUOTE_LIMIT))).help(help)
}

/// Returns whether `line` is blank, is a comment, or starts with the name of a command.
pub(crate) fn is_known(line: &str) -> bool {
    match line.split_whitespace().next() {
        Some(first_word) => starts_comment(first_word) || find(first_word, None).is_ok(),
        None => true,
    }
}

fn starts_comment(word: &str) -> bool {
    word.starts_with('#')
}

/// The result of [`run_line`].
pub(super) struct LineResult {
    pub outcome: Outcome,
    /// The words that the command read last. If its request fails later, the error points at them.
    pub last_taken: Span,
}

/// Runs the handler of the command that is on `line` of `source`. A blank line or a comment does nothing.
pub(super) fn run_line(
    session: &Session,
    source: &Source,
    line: Span,
    is_from_saved_file: bool,
) -> Result<LineResult, Diagnostic> {
    let mut words = Words::new(source, line, is_from_saved_file);
    let Some(name) = words.command_name().filter(|name| !starts_comment(name)) else {
        return Ok(LineResult { outcome: Outcome::Nothing, last_taken: line });
    };
    let command = find(name, Some(session.program.language())).map_err(|error| words.locate(error))?;
    words.set_command(command);
    let outcome = command.run(session, &mut words).map_err(|error| words.locate(error))?;
    Ok(LineResult { outcome, last_taken: words.last_taken() })
}

/// Returns the text of `help`: the title of each group, and a line for each of its commands.
pub(super) fn overview() -> String {
    let mut lines = Vec::new();
    for (title, commands) in groups() {
        lines.push(format!("{title}:"));
        for command in commands {
            lines.push(format!("  {:USAGE_WIDTH$} {}", command.usage(), command.help));
        }
    }
    lines.join("\n")
}
