//! A fuzz target for each format that quarterturn parses.
//!
//! The environment variable `FUZZ_TARGET` selects the target, so that one build serves them all.

#![no_main]

use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use quarterturn::__private::{Adapter, Offscreen, read_message};
use quarterturn::{Debugger, Diagnostic, Language, Options, Program, Run};

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("FUZZ_TARGET").expect("start this with fuzz/run"));

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    match TARGET.as_str() {
        "javascript" => fuzz_javascript(data),
        "expressions" => fuzz_expression(data),
        "commands" => fuzz_commands(data),
        "saved" => fuzz_saved_session(data),
        "theme" => fuzz_theme(data),
        "config" => open_screen_with_config(pick_example(data), data),
        "cases" => fuzz_cases(data),
        "dap" => fuzz_dap(data),
        language => fuzz_program(language.parse().expect("no such target"), data),
    }
});

/// The step limit of every run.
const MAX_STEPS: u64 = 3000;

/// A program in each language, for the targets whose input is not itself a program.
static EXAMPLES: LazyLock<[Program; 4]> = LazyLock::new(|| {
    let open = |name: &str, args: &[&str]| Program::open(name, None, &limited_options(args)).unwrap();
    [
        open("example:90deg/collatz", &[]),
        open("example:spin4/factorial", &["5"]),
        open("example:cube/echo", &["a", "b"]),
        open("example:klein/factorial", &["000", "25"]),
    ]
});

/// Returns options with limits low enough to keep every run short and small.
fn limited_options(args: &[&str]) -> Options {
    let mut options = Options::with_args(args);
    options.max_steps = Some(MAX_STEPS);
    options.max_memory = 1 << 20;
    options.max_int_bits = 1 << 12;
    options
}

/// Picks one of the examples by the length of `data`, so that the same input always gets the same example.
fn pick_example(data: &[u8]) -> &'static Program {
    &EXAMPLES[data.len() % EXAMPLES.len()]
}

/// Writes a file in the working folder, which `fuzz/run` creates for each target. Returns its absolute path.
fn write_file(name: &str, bytes: &[u8]) -> PathBuf {
    let path = std::path::absolute(name).unwrap();
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, bytes).unwrap();
    path
}

