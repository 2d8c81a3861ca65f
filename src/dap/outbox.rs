//! The messages that are to go out, numbered in order.

use serde_json::{Value, json};

use crate::source::Diagnostic;

/// Longer output is cut into several events.
const LONGEST_OUTPUT: usize = 1 << 20;

/// What a response repeats of its request.
pub(super) struct Asked {
    pub seq: u64,
    pub command: String,
}

#[derive(Default)]
pub(super) struct Outbox {
    pub messages: Vec<Value>,
    last_seq: u64,
}

impl Outbox {
    fn send(&mut self, mut message: Value, body: Value) {
        self.last_seq += 1;
        message["seq"] = self.last_seq.into();
        if !body.is_null() {
            message["body"] = body;
        }
        self.messages.push(message);
    }

    pub(super) fn respond(&mut self, Asked { seq, command }: Asked, outcome: Result<Value, Diagnostic>) {
        // Editors show other errors where they were asked for.
        let is_for_user = ["launch", "restart"].contains(&&*command);
        let mut response =
            json!({ "type": "response", "request_seq": seq, "command": command, "success": outcome.is_ok() });
        let body = outcome.unwrap_or_else(|error| {
            response["message"] = error.to_string().into();
            json!({ "error": { "id": 1, "format": response["message"], "showUser": is_for_user } })
        });
        self.send(response, body);
    }

    pub(super) fn event(&mut self, name: &str, body: Value) {
        self.send(json!({ "type": "event", "event": name }), body);
    }

    pub(super) fn output(&mut self, category: &str, mut text: &str) {
        while !text.is_empty() {
            let part;
            (part, text) = text.split_at(text.floor_char_boundary(LONGEST_OUTPUT));
            self.event("output", json!({ "category": category, "output": part }));
        }
    }

    /// A line of the debugger's own.
    pub(super) fn say(&mut self, line: &str) {
        self.output("console", &format!("{line}\n"));
    }
}
