//! Commands that read and write files.

use std::fs;

use super::{Command, Completion, Outcome, Words, has_file};
use crate::console::script::Script;
use crate::console::{Reply, call, saved};
use crate::debugger::{Request, Session};
use crate::lang::gallery::{EXAMPLES, PREFIX};
use crate::lang::{Language, Options};
use crate::source::{Diagnostic, Source, refuse_special_file, write_safely};

pub(super) const COMMANDS: &[Command] = &[
    Command::new("open", "open another program or example:NAME; with no FILE, the picker", open)
        .with_arguments("[FILE [ARG...]]")
        .with_completion(Completion::Words(openable_programs)),
    Command::new("write", "save the program's text, in its own file or from now on in FILE", write)
        .with_arguments("[FILE]"),
    Command::new("copy", "put the program's text on the terminal's clipboard", |_, words| {
        words.end_with_reply(Reply::Copy)
    }),
    Command::new("save", "write a command file that restores the stops, input, changes and step", save)
        .with_arguments("FILE"),
    Command::new("source", "run a command file; if a line fails, nothing changes", source)
        .with_arguments("FILE"),
    Command::new(
        "reload",
        "read the program again and run to the same step, with stops and input kept",
        reload,
    )
    .only_for(has_file),
    Command::new("edit", "open the program in $VISUAL or $EDITOR at the cursor", edit).only_for(has_file),
];

fn open(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    if words.is_at_end() {
        return words.end_with_reply(Reply::Open(None));
    }
    let args = call::split(words.rest("a file")?).ok_or_else(|| words.error("a quote is never closed"))?;
    // The limits on memory were fitted to this process, so they carry over. No other option does.
    let Options { max_memory, history, .. } = session.launch;
    let base = Options { max_memory, history, ..Options::default() };
    let mut open_call = call::parse_with_file(&args, &base)?;
    open_call.options.max_memory = open_call.options.max_memory.min(max_memory);
    // Report a program that does not load now, before the front end asks the user about unsaved text.
    open_call.load()?;
    words.end_with_reply(Reply::Open(Some(open_call)))
}

/// Returns the names of the programs in the working directory, followed by those of the examples.
fn openable_programs() -> Vec<String> {
    let mut programs = Vec::new();
    if let Ok(entries) = fs::read_dir(".") {
        for entry in entries.flatten() {
            if let Ok(name) = entry.file_name().into_string()
                && Language::of_path(name.as_ref()).is_some()
            {
                programs.push(call::quote_if_needed(&name));
            }
        }
    }
    programs.sort();
    programs.extend(EXAMPLES.iter().map(|example| format!("{PREFIX}{}", example.name)));
    programs
}

fn write(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let path = if words.is_at_end() { session.program.path()?.into() } else { words.path()? };
    words.end_with_reply(Reply::Write(path))
}

fn save(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let path = words.path()?;
    saved::check_replaceable(&path)?;
    write_safely(&path, saved::whole_session(session))?;
    words.end_with_reply(Reply::say(&format!("saved to {}", path.display())))
}

fn source(_: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    let path = words.path()?;
    let source = Source::read(&path)?;
    Ok(Outcome::Script(Script::new(source, path.canonicalize().ok())))
}

fn reload(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    words.expect_end()?;
    refuse_special_file(session.program.path()?)?;
    let program = session.program.reloaded()?;
    Ok(Outcome::Request(Request::Reload(program, None)))
}

fn edit(session: &Session, words: &mut Words<'_>) -> Result<Outcome, Diagnostic> {
    // This fails for a program that has no file.
    session.program.path()?;
    words.end_with_reply(Reply::Edit)
}
