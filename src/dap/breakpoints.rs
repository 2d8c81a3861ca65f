//! The editor's breakpoints, and the stops of the core that implement them.
//!
//! Stops that the user sets in the debug console are not listed here.

use serde_json::{Value, json};

use super::arguments::{BreakpointOptions, Source};
use super::hit_condition::HitCondition;
use super::outbox::Outbox;
use super::positions::{EditorText, Numbering};
use crate::console::{call, parse_condition, parse_expr, wording};
use crate::debugger::{AnchoredAddress, Collection, Core, Hit, Request, Session, Stop, Trigger};
use crate::machine::Direction;
use crate::source::Diagnostic;

/// What a breakpoint waits for.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Target {
    /// A source breakpoint, at a position in the editor's numbering.
    Position { source: Source, line: u32, column: Option<u32> },
    /// A data breakpoint, with the expression that it watches.
    Data(String),
    /// An exception filter, with the name of the event that it catches.
    Event(String),
}

/// A breakpoint as the editor asked for it.
#[derive(PartialEq)]
pub(super) struct BreakpointSpec {
    pub target: Target,
    pub options: BreakpointOptions,
}

/// The breakpoints that one `set…Breakpoints` request replaces.
#[derive(Clone, Copy)]
pub(super) enum Group<'a> {
    InSource(&'a Source),
    Data,
    Events,
}

impl Group<'_> {
    fn contains(self, target: &Target) -> bool {
        match (self, target) {
            (Self::InSource(own_source), Target::Position { source, .. }) => source.is_same(own_source),
            (Self::Data, Target::Data(_)) | (Self::Events, Target::Event(_)) => true,
            _ => false,
        }
    }
}

/// A hit that stops the run.
pub(super) struct StoppingHit<'a> {
    pub hit: &'a Hit,
    /// The editor's ID for the breakpoint. A stop that was set in the debug console has none.
    pub breakpoint_id: Option<u64>,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    all: Vec<Breakpoint>,
    last_id: u64,
}

impl Breakpoints {
    /// Replaces the breakpoints of `group` with `specs`, and returns the body of the response.
    ///
    /// A breakpoint that is sent again unchanged keeps its ID and its hit count. New ones are checked against `text`,
    /// if the program is known, and become stops of `core`, if the program has been launched.
    pub(super) fn replace(
        &mut self,
        group: Group<'_>,
        specs: Vec<BreakpointSpec>,
        text: Option<EditorText<'_>>,
        mut core: Option<&mut Core>,
    ) -> Value {
        let mut replaced: Vec<_> = self.all.extract_if(.., |old| group.contains(&old.spec.target)).collect();
        let mut descriptions = Vec::new();
        for spec in specs {
            let unchanged = replaced.iter().position(|old| old.stop_id.is_some() && old.spec == spec);
            let breakpoint = match unchanged {
                Some(index) => replaced.swap_remove(index),
                None => self.create(spec, text, core.as_deref_mut()),
            };
            descriptions.push(breakpoint.reported.clone());
            self.all.push(breakpoint);
        }
        if let Some(core) = core {
            let stop_ids = replaced.iter().filter_map(|old| old.stop_id).collect();
            core.apply(Request::Remove(Collection::Stops, stop_ids));
        }
        json!({ "breakpoints": descriptions })
    }

    fn create(
        &mut self,
        spec: BreakpointSpec,
        text: Option<EditorText<'_>>,
        core: Option<&mut Core>,
    ) -> Breakpoint {
        self.last_id += 1;
        let mut breakpoint = Breakpoint { id: self.last_id, spec, stop_id: None, reported: Value::Null };
        breakpoint.reported = match text {
            Some(text) => breakpoint.install(text, core),
            None => breakpoint.describe_without_program(),
        };
        breakpoint
    }

    /// Forgets which stop implements each breakpoint. Call this when the core is dropped.
    pub(super) fn forget_stops(&mut self) {
        for breakpoint in &mut self.all {
            breakpoint.stop_id = None;
        }
    }

    /// Makes every breakpoint a stop of `core`, and reports each one whose status or position changed.
    pub(super) fn install_all(&mut self, core: &mut Core, numbering: Numbering, outbox: &mut Outbox) {
        let program = core.session().program.clone();
        for breakpoint in &mut self.all {
            let description = breakpoint.install(EditorText { program: &program, numbering }, Some(core));
            breakpoint.report_if_changed(description, outbox);
        }
    }

