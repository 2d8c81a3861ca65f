//! Opening the user's editor. As in git, the setting is shell text; the file's name never is.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use crate::source::{Diagnostic, describe_io};

/// The shell's exit code for a command that does not exist.
const NOT_FOUND: i32 = 127;

pub(super) fn edit(path: &Path, (line, column): (usize, usize)) -> Result<(), Diagnostic> {
    let setting = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|value| !value.trim().is_empty());
    let setting = setting.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into());
    let failure = |reason: &str| {
        Diagnostic::error(format!("the editor `{setting}` {reason}"))
            .help("set $VISUAL or $EDITOR to your editor's command")
    };
    let (mut command, words) = command_of(&setting);
    // An absolute path cannot be mistaken for an option.
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    command.args(at_cursor(&editor_name(&words), &path, line, column));
    // Our own standard input may be the program's pipe.
    #[cfg(unix)]
    if !std::io::IsTerminal::is_terminal(&std::io::stdin())
        && let Ok(terminal) = std::fs::File::open("/dev/tty")
    {
        command.stdin(terminal);
    }
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) if status.code() == Some(NOT_FOUND) => Err(failure("cannot be started: it was not found")),
        Ok(status) => Err(failure(&format!("failed, with {status}"))),
        Err(error) => Err(failure(&format!("cannot be started: {}", describe_io(&error)))),
    }
}

/// The command that a setting stands for, and its words.
fn command_of(setting: &str) -> (Command, Vec<String>) {
    let names_drive = matches!(setting.trim_start_matches('"').as_bytes(), [_, b':', b'\\', ..]);
    let words = if Path::new(setting).is_file() {
        vec![setting.into()]
    } else if names_drive || cfg!(windows) {
        // There a backslash parts folders, and escapes nothing.
        shlex::split(&setting.replace('\\', "\\\\")).unwrap_or_else(|| vec![setting.into()])
    } else {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{setting} \"$@\""), "editor"]);
        return (shell, shlex::split(setting).unwrap_or_default());
    };
    let mut command = Command::new(words.first().map_or(setting, String::as_str));
    command.args(words.iter().skip(1));
    (command, words)
}

/// `vim` for `env A=b /usr/bin/vim.basic -n`.
fn editor_name(words: &[String]) -> String {
    let names = words.iter().filter(|word| !word.contains('=') && !word.starts_with('-'));
    let mut names = names.filter_map(|word| word.rsplit(['/', '\\']).next()?.split('.').next());
    names.find(|name| *name != "env").unwrap_or_default().to_ascii_lowercase()
}

/// Editors have no common way to be told a place, and one that is not known might take `+3` for a file.
fn at_cursor(editor: &str, path: &Path, line: usize, column: usize) -> Vec<OsString> {
    let mut suffixed = OsString::from(path);
    suffixed.push(format!(":{line}:{column}"));
    let before = |place: String| vec![place.into(), path.into()];
    match editor {
        "code" | "codium" => vec!["--goto".into(), suffixed],
        "hx" | "helix" | "subl" | "zed" => vec![suffixed],

        "vim" | "nvim" | "gvim" | "mvim" => before(format!("+call setcursorcharpos({line}, {column})")),
        "nano" => before(format!("+{line},{column}")),
        "emacs" | "emacsclient" | "kak" | "micro" => before(format!("+{line}:{column}")),
        "vi" | "nvi" | "vis" | "pico" | "joe" | "mg" | "ne" | "mcedit" | "gedit" => {
            before(format!("+{line}"))
        }
        _ => vec![path.into()],
    }
}
