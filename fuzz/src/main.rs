//! A fuzz target for each thing that quarterturn parses. `FUZZ_TARGET` chooses one, so that one build serves all.

#![no_main]

use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use quarterturn::__private::{Adapter, Offscreen, read_message};
use quarterturn::{Debugger, Language, Options, Program, Run};

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("FUZZ_TARGET").expect("start this with fuzz/run"));

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    match TARGET.as_str() {
        "javascript" => walk(Program::open(file("program.js", data), None, &options(&[]))),
        "expressions" => expressions(data),
        "commands" => commands(data),
        "saved" => saved(data),
        "theme" => {
            file("themes/fuzzed.toml", data);
            config(b"theme = 'fuzzed'", data);
        }
        "config" => config(data, data),
        "cases" => cases(data),
        "dap" => dap(data),
        language => program(language.parse().expect("no such target"), data),
    }
});

const EXAMPLES: [(&str, &[&str]); 4] = [
    ("example:90deg/collatz", &[]),
    ("example:spin4/factorial", &["5"]),
    ("example:cube/echo", &["a", "b"]),
    ("example:klein/factorial", &["000", "25"]),
];

fn options(args: &[&str]) -> Options {
    let mut options = Options::with_args(args);
    (options.max_steps, options.max_memory, options.max_int_bits) = (Some(3000), 1 << 20, 1 << 12);
    options
}

fn examples() -> impl Iterator<Item = &'static Program> {
    static ALL: LazyLock<[Program; 4]> =
        LazyLock::new(|| EXAMPLES.map(|(name, args)| Program::open(name, None, &options(args)).unwrap()));
    ALL.iter()
}

/// One of them, as the input chooses.
fn example(data: &[u8]) -> &'static Program {
    examples().nth(data.len() % EXAMPLES.len()).unwrap()
}

/// In the working folder, which `fuzz/run` makes for each target.
fn file(name: &str, bytes: &[u8]) -> PathBuf {
    let path = std::path::absolute(name).unwrap();
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, bytes).unwrap();
    path
}

/// Whether commands might reach a file or lift a limit, also if they are in UTF-16.
fn is_out_of_bounds(commands: &[u8]) -> bool {
    let letters: String = commands.iter().filter(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect();
    ["save", "write", "source", "max-"].iter().any(|word| letters.contains(word))
}

fn execute(debugger: &mut Debugger, command: &str) {
    // Showing an error is part of what is tried.
    let _ = debugger.execute(command).map_err(|error| error.to_string());
}

fn program(language: Language, text: &[u8]) {
    let topology = format!("{}{:02b}", text.len() % 3, text.len() / 3 % 4);
    let args = match language {
        Language::Ninety => &[][..],
        Language::Klein => &[&topology, "9223372036854775807", "40"],
        _ => &["40", "a", "-2147483648"],
    };
    walk(Program::parse(language, text, &options(args)));
}

/// Forward and back, and to the same end by single steps as by the fast paths.
fn walk(loaded: Result<Program, quarterturn::Diagnostic>) {
    let Ok(program) = loaded.map_err(|error| error.to_string()) else { return };
    program.warnings().for_each(|warning| _ = warning.to_string());
    let (mut debugger, mut run) = (Debugger::new(&program), Run::new(&program));
    execute(&mut debugger, "goto 3000");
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

fn expressions(text: &[u8]) {
    let text = String::from_utf8_lossy(text);
    for program in examples() {
        let mut debugger = Debugger::new(program);
        execute(&mut debugger, "step 9");
        ["print/x", "break if", "watch"]
            .iter()
            .for_each(|command| execute(&mut debugger, &format!("{command} {text}")));
        ["continue", "reverse-continue"].iter().for_each(|command| execute(&mut debugger, command));
    }
}

fn commands(text: &[u8]) {
    let mut debugger = Debugger::new(example(text));
    if !is_out_of_bounds(text) {
        String::from_utf8_lossy(text).lines().take(30).for_each(|line| execute(&mut debugger, line));
    }
}

fn saved(text: &[u8]) {
    let mut debugger = Debugger::new(example(text));
    if !is_out_of_bounds(text) {
        file("fuzzed.qt", text);
        for command in ["source fuzzed.qt", "step 5", "back 9"] {
            execute(&mut debugger, command);
        }
    }
}

fn config(text: &[u8], data: &[u8]) {
    let folder = file("config.toml", text).parent().unwrap().to_owned();
    Offscreen::configured(example(data), &folder, 60, 16).type_key('s');
}

fn cases(text: &[u8]) {
    file("add.kln.cases.toml", text);
    let mut debugger =
        Debugger::new(&Program::open(file("add.kln", b"+@"), None, &options(&["000", "3", "4"])).unwrap());
    ["cases", "keep", "cases"].iter().for_each(|command| execute(&mut debugger, command));
}

/// As a stream, and with each line as the body of a message.
fn dap(data: &[u8]) {
    let mut stream = data;
    let framed = std::iter::from_fn(|| read_message(&mut stream).ok()?);
    let mut adapter = Adapter::new(options(&[]));
    for message in framed.chain(data.split(|&byte| byte == b'\n').map(Vec::from)) {
        let parsed: serde_json::Value = serde_json::from_slice(&message).unwrap_or_default();
        let launches = [&parsed["arguments"], &parsed["arguments"]["arguments"]];
        let is_harmless = !is_out_of_bounds(parsed["arguments"]["expression"].to_string().as_bytes())
            && launches.iter().all(|launch| {
                launch["program"].as_str().is_none_or(|name| name.starts_with("example:"))
                    && !is_out_of_bounds(launch["args"].to_string().as_bytes())
            });
        if is_harmless {
            let _ = adapter.receive(&message);
            adapter.work(Duration::from_millis(2));
            adapter.take_messages();
        }
    }
}
