//! The config, remembered stops, and reloading.

use std::fs;
use std::path::Path;

use super::*;
use crate::console::saved::sha256;
use crate::console::wording::stop_command;
use crate::tui::app::App;
use crate::tui::settings::Settings;
use crate::tui::theme::Abilities;

/// Opens `a.cube` in `folder`, after creating it if it is missing. `folder` also holds the config and the state.
fn launch(folder: &Path) -> Offscreen {
    if !folder.join("a.cube").exists() {
        fs::write(folder.join("a.cube"), "pp\nmm\n").unwrap();
    }
    let program = Program::open(folder.join("a.cube"), None, &Options::default()).unwrap();
    let settings = Settings {
        state_folder: Some(folder.into()),
        ..Settings::load(Some(folder), Abilities::default(), None)
    };
    Offscreen::of(App::new(&program, settings), 160, 30)
}

/// Writes `text` to `a.cube` in `folder` as another program would, and tells `screen`.
fn change_program(screen: &mut Offscreen, folder: &Path, text: &str) {
    fs::write(folder.join("a.cube"), text).unwrap();
    screen.app.file_changed();
    screen.settle();
}

#[test]
fn keys_are_rebound_and_the_help_and_the_key_bar_follow() {
    let folder = tempfile::tempdir().unwrap();
    let config = "theme = “dark”\r\nhistory = \"1MiB\"\r\n[keys]\r\nstep = [\"ctrl-n\", \"c\"]\r\nback = []";
    fs::write(folder.path().join("config.toml"), config).unwrap();
    let mut screen = launch(folder.path());
    assert_eq!(screen.app.settings.theme.name, "dark");
    assert_eq!(screen.app.settings.history, Some(1 << 20));
    screen.shows("ctrl-n step  F5 continue").keys("ccsS").shows("step 2").keys("?l").shows("ctrl-n c ");
}

#[test]
fn a_bad_config_names_its_file_line_and_key_and_the_defaults_stand() {
    for (config, [place, message]) in [
        ("mouse = false\n[keys]\nstpe = \"x\"", ["config.toml:3:1", "unknown key `keys.stpe`"]),
        (
            "[keys]\nback = \"s\"\nstep = \"hyper-x\"",
            ["config.toml:3:8", "`keys.step`: `hyper-x` is not a key"],
        ),
        ("theme = \"drak\"", ["config.toml:1:9", "did you mean `dark`?"]),
        ("history = 5", ["config.toml:1:11", "`history`: expected text"]),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("config.toml"), config).unwrap();
        let mut screen = launch(folder.path());
        screen.shows(place).shows(message).keys("s").shows("step 1");
        assert!(screen.app.settings.uses_mouse);
    }
}

#[test]
fn the_theme_key_goes_through_every_theme_and_past_a_bad_one() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("themes")).unwrap();
    fs::write(folder.path().join("themes/mine.toml"), "oops").unwrap();
    let mut screen = launch(folder.path());
    for name in ["dark", "light", "high-contrast", "colorblind", "mono", "ascii"] {
        screen.keys("T").shows(&format!(" theme {name}\n"));
    }
    screen.keys("T").shows("mine.toml:1:").keys("T").shows("theme terminal");
}

#[test]
fn stops_and_displays_are_remembered_and_a_damaged_file_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    launch(folder.path()).keys(":watch pc\n:delete 1\njb:watch core\n:disable 3\n:display core * 2\nc");
    let file = fs::read_dir(folder.path().join("stops")).unwrap().next().unwrap().unwrap().path();
    let anchor = format!("# anchor 1 {} 3 4", &sha256(b"pp\nmm\n")[..32]);
    assert_eq!(
        fs::read_to_string(&file).unwrap(),
        format!("format 1\nbreak 2:1\n{anchor}\nwatch core\ndisable 2\ndisplay core * 2\n")
    );
    launch(folder.path()).shows("step 0").keys("c").shows("step 2 · breakpoint 1 hit");

    fs::write(folder.path().join("a.cube"), "p").unwrap();
    launch(folder.path()).shows("no code");

    for damage in ["format 1\nbreak 1:1\nwat", "format 9\n", "\0\0\0\0\0"] {
        fs::write(&file, damage).unwrap();
        launch(folder.path()).shows("the remembered stops are damaged").keys("\x1b").lacks("Stops").keys("b");
        assert_eq!(fs::read_to_string(&file).unwrap(), damage);
    }
}

