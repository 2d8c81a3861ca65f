//! The example programs, built into the binary.

use super::Language;
use crate::source::{Diagnostic, nearest};

/// Before an example's name, it serves as a file.
pub(crate) const PREFIX: &str = "example:";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Example {
    /// Such as `cube/hello`.
    pub name: &'static str,
    pub language: Language,
    pub text: &'static str,
    /// Arguments that show it well.
    pub args: &'static [&'static str],
    pub about: &'static str,
    pub watch_for: &'static str,
}

macro_rules! example {
    ($language:ident, $name:literal, $extension:literal, $args:expr, $about:literal, $watch_for:literal) => {
        Example {
            name: $name,
            language: Language::$language,
            text: include_str!(concat!("../../examples/", $name, $extension)),
            args: &$args,
            about: $about,
            watch_for: $watch_for,
        }
    };
}

#[rustfmt::skip]
pub(crate) static EXAMPLES: &[Example] = &[
    example!(Ninety, "90deg/add", ".90deg", [],
        "Adds two numbers by pouring one into the other",
        "The command fires until s is at right angles to a."),
];

impl Example {
    pub(crate) fn file_name(&self) -> String {
        let stem = self.name.rsplit('/').next().unwrap_or_default();
        format!("{stem}.{}", self.language.definition().extensions[0])
    }
}

/// The example with this name, with or without its extension.
pub(crate) fn find(name: &str) -> Result<&'static Example, Diagnostic> {
    let name = name.strip_prefix(PREFIX).unwrap_or(name);
    let stem = name.split('.').next().unwrap_or(name);
    EXAMPLES.iter().find(|example| example.name.eq_ignore_ascii_case(stem)).ok_or_else(|| {
        let meant = nearest(stem, EXAMPLES.iter().map(|example| example.name)).unwrap_or_default();
        Diagnostic::error(format!("there is no example `{name}`"))
            .help(format!("did you mean `{meant}`? `quarterturn examples` lists them"))
    })
}
