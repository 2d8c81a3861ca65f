//! Errors and warnings, with the line they are about.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Position, Source, Span, visible};

/// Characters of a long line kept on each side of the caret.
const CONTEXT: usize = 40;

/// An error or a warning. It displays with its file, line and column, a caret and what to do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    is_warning: bool,
    message: String,
    help: Option<String>,
    excerpt: Option<Excerpt>,
    /// The other errors in the same file.
    further: Vec<Diagnostic>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    file: String,
    position: Position,
    line: String,
    caret: Range<usize>,
}

impl Diagnostic {
    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line and the column that it points at, both from 1.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.0.excerpt.as_ref().map(|excerpt| (excerpt.position.line, excerpt.position.column))
    }

    pub(crate) fn error(message: impl Into<String>) -> Self {
        let message = visible(&message.into()).into_owned();
        Self(Box::new(Parts { is_warning: false, message, help: None, excerpt: None, further: Vec::new() }))
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self::error(message).demoted()
    }

    pub(crate) fn demoted(mut self) -> Self {
        self.0.is_warning = true;
        self
    }

    pub(crate) fn is_warning(&self) -> bool {
        self.0.is_warning
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(visible(&help.into()).into_owned());
        self
    }

    pub(crate) fn advice(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Rewords the message, keeping the place and the help.
    pub(crate) fn reworded(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        self.0.message = visible(&reword(&self.0.message)).into_owned();
        self
    }

    pub(crate) fn at(mut self, source: &Source, span: Span) -> Self {
        self.0.excerpt = Some(Excerpt::new(source, span));
        self
    }

    /// Points at `span` unless the diagnostic has a place already.
    pub(crate) fn or_at(self, source: &Source, span: Span) -> Self {
        if self.0.excerpt.is_some() { self } else { self.at(source, span) }
    }

    pub(crate) fn alone(mut self) -> Self {
        self.0.further.clear();
        self
    }

    /// This error and the others of its file, in the order of the text.
    pub(crate) fn with_further_errors(&self) -> Vec<&Self> {
        let mut all: Vec<_> = [self].into_iter().chain(&self.0.further).collect();
        all.sort_by_key(|error| error.line_and_column());
        all
    }

    pub(crate) fn render(&self, colored: bool) -> String {
        let Parts { is_warning, message, help, excerpt, .. } = &*self.0;
        let level = if *is_warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(message));
        if let Some(Excerpt { position, line, caret, .. }) = excerpt {
            let caret = AnnotationKind::Primary.span(caret.clone());
            group = group.element(Snippet::source(line).line_start(position.line).annotation(caret));
        }
        let group = group.elements(help.iter().map(|help| Level::HELP.message(help)));
        let text = if colored { Renderer::styled() } else { Renderer::plain() }.render(&[group]);
        // The snippet would count its column from where the line was cut, so the origin is written here.
        match excerpt.as_ref().filter(|excerpt| !excerpt.file.is_empty()) {
            Some(Excerpt { file, position, .. }) => {
                let indent = position.line.to_string().len();
                text.replacen('\n', &format!("\n{:indent$}--> {file}:{position}\n", ""), 1)
            }
            None => text,
        }
    }
}

/// The errors of a parser that goes on after each.
#[derive(Default)]
pub(crate) struct Errors(Option<Diagnostic>);

impl Errors {
    /// More would only bury the first.
    const MOST: usize = 20;

    /// Fails once there are enough.
    pub(crate) fn add(&mut self, error: Diagnostic) -> Result<(), Diagnostic> {
        match &mut self.0 {
            Some(first) => first.0.further.push(error),
            None => self.0 = Some(error),
        }
        self.0.take_if(|first| 1 + first.0.further.len() == Self::MOST).map_or(Ok(()), Err)
    }

    /// Fails with the first error, which carries the others, if there were any.
    pub(crate) fn finish(self) -> Result<(), Diagnostic> {
        self.0.map_or(Ok(()), Err)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl Excerpt {
    fn new(source: &Source, span: Span) -> Self {
        let position = source.position(span.start());
        let whole = source.line_span(position.line).unwrap_or(span);
        let marked = Span::new(span.start()..span.end().min(whole.end()));
        let show = |text: &str| visible(&text.replace('\t', "    ")).into_owned();
        let head = |text: &str| match text.char_indices().nth(CONTEXT) {
            Some((cut, _)) => show(&text[..cut]) + "...",
            None => show(text),
        };

        let before = source.slice(Span::new(whole.start()..marked.start()));
        let mut line = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("...{}", show(&before[cut..])),
            None => show(before),
        };
        let start = line.len();
        line += &head(source.slice(marked));
        let caret = start..line.len();
        line += &head(source.slice(Span::new(marked.end()..whole.end())));
        Self { file: visible(source.name()).into_owned(), position, line, caret }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_stands_under_its_character_after_tabs_and_wide_characters() {
        let source = Source::new("a\x1b.cube", "p\n\t漢\x07)p");
        let at = source.text().find(')').unwrap();
        insta::assert_snapshot!(source.error(at..at + 1, "unmatched").help("remove it"), @r"
        error: unmatched
         --> a␛.cube:2:4
          |
        2 |     漢␇)p
          |        ^
          |
          = help: remove it
        ");
    }

    #[test]
    fn a_long_line_is_cut_and_keeps_its_column() {
        let source = Source::new("a", "p".repeat(5000) + ")" + &"m".repeat(5000));
        let text = source.error(5000..5001, "unmatched").to_string();
        assert!(text.contains("a:1:5001") && text.len() < 300, "{text}");
    }
}
