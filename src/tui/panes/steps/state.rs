//! The columns of Steps that show the state after each step.

use std::cmp::Reverse;

use ratatui::layout::Alignment;
use ratatui::text::{Line, Text};
use unicode_width::UnicodeWidthStr;

use super::entry::Entry;
use crate::debugger::StateSample;
use crate::machine::Slot;
use crate::tui::component::RunView;
use crate::tui::theme::{Role, Theme};
use crate::tui::widgets::{COLUMN_GAP, Column, table_width, truncate};

/// The line that separates a stack from the column before it.
const DIVIDER: &str = "│ ";
/// A stack keeps this width, with its divider, before any number gets a column.
const LEAST_STACK_WIDTH: usize = 11;
const WIDEST_NUMBER: usize = 22;
/// A long number is abridged to no less than this width.
const LEAST_ABRIDGED_WIDTH: usize = 12;
/// The mark for the values of a stack that do not fit.
const GAP_IN_STACK: &str = "…";

/// A part of the state that a language wants to see after each step.
#[derive(Clone)]
pub(in crate::tui) enum StateColumn {
    /// A single value.
    Number { heading: String, slot: Slot },
    /// A stack, with its top on the right. If `keeps_bottom`, its bottom value stays in view when it is cut.
    Stack { heading: &'static str, field: usize, keeps_bottom: bool },
}

/// The columns of state that fit into the table. The numbers come before the stacks.
#[derive(Default)]
pub(super) struct StateColumns(Vec<FittedColumn>);

struct FittedColumn {
    content: StateColumn,
    width: usize,
}

impl StateColumns {
    /// Chooses those of the `requested` columns that fit into `room` cells, and gives each a width.
    ///
    /// `entries` are the rows in view.
    pub(super) fn fit(
        view: &RunView<'_>,
        requested: Vec<StateColumn>,
        entries: &[Entry<'_>],
        room: usize,
    ) -> Self {
        // Each column is counted with the gap after it, which the last one does not need.
        let room = room + COLUMN_GAP;
        let (mut stacks, numbers): (Vec<_>, Vec<_>) =
            requested.into_iter().partition(|column| matches!(column, StateColumn::Stack { .. }));
        stacks.retain(|stack| whole_width(view, stack) > 0);
        stacks.truncate(room / (LEAST_STACK_WIDTH + COLUMN_GAP));

        let kept_for_stacks = stacks.len() * (LEAST_STACK_WIDTH + COLUMN_GAP);
        let mut columns = fit_numbers(view, numbers, entries, room - kept_for_stacks);
        let used_by_numbers: usize = columns.iter().map(|column| column.width + COLUMN_GAP).sum();
        // Each stack gets its least width. The stacks share the rest in proportion to what they still need.
        let needs: Vec<_> =
            stacks.iter().map(|stack| whole_width(view, stack).saturating_sub(LEAST_STACK_WIDTH)).collect();
        let total_need: usize = needs.iter().sum();
        let spare = (room - kept_for_stacks - used_by_numbers).min(total_need);
        for (stack, need) in stacks.into_iter().zip(needs) {
            let width = LEAST_STACK_WIDTH + spare * need / total_need.max(1);
            columns.push(FittedColumn { content: stack, width });
        }
        Self(columns)
    }

    /// Gives `spare` more cells to the last stack. If there is no stack, the numbers share them.
    pub(super) fn widened(mut self, spare: usize) -> Self {
        if let Some(FittedColumn { content: StateColumn::Stack { .. }, width }) = self.0.last_mut() {
            *width += spare;
        } else if !self.0.is_empty() {
            let count = self.0.len();
            for column in &mut self.0 {
                column.width += spare / count;
            }
            self.0[0].width += spare % count;
        }
        self
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn width(&self) -> usize {
        table_width(&self.columns())
    }

    pub(super) fn columns(&self) -> Vec<Column> {
        self.0.iter().map(FittedColumn::table_column).collect()
    }

    /// Returns the headings as a note for the top border, spaced so that each stands over its column.
    pub(super) fn headings(&self, theme: &Theme) -> Line<'static> {
        let [.., horizontal_border, _] = theme.glyphs.border;
        let padded = self.columns().into_iter().map(|Column { heading, width, alignment }| {
            let spare = width.saturating_sub(heading.width());
            match alignment {
                Alignment::Right => " ".repeat(spare) + &truncate(&heading, width),
                _ => truncate(&heading, width) + &horizontal_border.to_string().repeat(spare),
            }
        });
        theme.note(padded.collect::<Vec<_>>().join(" ").trim_start())
    }

    /// Returns the cells of one row. Without a `state`, they are blank but for the dividers.
    pub(super) fn cells(&self, theme: &Theme, state: Option<&StateSample>, role: Role) -> Vec<Text<'static>> {
        self.0.iter().map(|column| column.cell(theme, state, role)).collect()
    }
}

impl FittedColumn {
    fn table_column(&self) -> Column {
        match &self.content {
            StateColumn::Number { heading, .. } => Column::right(heading, self.width),
            StateColumn::Stack { heading, .. } => Column::left(format!("{DIVIDER}{heading} "), self.width),
        }
    }

