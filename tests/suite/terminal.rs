//! Tests of the debugger's screen, in a pseudo-terminal.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use rustix::process::Signal;

use crate::call::{BINARY, Folder};
use crate::pty::{CTRL_C, CTRL_L, CTRL_S, CTRL_Z, ESC, Pty};

/// Polls `condition` until it holds, and panics after about a minute. `description` names it in the failure.
fn eventually(description: &str, mut condition: impl FnMut() -> bool) {
    for _ in 0..3000 {
        std::thread::sleep(Duration::from_millis(20));
        if condition() {
            return;
        }
    }
    panic!("never {description}");
}

#[test]
fn each_language_opens_steps_stops_at_a_breakpoint_and_halts() {
    for (name, text, cursor_keys, hit_step, output) in [
        ("a.90deg", "s = (3, 1)\n(1, 0) (-1, 2) 0\n(0, 0) (0, 0) 0", "j", 4, "s = (0, 7)"),
        ("a.spin4", "(+000>)x*\n[.n][.n]", "j", 5, "99"),
        ("a.cube", "X*UL'FD'=PP", "lllll", 6, "HH"),
        ("a.kln", "67\\\n..*\n..@", "lj", 3, "42"),
    ] {
        let folder = Folder::new().with(name, text);
        let mut pty = Pty::debug(&folder, name);
        pty.sees("step 0").keys("s").sees("step 1").keys(cursor_keys).keys("b").sees("0 hits");
        pty.keys("c").sees(&format!("step {hit_step} · breakpoint 1 hit"));
        pty.keys("c").sees("halted").sees(&format!("Output  {output}")).keys("q");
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
fn open_goes_from_program_to_program_and_keeps_the_theme_and_the_stops() {
    let folder = Folder::new().with("a.kln", "12+@").with("b.spin4", "[,n][.n]");
    let mut pty = Pty::debug(&folder, "a.kln");
    pty.sees("step 0").keys(":break 1:3\r:theme ascii\r").sees("theme ascii");
    pty.keys(":open b.spin4 42\r").sees("b.spin4 42 . Spin4").keys("c").sees("Output  42");
    pty.keys(":open\r")
        .sees("new Klein program")
        .keys("k\r")
        .sees("OVERWRITE")
        .keys("7@\x1b")
        .sees("unsaved");
    pty.keys(":open a.kln\r").sees("Unsaved edits").keys("d").sees("a.kln . Klein");
    pty.keys("c").sees("step 2 . breakpoint 1 hit").keys("q");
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
    pty.sees("step 0").keys("c").sees("running").keys(ESC).sees("interrupted");
    pty.resize(160, 48).sees("input ░░░░░░").keys("q").ends();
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
    pty.sees("playground")
        .keys("xX*\r:find D 0\r")
        .sees("no twists needed")
        .keys("xR\r")
        .sees("R ↻")
        .keys("u")
        .sees("undid");
    Pty::debug(&folder, "example:klein/surfaces 000")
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

/// Returns the user time and the system time that the process `pid` has used, in clock ticks.
#[cfg(target_os = "linux")]
fn processor_times(pid: u32) -> Vec<String> {
    const UTIME_AND_STIME: std::ops::Range<usize> = 13..15;
    let stat = fs::read_to_string(format!("/proc/{pid}/stat")).unwrap();
    let fields: Vec<_> = stat.split(' ').map(String::from).collect();
    fields[UTIME_AND_STIME].to_vec()
}

#[test]
fn ctrl_z_stops_the_whole_job_and_gives_the_terminal_back_until_it_continues() {
    let folder = Folder::new();
    let script =
        "set -m; while sleep 0.1; do echo; done | \"$0\" example:cube/echo; echo stopped; read line; fg";
    let mut pty = Pty::open(&folder, script);
    pty.sees("step 0").keys(CTRL_Z).sees("stopped");
    assert!(Pty::is_restored(pty.screen()) && pty.is_cooked());
    pty.keys("\n").sees("step 0").keys("s").sees("step 1").keys("q").ends();
}

#[test]
fn ctrl_z_with_no_shell_to_go_back_to_says_so() {
    let folder = Folder::new();
    let mut pty = Pty::debug(&folder, "example:cube/hello");
    pty.sees("step 0").keys(CTRL_Z).sees("not suspended").signal(Signal::TSTP).keys("s").sees("step 1");
}

#[test]
fn ctrl_l_repaints_whatever_is_open() {
    for (args, keys, text) in
        [("", "", "Programs"), ("example:cube/hello", "", "step 0"), ("--lang cube", ":abc", ":abc")]
    {
        let folder = Folder::new();
        let mut pty = Pty::debug(&folder, args);
        pty.sees("quit").keys(keys).sees(text).drain(Duration::from_millis(100));
        pty.scribble("\x1b[2J\x1b[9;9Hnoise").keys(CTRL_L).sees(text);
        assert!(!pty.screen().contents().contains("noise"));
    }
}

#[test]
fn a_paste_is_bracketed() {
    let folder = Folder::new().with("p.sp4", "(+0>)\nx\n[.n]\n(+0>)\ny");
    let mut pty = Pty::debug(&folder, "p.sp4");
    pty.sees("step 0").until("bracketed paste", vt100::Screen::bracketed_paste);
    pty.keys(":set x = 99\r:\x1b[200~break 3\rbreak 5\r\x1b[201~cc").sees("breakpoint 2 hit");
    pty.keys(":output\r").sees(" 100").keys("q").ends();
}

#[test]
fn each_key_that_the_config_accepts_fires() {
    let keys = [
        ("Ctrl-B", "\x02"),
        ("ctrl-]", "\x1d"),
        ("ctrl-4", "\x1c"),
        ("ctrl-/", "\x1f"),
        ("ctrl-@", "\0"),
        ("ctrl-h", "\x08"),
        ("ctrl-j", "\n"),
        ("alt-shift-a", "\x1bA"),
        ("ctrl-alt-g", "\x1b\x07"),
        ("alt-enter", "\x1b\r"),
        ("ctrl-shift-up", "\x1b[1;6A"),
        ("É", "É"),
    ];
    let folder = Folder::new()
        .with("config/quarterturn/config.toml", format!("[keys]\nstep = {:?}", keys.map(|(name, _)| name)));
    let mut pty = Pty::debug(&folder, "--lang cube -e 'p(pR)'");
    pty.sees("ctrl-b step");
    for (step, (_, bytes)) in (1..).zip(keys) {
        pty.keys(bytes).sees(&format!("step {step}"));
    }
}

#[test]
fn a_dumb_terminal_gets_no_screen_and_no_colour() {
    let folder = Folder::new();
    let mut pty = Pty::open(&folder, "TERM=dumb \"$0\" example:cube/hello; echo \"exit $?\"");
    pty.sees("--batch").sees("exit 2");
    assert_eq!(
        pty.screen().cell(0, 0).map(|cell| (cell.contents(), cell.fgcolor(), cell.bold())),
        Some(("e", vt100::Color::Default, false))
    );
}

#[test]
fn a_runaway_under_a_cap_is_a_stop_on_the_screen() {
    for limit in ["", "--max-memory 4GiB"] {
        let folder = Folder::new();
        let mut pty = Pty::open(&folder, &format!("ulimit -v 300000; exec \"$0\" --lang klein -e 1 {limit}"));
        pty.sees("step 0").keys("c").sees("memory-limit").keys("S:push 1\r").sees("changed").keys("q");
        assert!(pty.ends().success());
    }
}

#[test]
fn a_klein_example_opens_with_its_own_arguments() {
    Pty::debug(&Folder::new(), "example:klein/hello").sees("step 0").keys("c").sees("Hello, Klein!");
}

#[test]
fn a_program_from_standard_input_is_debugged_with_keys_from_the_terminal() {
    let folder = Folder::new();
    Pty::open(&folder, "echo 'I!' | \"$0\" - --lang cube")
        .sees("step 0")
        .keys("c")
        .sees("input>")
        .keys("A\r")
        .sees("halted");
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_debugger_draws_nothing_and_uses_no_processor_time() {
    let folder = Folder::new().with("a.spin4", "(+0>)x");
    let mut pty = Pty::debug(&folder, "a.spin4");
    pty.sees("step 0").resize(160, 48).keys("s").sees("step 1").drain(Duration::from_millis(700));
    let before = processor_times(pty.pid());
    assert_eq!(pty.drain(Duration::from_millis(700)), 0);
    assert_eq!(processor_times(pty.pid()), before);
}

#[test]
fn the_process_ends_when_its_terminal_closes_even_with_no_sighup() {
    let pty = portable_pty::native_pty_system().openpty(portable_pty::PtySize::default()).unwrap();
    // With `NOCTTY` the terminal does not become the controlling one, so closing it sends no signal.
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
        .envs(folder.environment())
        .stdin(open())
        .stdout(open())
        .spawn()
        .unwrap();
    // Wait until the debugger has started to draw.
    std::io::Read::read_exact(&mut pty.master.try_clone_reader().unwrap(), &mut [0; 200]).unwrap();
    drop(pty);
    eventually("ended", || child.try_wait().unwrap().is_some());
    assert!(child.wait().unwrap().code().is_some_and(|code| code <= 2));
}

#[test]
fn the_editor_gets_the_terminal_the_line_and_a_file_name_that_no_shell_has_seen() {
    let name = "a $(touch x); b.cube";
    let script =
        "#!/bin/sh\necho \"editing $1\"; read line; echo \"$line\" >\"$2.new\"; mv \"$2.new\" \"$2\"";
    let folder = Folder::new().with(name, "pp\nmm").with_script("my editor/vi", script);
    let mut pty = Pty::open(&folder, &format!("EDITOR=\"'my editor/vi'\" exec \"$0\" '{name}'"));
    pty.sees("step 0").keys("ss").sees("step 2").keys("e").sees("editing +2");
    assert!(Pty::is_restored(pty.screen()) && pty.is_cooked());
    pty.keys("RUFL\r").sees("step 2 · reloaded").sees("RUFL").keys("q").ends();
    assert!(!folder.path("x").exists());
}

#[test]
fn the_editor_is_found_as_git_finds_it_and_is_told_the_line_only_if_it_is_known() {
    let script = "#!/bin/sh\necho \"got $# $1.\"; read line";
    let folder = Folder::new()
        .with("a.cube", "p")
        .with_script("home/bin/vi", script)
        .with_script("home/bin/other", script)
        .with_script(r"C:\Tools\vim.exe", script);
    for (editor, expected) in [
        ("~/bin/vi", "got 2 +1."),
        ("$HOME/bin/vi", "got 2 +1."),
        ("env A=b $HOME/bin/vi -n", "got 3 -n."),
        (r"C:\Tools\vim.exe -n", "got 3 -n."),
        ("~/bin/other", "got 1 /"),
        ("nowhere", "`nowhere` cannot be started"),
    ] {
        let command = format!("PATH=\"$PWD:$PATH\" EDITOR='{editor}' exec \"$0\" a.cube");
        Pty::open(&folder, &command).sees("step 0").keys("e").sees(expected);
    }
}

#[test]
fn reloading_still_works_after_the_working_directory_is_deleted_and_created_again() {
    let folder = Folder::new().with("a/b/a.cube", "ppp");
    let mut pty = Pty::open(&folder, "cd a/b; exec \"$0\" a.cube");
    pty.sees("step 0");
    for text in ["RUFL", "mUmU"] {
        fs::remove_dir_all(folder.path("a")).unwrap();
        pty.sees("cannot read");
        folder.write("a/b/a.cube", text);
        pty.sees(text);
    }
}

impl Folder {
    /// Adds the executable file `name` and returns the folder.
    pub(crate) fn with_script(self, name: &str, text: &str) -> Self {
        self.write(name, text);
        fs::set_permissions(self.path(name), std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
        self
    }
}

#[test]
fn a_file_that_changes_on_disk_is_reloaded() {
    let folder = Folder::new().with("a.cube", "ppp");
    let mut pty = Pty::debug(&folder, "a.cube");
    pty.sees("step 0").keys("ssb").sees("0 hits");
    folder.write("new", "mmmm");
    fs::rename(folder.path("new"), folder.path("a.cube")).unwrap();
    pty.sees("step 2 · reloaded").sees("core -1 → -2").sees("1 1:3");
    folder.write("a.cube", "m)");
    pty.sees("has no `(`").sees("mmmm");
}

#[cfg(target_os = "linux")]
#[test]
fn a_change_is_reloaded_even_if_the_queue_of_events_has_overflowed() {
    let queue_length = fs::read_to_string("/proc/sys/fs/inotify/max_queued_events").unwrap();
    let queue_length: usize = queue_length.trim().parse().unwrap();
    let folder = Folder::new().with("a.cube", "ppp");
    let mut pty = Pty::debug(&folder, "a.cube");
    pty.sees("step 0").signal(Signal::STOP);
    let status_file = format!("/proc/{}/status", pty.pid());
    eventually("stopped", || fs::read_to_string(&status_file).unwrap().contains("State:\tT"));
    // The system merges an event with an equal one before it, so two files take turns.
    let files = ["one", "two"].map(|name| fs::File::create(folder.path(name)).unwrap());
    for mut file in files.iter().cycle().take(queue_length + 1) {
        std::io::Write::write_all(&mut file, b"x").unwrap();
    }
    folder.write("a.cube", "RUFL");
    pty.signal(Signal::CONT).sees("reloaded").sees("RUFL");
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
fn no_color_turns_colours_off_and_a_bad_config_still_opens() {
    let folder = Folder::new().with("config/quarterturn/config.toml", "\nthem = 1");
    let mut pty = Pty::open(&folder, "NO_COLOR=1 exec \"$0\" example:cube/hello");
    pty.sees("unknown key `them`").keys("s").sees("step 1").sees("q quit");
    for cell in pty.cells() {
        assert_eq!(cell.fgcolor(), vt100::Color::Default);
        assert_eq!(cell.bgcolor(), vt100::Color::Default);
    }
    assert!(pty.cells().any(|cell| cell.inverse()));
}

#[test]
fn a_new_file_is_started_after_a_question_and_survives_a_signal() {
    let folder = Folder::new();
    let mut pty = Pty::debug(&folder, "new.kln");
    assert_eq!(pty.sees("new.kln does not exist").keys("n").ends().exit_code(), 2);
    let mut pty = Pty::debug(&folder, "new.kln");
    pty.sees("does not exist")
        .keys("y")
        .sees("OVERWRITE")
        .keys("67*@")
        .sees("4 bytes")
        .signal(Signal::HUP)
        .ends();
    assert!(!folder.path("new.kln").exists());
    let mut pty = Pty::debug(&folder, "new.kln");
    pty.sees("does not exist")
        .keys("y")
        .sees("Unsaved text")
        .keys("y")
        .sees("4 bytes")
        .keys(CTRL_S)
        .sees("wrote 4 bytes");
    pty.keys(CTRL_C).keys(":copy\r").sees("sent 4 bytes").keys("q").ends();
    // The clipboard is set by OSC 52, with the text in Base64.
    assert!(String::from_utf8_lossy(&pty.written).contains("\x1b]52;c;NjcqQA=="));
    assert_eq!(folder.call("run new.kln").quiet(), "42\n");
    folder.call("other.kln").fails(2, "cannot read other.kln");
}
