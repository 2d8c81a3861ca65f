//! Klein's `surfaces` and `topology` commands.

use super::{Klein, SurfaceComparison, SurfaceRow, Topology, on_surface};
use crate::lang::{Arguments, Menu, Options, Program, Tool, ToolAnswer, ToolRun, Variant};
use crate::machine::DynMachine;
use crate::source::Diagnostic;

pub(super) static TOOLS: [Tool; 2] = [
    Tool {
        name: "surfaces",
        arguments: "",
        help: "Klein: run on all 12 topologies, and show where each run parts from this one",
        completions: Vec::new,
        start: start_surfaces,
    },
    Tool {
        name: "topology",
        arguments: "NNN",
        help: "Klein: start again on that topology, with the stops kept",
        completions: || Topology::all().map(|topology| topology.to_string()).collect(),
        start: start_topology,
    },
];

fn start_surfaces(
    program: &Program,
    machine: &dyn DynMachine,
    _arguments: &mut dyn Arguments,
) -> Result<Box<dyn ToolRun>, Diagnostic> {
    Ok(Box::new(Surfaces {
        comparison: SurfaceComparison::new(program, true),
        options: program.options().clone(),
        current_topology: machine.downcast().map(Klein::topology).unwrap_or_default(),
        rows: Vec::new(),
    }))
}

fn start_topology(
    program: &Program,
    _machine: &dyn DynMachine,
    arguments: &mut dyn Arguments,
) -> Result<Box<dyn ToolRun>, Diagnostic> {
    let topology = arguments.word("a topology")?.parse()?;
    let variant = variant(program.options(), topology);
    Ok(Box::new(ToolAnswer::Switch(Box::new(variant))))
}

/// Returns the variant that keeps `options` but runs on `topology`.
fn variant(options: &Options, topology: Topology) -> Variant {
    Variant {
        options: on_surface(options, topology),
        description: format!("now on {topology}, a {}", topology.surface()),
        command: Some(format!("topology {topology}")),
        input: None,
    }
}

/// A running `surfaces` command.
struct Surfaces {
    comparison: SurfaceComparison,
    options: Options,
    current_topology: Topology,
    /// A row for each run that has ended.
    rows: Vec<SurfaceRow>,
}

impl Surfaces {
    fn menu(&self) -> Menu {
        let menu_row = |row: &SurfaceRow| (row.line(true), variant(&self.options, row.topology));
        Menu {
            title: "Surfaces",
            heading: SurfaceRow::heading().line(true),
            rows: self.rows.iter().map(menu_row).collect(),
            current: self.rows.iter().position(|row| row.topology == self.current_topology).unwrap_or(0),
        }
    }
}

impl ToolRun for Surfaces {
    fn work(&mut self) -> Result<Option<ToolAnswer>, Diagnostic> {
        if let Some(outcome) = self.comparison.work()? {
            self.rows.push(SurfaceRow::new(&outcome));
        }
        if self.comparison.remaining() > 0 {
            return Ok(None);
        }
        Ok(Some(ToolAnswer::Menu(self.menu())))
    }

    fn progress(&self) -> (String, Option<f64>) {
        let fraction_done = self.rows.len() as f64 / Topology::all().count() as f64;
        ("running on every surface".into(), Some(fraction_done))
    }
}
