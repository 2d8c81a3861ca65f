//! How a program is to be run.

use super::Language;
use crate::machine::Limits;
use crate::source::Diagnostic;

/// The arguments, flags and limits of a run. Start from [`Options::default`] and change what you need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// For Klein, the topology and the inputs; for 90deg, the starting vector; for Spin4 and CUBE, one line
    /// of input each.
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
    /// The default options, with these arguments.
    pub fn with_args(args: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { args: args.into_iter().map(|arg| arg.to_string()).collect(), ..Self::default() }
    }

    pub(crate) fn limits(&self) -> Limits {
        Limits { memory: self.max_memory, int_bits: self.max_int_bits }
    }

    pub(crate) fn last_step(&self) -> u64 {
        self.max_steps.unwrap_or(u64::MAX)
    }

    /// The language flags that are on, as they are typed.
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

    pub(super) fn check_flags(&self, language: Language) -> Result<(), Diagnostic> {
        let owns = |language: Language, flag| language.definition().flags.contains(&flag);
        let Some(flag) = self.flags().into_iter().find(|flag| !owns(language, flag)) else { return Ok(()) };
        let owner = Language::ALL.into_iter().find(|&other| owns(other, flag)).unwrap_or(language);
        let typed = if flag == "-a" && self.ascii_out { "-c" } else { flag };
        let help = match language {
            // The original CUBE interpreter has a -a of its own.
            Language::Cube if typed == "-a" => "CUBE prints characters, or numbers with --numeric".into(),
            _ => format!("leave it out, or pass --lang {} if the program is {owner}", owner.name()),
        };
        Err(Diagnostic::error(format!("{typed} is a flag of {owner}, and this is a {language} program"))
            .help(help))
    }
}