#[test]
fn a_file_that_no_longer_loads_leaves_the_old_program() {
    let folder = tempfile::tempdir().unwrap();
    let mut screen = launch(folder.path());
    screen.keys("ss");
    change_program(&mut screen, folder.path(), "pp(");
    screen.shows("never closed").keys("s").shows("file has errors").shows("step 3").shows("2  mm");
    change_program(&mut screen, folder.path(), "RUFLD");
    screen.shows("step 3 · reloaded").shows("RUFLD").lacks("errors");
}

#[test]
fn the_cursor_follows_its_instruction_through_a_reload() {
    let folder = tempfile::tempdir().unwrap();
    let mut screen = launch(folder.path());
    screen.keys("jl").shows(" 2:2 ╮");
    change_program(&mut screen, folder.path(), "\npp\nUmm\n");
    screen.shows(" 3:3 ╮");
}

#[test]
fn the_theme_and_the_config_in_the_manual_load() {
    let blocks: Vec<_> = include_str!("../../../docs/themes.md").split("```toml").skip(1).collect();
    let [theme, config] = [0, 1].map(|index| blocks[index].split("```").next().unwrap());
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("themes")).unwrap();
    fs::write(folder.path().join("themes/mine.toml"), theme).unwrap();
    fs::write(folder.path().join("config.toml"), config).unwrap();
    launch(folder.path()).keys("s").shows("ctrl-b back").keys(":theme mine\n").shows("┌ Cube ─");
}

#[test]
fn play_hides_the_warnings_of_its_steps_but_not_those_of_a_reload() {
    open(Language::Spin4, "[x]xxxxxxxx", &[]).keys(" ").shows("playing").lacks("warning: 1:1");
    let folder = tempfile::tempdir().unwrap();
    let mut screen = launch(folder.path());
    screen.keys(" ").shows("playing");
    change_program(&mut screen, folder.path(), "U2pppp");
    screen.shows("this digit limits nothing");
}

#[test]
fn a_remembered_breakpoint_follows_its_instruction_or_is_reported_until_that_is_back() {
    let folder = tempfile::tempdir().unwrap();
    let reopen = |text: &str| {
        fs::write(folder.path().join("a.cube"), text).unwrap();
        launch(folder.path())
    };
    reopen("p\nR\nm\n").keys(":break 2\n");
    reopen("U\np\nR\nm\n").lacks("warning").keys(":stops\n").shows("break 3:1  (0 hits)");
    reopen("U\np\nm\n")
        .shows("no longer has the instruction of 1 breakpoint")
        .keys(":break 1\ncc")
        .shows("step 3 · halted");
    reopen("U\np\nFR\nm\n").lacks("warning").keys("c").shows("step 3 · breakpoint 1 hit");
    let texts = fs::read_dir(folder.path().join("texts")).unwrap().next().unwrap().unwrap().path();
    assert_eq!(fs::read_dir(&texts).unwrap().count(), 2);

    // Without the stored copy of its text, a breakpoint keeps its position.
    fs::remove_dir_all(texts).unwrap();
    reopen("p\np\np\n");
    let later = std::time::SystemTime::now() + std::time::Duration::from_secs(60);
    fs::File::options().append(true).open(folder.path().join("a.cube")).unwrap().set_modified(later).unwrap();
    launch(folder.path()).shows("the file has changed since its breakpoints were set");
}

