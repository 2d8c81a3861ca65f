//! The file that holds one program's stops and displays. It has the format of a saved command file.
//!
//! Each breakpoint is followed by a comment, `# anchor ID TEXT START END [ROWS COLUMN]`. `ID` is the stop's number.
//! `TEXT` names one of the stored [`Texts`], and the other numbers are the breakpoint's [`Anchor`] in that text.

use std::collections::HashSet;
use std::fmt::Write as _;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use super::entries::{self, Entry};
use super::texts::Texts;
use super::{create_private_folder, io_failure, storage_name};
use crate::console::{Console, saved};
use crate::debugger::{Core, Poll, Relocation, Request, Session, Stop, Trigger};
use crate::lang::Program;
use crate::machine::Anchor;
use crate::source::{Diagnostic, Source, Span, count, write_safely};

/// How long the file's commands may run. Only a file that was edited by hand can take that long.
const COMMANDS_TIME_LIMIT: Duration = Duration::from_secs(2);

/// The number of a stop, and then its text and its anchor in that text, as [`Request::Reanchor`] takes them.
type StopAnchor = (u64, (Arc<Source>, Anchor));

pub(super) struct StopsFile {
    path: PathBuf,
    /// A file that a debugger locks while it updates any file of stops.
    lock_path: PathBuf,
    texts: Texts,
    /// The entries that this debugger had when it last read or wrote the file. Its own changes are found against these.
    base: Vec<Entry>,
}

impl StopsFile {
    /// Returns the file for `program`, which need not exist yet. A program without a lasting name has none.
    pub(super) fn of(state_folder: &Path, program: &Program) -> Option<Self> {
        let name = storage_name(program)?;
        Some(Self {
            path: state_folder.join("stops").join(format!("{name}.qt")),
            lock_path: state_folder.join("lock"),
            texts: Texts::new(state_folder.join("texts").join(name)),
            base: Vec::new(),
        })
    }

    /// Adds the file's entries to `core`. Returns a warning if a breakpoint may have lost its instruction.
    pub(super) fn restore(&mut self, core: &mut Core) -> Result<Option<Diagnostic>, Diagnostic> {
        let unanchored_count = self.read_into(core)?;
        self.base = Entry::all_of(core.session());
        Ok(self.breakpoint_warning(core.session(), unanchored_count))
    }

    /// Writes this debugger's changes to the file, and keeps the changes that other debuggers have made to it.
    pub(super) fn update(&mut self, session: &Session) -> Result<(), Diagnostic> {
        let ours = Entry::all_of(session);
        if entries::are_same(&self.base, &ours) {
            return Ok(());
        }
        if let Some(folder) = self.path.parent() {
            create_private_folder(folder).map_err(|error| io_failure("write", &self.path, &error))?;
        }
        // A failure to lock is ignored. The merge is still right, unless two debuggers write at the same moment.
        let _lock = File::create(&self.lock_path).and_then(|file| file.lock().map(|()| file));

        let mut scratch_core = Core::new(&session.program);
        self.read_into(&mut scratch_core)?;
        let theirs = Entry::all_of(scratch_core.session());
        self.relocate_base(session);
        self.write(&entries::merge(&self.base, &ours, &theirs))?;
        self.base = ours;
        Ok(())
    }

    /// Moves the breakpoints of `base` into the present text, so that they can be compared with the others.
    fn relocate_base(&mut self, session: &Session) {
        let mut relocation = Relocation::new(session.machine().map());
        for entry in &mut self.base {
            if let Entry::Stop(Stop { trigger: Trigger::At(address, _), .. }) = entry {
                *address = relocation.apply(address);
            }
        }
    }

    /// Adds the file's entries to `core`, and returns how many breakpoints had no usable anchor.
    fn read_into(&mut self, core: &mut Core) -> Result<usize, Diagnostic> {
        if !self.path.exists() {
            return Ok(0);
        }
        // Anchors in the present text can then be followed without reading its stored copy.
        self.texts.register(core.session().machine().map().source());
        let anchors = self.run_and_read_anchors(core).map_err(|error| {
            error
                .reworded(|problem| format!("the remembered stops are damaged: {problem}"))
                .help(format!("mend or delete {}; until then it is left alone", self.path.display()))
        })?;
        let breakpoints =
            core.session().stops.iter().filter(|(_, stop)| matches!(stop.trigger, Trigger::At(..)));
        let unanchored_count = breakpoints.count().saturating_sub(anchors.len());
        core.begin(Request::Reanchor(anchors));
        Ok(unanchored_count)
    }

