//! The text being edited, with its undo history.

use std::ops::Range;
use std::sync::Arc;

use crate::lang::{Origin, Program};
use crate::machine::Address;
use crate::source::{Diagnostic, Document, Splice, TextDiff};

/// The text being edited. It tracks how that text differs from the saved file, and from the running program.
pub(super) struct Draft {
    pub document: Document,
    pub caret: Caret,
    /// A counter that goes up with each change of the text.
    pub version: u64,
    undo_stack: Vec<Transaction>,
    redo_stack: Vec<Transaction>,

    /// The file as it was last read or written.
    saved_document: Document,
    saved_bytes: Vec<u8>,
    /// Whether `document` differs from `saved_document`.
    is_modified: bool,
    /// Whether the edits were made to an older version of the file than `saved_bytes`.
    edits_predate_file: bool,

    /// The version that [`Draft::load`] last tried.
    tried_version: u64,
    /// The size of that version in bytes.
    tried_size: usize,
    /// Why that version did not load, if it did not.
    error: Option<Diagnostic>,
    /// The bytes of the last version that did load, or else those that the draft was made from.
    loaded_bytes: Arc<[u8]>,
    /// Each range that has been replaced since then, with the length of its replacement.
    /// It is `None` if the whole text has been replaced, since that tells nothing about where an instruction went.
    edits_since_load: Option<Vec<(Range<usize>, usize)>>,
}

/// Where typing goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Caret {
    /// A byte offset in the text.
    Offset(usize),
    /// A cell of a grid, which may lie outside the grid. It has a course while the user types along the pointer's path.
    Cell(Address, Option<Course>),
}

/// The state of a caret that follows the pointer's path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Course {
    /// The direction of travel, as an index into the theme's headings.
    pub heading: usize,
    /// Whether the path is inside a string literal.
    pub is_in_string: bool,
}

/// One entry of the undo or redo stack.
struct Transaction {
    /// The splices that undo or redo the change, in the order in which to apply them.
    splices: Vec<Splice>,
    /// Where the caret is before the splices are applied. Reversing them puts it back there.
    caret_before: Caret,
    /// Where the caret goes once the splices are applied.
    caret_after: Caret,
}

/// A program that was loaded from a draft.
pub(super) struct LoadedDraft {
    pub program: Program,
    /// The edits that lead to it from the previous program, if they are known.
    pub diff: Option<TextDiff>,
}

impl Draft {
    /// Makes a draft of `bytes`, in the language of the running `program`.
    ///
    /// If `bytes` are not the text of `program`, the draft starts as untried.
    pub(super) fn new(bytes: &[u8], program: &Program) -> Self {
        let document = Document::new(bytes, program.language().definition().is_bytewise);
        Self {
            saved_document: document.clone(),
            document,
            caret: Caret::Offset(0),
            version: if bytes == program.bytes() { 0 } else { 1 },
            undo_stack: Vec::new(),
            redo_stack: Vec::new(),
            saved_bytes: bytes.into(),
            is_modified: false,
            edits_predate_file: false,
            tried_version: 0,
            tried_size: bytes.len(),
            error: None,
            loaded_bytes: bytes.into(),
            edits_since_load: Some(Vec::new()),
        }
    }

    /// Makes a new draft of `bytes` to take the place of this one, with the caret as near as possible to where it was.
    ///
    /// If all edits have been undone, the new draft can still redo them.
    pub(super) fn successor(mut self, bytes: &[u8], program: &Program) -> Self {
        let mut draft = Self::new(bytes, program);
        // The editor caches its layout by version, so the versions must keep rising.
        draft.version += self.version + 1;
        draft.caret = match self.caret {
            Caret::Offset(offset) => Caret::Offset(draft.text().floor_char_boundary(offset)),
            Caret::Cell(..) => self.caret,
        };
        if !self.is_modified
            && let Some(next_redo) = self.redo_stack.last_mut()
        {
            // The undone edits apply to the old text, so the first of them brings that text back.
            next_redo.splices.insert(0, draft.document.splice_to(&self.document));
            next_redo.caret_before = draft.caret;
            draft.redo_stack = self.redo_stack;
            draft.edits_predate_file = true;
        }
        draft
    }

