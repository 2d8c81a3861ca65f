//! Tokens to terms, with Rust's precedence. Names and shapes are checked here, so evaluation cannot fail.

use std::iter::Peekable;
use std::vec;

use super::lex::{Token, tokenize};
use crate::debugger::Expr;
use crate::machine::{Alias, Binary, DynMachine, Formula, Int, List, Shape, Term, Unary};
use crate::source::{Diagnostic, Source, Span, did_you_mean, shorten};

const DEEPEST: usize = 256;
const COMPARISON: u8 = 3;

const OPERATORS: [(&str, Binary, u8); 18] = [
    ("||", Binary::Or, 1),
    ("&&", Binary::And, 2),
    ("==", Binary::Equal, COMPARISON),
    ("!=", Binary::Unequal, COMPARISON),
    ("<", Binary::Less, COMPARISON),
    ("<=", Binary::AtMost, COMPARISON),
    (">", Binary::Greater, COMPARISON),
    (">=", Binary::AtLeast, COMPARISON),
    ("|", Binary::BitOr, 4),
    ("^", Binary::BitXor, 5),
    ("&", Binary::BitAnd, 6),
    ("<<", Binary::ShiftLeft, 7),
    (">>", Binary::ShiftRight, 7),
    ("+", Binary::Add, 8),
    ("-", Binary::Subtract, 8),
    ("*", Binary::Multiply, 9),
    ("/", Binary::Divide, 9),
    ("%", Binary::Remainder, 9),
];

pub(super) struct Parser<'a> {
    source: &'a Source,
    machine: &'a dyn DynMachine,
    tokens: Peekable<vec::IntoIter<(Token<'a>, Span)>>,
    /// The last token taken.
    last: Span,
    depth: usize,
}

struct Node {
    term: Term,
    shape: Shape,
    span: Span,
}

type Parsed<T = Node> = Result<T, Diagnostic>;

impl<'a> Parser<'a> {
    pub(super) fn new(source: &'a Source, span: Span, machine: &'a dyn DynMachine) -> Parsed<Self> {
        let tokens = tokenize(source, span)?.into_iter().peekable();
        Ok(Self { source, machine, tokens, last: Span::new(span.start()..span.start()), depth: 0 })
    }

