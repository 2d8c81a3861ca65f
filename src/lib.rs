//! Load, step, inspect and debug programs in four geometric esoteric languages: 90deg, Spin4, CUBE and Klein.
//!
//! This is the engine of the `quarterturn` debugger. Load a [`Program`] once. Then run it forward with a [`Run`],
//! or move to any of its steps, forward or backward, with a [`Debugger`].
//!
//! # Load, step and inspect
//!
//! ```
//! use quarterturn::{Language, Options, Program, Run, Status, Value};
//!
//! let program = Program::parse(Language::Klein, ":*@", &Options::with_args(["000", "12"]))?;
//! let mut run = Run::new(&program);
//!
//! run.step();
//! assert_eq!(run.evaluate("stack")?.to_string(), "[12, 12]");
//!
//! assert_eq!(run.finish(), Status::Halted);
//! assert_eq!(run.evaluate("top")?, Value::Int(144.into()));
//! assert_eq!(run.output(), b"144\n");
//! # Ok::<(), quarterturn::Diagnostic>(())
//! ```
//!
//! # A 90deg machine from plain vectors
//!
//! As in the original library, the code is one flat list. For each command in turn, it holds the vector `a`, the
//! vector `b` and the jump target.
//!
//! ```
//! use quarterturn::{Options, Program, Run};
//!
//! // While s[0] is not 0, take 1 from it and add 3 to s[1].
//! let program = Program::from_vectors([1_000_000_000_000_i64, 0], [1, 0, -1, 3, 0], &Options::default())?;
//! let mut run = Run::new(&program);
//! run.finish();
//!
//! assert_eq!(run.evaluate("s")?.to_string(), "[0, 3000000000000]");
//! assert_eq!(run.steps(), 1_000_000_000_001);
//! # Ok::<(), quarterturn::Diagnostic>(())
//! ```
//!
//! # Debug
//!
//! ```
//! use quarterturn::{Debugger, Language, Options, Program};
//!
//! let program = Program::parse(Language::Cube, "ppp(RUm)", &Options::default())?;
//! let mut debugger = Debugger::new(&program);
//! for command in ["continue", "last core", "back"] {
//!     debugger.execute(command)?;
//! }
//! assert_eq!(debugger.execute("print core")?, "1");
//! # Ok::<(), quarterturn::Diagnostic>(())
//! ```

mod api;
mod cli;
mod console;
mod dap;
mod debugger;
mod lang;
mod machine;
mod source;
#[cfg(test)]
mod testing;
mod tui;

pub use api::{Debugger, Run};
pub use debugger::Value;
pub use lang::{Language, Options, Program};
pub use machine::Status;
pub use num_bigint::BigInt;
pub use source::Diagnostic;

/// Items for this package's own binary, benchmarks and fuzz targets. They are not part of the public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::cli::main;
    pub use crate::dap::{Adapter, read_message};
    pub use crate::tui::Offscreen;
}
