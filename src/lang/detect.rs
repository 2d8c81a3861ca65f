//! Guessing the language of a program from its text, when its file name does not tell.

use super::klein::Topology;
use super::{Language, LoadWarnings, Options, ninety};
use crate::source::{Diagnostic, decode};

/// Returns the language that the file `name` with the content `bytes` is written in.
///
/// Only 90deg and Spin4 can be detected, because any text is valid CUBE and any bytes are valid Klein.
pub(super) fn detect_language(name: &str, bytes: &[u8], options: &Options) -> Result<Language, Diagnostic> {
    let text =
        decode(name, bytes).map_err(|error| error.help("if it is a Klein program, pass --lang klein"))?;
    let Err(ninety_error) = try_loading(Language::Ninety, name, bytes) else {
        return Ok(Language::Ninety);
    };
    let Err(spin4_error) = try_loading(Language::Spin4, name, bytes) else {
        return Ok(Language::Spin4);
    };
    if let Some(first_arg) = options.args.first()
        && first_arg.parse::<Topology>().is_ok()
    {
        let help = format!("{first_arg} is a Klein topology, so pass --lang klein");
        return Err(Diagnostic::error(format!("cannot tell the language of {name}")).help(help));
    }

    // The parser that got further into the text is more likely to be the right one.
    let ninety_got_further = ninety_error.line_and_column() > spin4_error.line_and_column();
    let (language, error) = if ninety_got_further || ninety::is_javascript(name, &text) {
        (Language::Ninety, ninety_error)
    } else {
        (Language::Spin4, spin4_error)
    };
    // The guess may be wrong, so only the parser's first error is shown.
    Err(error
        .without_further_errors()
        .reworded(|problem| format!("cannot tell the language of {name}; read as {language}: {problem}"))
        .help("name the language with --lang 90deg, spin4, cube or klein"))
}

/// Checks that `bytes` load as a program in `language`.
fn try_loading(language: Language, name: &str, bytes: &[u8]) -> Result<(), Diagnostic> {
    let load = language.definition().load;
    load(name, bytes, &Options::default(), &mut LoadWarnings::default())?;
    Ok(())
}