#[test]
fn two_debuggers_on_one_file_merge_what_they_add_delete_and_switch_off() {
    let folder = tempfile::tempdir().unwrap();
    launch(folder.path()).keys(":watch pc\n:watch core\n:catch depth\n");
    let mut first = launch(folder.path());
    let mut second = launch(folder.path());
    first.keys(":break 1:2\n:delete 1\n");
    second.keys(":break 2:2\n:disable 2\n:display depth\n");
    first.keys(":break 2:2\n:catch output\n");
    drop(first);
    drop(second);
    let screen = launch(folder.path());
    let session = screen.app.core.session();
    let mut stops: Vec<_> =
        session.stops.iter().map(|(_, stop)| format!("{} {}", stop_command(stop), stop.is_enabled)).collect();
    stops.sort();
    assert_eq!(
        stops,
        ["break 1:2 true", "break 2:2 true", "catch depth true", "catch output true", "watch core false"]
    );
    assert_eq!(session.displays.iter().len(), 1);
}

#[test]
fn the_history_of_the_prompt_is_kept_and_shared() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = launch(folder.path());
    let mut second = launch(folder.path());
    first.keys(":print 1\n:print 1\n");
    second.keys(":print 2\n");
    let file = folder.path().join("history/commands");
    assert_eq!(fs::read_to_string(&file).unwrap(), "print 1\nprint 2\n");
    launch(folder.path()).keys(":").press(KeyCode::Up).shows(":print 2").press(KeyCode::Up).shows(":print 1");

    fs::write(&file, "\u{feff}print 3\r\nprint 4").unwrap();
    launch(folder.path()).keys(":print 5\n");
    assert_eq!(launch(folder.path()).app.ui.history.lines(), ["print 3", "print 4", "print 5"]);
    fs::write(&file, (0..3000).map(|line| format!("goto {line}\n")).collect::<String>()).unwrap();
    assert_eq!(launch(folder.path()).app.ui.history.lines()[0], "goto 2000");
    assert_eq!(fs::read_to_string(&file).unwrap().lines().count(), 1000);
}

#[cfg(unix)]
#[test]
fn a_key_that_no_terminal_sends_is_refused_with_the_reason_and_the_rest_of_the_config_applies() {
    for (key, reason) in [
        ("ctrl-shift-b", "send it as ctrl-b"),
        ("ctrl-i", "send it as tab"),
        ("Ctrl-M", "send it as enter"),
        ("ctrl-[", "send it as esc"),
        ("shift-enter", "send it as enter"),
        ("ctrl-tab", "send it as tab"),
        ("alt-esc", "send it as esc"),
        ("ctrl-1", "have no code"),
        ("shift-1", "send only the character"),
        ("alt-[", "start their escape sequences"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("config.toml"), format!("[keys]\nstep = \"{key}\"\nback = \"a\""))
            .unwrap();
        launch(folder.path())
            .shows(&format!("`{key}` is left out: terminals {reason}"))
            .keys("ssa")
            .shows("step 1");
    }
}

#[test]
fn only_a_locale_that_names_another_character_set_makes_the_theme_ascii() {
    for (variables, theme) in [
        ("LANG=de_DE.ISO-8859-15@euro", "ascii"),
        ("LC_ALL=ja_JP.eucJP LANG=C.UTF-8", "ascii"),
        ("LANG=ru_RU.KOI8-R NO_COLOR=1", "ascii"),
        ("LC_ALL= LC_CTYPE=en_US.utf8 LANG=en_US.latin1", "terminal"),
        ("LANG=sr_RS.UTF-8@latin", "terminal"),
        ("LC_ALL=C", "terminal"),
        ("LANG=POSIX", "terminal"),
        ("", "terminal"),
    ] {
        let variable = |name: &str| {
            variables.split(' ').find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.into()))
        };
        assert_eq!(Settings::load(None, Abilities::detect(variable), None).theme.name, theme, "{variables}");
    }
}
