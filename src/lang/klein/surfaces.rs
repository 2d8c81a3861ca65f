//! Runs one program on all twelve topologies, and formats the results as a table.

use super::{EDGE, Klein, Pointer, Topology, on_surface};
use crate::lang::Program;
use crate::machine::{Io, Pause, Runner, Snapshot, Status, StopCondition, StopConditions, quoted};
use crate::source::Diagnostic;

/// The step at which a run stops if it neither halts nor is proved endless. `--max-steps` overrides it.
const DEFAULT_STEP_LIMIT: u64 = 10_000_000;
/// The number of edge crossings that one slice of a [`DivergenceSearch`] compares.
const CROSSINGS_PER_SLICE: usize = 256;

/// The twelve runs, carried out one after another in short slices.
pub(crate) struct SurfaceComparison {
    program: Program,
    finds_divergence: bool,
    /// The topologies that have not been started, the next one last.
    waiting: Vec<Topology>,
    current: Option<SurfaceRun>,
}

/// How the run on one topology ended.
pub(crate) struct Outcome {
    pub topology: Topology,
    pub status: Status,
    pub runner: Runner,
    /// The first step after which the run differs from the run on the program's own topology.
    diverges_at: Option<u64>,
}

/// The work on one topology: first the run itself, and then the search for where it diverges.
struct SurfaceRun {
    topology: Topology,
    runner: Runner,
    /// How the run ended, once it has.
    status: Option<Status>,
    /// `None` once the search is over, or if none was asked for.
    divergence_search: Option<DivergenceSearch>,
    diverges_at: Option<u64>,
}

/// Two runs in lockstep, to find the first step after which their pointers differ.
struct DivergenceSearch {
    on_other_topology: Replay,
    on_own_topology: Replay,
}

enum SearchProgress {
    Unfinished,
    DivergesAt(u64),
    NeverDiverges,
}

/// A run with its own input and output.
struct Replay {
    snapshot: Snapshot,
    io: Io,
}

impl SurfaceComparison {
    /// With `finds_divergence`, each outcome also says where its run first differs from that of `program` itself.
    pub(crate) fn new(program: &Program, finds_divergence: bool) -> Self {
        let mut waiting: Vec<_> = Topology::all().collect();
        waiting.reverse();
        Self { program: program.clone(), finds_divergence, waiting, current: None }
    }

    /// Returns how many of the twelve runs have not ended yet.
    pub(crate) fn remaining(&self) -> usize {
        self.waiting.len() + usize::from(self.current.is_some())
    }

    /// Does a short slice of work. Returns an outcome if that finished one of the runs.
    pub(crate) fn work(&mut self) -> Result<Option<Outcome>, Diagnostic> {
        let Some(mut run) = self.current.take() else {
            if let Some(topology) = self.waiting.pop() {
                self.current = Some(self.begin(topology)?);
            }
            return Ok(None);
        };
        match run.status {
            None => run.status = run.runner.work().status(),
            Some(_) if run.divergence_search.is_some() => run.search_for_divergence(),
            Some(status) => {
                let SurfaceRun { topology, runner, diverges_at, .. } = run;
                return Ok(Some(Outcome { topology, status, runner, diverges_at }));
            }
        }
        self.current = Some(run);
        Ok(None)
    }

    fn begin(&self, topology: Topology) -> Result<SurfaceRun, Diagnostic> {
        let program = self.program.with_options(&on_surface(self.program.options(), topology))?;
        let last_step = program.options().max_steps.unwrap_or(DEFAULT_STEP_LIMIT);
        let Replay { snapshot, io } = Replay::start(&program);
        let runner = Runner::new(snapshot, io, last_step).detecting_loops(true);
        let divergence_search = self.finds_divergence.then(|| DivergenceSearch {
            on_other_topology: Replay::start(&program),
            on_own_topology: Replay::start(&self.program),
        });
        Ok(SurfaceRun { topology, runner, status: None, divergence_search, diverges_at: None })
    }
}

