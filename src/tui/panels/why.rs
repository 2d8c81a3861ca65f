//! The Why panel, which shows how a value was computed as a tree. The user can open the tree one level at a time.

use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::{Listed, Panel};
use crate::console::explanation::{NodeLine, lines};
use crate::debugger::{ExplanationNode, Request, Session, Subject};
use crate::tui::component::{Highlights, Message, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::truncate;

/// The mark after a node that can be opened.
const OPENABLE_MARK: &str = " ▸";
/// If the selected node is deeper than this, the tree is shifted left to keep that node in view.
const DEEPEST_SHOWN: usize = 6;
/// The columns by which each level of the tree is indented.
const INDENT_WIDTH: usize = 2;
/// The columns that are kept for the gaps around the step and for the start of the note.
const KEPT_FOR_NOTE: usize = 8;

pub(in crate::tui) struct WhyPanel {
    /// The tree, with each node directly before its operands.
    nodes: Vec<ExplanationNode>,
    /// The text of each node.
    lines: Vec<NodeLine>,
    /// The step at which the question was asked.
    step: u64,
    /// The session's revision when the question was asked.
    revision: u64,
    /// The index of the node whose operands were last requested.
    opening: usize,
    /// The width of the longest value, with its branches and its formula.
    tree_width: usize,
    /// The width of the longest step.
    step_width: usize,
}

impl WhyPanel {
    pub(in crate::tui) fn open(nodes: Vec<ExplanationNode>, session: &Session) -> Panel {
        let mut tree = Self {
            nodes,
            lines: Vec::new(),
            step: session.step(),
            revision: session.revision(),
            opening: 0,
            tree_width: 0,
            step_width: 0,
        };
        tree.update_lines(session);
        Panel::new(tree, 0)
    }

    /// Inserts `operands` below the node that was last opened. Returns the row of the first operand.
    pub(in crate::tui) fn graft(&mut self, mut operands: Vec<ExplanationNode>, session: &Session) -> usize {
        let parent = &mut self.nodes[self.opening];
        let first_row = self.opening + 1;
        let was_closed = parent.operands.take().is_some();
        if was_closed {
            for operand in &mut operands {
                operand.depth += parent.depth;
            }
            self.nodes.splice(first_row..first_row, operands);
            self.update_lines(session);
        }
        first_row.min(self.nodes.len() - 1)
    }

    /// Makes the text of each node, and measures its columns.
    fn update_lines(&mut self, session: &Session) {
        self.lines = lines(&self.nodes, session);
        let tree_width = |line: &NodeLine| line.branches.width() + line.value.width() + line.formula.width();
        self.tree_width = self.lines.iter().map(tree_width).max().unwrap_or(0);
        self.step_width = self.lines.iter().map(|line| line.step.len()).max().unwrap_or(0);
    }

    fn can_open(&self, row: usize) -> bool {
        self.nodes[row].operands.is_some()
    }
}

impl Listed for WhyPanel {
    fn name(&self) -> &'static str {
        "Why"
    }

    fn len(&self, _: &RunView<'_>) -> usize {
        self.nodes.len()
    }

    fn line(&self, row: usize, selected: usize, context: &PaneContext<'_>) -> Line<'static> {
        let NodeLine { branches, value, formula, step, note } = &self.lines[row];
        let hidden_columns = INDENT_WIDTH * self.nodes[selected].depth.saturating_sub(DEEPEST_SHOWN);
        let branches: String = branches.chars().skip(hidden_columns).collect();
        let mark = if self.can_open(row) { OPENABLE_MARK } else { "" };
        let step_width = self.step_width;
        let tree_width = (self.tree_width - hidden_columns + OPENABLE_MARK.width())
            .min(context.width().saturating_sub(step_width + KEPT_FOR_NOTE));

        let mut room = tree_width.saturating_sub(mark.width());
        let mut fit = |text: &str| {
            let kept = truncate(text, room);
            room -= kept.width();
            kept
        };
        let branches = fit(&branches);
        let value = fit(value);
        let formula = fit(formula);
        let padding = " ".repeat(room);
        context.theme.line(&[
            (&branches, Role::Muted),
            (&value, Role::Strong),
            (&formula, Role::Text),
            (mark, Role::Key),
            (&format!("{padding}  {step:step_width$}  "), Role::Text),
            (note, Role::Text),
        ])
    }

    fn note(&self, _: &RunView<'_>) -> String {
        format!("asked at step {}", self.step)
    }

    /// Returns the selected node's note, if its row is too narrow to show all of it.
    fn footer(&self, selected: usize, context: &PaneContext<'_>) -> Line<'static> {
        let is_cut = self.line(selected, selected, context).width() > context.width();
        let note = if is_cut { &self.lines[selected].note } else { "" };
        context.theme.line(&[(note, Role::Text)])
    }

    fn choose(&self, row: usize, _: &RunView<'_>) -> Option<Message> {
        Some(Message::Travel(Request::Seek(self.nodes[row].origin.step)))
    }

    /// Selects the parent of the selected node.
    fn arrow_left(&self, selected: &mut usize) {
        let depth = self.nodes[*selected].depth;
        if let Some(parent) = self.nodes[..*selected].iter().rposition(|node| node.depth < depth) {
            *selected = parent;
        }
    }

    /// Requests the operands of the selected node, or selects the first of them if they are in the tree already.
    fn arrow_right(&mut self, selected: &mut usize) -> Option<Message> {
        let node = &self.nodes[*selected];
        if let Some(question) = &node.operands {
            self.opening = *selected;
            let levels = 1;
            return Some(Message::Travel(Request::Explain(Subject::Operands(question.clone()), levels)));
        }
        if self.nodes.get(*selected + 1).is_some_and(|next| next.depth > node.depth) {
            *selected += 1;
        }
        None
    }

    fn is_current(&self, session: &Session) -> bool {
        self.revision == session.revision()
    }

    fn hints(&self, selected: usize) -> &'static [(&'static str, &'static str)] {
        if self.can_open(selected) {
            &[("right", "deeper"), ("enter", "go there")]
        } else {
            &[("enter", "go there")]
        }
    }

    fn lit(&self, selected: usize) -> Highlights {
        Highlights {
            selected: self.nodes[selected].address,
            all: self.nodes.iter().filter_map(|node| node.address).collect(),
        }
    }
}
