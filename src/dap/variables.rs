//! The machine's state as the protocol's tree of variables.
//!
//! The editor asks for the children of a variable by a reference number. Each reference stands for an expression, so it
//! stays valid from one stop to the next.

use std::ops::Range;

use serde_json::{Value, json};

use super::arguments::{self, Named};
use crate::console::{parse_expr, wording};
use crate::debugger::{Core, Expr, Session};
use crate::machine::{Alias, Blocked, List, Shape, Slot, Term};
use crate::source::Diagnostic;

/// The reference of the scope that holds the machine's fields.
const STATE_SCOPE: usize = 1;
/// The reference of the scope that holds the step number, the narration and the displays.
const RUN_SCOPE: usize = 2;
const FIRST_LIST_REFERENCE: usize = 3;

/// The most items that are listed for an editor that does not ask for pages. More are split into groups.
const MAX_UNPAGED_ITEMS: usize = 1000;
/// The most items that are listed as one page. More are split into groups.
const MAX_PAGE_ITEMS: usize = 100_000;

/// The references that have been handed out to the editor.
#[derive(Default)]
pub(super) struct Variables {
    /// The slice at index `i` has the reference `FIRST_LIST_REFERENCE + i`.
    slices: Vec<ListSlice>,
}

/// A range of the items of a list.
#[derive(Clone, PartialEq)]
struct ListSlice {
    /// The expression whose value is the list.
    expression: String,
    indices: Range<usize>,
}

/// The children of a variable. The protocol tells children that have names from those that have indices.
enum Children {
    Named(Vec<Value>),
    Indexed(Vec<Value>),
}

/// Returns the body of the response to `scopes`.
pub(super) fn scopes() -> Value {
    json!({ "scopes": [
        { "name": "State", "presentationHint": "locals", "variablesReference": STATE_SCOPE, "expensive": false },
        { "name": "Run", "variablesReference": RUN_SCOPE, "expensive": false },
    ] })
}

impl Variables {
    /// Returns an object with the value of `expr` under `value_key`, and a reference to its children if it has any.
    pub(super) fn describe(&mut self, expr: &Expr, value_key: &str, session: &Session) -> Value {
        let mut description = json!({ value_key: wording::cell(session, expr), "variablesReference": 0 });
        let count = child_count(expr, session);
        if count > 0 {
            description["variablesReference"] = self.reference_to(&expr.text, 0..usize::MAX).into();
            let count_key =
                if matches!(expr.shape, Shape::Record(_)) { "namedVariables" } else { "indexedVariables" };
            description[count_key] = count.into();
        }
        description
    }

    /// Returns the expression that `variable` stands for.
    pub(super) fn expr(&self, variable: &Named, session: &Session) -> Result<Expr, Diagnostic> {
        let machine = session.machine();
        let name = &variable.name;
        let parent = match variable.variables_reference {
            Some(reference @ FIRST_LIST_REFERENCE..) => {
                parse_expr(&self.slice(reference)?.expression, machine)?
            }
            _ => return parse_expr(name, machine),
        };
        let text = match (parent.shape, name.chars().next()) {
            (Shape::Record(_), _) => format!("{}.{name}", parent.text),
            (_, Some('[')) => format!("{}{name}", parent.text),
            (_, Some('0'..='9')) => format!("{}[{name}]", parent.text),
            // The name is an alias, which is an expression by itself.
            _ => name.clone(),
        };
        parse_expr(&text, machine)
    }

    /// Returns the body of the response to `variables`.
    pub(super) fn children(
        &mut self,
        request: &arguments::Variables,
        core: &Core,
    ) -> Result<Value, Diagnostic> {
        let children = match request.variables_reference {
            STATE_SCOPE => Children::Named(page(self.state_scope(core.session())?, request)),
            RUN_SCOPE => Children::Named(page(run_scope(core), request)),
            _ => self.list_items(request, core.session())?,
        };
        let filter = request.filter.as_deref();
        let variables = match children {
            Children::Named(variables) if filter != Some("indexed") => variables,
            Children::Indexed(variables) if matches!(filter, None | Some("indexed")) => variables,
            _ => Vec::new(),
        };
        Ok(json!({ "variables": variables }))
    }

    fn state_scope(&mut self, session: &Session) -> Result<Vec<Value>, Diagnostic> {
        let names = session.machine().names();
        names.into_iter().map(|name| self.variable(STATE_SCOPE, name.text.into(), session)).collect()
    }

