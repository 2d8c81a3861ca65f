//! The screen, through a real terminal.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use rustix::process::Signal;

use crate::call::{BINARY, Folder};
use crate::pty::Pty;

fn eventually(what: &str, mut is_so: impl FnMut() -> bool) {
    let mut tries = (0..3000).inspect(|_| std::thread::sleep(Duration::from_millis(20)));
    assert!(tries.any(|_| is_so()), "never {what}");
}

#[test]
fn each_language_is_opened_stepped_broken_into_finished_and_quit() {
    for (name, text, to_breakpoint, stop, output) in [
        ("a.90deg", "s = (3, 1)\n(1, 0) (-1, 2) 0\n(0, 0) (0, 0) 0", "j", 4, "s = (0, 7)"),
        ("a.spin4", "(+000>)x*\n[.n][.n]", "j", 5, "99"),
        ("a.cube", "X*UL'FD'=PP", "lllll", 6, "HH"),
        ("a.kln", "67\\\n..*\n..@", "lj", 3, "42"),
    ] {
        let folder = Folder::new().with(name, text);
        let mut pty = Pty::debug(&folder, name);
        pty.sees("step 0").keys("s").sees("step 1").keys(to_breakpoint).keys("b").sees("0 hits");
        pty.keys("c").sees(&format!("step {stop} · breakpoint 1 hit"));
        pty.keys("c").sees("halted").sees(&format!("│ {output}")).keys("q");
        assert!(pty.ends().success());
    }
}

#[test]
fn the_picker_opens_an_example_with_its_arguments() {
    let folder = Folder::new();
    let mut pty = Pty::debug(&folder, "");
    pty.sees("90deg/add")
        .keys(&"j".repeat(30))
        .sees("klein/surfaces 201")
        .keys("\r")
        .sees("Klein 201")
        .keys("q");
    assert!(pty.ends().success());
}

#[test]
fn piped_input_is_the_programs_and_keys_come_from_the_terminal() {
    let folder = Folder::new().with("a.spin4", "[,n][.n][,n][.n]");
    let mut pty = Pty::open(&folder, "printf '12\\r\\n' | \"$0\" a.spin4");
    pty.sees("input \"12\\n\"").keys("c").sees("input>").keys("34\r").sees("halted").sees("1234").keys("q");
    assert!(pty.ends().success());
}

#[test]
fn esc_interrupts_and_a_resize_redraws() {
    let folder = Folder::new();
    let mut pty = Pty::debug(&folder, "--lang cube -e 'p(pR)'");
    pty.sees("step 0").keys("c").sees("running").keys("\x1b").sees("interrupted");
    pty.resize(160, 48).sees("Solid").keys("q").ends();
}

#[test]
fn no_key_is_held_back_by_a_resize_or_a_long_paste() {
    let folder = Folder::new();
    let mut pty = Pty::debug(&folder, "--lang cube -e 'p(pR)'");
    pty.sees("step 0").keys(&format!(":print {}0\r", "10000 + ".repeat(200))).sees("2000000");
    for step in 1..40 {
        pty.resize(80 + step, 24).keys("s").sees(&format!("step {step}"));
    }
}

#[test]
fn exec_find_and_surfaces_work_on_the_screen() {
    let folder = Folder::new();
    let mut pty = Pty::debug(&folder, "--lang cube");
    pty.sees("scratch")
        .keys("xX*\r:find D 0\r")
        .sees("no twists needed")
        .keys("xR\r")
        .sees("moved by R")
        .keys("u")
        .sees("undid");
    Pty::debug(&folder, "example:klein/surfaces")
        .sees("torus")
        .keys(":surfaces\r")
        .sees("parts at")
        .keys("j\r")
        .sees("Klein 001");
}

#[test]
fn signals_give_the_terminal_back() {
    for (signal, keys) in [(Signal::TERM, "c"), (Signal::HUP, ""), (Signal::INT, ":")] {
        let folder = Folder::new();
        let mut pty = Pty::debug(&folder, "--lang cube -e 'p(pR)'");
        pty.sees("step 0").keys(keys).signal(signal);
        assert!(pty.ends().signal().is_some());
    }
}

