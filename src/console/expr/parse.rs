//! A recursive-descent parser from tokens to terms. Operators have the same precedence as in Rust.
//!
//! Names and shapes are checked here, so evaluating a term cannot fail.

use std::iter::Peekable;
use std::vec;

use super::ParseError;
use super::lex::{Token, tokenize};
use crate::console::QUOTE_LIMIT;
use crate::debugger::Expr;
use crate::machine::{Binary, DynMachine, Formula, Int, List, Shape, Term, Unary};
use crate::source::{Diagnostic, Source, Span, did_you_mean, shorten};

/// How deeply brackets and prefix operators may nest. The limit keeps the recursion from overflowing the stack.
const MAX_DEPTH: usize = 256;
/// The most characters of an unexpected token that an error message quotes.
const TOKEN_QUOTE_LIMIT: usize = 20;
/// The most characters of the advice that lists the known names.
const NAME_LIST_LIMIT: usize = 300;

/// How tightly a binary operator binds, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    /// Looser than every operator.
    Lowest,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
}

/// Returns the binary operator that `symbol` stands for, and its precedence.
fn binary_operator(symbol: &str) -> Option<(Binary, Precedence)> {
    Some(match symbol {
        "||" => (Binary::Or, Precedence::Or),
        "&&" => (Binary::And, Precedence::And),
        "==" => (Binary::Equal, Precedence::Comparison),
        "!=" => (Binary::Unequal, Precedence::Comparison),
        "<" => (Binary::Less, Precedence::Comparison),
        "<=" => (Binary::AtMost, Precedence::Comparison),
        ">" => (Binary::Greater, Precedence::Comparison),
        ">=" => (Binary::AtLeast, Precedence::Comparison),
        "|" => (Binary::BitOr, Precedence::BitOr),
        "^" => (Binary::BitXor, Precedence::BitXor),
        "&" => (Binary::BitAnd, Precedence::BitAnd),
        "<<" => (Binary::ShiftLeft, Precedence::Shift),
        ">>" => (Binary::ShiftRight, Precedence::Shift),
        "+" => (Binary::Add, Precedence::Sum),
        "-" => (Binary::Subtract, Precedence::Sum),
        "*" => (Binary::Multiply, Precedence::Product),
        "/" => (Binary::Divide, Precedence::Product),
        "%" => (Binary::Remainder, Precedence::Product),
        _ => return None,
    })
}

pub(super) struct Parser<'a> {
    source: &'a Source,
    /// The machine whose names the expression may use.
    machine: &'a dyn DynMachine,
    tokens: Peekable<vec::IntoIter<(Token<'a>, Span)>>,
    /// The span of the token that was taken last.
    last_taken: Span,
    /// How many brackets and prefix operators enclose the next token.
    depth: usize,
    /// The operand of each `!` that flips the bits of a number, in the order in which they were completed.
    flipped_operands: Vec<Span>,
    /// The operand of the first such `!` whose result was used as a truth value.
    flipped_as_truth: Option<Span>,
}

/// A part of an expression that has been parsed.
struct Subexpression {
    term: Term,
    shape: Shape,
    span: Span,
}

type ParseResult<T> = Result<T, ParseError>;

/// Taking tokens.
impl<'a> Parser<'a> {
    pub(super) fn new(source: &'a Source, span: Span, machine: &'a dyn DynMachine) -> ParseResult<Self> {
        let tokens = tokenize(source, span)?.into_iter().peekable();
        let last_taken = Span::new(span.start()..span.start());
        Ok(Self {
            source,
            machine,
            tokens,
            last_taken,
            depth: 0,
            flipped_operands: Vec::new(),
            flipped_as_truth: None,
        })
    }

