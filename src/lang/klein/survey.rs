//! One program on all twelve surfaces.

use super::{Klein, Topology, on_surface};
use crate::lang::Program;
use crate::machine::{Events, Io, Moment, Pause, Runner, Status, Tripwires, Wire};
use crate::source::Diagnostic;

/// Runs that neither end nor provably loop stop here, unless the options set a limit.
const DEFAULT_STEP_LIMIT: u64 = 10_000_000;

/// The twelve runs, worked through in slices.
pub(crate) struct Survey {
    program: Program,
    finds_partings: bool,
    waiting: Vec<Topology>,
    current: Option<Trial>,
}

/// How the run on one surface ended.
pub(crate) struct Outcome {
    pub topology: Topology,
    pub status: Status,
    pub runner: Runner,
    /// The first step after which it differs from the run on the program's own surface.
    pub parts_at: Option<u64>,
}

struct Trial {
    topology: Topology,
    runner: Runner,
    /// This run and the program's own, side by side for as long as they agree.
    pair: Option<[(Moment, Io); 2]>,
    parts_at: Option<u64>,
    status: Option<Status>,
}

impl Survey {
    pub(crate) fn new(program: &Program, finds_partings: bool) -> Self {
        let mut waiting: Vec<_> = Topology::all().collect();
        waiting.reverse();
        Self { program: program.clone(), finds_partings, waiting, current: None }
    }

    /// How many of the twelve have not ended yet.
    pub(crate) fn remaining(&self) -> usize {
        self.waiting.len() + usize::from(self.current.is_some())
    }

    /// Does a short spell of work, which may end one run.
    pub(crate) fn work(&mut self) -> Result<Option<Outcome>, Diagnostic> {
        let Some(mut trial) = self.current.take() else {
            self.current = self.waiting.pop().map(|topology| self.begin(topology)).transpose()?;
            return Ok(None);
        };
        match trial.status {
            None => trial.status = trial.runner.work().status(),
            Some(_) if trial.pair.is_some() => trial.compare(),
            Some(status) => {
                let Trial { topology, runner, parts_at, .. } = trial;
                return Ok(Some(Outcome { topology, status, runner, parts_at }));
            }
        }
        self.current = Some(trial);
        Ok(None)
    }

    fn begin(&self, topology: Topology) -> Result<Trial, Diagnostic> {
        let program = on_surface(&self.program, topology)?;
        let options = program.options();
        let start = |program: &Program| {
            let mut io = Io::keeping_output(options.limits().kept_output());
            (program.start(&mut io), io)
        };
        let (moment, io) = start(&program);
        let runner = Runner::new(moment, io, options.max_steps.unwrap_or(DEFAULT_STEP_LIMIT)).proving(true);
        Ok(Trial {
            topology,
            runner,
            pair: self.finds_partings.then(|| [&program, &self.program].map(start)),
            parts_at: None,
            status: None,
        })
    }
}

impl Trial {
    /// Takes both runs to their next edge, the only place where they can part.
    fn compare(&mut self) {
        let Some(pair) = &mut self.pair else { return };
        let until = self.runner.moment.step;
        let mut edges = Tripwires::new([Wire::Event(Events::EDGE)]);
        for _ in 0..256 {
            let pauses = pair.each_mut().map(|(moment, io)| moment.run(io, until, &mut edges));
            let [ours, theirs] =
                pair.each_ref().map(|(moment, _)| moment.machine.downcast().map(Klein::pointer));
            let step = pair[0].0.step;
            self.parts_at = (ours != theirs).then_some(step);
            match pauses[0] {
                Pause::Tripped(..) if ours == theirs && step < until => {}
                Pause::Spent if step < until => return,
                _ => return self.pair = None,
            }
        }
    }
}