    pub(super) fn text(&self) -> &str {
        self.document.text()
    }

    /// Returns whether the text has unsaved edits.
    pub(super) fn is_modified(&self) -> bool {
        self.is_modified
    }

    /// Returns whether the text has unsaved edits that were made to an older version of the file than
    /// [`Draft::saved_bytes`]. Saving them would drop the changes of the newer version.
    pub(super) fn predates_file(&self) -> bool {
        self.is_modified && self.edits_predate_file
    }

    /// Records that the unsaved edits were made to an older version of the file than [`Draft::saved_bytes`].
    pub(super) fn mark_as_predating_file(&mut self) {
        self.edits_predate_file = true;
    }

    /// Returns the content of the file as it was last read or written.
    pub(super) fn saved_bytes(&self) -> &[u8] {
        &self.saved_bytes
    }

    /// Returns the bytes that saving would write. Fails if the file's encoding cannot hold the text.
    pub(super) fn bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        if self.is_modified { self.document.bytes() } else { Ok(self.saved_bytes.clone()) }
    }

    /// Records that the text has been written to its file as `bytes`.
    pub(super) fn mark_saved(&mut self, bytes: Vec<u8>) {
        self.saved_document = self.document.clone();
        self.saved_bytes = bytes;
        self.is_modified = false;
        self.edits_predate_file = false;
    }

    /// Calls `edit`, which returns the new caret. All the splices that it makes are undone as one change.
    pub(super) fn change(&mut self, edit: impl FnOnce(&mut Splicer<'_>) -> Caret) {
        let old_caret = self.caret;
        let mut splicer = Splicer { draft: self, inverses: Vec::new() };
        let new_caret = edit(&mut splicer);
        let mut splices = splicer.inverses;
        if !splices.is_empty() {
            if self.undo_stack.is_empty() && !self.is_modified {
                // This edit starts from the file's own text, and no older edit can be redone after it.
                self.edits_predate_file = false;
            }
            splices.reverse();
            self.undo_stack.push(Transaction { splices, caret_before: new_caret, caret_after: old_caret });
            self.redo_stack.clear();
            self.note_change();
        }
        self.caret = new_caret;
    }

    /// Changes the text and its line ends to those of `document`, and puts the caret at the first difference.
    pub(super) fn replace_all(&mut self, document: &Document) {
        let first_difference = common_prefix_length(self.text(), document.text());
        let splice = self.document.splice_to(document);
        self.change(|splicer| {
            splicer.inverses.push(splicer.draft.apply_splice(splice));
            Caret::Offset(first_difference)
        });
    }

    /// Returns how many changes can be undone.
    pub(super) fn undo_depth(&self) -> usize {
        self.undo_stack.len()
    }

    pub(super) fn undo(&mut self) {
        if let Some(transaction) = self.undo_stack.pop() {
            let inverse = self.apply_transaction(transaction);
            self.redo_stack.push(inverse);
        }
    }

    pub(super) fn redo(&mut self) {
        if let Some(transaction) = self.redo_stack.pop() {
            let inverse = self.apply_transaction(transaction);
            self.undo_stack.push(inverse);
        }
    }

    /// Applies `transaction`, and returns the transaction that reverses it.
    fn apply_transaction(&mut self, transaction: Transaction) -> Transaction {
        let mut inverses = Vec::new();
        for splice in transaction.splices {
            inverses.push(self.apply_splice(splice));
        }
        inverses.reverse();
        self.caret = transaction.caret_after;
        self.note_change();
        Transaction {
            splices: inverses,
            caret_before: transaction.caret_after,
            caret_after: transaction.caret_before,
        }
    }

    /// Applies `splice`, and returns the splice that reverses it.
    fn apply_splice(&mut self, splice: Splice) -> Splice {
        let replaces_all = splice.range.len() == self.text().len() && !splice.range.is_empty();
        if replaces_all && splice.parts.is_empty() && !splice.text.is_empty() {
            self.edits_since_load = None;
        } else if let Some(edits) = &mut self.edits_since_load {
            if splice.parts.is_empty() {
                edits.push((splice.range.clone(), splice.text.len()));
            } else {
                edits.extend_from_slice(&splice.parts);
            }
        }
        self.document.apply(splice)
    }

    fn note_change(&mut self) {
        self.version += 1;
        self.is_modified = self.document != self.saved_document;
    }

    /// Returns whether the text has changed since the last attempt to load it.
    pub(super) fn is_untried(&self) -> bool {
        self.tried_version != self.version
    }

    /// Returns why the last attempt to load the text failed, if it did.
    pub(super) fn error(&self) -> Option<&Diagnostic> {
        self.error.as_ref()
    }

    /// Returns the size in bytes of the text that [`Draft::load`] last tried.
    pub(super) fn tried_size(&self) -> usize {
        self.tried_size
    }

    /// Returns whether `program` has the text that was last loaded from this draft, or that the draft was made from.
    pub(super) fn is_source_of(&self, program: &Program) -> bool {
        // The two usually share their bytes, and comparing the pointers is then enough.
        std::ptr::eq(&*self.loaded_bytes, program.bytes()) || *self.loaded_bytes == *program.bytes()
    }

    /// Loads the text as a program called `origin`, with the language and options of `old_program`.
    ///
    /// If the text does not load, this returns `None` and [`Draft::error`] has the reason.
    pub(super) fn load(&mut self, old_program: &Program, origin: Origin) -> Option<LoadedDraft> {
        // A text that the file's encoding cannot hold can still be run.
        let bytes = self.bytes().unwrap_or_else(|_| self.document.bytes_for_loading());
        self.tried_version = self.version;
        self.tried_size = bytes.len();
        let program = match old_program.with_text(origin, &bytes) {
            Ok(program) => program,
            Err(error) => {
                self.error = Some(error);
                return None;
            }
        };
        let edits = self.edits_since_load.replace(Vec::new());
        let diff = edits.filter(|_| self.is_source_of(old_program)).map(TextDiff::Edits);
        self.error = None;
        self.loaded_bytes = program.shared_bytes();
        Some(LoadedDraft { program, diff })
    }
}

