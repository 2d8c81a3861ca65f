//! The arguments, flags and limits of a run.

use super::Language;
use crate::machine::{Io, Limits};
use crate::source::Diagnostic;

/// The arguments, flags and limits of a run. Start from [`Options::default`] and change what you need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The program's arguments. Their meaning depends on the language:
    ///
    /// - 90deg: the starting vector.
    /// - Spin4 and CUBE: one line of input each.
    /// - Klein: the topology, then the inputs.
    pub args: Vec<String>,
    /// Klein: push the bytes of the inputs, joined with spaces.
    pub ascii_in: bool,
    /// Klein: print the stack as bytes.
    pub ascii_out: bool,
    /// CUBE: print numbers, not characters.
    pub numeric: bool,
    /// 90deg: go round again after the last command, until every dot product is 0.
    pub wrap: bool,
    /// 90deg: print the vector each time a command fires.
    pub log: bool,
    /// Stop after exactly this many steps.
    pub max_steps: Option<u64>,
    /// Stop when the state would outgrow this many bytes. The default is 1 GiB.
    pub max_memory: usize,
    /// Stop when one integer would outgrow this many bits. The default is 2²⁰.
    pub max_int_bits: u64,
    /// The bytes that a debugger may spend on checkpoints. The default is 128 MiB.
    pub history: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            args: Vec::new(),
            ascii_in: false,
            ascii_out: false,
            numeric: false,
            wrap: false,
            log: false,
            max_steps: None,
            max_memory: 1 << 30,
            max_int_bits: 1 << 20,
            history: 128 << 20,
        }
    }
}

impl Options {
    /// Returns the default options with `args` as the arguments.
    pub fn with_args(args: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { args: args.into_iter().map(|arg| arg.to_string()).collect(), ..Self::default() }
    }

    pub(crate) fn limits(&self) -> Limits {
        Limits { memory: self.max_memory, int_bits: self.max_int_bits }
    }

    /// Returns empty input and output, which keep as much of the output as the limits allow.
    pub(crate) fn new_io(&self) -> Io {
        Io::keeping_output(self.limits().kept_output())
    }

    /// Returns the step at which a run must stop, or `u64::MAX` if there is no limit.
    pub(crate) fn last_step(&self) -> u64 {
        self.max_steps.unwrap_or(u64::MAX)
    }

    /// Returns the language-specific flags that are on, as they are written on the command line.
    pub(crate) fn flags(&self) -> Vec<&'static str> {
        let flags = [
            ("-a", self.ascii_in),
            ("-A", self.ascii_out),
            ("--numeric", self.numeric),
            ("--wrap", self.wrap),
            ("--log", self.log),
        ];
        flags.into_iter().filter_map(|(flag, is_on)| is_on.then_some(flag)).collect()
    }

    /// Fails if a flag is on that belongs to a language other than `language`.
    pub(super) fn check_flags(&self, language: Language) -> Result<(), Diagnostic> {
        let accepts = |language: Language, flag| language.definition().flags.contains(&flag);
        let Some(flag) = self.flags().into_iter().find(|flag| !accepts(language, flag)) else {
            return Ok(());
        };
        let owner = Language::ALL.into_iter().find(|&other| accepts(other, flag)).unwrap_or(language);
        // `-c` turns on both `-a` and `-A`, so it is probably what the user typed.
        let typed_flag = if flag == "-a" && self.ascii_out { "-c" } else { flag };
        let help = if language == Language::Cube && typed_flag == "-a" {
            // The original CUBE interpreter has a `-a` of its own.
            "CUBE prints characters, or numbers with --numeric".into()
        } else {
            format!("leave it out, or pass --lang {} if the program is {owner}", owner.name())
        };
        let message = format!("{typed_flag} is a flag of {owner}, and this is a {language} program");
        Err(Diagnostic::error(message).help(help))
    }
}
