//! The test that the panes explain: a command's `a` against `s`.

use ratatui::text::Line;

use super::product;
use crate::lang::ninety::{Command, DOT, Ninety, S};
use crate::machine::{Address, Int, Machine, Slot};
use crate::tui::component::RunView;
use crate::tui::theme::{Role, Theme};

/// A command, and the `s` that it tests.
pub(super) struct Condition<'a> {
    pub address: Address,
    pub command: &'a Command,
    pub s: Vec<Int>,
    pub product: Int,
    pub has_run: bool,
}

impl<'a> Condition<'a> {
    /// That of the last step, or of the next where no step led here.
    pub(super) fn shown(view: &RunView<'_>, ninety: &'a Ninety) -> Option<Self> {
        let (last, mut s) = (view.last_address(), ninety.s().to_vec());
        for write in view.effects().writes_to(S).filter(|_| last.is_some()) {
            s[write.slot.index] = write.old.clone()?;
        }
        let address = last.unwrap_or(ninety.address());
        let step = last.and(view.last_step()).or_else(|| view.recent?.next()?.as_ref().ok());
        let command = ninety.commands().get(address.index())?;
        let product = step
            .and_then(|step| step.effects.operand(Slot::of(DOT)).cloned())
            .or_else(|| product(&command.a, &s))?;
        Some(Self { address, command, s, product, has_run: last.is_some() })
    }

    pub(super) fn has_fired(&self) -> bool {
        self.has_run && !self.product.is_zero()
    }

    pub(super) fn name(&self, theme: &Theme) -> Line<'static> {
        let (which, role) = if self.has_run { ("ran", Role::Changed) } else { ("next", Role::Marker) };
        theme.line(&[(&format!("{which} #{}", self.address.0), role)])
    }

    /// The dot product worked out, as far as that fits, and what follows from it.
    pub(super) fn working(&self, theme: &Theme, width: usize) -> Line<'static> {
        let short = |value: &Int| {
            if value.is_negative() { format!("({})", value.abridged(20)) } else { value.abridged(20) }
        };
        let terms = self.command.a.iter().zip(&self.s).filter(|(a, _)| !a.is_zero());
        let sum = terms
            .take(width)
            .map(|(a, s)| format!("{} × {}", short(a), short(s)))
            .collect::<Vec<_>>()
            .join(" + ");
        let (verdict, role) = match (self.product.is_zero(), self.has_run) {
            (true, _) => ("right angle", Role::Good),
            (false, true) => ("added b", Role::Changed),
            (false, false) => ("add b", Role::Text),
        };
        let start = "a·s = ";
        let room = width.saturating_sub(start.chars().count() + ": ".len() + verdict.len());
        let result = self.product.abridged(room);
        let fits =
            |text: &String| text.chars().count() + result.chars().count() <= room + start.chars().count();
        let workings = [format!("dot product {start}{sum} = "), format!("{start}{sum} = ")];
        let working = workings.into_iter().find(|text| !sum.is_empty() && fits(text)).unwrap_or(start.into());
        theme.line(&[(&working, Role::Text), (&result, Role::Strong), (": ", Role::Text), (verdict, role)])
    }
}
