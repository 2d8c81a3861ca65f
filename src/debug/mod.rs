//! The debugger: history, stops, expressions and commands. It knows no screen.
//!
//! The screen, `--batch` and the library all drive the same [`Debugger`] with the same commands.

mod change;
mod checkpoints;
pub(crate) mod command;
mod expr;
mod history;
mod job;
mod numbered;
mod recall;
pub(crate) mod saved;
mod script;
mod session;
mod stops;

use std::fmt;
use std::time::{Duration, Instant};

pub(crate) use change::Change;
pub use expr::Value;
pub(crate) use expr::{Expr, parse_number, parse_size};
use job::{Flow, Forward, Job};
pub(crate) use job::{Progress, SurfaceRow};
pub(crate) use recall::{Recall, VISIT_WINDOW};
use script::{Script, Scripts};
pub(crate) use session::{Reason, Session};
pub(crate) use stops::{Stop, Trigger};

use crate::lang::Program;
use crate::machine::{Moment, Stall, Status};
use crate::source::{Diagnostic, Source, visible};

/// A program under the debugger's commands, with unlimited travel through its run.
pub struct Debugger {
    session: Session,
    recall: Recall,
    job: Option<Box<dyn Job>>,
    scripts: Scripts,
    replies: Vec<Reply>,
    can_be_interrupted: bool,
    /// The revision of history and the length of input at the last look ahead.
    looked_ahead: Option<(u64, usize)>,
}

/// What a command has to say, or asks of the front end.
#[derive(Debug)]
pub(crate) enum Reply {
    Said(String),
    /// The present has moved or changed. The text is for front ends that do not show that anyway.
    Moved(String),
    Output(Vec<u8>),
    Warning(Diagnostic),
    Twists(String),
    Surfaces(Vec<SurfaceRow>),
    Help,
    Theme(String),
    Edit,
    Quit,
}

/// What a command leaves to be done.
enum Effect {
    Nothing,
    Moved,
    Reply(Reply),
    Job(Box<dyn Job>),
    Script(Script),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Activity {
    Idle,
    Busy,
    /// A move is waiting for [`Debugger::feed`], or to be given up with [`Debugger::starve`].
    WantsInput,
}

impl Debugger {
    /// Opens `program` at step 0.
    pub fn new(program: &Program) -> Self {
        Self {
            session: Session::new(program.clone()),
            recall: Recall::default(),
            job: None,
            scripts: Scripts::default(),
            replies: Vec::new(),
            can_be_interrupted: false,
            looked_ahead: None,
        }
    }

    /// Runs one command to its end, as `--batch` does, and gives its reply. A wrong command changes nothing.
    pub fn execute(&mut self, command: &str) -> Result<String, Diagnostic> {
        self.replies.clear();
        self.begin(command)?;
        loop {
            match self.work(Duration::from_secs(1))? {
                Activity::Idle => break,
                Activity::Busy => {}
                Activity::WantsInput => self.starve(),
            }
        }
        let texts: Result<Vec<_>, _> = self.take_replies().into_iter().map(Reply::into_text).collect();
        Ok(texts?.join("\n"))
    }

    /// The value of an expression at the present step.
    pub fn evaluate(&self, expression: &str) -> Result<Value, Diagnostic> {
        evaluate(expression, &self.session.now)
    }

    /// The present step.
    pub fn steps(&self) -> u64 {
        self.session.now.step
    }

    /// How the run stands at the present step.
    pub fn status(&self) -> Status {
        self.session.status()
    }

    /// What the program has printed by the present step.
    pub fn output(&self) -> &[u8] {
        self.session.output()
    }

    /// For a front end that can interrupt a run, which may therefore go on for ever.
    pub(crate) fn interruptible(self) -> Self {
        Self { can_be_interrupted: true, ..self }
    }

    pub(crate) fn session(&self) -> &Session {
        &self.session
    }

    /// Starts a command. Whatever it leaves to do is done by [`Debugger::work`].
    pub(crate) fn begin(&mut self, command: &str) -> Result<(), Diagnostic> {
        let source = Source::new("", command.replace(['\n', '\r'], " "));
        let effect = command::run(self, &source, (0..source.text().len()).into())?;
        self.take_effect(effect)
    }

    /// Starts the commands of a saved file, as `source` does.
    pub(crate) fn begin_saved(&mut self, source: Source) -> Result<(), Diagnostic> {
        saved::check_format(&source)?;
        self.take_effect(Effect::Script(Script::new(source, None)))
    }

    /// Starts a `continue` that goes no further than `steps`.
    pub(crate) fn begin_playing(&mut self, steps: u64) {
        self.session.unreached = None;
        self.job = Some(Box::new(Forward::playing(&self.session, self.steps().saturating_add(steps))));
    }

    /// Works on the command in hand for about `slice`.
    pub(crate) fn work(&mut self, slice: Duration) -> Result<Activity, Diagnostic> {
        let start = Instant::now();
        loop {
            match self.work_once() {
                Ok(Activity::Busy) if start.elapsed() < slice => {}
                Ok(activity) => return Ok(activity),
                Err(error) => {
                    self.job = None;
                    self.scripts.roll_back(&mut self.session);
                    return Err(error);
                }
            }
        }
    }

