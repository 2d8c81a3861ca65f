//! The library's [`Run`] and [`Debugger`], which are thin wrappers over the internal layers.

mod debugger;
mod run;

pub use debugger::Debugger;
pub use run::Run;
