//! The config, remembered stops, and reloading.

use std::fs;
use std::path::Path;

use super::*;
use crate::tui::app::App;
use crate::tui::settings::Settings;
use crate::tui::theme::ColorDepth;

/// Opens `a.cube` in `folder`, which is also the folder of the config and of the state.
fn launch(folder: &Path) -> Offscreen {
    if !folder.join("a.cube").exists() {
        fs::write(folder.join("a.cube"), "pp\nmm\n").unwrap();
    }
    let program = Program::open(folder.join("a.cube"), None, &Options::default()).unwrap();
    let settings = Settings {
        state_folder: Some(folder.into()),
        ..Settings::load(Some(folder), ColorDepth::True, None)
    };
    Offscreen::of(App::new(&program, settings), 160, 30)
}

#[test]
fn keys_are_rebound_and_the_help_and_the_key_bar_follow() {
    let folder = tempfile::tempdir().unwrap();
    let config = "theme = “dark”\r\nhistory = \"1MiB\"\r\n[keys]\r\nstep = [\"ctrl-n\", \"c\"]\r\nback = []";
    fs::write(folder.path().join("config.toml"), config).unwrap();
    let mut screen = launch(folder.path());
    assert_eq!(
        (screen.app.settings.theme.name.as_str(), screen.app.settings.history),
        ("dark", Some(1 << 20))
    );
    screen.shows("ctrl-n step  F5 continue").keys("ccsS").shows("step 2").keys("?").shows("ctrl-n c ");
}

#[test]
fn a_bad_config_names_its_file_line_and_key_and_the_defaults_stand() {
    for (config, expected) in [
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
        screen.shows(expected[0]).shows(expected[1]).keys("s").shows("step 1");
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
    assert_eq!(
        fs::read_to_string(&file).unwrap(),
        "format 1\nbreak 2:1\nwatch core\ndisable 2\ndisplay core * 2\n"
    );
    launch(folder.path()).shows("step 0").keys("c").shows("step 2 · breakpoint 1 hit");

    fs::write(folder.path().join("a.cube"), "p").unwrap();
    launch(folder.path()).shows("no code there");

    for damage in ["format 1\nbreak 1:1\nwat", "format 9\n", "\0\0\0\0\0"] {
        fs::write(&file, damage).unwrap();
        launch(folder.path())
            .shows("the remembered stops are damaged")
            .keys("\x1b")
            .shows("none yet")
            .keys("b");
        assert_eq!(fs::read_to_string(&file).unwrap(), damage);
    }
}

#[test]
fn a_file_that_no_longer_loads_leaves_the_old_program() {
    let folder = tempfile::tempdir().unwrap();
    let mut screen = launch(folder.path());
    let save = |screen: &mut Offscreen, text: &str| {
        fs::write(folder.path().join("a.cube"), text).unwrap();
        screen.app.file_changed();
        screen.settle();
    };
    save(screen.keys("ss"), "pp(");
    screen.shows("never closed").keys("s").shows("file has errors").shows("step 3").shows("2 mm");
    save(&mut screen, "RUFLD");
    screen.shows("step 3 · reloaded").shows("RUFLD").lacks("errors");
}

#[test]
fn the_cursor_follows_its_instruction_through_a_reload() {
    let folder = tempfile::tempdir().unwrap();
    let mut screen = launch(folder.path());
    screen.keys("jl").shows(" 2:2 ┓");
    fs::write(folder.path().join("a.cube"), "\npp\nUmm\n").unwrap();
    screen.app.file_changed();
    screen.settle();
    screen.shows(" 3:3 ┓");
}

#[test]
fn the_theme_and_the_config_in_the_manual_load() {
    let blocks: Vec<_> = include_str!("../../../docs/themes.md").split("```toml").skip(1).collect();
    let [theme, config] = [0, 1].map(|index| blocks[index].split("```").next().unwrap());
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("themes")).unwrap();
    fs::write(folder.path().join("themes/mine.toml"), theme).unwrap();
    fs::write(folder.path().join("config.toml"), config).unwrap();
    launch(folder.path()).shows("ctrl-b back").keys(":theme mine\n").shows("┌ Net");
}

#[test]
fn play_hides_the_warnings_of_its_steps_but_not_those_of_a_reload() {
    open(Language::Spin4, "[x]xxxxxxxx", &[]).keys(" ").shows("playing").lacks("warning: 1:1");
    let folder = tempfile::tempdir().unwrap();
    let mut screen = launch(folder.path());
    screen.keys(" ").shows("playing");
    fs::write(folder.path().join("a.cube"), "U2pppp").unwrap();
    screen.app.file_changed();
    screen.settle();
    screen.shows("this digit limits nothing");
}