    fn cell(&self, theme: &Theme, state: Option<&StateSample>, role: Role) -> Text<'static> {
        match self.content {
            StateColumn::Number { slot, .. } => {
                let value = state.and_then(|state| state.item(slot.field, slot.index));
                let text = value.map(|value| truncate(&value.abridged(self.width), self.width));
                theme.cell(text.unwrap_or_default(), role)
            }
            StateColumn::Stack { field, keeps_bottom, .. } => {
                let room = self.width.saturating_sub(DIVIDER.width());
                let text = state.map(|state| stack_text(state, field, keeps_bottom, room));
                theme.line(&[(DIVIDER, Role::Border), (&text.unwrap_or_default(), role)]).into()
            }
        }
    }
}

/// Chooses those of `numbers` that fit into `room` cells, each with a gap after it. They keep their order.
///
/// The more of `entries` change a number, the sooner it is chosen. The first choice is abridged if it is too wide.
fn fit_numbers(
    view: &RunView<'_>,
    numbers: Vec<StateColumn>,
    entries: &[Entry<'_>],
    mut room: usize,
) -> Vec<FittedColumn> {
    let change_count = |column: &StateColumn| match column {
        StateColumn::Number { slot, .. } => entries.iter().filter(|entry| entry.changes(*slot)).count(),
        StateColumn::Stack { .. } => 0,
    };
    let mut by_priority: Vec<_> = numbers.into_iter().enumerate().collect();
    by_priority.sort_by_cached_key(|(_, number)| Reverse(change_count(number)));

    let mut chosen = Vec::new();
    for (index, number) in by_priority {
        let mut width = whole_width(view, &number);
        if chosen.is_empty() {
            width = width.min(room.saturating_sub(COLUMN_GAP).max(LEAST_ABRIDGED_WIDTH));
        }
        if width + COLUMN_GAP <= room {
            room -= width + COLUMN_GAP;
            chosen.push((index, FittedColumn { content: number, width }));
        }
    }
    chosen.sort_by_key(|(index, _)| *index);
    chosen.into_iter().map(|(_, column)| column).collect()
}

/// Returns the width that shows `column` at every step of the run, with numbers cut to [`WIDEST_NUMBER`]. It is 0 for a
/// stack that stays empty.
fn whole_width(view: &RunView<'_>, column: &StateColumn) -> usize {
    let extents = view.extents;
    match *column {
        StateColumn::Number { ref heading, slot } => {
            extents.digits(slot.field, slot.index).min(WIDEST_NUMBER).max(heading.width())
        }
        StateColumn::Stack { field, .. } if extents.length(field) == 0 => 0,
        StateColumn::Stack { heading, field, .. } => {
            let values_width = extents.length(field).saturating_mul(extents.widest(field) + 1);
            DIVIDER.width() + values_width.max(heading.len() + 1)
        }
    }
}

/// Returns the values of the stack in `field` in at most `width` columns, with the top on the right.
///
/// An ellipsis stands for the values that do not fit. If `keeps_bottom`, the bottom value comes before the ellipsis.
fn stack_text(state: &StateSample, field: usize, keeps_bottom: bool, width: usize) -> String {
    let length = state.length(field);
    // Each value is shortened so that it still fits beside an ellipsis and a space.
    let text_of =
        |index: usize| state.item(field, index).map(|value| value.abridged(width.saturating_sub(2)));
    let fits = |words: &[String]| words.iter().map(|word| word.width() + 1).sum::<usize>() <= width + 1;

    // The words are collected from the top down, and reversed at the end.
    let mut words: Vec<String> = Vec::new();
    for word in (0..length).rev().map_while(text_of) {
        words.push(word);
        if !fits(&words) {
            break;
        }
    }
    let is_whole = words.len() == length && fits(&words);
    if length > 1 && !is_whole {
        let mut ending = vec![GAP_IN_STACK.to_owned()];
        if keeps_bottom && let Some(bottom) = text_of(0) {
            ending.push(bottom);
        }
        let fits_with_ending = |words: &[String]| fits(&[words, &ending].concat());
        words.truncate(length - ending.len());
        while words.len() > 1 && !fits_with_ending(&words) {
            words.pop();
        }
        // If the top and the bottom do not both fit, only the top is shown.
        if words.is_empty() || !fits_with_ending(&words) {
            words = text_of(length - 1).into_iter().collect();
            ending.truncate(1);
        }
        words.extend(ending);
    }
    words.reverse();
    truncate(&words.join(" "), width)
}
