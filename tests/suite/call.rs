//! Calling the binary in a folder of its own.

use std::path::PathBuf;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_quarterturn");

/// Stands for the user's home too, so no test sees their config or writes to their state.
pub(crate) struct Folder(pub TempDir);

#[derive(Debug, PartialEq)]
pub(crate) struct Outcome {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.write(name, bytes);
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn variables(&self) -> [(&'static str, PathBuf); 3] {
        [
            ("HOME", self.path("home")),
            ("XDG_CONFIG_HOME", self.path("config")),
            ("XDG_STATE_HOME", self.path("state")),
        ]
    }

    /// Runs a command line, split as a shell would split it.
    pub(crate) fn call(&self, line: &str) -> Outcome {
        self.feed(line, "")
    }

    pub(crate) fn feed(&self, line: &str, stdin: impl Into<Vec<u8>>) -> Outcome {
        self.spawn(BINARY, shlex::split(line).unwrap(), stdin)
    }

    pub(crate) fn spawn(&self, program: &str, args: Vec<String>, stdin: impl Into<Vec<u8>>) -> Outcome {
        let mut command = assert_cmd::Command::new(program);
        command.args(args).envs(self.variables()).current_dir(self.0.path());
        let output = command.write_stdin(stdin).timeout(Duration::from_secs(300)).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            code: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

pub(crate) fn call(line: &str) -> Outcome {
    Folder::new().call(line)
}

impl Outcome {
    /// The output of a call that succeeded and had nothing to complain of.
    #[track_caller]
    pub(crate) fn quiet(self) -> String {
        assert_eq!((self.code, self.stderr.as_str()), (0, ""));
        self.stdout
    }

    #[track_caller]
    pub(crate) fn fails(self, code: i32, cause: &str) -> Self {
        assert!(self.code == code && self.stderr.contains(cause), "wanted {code} and {cause:?}: {self:#?}");
        self
    }

    pub(crate) fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
