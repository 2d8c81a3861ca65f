//! The requests that set breakpoints, or ask where they can be set.

use serde_json::json;

use super::{Adapter, Answer};
use crate::console::call;
use crate::dap::arguments::{
    BreakpointLocations, BreakpointOptions, Named, SetBreakpoints, SetDataBreakpoints,
    SetExceptionBreakpoints, Source, SourceBreakpoint,
};
use crate::dap::breakpoints::{BreakpointSpec, Group, Target};
use crate::lang::Program;
use crate::source::Diagnostic;

impl Adapter {
    pub(super) fn set_source_breakpoints(&mut self, arguments: SetBreakpoints) -> Answer {
        let SetBreakpoints { source, breakpoints, lines } = arguments;
        let on_line = |line| SourceBreakpoint { line, column: None, options: BreakpointOptions::default() };
        let breakpoints =
            breakpoints.unwrap_or_else(|| lines.unwrap_or_default().into_iter().map(on_line).collect());
        let specs = breakpoints.into_iter().map(|SourceBreakpoint { line, column, options }| {
            BreakpointSpec { target: Target::Position { source: source.clone(), line, column }, options }
        });
        self.replace_breakpoints(Group::InSource(&source), specs.collect())
    }

    pub(super) fn set_data_breakpoints(&mut self, arguments: SetDataBreakpoints) -> Answer {
        let specs = arguments.breakpoints.into_iter().map(|breakpoint| BreakpointSpec {
            target: Target::Data(breakpoint.data_id),
            options: breakpoint.options,
        });
        self.replace_breakpoints(Group::Data, specs.collect())
    }

    pub(super) fn set_exception_breakpoints(&mut self, arguments: SetExceptionBreakpoints) -> Answer {
        let specs = arguments.filters.into_iter().map(|name| BreakpointSpec {
            target: Target::Event(name),
            options: BreakpointOptions::default(),
        });
        self.replace_breakpoints(Group::Events, specs.collect())
    }

    fn replace_breakpoints(&mut self, group: Group<'_>, specs: Vec<BreakpointSpec>) -> Answer {
        let program = match group {
            Group::InSource(source) => self.program_for(source),
            Group::Data | Group::Events => self.launched_program(),
        };
        let text = program.as_ref().map(|program| self.editor_text(program));
        let core = self.debuggee.as_mut().map(|debuggee| &mut debuggee.core);
        Answer::with_body(self.client.breakpoints.replace(group, specs, text, core))
    }

    pub(super) fn breakpoint_locations(&self, range: &BreakpointLocations) -> Answer {
        let mut locations = Vec::new();
        if let Some(program) = self.program_for(&range.source)
            && let text = self.editor_text(&program)
            && text.is_source(&range.source)
        {
            for position in text.breakpoint_locations(range) {
                locations.push(json!({ "line": position.line, "column": position.column }));
            }
        }
        Answer::with_body(json!({ "breakpoints": locations }))
    }

    /// Tells the editor whether `variable` can be watched. Its data ID is the text of its expression.
    pub(super) fn data_breakpoint_info(&self, variable: &Named) -> Result<Answer, Diagnostic> {
        let body = match self.variables.expr(variable, self.launched()?.core.session()) {
            Ok(expr) => json!({
                "dataId": expr.text,
                "description": expr.text,
                "accessTypes": ["write"],
                "canPersist": true,
            }),
            Err(error) => json!({ "dataId": null, "description": call::plain(error) }),
        };
        Ok(Answer::with_body(body))
    }

    /// Returns the launched program. Before the launch, it loads the program in `source` instead.
    fn program_for(&self, source: &Source) -> Option<Program> {
        self.launched_program().or_else(|| source.load_with_defaults())
    }

    fn launched_program(&self) -> Option<Program> {
        self.debuggee.as_ref().map(|debuggee| debuggee.core.session().program.clone())
    }
}
