//! Commands that belong to one language.

use super::{Command, Group, Outcome, Words};
use crate::debug::job::{FindTwists, Surfaces};
use crate::debug::{Debugger, Effect, Reason, Session};
use crate::lang::Language;
use crate::lang::cube::Hypercube;
use crate::lang::cube::finder::Finder;
use crate::lang::klein::{Klein, Topology, on_surface};
use crate::machine::{Int, Machine, fit};
use crate::source::Diagnostic;

pub(super) static GROUP: Group = Group {
    title: "For one language",
    commands: &[
        Command {
            name: "find",
            aliases: &[],
            arguments: "FACE VALUE",
            help: "CUBE: the shortest twists from the live cube after which that ring reads VALUE",
            run: find,
        },
        Command {
            name: "surfaces",
            aliases: &[],
            arguments: "",
            help: "Klein: run on all 12 topologies, and show where each run parts from this one",
            run: |debugger, words| {
                machine_of::<Klein>(&debugger.session, Language::Klein)?;
                words.end().map(|()| Effect::job(Surfaces::new(&debugger.session)))
            },
        },
        Command {
            name: "topology",
            aliases: &[],
            arguments: "NNN",
            help: "Klein: start again on that topology, with the stops kept",
            run: topology,
        },
    ],
};

fn machine_of<M: Machine>(session: &Session, language: Language) -> Result<&M, Diagnostic> {
    let actual = session.program.language();
    let problem =
        || Diagnostic::error(format!("this command is for {language}, and this is a {actual} program"));
    session.machine().downcast().ok_or_else(problem)
}

fn find(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let cube = machine_of::<Hypercube>(&debugger.session, Language::Cube)?.current();
    let face = words.word("a face")?.parse()?;
    let value = Int::from(words.number::<u64>("a value")?);
    let value = fit(&value, "a ring of 8 bits", 0..=u8::MAX).map_err(Diagnostic::error)?;
    words.end()?;
    Ok(Effect::job(FindTwists(Finder::new(cube, face, value)?)))
}

fn topology(debugger: &mut Debugger, words: &mut Words<'_>) -> Outcome {
    let session = &mut debugger.session;
    machine_of::<Klein>(session, Language::Klein)?;
    let topology: Topology = words.word("a topology")?.parse()?;
    words.end()?;
    session.replace_program(on_surface(&session.program, topology)?);
    session.reason = Reason::Note(format!("now on {topology}, a {}", topology.surface()));
    Ok(Effect::Moved)
}
