//! The screen.
//!
//! [`app::App`] turns keys and clicks into the debugger's commands and draws into a buffer. It touches no
//! terminal, so tests drive it directly; `host` connects it to the real one.

mod app;
mod frame;
mod host;
mod keys;
mod layout;
mod pad;
mod panes;
mod picker;
mod remembered;
mod settings;
mod sheet;
mod stage;
mod theme;
mod toml_file;

pub use app::Offscreen;
pub(crate) use host::Host;
pub(crate) use settings::Settings;

#[cfg(test)]
mod tests;
