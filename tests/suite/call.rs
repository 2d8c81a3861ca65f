//! Helpers that run the binary in a temporary folder and check how it ended.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_quarterturn");

/// How long a process may run. Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(300);

/// A temporary folder to run the binary in.
///
/// It also holds the home, config and state folders, so no test reads or writes those of the real user.
pub(crate) struct Folder(TempDir);

/// How a process ended, and what it printed.
#[derive(Debug, PartialEq)]
pub(crate) struct Outcome {
    /// The exit code, or -1 if a signal ended the process.
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Adds the file `name` and returns the folder.
    pub(crate) fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.write(name, bytes);
        self
    }

    pub(crate) fn root(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Returns the environment variables that point the user's folders into this one.
    pub(crate) fn environment(&self) -> [(&'static str, PathBuf); 3] {
        [
            ("HOME", self.path("home")),
            ("XDG_CONFIG_HOME", self.path("config")),
            ("XDG_STATE_HOME", self.path("state")),
        ]
    }

    /// Runs the binary with the arguments in `line`, which is split as a shell would split it.
    pub(crate) fn call(&self, line: &str) -> Outcome {
        self.feed(line, "")
    }

    /// Like [`Self::call`], with `stdin` as standard input.
    pub(crate) fn feed(&self, line: &str, stdin: impl Into<Vec<u8>>) -> Outcome {
        self.spawn(BINARY, shlex::split(line).unwrap(), stdin)
    }

    pub(crate) fn spawn(&self, program: &str, args: Vec<String>, stdin: impl Into<Vec<u8>>) -> Outcome {
        let mut command = assert_cmd::Command::new(program);
        command.args(args).envs(self.environment()).current_dir(self.root());
        let output = command.write_stdin(stdin).timeout(TIMEOUT).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            code: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

/// Runs the binary in an empty folder, with the arguments in `line`.
pub(crate) fn call(line: &str) -> Outcome {
    Folder::new().call(line)
}

impl Outcome {
    /// Asserts exit code 0 and an empty standard error, and returns standard output.
    #[track_caller]
    pub(crate) fn quiet(self) -> String {
        assert_eq!((self.code, self.stderr.as_str()), (0, ""));
        self.stdout
    }

    /// Asserts that the exit code is `code` and that standard error contains `cause`.
    #[track_caller]
    pub(crate) fn fails(self, code: i32, cause: &str) -> Self {
        assert!(self.code == code && self.stderr.contains(cause), "expected {code} and {cause:?}: {self:#?}");
        self
    }

    /// Asserts exit code 0 and that standard error contains `warning`.
    #[track_caller]
    pub(crate) fn warns(self, warning: &str) -> Self {
        self.fails(0, warning)
    }

    /// Parses each line of standard output as JSON.
    pub(crate) fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
