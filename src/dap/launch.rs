//! The arguments of a `launch` request, and the loading of the program that they describe.

use std::env::set_current_dir;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::console::call;
use crate::lang::{Language, Options, Program, gallery};
use crate::source::{Diagnostic, describe_io, expand_home};

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Launch {
    program: String,
    args: Option<Vec<TextOrInteger>>,
    cwd: Option<String>,
    lang: Option<String>,
    pub input: Option<TextOrInteger>,
    pub stop_on_entry: Option<bool>,
    pub no_debug: Option<bool>,
}

/// A setting that is meant as text. Some editors turn any text that consists of digits into a number.
#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = "expected a string or an integer")]
pub(super) enum TextOrInteger {
    Text(String),
    Unsigned(u64),
    Negative(i64),
}

impl TextOrInteger {
    pub(super) fn to_text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Unsigned(integer) => integer.to_string(),
            Self::Negative(integer) => integer.to_string(),
        }
    }

    /// Returns the text that this stands for as the first argument of a program in `language`.
    fn to_first_argument(&self, language: Language) -> String {
        if let Self::Unsigned(integer) = self
            && let Some(text) = language.first_argument_for(*integer)
        {
            return text;
        }
        self.to_text()
    }
}

impl Launch {
    /// Loads the program with its arguments. `defaults` holds the limits that the arguments do not set, and
    /// `start_folder` is the folder that the adapter was started in.
    pub(super) fn load(&self, defaults: &Options, start_folder: &Path) -> Result<Program, Diagnostic> {
        let path = self.program_path(start_folder);
        let language = match &self.lang {
            Some(name) => Some(name.parse()?),
            None => Language::of_path(&path),
        };
        Program::open(path, language, &self.options(language, defaults)?)
    }

    /// Parses `args` for a program in `language`, which is `None` if only the program's text can tell.
    fn options(&self, language: Option<Language>, defaults: &Options) -> Result<Options, Diagnostic> {
        let args = self.args.as_deref().unwrap_or_default();
        let words: Vec<String> = args.iter().map(TextOrInteger::to_text).collect();
        let mut options = call::parse(&words, defaults)?;

        // Only the parser can tell which word is the first argument, since flags may precede it. So parse again with
        // every word converted as a first argument, and take just that one.
        if let Some(language) = language {
            let words: Vec<String> = args.iter().map(|arg| arg.to_first_argument(language)).collect();
            if let Some(first_argument) = call::parse(&words, defaults)?.args.first() {
                options.args[0].clone_from(first_argument);
            }
        }
        Ok(options)
    }

    /// Finds the program. A relative path starts in `cwd`, unless only `start_folder` has such a file.
    fn program_path(&self, start_folder: &Path) -> PathBuf {
        if self.program.starts_with(gallery::PREFIX) {
            return PathBuf::from(&self.program);
        }
        let program = expand_home(&self.program);
        let in_start_folder = start_folder.join(&program);
        let Some(working_folder) = self.working_folder(start_folder) else { return in_start_folder };
        let in_working_folder = working_folder.join(&program);
        if !in_working_folder.exists() && in_start_folder.exists() {
            in_start_folder
        } else {
            in_working_folder
        }
    }

    /// Returns the folder that `cwd` names. A relative one starts in `start_folder`.
    fn working_folder(&self, start_folder: &Path) -> Option<PathBuf> {
        self.cwd.as_deref().map(|cwd| start_folder.join(expand_home(cwd)))
    }

    /// Makes `cwd`, or else `start_folder`, the folder in which the paths of console commands start.
    ///
    /// Returns a warning if `cwd` cannot be entered. The program can still be debugged then.
    pub(super) fn enter_working_folder(&self, start_folder: &Path) -> Result<(), Diagnostic> {
        // An earlier launch may have left `start_folder`. If that is gone, a command that needs it reports the error.
        let _ = set_current_dir(start_folder);
        let Some(folder) = self.working_folder(start_folder) else { return Ok(()) };
        set_current_dir(&folder).map_err(|error| {
            Diagnostic::warning(format!("cannot use {} as `cwd`: {}", folder.display(), describe_io(&error)))
        })
    }
}
