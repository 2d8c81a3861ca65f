//! The state as a tree of variables. Each is an expression, so a reference stays good from stop to stop.

use std::ops::Range;

use serde_json::{Value, json};

use super::arguments::{self, Named};
use crate::console::{parse_expr, wording};
use crate::debugger::{Core, Expr, Session};
use crate::machine::{Alias, Blocked, List, Shape, Slot, Term};
use crate::source::Diagnostic;

const STATE: usize = 1;
const RUN: usize = 2;
/// A longer list is cut into parts for an editor that does not ask for pages.
const LONGEST_LIST: usize = 1000;
const LONGEST_PAGE: usize = 100_000;

/// Each list that has been given a reference, with the part of it that is meant.
#[derive(Default)]
pub(super) struct Variables(Vec<(String, Range<usize>)>);

pub(super) fn scopes() -> Value {
    json!({ "scopes": [
        { "name": "State", "presentationHint": "locals", "variablesReference": STATE, "expensive": false },
        { "name": "Run", "variablesReference": RUN, "expensive": false },
    ] })
}

/// How many parts a value has.
fn length(expr: &Expr, session: &Session) -> usize {
    match (&expr.term, expr.shape) {
        (_, Shape::Matrix(side)) => side,
        (Term::List(list), _) => list.length(session.context()).unwrap_or(0),
        (Term::Number(_), _) => 0,
    }
}

impl Variables {
    fn reference(&mut self, list: &str, part: Range<usize>) -> usize {
        let index =
            self.0.iter().position(|known| (&*known.0, &known.1) == (list, &part)).unwrap_or_else(|| {
                self.0.push((list.into(), part));
                self.0.len() - 1
            });
        RUN + 1 + index
    }

    fn list(&self, reference: usize) -> Result<&(String, Range<usize>), Diagnostic> {
        let list = reference.checked_sub(RUN + 1).and_then(|index| self.0.get(index));
        list.ok_or_else(|| Diagnostic::error(format!("{reference} is no reference to a part of the state")))
    }

    /// The value under `key`, and how to get at its parts.
    pub(super) fn describe(&mut self, expr: &Expr, key: &str, session: &Session) -> Value {
        let mut value = json!({ key: wording::cell(session, expr), "variablesReference": 0 });
        if let parts @ 1.. = length(expr, session) {
            value["variablesReference"] = self.reference(&expr.text, 0..usize::MAX).into();
            value[if matches!(expr.shape, Shape::Record(_)) {
                "namedVariables"
            } else {
                "indexedVariables"
            }] = parts.into();
        }
        value
    }

    /// The expression that a variable stands for.
    pub(super) fn expr(
        &self,
        Named { variables_reference, name }: &Named,
        session: &Session,
    ) -> Result<Expr, Diagnostic> {
        let machine = session.machine();
        let Some(reference) = variables_reference.filter(|&reference| reference > RUN) else {
            return parse_expr(name, machine);
        };
        let list = parse_expr(&self.list(reference)?.0, machine)?;
        let text = match (list.shape, name.chars().next()) {
            (Shape::Record(_), _) => format!("{}.{name}", list.text),
            (_, Some('[')) => format!("{}{name}", list.text),
            (_, Some('0'..='9')) => format!("{}[{name}]", list.text),
            _ => name.clone(),
        };
        parse_expr(&text, machine)
    }

    fn variable(&mut self, reference: usize, name: String, session: &Session) -> Result<Value, Diagnostic> {
        let named = Named { variables_reference: Some(reference), name };
        let expr = self.expr(&named, session)?;
        let mut variable = self.describe(&expr, "value", session);
        (variable["name"], variable["evaluateName"]) = (named.name.into(), expr.text.into());
        Ok(variable)
    }

    pub(super) fn children(
        &mut self,
        asked: &arguments::Variables,
        core: &Core,
    ) -> Result<Value, Diagnostic> {
        let (session, reference) = (core.session(), asked.variables_reference);
        let (is_indexed, variables) = match reference {
            STATE => {
                let names = session.machine().names().into_iter();
                (
                    false,
                    names
                        .map(|name| self.variable(STATE, name.text.into(), session))
                        .collect::<Result<_, _>>()?,
                )
            }
            RUN => (false, run(core)),
            _ => self.items(asked, session)?,
        };
        let is_wanted = asked.filter.as_deref().is_none_or(|filter| (filter == "indexed") == is_indexed);
        Ok(json!({ "variables": if is_wanted { variables } else { Vec::new() } }))
    }

    /// Also says whether they are indexed.
    fn items(
        &mut self,
        asked: &arguments::Variables,
        session: &Session,
    ) -> Result<(bool, Vec<Value>), Diagnostic> {
        let (text, part) = self.list(asked.variables_reference)?.clone();
        let (list, code) = (parse_expr(&text, session.machine())?, session.machine().executable());
        let (count, start) =
            (asked.count.filter(|&count| count > 0), part.start.saturating_add(asked.start.unwrap_or(0)));
        let indices = start
            ..part.end.min(length(&list, session)).min(start.saturating_add(count.unwrap_or(usize::MAX)));
        if indices.len() > count.map_or(LONGEST_LIST, |_| LONGEST_PAGE) {
            let size = LONGEST_LIST.pow((indices.len() - 1).ilog(LONGEST_LIST));
            let part = |first: usize| {
                let end = indices.end.min(first + size);
                json!({ "name": format!("[{first}..{}]", end - 1), "value": "", "variablesReference": self.reference(&text, first..end) })
            };
            return Ok((true, indices.clone().step_by(size).map(part).collect()));
        }
        let name = |index: usize| match (list.shape, &list.term) {
            (Shape::Record(keys), _) => keys[index].into(),
            (_, Term::List(List::Field(field)))
                if let Some(alias) =
                    Alias::find(code.aliases().unwrap_or_default(), Slot::item(*field, index)) =>
            {
                alias.into()
            }
            _ => format!("[{index}]"),
        };
        let items = indices.map(|index| self.variable(asked.variables_reference, name(index), session));
        Ok((!matches!(list.shape, Shape::Record(_)), items.collect::<Result<_, _>>()?))
    }
}

/// The step, why the last one did what it did, what the next will do, and the displays.
fn run(core: &Core) -> Vec<Value> {
    let (session, recent) = (core.session(), core.recent());
    let last = recent.and_then(|recent| recent.steps().back()).map(|step| step.narration());
    let next = recent.and_then(|recent| match recent.next()? {
        Ok(step) => Some(step.narration()),
        Err(Blocked::Fault(fault)) => Some(format!("fault: {}", fault.message)),
        Err(_) => None,
    });
    let rows = [("step", Some(session.now.step.to_string())), ("last step", last), ("next step", next)];
    let displays =
        session.displays.iter().map(|(_, expr)| (&*expr.text, Some(wording::summary(session, expr))));
    let row = |(name, value): (&str, Option<String>)| {
        Some(
            json!({ "name": name, "value": value?, "variablesReference": 0, "presentationHint": { "attributes": ["readOnly"] } }),
        )
    };
    rows.into_iter().chain(displays).filter_map(row).collect()
}
