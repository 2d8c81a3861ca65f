//! Each file's stops and displays, kept as a saved command file.
//!
//! A breakpoint is followed by a comment, `# anchor ID TEXT START END [ROWS COLUMN]`, that gives its bytes in one
//! of the stored [`Texts`].

use std::collections::HashSet;
use std::fmt::Write as _;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::texts::Texts;
use super::{create_private_folder, name_of};
use crate::console::{Console, saved, wording};
use crate::debugger::{Core, Poll, Relocation, Request, Session, Stop, Trigger};
use crate::lang::Program;
use crate::machine::Anchor;
use crate::source::{Diagnostic, Source, Span, count, describe_io, write_atomically};

pub(in crate::tui) struct RememberedStops {
    path: PathBuf,
    lock: PathBuf,
    texts: Texts,
    /// What this debugger had when it last read or wrote the file, by which its own changes are known.
    base: Vec<Entry>,
}

#[derive(Clone)]
enum Entry {
    Stop(Stop),
    Display(String),
}

impl RememberedStops {
    fn new(state_folder: &Path, name: &str) -> Self {
        Self {
            path: state_folder.join("stops").join(format!("{name}.qt")),
            lock: state_folder.join("lock"),
            texts: Texts::new(state_folder.join("texts").join(name)),
            base: Vec::new(),
        }
    }

    /// For a program that has just been given a file. Its stops are added to any that the name had.
    pub(in crate::tui) fn begin(state_folder: &Path, program: &Program) -> Option<Self> {
        Some(Self::new(state_folder, &name_of(program)?))
    }

    /// Restores what was remembered, with a warning if a breakpoint could not be followed to its instruction.
    /// After an error nothing is remembered, so a damaged file stays as it is.
    pub(in crate::tui) fn restore(
        state_folder: &Path,
        core: &mut Core,
    ) -> Result<(Option<Self>, Option<Diagnostic>), Diagnostic> {
        let Some(name) = name_of(&core.session().program) else { return Ok((None, None)) };
        let mut remembered = Self::new(state_folder, &name);
        let unanchored = remembered.read_into(core)?;
        remembered.base = entries(core.session());
        let doubt = remembered.doubt(core.session(), unanchored);
        Ok((Some(remembered), doubt))
    }

    /// Writes this debugger's changes into the file, and keeps those that others have made.
    pub(in crate::tui) fn update(&mut self, session: &Session) -> Result<(), Diagnostic> {
        let ours = entries(session);
        if ours.iter().map(Entry::key).eq(self.base.iter().map(Entry::key)) {
            return Ok(());
        }
        self.path.parent().map_or(Ok(()), create_private_folder).map_err(|error| {
            Diagnostic::error(format!("cannot write {}: {}", self.path.display(), describe_io(&error)))
        })?;
        // Where the file system has no locks, the merge is still right unless two write at the same moment.
        let _lock = File::create(&self.lock).and_then(|file| file.lock().map(|()| file));
        let mut stored = Core::new(&session.program);
        self.read_into(&mut stored)?;

        let mut relocation = Relocation::new(session.machine().map());
        for entry in &mut self.base {
            if let Entry::Stop(Stop { trigger: Trigger::At(at, _), .. }) = entry {
                *at = relocation.apply(at);
            }
        }
        let merged = merge(&self.base, &ours, entries(stored.session()));
        self.write(&merged)?;
        self.base = ours;
        Ok(())
    }

    /// Gives the number of breakpoints that had no anchor to follow.
    fn read_into(&mut self, core: &mut Core) -> Result<usize, Diagnostic> {
        if !self.path.exists() {
            return Ok(0);
        }
        // The present text need not be read from its copy.
        self.texts.name_of(core.session().machine().map().source());
        let mut read = || {
            let source = Source::read(&self.path)?;
            let anchors: Vec<_> =
                source.text().lines().filter_map(|line| parse_anchor(line, &mut self.texts)).collect();
            run(source, core).map(|()| anchors)
        };
        let anchors = read().map_err(|error| {
            error
                .reworded(|problem| format!("the remembered stops are damaged: {problem}"))
                .help(format!("mend or delete {}; until then it is left alone", self.path.display()))
        })?;
        let breakpoints =
            core.session().stops.iter().filter(|(_, stop)| matches!(stop.trigger, Trigger::At(..)));
        let unanchored = breakpoints.count().saturating_sub(anchors.len());
        core.begin(Request::Reanchor(anchors));
        Ok(unanchored)
    }

