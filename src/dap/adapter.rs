//! The answer to each request. It touches no stream.

use std::collections::VecDeque;
use std::time::Duration;

use serde_json::{Value, json};

use super::arguments::{self, Filters, Launch, parse};
use super::breakpoints::{Breakpoints, Target};
use super::capabilities::capabilities;
use super::outbox::{Asked, Outbox};
use super::places::{Numbering, Places};
use super::running::{Debuggee, THREAD, Task};
use super::transport::malformed;
use super::variables::{self, Variables};
use crate::console::{call, command, parse_expr, wording};
use crate::debugger::Request;
use crate::lang::{Options, Program};
use crate::machine::Direction::{Backward, Forward};
use crate::source::{Diagnostic, shorten};

/// The most time that goes into telling the last step and the next.
const PATIENCE: Duration = Duration::from_millis(50);

/// One editor's session.
pub struct Adapter {
    defaults: Options,
    outbox: Outbox,
    debuggee: Option<Debuggee>,
    breakpoints: Breakpoints,
    variables: Variables,
    /// Requests that wait for a command of the console to end.
    postponed: VecDeque<(Asked, Value)>,
    is_configured: bool,
    can_invalidate: bool,
    /// The session was terminated before any launch.
    has_given_up: bool,
    has_disconnected: bool,
}

/// The body of a response, and what is to follow that.
type Answer = Result<(Value, Sequel), Diagnostic>;

enum Sequel {
    Nothing,
    Event(&'static str, Value),
    /// The run starts, if it is both launched and configured.
    Start,
    Launch(Program, Launch),
    Move(Request),
    Pause,
    Terminate,
}

fn body(body: Value) -> Answer {
    Ok((body, Sequel::Nothing))
}

fn then(sequel: Sequel) -> Answer {
    Ok((Value::Null, sequel))
}

fn not_launched() -> Diagnostic {
    Diagnostic::error("no program has been launched")
}

impl Adapter {
    /// `defaults` has the limits of a launch that sets none.
    pub fn new(defaults: Options) -> Self {
        Self {
            defaults,
            outbox: Outbox::default(),
            debuggee: None,
            breakpoints: Breakpoints::new(Numbering { line: 1, column: 1 }),
            variables: Variables::default(),
            postponed: VecDeque::new(),
            is_configured: false,
            can_invalidate: false,
            has_given_up: false,
            has_disconnected: false,
        }
    }

    fn task(&self) -> Option<&Task> {
        self.debuggee.as_ref()?.task.as_ref()
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.task().is_some() || !self.postponed.is_empty()
    }

    pub(crate) fn has_disconnected(&self) -> bool {
        self.has_disconnected
    }

    /// Those that are to be sent.
    pub fn take_messages(&mut self) -> Vec<Value> {
        std::mem::take(&mut self.outbox.messages)
    }

    /// Goes on with any move or command for about `slice`.
    pub fn work(&mut self, slice: Duration) {
        self.debuggee
            .iter_mut()
            .for_each(|debuggee| debuggee.work(slice, &mut self.breakpoints, &mut self.outbox));
        while !self.task().is_some_and(Task::is_command)
            && let Some((asked, arguments)) = self.postponed.pop_front()
        {
            self.handle(asked, arguments);
        }
    }

    /// Fails if the message has no number by which to answer it.
    pub fn receive(&mut self, message: &[u8]) -> Result<(), Diagnostic> {
        let mut message: Value =
            serde_json::from_slice(message).map_err(|error| malformed(&format!("it is no JSON: {error}")))?;
        let seq = message["seq"].as_u64().ok_or_else(|| malformed("it has no `seq`"))?;
        let asked = Asked { seq, command: message["command"].as_str().unwrap_or_default().into() };
        match message["type"].as_str() {
            Some("request") => self.handle(asked, message["arguments"].take()),
            Some("response" | "event") => {}
            _ => self.outbox.respond(asked, Err(Diagnostic::error("this is no request"))),
        }
        Ok(())
    }

