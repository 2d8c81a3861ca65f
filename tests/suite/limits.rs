//! Tests of runaway programs, huge files and failing output streams. All run with address space capped at 1 GiB.

use crate::call::{BINARY, Folder, Outcome};

impl Folder {
    /// Runs the shell command `script` under the cap. In `script`, `qt` is the binary.
    fn shell(&self, script: &str) -> Outcome {
        let script = format!("ulimit -v 1048576 2>/dev/null; qt() {{ \"$0\" \"$@\"; }}; {script}");
        self.spawn("sh", vec!["-c".into(), script, BINARY.into()], "")
    }
}

#[test]
fn growth_stops_at_the_limits() {
    for program in ["klein -e '1!@'", "spin4 -e '(+0>){xxxxxxxx?x}'", "cube -e 'p([X*Rp)'"] {
        Folder::new().shell(&format!("qt run --max-memory 64MiB --lang {program}")).fails(3, "memory-limit");
    }
    Folder::new().shell("qt run --lang klein -e ':*' 000 3").fails(3, "--max-int-bits");
    Folder::new().shell("qt run --lang cube -e I </dev/zero").fails(3, "line of input");
}

#[test]
fn a_runaway_ends_at_the_memory_limit_under_any_cap() {
    for program in ["klein -e 1", "klein -e '1('", "spin4 -e '(+0>){xxxxxxxx?x}'", "cube -e 'p([p)'"] {
        for cap_kib in [60_000, 250_000] {
            let shell =
                |args: &str| Folder::new().shell(&format!("ulimit -v {cap_kib}; qt {args} --lang {program}"));
            shell("run").fails(3, "outgrew the memory limit");
            shell("run --max-memory 4GiB").fails(3, "the system refused more memory");
            let outcome = shell("debug --batch -x continue -x back -x 'watch step' -x rc");
            assert_eq!(outcome.code, 0, "{outcome:#?}");
            assert!(outcome.stdout.contains("memory-limit"));
        }
    }
}

#[test]
fn in_the_debugger_a_limit_or_endless_output_is_a_stop_that_can_be_inspected() {
    let debug =
        |rest: &str| Folder::new().shell(&format!("qt debug --batch -x continue -x back {rest}")).quiet();
    assert!(debug("--max-memory 64MiB --lang klein -e '1!@' -x 'print len(stack)'").ends_with("\n4194304\n"));
    assert!(
        debug("--max-memory 2MiB --lang cube -e 'p(P)' -x 'last output 7'")
            .contains("step 17: this step printed it")
    );
}

#[test]
fn what_is_too_large_is_refused() {
    let folder = Folder::new().with("big.cube", "p".repeat(40_000_000)).with("self.qt", "source ./self.qt");
    folder.write("deep.qt", format!("print {}1{}", "(".repeat(50_000), ")".repeat(50_000)));
    folder.shell("qt run big.cube").fails(2, "16 MiB");
    folder.shell("qt run --lang klein /dev/zero").fails(2, "16 MiB");
    folder.shell("qt debug --batch example:cube/hello -x 'source deep.qt'").fails(2, "nested more than 256");
    folder.shell("qt debug --batch example:cube/hello -x 'source self.qt'").fails(2, "sources itself");
}

#[test]
fn deep_and_long_programs_simply_run() {
    for (name, text, steps) in [
        ("a.cube", format!("p{}m{}", "(".repeat(500_000), ")".repeat(500_000)), 1_000_002),
        ("a.spin4", "{".repeat(200_000) + &"?x}".repeat(200_000), 400_000),
        ("a.kln", ".".repeat(999_999) + "@", 1_000_000),
    ] {
        let folder = Folder::new().with(name, text);
        assert_eq!(folder.shell(&format!("qt run --json {name}")).json_lines()[0]["steps"], steps);
        let replies = folder
            .shell(&format!("qt debug --batch {name} -x 'goto 150000' -x finish -x reverse-next -x continue"))
            .quiet();
        assert!(replies.ends_with(&format!("step {steps}: halted\n")), "{replies}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for subcommand in ["run", "trace", "trace --json"] {
        let script = format!(
            "{{ qt {subcommand} --lang cube -e 'p(P)'; echo \"exit $?\" >&2; }} | head -c 1 >/dev/null"
        );
        assert_eq!(Folder::new().shell(&script).stderr, "exit 0\n");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for line in [
        "run example:cube/hello",
        "run --json example:cube/hello",
        "trace example:cube/hello",
        "examples",
        "man",
        "completions bash",
        "surfaces example:klein/answer",
        "debug --batch example:cube/hello -x state",
    ] {
        Folder::new().shell(&format!("qt {line} >/dev/full")).fails(2, "No space left");
    }
}

#[test]
fn standard_input_is_read_only_when_the_program_asks() {
    let folder = Folder::new().with("input", "left\n");
    assert_eq!(folder.shell("{ qt run example:cube/hello; cat; } <input").quiet(), "Hello, cube!left\n");
}