    /// Takes `symbol`, and fails if something else is next.
    pub(super) fn expect(&mut self, symbol: &str) -> ParseResult<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`")).into()) }
    }

    /// Fails if any token is left.
    pub(super) fn expect_end(&mut self) -> ParseResult<()> {
        match self.tokens.peek() {
            None => Ok(()),
            Some((Token::Symbol("="), _)) => {
                Err(self.unexpected("an operator").help("write `==` to compare").into())
            }
            Some(_) => Err(self.unexpected("an operator").into()),
        }
    }

    /// Takes `symbol` if it is next, and returns whether it was.
    fn eat(&mut self, symbol: &str) -> bool {
        self.take_if(|token| *token == Token::Symbol(symbol)).is_some()
    }

    fn take_if(&mut self, predicate: impl FnOnce(&Token<'_>) -> bool) -> Option<Token<'a>> {
        let (token, span) = self.tokens.next_if(|(token, _)| predicate(token))?;
        self.last_taken = span;
        Some(token)
    }

    /// Returns the error for a next token that is not the `expected` one, or for a missing token.
    fn unexpected(&mut self, expected: &str) -> Diagnostic {
        match self.tokens.peek() {
            Some(&(_, span)) => {
                let found = shorten(self.source.slice(span), TOKEN_QUOTE_LIMIT);
                self.source.error(span, format!("expected {expected}, found `{found}`"))
            }
            None => {
                let end = self.last_taken.end();
                self.source.error(end..end, format!("expected {expected} here"))
            }
        }
    }

    /// Returns an error that points at the token that was taken last.
    fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.source.error(self.last_taken, message)
    }

    /// Calls `parse` one level deeper. Fails beyond [`MAX_DEPTH`].
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> ParseResult<T>) -> ParseResult<T> {
        if self.depth == MAX_DEPTH {
            return Err(self.error(format!("this expression is nested more than {MAX_DEPTH} deep")).into());
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }
}

/// The grammar, from the loosest rule to the tightest.
impl Parser<'_> {
    /// Parses one expression, and leaves any tokens that follow it.
    pub(super) fn expr(&mut self) -> ParseResult<Expr> {
        let Subexpression { term, shape, span } = self.binary(Precedence::Lowest)?;
        Ok(Expr { text: self.source.slice(span).into(), term, shape, reparse: super::reparse })
    }

    /// Parses operands that are joined by operators which bind more tightly than `floor`.
    fn binary(&mut self, floor: Precedence) -> ParseResult<Subexpression> {
        let mut left = self.unary()?;
        let mut has_compared = false;
        while let Some(&(Token::Symbol(symbol), _)) = self.tokens.peek()
            && let Some((operator, precedence)) = binary_operator(symbol)
            && precedence > floor
        {
            self.eat(symbol);
            if precedence == Precedence::Comparison {
                if has_compared {
                    return Err(self
                        .error("comparisons cannot be chained")
                        .help("join them with `&&`")
                        .into());
                }
                has_compared = true;
            }
            let right = self.binary(precedence)?;
            if matches!(operator, Binary::And | Binary::Or) {
                self.note_truth_value(&left);
                self.note_truth_value(&right);
            }
            left = self.combine(left, operator, right)?;
        }
        Ok(left)
    }

    /// Parses a condition. If it uses `!NUMBER` as a truth value, this returns the span of NUMBER.
    pub(super) fn find_flipped_truth_value(&mut self) -> ParseResult<Option<Span>> {
        let condition = self.binary(Precedence::Lowest)?;
        self.note_truth_value(&condition);
        Ok(self.flipped_as_truth)
    }

    /// Notes that `used` serves as a truth value.
    fn note_truth_value(&mut self, used: &Subexpression) {
        let is_flipped = matches!(used.term, Term::Number(Formula::Unary(Unary::Complement, _)));
        if is_flipped && self.flipped_as_truth.is_none() {
            // The outermost `!` within `used` is the last to have been completed.
            self.flipped_as_truth =
                self.flipped_operands.iter().rfind(|operand| operand.end() <= used.span.end()).copied();
        }
    }

    /// Checks that `operator` takes these operands, and builds the term that applies it.
    fn combine(
        &self,
        left: Subexpression,
        operator: Binary,
        right: Subexpression,
    ) -> ParseResult<Subexpression> {
        let span = left.span.to(right.span);
        let shape = result_shape(left.shape, operator, right.shape);
        let is_equality = matches!(operator, Binary::Equal | Binary::Unequal);
        let are_words_of_one_kind = matches!(left.shape, Shape::Word(_)) && left.shape == right.shape;

        let formula = match (left.term, right.term) {
            (Term::List(left_list), Term::List(right_list)) if is_equality => {
                // `SameItems` is 1 for equal lists. Comparing it with 1 serves for both `==` and `!=`.
                let same_items = Formula::SameItems(Box::new([left_list, right_list]));
                chain(same_items, operator, Formula::Constant(Int::ONE))
            }
            (Term::Number(left_word), Term::Number(right_word)) if is_equality && are_words_of_one_kind => {
                chain(left_word, operator, right_word)
            }
            (left_term, right_term) => {
                let left_number = self.require_number(Subexpression { term: left_term, ..left })?;
                let right_number = self.require_number(Subexpression { term: right_term, ..right })?;
                chain(left_number, operator, right_number)
            }
        };
        Ok(Subexpression { term: Term::Number(formula), shape, span })
    }

    /// Returns the formula of `operand`. Fails unless the operand is a number or a truth value.
    fn require_number(&self, operand: Subexpression) -> ParseResult<Formula> {
        let text = shorten(self.source.slice(operand.span), QUOTE_LIMIT);
        let help = match (operand.term, operand.shape) {
            (Term::Number(formula), Shape::Number | Shape::Flag) => return Ok(formula),
            (_, Shape::Word(words)) => format!("it can only be compared with {}", words.join(", ")),
            (_, Shape::Record(keys)) => format!("pick one part, as in `{text}.{}`", keys[0]),
            _ => format!("pick one item, as in `{text}[0]`, or take `len({text})`"),
        };
        Err(self.source.error(operand.span, format!("`{text}` is not a number")).help(help).into())
    }

    /// Parses an operand with any `-` or `!` before it.
    fn unary(&mut self) -> ParseResult<Subexpression> {
        let Some(prefix) = self.take_if(|token| matches!(token, Token::Symbol("-" | "!"))) else {
            return self.postfix();
        };
        let start = self.last_taken;
        let operand = self.nested(Self::unary)?;
        // As in Rust, `!` negates a truth value and flips the bits of a number.
        let operator = if prefix == Token::Symbol("-") {
            Unary::Negate
        } else if operand.shape == Shape::Flag {
            Unary::Not
        } else {
            self.flipped_operands.push(operand.span);
            Unary::Complement
        };
        let shape = if matches!(operator, Unary::Not) { Shape::Flag } else { Shape::Number };
        let formula = match self.require_number(operand)? {
            Formula::Constant(value) => Formula::Constant(operator.apply(&value)),
            formula => Formula::Unary(operator, Box::new(formula)),
        };
        Ok(Subexpression { term: Term::Number(formula), shape, span: start.to(self.last_taken) })
    }

    /// Parses a value with any `[INDEX]` or `.KEY` after it.
    fn postfix(&mut self) -> ParseResult<Subexpression> {
        let mut value = self.primary()?;
        while let Some(suffix) = self.take_if(|token| matches!(token, Token::Symbol("[" | "."))) {
            let Term::List(list) = value.term else {
                let error = self.error("one value has no parts");
                return Err(error.help("numbers are whole, and only lists take `[…]` and `.`").into());
            };
            let index = if suffix == Token::Symbol("[") {
                let index = self.enclosed("]")?;
                self.require_number(index)?
            } else {
                Formula::Constant(self.key(value.shape)?.into())
            };
            value = select(list, value.shape, index, value.span.to(self.last_taken));
        }
        Ok(value)
    }

    /// Parses the key after a `.`, and returns its index in a record of this `shape`.
    fn key(&mut self, shape: Shape) -> ParseResult<usize> {
        let Shape::Record(keys) = shape else {
            return Err(self.error("this list has no named parts").help("pick an item with `[0]`").into());
        };
        let Some(Token::Name(key)) = self.take_if(|token| matches!(token, Token::Name(_))) else {
            return Err(self.unexpected(&format!("one of {}", keys.join(" "))).into());
        };
        match keys.iter().position(|known| *known == key) {
            Some(index) => Ok(index),
            None => Err(self.unknown("part", key, keys).into()),
        }
    }

    /// Parses a number, a name, a call, a list or an expression in parentheses.
    fn primary(&mut self) -> ParseResult<Subexpression> {
        let starts_value =
            |token: &Token<'_>| matches!(token, Token::Number(_) | Token::Name(_) | Token::Symbol("(" | "["));
        let token = self.take_if(starts_value).ok_or_else(|| self.unexpected("a value"))?;
        let start = self.last_taken;
        let (term, shape) = match token {
            Token::Number(value) => (constant(value), Shape::Number),
            Token::Name("abs") => (Term::Number(self.abs_call()?), Shape::Number),
            Token::Name("len") => (Term::Number(self.len_call()?), Shape::Number),
            Token::Name(name) => self.look_up(name).ok_or_else(|| self.unknown_name(name))?,
            Token::Symbol("(") => {
                let inner = self.enclosed(")")?;
                (inner.term, inner.shape)
            }
            // The only other symbol that starts a value is `[`.
            Token::Symbol(_) => (Term::List(List::Items(self.nested(Self::list_items)?)), Shape::List),
        };
        Ok(Subexpression { term, shape, span: start.to(self.last_taken) })
    }

    /// Parses the expression after an opening bracket, and then `closing_bracket`.
    fn enclosed(&mut self, closing_bracket: &str) -> ParseResult<Subexpression> {
        let inner = self.nested(|parser| parser.binary(Precedence::Lowest))?;
        self.expect(closing_bracket)?;
        Ok(inner)
    }

    /// Parses the items of a list after its `[`, and then the `]`. The last item may have a comma after it.
    fn list_items(&mut self) -> ParseResult<Vec<Formula>> {
        let mut items = Vec::new();
        while !self.eat("]") {
            let item = self.binary(Precedence::Lowest)?;
            items.push(self.require_number(item)?);
            if !self.eat(",") {
                self.expect("]")?;
                break;
            }
        }
        Ok(items)
    }

    /// Parses the `(NUMBER)` after `abs`.
    fn abs_call(&mut self) -> ParseResult<Formula> {
        self.expect("(")?;
        let argument = self.enclosed(")")?;
        Ok(Formula::Unary(Unary::Abs, Box::new(self.require_number(argument)?)))
    }

    /// Parses the `(LIST)` after `len`. The length of a matrix is the number of its rows.
    fn len_call(&mut self) -> ParseResult<Formula> {
        self.expect("(")?;
        let argument = self.enclosed(")")?;
        match (argument.term, argument.shape) {
            (_, Shape::Matrix(side)) => Ok(Formula::Constant(side.into())),
            (Term::List(list), _) => Ok(Formula::Length(Box::new(list))),
            _ => Err(self.source.error(argument.span, "`len` takes a list, and this is one value").into()),
        }
    }
}

/// Resolving names.
impl Parser<'_> {
    /// Returns the term that `name` stands for, and its shape.
    fn look_up(&self, name: &str) -> Option<(Term, Shape)> {
        self.look_up_in_fields(name).or_else(|| look_up_keyword(name)).or_else(|| self.look_up_alias(name))
    }

    /// Looks for `name` among the machine's fields and their named values, such as `east`.
    fn look_up_in_fields(&self, name: &str) -> Option<(Term, Shape)> {
        for (field, info) in self.machine.names().into_iter().enumerate() {
            if info.text == name {
                let term = if info.shape.is_scalar() {
                    Term::Number(Formula::field(field))
                } else {
                    Term::List(List::Field(field))
                };
                return Some((term, info.shape));
            }
            if let Shape::Word(named_values) = info.shape
                && let Some(index) = named_values.iter().position(|known| *known == name)
            {
                return Some((constant(index), info.shape));
            }
        }
        None
    }

    /// Looks for `name` among the names that the program gives to parts of its state.
    fn look_up_alias(&self, name: &str) -> Option<(Term, Shape)> {
        let slot = self.machine.executable().aliases()?.iter().find(|alias| alias.name == name)?.slot;
        Some((Term::Number(Formula::Read { field: slot.field, index: slot.index }), Shape::Number))
    }

    fn unknown_name(&self, name: &str) -> ParseError {
        let vocabulary = super::vocabulary(self.machine);
        let known: Vec<_> = vocabulary.iter().map(String::as_str).collect();
        ParseError::UnknownName(self.unknown("name", name, &known))
    }

    /// Returns the error for a `word` that is none of the `known` ones. `noun` says what kind of word it is.
    fn unknown(&self, noun: &str, word: &str, known: &[&str]) -> Diagnostic {
        let list = format!("the {noun}s are {}", known.join(", "));
        let help = did_you_mean(word, known.iter().copied(), &shorten(&list, NAME_LIST_LIMIT));
        self.error(format!("unknown {noun} `{}`", shorten(word, QUOTE_LIMIT))).help(help)
    }
}

/// Looks for `name` among the names that every language has.
fn look_up_keyword(name: &str) -> Option<(Term, Shape)> {
    match name {
        "step" => Some((Term::Number(Formula::Step), Shape::Number)),
        "output" => Some((Term::List(List::Output), Shape::List)),
        "true" => Some((constant(1_usize), Shape::Flag)),
        "false" => Some((constant(0_usize), Shape::Flag)),
        _ => None,
    }
}

fn constant(value: impl Into<Int>) -> Term {
    Term::Number(Formula::Constant(value.into()))
}

/// Returns the shape of the value that `operator` makes from operands of the shapes `left` and `right`.
fn result_shape(left: Shape, operator: Binary, right: Shape) -> Shape {
    let is_flag = match operator {
        Binary::And | Binary::Or => true,
        Binary::BitAnd | Binary::BitOr | Binary::BitXor => left == Shape::Flag && right == Shape::Flag,
        _ => operator.comparison().is_some(),
    };
    if is_flag { Shape::Flag } else { Shape::Number }
}

/// Returns the formula that applies `operator` to `left` and `right`.
///
/// If `left` is a chain already, it is extended. A long sum thus stays flat, and evaluating it needs no deep recursion.
fn chain(left: Formula, operator: Binary, right: Formula) -> Formula {
    match left {
        Formula::Chain(first, mut rest) => {
            rest.push((operator, right));
            Formula::Chain(first, rest)
        }
        left => Formula::Chain(Box::new(left), vec![(operator, right)]),
    }
}

/// Returns the part of `list` at `index`: a row if `list_shape` is a matrix, and one item otherwise.
fn select(list: List, list_shape: Shape, index: Formula, span: Span) -> Subexpression {
    let item = match (list, list_shape, index) {
        (List::Field(field), Shape::Matrix(side), row) => {
            return Subexpression {
                term: Term::List(List::Row { field, side, row }),
                shape: Shape::List,
                span,
            };
        }
        (List::Field(field), _, Formula::Constant(index)) if let Some(index) = index.to() => {
            Formula::Read { field, index }
        }
        (list, _, index) => Formula::Item(Box::new(list), Box::new(index)),
    };
    Subexpression { term: Term::Number(item), shape: Shape::Number, span }
}
