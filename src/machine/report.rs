//! How a run stands, in words and as JSON.

use std::io::{self, Write};
use std::ops::Range;

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{
    Address, Blocked, DynMachine, Events, FieldInfo, Int, LoopProof, Runner, Shape, Snapshot, Warning,
};
use crate::source::Diagnostic;

/// How a run stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It can go on, perhaps once it has more input.
    Paused,
    /// The program ended.
    Halted,
    /// The next step is illegal.
    Fault,
    /// It has taken the most steps allowed.
    StepLimit,
    /// The next step would make its state, or one integer, too large.
    MemoryLimit,
    /// Its whole state came round again with no input or output in between.
    Endless,
}

impl Status {
    /// Of a process that ends with it.
    pub(crate) fn exit_code(self) -> u8 {
        match self {
            Self::Halted | Self::Paused => 0,
            Self::Fault => 1,
            Self::StepLimit | Self::MemoryLimit | Self::Endless => 3,
        }
    }

    /// Its name in JSON, such as `step-limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Paused => "paused",
            Self::Halted => "halted",
            Self::Fault => "fault",
            Self::StepLimit => "step-limit",
            Self::MemoryLimit => "memory-limit",
            Self::Endless => "endless",
        }
    }

    pub(crate) fn of_blocked(blocked: &Blocked) -> Self {
        match blocked {
            Blocked::Halted => Self::Halted,
            Blocked::NeedsInput | Blocked::Unfinished => Self::Paused,
            Blocked::Fault(_) => Self::Fault,
            Blocked::Limit(_) => Self::MemoryLimit,
        }
    }
}

/// The error for a fault or a limit, with a caret under the instruction that could not run.
pub(crate) fn explain_blocked(blocked: &Blocked, snapshot: &Snapshot) -> Option<Diagnostic> {
    let (message, help) = blocked.cause()?;
    let status = Status::of_blocked(blocked).name();
    let error = Diagnostic::error(format!("{status} after step {}: {message}", snapshot.step)).help(help);
    Some(snapshot.machine.map().point(error, snapshot.machine.address()))
}

/// Tells of each kind of run-time warning once.
pub(crate) struct WarningFilter {
    pub unreported: Events,
}

impl WarningFilter {
    pub(crate) fn new() -> Self {
        Self { unreported: Events::WARNING }
    }

    /// What is new among the `events` of the step that led from `address` to `snapshot`.
    pub(crate) fn report(
        &mut self,
        snapshot: &Snapshot,
        address: Address,
        events: Events,
    ) -> Vec<Diagnostic> {
        let fresh = events & self.unreported;
        self.unreported -= events;
        let explain = |warning: &Warning| {
            let warning =
                warning.diagnostic().reworded(|message| format!("step {}: {message}", snapshot.step));
            snapshot.machine.map().point(warning, address)
        };
        fresh.warnings(snapshot.machine.executable().warnings()).map(explain).collect()
    }
}

/// The object that `run --json` prints. It is written straight from the machine, however large.
pub(crate) struct Report<'a> {
    pub language: &'static str,
    pub status: Status,
    pub proof: Option<LoopProof>,
    pub snapshot: &'a Snapshot,
    pub output: &'a [u8],
    pub extra: Vec<(&'static str, serde_json::Value)>,
}

impl<'a> Report<'a> {
    pub(crate) fn of(language: &'static str, runner: &'a Runner) -> Self {
        let (status, proof, output) = (runner.status(), runner.proof(), runner.output());
        Self { language, status, proof, snapshot: &runner.snapshot, output, extra: Vec::new() }
    }

    pub(crate) fn write_line(&self, mut writer: impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut writer, self)?;
        writeln!(writer)
    }

    pub(crate) fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("language", self.language)?;
        object.serialize_entry("status", self.status.name())?;
        object.serialize_entry("steps", &self.snapshot.step)?;
        object.serialize_entry("output", &String::from_utf8_lossy(self.output))?;
        object.serialize_entry("state", &State(&*self.snapshot.machine))?;
        if let Some(proof) = self.proof {
            object.serialize_entry("period", &proof.period)?;
        }
        for (key, value) in &self.extra {
            object.serialize_entry(key, value)?;
        }
        object.end()
    }
}

struct State<'a>(&'a dyn DynMachine);

impl Serialize for State<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let machine = self.0;
        let stored = machine.names().into_iter().enumerate().filter(|(_, name)| !name.is_derived);
        let entry = |(field, name): (usize, FieldInfo)| {
            (name.text, Part { machine, field, name, items: 0..machine.length(field) })
        };
        serializer.collect_map(stored.map(entry))
    }
}

/// Some items of a field, seen in the shape of `name`.
struct Part<'a> {
    machine: &'a dyn DynMachine,
    field: usize,
    name: FieldInfo,
    items: Range<usize>,
}

impl Serialize for Part<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts = |shape, size| {
            let name = FieldInfo { shape, ..self.name };
            self.items.clone().step_by(size).map(move |start| Part {
                name,
                items: start..start + size,
                ..*self
            })
        };
        let value = || self.machine.read(self.field, self.items.start).unwrap_or(Int::ZERO);
        match self.name.shape {
            Shape::Number => match value() {
                Int::Small(small) if !self.name.is_unbounded => serializer.serialize_i64(small),
                unbounded => serializer.collect_str(&unbounded),
            },
            Shape::Flag => serializer.serialize_bool(!value().is_zero()),
            Shape::Word(words) => {
                value().to().and_then(|index: usize| words.get(index)).serialize(serializer)
            }
            Shape::List => serializer.collect_seq(parts(Shape::Number, 1)),
            Shape::Matrix(side) => serializer.collect_seq(parts(Shape::List, side)),
            Shape::Record(keys) => serializer.collect_map(keys.iter().zip(parts(Shape::Number, 1))),
        }
    }
}