/// Returns the length in bytes of the characters that both `old` and `new` begin with.
fn common_prefix_length(old: &str, new: &str) -> usize {
    let mut length = 0;
    for (old_character, new_character) in old.chars().zip(new.chars()) {
        if old_character != new_character {
            break;
        }
        length += old_character.len_utf8();
    }
    length
}

/// Edits the text of a draft during one [`Draft::change`].
pub(super) struct Splicer<'a> {
    draft: &'a mut Draft,
    /// The splices that reverse those made so far, oldest first.
    inverses: Vec<Splice>,
}

impl Splicer<'_> {
    pub(super) fn text(&self) -> &str {
        self.draft.text()
    }

    /// Replaces the bytes in `range` with `text`.
    pub(super) fn splice(&mut self, range: Range<usize>, text: &str) {
        if !range.is_empty() || !text.is_empty() {
            self.inverses.push(self.draft.apply_splice(Splice::new(range, text)));
        }
    }

    /// Replaces each range with its text, in one pass. The ranges must be in ascending order, and must not overlap.
    pub(super) fn splice_each(&mut self, replacements: &[(Range<usize>, String)]) {
        let Some((first_range, _)) = replacements.first() else { return };
        let mut joined = Splice::new(first_range.start..first_range.start, "");
        for (range, replacement) in replacements {
            joined.text.push_str(&self.text()[joined.range.end..range.start]);
            // The parts let a breakpoint between two replacements keep its place.
            let moved_start = joined.range.start + joined.text.len();
            joined.parts.push((moved_start..moved_start + range.len(), replacement.len()));
            joined.text.push_str(replacement);
            joined.range.end = range.end;
        }
        self.inverses.push(self.draft.apply_splice(joined));
    }
}
