//! How a value was computed, as a tree that opens deeper on demand.

use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::{Listed, Panel};
use crate::console::explanation::{NodeLine, lines};
use crate::debugger::{Node, Request, Session, Subject};
use crate::tui::component::{Lit, Message, PaneContext, RunView};
use crate::tui::theme::Role;
use crate::tui::widgets::truncate;

/// After a node that can be opened.
const MORE: &str = " ▸";
/// Deeper than this, the tree is shifted left to keep the selected node in view.
const DEEPEST_SHOWN: usize = 6;

pub(in crate::tui) struct WhyPanel {
    nodes: Vec<Node>,
    lines: Vec<NodeLine>,
    /// The step at which the question was asked.
    step: u64,
    revision: u64,
    /// The node whose operands were last asked for.
    opening: usize,
    /// The columns of the longest value with its formula, and of the longest step.
    widths: [usize; 2],
}

impl WhyPanel {
    pub(in crate::tui) fn open(nodes: Vec<Node>, session: &Session) -> Panel {
        let mut tree = Self {
            nodes,
            lines: Vec::new(),
            step: session.now.step,
            revision: session.revision,
            opening: 0,
            widths: [0; 2],
        };
        tree.put_in_words(session);
        Panel::new(tree, 0)
    }

    /// Puts operands below the node that was opened, and gives the row of the first.
    pub(in crate::tui) fn graft(&mut self, operands: Vec<Node>, session: &Session) -> usize {
        let (parent, row) = (&mut self.nodes[self.opening], self.opening + 1);
        let depth = parent.depth;
        if parent.operands.take().is_some() {
            self.nodes.splice(
                row..row,
                operands.into_iter().map(|node| Node { depth: node.depth + depth, ..node }),
            );
            self.put_in_words(session);
        }
        row.min(self.nodes.len() - 1)
    }

    fn put_in_words(&mut self, session: &Session) {
        self.lines = lines(&self.nodes, session);
        let widths = |line: &NodeLine| {
            [line.branches.width() + line.value.width() + line.formula.width(), line.step.len()]
        };
        self.widths =
            [0, 1].map(|column| self.lines.iter().map(|line| widths(line)[column]).max().unwrap_or(0));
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
        let shift = 2 * self.nodes[selected].depth.saturating_sub(DEEPEST_SHOWN);
        let branches: String = branches.chars().skip(shift).collect();
        let more = if self.nodes[row].operands.is_some() { MORE } else { "" };
        let column =
            (self.widths[0] - shift + MORE.width()).min(context.width().saturating_sub(self.widths[1] + 8));
        let mut room = column.saturating_sub(more.width());
        let [branches, value, formula] = [&branches, value, formula].map(|text| {
            let kept = truncate(text, room);
            room -= kept.width();
            kept
        });
        context.theme.line(&[
            (&branches, Role::Muted),
            (&value, Role::Strong),
            (&formula, Role::Text),
            (more, Role::Key),
            (&format!("{}  {step:1$}  ", " ".repeat(room), self.widths[1]), Role::Text),
            (note, Role::Text),
        ])
    }

    fn note(&self, _: &RunView<'_>) -> String {
        format!("asked at step {}", self.step)
    }

    /// The selected node's note, if its row has no room for that.
    fn footer(&self, selected: usize, context: &PaneContext<'_>) -> Line<'static> {
        let is_cut = self.line(selected, selected, context).width() > context.width();
        context.theme.line(&[(if is_cut { &self.lines[selected].note } else { "" }, Role::Text)])
    }

    fn choose(&self, row: usize, _: &RunView<'_>) -> Option<Message> {
        Some(Message::Travel(Request::Seek(self.nodes[row].origin.step)))
    }

    fn sideways(&mut self, selected: &mut usize, is_right: bool) -> Option<Message> {
        let Node { depth, operands, .. } = &self.nodes[*selected];
        if !is_right {
            *selected =
                self.nodes[..*selected].iter().rposition(|node| node.depth < *depth).unwrap_or(*selected);
        } else if let Some(question) = operands {
            self.opening = *selected;
            return Some(Message::Travel(Request::Explain(Subject::Operands(question.clone()), 1)));
        } else if self.nodes.get(*selected + 1).is_some_and(|next| next.depth > *depth) {
            *selected += 1;
        }
        None
    }

    fn is_true_of(&self, session: &Session) -> bool {
        self.revision == session.revision
    }

    fn hints(&self, selected: usize) -> &'static [(&'static str, &'static str)] {
        const HINTS: [(&str, &str); 2] = [("right", "deeper"), ("enter", "go there")];
        &HINTS[usize::from(self.nodes[selected].operands.is_none())..]
    }

    fn lit(&self, selected: usize) -> Lit {
        Lit {
            selected: self.nodes[selected].address,
            all: self.nodes.iter().filter_map(|node| node.address).collect(),
        }
    }
}