    pub(super) fn expr(&mut self) -> Parsed<Expr> {
        let Node { term, shape, span } = self.binary(0)?;
        Ok(Expr { text: self.source.slice(span).into(), term, shape, reparse: super::reparse })
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    pub(super) fn end(&mut self) -> Parsed<()> {
        match self.tokens.peek() {
            None => Ok(()),
            Some((Token::Symbol("="), _)) => {
                Err(self.unexpected("an operator").help("write `==` to compare"))
            }
            Some(_) => Err(self.unexpected("an operator")),
        }
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.take_if(|token| *token == Token::Symbol(symbol)).is_some()
    }

    fn take_if(&mut self, is_wanted: impl FnOnce(&Token<'_>) -> bool) -> Option<Token<'a>> {
        let (token, span) = self.tokens.next_if(|(token, _)| is_wanted(token))?;
        self.last = span;
        Some(token)
    }

    fn unexpected(&mut self, wanted: &str) -> Diagnostic {
        match self.tokens.peek() {
            Some(&(_, span)) => {
                let found = shorten(self.source.slice(span), 20);
                self.source.error(span, format!("expected {wanted}, found `{found}`"))
            }
            None => self.source.error(self.last.end()..self.last.end(), format!("expected {wanted} here")),
        }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST {
            return Err(self
                .source
                .error(self.last, format!("this expression is nested more than {DEEPEST} deep")));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn enclosed(&mut self, closer: &str) -> Parsed {
        let inner = self.nested(|parser| parser.binary(0))?;
        self.expect(closer)?;
        Ok(inner)
    }

    /// Operands joined by operators that bind tighter than `floor`.
    fn binary(&mut self, floor: u8) -> Parsed {
        let mut left = self.unary()?;
        let mut has_compared = false;
        while let Some((Token::Symbol(next), span)) = self.tokens.peek()
            && let Some(&(symbol, operator, level)) =
                OPERATORS.iter().find(|(symbol, _, level)| symbol == next && *level > floor)
        {
            if level == COMPARISON && std::mem::replace(&mut has_compared, true) {
                return Err(self
                    .source
                    .error(*span, "comparisons cannot be chained")
                    .help("join them with `&&`"));
            }
            self.eat(symbol);
            let right = self.binary(level)?;
            left = self.join(left, operator, right)?;
        }
        Ok(left)
    }

    fn join(&self, left: Node, operator: Binary, right: Node) -> Parsed {
        let span = left.span.to(right.span);
        let is_equality = matches!(operator, Binary::Equal | Binary::Unequal);
        let keeps_flags = matches!(operator, Binary::BitAnd | Binary::BitOr | Binary::BitXor);
        let is_flag = operator.comparison().is_some()
            || matches!(operator, Binary::And | Binary::Or)
            || (keeps_flags && left.shape == Shape::Flag && right.shape == Shape::Flag);
        let are_words = is_equality && matches!(left.shape, Shape::Word(_)) && left.shape == right.shape;

        let (first, second) = match (left.term, right.term) {
            (Term::List(a), Term::List(b)) if is_equality => {
                (Formula::SameItems(Box::new([a, b])), Formula::Constant(Int::ONE))
            }
            (Term::Number(a), Term::Number(b)) if are_words => (a, b),
            (a, b) => (self.number(Node { term: a, ..left })?, self.number(Node { term: b, ..right })?),
        };
        let formula = match first {
            Formula::Chain(start, mut rest) => {
                rest.push((operator, second));
                Formula::Chain(start, rest)
            }
            first => Formula::Chain(Box::new(first), vec![(operator, second)]),
        };
        Ok(Node {
            term: Term::Number(formula),
            shape: if is_flag { Shape::Flag } else { Shape::Number },
            span,
        })
    }

    fn number(&self, node: Node) -> Parsed<Formula> {
        let text = shorten(self.source.slice(node.span), 30);
        let help = match (node.term, node.shape) {
            (Term::Number(formula), Shape::Number | Shape::Flag) => return Ok(formula),
            (_, Shape::Word(words)) => format!("it can only be compared with {}", words.join(", ")),
            (_, Shape::Record(keys)) => format!("pick one part, as in `{text}.{}`", keys[0]),
            _ => format!("pick one item, as in `{text}[0]`, or take `len({text})`"),
        };
        Err(self.source.error(node.span, format!("`{text}` is not a number")).help(help))
    }

    fn unary(&mut self) -> Parsed {
        let Some(token) = self.take_if(|token| matches!(token, Token::Symbol("-" | "!"))) else {
            let primary = self.primary()?;
            return self.postfix(primary);
        };
        let start = self.last;
        let operand = self.nested(Self::unary)?;
        let (operator, shape) = match (token, operand.shape) {
            (Token::Symbol("-"), _) => (Unary::Negate, Shape::Number),
            (_, Shape::Flag) => (Unary::Not, Shape::Flag),
            _ => (Unary::Complement, Shape::Number),
        };
        let formula = match self.number(operand)? {
            Formula::Constant(value) => Formula::Constant(operator.apply(&value)),
            formula => Formula::Unary(operator, Box::new(formula)),
        };
        Ok(Node { term: Term::Number(formula), shape, span: start.to(self.last) })
    }

    fn primary(&mut self) -> Parsed {
        let starts_value =
            |token: &Token<'_>| !matches!(token, Token::Symbol(symbol) if !["(", "["].contains(symbol));
        let token = self.take_if(starts_value).ok_or_else(|| self.unexpected("a value"))?;
        let start = self.last;
        let (term, shape) = match token {
            Token::Number(value) => (Term::Number(Formula::Constant(value)), Shape::Number),
            Token::Name(function @ ("len" | "abs")) => (Term::Number(self.call(function)?), Shape::Number),
            Token::Name(name) => self.name(name)?,
            Token::Symbol("(") => self.enclosed(")").map(|inner| (inner.term, inner.shape))?,
            Token::Symbol(_) => (Term::List(List::Items(self.nested(Self::items)?)), Shape::List),
        };
        Ok(Node { term, shape, span: start.to(self.last) })
    }

    fn items(&mut self) -> Parsed<Vec<Formula>> {
        let mut items = Vec::new();
        while !self.eat("]") {
            let item = self.binary(0)?;
            items.push(self.number(item)?);
            if !self.eat(",") {
                return self.expect("]").map(|()| items);
            }
        }
        Ok(items)
    }

    fn call(&mut self, function: &str) -> Parsed<Formula> {
        self.expect("(")?;
        match (function, self.enclosed(")")?) {
            ("abs", argument) => Ok(Formula::Unary(Unary::Abs, Box::new(self.number(argument)?))),
            (_, Node { shape: Shape::Matrix(side), .. }) => Ok(Formula::Constant(side.into())),
            (_, Node { term: Term::List(list), .. }) => Ok(Formula::Length(Box::new(list))),
            (_, Node { span, .. }) => {
                Err(self.source.error(span, "`len` takes a list, and this is one value"))
            }
        }
    }

    fn name(&self, word: &str) -> Parsed<(Term, Shape)> {
        let constant = |value: usize, shape| Ok((Term::Number(Formula::Constant(value.into())), shape));
        for (field, name) in self.machine.names().into_iter().enumerate() {
            match name.shape {
                shape if name.text == word && shape.is_scalar() => {
                    return Ok((Term::Number(Formula::field(field)), shape));
                }
                shape if name.text == word => return Ok((Term::List(List::Field(field)), shape)),
                Shape::Word(words) if let Some(index) = words.iter().position(|known| *known == word) => {
                    return constant(index, name.shape);
                }
                _ => {}
            }
        }
        match word {
            "step" => Ok((Term::Number(Formula::Step), Shape::Number)),
            "output" => Ok((Term::List(List::Output), Shape::List)),
            "true" | "false" => constant((word == "true").into(), Shape::Flag),
            _ if let Some(Alias { slot, .. }) = self
                .machine
                .executable()
                .aliases()
                .unwrap_or_default()
                .iter()
                .find(|alias| alias.name == word) =>
            {
                Ok((Term::Number(Formula::Read { field: slot.field, index: slot.index }), Shape::Number))
            }
            _ => Err(self.unknown(
                "name",
                word,
                &super::vocabulary(self.machine).iter().map(String::as_str).collect::<Vec<_>>(),
            )),
        }
    }

    fn unknown(&self, what: &str, word: &str, known: &[&str]) -> Diagnostic {
        let help = did_you_mean(
            word,
            known.iter().copied(),
            &shorten(&format!("the {what}s are {}", known.join(", ")), 300),
        );
        let message = format!("unknown {what} `{}`", shorten(word, 30));
        self.source.error(self.last, message).help(help)
    }

    fn postfix(&mut self, mut node: Node) -> Parsed {
        while let Some(token) = self.take_if(|token| matches!(token, Token::Symbol("[" | "."))) {
            let Term::List(list) = node.term else {
                return Err(self
                    .source
                    .error(self.last, "one value has no parts")
                    .help("numbers are whole, and only lists take `[…]` and `.`"));
            };
            let index = match (token, node.shape) {
                (Token::Symbol("["), _) => self.enclosed("]").and_then(|index| self.number(index))?,
                (_, Shape::Record(keys)) => Formula::Constant(self.key(keys)?.into()),
                _ => {
                    return Err(self
                        .source
                        .error(self.last, "this list has no named parts")
                        .help("pick an item with `[0]`"));
                }
            };
            let (term, shape) = match (list, node.shape, index) {
                (List::Field(field), Shape::Matrix(side), row) => {
                    (Term::List(List::Row { field, side, row }), Shape::List)
                }
                (List::Field(field), _, Formula::Constant(index)) if let Some(index) = index.to() => {
                    (Term::Number(Formula::Read { field, index }), Shape::Number)
                }
                (list, _, index) => {
                    (Term::Number(Formula::Item(Box::new(list), Box::new(index))), Shape::Number)
                }
            };
            node = Node { term, shape, span: node.span.to(self.last) };
        }
        Ok(node)
    }

    fn key(&mut self, keys: &[&str]) -> Parsed<usize> {
        let Some(Token::Name(key)) = self.take_if(|token| matches!(token, Token::Name(_))) else {
            return Err(self.unexpected(&format!("one of {}", keys.join(" "))));
        };
        keys.iter().position(|known| *known == key).ok_or_else(|| self.unknown("part", key, keys))
    }
}