impl SurfaceRun {
    /// Does a slice of the search for the divergence, which covers the steps that the finished run took.
    fn search_for_divergence(&mut self) {
        let Some(search) = &mut self.divergence_search else { return };
        match search.work(self.runner.snapshot.step) {
            SearchProgress::Unfinished => {}
            SearchProgress::DivergesAt(step) => {
                self.diverges_at = Some(step);
                self.divergence_search = None;
            }
            SearchProgress::NeverDiverges => self.divergence_search = None,
        }
    }
}

impl DivergenceSearch {
    /// Advances both runs for a short while, but not beyond `last_step`.
    ///
    /// The runs can only diverge where they cross an edge, so they are compared only there.
    fn work(&mut self, last_step: u64) -> SearchProgress {
        let mut at_edges = StopConditions::new([StopCondition::Event(EDGE)]);
        for _ in 0..CROSSINGS_PER_SLICE {
            let pause = self.on_other_topology.run(last_step, &mut at_edges);
            self.on_own_topology.run(last_step, &mut at_edges);
            let step = self.on_other_topology.snapshot.step;
            let has_steps_left = step < last_step;
            if pause == Pause::OutOfBudget && has_steps_left {
                return SearchProgress::Unfinished;
            }
            if self.on_other_topology.pointer() != self.on_own_topology.pointer() {
                return SearchProgress::DivergesAt(step);
            }
            let is_at_edge = matches!(pause, Pause::Triggered(..));
            if !is_at_edge || !has_steps_left {
                return SearchProgress::NeverDiverges;
            }
        }
        SearchProgress::Unfinished
    }
}

impl Replay {
    fn start(program: &Program) -> Self {
        let mut io = program.options().new_io();
        Self { snapshot: program.start(&mut io), io }
    }

    fn run(&mut self, last_step: u64, conditions: &mut StopConditions) -> Pause {
        self.snapshot.run(&mut self.io, last_step, conditions)
    }

    fn pointer(&self) -> Option<Pointer> {
        self.snapshot.machine.downcast().map(Klein::pointer)
    }
}

/// A row of the table of outcomes.
pub(crate) struct SurfaceRow {
    pub topology: Topology,
    cells: RowCells,
}

/// The text of each column.
struct RowCells {
    topology: String,
    surface: &'static str,
    status: &'static str,
    steps: String,
    diverges_at: String,
    /// The output of a run that halted, or the period of one that is endless.
    result: String,
}

impl SurfaceRow {
    pub(crate) fn new(outcome: &Outcome) -> Self {
        let Outcome { topology, status, runner, diverges_at } = outcome;
        let result = if let Some(proof) = runner.proof() {
            format!("(period {})", proof.period)
        } else if *status == Status::Halted {
            let output = runner.output();
            quoted(output.strip_suffix(b"\n").unwrap_or(output))
        } else {
            String::new()
        };
        let cells = RowCells {
            topology: topology.to_string(),
            surface: topology.surface(),
            status: status.name(),
            steps: runner.snapshot.step.to_string(),
            diverges_at: diverges_at.map_or("-".into(), |step| step.to_string()),
            result,
        };
        Self { topology: *topology, cells }
    }

    /// Returns the row of column titles. Its `topology` has no meaning.
    pub(crate) fn heading() -> Self {
        let cells = RowCells {
            topology: "topology".into(),
            surface: "surface",
            status: "status",
            steps: "steps".into(),
            diverges_at: "parts at".into(),
            result: "output".into(),
        };
        Self { topology: Topology::default(), cells }
    }

    /// Formats the row. `shows_divergence` adds the column `parts at`, which only the debugger shows, because
    /// only it has a current run to compare with.
    pub(crate) fn line(&self, shows_divergence: bool) -> String {
        let RowCells { topology, surface, status, steps, diverges_at, result } = &self.cells;
        let divergence = if shows_divergence { format!("{diverges_at:>8}  ") } else { String::new() };
        format!("{topology:8}  {surface:16}  {status:12} {steps:>8}  {divergence}{result}").trim_end().into()
    }
}