    fn work_once(&mut self) -> Result<Activity, Diagnostic> {
        let effect = if let Some(job) = &mut self.job {
            let flow = job.work(&mut self.session)?;
            self.replies.extend(job.take_warnings().into_iter().map(Reply::Warning));
            self.session.note_progress();
            match flow {
                Flow::Busy => return Ok(Activity::Busy),
                Flow::WantsInput => return Ok(Activity::WantsInput),
                Flow::Then(effect) => effect,
            }
        } else if self.scripts.is_running() {
            match self.scripts.next_line() {
                Some((source, line)) => command::run(self, &source, line)?,
                None => self.scripts.close(),
            }
        } else {
            return Ok(Activity::Idle);
        };
        self.job = None;
        self.take_effect(effect)?;
        Ok(if self.is_busy() { Activity::Busy } else { Activity::Idle })
    }

    fn take_effect(&mut self, effect: Effect) -> Result<(), Diagnostic> {
        match effect {
            Effect::Nothing => {}
            Effect::Moved | Effect::Reply(Reply::Said(_)) if self.scripts.is_restoring() => {}
            Effect::Moved => self.replies.push(Reply::Moved(self.session.whereabouts())),
            Effect::Reply(reply) => {
                if let Reply::Quit = reply {
                    self.scripts.abandon();
                }
                self.replies.push(reply);
            }
            Effect::Job(job) => self.job = Some(job),
            Effect::Script(script) => self.scripts.open(script, &self.session)?,
        }
        Ok(())
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.job.is_some() || self.scripts.is_running()
    }

    pub(crate) fn progress(&self) -> Option<Progress> {
        self.job.as_ref().map(|job| job.progress(&self.session))
    }

    pub(crate) fn take_replies(&mut self) -> Vec<Reply> {
        std::mem::take(&mut self.replies)
    }

    /// Stops whatever is in hand, at the step that it has reached.
    pub(crate) fn interrupt(&mut self) {
        if self.is_busy() {
            (self.job, self.session.reason) = (None, Reason::Interrupted);
            self.scripts.abandon();
        }
    }

    /// Ends the move that wants input, since there is none to give.
    pub(crate) fn starve(&mut self) {
        (self.job, self.session.reason) = (None, Reason::Stalled(Stall::NeedsInput));
        self.replies.push(Reply::Moved(self.session.whereabouts()));
    }

    /// Adds to the program's input. With `is_whole`, what has been added ends a line even without a line break.
    pub(crate) fn feed(&mut self, bytes: &[u8], is_whole: bool) {
        let io = &mut self.session.history.io;
        io.feed(bytes);
        if is_whole {
            io.seal_line();
        }
        if let Reason::Stalled(Stall::NeedsInput) = self.session.reason {
            self.session.reason = Reason::Arrived;
        }
        self.recall.doubt_next();
    }

    pub(crate) fn feed_line(&mut self, line: &str) {
        self.feed(&[], true);
        self.feed(format!("{line}\n").as_bytes(), true);
    }

    /// The recent past, unless [`Debugger::remember`] has yet to catch up with the present.
    pub(crate) fn recall(&self) -> Option<&Recall> {
        self.recall.is_current(&self.session).then_some(&self.recall)
    }

    /// Rebuilds the recent past for about `slice`.
    pub(crate) fn remember(&mut self, slice: Duration) {
        let start = Instant::now();
        let outlook = (self.session.revision, self.session.history.io.input().len());
        if self.looked_ahead.replace(outlook) != Some(outlook) {
            self.session.look_ahead();
        }
        while self.recall().is_none() {
            self.recall.work(&mut self.session);
            if start.elapsed() >= slice {
                break;
            }
        }
    }

    pub(crate) fn toggle_visits(&mut self) {
        self.recall.toggle_visits();
    }
}

impl fmt::Debug for Debugger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Debugger")
            .field("program", &self.session.program)
            .field("step", &self.steps())
            .finish_non_exhaustive()
    }
}

pub(crate) fn evaluate(expression: &str, moment: &Moment) -> Result<Value, Diagnostic> {
    let source = Source::new("", expression);
    Ok(Expr::parse(&source, (0..expression.len()).into(), &*moment.machine)?.value(moment.scene()))
}

impl Reply {
    /// The reply for a front end that has only text.
    pub(crate) fn into_text(self) -> Result<String, Diagnostic> {
        Ok(match self {
            Self::Said(text) | Self::Moved(text) | Self::Twists(text) => text,
            Self::Output(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            Self::Warning(warning) => warning.to_string(),
            Self::Surfaces(rows) => SurfaceRow::table(&rows, true).join("\n"),
            Self::Help => command::overview(),
            Self::Theme(_) => return Err(Diagnostic::error("`theme` needs the screen")),
            Self::Edit => {
                return Err(Diagnostic::error("`edit` needs the screen").help("edit the file, then `reload`"));
            }
            Self::Quit => String::new(),
        })
    }
}

impl Effect {
    fn say(text: impl Into<String>) -> Self {
        let lines: Vec<_> = text.into().split('\n').map(|line| visible(line).into_owned()).collect();
        Self::Reply(Reply::Said(lines.join("\n")))
    }

    fn job(job: impl Job + 'static) -> Self {
        Self::Job(Box::new(job))
    }
}

#[cfg(test)]
mod tests;