    fn handle(&mut self, asked: Asked, arguments: Value) {
        let sets_breakpoints = asked.command.starts_with("set") && asked.command.ends_with("Breakpoints");
        if sets_breakpoints && self.task().is_some_and(Task::is_command) {
            return self.postponed.push_back((asked, arguments));
        }
        if asked.command == "evaluate"
            && let Ok(arguments::Evaluate { expression, context: Some(context) }) = parse(&arguments)
            && context == "repl"
        {
            return self.execute(asked, &expression);
        }
        match self.answer(&asked.command, &arguments) {
            Err(error) => self.outbox.respond(asked, Err(error)),
            Ok((body, sequel)) => {
                self.outbox.respond(asked, Ok(body));
                self.follow(sequel);
            }
        }
    }

    fn answer(&mut self, command: &str, arguments: &Value) -> Answer {
        match command {
            "initialize" => self.initialize(&parse(arguments)?),
            "launch" if self.debuggee.is_some() => {
                Err(Diagnostic::error("a program has been launched already"))
            }
            "launch" => self.load(parse(arguments)?),
            "restart" => {
                let launch = &self.launched()?.launch;
                self.load(parse::<arguments::Restart>(arguments)?.arguments.unwrap_or_else(|| launch.clone()))
            }
            "configurationDone" => then(if std::mem::replace(&mut self.is_configured, true) {
                Sequel::Nothing
            } else {
                Sequel::Start
            }),
            "terminate" => then(Sequel::Terminate),
            "disconnect" => {
                self.has_disconnected = true;
                body(Value::Null)
            }

            "setBreakpoints" => self.set_places(parse(arguments)?),
            "setDataBreakpoints" => {
                let arguments::SetDataBreakpoints { breakpoints } = parse(arguments)?;
                let wanted = breakpoints.into_iter().map(|it| (Target::Data(it.data_id), it.filters));
                self.set_breakpoints(|target| matches!(target, Target::Data(_)), wanted.collect(), None)
            }
            "setExceptionBreakpoints" => {
                let arguments::SetExceptionBreakpoints { filters } = parse(arguments)?;
                let wanted = filters.into_iter().map(|name| (Target::Event(name), Filters::default()));
                self.set_breakpoints(|target| matches!(target, Target::Event(_)), wanted.collect(), None)
            }
            "breakpointLocations" => self.locations(&parse(arguments)?),
            "dataBreakpointInfo" => {
                body(match self.variables.expr(&parse(arguments)?, self.launched()?.core.session()) {
                    Ok(expr) => {
                        json!({ "dataId": expr.text, "description": expr.text, "accessTypes": ["write"], "canPersist": true })
                    }
                    Err(error) => json!({ "dataId": null, "description": call::plain(error) }),
                })
            }

            "continue" => {
                let sequel = if self.paused()?.has_ended() {
                    Sequel::Terminate
                } else {
                    Sequel::Move(Request::Resume(Forward))
                };
                Ok((json!({ "allThreadsContinued": true }), sequel))
            }
            "reverseContinue" => self.travel(Request::Resume(Backward)),
            "next" => self.travel(Request::Next(Forward)),
            "stepIn" => self.travel(Request::Step(Forward, 1)),
            "stepBack" => self.travel(Request::Step(Backward, 1)),
            // Outside any loop, what is left to step out of is the program.
            "stepOut" if self.paused()?.core.session().machine().out(Forward).is_none() => {
                self.travel(Request::Resume(Forward))
            }
            "stepOut" => self.travel(Request::Finish(Forward)),
            "pause" => self.launched().and(then(Sequel::Pause)),

            "threads" => body(json!({ "threads": [{ "id": THREAD, "name": "main" }] })),
            "stackTrace" => self.stack_trace(&parse(arguments)?),
            "source" => {
                body(json!({ "content": self.places(&self.launched()?.core.session().program).text() }))
            }
            "scopes" => self.launched().and(body(variables::scopes())),
            "variables" => {
                let Debuggee { core, task, .. } = self.debuggee.as_mut().ok_or_else(not_launched)?;
                core.update_recent(if task.is_none() { PATIENCE } else { Duration::ZERO });
                body(self.variables.children(&parse(arguments)?, core)?)
            }
            "setVariable" => self.set_variable(&parse(arguments)?),
            "evaluate" => self.evaluate(&parse::<arguments::Evaluate>(arguments)?.expression).and_then(body),
            _ => Err(Diagnostic::error(format!("the request `{}` is not supported", shorten(command, 40)))),
        }
    }

