//! What the screen shows and refuses while the text does not load.

use super::saving::{file, open_file};
use super::*;

#[test]
fn a_text_that_does_not_parse_stays_on_the_screen_after_esc() {
    for (language, text, typed, expected) in [
        (Language::Ninety, "s = (3)\n(1) (2) 9", "(77", "(77(1) (2) 9"),
        (Language::Spin4, "x[.n]", "(77", "(77x[.n]"),
        (Language::Cube, "pm", "(UU", "(UUpm"),
    ] {
        let mut screen = open(language, text, &[]);
        screen.keys("i").keys(typed).keys("\x1b").lacks(" EDIT ").shows("stale: step 0");
        let main_pane = screen.app.ui.language.main;
        assert!(screen.text_in(main_pane).concat().contains(expected), "{}", screen.text());
        screen.keys("i").ctrl('z').ctrl('z').ctrl('z').keys("\x1b").lacks("stale").lacks(typed);
    }
}

#[test]
fn an_example_shows_the_typed_text_after_esc() {
    scene(("spin4/square", &[], "step 0"), 80, 24).keys("ix\x1b").shows("(+x00000>)").shows("stale: ");
}

#[test]
fn the_size_is_that_of_the_typed_text_and_the_cases_are_stale_and_none_is_kept() {
    let (_folder, path) = file("a.cube", "pp");
    let cases = path.with_file_name("a.cube.cases.toml");
    let mut screen = open_file(&path);
    screen.resize(160, 40);
    screen.keys("i(\x1b:keep\n").shows("nothing was kept").shows("· 3 bytes");
    let (_other_folder, commands) = file("keep.qt", "keep");
    screen.keys(&format!(":source {}\n", commands.display())).shows("nothing was kept");
    assert!(!cases.exists());
    screen.keys("i").ctrl('z').keys("\x1b:keep\n").shows("1/1 pass").shows("· 2 bytes").lacks("stale");
    screen.keys("i(\x1b:cases\n").shows("stale: 1/1 pass");
    assert!(screen.text_in("Cases")[0].contains("stale"));
}

#[test]
fn a_file_that_does_not_parse_makes_the_run_stale_too() {
    let (_folder, path) = file("a.cube", "pp");
    let mut screen = open_file(&path);
    screen.change_file(&path, "(pp").shows("stale: step 0").lacks("2 bytes");
    screen.keys(":keep\n").shows("nothing was kept");
    screen.change_file(&path, "ppp").lacks("stale").keys(":keep\n").shows("1/1 pass");
}

#[test]
fn saving_a_deleted_file_again_ends_the_staleness() {
    let (_folder, path) = file("a.cube", "pp");
    let mut screen = open_file(&path);
    std::fs::remove_file(&path).unwrap();
    screen.app.file_changed();
    screen.settle();
    screen.shows("stale: ").ctrl('s').lacks("stale").lacks("errors");
}

#[test]
fn a_file_with_no_cases_does_not_seem_to_pass() {
    let (_folder, path) = file("a.cube", "pp");
    std::fs::write(path.with_file_name("a.cube.cases.toml"), "format = 1\n").unwrap();
    open_file(&path).shows("no cases ·").shows("a.cube.cases.toml has no cases").lacks("pass");
}

#[test]
fn a_deleted_file_that_comes_back_ends_the_staleness_with_or_without_a_draft() {
    for keys in ["", "i\x1b"] {
        let (_folder, path) = file("a.cube", "pp");
        let mut screen = open_file(&path);
        screen.keys(keys);
        std::fs::remove_file(&path).unwrap();
        screen.app.file_changed();
        screen.settle();
        screen.shows("stale: ").change_file(&path, "pp").lacks("stale").lacks("errors");
        screen.keys(":keep\n").shows("1/1 pass");
    }
}

#[test]
fn the_cases_are_stale_while_the_file_does_not_parse() {
    let (_folder, path) = file("a.cube", "pp");
    let mut screen = open_file(&path);
    screen.resize(160, 40);
    screen.keys(":keep\n").change_file(&path, "(pp").keys(":cases\n").shows("stale: 1/1 pass");
    assert!(screen.text_in("Cases")[0].contains("stale"));
}
