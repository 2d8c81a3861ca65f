//! Opening the user's editor. The command is split into words here, so no shell ever sees the file's name.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use crate::source::{Diagnostic, describe_io};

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
    let words =
        if Path::new(&setting).is_file() { Some(vec![setting.clone()]) } else { shlex::split(&setting) };
    let (program, args) =
        words.as_deref().and_then(<[_]>::split_first).ok_or_else(|| failure("cannot be split into words"))?;

    let mut command = Command::new(program);
    // An absolute path cannot be mistaken for an option.
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    command.args(args).args(at_cursor(program, &path, line, column));
    // Our own standard input may be the program's pipe.
    #[cfg(unix)]
    if !std::io::IsTerminal::is_terminal(&std::io::stdin())
        && let Ok(terminal) = std::fs::File::open("/dev/tty")
    {
        command.stdin(terminal);
    }
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(failure(&format!("failed, with {status}"))),
        Err(error) => Err(failure(&format!("cannot be started: {}", describe_io(&error)))),
    }
}

/// Editors have no common way to be told a column, but nearly all take `+LINE`.
fn at_cursor(program: &str, path: &Path, line: usize, column: usize) -> Vec<OsString> {
    let mut suffixed = OsString::from(path);
    suffixed.push(format!(":{line}:{column}"));
    let before = |place: String| vec![place.into(), path.into()];
    match Path::new(program).file_stem().and_then(|stem| stem.to_str()).unwrap_or_default() {
        "code" | "codium" => vec!["--goto".into(), suffixed],
        "hx" | "helix" | "subl" | "zed" => vec![suffixed],
        "notepad" => vec![path.into()],
        "vim" | "nvim" => before(format!("+call setcursorcharpos({line}, {column})")),
        "nano" => before(format!("+{line},{column}")),
        "emacs" | "emacsclient" | "kak" | "micro" => before(format!("+{line}:{column}")),
        _ => before(format!("+{line}")),
    }
}