    fn follow(&mut self, sequel: Sequel) {
        let Self { debuggee, breakpoints, outbox, .. } = self;
        match (sequel, debuggee) {
            (Sequel::Event(name, body), _) => outbox.event(name, body),
            (Sequel::Terminate, None) if !std::mem::replace(&mut self.has_given_up, true) => {
                outbox.event("terminated", Value::Null)
            }
            (Sequel::Launch(program, launch), debuggee) => {
                if let Some(old) = debuggee {
                    old.interrupt(false, breakpoints, outbox);
                    if old.core.session().program.language() == program.language() {
                        old.relaunch(program.clone(), launch.clone());
                    } else {
                        breakpoints.forget_stops();
                        *debuggee = None;
                    }
                }
                breakpoints.install_in(
                    &mut debuggee.get_or_insert_with(|| Debuggee::new(&program, launch)).core,
                    outbox,
                );
                self.follow(Sequel::Start);
            }
            (Sequel::Start, Some(debuggee)) if self.is_configured => {
                debuggee.interrupt(false, breakpoints, outbox);
                debuggee.start(outbox);
            }
            (Sequel::Nothing | Sequel::Start, _) | (_, None) => {}
            (Sequel::Move(request), Some(debuggee)) => debuggee.begin(request),
            (Sequel::Pause, Some(debuggee)) => debuggee.interrupt(true, breakpoints, outbox),
            (Sequel::Terminate, Some(debuggee)) => {
                debuggee.interrupt(false, breakpoints, outbox);
                debuggee.terminate(outbox);
            }
        }
    }

    fn launched(&self) -> Result<&Debuggee, Diagnostic> {
        self.debuggee.as_ref().ok_or_else(not_launched)
    }

    fn paused(&mut self) -> Result<&mut Debuggee, Diagnostic> {
        let debuggee = self.debuggee.as_mut().ok_or_else(not_launched)?;
        if debuggee.task.is_some() {
            Err(Diagnostic::error("the program is running").help("pause it first"))
        } else {
            Ok(debuggee)
        }
    }

