//! A helper that plays an editor, and speaks the Debug Adapter Protocol with the real binary.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::call::{BINARY, Folder};

/// How long to wait for a message. Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(60);

pub(crate) struct Editor {
    pub folder: Folder,
    /// The name of the program's file in `folder`.
    file_name: String,
    child: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    /// The sequence number of the last request.
    seq: u64,
    /// Every message that has been read from `messages`, in order.
    received: Vec<Received>,
}

struct Received {
    message: Value,
    /// Whether [`Editor::wait_for`] has already returned this message.
    is_taken: bool,
}

/// Why the program stopped, and at which step.
#[derive(Debug, PartialEq)]
pub(crate) struct Stop {
    pub reason: String,
    pub step: u64,
}

pub(crate) fn stop_at(reason: &str, step: u64) -> Stop {
    Stop { reason: reason.into(), step }
}

/// Reads one message, or returns `None` at the end of the stream. Panics on anything but a correctly framed message.
fn read_message(output: &mut impl BufRead) -> Option<Value> {
    // The header is one line with the length, and then an empty line.
    let mut header = String::new();
    output.read_line(&mut header).unwrap();
    output.read_line(&mut header).unwrap();
    if header.is_empty() {
        return None;
    }
    let length = header.strip_prefix("Content-Length: ").unwrap().strip_suffix("\r\n\r\n").unwrap();
    Some(serde_json::from_reader(output.take(length.parse().unwrap())).unwrap())
}

/// Returns `message` with its header, as it is sent.
pub(crate) fn framed(message: &Value) -> String {
    format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
}

impl Editor {
    /// Writes the file `name`, starts the adapter, and sends `initialize` with the arguments `initialize`.
    pub(crate) fn open_with(name: &str, text: impl AsRef<[u8]>, initialize: Value) -> Self {
        let folder = Folder::new().with(name, text);
        let mut command = Command::new(BINARY);
        command.arg("dap").envs(folder.environment()).current_dir(folder.root());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while let Some(message) = read_message(&mut output) {
                if sender.send(message).is_err() {
                    break;
                }
            }
        });
        let input = child.stdin.take().unwrap();
        let mut editor =
            Self { folder, file_name: name.into(), child, input, messages, seq: 0, received: Vec::new() };
        editor.ask("initialize", initialize);
        assert_eq!(editor.received.len(), 1);
        editor.event("initialized");
        editor
    }

    pub(crate) fn open(name: &str, text: impl AsRef<[u8]>) -> Self {
        Self::open_with(name, text, json!({ "adapterID": "quarterturn" }))
    }

    /// Returns the protocol's `Source` object for the file.
    pub(crate) fn source(&self) -> Value {
        json!({ "path": self.folder.path(&self.file_name) })
    }

    /// Launches the file, with the other launch settings in `arguments`.
    pub(crate) fn launch(&mut self, mut arguments: Value) -> &mut Self {
        arguments["program"] = self.source()["path"].take();
        self.ask("launch", arguments);
        self
    }

    /// Launches the file with `args`, and waits for the stop at step 0.
    pub(crate) fn start(&mut self, args: &[&str]) -> &mut Self {
        self.launch(json!({ "args": args, "stopOnEntry": true }));
        assert_eq!(self.go("configurationDone"), stop_at("entry", 0));
        self
    }

    /// Returns the first message that `matches` and has not been returned before, waiting for it if needed.
    #[track_caller]
    fn wait_for(&mut self, matches: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut untaken = self.received.iter_mut().filter(|received| !received.is_taken);
            if let Some(received) = untaken.find(|received| matches(&received.message)) {
                received.is_taken = true;
                return received.message.clone();
            }
            let Ok(message) = self.messages.recv_timeout(TIMEOUT) else {
                panic!("nothing came after {:?}", self.received_messages().last())
            };
            assert_eq!(message["seq"], self.received.len() + 1);
            self.received.push(Received { message, is_taken: false });
        }
    }

    /// Sends a request without waiting, and returns its sequence number.
    pub(crate) fn send(&mut self, command: &str, arguments: Value) -> u64 {
        self.seq += 1;
        let request =
            json!({ "seq": self.seq, "type": "request", "command": command, "arguments": arguments });
        self.input.write_all(framed(&request).as_bytes()).unwrap();
        self.seq
    }

    #[track_caller]
    pub(crate) fn response(&mut self, seq: u64) -> Value {
        self.wait_for(|message| message["request_seq"] == seq)
    }

    /// Sends a request, asserts that it succeeds, and returns the body of the response.
    #[track_caller]
    pub(crate) fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let seq = self.send(command, arguments);
        let response = self.response(seq);
        assert!(response["success"] == true && response["command"] == command, "{response}");
        response["body"].clone()
    }

    /// Sends a request, and asserts that it fails with a message that contains `cause`.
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

    /// Waits for the next event called `name`, and returns its body.
    #[track_caller]
    pub(crate) fn event(&mut self, name: &str) -> Value {
        self.wait_for(|message| message["event"] == name)["body"].clone()
    }

    /// Waits for the next `stopped` event.
    #[track_caller]
    pub(crate) fn stop(&mut self) -> Stop {
        let event = self.event("stopped");
        stop_at(event["reason"].as_str().unwrap(), self.value("step").parse().unwrap())
    }

    /// Sends the request `command`, and waits for the stop that follows.
    #[track_caller]
    pub(crate) fn go(&mut self, command: &str) -> Stop {
        self.ask(command, json!({ "threadId": 1 }));
        self.stop()
    }

    /// Evaluates `expression` as a watch.
    #[track_caller]
    pub(crate) fn value(&mut self, expression: &str) -> String {
        self.evaluate(expression, "watch")
    }

    /// Types `line` in the debug console, and returns the reply.
    #[track_caller]
    pub(crate) fn console(&mut self, line: &str) -> String {
        self.evaluate(line, "repl")
    }

    #[track_caller]
    fn evaluate(&mut self, expression: &str, context: &str) -> String {
        let body = self.ask("evaluate", json!({ "expression": expression, "context": context }));
        body["result"].as_str().unwrap().into()
    }

    /// Replaces the file's breakpoints, and returns the adapter's description of each.
    #[track_caller]
    pub(crate) fn set_breakpoints(&mut self, breakpoints: Value) -> Value {
        let arguments = json!({ "source": self.source(), "breakpoints": breakpoints });
        self.ask("setBreakpoints", arguments)["breakpoints"].take()
    }

    /// Returns the `[line, column]` of the stack frame.
    pub(crate) fn position(&mut self) -> Value {
        let frame = &self.ask("stackTrace", json!({ "threadId": 1 }))["stackFrames"][0];
        assert_eq!(frame["source"]["path"], self.source()["path"]);
        json!([frame["line"], frame["column"]])
    }

    pub(crate) fn variables(&mut self, arguments: Value) -> Vec<Value> {
        self.ask("variables", arguments)["variables"].as_array().unwrap().clone()
    }

    pub(crate) fn received_messages(&self) -> impl Iterator<Item = &Value> {
        self.received.iter().map(|received| &received.message)
    }

    /// Joins the text of all `output` events of `category` that have been received.
    pub(crate) fn output(&self, category: &str) -> String {
        let bodies = self.received_messages().map(|message| &message["body"]);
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