    /// Reports the breakpoints that a console command has moved or deleted, and drops the deleted ones.
    pub(super) fn report_changes(&mut self, session: &Session, numbering: Numbering, outbox: &mut Outbox) {
        let text = EditorText { program: &session.program, numbering };
        self.all.retain_mut(|breakpoint| {
            let Some(stop_id) = breakpoint.stop_id else { return true };
            let Some(stop) = session.stops.get(stop_id) else {
                outbox.event("breakpoint", json!({ "reason": "removed", "breakpoint": breakpoint.reported }));
                return false;
            };
            let description = breakpoint.describe(&stop.trigger, text);
            breakpoint.report_if_changed(description, outbox);
            true
        });
    }

    /// Counts the hits that the core leaves to the adapter, which are those of data breakpoints with a condition.
    ///
    /// Returns `hits` without those whose condition is false, and those that the `ignore` command passes over.
    pub(super) fn count_hits(&self, hits: &[Hit], core: &mut Core) -> Vec<Hit> {
        let mut counted = Vec::new();
        for hit in hits {
            let stops_the_run = match self.with_stop(hit.id) {
                Some(breakpoint) if breakpoint.is_conditional_watch() => breakpoint.count_hit(hit.id, core),
                _ => true,
            };
            if stops_the_run {
                counted.push(hit.clone());
            }
        }
        counted
    }

    /// Returns the breakpoint that the core's stop `stop_id` implements.
    fn with_stop(&self, stop_id: u64) -> Option<&Breakpoint> {
        self.all.iter().find(|breakpoint| breakpoint.stop_id == Some(stop_id))
    }

    /// Applies each breakpoint's hit condition and log message to `hits`, and returns the hits that stop the run.
    ///
    /// A breakpoint with a log message never stops the run. Its message is printed if the run is going forward.
    pub(super) fn filter_hits<'a>(
        &self,
        hits: &'a [Hit],
        session: &Session,
        outbox: &mut Outbox,
    ) -> Vec<StoppingHit<'a>> {
        let mut stopping = Vec::new();
        for hit in hits {
            let Some(breakpoint) = self.with_stop(hit.id) else {
                stopping.push(StoppingHit { hit, breakpoint_id: None });
                continue;
            };
            if !breakpoint.hit_condition_holds(session) {
                continue;
            }
            match breakpoint.spec.options.log_message() {
                None => stopping.push(StoppingHit { hit, breakpoint_id: Some(breakpoint.id) }),
                Some(message) if session.direction() == Direction::Forward => {
                    outbox.console_line(&interpolate(message, session));
                }
                Some(_) => {}
            }
        }
        stopping
    }
}

struct Breakpoint {
    /// The ID by which the editor knows the breakpoint.
    id: u64,
    spec: BreakpointSpec,
    /// The ID of the core's stop. It is `None` before the launch, and for a breakpoint that is not valid.
    stop_id: Option<u64>,
    /// The description that the editor was last sent.
    reported: Value,
}

impl Breakpoint {
    /// Checks the breakpoint against `text`, updates its stop if there is a `core`, and returns its description.
    fn install(&mut self, text: EditorText<'_>, core: Option<&mut Core>) -> Value {
        let (trigger, description) = match self.trigger(text) {
            Ok(trigger) => {
                let description = self.describe(&trigger, text);
                (Some(trigger), description)
            }
            Err(error) => (None, self.describe_unverified(&call::plain(error))),
        };
        if let Some(core) = core {
            self.update_stop(trigger, core);
        }
        description
    }

    /// Adds or replaces the breakpoint's stop, or removes it if `trigger` is `None`.
    fn update_stop(&mut self, trigger: Option<Trigger>, core: &mut Core) {
        let is_counted_by_client = self.is_conditional_watch();
        let stop = trigger.map(|trigger| Stop { is_counted_by_client, ..Stop::new(trigger) });
        let request = match (stop, self.stop_id) {
            (Some(stop), Some(stop_id)) => Request::ReplaceStop(stop_id, stop),
            (Some(stop), None) => {
                self.stop_id = Some(core.session().stops.next_id());
                Request::AddStop(stop)
            }
            (None, _) => Request::Remove(Collection::Stops, Vec::from_iter(self.stop_id.take())),
        };
        core.apply(request);
    }

