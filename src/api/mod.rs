//! What library users hold: thin wrappers over the layers.

mod debugger;
mod run;

pub use debugger::Debugger;
pub use run::Run;
