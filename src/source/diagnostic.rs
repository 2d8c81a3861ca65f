//! Errors and warnings, each shown with the line of source that it is about.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Position, Source, Span, visible};

/// About how many characters of a long line an excerpt keeps before, inside and after the marked span.
const CONTEXT_LENGTH: usize = 40;

/// An error or a warning.
///
/// It displays as a message, followed by the file, the marked line and a hint, where it has them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Diagnostic(Box<Parts>);

/// The contents of a [`Diagnostic`]. They are boxed so that a `Result` stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    is_warning: bool,
    message: String,
    help: Option<String>,
    excerpt: Option<Excerpt>,
    /// The other errors that a parser found in the same file.
    further: Vec<Diagnostic>,
}

/// The line of source that a diagnostic points at.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    file: String,
    position: Position,
    /// The line as it is shown: shortened, and with no control characters.
    line: String,
    /// The bytes of `line` that are marked with carets.
    caret: Range<usize>,
}

impl Diagnostic {
    /// Returns what is wrong, without the location or the hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Returns the line and the column that the diagnostic points at, both counted from 1.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.0.excerpt.as_ref().map(|excerpt| (excerpt.position.line, excerpt.position.column))
    }

    /// Creates an error with no location. Control characters in `message` are replaced with visible symbols.
    pub(crate) fn error(message: impl Into<String>) -> Self {
        let message = visible(&message.into()).into_owned();
        Self(Box::new(Parts { is_warning: false, message, help: None, excerpt: None, further: Vec::new() }))
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self::error(message).into_warning()
    }

    /// Turns an error into a warning.
    pub(crate) fn into_warning(mut self) -> Self {
        self.0.is_warning = true;
        self
    }

    pub(crate) fn is_warning(&self) -> bool {
        self.0.is_warning
    }

    /// Sets the hint that tells the user what to do.
    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(visible(&help.into()).into_owned());
        self
    }

    /// Returns the hint that [`Self::help`] set.
    pub(crate) fn advice(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Passes the message through `reword`, keeping the location and the hint.
    pub(crate) fn reworded(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        self.0.message = visible(&reword(&self.0.message)).into_owned();
        self
    }

    /// Points the diagnostic at `span` in `source`.
    pub(crate) fn at(mut self, source: &Source, span: Span) -> Self {
        self.0.excerpt = Some(Excerpt::new(source, span));
        self
    }

    /// Points the diagnostic at `span` in `source`, unless it already has a location.
    pub(crate) fn or_at(self, source: &Source, span: Span) -> Self {
        if self.0.excerpt.is_some() { self } else { self.at(source, span) }
    }

    /// Drops the other errors that were found in the same file.
    pub(crate) fn without_further_errors(mut self) -> Self {
        self.0.further.clear();
        self
    }

    /// Returns this error and the others that were found in the same file, sorted by position.
    pub(crate) fn with_further_errors(&self) -> Vec<&Self> {
        let mut errors = vec![self];
        errors.extend(&self.0.further);
        errors.sort_by_key(|error| error.line_and_column());
        errors
    }

    /// Formats the diagnostic in the style of rustc. With `colored`, the text contains ANSI colour codes.
    pub(crate) fn render(&self, colored: bool) -> String {
        let Parts { is_warning, message, help, excerpt, .. } = &*self.0;
        let level = if *is_warning { Level::WARNING } else { Level::ERROR };
        let mut group = Group::with_title(level.primary_title(message));
        if let Some(Excerpt { position, line, caret, .. }) = excerpt {
            let annotation = AnnotationKind::Primary.span(caret.clone());
            group = group.element(Snippet::source(line).line_start(position.line).annotation(annotation));
        }
        if let Some(help) = help {
            group = group.element(Level::HELP.message(help));
        }
        let renderer = if colored { Renderer::styled() } else { Renderer::plain() };
        let text = renderer.render(&[group]);

        // The renderer would count the column within the shortened line, so the location is inserted here instead.
        match excerpt {
            Some(Excerpt { file, position, .. }) if !file.is_empty() => {
                let indent = " ".repeat(position.line.to_string().len());
                text.replacen('\n', &format!("\n{indent}--> {file}:{position}\n"), 1)
            }
            _ => text,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// Collects the errors of a parser that continues after an error.
#[derive(Default)]
pub(crate) struct Errors {
    /// The first error, which carries all the later ones.
    first: Option<Diagnostic>,
}

impl Errors {
    /// The parser stops at this many errors, since more would only bury the first.
    const LIMIT: usize = 20;

    /// Records `error`. Once the limit is reached, fails with all the errors so far.
    pub(crate) fn add(&mut self, error: Diagnostic) -> Result<(), Diagnostic> {
        let Some(first) = &mut self.first else {
            self.first = Some(error);
            return Ok(());
        };
        first.0.further.push(error);
        let count = 1 + first.0.further.len();
        if count == Self::LIMIT { std::mem::take(self).finish() } else { Ok(()) }
    }

    /// Fails if any error was recorded. The returned error is the first, and carries the others.
    pub(crate) fn finish(self) -> Result<(), Diagnostic> {
        match self.first {
            Some(first) => Err(first),
            None => Ok(()),
        }
    }
}

impl Excerpt {
    /// Takes the line of `source` on which `span` starts. Only the part of `span` on that line is marked.
    fn new(source: &Source, span: Span) -> Self {
        let position = source.position(span.start());
        let line_span = source.line_span(position.line).unwrap_or(span);
        let marked_end = span.end().min(line_span.end());

        let before = show_end(source.slice(Span::new(line_span.start()..span.start())));
        let marked = show_start(source.slice(Span::new(span.start()..marked_end)));
        let after = show_start(source.slice(Span::new(marked_end..line_span.end())));
        Self {
            file: visible(source.name()).into_owned(),
            position,
            line: format!("{before}{marked}{after}"),
            caret: before.len()..before.len() + marked.len(),
        }
    }
}

/// Prepares `text` for an excerpt, keeping only its start if it is long.
fn show_start(text: &str) -> String {
    match text.char_indices().nth(CONTEXT_LENGTH) {
        Some((cut, _)) => format!("{}...", printable(&text[..cut])),
        None => printable(text),
    }
}

/// Prepares `text` for an excerpt, keeping only its end if it is long.
fn show_end(text: &str) -> String {
    match text.char_indices().nth_back(CONTEXT_LENGTH) {
        Some((cut, _)) => format!("...{}", printable(&text[cut..])),
        None => printable(text),
    }
}

/// Replaces tabs with spaces, and other control characters with visible symbols.
fn printable(text: &str) -> String {
    visible(&text.replace('\t', "    ")).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_stands_under_its_character_after_tabs_and_wide_characters() {
        let source = Source::new("a\x1b.cube", "p\n\t漢\x07)p");
        let offset = source.text().find(')').unwrap();
        insta::assert_snapshot!(source.error(offset..offset + 1, "unmatched").help("remove it"), @r"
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
