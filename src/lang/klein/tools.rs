//! Klein's own debugger commands.

use super::{Klein, SurfaceComparison, SurfaceRow, Topology, on_surface};
use crate::lang::{Menu, Options, Tool, ToolAnswer, ToolRun, Variant};
use crate::source::Diagnostic;

pub(super) static TOOLS: [Tool; 2] = [
    Tool {
        name: "surfaces",
        arguments: "",
        help: "Klein: run on all 12 topologies, and show where each run parts from this one",
        completions: Vec::new,
        start: |program, machine, _| {
            Ok(Box::new(Surfaces {
                comparison: SurfaceComparison::new(program, true),
                options: program.options().clone(),
                present: machine.downcast().map(Klein::topology).unwrap_or_default(),
                rows: Vec::new(),
            }))
        },
    },
    Tool {
        name: "topology",
        arguments: "NNN",
        help: "Klein: start again on that topology, with the stops kept",
        completions: || Topology::all().map(|topology| topology.to_string()).collect(),
        start: |program, _, arguments| {
            let variant = variant(program.options(), arguments.word("a topology")?.parse()?);
            Ok(Box::new(ToolAnswer::Switch(Box::new(variant))))
        },
    },
];

fn variant(options: &Options, topology: Topology) -> Variant {
    Variant {
        options: on_surface(options, topology),
        description: format!("now on {topology}, a {}", topology.surface()),
        command: Some(format!("topology {topology}")),
        input: None,
    }
}

struct Surfaces {
    comparison: SurfaceComparison,
    options: Options,
    present: Topology,
    rows: Vec<SurfaceRow>,
}

impl ToolRun for Surfaces {
    fn work(&mut self) -> Result<Option<ToolAnswer>, Diagnostic> {
        self.rows.extend(self.comparison.work()?.as_ref().map(SurfaceRow::new));
        Ok((self.comparison.remaining() == 0).then(|| {
            ToolAnswer::Menu(Menu {
                title: "Surfaces",
                heading: SurfaceRow::heading().line(true),
                rows: self
                    .rows
                    .iter()
                    .map(|row| (row.line(true), variant(&self.options, row.topology)))
                    .collect(),
                current: self.rows.iter().position(|row| row.topology == self.present).unwrap_or(0),
            })
        }))
    }

    fn progress(&self) -> (String, Option<f64>) {
        ("running on every surface".into(), Some(self.rows.len() as f64 / Topology::all().count() as f64))
    }
}
