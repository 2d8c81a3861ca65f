//! The lines above and below the panes.

mod key_bar;
mod timeline;
mod title;

pub(super) use key_bar::KeyBar;
pub(super) use timeline::Timeline;
pub(super) use title::Title;