    fn doubt(&self, session: &Session, unanchored: usize) -> Option<Diagnostic> {
        let modified = |path: &Path| path.metadata().ok()?.modified().ok();
        let is_edited = session.program.path().ok().and_then(modified) > modified(&self.path);
        let message = match session.stops.iter().filter(|(_, stop)| stop.is_unresolved()).count() {
            0 if unanchored > 0 && is_edited => "the file has changed since its breakpoints were set".into(),
            0 => return None,
            lost => format!("the file no longer has the instruction of {}", count(lost, "breakpoint")),
        };
        Some(Diagnostic::warning(message).help("`breakpoints` lists them"))
    }

    fn write(&mut self, entries: &[Entry]) -> Result<(), Diagnostic> {
        let (mut file, mut texts, mut id) = (saved::format_line() + "\n", HashSet::new(), 0);
        for entry in entries {
            let _ = writeln!(file, "{}", entry.command());
            let Entry::Stop(stop) = entry else { continue };
            id += 1;
            if let Trigger::At(at, _) = &stop.trigger
                && let Some((text, Anchor { span, beyond })) = &at.anchor
            {
                let name = self.texts.name_of(text);
                let beyond = beyond.map(|[rows, column]| format!(" {rows} {column}")).unwrap_or_default();
                let _ = writeln!(file, "# anchor {id} {name} {} {}{beyond}", span.start(), span.end());
                texts.insert(name);
            }
            if !stop.is_enabled {
                let _ = writeln!(file, "disable {id}");
            }
        }
        self.texts.store(&texts);
        write_atomically(&self.path, &file)?;
        self.texts.keep_only(&texts);
        Ok(())
    }
}

impl Entry {
    fn command(&self) -> String {
        match self {
            Self::Stop(stop) => wording::stop_command(stop),
            Self::Display(expr) => format!("display {expr}"),
        }
    }

    /// Which entry it is. One that has lost its instruction is not the one that now has its position.
    fn identity(&self) -> (String, bool) {
        (self.command(), matches!(self, Self::Stop(stop) if stop.is_unresolved()))
    }

    /// The same, and how it is set.
    fn key(&self) -> ((String, bool), bool) {
        (self.identity(), matches!(self, Self::Stop(stop) if stop.is_enabled))
    }
}

fn entries(session: &Session) -> Vec<Entry> {
    let stops = session.stops.iter().map(|(_, stop)| Entry::Stop(stop.clone()));
    stops.chain(session.displays.iter().map(|(_, expr)| Entry::Display(expr.text.clone()))).collect()
}

/// `theirs`, with the changes that led from `base` to `ours`, and each entry once.
fn merge(base: &[Entry], ours: &[Entry], theirs: Vec<Entry>) -> Vec<Entry> {
    let [before, stored] =
        [base, &theirs].map(|entries| entries.iter().map(Entry::key).collect::<HashSet<_>>());
    let kept = ours.iter().filter(|entry| !before.contains(&entry.key()) || stored.contains(&entry.key()));
    let added = theirs.into_iter().filter(|entry| !before.contains(&entry.key()));
    let mut seen = HashSet::new();
    kept.cloned().chain(added).filter(|entry| seen.insert(entry.identity())).collect()
}

fn parse_anchor(line: &str, texts: &mut Texts) -> Option<(u64, (Arc<Source>, Anchor))> {
    let mut words = line.strip_prefix("# anchor ")?.split_whitespace();
    let (id, text) = (words.next()?.parse().ok()?, texts.get(words.next()?)?);
    let numbers: Vec<u32> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let (&[start, end], beyond) = numbers.split_first_chunk()?;
    let anchor = Anchor { span: Span::new(start as usize..end as usize), beyond: beyond.try_into().ok() };
    Some((id, (text, anchor)))
}

fn run(source: Source, core: &mut Core) -> Result<(), Diagnostic> {
    let (mut console, start) = (Console::default(), Instant::now());
    console.begin_saved(core, source)?;
    while start.elapsed() < Duration::from_secs(2) {
        if let Poll::Idle = console.poll(core)? {
            return Ok(());
        }
    }
    console.interrupt(core);
    Err(Diagnostic::error("they start a run that does not end"))
}
