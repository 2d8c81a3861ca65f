//! The warnings that a parser reports about a program that loads.

use crate::machine::Warning;
use crate::source::{Diagnostic, Source, Span};

/// The warnings found while loading one program, grouped by kind.
#[derive(Clone, Debug, Default)]
pub(crate) struct LoadWarnings {
    groups: Vec<WarningGroup>,
}

#[derive(Clone, Debug)]
struct WarningGroup {
    kind: &'static Warning,
    occurrences: Vec<Diagnostic>,
}

impl LoadWarnings {
    /// A large file can raise one warning millions of times, so only the first few are kept.
    const MAX_PER_KIND: usize = 20;

    /// Records a warning of `kind` at `span`, unless enough of that kind are recorded already.
    pub(super) fn add(&mut self, kind: &'static Warning, source: &Source, span: Span) {
        let diagnostic = || kind.diagnostic().at(source, span);
        match self.groups.iter_mut().find(|group| group.kind == kind) {
            Some(group) if group.occurrences.len() >= Self::MAX_PER_KIND => {}
            Some(group) => group.occurrences.push(diagnostic()),
            None => self.groups.push(WarningGroup { kind, occurrences: vec![diagnostic()] }),
        }
    }

    /// Returns every recorded warning, in the order of the text.
    pub(crate) fn all(&self) -> Vec<&Diagnostic> {
        let mut all: Vec<_> = self.groups.iter().flat_map(|group| &group.occurrences).collect();
        all.sort_by_key(|warning| warning.line_and_column());
        all
    }

    pub(crate) fn first_of_each_kind(&self) -> impl Iterator<Item = &Diagnostic> {
        self.groups.iter().filter_map(|group| group.occurrences.first())
    }
}
