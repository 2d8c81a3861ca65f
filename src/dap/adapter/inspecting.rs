//! The requests that show or set the state, and the lines that are typed in the debug console.

use std::time::Duration;

use serde_json::{Value, json};

use super::{Adapter, Answer, FollowUp, not_launched};
use crate::console::{command, parse_expr, wording};
use crate::dap::arguments::{SetVariable, StackTrace, parse};
use crate::dap::outbox::RequestHeader;
use crate::dap::variables;
use crate::source::Diagnostic;

/// The longest that a `variables` request spends on the replay that narrates the last step and the next.
const NARRATION_BUDGET: Duration = Duration::from_millis(50);

impl Adapter {
    /// Answers with the only stack frame, which stands at the next instruction.
    pub(super) fn stack_trace(&self, arguments: &StackTrace) -> Result<Answer, Diagnostic> {
        let session = self.launched()?.core.session();
        let mut frames = Vec::new();
        if arguments.start_frame.unwrap_or(0) == 0 {
            let text = self.editor_text(&session.program);
            let position = text.clamped_position(session.machine().address());
            frames.push(json!({
                "id": 1,
                "name": wording::step_and_next(session),
                "source": text.source(),
                "line": position.line,
                "column": position.column,
            }));
        }
        Ok(Answer::with_body(json!({ "stackFrames": frames, "totalFrames": 1 })))
    }

    pub(super) fn source(&self) -> Result<Answer, Diagnostic> {
        let program = &self.launched()?.core.session().program;
        Ok(Answer::with_body(json!({ "content": self.editor_text(program).content() })))
    }

    pub(super) fn scopes(&self) -> Result<Answer, Diagnostic> {
        self.launched()?;
        Ok(Answer::with_body(variables::scopes()))
    }

    pub(super) fn list_variables(&mut self, arguments: &Value) -> Result<Answer, Diagnostic> {
        let debuggee = self.debuggee.as_mut().ok_or_else(not_launched)?;
        let budget = if debuggee.is_running() { Duration::ZERO } else { NARRATION_BUDGET };
        debuggee.core.update_recent(budget);
        self.variables.children(&parse(arguments)?, &debuggee.core).map(Answer::with_body)
    }

    pub(super) fn set_variable(&mut self, arguments: &SetVariable) -> Result<Answer, Diagnostic> {
        let place = self.variables.expr(&arguments.variable, self.launched()?.core.session())?;
        let core = &mut self.paused()?.core;
        let value = parse_expr(&arguments.value, core.session().machine())?;
        let edit = command::assign(core.session(), &place, &value)?;
        core.change(edit)?;

        let session = self.debuggee.as_ref().ok_or_else(not_launched)?.core.session();
        let answer = Answer::with_body(self.variables.describe(&place, "value", session));
        if !self.supports_invalidated_event {
            return Ok(answer);
        }
        // Other variables may depend on this one, and the frame may have moved.
        let body = json!({ "areas": ["stacks", "variables"] });
        Ok(answer.followed_by(FollowUp::Event { name: "invalidated", body }))
    }

    /// Evaluates `expression` in the present state, and returns the body of the response.
    pub(super) fn evaluate(&mut self, expression: &str) -> Result<Value, Diagnostic> {
        let session = self.debuggee.as_ref().ok_or_else(not_launched)?.core.session();
        let expr = parse_expr(expression, session.machine())?;
        Ok(self.variables.describe(&expr, "result", session))
    }

    /// Runs a `line` of the debug console as a command if it is one, and otherwise evaluates it as an expression.
    pub(super) fn handle_console_line(&mut self, request: RequestHeader, line: &str) {
        // The name of a value, such as `s` or `n`, wins over a command's short form.
        if is_short_form_of_command(line.trim())
            && let Ok(body) = self.evaluate(line)
        {
            self.client.outbox.respond(request, Ok(body));
            return;
        }
        let command_error = match self.paused().and_then(|debuggee| debuggee.begin_command(line, &request)) {
            // The debuggee responds when the command ends.
            Ok(()) => return,
            Err(error) => error,
        };
        // A single word may be a misspelt command, and the command's error suggests the right spelling.
        let looks_like_command = command::is_known(line) || line.trim().chars().all(char::is_alphabetic);
        let outcome = match self.evaluate(line) {
            Err(_) if looks_like_command => Err(command_error),
            outcome => outcome,
        };
        self.client.outbox.respond(request, outcome);
    }
}

fn is_short_form_of_command(word: &str) -> bool {
    command::find(word, None).is_ok_and(|command| command.aliases.contains(&word))
}