    fn places<'a>(&self, program: &'a Program) -> Places<'a> {
        Places { program, first: self.breakpoints.first }
    }

    fn initialize(&mut self, client: &arguments::Initialize) -> Answer {
        if client.path_format.as_deref().is_some_and(|format| format != "path") {
            return Err(Diagnostic::error("the only `pathFormat` is `path`"));
        }
        let [line, column] =
            [client.lines_start_at1, client.columns_start_at1].map(|at_1| at_1.unwrap_or(true).into());
        (self.breakpoints.first, self.can_invalidate) =
            (Numbering { line, column }, client.supports_invalidated_event == Some(true));
        Ok((capabilities(), Sequel::Event("initialized", Value::Null)))
    }

    fn load(&self, launch: Launch) -> Answer {
        then(Sequel::Launch(launch.load(&self.defaults)?, launch))
    }

    fn travel(&mut self, request: Request) -> Answer {
        self.paused().and(then(Sequel::Move(request)))
    }

    /// The program that runs, or before a launch the one in `source`.
    fn program(&self, source: Option<&arguments::Source>) -> Option<Program> {
        self.debuggee
            .as_ref()
            .map(|debuggee| debuggee.core.session().program.clone())
            .or_else(|| source?.preview())
    }

    fn set_places(
        &mut self,
        arguments::SetBreakpoints { source, breakpoints, lines }: arguments::SetBreakpoints,
    ) -> Answer {
        let plain = |line| arguments::SourceBreakpoint { line, column: None, filters: Filters::default() };
        let wanted =
            breakpoints.unwrap_or_else(|| lines.into_iter().flatten().map(plain).collect()).into_iter();
        let wanted = wanted.map(|it| {
            (Target::Place { source: source.clone(), line: it.line, column: it.column }, it.filters)
        });
        let is_replaced =
            |target: &Target| matches!(target, Target::Place { source: other, .. } if other.is_same(&source));
        self.set_breakpoints(is_replaced, wanted.collect(), Some(&source))
    }

    fn set_breakpoints(
        &mut self,
        is_replaced: impl Fn(&Target) -> bool,
        wanted: Vec<(Target, Filters)>,
        source: Option<&arguments::Source>,
    ) -> Answer {
        let program = self.program(source);
        let core = self.debuggee.as_mut().map(|debuggee| &mut debuggee.core);
        body(self.breakpoints.replace(is_replaced, wanted, program.as_ref(), core))
    }

    fn locations(&self, range: &arguments::BreakpointLocations) -> Answer {
        let program = self.program(Some(&range.source));
        let places = program
            .as_ref()
            .map(|program| self.places(program))
            .filter(|places| places.is_source(&range.source));
        body(json!({ "breakpoints": places.map(|places| places.locations(range)).unwrap_or_default() }))
    }

    fn stack_trace(&self, asked: &arguments::StackTrace) -> Answer {
        let session = self.launched()?.core.session();
        let places = self.places(&session.program);
        let [line, column] = places.place_in_text(session.machine().address());
        let frame = json!({ "id": 1, "name": wording::step_and_next(session), "source": places.source(), "line": line, "column": column });
        body(
            json!({ "stackFrames": Vec::from_iter((asked.start_frame.unwrap_or(0) == 0).then_some(frame)), "totalFrames": 1 }),
        )
    }

    fn set_variable(
        &mut self,
        arguments::SetVariable { variable, value }: &arguments::SetVariable,
    ) -> Answer {
        let place = self.variables.expr(variable, self.launched()?.core.session())?;
        let core = &mut self.paused()?.core;
        let edit = command::assign(core.session(), &place, &parse_expr(value, core.session().machine())?)?;
        core.change(edit)?;
        let value = self.variables.describe(
            &place,
            "value",
            self.debuggee.as_ref().ok_or_else(not_launched)?.core.session(),
        );
        // Other variables follow from this one, and the frame may have moved.
        Ok((
            value,
            if self.can_invalidate {
                Sequel::Event("invalidated", json!({ "areas": ["stacks", "variables"] }))
            } else {
                Sequel::Nothing
            },
        ))
    }

    fn evaluate(&mut self, expression: &str) -> Result<Value, Diagnostic> {
        let session = self.debuggee.as_ref().ok_or_else(not_launched)?.core.session();
        Ok(self.variables.describe(&parse_expr(expression, session.machine())?, "result", session))
    }

    /// A line of the debug console is a command if it can be, and else an expression.
    fn execute(&mut self, asked: Asked, line: &str) {
        // But `s` or `n` alone asks for a value of that name, where there is one.
        if command::find(line.trim(), None).is_ok_and(|command| command.aliases.contains(&line.trim()))
            && let Ok(value) = self.evaluate(line)
        {
            return self.outbox.respond(asked, Ok(value));
        }
        let begun = match self.paused() {
            Ok(debuggee) => debuggee.begin_command(line, asked),
            Err(error) => Err((asked, error)),
        };
        let Err((asked, as_command)) = begun else { return };
        // A word alone gets the name of the command that is like it.
        let is_command = command::is_known(line) || line.trim().chars().all(char::is_alphabetic);
        let outcome =
            self.evaluate(line).map_err(|as_expression| if is_command { as_command } else { as_expression });
        self.outbox.respond(asked, outcome);
    }
}
