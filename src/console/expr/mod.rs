//! The expression language. This module parses text into an [`Expr`].

mod lex;
mod number;
mod parse;

pub(crate) use number::{parse_number, parse_signed, parse_size};
use parse::Parser;

use crate::debugger::{Expr, Value};
use crate::machine::{DynMachine, EvalContext, KEYWORDS, Shape, Term};
use crate::source::{Diagnostic, Source, Span, shorten};

/// Why a text is not a valid expression.
pub(super) enum ParseError {
    /// The text uses a name that the machine does not have. It may be valid for another version of the program.
    UnknownName(Diagnostic),
    /// Any other mistake.
    Invalid(Diagnostic),
}

impl From<Diagnostic> for ParseError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Invalid(diagnostic)
    }
}

impl From<ParseError> for Diagnostic {
    fn from(error: ParseError) -> Self {
        match error {
            ParseError::UnknownName(diagnostic) | ParseError::Invalid(diagnostic) => diagnostic,
        }
    }
}

/// The two sides of `PLACE = EXPR`.
pub(super) struct Assignment {
    pub place: Expr,
    pub value: Expr,
}

/// Parses the whole of `span` as one expression, with the names that `machine` has.
pub(super) fn parse(source: &Source, span: Span, machine: &dyn DynMachine) -> Result<Expr, ParseError> {
    let mut parser = Parser::new(source, span, machine)?;
    let expr = parser.expr()?;
    parser.expect_end()?;
    Ok(expr)
}

/// Parses the whole of `span` as `PLACE = EXPR`. It does not check that PLACE can be set.
pub(super) fn parse_assignment(
    source: &Source,
    span: Span,
    machine: &dyn DynMachine,
) -> Result<Assignment, Diagnostic> {
    let mut parser = Parser::new(source, span, machine)?;
    let place = parser.expr()?;
    parser.expect("=")?;
    let value = parser.expr()?;
    parser.expect_end()?;
    Ok(Assignment { place, value })
}

/// Parses `text` as one expression, with the names that `machine` has.
pub(crate) fn parse_expr(text: &str, machine: &dyn DynMachine) -> Result<Expr, Diagnostic> {
    parse(&Source::new("", text), Span::new(0..text.len()), machine).map_err(Diagnostic::from)
}

/// Parses `text` as an expression that can be true or false.
pub(crate) fn parse_condition(text: &str, machine: &dyn DynMachine) -> Result<Expr, Diagnostic> {
    let expr = parse_expr(text, machine)?;
    check_condition(&expr)?;
    Ok(expr)
}

/// Fails unless `expr` can be true or false.
pub(super) fn check_condition(expr: &Expr) -> Result<(), Diagnostic> {
    if expr.condition().is_none() {
        let error = Diagnostic::error("this is neither true nor false");
        return Err(error.help("compare it with `==`, or `watch` it"));
    }
    Ok(())
}

/// Returns a warning if `condition` uses `!NUMBER` as a truth value. People who know C expect that to test for 0.
pub(crate) fn warn_of_flipped_bits(condition: &Expr, machine: &dyn DynMachine) -> Option<Diagnostic> {
    let source = Source::new("", &condition.text);
    let mut parser = Parser::new(&source, Span::new(0..condition.text.len()), machine).ok()?;
    let operand = parser.find_flipped_truth_value().ok()??;
    let number = shorten(source.slice(operand), super::QUOTE_LIMIT);
    let message = format!("`!{number}` flips the bits, so it is true unless {number} is -1");
    Some(Diagnostic::warning(message).help(format!("to test for zero, write `{number} == 0`")))
}

/// Parses `text` again for another version of the program. The core calls this through [`Expr::reparse`].
fn reparse(text: &str, machine: &dyn DynMachine) -> Option<Expr> {
    parse_expr(text, machine).ok()
}

/// Returns a placeholder for `text`, which uses a name that the program lacks. It has no value until a reload brings
/// that name back.
pub(super) fn valueless(text: &str) -> Expr {
    Expr { text: text.into(), term: Term::valueless(), shape: Shape::Number, reparse }
}

/// Parses `expression` and returns its value in `context`.
pub(crate) fn evaluate(
    expression: &str,
    context: EvalContext<'_, dyn DynMachine>,
) -> Result<Value, Diagnostic> {
    Ok(parse_expr(expression, context.state)?.value(context))
}

/// Returns every name that an expression can use with `machine`: the fields, their named values such as `east`, the
/// program's own names and the keywords.
pub(super) fn vocabulary(machine: &dyn DynMachine) -> Vec<String> {
    let fields = machine.names();
    let mut names: Vec<String> = fields.iter().map(|field| field.text.into()).collect();
    for field in &fields {
        if let Shape::Word(named_values) = field.shape {
            names.extend(named_values.iter().map(|&name| name.into()));
        }
    }
    if let Some(aliases) = machine.executable().aliases() {
        names.extend(aliases.iter().map(|alias| alias.name.clone()));
    }
    names.extend(KEYWORDS.map(String::from));
    names
}

#[cfg(test)]
mod tests;
