//! Every screen explains the last step in full, and its panes stay in place while the program is stepped.

use std::time::{Duration, Instant};

use proptest::prelude::*;

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::lang::gallery::EXAMPLES;
use crate::testing::programs::any_case;
use crate::testing::seeded;
use crate::tui::picker::Picker;

/// Asserts that the Steps pane has the whole narration of the last step.
fn assert_last_step_is_whole(screen: &Offscreen) {
    let Some(step) = screen.app.core.recent().unwrap().last() else { return };
    if step.executable.narrate_idle(step, 1).is_some() {
        return;
    }
    // The narration starts on the row of the step's number, and goes on in the same column on the rows below.
    let narration = step.narration();
    let rows = screen.text_in("Steps");
    let number = format!("{} ", step.number);
    let first_row =
        rows.iter().position(|row| row.trim_start_matches(['│', ' ']).starts_with(&number)).unwrap();
    let opening: String = narration.chars().take(5).collect();
    let column = column_of(&rows[first_row], &format!(" {opening}")) + 1;
    let mut unread = narration.as_str();
    for row in &rows[first_row..] {
        let pairs = row.chars().skip(column).zip(unread.chars());
        let matched: String =
            pairs.take_while(|(shown, expected)| shown == expected).map(|(shown, _)| shown).collect();
        assert!(unread.is_empty() || !matched.is_empty(), "{narration}\n{}", screen.text());
        unread = unread[matched.len()..].trim_start();
    }
    assert_eq!(unread, "", "{}", screen.text());
}

#[test]
fn the_steps_pane_has_the_whole_narration_of_the_last_step() {
    seeded(150, (any_case(), 1..60_u64, any::<bool>()), |(case, step, has_stop)| {
        let mut screen = Offscreen::new(&case.program(), 80, 24);
        if has_stop {
            screen.keys("b");
        }
        screen.keys(&format!(":goto {step}\n\x1b\x1b"));
        assert_last_step_is_whole(&screen);
    });
    let long = format!("s = (1{0})\n(1{0}) (7{0}) 0", ", 123456789123456789".repeat(5));
    assert_last_step_is_whole(open(Ninety, &long, &[]).keys("s"));
    assert_last_step_is_whole(open(Cube, "X*RUFLDB=C", &[]).keys("b:goto 10\n"));
}

#[test]
fn no_pane_of_an_example_moves_while_it_is_stepped() {
    for example in EXAMPLES {
        for (width, height) in [(80, 24), (120, 36)] {
            let mut screen = Offscreen::new(&example.load(&Options::default()).unwrap(), width, height);
            let first_layout = screen.app.ui.placed.clone();
            for _ in 1..screen.app.core.session().furthest().clamp(2, 60) {
                screen.keys("s");
                assert_eq!(screen.app.ui.placed, first_layout, "{}", screen.text());
            }
        }
    }
}

#[test]
fn a_pane_with_nothing_to_show_takes_no_room() {
    open(Klein, "12+@", &[]).shows("Stack").lacks("Scope").lacks("Stops").keys("c").shows("Output  3↵");
    open(Spin4, "xy", &[]).lacks("Output");
    open(Klein, "1(@", &[]).shows("Scope").keys("b").shows("Stops");
    open(Cube, "RU", &[]).lacks("depth core");
    open(Cube, "R[p", &[]).shows("depth core");
    assert_eq!(open(Spin4, "(+0>)\nx", &[]).text_in("Source").len(), 4);
    open(Spin4, "(+0>)", &[]).lacks("Stack");
}

#[test]
fn a_comment_is_shortened_rather_than_wrapped_into_the_code() {
    let mut screen = open(Spin4, &format!("x [.n] \"{} end\"\ny\ny", "word ".repeat(20)), &[]);
    assert!(screen.text_in("Source")[1].contains('…') && screen.text_in("Source")[2].contains("2  y"));
    screen.lacks("end\"").keys("z").shows("end\"");
}

