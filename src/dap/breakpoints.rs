//! The editor's breakpoints as stops of the core. Stops that are set in the console are not among them.

use serde_json::{Value, json};

use super::arguments::{Filters, Source};
use super::hit_condition::HitCondition;
use super::outbox::Outbox;
use super::places::{Numbering, Places};
use crate::console::{call, parse_condition, parse_expr, wording};
use crate::debugger::{AnchoredAddress, Collection, Core, Hit, Request, Session, Stop, Trigger};
use crate::lang::Program;
use crate::source::Diagnostic;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Target {
    Place { source: Source, line: u32, column: Option<u32> },
    Data(String),
    Event(String),
}

struct Breakpoint {
    id: u64,
    target: Target,
    filters: Filters,
    /// The core's ID for it.
    stop: Option<u64>,
    /// What the editor was last told of it.
    reported: Value,
}

pub(super) struct Breakpoints {
    all: Vec<Breakpoint>,
    last_id: u64,
    pub first: Numbering,
}

fn given(text: &Option<String>) -> Option<&str> {
    text.as_deref().filter(|text| !text.trim().is_empty())
}

impl Breakpoint {
    fn trigger(&self, places: Places<'_>) -> Result<Trigger, Diagnostic> {
        let (machine, language) = (places.program.machine(), places.program.language());
        let condition = given(&self.filters.condition).map(|text| parse_condition(text, machine)).transpose();
        let trigger = match &self.target {
            Target::Place { source, .. } if !places.is_source(source) => {
                Err(Diagnostic::error("this is not the program that runs"))
            }
            Target::Place { line, column, .. } => {
                let at = AnchoredAddress::new(machine.map(), places.resolve(*line, *column)?);
                Ok(Trigger::At(
                    at.ok_or_else(|| Diagnostic::error("there is no instruction here"))?,
                    condition?,
                ))
            }
            Target::Data(text) => condition.and(parse_expr(text, machine)).map(Trigger::Watch),
            Target::Event(name) => {
                let event = language
                    .events()
                    .find(|(known, _)| known == name)
                    .map(|(name, events)| Trigger::Catch(name, events));
                event.ok_or_else(|| Diagnostic::error(format!("{language} has no such event")))
            }
        }?;
        given(&self.filters.hit_condition).map(HitCondition::parse).transpose().and(Ok(trigger))
    }

    fn describe(&self, trigger: Result<&Trigger, String>, places: Option<Places<'_>>) -> Value {
        match (trigger, places) {
            (Ok(Trigger::At(at, _)), _) if at.address.is_none() => {
                self.describe(Err("its instruction is gone".into()), None)
            }
            (Ok(Trigger::At(at, _)), Some(places)) => {
                let [line, column] = places.place(at.position);
                json!({ "id": self.id, "verified": true, "source": places.source(), "line": line, "column": column })
            }
            (Ok(_), _) => json!({ "id": self.id, "verified": true }),
            (Err(message), _) => json!({ "id": self.id, "verified": false, "message": message }),
        }
    }

    /// Makes it a stop of `core` if there is one, and gives what the editor is to be told.
    fn install(&mut self, program: Option<&Program>, first: Numbering, core: Option<&mut Core>) -> Value {
        let Some(places) = program.map(|program| Places { program, first }) else {
            let is_event = matches!(self.target, Target::Event(_));
            return json!({ "id": self.id, "verified": is_event, "message": "no program has been launched yet" });
        };
        let trigger = self.trigger(places).map_err(call::plain);
        let description = self.describe(trigger.as_ref().map_err(String::clone), Some(places));
        let Some(core) = core else { return description };
        match (trigger.map(Stop::new), self.stop) {
            (Ok(stop), Some(id)) => core.apply(Request::ReplaceStop(id, stop)),
            (Ok(stop), None) => {
                self.stop = Some(core.session().stops.next_id());
                core.apply(Request::AddStop(stop));
            }
            (Err(_), _) => core.apply(Request::Remove(Collection::Stops, Vec::from_iter(self.stop.take()))),
        }
        description
    }

    fn report(&mut self, description: Value, outbox: &mut Outbox) {
        if std::mem::replace(&mut self.reported, description) != self.reported {
            outbox.event("breakpoint", json!({ "reason": "changed", "breakpoint": self.reported }));
        }
    }