    /// Lists the items of a list that `request` asks for, or groups of them if they are too many.
    fn list_items(
        &mut self,
        request: &arguments::Variables,
        session: &Session,
    ) -> Result<Children, Diagnostic> {
        let slice = self.slice(request.variables_reference)?.clone();
        let list = parse_expr(&slice.expression, session.machine())?;
        let start = slice.indices.start.saturating_add(request.start.unwrap_or(0));
        let mut end = slice.indices.end.min(child_count(&list, session));
        let mut max_items = MAX_UNPAGED_ITEMS;
        if let Some(page_size) = request.page_size() {
            end = end.min(start.saturating_add(page_size));
            max_items = MAX_PAGE_ITEMS;
        }
        if (start..end).len() > max_items {
            return Ok(Children::Indexed(self.groups(&slice.expression, start..end)));
        }
        let mut items = Vec::new();
        for index in start..end {
            let name = item_name(&list, index, session);
            items.push(self.variable(request.variables_reference, name, session)?);
        }
        Ok(if matches!(list.shape, Shape::Record(_)) {
            Children::Named(items)
        } else {
            Children::Indexed(items)
        })
    }

    /// Splits the items at `indices` into at most [`MAX_UNPAGED_ITEMS`] groups, and returns a variable for each group.
    fn groups(&mut self, expression: &str, indices: Range<usize>) -> Vec<Value> {
        let group_size = MAX_UNPAGED_ITEMS.pow((indices.len() - 1).ilog(MAX_UNPAGED_ITEMS));
        let mut groups = Vec::new();
        for start in indices.clone().step_by(group_size) {
            let end = indices.end.min(start + group_size);
            groups.push(json!({
                "name": format!("[{start}..{}]", end - 1),
                "value": "",
                "variablesReference": self.reference_to(expression, start..end),
            }));
        }
        groups
    }

    /// Returns the protocol's `Variable` object for the child `name` of the reference `parent`.
    fn variable(&mut self, parent: usize, name: String, session: &Session) -> Result<Value, Diagnostic> {
        let named = Named { variables_reference: Some(parent), name };
        let expr = self.expr(&named, session)?;
        let mut variable = self.describe(&expr, "value", session);
        variable["name"] = named.name.into();
        variable["evaluateName"] = expr.text.into();
        Ok(variable)
    }

    /// Returns the reference to the items at `indices` of the list `expression`. Equal slices share a reference.
    fn reference_to(&mut self, expression: &str, indices: Range<usize>) -> usize {
        let slice = ListSlice { expression: expression.into(), indices };
        if let Some(index) = self.slices.iter().position(|known| *known == slice) {
            return FIRST_LIST_REFERENCE + index;
        }
        self.slices.push(slice);
        FIRST_LIST_REFERENCE + self.slices.len() - 1
    }

    fn slice(&self, reference: usize) -> Result<&ListSlice, Diagnostic> {
        let slice = reference.checked_sub(FIRST_LIST_REFERENCE).and_then(|index| self.slices.get(index));
        slice.ok_or_else(|| Diagnostic::error(format!("{reference} is no reference to a part of the state")))
    }
}

/// Returns the part of `variables` that `request` asks for.
fn page(variables: Vec<Value>, request: &arguments::Variables) -> Vec<Value> {
    let start = request.start.unwrap_or(0);
    let page_size = request.page_size().unwrap_or(usize::MAX);
    variables.into_iter().skip(start).take(page_size).collect()
}

/// Returns the number of rows of a matrix, the number of items of another list, or 0 for a number.
fn child_count(expr: &Expr, session: &Session) -> usize {
    match (&expr.term, expr.shape) {
        (_, Shape::Matrix(side)) => side,
        (Term::List(list), _) => list.length(session.context()).unwrap_or(0),
        (Term::Number(_), _) => 0,
    }
}

/// Names an item of `list` by its key in a record, by the alias that the program gives it, or else by its index.
fn item_name(list: &Expr, index: usize, session: &Session) -> String {
    if let Shape::Record(keys) = list.shape {
        return keys[index].into();
    }
    let executable = session.machine().executable();
    if let Term::List(List::Field(field)) = &list.term
        && let Some(alias) = Alias::find(executable.aliases().unwrap_or_default(), Slot::item(*field, index))
    {
        return alias.into();
    }
    format!("[{index}]")
}

/// Lists the step number, the narration of the last step and of the next step, and the displays.
fn run_scope(core: &Core) -> Vec<Value> {
    let session = core.session();
    let mut variables = vec![read_only("step", &session.step().to_string())];
    if let Some(recent) = core.recent() {
        if let Some(last) = recent.last() {
            variables.push(read_only("last step", &last.narration_with_changes()));
        }
        match recent.next() {
            Some(Ok(next)) => variables.push(read_only("next step", &next.step.narration_with_changes())),
            Some(Err(Blocked::Fault(fault))) => {
                variables.push(read_only("next step", &format!("fault: {}", fault.message)));
            }
            Some(Err(_)) | None => {}
        }
    }
    for (_, expr) in session.displays.iter() {
        variables.push(read_only(&expr.text, &wording::summary(session, expr)));
    }
    variables
}

fn read_only(name: &str, value: &str) -> Value {
    json!({
        "name": name,
        "value": value,
        "variablesReference": 0,
        "presentationHint": { "attributes": ["readOnly"] },
    })
}