#[cfg(target_os = "linux")]
fn process_status(pid: u32) -> Vec<String> {
    fs::read_to_string(format!("/proc/{pid}/stat")).unwrap().split(' ').map(String::from).collect()
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_z_gives_the_terminal_back_until_the_process_continues() {
    let folder = Folder::new();
    let mut pty = Pty::debug(&folder, "example:cube/hello");
    pty.sees("step 0").keys("\x1a").until("the terminal given back", Pty::is_given_back);
    eventually("stopped", || process_status(pty.pid())[2] == "T");
    assert!(pty.is_cooked());
    pty.signal(Signal::CONT).sees("Hypercube").keys("s").sees("step 1").keys("q").ends();
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_debugger_draws_nothing_and_uses_no_processor_time() {
    let folder = Folder::new().with("a.spin4", "(+0>)x");
    let mut pty = Pty::debug(&folder, "a.spin4");
    pty.sees("step 0").resize(160, 48).keys("s").sees("step 1").drain(Duration::from_millis(700));
    let before = process_status(pty.pid())[13..15].to_vec();
    assert_eq!(pty.drain(Duration::from_millis(700)), 0);
    assert_eq!(process_status(pty.pid())[13..15], before);
}

#[test]
fn the_process_ends_when_its_terminal_closes_even_with_no_sighup() {
    let pty = portable_pty::native_pty_system().openpty(portable_pty::PtySize::default()).unwrap();
    // Opened without becoming the controlling terminal, so closing it sends no signal.
    let open = || {
        let flags = rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::CLOEXEC;
        Stdio::from(
            rustix::fs::open(pty.master.tty_name().unwrap(), flags, rustix::fs::Mode::empty()).unwrap(),
        )
    };
    let folder = Folder::new();
    let mut command = Command::new(BINARY);
    let mut child = command
        .arg("example:cube/hello")
        .envs(folder.variables())
        .stdin(open())
        .stdout(open())
        .spawn()
        .unwrap();
    std::io::Read::read_exact(&mut pty.master.try_clone_reader().unwrap(), &mut [0; 200]).unwrap();
    drop(pty);
    eventually("ended", || child.try_wait().unwrap().is_some());
    assert!(child.wait().unwrap().code().is_some_and(|code| code <= 2));
}

#[test]
fn the_editor_gets_the_terminal_the_line_and_a_file_name_that_no_shell_has_seen() {
    let name = "a $(touch x); b.cube";
    let script = "echo \"editing $1\"; read line; echo \"$line\" >\"$2.new\"; mv \"$2.new\" \"$2\"";
    let folder = Folder::new().with(name, "pp\nmm").with("my editor", script);
    let mut pty = Pty::open(&folder, &format!("EDITOR=\"sh 'my editor'\" exec \"$0\" '{name}'"));
    pty.sees("step 0").keys("ss").sees("step 2").keys("e").sees("editing +2");
    assert!(Pty::is_given_back(pty.screen()) && pty.is_cooked());
    pty.keys("RUFL\r").sees("step 2 · reloaded").sees("RUFL").keys("q").ends();
    assert!(!folder.path("x").exists());
}

#[test]
fn a_file_that_changes_on_disk_is_reloaded() {
    let folder = Folder::new().with("a.cube", "ppp");
    let mut pty = Pty::debug(&folder, "a.cube");
    pty.sees("step 0").keys("ssb").sees("0 hits");
    folder.write("new", "mmmm");
    fs::rename(folder.path("new"), folder.path("a.cube")).unwrap();
    pty.sees("step 2 · reloaded").sees("core -2").sees("1 1:3");
    folder.write("a.cube", "m)");
    pty.sees("has no `(`").sees("mmmm");
}

#[test]
fn stops_are_remembered_by_the_screen_and_not_by_batch() {
    let folder = Folder::new().with("a.cube", "ppp");
    folder.call("debug --batch a.cube -x 'watch pc'").quiet();
    assert!(!folder.path("state").exists());
    Pty::debug(&folder, "a.cube").sees("step 0").keys("wcore\rq").ends();
    Pty::debug(&folder, "./a.cube").sees("1 core").keys("c").sees("watch 1 hit");
    assert_eq!(folder.call("debug --batch a.cube -x breakpoints").quiet(), "no stops\n");
}

#[test]
fn no_color_has_none_and_a_bad_config_still_opens() {
    let folder = Folder::new().with("config/quarterturn/config.toml", "\nthem = 1");
    let mut pty = Pty::open(&folder, "NO_COLOR=1 exec \"$0\" example:cube/hello");
    pty.sees("unknown key `them`").keys("s").sees("step 1").sees("q quit");
    let cells: Vec<_> = (0..24)
        .flat_map(|row| (0..80).map(move |column| (row, column)))
        .filter_map(|(row, column)| pty.screen().cell(row, column))
        .collect();
    assert!(
        cells
            .iter()
            .all(|cell| (cell.fgcolor(), cell.bgcolor()) == (vt100::Color::Default, vt100::Color::Default))
    );
    assert!(cells.iter().any(|cell| cell.inverse()));
}
