//! The status of a run, as diagnostics and as JSON.

use std::io::{self, Write};
use std::ops::Range;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::machine::{
    Address, Blocked, DynMachine, Events, FieldInfo, Int, LoopProof, Runner, Shape, Snapshot, Warning,
};
use crate::source::Diagnostic;

/// Whether a run can go on, or why it has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The run can go on, perhaps once it has more input.
    Paused,
    /// The program ended.
    Halted,
    /// The next step is illegal.
    Fault,
    /// The run has taken the most steps allowed.
    StepLimit,
    /// The next step would make the state, or one integer, too large.
    MemoryLimit,
    /// The whole state repeated, with no input or output in between.
    Endless,
}

impl Status {
    /// Returns the exit code of a process whose run ends with this status.
    pub(crate) fn exit_code(self) -> u8 {
        match self {
            Self::Halted | Self::Paused => 0,
            Self::Fault => 1,
            Self::StepLimit | Self::MemoryLimit | Self::Endless => 3,
        }
    }

    /// Returns the status's name in JSON, such as `step-limit`.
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

/// Returns the error for a fault or a limit, with a caret under the instruction that could not run.
pub(crate) fn explain_blocked(blocked: &Blocked, snapshot: &Snapshot) -> Option<Diagnostic> {
    let (message, help) = blocked.cause()?;
    let status = Status::of_blocked(blocked).name();
    let error = Diagnostic::error(format!("{status} after step {}: {message}", snapshot.step)).help(help);
    Some(snapshot.machine.map().point(error, snapshot.machine.address()))
}

/// Reports each kind of run-time warning only once.
pub(crate) struct WarningFilter {
    pub unreported: Events,
}

impl WarningFilter {
    pub(crate) fn new() -> Self {
        Self { unreported: Events::WARNING }
    }

    /// Returns a diagnostic for each warning in `events` that has not been reported yet.
    /// The step that raised `events` ran the instruction at `address`, and led to `snapshot`.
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

/// The JSON object that `run --json` prints. It is serialized straight from the machine, without copying the state.
pub(crate) struct Report<'a> {
    pub language: &'static str,
    pub status: Status,
    pub proof: Option<LoopProof>,
    pub snapshot: &'a Snapshot,
    pub output: &'a [u8],
    /// Further entries for the end of the object.
    pub extra: Vec<(&'static str, serde_json::Value)>,
}

impl<'a> Report<'a> {
    pub(crate) fn of(language: &'static str, runner: &'a Runner) -> Self {
        Self {
            language,
            status: runner.status(),
            proof: runner.proof(),
            snapshot: &runner.snapshot,
            output: runner.output(),
            extra: Vec::new(),
        }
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

/// Serializes a machine's fields as an object, leaving out the derived ones.
struct State<'a>(&'a dyn DynMachine);

impl Serialize for State<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let machine = self.0;
        let mut object = serializer.serialize_map(None)?;
        for (field, info) in machine.names().into_iter().enumerate() {
            if !info.is_derived {
                let items = 0..machine.length(field);
                object.serialize_entry(info.text, &FieldSlice { machine, field, info, items })?;
            }
        }
        object.end()
    }
}

/// Serializes a range of a field's items in the shape `info.shape`.
struct FieldSlice<'a> {
    machine: &'a dyn DynMachine,
    field: usize,
    info: FieldInfo,
    items: Range<usize>,
}

impl FieldSlice<'_> {
    /// Splits the slice into slices of `size` items, each with the given `shape`.
    fn chunks(&self, shape: Shape, size: usize) -> impl Iterator<Item = Self> {
        let info = FieldInfo { shape, ..self.info };
        self.items.clone().step_by(size).map(move |start| Self { info, items: start..start + size, ..*self })
    }
}

impl Serialize for FieldSlice<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let value = || self.machine.read(self.field, self.items.start).unwrap_or(Int::ZERO);
        match self.info.shape {
            Shape::Number => match value() {
                Int::Small(small) if !self.info.is_unbounded => serializer.serialize_i64(small),
                unbounded => serializer.collect_str(&unbounded),
            },
            Shape::Flag => serializer.serialize_bool(!value().is_zero()),
            Shape::Word(words) => {
                value().to().and_then(|index: usize| words.get(index)).serialize(serializer)
            }
            Shape::List => serializer.collect_seq(self.chunks(Shape::Number, 1)),
            Shape::Matrix(side) => serializer.collect_seq(self.chunks(Shape::List, side)),
            Shape::Record(keys) => serializer.collect_map(keys.iter().zip(self.chunks(Shape::Number, 1))),
        }
    }
}
