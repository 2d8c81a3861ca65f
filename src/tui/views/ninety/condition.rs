//! The condition that the Plane pane draws: whether a command's `a·s` is 0.

use ratatui::text::Line;

use super::cheap_dot;
use crate::lang::ninety::{Command, DOT, Ninety, S};
use crate::machine::{Address, Int, Machine, Slot};
use crate::tui::component::RunView;
use crate::tui::theme::{Role, Theme};

/// A command, and the `s` that it tests.
pub(super) struct Condition<'a> {
    pub address: Address,
    pub command: &'a Command,
    pub s: Vec<Int>,
    /// The dot product `a·s`.
    pub product: Int,
    /// Whether the command ran in the last step. If it did not, it is the next command.
    pub has_run: bool,
}

impl<'a> Condition<'a> {
    /// Returns the condition that the last step tested. If no step led to the present state, returns the condition
    /// that the next step will test.
    pub(super) fn to_show(view: &RunView<'_>, ninety: &'a Ninety) -> Option<Self> {
        let last_address = view.last_address();
        let has_run = last_address.is_some();
        let mut s = ninety.s().to_vec();
        if has_run {
            // The command tested `s` before it added `b`.
            for write in view.effects().writes_to(S) {
                s[write.slot.index] = write.old.clone()?;
            }
        }
        let address = last_address.unwrap_or(ninety.address());
        let command = ninety.commands().get(address.index())?;
        let step = if has_run { view.last_step() } else { view.next_step() };
        let recorded_product = step.and_then(|step| step.effects.operand(Slot::of(DOT)).cloned());
        let product = recorded_product.or_else(|| cheap_dot(&command.a, &s))?;
        Some(Self { address, command, s, product, has_run })
    }

    /// Returns a note for the pane's border, such as `ran #2` or `next #0`.
    pub(super) fn note(&self, theme: &Theme) -> Line<'static> {
        let (word, role) = if self.has_run { ("ran", Role::Changed) } else { ("next", Role::Marker) };
        theme.line(&[(&format!("{word} #{}", self.address.0), role)])
    }
}