/// Returns whether `commands` might access a file or raise a limit. Such input is not run.
fn is_unsafe_to_run(commands: &[u8]) -> bool {
    // NULs are dropped so that the words are found in UTF-16 too.
    let text: String = commands.iter().filter(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect();
    ["save", "write", "source", "max-"].iter().any(|word| text.contains(word))
}

/// Formats `diagnostic` and discards the text, to test that formatting does not panic.
fn render(diagnostic: &Diagnostic) {
    let _ = diagnostic.to_string();
}

/// Executes `command`, which is allowed to fail.
fn execute(debugger: &mut Debugger, command: &str) {
    if let Err(error) = debugger.execute(command) {
        render(&error);
    }
}

fn fuzz_program(language: Language, text: &[u8]) {
    // The length of the text selects one of Klein's 12 topologies.
    let topology = format!("{}{:02b}", text.len() % 3, text.len() / 3 % 4);
    let args: &[&str] = match language {
        Language::Ninety => &[],
        Language::Klein => &[&topology, "9223372036854775807", "40"],
        _ => &["40", "a", "-2147483648"],
    };
    match Program::parse(language, text, &limited_options(args)) {
        Ok(program) => exercise(&program),
        Err(error) => render(&error),
    }
}

/// Loads `text` as a 90deg program in the form of a script for the original library.
fn fuzz_javascript(text: &[u8]) {
    match Program::open(write_file("program.js", text), None, &limited_options(&[])) {
        Ok(program) => exercise(&program),
        Err(error) => render(&error),
    }
}

/// Checks that single steps and the fast paths reach the same state, and then moves backward and forward from there.
fn exercise(program: &Program) {
    for warning in program.warnings() {
        render(warning);
    }
    let mut debugger = Debugger::new(program);
    execute(&mut debugger, &format!("goto {MAX_STEPS}"));
    let mut run = Run::new(program);
    while run.steps() < debugger.steps() {
        run.step();
    }
    assert_eq!(run.output(), debugger.output());
    for name in ["pc", "s", "x", "y", "stack", "scope", "row", "col", "core", "bits", "data"] {
        assert_eq!(run.evaluate(name).ok(), debugger.evaluate(name).ok(), "{name}");
    }
    for command in
        ["why", "back 7", "reverse-next", "last output 0", "reverse-continue", "next", "finish", "state"]
    {
        execute(&mut debugger, command);
    }
}

fn fuzz_expression(text: &[u8]) {
    let expression = String::from_utf8_lossy(text);
    for program in EXAMPLES.iter() {
        let mut debugger = Debugger::new(program);
        execute(&mut debugger, "step 9");
        for command in ["print/x", "break if", "watch"] {
            execute(&mut debugger, &format!("{command} {expression}"));
        }
        execute(&mut debugger, "continue");
        execute(&mut debugger, "reverse-continue");
    }
}

fn fuzz_commands(text: &[u8]) {
    const MAX_COMMANDS: usize = 30;
    if is_unsafe_to_run(text) {
        return;
    }
    let mut debugger = Debugger::new(pick_example(text));
    for line in String::from_utf8_lossy(text).lines().take(MAX_COMMANDS) {
        execute(&mut debugger, line);
    }
}

fn fuzz_saved_session(text: &[u8]) {
    if is_unsafe_to_run(text) {
        return;
    }
    write_file("fuzzed.qt", text);
    let mut debugger = Debugger::new(pick_example(text));
    for command in ["source fuzzed.qt", "step 5", "back 9"] {
        execute(&mut debugger, command);
    }
}

fn fuzz_theme(text: &[u8]) {
    write_file("themes/fuzzed.toml", text);
    open_screen_with_config(pick_example(text), b"theme = 'fuzzed'");
}

/// Opens `program` on a small screen with `config` as the config file, and presses a key.
fn open_screen_with_config(program: &Program, config: &[u8]) {
    let path = write_file("config.toml", config);
    Offscreen::configured(program, path.parent().unwrap(), 60, 16).type_key('s');
}

fn fuzz_cases(text: &[u8]) {
    write_file("add.kln.cases.toml", text);
    let path = write_file("add.kln", b"+@");
    let program = Program::open(path, None, &limited_options(&["000", "3", "4"])).unwrap();
    let mut debugger = Debugger::new(&program);
    for command in ["cases", "keep", "cases"] {
        execute(&mut debugger, command);
    }
}

/// Sends `data` to a debug adapter twice: as a stream of framed messages, and then with each line as one message.
fn fuzz_dap(data: &[u8]) {
    let mut adapter = Adapter::new(limited_options(&[]));
    let mut stream = data;
    while let Ok(Some(message)) = read_message(&mut stream) {
        send_if_safe(&mut adapter, &message);
    }
    for line in data.split(|&byte| byte == b'\n') {
        send_if_safe(&mut adapter, line);
    }
}

fn send_if_safe(adapter: &mut Adapter, message: &[u8]) {
    if is_safe_message(message) {
        let _ = adapter.receive(message);
        adapter.work(Duration::from_millis(2));
        adapter.take_messages();
    }
}

/// Returns whether `message` neither accesses a file nor raises a limit.
fn is_safe_message(message: &[u8]) -> bool {
    let is_safe_text = |value: &serde_json::Value| !is_unsafe_to_run(value.to_string().as_bytes());
    let is_safe_launch = |launch: &serde_json::Value| {
        launch["program"].as_str().is_none_or(|name| name.starts_with("example:"))
            && launch["cwd"].is_null()
            && is_safe_text(&launch["args"])
    };
    let request: serde_json::Value = serde_json::from_slice(message).unwrap_or_default();
    let arguments = &request["arguments"];
    // A `restart` request holds the arguments of a launch one level deeper.
    is_safe_text(&arguments["expression"])
        && is_safe_launch(arguments)
        && is_safe_launch(&arguments["arguments"])
}
