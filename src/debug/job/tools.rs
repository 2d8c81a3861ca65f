//! The two searches that belong to one language each: CUBE's twist finder and Klein's twelve surfaces.

use super::{Flow, Job, Progress};
use crate::debug::{Effect, Reply, Session};
use crate::lang::cube::finder::{Finder, spell};
use crate::lang::klein::{Outcome, Survey, Topology};
use crate::machine::{Status, quoted};
use crate::source::{Diagnostic, count};

pub(in crate::debug) struct FindTwists(pub Finder);

impl Job for FindTwists {
    fn work(&mut self, _session: &mut Session) -> Result<Flow, Diagnostic> {
        Ok(match self.0.work().as_deref() {
            None => Flow::Busy,
            Some([]) => Flow::Then(Effect::say("it reads that already: no twists needed")),
            Some(twists) => Flow::Then(Effect::Reply(Reply::Twists(spell(twists)))),
        })
    }

    fn progress(&self, _session: &Session) -> Progress {
        Progress::new(format!("trying runs of {}", count(self.0.length(), "turn")), None)
    }
}

pub(in crate::debug) struct Surfaces {
    survey: Survey,
    rows: Vec<SurfaceRow>,
}

/// A line of the table of surfaces.
#[derive(Clone, Debug)]
pub(crate) struct SurfaceRow {
    pub topology: Topology,
    status: Status,
    steps: u64,
    result: String,
    parts_at: Option<u64>,
}

impl Surfaces {
    pub(in crate::debug) fn new(session: &Session) -> Self {
        Self { survey: Survey::new(&session.program, true), rows: Vec::new() }
    }
}

impl Job for Surfaces {
    fn work(&mut self, _session: &mut Session) -> Result<Flow, Diagnostic> {
        self.rows.extend(self.survey.work()?.as_ref().map(SurfaceRow::new));
        Ok(match self.survey.remaining() {
            0 => Flow::Then(Effect::Reply(Reply::Surfaces(std::mem::take(&mut self.rows)))),
            _ => Flow::Busy,
        })
    }

    fn progress(&self, _session: &Session) -> Progress {
        Progress::new(
            "running on every surface",
            Some(self.rows.len() as f64 / Topology::all().count() as f64),
        )
    }
}

impl SurfaceRow {
    pub(crate) fn new(outcome: &Outcome) -> Self {
        let Outcome { topology, status, ref runner, parts_at } = *outcome;
        let output = runner.output();
        let result = match runner.proof() {
            Some(proof) => format!("(period {})", proof.period),
            None if status == Status::Halted => quoted(output.strip_suffix(b"\n").unwrap_or(output)),
            None => String::new(),
        };
        Self { topology, status, steps: runner.moment.step, result, parts_at }
    }

    /// The heading and a line for each row. Only a debugger has a present run for the others to part from.
    pub(crate) fn table(rows: &[Self], shows_parting: bool) -> Vec<String> {
        let line = |[topology, surface, status, steps, parts_at, result]: [String; 6]| {
            let parts_at = if shows_parting { format!("{parts_at:>8}  ") } else { String::new() };
            format!("{topology:8}  {surface:16}  {status:12} {steps:>8}  {parts_at}{result}")
                .trim_end()
                .to_owned()
        };
        let cells = |row: &Self| {
            let parts_at = row.parts_at.map_or("-".into(), |step| step.to_string());
            let (surface, status) = (row.topology.surface().into(), row.status.name().into());
            [row.topology.to_string(), surface, status, row.steps.to_string(), parts_at, row.result.clone()]
        };
        let heading = ["topology", "surface", "status", "steps", "parts at", "output"].map(String::from);
        [heading].into_iter().chain(rows.iter().map(cells)).map(line).collect()
    }
}
