//! The expression language: text to an [`Expr`].

mod lex;
mod parse;

pub(crate) use lex::{parse_number, parse_signed, parse_size};

use crate::debugger::{Expr, Value};
use crate::machine::{DynMachine, EvalContext, KEYWORDS, Shape, Term};
use crate::source::{Diagnostic, Source, Span};

/// Parses the whole of `span`.
pub(super) fn parse(source: &Source, span: Span, machine: &dyn DynMachine) -> Result<Expr, Diagnostic> {
    let mut parser = parse::Parser::new(source, span, machine)?;
    let expr = parser.expr()?;
    parser.end()?;
    Ok(expr)
}

pub(crate) fn parse_expr(text: &str, machine: &dyn DynMachine) -> Result<Expr, Diagnostic> {
    parse(&Source::new("", text), (0..text.len()).into(), machine)
}

pub(crate) fn parse_condition(text: &str, machine: &dyn DynMachine) -> Result<Expr, Diagnostic> {
    parse_expr(text, machine).and_then(as_condition)
}

pub(super) fn as_condition(expr: Expr) -> Result<Expr, Diagnostic> {
    let problem =
        || Diagnostic::error("this is neither true nor false").help("compare it with `==`, or `watch` it");
    expr.condition().map(|_| expr).ok_or_else(problem)
}

fn reparse(text: &str, machine: &dyn DynMachine) -> Option<Expr> {
    parse_expr(text, machine).ok()
}

/// An expression that has no value until the program has its names.
pub(super) fn valueless(text: &str) -> Expr {
    Expr { text: text.into(), term: Term::valueless(), shape: Shape::Number, reparse }
}

pub(super) fn is_unknown_name(error: &Diagnostic) -> bool {
    error.message().starts_with("unknown name")
}

/// Parses `PLACE = EXPR`.
pub(super) fn parse_assignment(
    source: &Source,
    span: Span,
    machine: &dyn DynMachine,
) -> Result<[Expr; 2], Diagnostic> {
    let mut parser = parse::Parser::new(source, span, machine)?;
    let place = parser.expr()?;
    parser.expect("=")?;
    let value = parser.expr()?;
    parser.end()?;
    Ok([place, value])
}

pub(crate) fn evaluate(
    expression: &str,
    context: EvalContext<'_, dyn DynMachine>,
) -> Result<Value, Diagnostic> {
    Ok(parse_expr(expression, context.state)?.value(context))
}

/// Every word that an expression may use with this machine.
pub(super) fn vocabulary(machine: &dyn DynMachine) -> Vec<String> {
    let (names, code) = (machine.names(), machine.executable());
    let aliases = code.aliases().unwrap_or_default().iter().map(|alias| &*alias.name);
    let words = names.iter().flat_map(|name| if let Shape::Word(words) = name.shape { words } else { &[] });
    names
        .iter()
        .map(|name| name.text)
        .chain(words.copied())
        .chain(aliases)
        .chain(KEYWORDS)
        .map(String::from)
        .collect()
}

#[cfg(test)]
mod tests;
