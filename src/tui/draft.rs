//! The text being edited, with its history, and how it stands to the file and to the run.

use std::ops::Range;
use std::sync::Arc;

use crate::lang::{Origin, Program};
use crate::machine::Address;
use crate::source::{Diagnostic, Document, Splice, TextDiff};

pub(super) struct Draft {
    pub document: Document,
    pub caret: Caret,
    /// Goes up with each change of the text.
    pub version: u64,
    /// Why the text does not load, if it did not when that was last tried.
    pub error: Option<Diagnostic>,
    /// The file as it was last read or written.
    saved: Document,
    saved_bytes: Vec<u8>,
    is_modified: bool,
    undo: Vec<Transaction>,
    redo: Vec<Transaction>,
    /// The version that was last tried.
    tried: u64,
    /// The bytes that the run was last given.
    loaded: Arc<[u8]>,
    /// Each range replaced since then, with the length of what replaced it.
    edits: Vec<(Range<usize>, usize)>,
}

/// Where typing goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Caret {
    Offset(usize),
    /// It may be beyond the grid.
    Cell(Address, Option<Course>),
}

/// How a caret that follows the pointer's path is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Course {
    /// An index into the theme's headings.
    pub heading: usize,
    pub is_in_string: bool,
}

struct Transaction {
    /// In the order in which they are to be made.
    splices: Vec<Splice>,
    /// Where the caret is afterwards, and where it is once that is undone in turn.
    carets: [Caret; 2],
}

impl Draft {
    /// `bytes` are those of `program`, or of a file that does not load.
    pub(super) fn new(bytes: &[u8], program: &Program) -> Self {
        let document = Document::new(bytes, program.language().definition().is_bytewise);
        let is_loaded = bytes == program.bytes();
        Self {
            saved: document.clone(),
            saved_bytes: bytes.into(),
            document,
            caret: Caret::Offset(0),
            version: u64::from(!is_loaded),
            error: None,
            is_modified: false,
            undo: Vec::new(),
            redo: Vec::new(),
            tried: 0,
            loaded: bytes.into(),
            edits: Vec::new(),
        }
    }

    pub(super) fn text(&self) -> &str {
        self.document.text()
    }

    pub(super) fn is_modified(&self) -> bool {
        self.is_modified
    }

    pub(super) fn saved_bytes(&self) -> &[u8] {
        &self.saved_bytes
    }

    /// What is to be written.
    pub(super) fn bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        if self.is_modified { self.document.bytes() } else { Ok(self.saved_bytes.clone()) }
    }

    pub(super) fn mark_saved(&mut self, bytes: Vec<u8>) {
        (self.saved, self.saved_bytes, self.is_modified) = (self.document.clone(), bytes, false);
    }

    /// Makes one change that can be undone, of whatever `edit` splices. It gives the caret.
    pub(super) fn change(&mut self, edit: impl FnOnce(&mut Splicer<'_>) -> Caret) {
        let (before, mut splicer) = (self.caret, Splicer { draft: self, inverses: Vec::new() });
        let after = edit(&mut splicer);
        let splices: Vec<_> = splicer.inverses.into_iter().rev().collect();
        if !splices.is_empty() {
            self.undo.push(Transaction { splices, carets: [before, after] });
            self.redo.clear();
            self.note_change();
        }
        self.caret = after;
    }

    /// Replaces what differs of the whole text.
    pub(super) fn replace_all(&mut self, text: &str) {
        let shared = |a: &mut dyn Iterator<Item = char>, b: &mut dyn Iterator<Item = char>| -> usize {
            a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
        };
        let start = shared(&mut self.text().chars(), &mut text.chars());
        let end = shared(&mut self.text()[start..].chars().rev(), &mut text[start..].chars().rev());
        let old = start..self.text().len() - end;
        self.change(|splicer| {
            splicer.splice(old, &text[start..text.len() - end]);
            Caret::Offset(start)
        });
    }

    pub(super) fn undo_depth(&self) -> usize {
        self.undo.len()
    }

    pub(super) fn undo(&mut self) {
        let inverse = self.undo.pop().map(|transaction| self.replay(transaction));
        self.redo.extend(inverse);
    }

    pub(super) fn redo(&mut self) {
        let inverse = self.redo.pop().map(|transaction| self.replay(transaction));
        self.undo.extend(inverse);
    }

    fn replay(&mut self, Transaction { splices, carets: [to, from] }: Transaction) -> Transaction {
        let mut splices: Vec<_> = splices.into_iter().map(|splice| self.apply(splice)).collect();
        splices.reverse();
        self.caret = to;
        self.note_change();
        Transaction { splices, carets: [from, to] }
    }

    fn apply(&mut self, splice: Splice) -> Splice {
        self.edits.push((splice.range.clone(), splice.text.len()));
        self.document.apply(splice)
    }

    fn note_change(&mut self) {
        (self.version, self.is_modified) = (self.version + 1, self.document != self.saved);
    }

    /// Whether the run may be of another text than this.
    pub(super) fn is_untried(&self) -> bool {
        self.tried != self.version
    }

    /// Whether the program that runs is the one that it last gave, or was made from.
    pub(super) fn has_given(&self, program: &Program) -> bool {
        std::ptr::eq(&*self.loaded, program.bytes()) || *self.loaded == *program.bytes()
    }

    /// The text in place of that of `old`, if it loads, with the edits that lead from one to the other if they are known.
    pub(super) fn load(&mut self, old: &Program, origin: Origin) -> Option<(Program, Option<TextDiff>)> {
        let loaded = old.with_text(origin, &self.bytes().unwrap_or_else(|_| self.document.unmarked_bytes()));
        (self.tried, self.error) = (self.version, loaded.as_ref().err().cloned());
        let (program, is_known) = (loaded.ok()?, self.has_given(old));
        self.loaded = program.shared_bytes();
        let edits = std::mem::take(&mut self.edits);
        Some((program, is_known.then_some(TextDiff::Edits(edits))))
    }
}

/// The text, during one change.
pub(super) struct Splicer<'a> {
    draft: &'a mut Draft,
    inverses: Vec<Splice>,
}

impl Splicer<'_> {
    pub(super) fn text(&self) -> &str {
        self.draft.text()
    }

    pub(super) fn splice(&mut self, range: Range<usize>, text: &str) {
        if !range.is_empty() || !text.is_empty() {
            self.inverses.push(self.draft.apply(Splice::new(range, text)));
        }
    }
}