    /// Runs the file's commands on `core`, and returns the anchors in the file's comments.
    fn run_and_read_anchors(&mut self, core: &mut Core) -> Result<Vec<StopAnchor>, Diagnostic> {
        let commands = Source::read(&self.path)?;
        let anchors =
            commands.text().lines().filter_map(|line| parse_anchor(line, &mut self.texts)).collect();
        run_commands(commands, core)?;
        Ok(anchors)
    }

    /// Returns a warning if a breakpoint has lost its instruction, or has no anchor and the program has changed.
    fn breakpoint_warning(&self, session: &Session, unanchored_count: usize) -> Option<Diagnostic> {
        let lost_count = session.stops.iter().filter(|(_, stop)| stop.is_unresolved()).count();
        let is_program_newer = session.program.path().ok().and_then(modified_at) > modified_at(&self.path);
        let message = if lost_count > 0 {
            format!("the file no longer has the instruction of {}", count(lost_count, "breakpoint"))
        } else if unanchored_count > 0 && is_program_newer {
            "the file has changed since its breakpoints were set".into()
        } else {
            return None;
        };
        Some(Diagnostic::warning(message).help("`breakpoints` lists them"))
    }

    /// Replaces the file with `entries`, and keeps copies of just the texts that their anchors refer to.
    fn write(&mut self, entries: &[Entry]) -> Result<(), Diagnostic> {
        let mut content = saved::format_line() + "\n";
        let mut text_names = HashSet::new();
        let mut stop_id = 0;
        for entry in entries {
            let _ = writeln!(content, "{}", entry.command());
            let Entry::Stop(stop) = entry else { continue };
            stop_id += 1;
            if let Trigger::At(address, _) = &stop.trigger
                && let Some((text, anchor)) = &address.anchor
            {
                let text_name = self.texts.register(text);
                let _ = writeln!(content, "{}", format_anchor(stop_id, &text_name, anchor));
                text_names.insert(text_name);
            }
            if !stop.is_enabled {
                let _ = writeln!(content, "disable {stop_id}");
            }
        }
        // In this order, the file never refers to a text that has been deleted or is yet to be written.
        self.texts.store(&text_names);
        write_safely(&self.path, &content)?;
        self.texts.keep_only(&text_names);
        Ok(())
    }
}

fn modified_at(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

fn format_anchor(stop_id: u64, text_name: &str, anchor: &Anchor) -> String {
    let line = format!("# anchor {stop_id} {text_name} {} {}", anchor.span.start(), anchor.span.end());
    match anchor.beyond {
        Some([rows, column]) => format!("{line} {rows} {column}"),
        None => line,
    }
}

/// Parses `line` as an anchor comment. Returns `None` if it is not one, or if its text is not among `texts`.
fn parse_anchor(line: &str, texts: &mut Texts) -> Option<StopAnchor> {
    let mut words = line.strip_prefix("# anchor ")?.split_whitespace();
    let stop_id = words.next()?.parse().ok()?;
    let text = texts.get(words.next()?)?;
    let numbers: Vec<u32> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let (&[start, end], beyond) = numbers.split_first_chunk()?;
    let anchor = Anchor { span: Span::new(start as usize..end as usize), beyond: beyond.try_into().ok() };
    Some((stop_id, (text, anchor)))
}

/// Runs `commands` on `core` to their end, and ignores their replies.
fn run_commands(commands: Source, core: &mut Core) -> Result<(), Diagnostic> {
    let mut console = Console::default();
    let start = Instant::now();
    console.begin_saved(core, commands)?;
    while start.elapsed() < COMMANDS_TIME_LIMIT {
        if let Poll::Idle = console.poll(core)? {
            return Ok(());
        }
    }
    console.interrupt(core);
    Err(Diagnostic::error("they start a run that does not end"))
}
