//! The scale of the heat map, which shades each instruction by how often it has run.

use ratatui::text::Line;

use super::theme::{Role, Theme};
use crate::source::grouped;

/// The shades, from the coldest to the hottest.
const SHADES: [Role; 4] = [Role::Heat1, Role::Heat2, Role::Heat3, Role::Heat4];
const HOTTEST: usize = SHADES.len() - 1;

/// A logarithmic scale from counts of runs to shades.
#[derive(Clone, Copy)]
pub(super) struct HeatScale {
    /// The highest count that each shade stands for.
    limits: [u64; SHADES.len()],
}

impl HeatScale {
    /// Returns a scale that ends at `highest_count`. Each shade stands for at least one count.
    pub(super) fn up_to(highest_count: u64) -> Self {
        let limits = std::array::from_fn(|level| {
            let limit = if level == HOTTEST {
                highest_count
            } else {
                (highest_count as f64).powf(level as f64 / HOTTEST as f64).round() as u64
            };
            limit.max(level as u64 + 1)
        });
        Self { limits }
    }

    /// Returns the shade of an instruction that has run `runs` times.
    pub(super) fn shade(self, runs: u64) -> Role {
        if runs == 0 {
            return Role::NeverRan;
        }
        let level = self.limits[..HOTTEST].partition_point(|&limit| limit < runs);
        SHADES[level]
    }

    /// Returns a line that shows each shade with its limit. A terse form is used if `width` is too narrow for words.
    pub(super) fn legend(self, theme: &Theme, width: usize) -> Line<'static> {
        let legend_with = |never_label: &str, limits_label: &str, padding: &str| {
            let mut line = theme.line(&[(never_label, Role::NeverRan), (limits_label, Role::Text)]);
            for (limit, role) in self.limits.into_iter().zip(SHADES) {
                line.push_span(theme.span(format!("{padding}{} ", short_count(limit)), role));
            }
            line
        };
        let in_words = legend_with("never", " · ran up to ", " ");
        if in_words.width() <= width { in_words } else { legend_with("0", " ≤", "") }
    }
}

/// Formats `count` in a few columns. A large count is rounded, as in `1.2e7`.
pub(super) fn short_count(count: u64) -> String {
    const FIRST_ROUNDED: u64 = 100_000;
    if count < FIRST_ROUNDED { grouped(count) } else { format!("{:.1e}", count as f64) }
}