    /// Whether this arrival stops the run. One that logs does so in place of that.
    fn stops(&self, session: &Session, outbox: Option<&mut Outbox>) -> bool {
        let hits = self.stop.and_then(|id| session.stops.get(id)).map_or(0, |stop| stop.hits);
        let holds = |text| {
            parse_condition(text, session.machine()).ok()?.condition().map(|it| it.holds(session.context()))
        };
        let counts = given(&self.filters.hit_condition)
            .and_then(|text| HitCondition::parse(text).ok())
            .is_none_or(|it| it.holds(hits))
            && given(&self.filters.condition).and_then(holds).unwrap_or(true);
        let message = given(&self.filters.log_message);
        if let Some((message, outbox)) = message.zip(outbox).filter(|_| counts) {
            outbox.say(&interpolate(message, session));
        }
        counts && message.is_none()
    }
}

/// Puts its value in place of each `{EXPR}`.
fn interpolate(message: &str, session: &Session) -> String {
    let part = |part: &str| match part.strip_suffix('}').and_then(|part| part.rsplit_once('{')) {
        None => part.into(),
        Some((text, expr)) => {
            let value = parse_expr(expr, session.machine()).map(|expr| wording::summary(session, &expr));
            format!("{text}{}", value.unwrap_or_else(|error| format!("<{}>", error.message())))
        }
    };
    message.split_inclusive('}').map(part).collect()
}

impl Breakpoints {
    pub(super) fn new(first: Numbering) -> Self {
        Self { all: Vec::new(), last_id: 0, first }
    }

    /// Puts `wanted` in place of those that `is_replaced` holds for. One that stays as it is keeps its count of hits.
    pub(super) fn replace(
        &mut self,
        is_replaced: impl Fn(&Target) -> bool,
        wanted: Vec<(Target, Filters)>,
        program: Option<&Program>,
        mut core: Option<&mut Core>,
    ) -> Value {
        let mut old: Vec<_> = self.all.extract_if(.., |breakpoint| is_replaced(&breakpoint.target)).collect();
        let kept = self.all.len();
        for (target, filters) in wanted {
            let same = old
                .iter()
                .position(|it| it.stop.is_some() && (&it.target, &it.filters) == (&target, &filters));
            self.all.push(same.map(|index| old.swap_remove(index)).unwrap_or_else(|| {
                self.last_id += 1;
                let mut new =
                    Breakpoint { id: self.last_id, target, filters, stop: None, reported: Value::Null };
                new.reported = new.install(program, self.first, core.as_deref_mut());
                new
            }));
        }
        core.into_iter().for_each(|core| {
            core.apply(Request::Remove(Collection::Stops, old.iter().filter_map(|it| it.stop).collect()))
        });
        json!({ "breakpoints": self.all[kept..].iter().map(|it| &it.reported).collect::<Vec<_>>() })
    }

    pub(super) fn forget_stops(&mut self) {
        self.all.iter_mut().for_each(|breakpoint| breakpoint.stop = None);
    }

    pub(super) fn install_in(&mut self, core: &mut Core, outbox: &mut Outbox) {
        let program = core.session().program.clone();
        for breakpoint in &mut self.all {
            let description = breakpoint.install(Some(&program), self.first, Some(core));
            breakpoint.report(description, outbox);
        }
    }

    /// Tells of those that a command has deleted or moved.
    pub(super) fn report_changes(&mut self, session: &Session, outbox: &mut Outbox) {
        let places = Places { program: &session.program, first: self.first };
        self.all.retain_mut(|breakpoint| {
            let Some(stop) = breakpoint.stop.map(|id| session.stops.get(id)) else { return true };
            match stop {
                Some(stop) => breakpoint.report(breakpoint.describe(Ok(&stop.trigger), Some(places)), outbox),
                None => outbox
                    .event("breakpoint", json!({ "reason": "removed", "breakpoint": breakpoint.reported })),
            }
            stop.is_some()
        });
    }

    fn of(&self, hit: &Hit) -> Option<&Breakpoint> {
        self.all.iter().find(|breakpoint| breakpoint.stop == Some(hit.id))
    }

    /// The hits that stop the run, each with the editor's ID if it has one. Messages are logged only to an `outbox`.
    pub(super) fn sift<'a>(
        &self,
        hits: &'a [Hit],
        session: &Session,
        mut outbox: Option<&mut Outbox>,
    ) -> Vec<(&'a Hit, Option<u64>)> {
        let stopping =
            hits.iter().filter(|hit| self.of(hit).is_none_or(|it| it.stops(session, outbox.as_deref_mut())));
        stopping.map(|hit| (hit, self.of(hit).map(|it| it.id))).collect()
    }
}
