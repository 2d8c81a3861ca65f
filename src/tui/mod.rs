//! The terminal user interface, which the rest of the code calls the screen.
//!
//! [`app::App`] turns keys and clicks into requests to the core, and draws into a buffer. It touches no
//! terminal, so tests drive it directly. [`Host`] connects it to the real terminal.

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
mod panels;
mod panes;
mod picker;
mod remembered;
mod settings;
mod theme;
mod views;
mod widgets;

pub use app::Offscreen;
pub(crate) use host::Host;
pub(crate) use settings::Settings;

#[cfg(test)]
mod tests;
pub(crate) use theme::ColorDepth;
