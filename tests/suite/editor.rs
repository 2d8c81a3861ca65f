//! An editor's side of the Debug Adapter Protocol, with the real binary on the other.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::call::{BINARY, Folder};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Editor {
    pub folder: Folder,
    name: String,
    child: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    seq: u64,
    /// All that has come in, and which of those have been asked for.
    pub received: Vec<(Value, bool)>,
}

/// Anything but exactly a framed message fails.
fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    (0..2).for_each(|_| _ = output.read_line(&mut header).unwrap());
    let length = Some(header)
        .filter(|it| !it.is_empty())?
        .strip_prefix("Content-Length: ")
        .unwrap()
        .strip_suffix("\r\n\r\n")
        .unwrap()
        .parse()
        .unwrap();
    Some(serde_json::from_reader(output.take(length)).unwrap())
}

pub(crate) fn framed(message: &Value) -> String {
    format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
}

impl Editor {
    /// Has a file open, and has initialized with these arguments.
    pub(crate) fn with(name: &str, text: impl AsRef<[u8]>, initialize: Value) -> Self {
        let folder = Folder::new().with(name, text);
        let mut command = Command::new(BINARY);
        command.arg("dap").envs(folder.variables()).current_dir(folder.0.path());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|message| sender.send(message))
        });
        let input = child.stdin.take().unwrap();
        let mut editor =
            Self { folder, name: name.into(), child, input, messages, seq: 0, received: Vec::new() };
        editor.ask("initialize", initialize);
        assert_eq!(editor.received.len(), 1);
        editor.event("initialized");
        editor
    }

    pub(crate) fn open(name: &str, text: impl AsRef<[u8]>) -> Self {
        Self::with(name, text, json!({ "adapterID": "quarterturn" }))
    }

    pub(crate) fn source(&self) -> Value {
        json!({ "path": self.folder.path(&self.name) })
    }

    pub(crate) fn launch(&mut self, mut arguments: Value) -> &mut Self {
        arguments["program"] = self.source()["path"].take();
        self.ask("launch", arguments);
        self
    }

    pub(crate) fn start(&mut self, args: &[&str]) -> &mut Self {
        self.launch(json!({ "args": args, "stopOnEntry": true }));
        assert_eq!(self.go("configurationDone"), ("entry".into(), 0));
        self
    }

    #[track_caller]
    fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some((message, is_taken)) =
                self.received.iter_mut().find(|(message, is_taken)| !is_taken && is_wanted(message))
            {
                *is_taken = true;
                return message.clone();
            }
            let Ok(message) = self.messages.recv_timeout(PATIENCE) else {
                panic!("nothing came after {:?}", self.received.last())
            };
            assert_eq!(message["seq"], self.received.len() + 1);
            self.received.push((message, false));
        }
    }

    pub(crate) fn send(&mut self, command: &str, arguments: Value) -> u64 {
        self.seq += 1;
        let request =
            json!({ "seq": self.seq, "type": "request", "command": command, "arguments": arguments });
        self.input.write_all(framed(&request).as_bytes()).unwrap();
        self.seq
    }

    #[track_caller]
    pub(crate) fn response(&mut self, seq: u64) -> Value {
        self.wait(|message| message["request_seq"] == seq)
    }

    #[track_caller]
    pub(crate) fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let seq = self.send(command, arguments);
        let response = self.response(seq);
        assert!(response["success"] == true && response["command"] == command, "{response}");
        response["body"].clone()
    }

    #[track_caller]
    pub(crate) fn refuses(&mut self, command: &str, arguments: Value, cause: &str) -> &mut Self {
        let seq = self.send(command, arguments);
        let response = self.response(seq);
        assert!(
            response["success"] == false && response["message"].as_str().unwrap().contains(cause),
            "{response}"
        );
        self
    }

    #[track_caller]
    pub(crate) fn event(&mut self, name: &str) -> Value {
        self.wait(|message| message["event"] == name)["body"].clone()
    }

    /// Why and at which step the next stop is.
    #[track_caller]
    pub(crate) fn stop(&mut self) -> (String, u64) {
        (self.event("stopped")["reason"].as_str().unwrap().into(), self.value("step").parse().unwrap())
    }

    #[track_caller]
    pub(crate) fn go(&mut self, command: &str) -> (String, u64) {
        self.ask(command, json!({ "threadId": 1 }));
        self.stop()
    }

    #[track_caller]
    pub(crate) fn value(&mut self, expression: &str) -> String {
        self.ask("evaluate", json!({ "expression": expression, "context": "watch" }))["result"]
            .as_str()
            .unwrap()
            .into()
    }

    #[track_caller]
    pub(crate) fn console(&mut self, line: &str) -> String {
        self.ask("evaluate", json!({ "expression": line, "context": "repl" }))["result"]
            .as_str()
            .unwrap()
            .into()
    }

    #[track_caller]
    pub(crate) fn set_breakpoints(&mut self, breakpoints: Value) -> Value {
        self.ask("setBreakpoints", json!({ "source": self.source(), "breakpoints": breakpoints }))["breakpoints"].take()
    }

    /// The line and the column of the frame.
    pub(crate) fn place(&mut self) -> Value {
        let frame = &self.ask("stackTrace", json!({ "threadId": 1 }))["stackFrames"][0];
        assert_eq!(frame["source"]["path"], self.source()["path"]);
        json!([frame["line"], frame["column"]])
    }

    pub(crate) fn variables(&mut self, arguments: Value) -> Vec<Value> {
        self.ask("variables", arguments)["variables"].as_array().unwrap().clone()
    }

    pub(crate) fn output(&self, category: &str) -> String {
        let bodies = self.received.iter().map(|(message, _)| &message["body"]);
        bodies
            .filter(|body| body["category"] == category)
            .map(|body| body["output"].as_str().unwrap())
            .collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let _ = self.child.kill();
        } else {
            self.ask("disconnect", Value::Null);
            assert!(self.child.wait().unwrap().success());
        }
    }
}
