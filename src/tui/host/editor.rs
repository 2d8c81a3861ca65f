//! Opens the user's own editor. As in git, `$VISUAL` or `$EDITOR` is shell text, but the file's name never is.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use crate::source::{Diagnostic, Position, describe_io};

/// The shell's exit code for a command that does not exist.
const NOT_FOUND: i32 = 127;
const DEFAULT_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

/// Opens `path` in the user's editor with the cursor at `cursor`, and waits until the editor exits.
pub(super) fn edit(path: &Path, cursor: Position) -> Result<(), Diagnostic> {
    let setting = editor_setting();
    // An absolute path cannot be mistaken for an option.
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let mut command = editor_command(&setting, &path, cursor);
    // Our own standard input may be the program's pipe, and the editor needs the terminal.
    #[cfg(unix)]
    if !std::io::IsTerminal::is_terminal(&std::io::stdin())
        && let Ok(terminal) = std::fs::File::open("/dev/tty")
    {
        command.stdin(terminal);
    }
    let failure = match command.status() {
        Ok(status) if status.success() => return Ok(()),
        Ok(status) if status.code() == Some(NOT_FOUND) => "cannot be started: it was not found".into(),
        Ok(status) => format!("failed, with {status}"),
        Err(error) => format!("cannot be started: {}", describe_io(&error)),
    };
    Err(Diagnostic::error(format!("the editor `{setting}` {failure}"))
        .help("set $VISUAL or $EDITOR to your editor's command"))
}

fn editor_setting() -> String {
    let mut values = ["VISUAL", "EDITOR"].into_iter().filter_map(|name| std::env::var(name).ok());
    values.find(|value| !value.trim().is_empty()).unwrap_or_else(|| DEFAULT_EDITOR.into())
}

/// Builds the command that opens `path` at `cursor` in the editor that `setting` names.
fn editor_command(setting: &str, path: &Path, cursor: Position) -> Command {
    let (mut command, words) = if let Some(words) = words_without_shell(setting) {
        let program = words.first().map_or(setting, String::as_str);
        // On Windows, `Command` looks only for an `.exe`. `which` also finds `code.cmd` for `code`.
        let mut command = Command::new(which::which(program).unwrap_or_else(|_| program.into()));
        command.args(words.iter().skip(1));
        (command, words)
    } else {
        let mut command = Command::new("sh");
        // The word after the script becomes its `$0`, and the file's arguments become its `$@`.
        command.args(["-c", &format!("{setting} \"$@\""), "editor"]);
        (command, shlex::split(setting).unwrap_or_default())
    };
    command.args(file_arguments(&editor_name(&words), path, cursor));
    command
}

/// Returns the program and the arguments in `setting` if it must not go through a shell.
///
/// That is so for the path of a file, which may have spaces, and for a Windows command.
fn words_without_shell(setting: &str) -> Option<Vec<String>> {
    let starts_with_drive = matches!(setting.trim_start_matches('"').as_bytes(), [_, b':', b'\\', ..]);
    if Path::new(setting).is_file() {
        Some(vec![setting.into()])
    } else if starts_with_drive || cfg!(windows) {
        // On Windows a backslash separates folders, and escapes nothing.
        Some(shlex::split(&setting.replace('\\', "\\\\")).unwrap_or_else(|| vec![setting.into()]))
    } else {
        None
    }
}

/// Returns the editor's name among the `words` of a command, such as `vim` for `env A=b /usr/bin/vim.basic -n`.
fn editor_name(words: &[String]) -> String {
    let programs = words.iter().filter(|word| !word.contains('=') && !word.starts_with('-'));
    let file_names = programs.filter_map(|program| program.rsplit(['/', '\\']).next());
    let mut stems = file_names.filter_map(|file_name| file_name.split('.').next());
    stems.find(|stem| *stem != "env").unwrap_or_default().to_ascii_lowercase()
}

/// Returns the arguments that make `editor` open `path` at the given position.
///
/// Each editor has its own syntax for that. An unknown editor gets only the path, since it might take `+3` for a file.
fn file_arguments(editor: &str, path: &Path, Position { line, column }: Position) -> Vec<OsString> {
    let mut path_with_position = OsString::from(path);
    path_with_position.push(format!(":{line}:{column}"));
    let option = match editor {
        "code" | "codium" => return vec!["--goto".into(), path_with_position],
        "hx" | "helix" | "subl" | "zed" => return vec![path_with_position],
        "vim" | "nvim" | "gvim" | "mvim" => format!("+call setcursorcharpos({line}, {column})"),
        "nano" => format!("+{line},{column}"),
        "emacs" | "emacsclient" | "kak" | "micro" => format!("+{line}:{column}"),
        "vi" | "nvi" | "vis" | "pico" | "joe" | "mg" | "ne" | "mcedit" | "gedit" => format!("+{line}"),
        _ => return vec![path.into()],
    };
    vec![option.into(), path.into()]
}
