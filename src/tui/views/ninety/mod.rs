//! 90deg's panes.
//!
//! The names follow the language. `s` is the state vector, and each command has two vectors, `a` and `b`. A command
//! *fires* if the dot product `a·s` is not 0: it then adds `b` to `s` and jumps to its target.

mod comments;
mod condition;
mod figure;
mod labels;
mod listing;
mod plane;
mod program;
mod right_angle;
mod rule;
mod scale;
mod vector;

use ratatui::layout::Size;

use super::LanguageView;
use crate::debugger::StateSample;
use crate::lang::ninety::{Ninety, S, dot};
use crate::machine::{Int, Slot};
use crate::tui::component::{RunView, ScrollingPane};
use crate::tui::editor::TextMode;
use crate::tui::layout::{FrameSpec, PictureSpec};
use crate::tui::panes::{StateColumn, StepsPane, StepsSpec, with_shared};
use crate::tui::theme::Role;

pub(super) static VIEW: LanguageView = LanguageView {
    main: program::PROGRAM,
    picture: plane::PLANE,
    frame,
    legend: "Program shows each command as a rule: its test a·s, what b adds, and its target; ↺ jumps to itself. \
        The pane s has each component with its history, and its part of the next command's a and b. ◂ marks a change. \
        The Plane draws the last test: the height of s is a·s, • is where s was, and ○ is where it is going.",
    subtitle: |_| String::new(),
    args_in_subtitle: 0,
    edit: |view, at, draft| TextMode::start(program::PROGRAM, |_, _| Role::Text, (view, at), draft),
    edit_along_path: None,
    panes: || {
        with_shared([
            Box::<program::ProgramPane>::default(),
            ScrollingPane::boxed(vector::VECTOR, vector::render),
            Box::<plane::PlanePane>::default(),
            StepsPane::boxed(StepsSpec { rule_width: 34, state_columns }),
        ])
    },
};

/// Describes 90deg's panes to the layout.
fn frame<'a>(view: &RunView<'a>, size: Size) -> FrameSpec<'a> {
    FrameSpec {
        code: program::spec(view),
        state: vector::spec(view, size).into_iter().collect(),
        picture: Some(PictureSpec { name: plane::PLANE, least_width: 28, least_height: 10 }),
    }
}

fn state_columns(view: &RunView<'_>) -> Vec<StateColumn> {
    let Some(ninety) = view.machine().downcast::<Ninety>() else { return Vec::new() };
    let column = |index| StateColumn::Number { heading: ninety.component(index), slot: Slot::item(S, index) };
    let [head, tail] = StateSample::kept_indices(ninety.s().len());
    head.chain(tail).map(column).collect()
}

/// Returns the dot product of two vectors, unless it would take too long to compute within a frame.
fn cheap_dot(left: &[Int], right: &[Int]) -> Option<Int> {
    const MAX_WORD_MULTIPLICATIONS: u64 = 1 << 14;
    let words = |value: &Int| value.bits() / 64 + 1;
    let mut multiplications = 0;
    for (left, right) in left.iter().zip(right) {
        multiplications += words(left) * words(right);
        if multiplications > MAX_WORD_MULTIPLICATIONS {
            return None;
        }
    }
    Some(dot(left, right))
}

/// Returns the value that component `index` of `s` had before each recent step, oldest first, and then its value now.
fn component_history(view: &RunView<'_>, ninety: &Ninety, index: usize) -> Vec<f64> {
    let mut value = ninety.s()[index].to_f64();
    let mut values = vec![value];
    for step in view.steps().rev() {
        // The user's changes at a step come after the step itself, so the first write has the oldest value.
        let changes = view.session.changes().iter().filter(|change| change.step == step.number);
        let mut effects = [&step.effects].into_iter().chain(changes.map(|change| &change.effects));
        if let Some(old) = effects.find_map(|effects| effects.replaced(Slot::item(S, index))) {
            value = old.to_f64();
        }
        values.push(value);
    }
    values.reverse();
    values
}
