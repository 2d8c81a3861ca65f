//! One program on all twelve surfaces.

use super::{EDGE, Klein, Topology, on_surface};
use crate::lang::Program;
use crate::machine::{Io, Pause, Runner, Snapshot, Status, StopCondition, StopConditions, quoted};
use crate::source::Diagnostic;

/// Runs that neither end nor provably loop stop here, unless the options set a limit.
const DEFAULT_STEP_LIMIT: u64 = 10_000_000;

/// The twelve runs, worked through in slices.
pub(crate) struct SurfaceComparison {
    program: Program,
    finds_partings: bool,
    waiting: Vec<Topology>,
    current: Option<SurfaceRun>,
}

/// How the run on one surface ended.
pub(crate) struct Outcome {
    pub topology: Topology,
    pub status: Status,
    pub runner: Runner,
    /// The first step after which it differs from the run on the program's own surface.
    pub parts_at: Option<u64>,
}

struct SurfaceRun {
    topology: Topology,
    runner: Runner,
    /// This run and the program's own, side by side for as long as they agree.
    pair: Option<[(Snapshot, Io); 2]>,
    parts_at: Option<u64>,
    status: Option<Status>,
}

impl SurfaceComparison {
    pub(crate) fn new(program: &Program, finds_partings: bool) -> Self {
        let mut waiting: Vec<_> = Topology::all().collect();
        waiting.reverse();
        Self { program: program.clone(), finds_partings, waiting, current: None }
    }

    /// How many of the twelve have not ended yet.
    pub(crate) fn remaining(&self) -> usize {
        self.waiting.len() + usize::from(self.current.is_some())
    }

    /// Does a short slice of work, which may end one run.
    pub(crate) fn work(&mut self) -> Result<Option<Outcome>, Diagnostic> {
        let Some(mut run) = self.current.take() else {
            self.current = self.waiting.pop().map(|topology| self.begin(topology)).transpose()?;
            return Ok(None);
        };
        match run.status {
            None => run.status = run.runner.work().status(),
            Some(_) if run.pair.is_some() => run.compare(),
            Some(status) => {
                let SurfaceRun { topology, runner, parts_at, .. } = run;
                return Ok(Some(Outcome { topology, status, runner, parts_at }));
            }
        }
        self.current = Some(run);
        Ok(None)
    }

    fn begin(&self, topology: Topology) -> Result<SurfaceRun, Diagnostic> {
        let program = self.program.with_options(&on_surface(self.program.options(), topology))?;
        let options = program.options();
        let start = |program: &Program| {
            let mut io = Io::keeping_output(options.limits().kept_output());
            (program.start(&mut io), io)
        };
        let (snapshot, io) = start(&program);
        let runner = Runner::new(snapshot, io, options.max_steps.unwrap_or(DEFAULT_STEP_LIMIT)).proving(true);
        Ok(SurfaceRun {
            topology,
            runner,
            pair: self.finds_partings.then(|| [&program, &self.program].map(start)),
            parts_at: None,
            status: None,
        })
    }
}

impl SurfaceRun {
    /// Takes both runs to their next edge, the only place where they can part.
    fn compare(&mut self) {
        let Some(pair) = &mut self.pair else { return };
        let until = self.runner.snapshot.step;
        let mut edges = StopConditions::new([StopCondition::Event(EDGE)]);
        for _ in 0..256 {
            let pauses = pair.each_mut().map(|(snapshot, io)| snapshot.run(io, until, &mut edges));
            let [ours, theirs] =
                pair.each_ref().map(|(snapshot, _)| snapshot.machine.downcast().map(Klein::pointer));
            let step = pair[0].0.step;
            self.parts_at = (ours != theirs).then_some(step);
            match pauses[0] {
                Pause::Triggered(..) if ours == theirs && step < until => {}
                Pause::OutOfBudget if step < until => return,
                _ => return self.pair = None,
            }
        }
    }
}

/// A line of the table of surfaces.
pub(crate) struct SurfaceRow {
    pub topology: Topology,
    cells: [String; 6],
}

impl SurfaceRow {
    pub(crate) fn new(&Outcome { topology, status, ref runner, parts_at }: &Outcome) -> Self {
        let output = runner.output();
        let result = match runner.proof() {
            Some(proof) => format!("(period {})", proof.period),
            None if status == Status::Halted => quoted(output.strip_suffix(b"\n").unwrap_or(output)),
            None => String::new(),
        };
        let (steps, parts_at) =
            (runner.snapshot.step.to_string(), parts_at.map_or("-".into(), |step| step.to_string()));
        Self {
            topology,
            cells: [
                topology.to_string(),
                topology.surface().into(),
                status.name().into(),
                steps,
                parts_at,
                result,
            ],
        }
    }

    pub(crate) fn heading() -> Self {
        let cells = ["topology", "surface", "status", "steps", "parts at", "output"].map(String::from);
        Self { topology: Topology::default(), cells }
    }

    /// Only a debugger has a present run for the others to part from.
    pub(crate) fn line(&self, shows_parting: bool) -> String {
        let [topology, surface, status, steps, parts_at, result] = &self.cells;
        let parts_at = if shows_parting { format!("{parts_at:>8}  ") } else { String::new() };
        format!("{topology:8}  {surface:16}  {status:12} {steps:>8}  {parts_at}{result}").trim_end().into()
    }
}