#[test]
fn the_title_describes_the_program_and_only_keys_that_apply_are_offered() {
    let mut screen = open(Klein, "+@", &["010", "3", "4"]);
    screen.shows(" +@ 3 4 · Klein 010 · Klein bottle · 2 bytes").resize(200, 24);
    screen.lacks("S back").lacks("x try").lacks("e edit").shows("m heat").keys("s").shows("S back");
    screen
        .keys("?l")
        .shows("Move in time")
        .shows("Stop somewhere")
        .lacks("try instructions")
        .resize(200, 150);
    screen.keys("l").shows("surfaces").lacks("exec CODE").lacks("input TEXT").lacks("find ");
}

#[test]
fn the_timeline_marks_each_step_that_prints() {
    let ticks = |screen: &Offscreen| {
        screen.lines()[22]
            .chars()
            .enumerate()
            .filter(|(_, glyph)| *glyph == '┴')
            .map(|(x, _)| x)
            .collect::<Vec<_>>()
    };
    let mut screen = open(Spin4, "x[.n]xx[.n]xxx", &[]);
    let columns = ticks(&screen);
    assert_eq!(columns.len(), 2);
    for (x, step) in columns.into_iter().zip([2, 5]) {
        screen.mouse(MouseEventKind::Down(MouseButton::Left), x as u16, 22).shows(&format!("step {step}"));
    }
    // A change that takes the output away takes its marks too.
    let mut screen = open(Cube, "p(Pm)pp", &[]);
    assert_eq!(ticks(&screen).len(), 1);
    assert_eq!(ticks(screen.keys("s:set core = 0\n")).len(), 0);
    assert_eq!(ticks(screen.keys("u")).len(), 1);
}

#[test]
fn the_picker_runs_its_example_and_then_sleeps() {
    let mut screen = open(Cube, "", &[]);
    let mut picker = Picker::default();
    let start = Instant::now();
    let mut frame = |seconds: u64| {
        picker.advance(start + Duration::from_secs(seconds));
        screen.terminal.draw(|frame| picker.draw(frame, &screen.app.settings)).unwrap();
        (screen.text(), picker.wait().is_some())
    };
    let frames: Vec<_> = (0..7).map(&mut frame).collect();
    // Each place that `s` has yet to reach is marked with a circle.
    for (index, circles) in [(0, 4), (1, 3), (4, 0)] {
        let (text, is_running) = &frames[index];
        assert!(text.matches('○').count() == circles && *is_running, "{text}");
    }
    let (_, is_running) = frames[6];
    assert!(!is_running);
}

#[test]
fn a_narrow_screen_keeps_its_panes_still_and_the_last_step_whole() {
    let mut screen = scene(("cube/hello", &[], "break 2"), 50, 16);
    screen.keys("s").shows("AND 0 = 0");
    for name in ["90deg/spiral", "cube/block", "cube/hello", "spin4/countdown"] {
        let mut screen = scene((name, &[], "step"), 60, 20);
        let first_layout = screen.app.ui.placed.clone();
        for _ in 0..30 {
            assert_eq!(screen.keys("s").app.ui.placed, first_layout, "{name}");
        }
    }
}

#[test]
fn a_comment_moves_up_to_its_code_before_it_is_shortened() {
    open(Spin4, &format!("x{}\"the whole of this fits\"\ny\ny", " ".repeat(30)), &[]).shows("this fits\"");
}

#[test]
fn both_ends_of_a_jump_are_in_view_if_they_fit() {
    for blank_lines in 0..8 {
        let mut screen = open(
            Spin4,
            &format!("(+00>)\n{}{{\nx\n[x]\n(-0>)\n?x}}\n{}", "\n".repeat(blank_lines), "y\n".repeat(9)),
            &[],
        );
        screen.keys(":goto 7\n").shows("repeat").shows("╭▸").shows("╰─?x}");
    }
}

#[test]
fn an_arrow_takes_one_column_when_words_are_wrapped() {
    let mut screen = open(Cube, "X*R", &[]);
    screen.keys("sss").resize(15 + "turn right ↻: D 0 → 7,".chars().count() as u16 + 2, 24);
    screen.shows("turn right ↻: D 0 → 7, │");
}
