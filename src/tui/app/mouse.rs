//! What the mouse does. Each frame leaves a list of what lies where.

use crossterm::event::{KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{App, Popup};
use crate::lang::klein::Pointer;
use crate::machine::Place;
use crate::source::characters;
use crate::tui::sheet::Target;

const NOTCH: isize = 2;

impl App {
    pub(super) fn point(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        let is_sideways = mouse.modifiers.contains(KeyModifiers::SHIFT);
        let wheel = |notches| if is_sideways { [notches, 0] } else { [0, notches] };
        match mouse.kind {
            MouseEventKind::Down(button) => self.click(at, button != MouseButton::Left),
            MouseEventKind::Drag(_) => self.drag(at),
            MouseEventKind::Up(_) => self.dragged_timeline = None,
            MouseEventKind::ScrollUp => self.wheel(at, wheel(-1)),
            MouseEventKind::ScrollDown => self.wheel(at, wheel(1)),
            MouseEventKind::ScrollLeft => self.wheel(at, [-1, 0]),
            MouseEventKind::ScrollRight => self.wheel(at, [1, 0]),
            MouseEventKind::Moved => {}
        }
    }

    fn targets_at(&self, at: Position) -> Vec<(Rect, Target)> {
        self.memory.targets.iter().filter(|(area, _)| area.contains(at)).copied().collect()
    }

    fn wheel(&mut self, at: Position, notches: [isize; 2]) {
        if self.popup.is_some() {
            return self.scroll_popup(notches[1] * NOTCH);
        }
        for (area, target) in self.targets_at(at) {
            if let Target::Pane(pane) = target {
                self.scroll(
                    pane.name,
                    notches.map(|notches| notches * if area.height > 12 { NOTCH + 1 } else { 1 }),
                );
            }
        }
    }

    fn click(&mut self, at: Position, is_secondary: bool) {
        self.notice.clear();
        let targets = self.targets_at(at);
        if self.popup.is_some() {
            match (&mut self.popup, targets.last()) {
                (Some(Popup::Surfaces { chosen, rows }), Some((_, Target::Row(row)))) => {
                    *chosen = (*row).min(rows.len() - 1)
                }
                _ => self.popup = None,
            }
            return self.choose_in_popup();
        }
        if let Some((_, Target::Pane(pane))) = targets.first() {
            self.focus = pane;
        }
        let Some(&(area, target)) = targets.last() else { return };
        match target {
            Target::Instruction(place) => self.click_instruction(place, is_secondary),
            Target::Cells { first, pitch } => {
                let (column, row) = ((at.x - area.x) / pitch[0], (at.y - area.y) / pitch[1]);
                self.click_instruction(
                    Pointer::place_of(first[1] + u32::from(row), first[0] + u32::from(column)),
                    is_secondary,
                );
            }
            Target::Gutter(place) => self.toggle_breakpoint(place),
            Target::Output(offset) => {
                let index =
                    characters(self.debugger.output()).take_while(|(start, _)| *start < offset).count();
                self.travel(&format!("last output {index}"));
            }
            Target::Step(step) => self.travel(&format!("goto {step}")),
            Target::Choice(pane, rows) => self.scroll(pane, [0, rows]),
            Target::Timeline { last_step } => {
                self.dragged_timeline = Some((area, last_step));
                self.drag(at);
            }
            Target::Pane(_) | Target::Row(_) => {}
        }
    }

    /// A click moves the cursor; another there, or one with the other button, toggles a breakpoint.
    fn click_instruction(&mut self, place: Place, is_secondary: bool) {
        if self.memory.cursor.replace(place) == Some(place) || is_secondary {
            self.toggle_breakpoint(place);
        }
    }

    fn drag(&mut self, at: Position) {
        if let Some((area, last_step)) = self.dragged_timeline {
            let span = u128::from(area.width.saturating_sub(1).max(1));
            let along = u128::from(at.x.saturating_sub(area.x)).min(span);
            self.travel(&format!("goto {}", (u128::from(last_step) * along + span / 2) / span));
        }
    }

    /// Goes there now, in place of wherever it was going.
    fn travel(&mut self, command: &str) {
        if self.is_moving() {
            self.prompt = None;
            self.cancel();
        }
        self.submit(command);
    }
}
