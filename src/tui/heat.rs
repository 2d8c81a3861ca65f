//! How often each instruction has run, as a shade.

use ratatui::text::Line;

use super::theme::{Role, Theme};
use crate::source::grouped;

const SHADES: [Role; 4] = [Role::Heat1, Role::Heat2, Role::Heat3, Role::Heat4];

/// The most runs of each shade. It is logarithmic.
#[derive(Clone, Copy)]
pub(super) struct HeatScale([u64; SHADES.len()]);

impl HeatScale {
    pub(super) fn up_to(most: u64) -> Self {
        let limit =
            |level: usize| (most as f64).powf(level as f64 / (SHADES.len() - 1) as f64).round() as u64;
        let mut limits = std::array::from_fn(|level| limit(level).max(level as u64 + 1));
        limits[SHADES.len() - 1] = most.max(SHADES.len() as u64);
        Self(limits)
    }

    pub(super) fn shade(self, runs: u64) -> Role {
        if runs == 0 {
            Role::NeverRan
        } else {
            SHADES[self.0[..SHADES.len() - 1].partition_point(|&limit| limit < runs)]
        }
    }

    /// In as many words as fit.
    pub(super) fn legend(self, theme: &Theme, width: usize) -> Line<'static> {
        let with = |never: &str, words: &str, gap: &str| {
            let mut line = theme.line(&[(never, Role::NeverRan), (words, Role::Text)]);
            line.extend(
                self.0
                    .into_iter()
                    .zip(SHADES)
                    .map(|(limit, role)| theme.span(format!("{gap}{} ", short_count(limit)), role)),
            );
            line
        };
        Some(with("never", " · ran up to ", " "))
            .filter(|line| line.width() <= width)
            .unwrap_or_else(|| with("0", " ≤", ""))
    }
}

/// A count in a few columns.
pub(super) fn short_count(count: u64) -> String {
    if count < 100_000 { grouped(count) } else { format!("{:.1e}", count as f64) }
}
