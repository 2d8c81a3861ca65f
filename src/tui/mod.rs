//! The screen.
//!
//! [`app::App`] turns keys and clicks into requests to the core, and draws into a buffer. It touches no
//! terminal, so tests drive it directly; `host` connects it to the real one.

mod app;
mod bars;
mod component;
mod draft;
mod editor;
mod heat;
mod host;
mod keys;
mod layout;
mod overlays;
mod views;
mod widgets;

mod panels;
mod panes;
mod picker;
mod remembered;
mod settings;

mod theme;

pub use app::Offscreen;
pub(crate) use host::Host;
pub(crate) use settings::Settings;

#[cfg(test)]
mod tests;
