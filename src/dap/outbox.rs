//! The responses and events that wait to be sent to the editor.

use serde_json::{Value, json};

use crate::source::Diagnostic;

/// The most text in one `output` event. Longer output is split into several events.
const MAX_OUTPUT_BYTES: usize = 1 << 20;

/// The fields of a request that its response must repeat.
#[derive(Clone)]
pub(super) struct RequestHeader {
    pub seq: u64,
    pub command: String,
}

/// A queue of outgoing messages. It gives each message its sequence number.
#[derive(Default)]
pub(super) struct Outbox {
    messages: Vec<Value>,
    last_seq: u64,
}

impl Outbox {
    /// Removes and returns the queued messages, oldest first.
    pub(super) fn take_messages(&mut self) -> Vec<Value> {
        std::mem::take(&mut self.messages)
    }

    /// Queues the response to `request`. `outcome` is the response's body, or the reason why the request failed.
    pub(super) fn respond(&mut self, request: RequestHeader, outcome: Result<Value, Diagnostic>) {
        let mut response = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": outcome.is_ok(),
        });
        let body = match outcome {
            Ok(body) => body,
            Err(error) => {
                let message = error.to_string();
                response["message"] = message.as_str().into();
                // Editors show the errors of other requests unprompted, at the place where the user made the request.
                let show_user = matches!(request.command.as_str(), "launch" | "restart");
                json!({ "error": { "id": 1, "format": message, "showUser": show_user } })
            }
        };
        self.push(response, body);
    }

    pub(super) fn event(&mut self, name: &str, body: Value) {
        self.push(json!({ "type": "event", "event": name }), body);
    }

    /// Queues text that the debugged program printed.
    pub(super) fn program_output(&mut self, text: &str) {
        self.output("stdout", text);
    }

    /// Queues a line from the debugger itself, for the editor's debug console.
    pub(super) fn console_line(&mut self, line: &str) {
        self.output("console", &format!("{line}\n"));
    }

    fn output(&mut self, category: &str, mut text: &str) {
        while !text.is_empty() {
            let (part, rest) = text.split_at(text.floor_char_boundary(MAX_OUTPUT_BYTES));
            self.event("output", json!({ "category": category, "output": part }));
            text = rest;
        }
    }

    /// Numbers `message` and queues it. A null `body` is left out.
    fn push(&mut self, mut message: Value, body: Value) {
        self.last_seq += 1;
        message["seq"] = self.last_seq.into();
        if !body.is_null() {
            message["body"] = body;
        }
        self.messages.push(message);
    }
}
