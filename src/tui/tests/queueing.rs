//! Commands that are typed while a run is busy.

use super::*;

/// Returns a screen that is in the middle of a run that never ends.
fn busy_screen() -> Offscreen {
    let mut screen = open(Language::Klein, "1+", &["000", "7", "0"]);
    screen.type_key('c');
    screen
}

#[test]
fn a_command_says_that_it_waits_and_esc_says_that_it_was_not_run() {
    let mut screen = busy_screen();
    screen.app.submit("print 6 * 7");
    screen.draw();
    screen.shows("queued until the run stops: `print 6 * 7`");
    screen.type_key('b');
    screen.keys("\x1b").shows("not run: `print 6 * 7`, toggling a breakpoint").lacks("queued");
}

#[test]
fn opening_the_editor_names_the_commands_that_it_drops() {
    let mut screen = busy_screen();
    screen.app.submit("watch top");
    screen.keys("i").shows("not run: `watch top`");
}

#[test]
fn an_error_names_the_commands_that_it_drops() {
    let mut screen = open(Language::Cube, "pp", &[]);
    screen.app.submit_at_start("nonsense");
    screen.app.submit_at_start("step");
    screen.settle();
    screen.shows("unknown command").shows("not run: `step`").shows("step 0");
}
