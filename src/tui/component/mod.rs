//! What all panes have in common: the [`Pane`] trait, what a pane draws with, and the messages that it sends.

mod context;
mod draw;
mod message;
mod pane;
mod run_view;

pub(super) use context::PaneContext;
pub(super) use draw::{Attention, draw_pane};
pub(super) use message::{Answer, Departure, Message};
pub(super) use pane::{Click, Offset, Pane, ScrollingPane};
pub(super) use run_view::{Highlights, RunView, TRANSITION};