    /// Translates the breakpoint into a trigger for the core. Fails if its target or a condition is not valid.
    fn trigger(&self, text: EditorText<'_>) -> Result<Trigger, Diagnostic> {
        let machine = text.program.machine();
        let options = &self.spec.options;
        let parsed_condition =
            || options.condition().map(|condition| parse_condition(condition, machine)).transpose();
        let trigger = match &self.spec.target {
            Target::Position { source, line, column } => {
                if !text.is_source(source) {
                    return Err(Diagnostic::error("this is not the program that runs"));
                }
                let address = AnchoredAddress::new(machine.map(), text.resolve(*line, *column)?)
                    .ok_or_else(|| Diagnostic::error("there is no instruction here"))?;
                Trigger::At(address, parsed_condition()?)
            }
            Target::Data(expression) => {
                // The core's watches have no condition. It is only checked here, and `count_hit` applies it.
                parsed_condition()?;
                Trigger::Watch(parse_expr(expression, machine)?)
            }
            Target::Event(name) => {
                let language = text.program.language();
                let Some((name, events)) = language.events().find(|(known, _)| known == name) else {
                    return Err(Diagnostic::error(format!("{language} has no such event")));
                };
                Trigger::Catch(name, events)
            }
        };
        if let Some(hit_condition) = options.hit_condition() {
            HitCondition::parse(hit_condition)?;
        }
        Ok(trigger)
    }

    /// Returns the protocol's `Breakpoint` object, given the trigger of the breakpoint's stop.
    fn describe(&self, trigger: &Trigger, text: EditorText<'_>) -> Value {
        let Trigger::At(anchored, _) = trigger else {
            return json!({ "id": self.id, "verified": true });
        };
        if anchored.address.is_none() {
            return self.describe_unverified("its instruction is gone");
        }
        let position = text.editor_position(anchored.position);
        json!({
            "id": self.id,
            "verified": true,
            "source": text.source(),
            "line": position.line,
            "column": position.column,
        })
    }

    /// Describes a breakpoint that cannot stop the run.
    ///
    /// A source breakpoint stays where the editor shows it, because editors move or reject one that has no line.
    fn describe_unverified(&self, message: &str) -> Value {
        let mut description = json!({ "id": self.id, "verified": false, "message": message });
        if let Target::Position { source, line, column } = &self.spec.target {
            description["source"] = json!(source);
            description["line"] = self.reported["line"].as_u64().unwrap_or(u64::from(*line)).into();
            if let Some(column) = self.reported["column"].as_u64().or(column.map(u64::from)) {
                description["column"] = column.into();
            }
        }
        description
    }

    fn describe_without_program(&self) -> Value {
        let mut description = self.describe_unverified("no program has been launched yet");
        description["verified"] = matches!(self.spec.target, Target::Event(_)).into();
        description
    }

    fn report_if_changed(&mut self, description: Value, outbox: &mut Outbox) {
        if description != self.reported {
            outbox.event("breakpoint", json!({ "reason": "changed", "breakpoint": description }));
        }
        self.reported = description;
    }

    /// Returns whether this is a data breakpoint with a condition.
    fn is_conditional_watch(&self) -> bool {
        matches!(self.spec.target, Target::Data(_)) && self.spec.options.condition().is_some()
    }

    /// Counts a hit of the stop `stop_id` if the condition holds, and returns whether the run stops for it.
    fn count_hit(&self, stop_id: u64, core: &mut Core) -> bool {
        if !self.condition_holds(core.session()) {
            return false;
        }
        let Some(mut stop) = core.session().stops.get(stop_id).cloned() else { return false };
        let stops_the_run = stop.count_hit();
        core.apply(Request::ReplaceStop(stop_id, stop));
        stops_the_run
    }

    /// Returns whether the hit condition selects the latest hit. A breakpoint without one selects every hit.
    fn hit_condition_holds(&self, session: &Session) -> bool {
        let Some(Ok(hit_condition)) = self.spec.options.hit_condition().map(HitCondition::parse) else {
            return true;
        };
        let stop = self.stop_id.and_then(|stop_id| session.stops.get(stop_id));
        hit_condition.holds(stop.map_or(0, |stop| stop.hits))
    }

    /// Returns whether the condition holds in the present state. A missing or unusable condition counts as true.
    fn condition_holds(&self, session: &Session) -> bool {
        let Some(text) = self.spec.options.condition() else { return true };
        let Ok(expr) = parse_condition(text, session.machine()) else { return true };
        expr.condition().is_none_or(|formula| formula.holds(session.context()))
    }
}

/// Replaces each `{EXPR}` in a log message with the expression's value.
fn interpolate(message: &str, session: &Session) -> String {
    let mut result = String::new();
    for part in message.split_inclusive('}') {
        let Some((literal, expression)) = part.strip_suffix('}').and_then(|part| part.rsplit_once('{'))
        else {
            result.push_str(part);
            continue;
        };
        let value = match parse_expr(expression, session.machine()) {
            Ok(expr) => wording::summary(session, &expr),
            Err(error) => format!("<{}>", error.message()),
        };
        result.push_str(literal);
        result.push_str(&value);
    }
    result
}
