//! What every screen owes its reader: the whole last step, and panes that stay put.

use std::time::{Duration, Instant};

use proptest::prelude::*;
use ratatui::layout::Rect;

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::lang::gallery::EXAMPLES;
use crate::testing::programs::any_case;
use crate::testing::seeded;
use crate::tui::picker::Picker;

impl Offscreen {
    pub(super) fn place_of(&self, name: &str) -> Option<Rect> {
        self.app.ui.placed.iter().find(|(pane, _)| *pane == name).map(|(_, area)| *area)
    }

    pub(super) fn text_in(&self, name: &str) -> Vec<String> {
        let area = self.place_of(name).unwrap_or_else(|| panic!("no {name} in\n{}", self.text()));
        area.rows().map(|row| row.positions().map(|at| self.buffer()[at].symbol()).collect()).collect()
    }
}

#[test]
fn the_last_step_is_told_whole_in_the_words_of_the_trace() {
    let solid = |text: &str| text.replace([' ', '│'], "");
    let check = |screen: &Offscreen| {
        let Some(step) = screen.app.core.recent().unwrap().steps().back() else { return };
        let is_told = solid(&screen.text_in("Steps").concat()).contains(&solid(&step.narration()));
        assert!(
            is_told || step.executable.narrate_idle(step, 1).is_some(),
            "{}\n{}",
            step.narration(),
            screen.text()
        );
    };
    seeded(150, (any_case(), 1..60_u64, any::<bool>()), |(case, step, has_stop)| {
        let mut screen = Offscreen::new(&case.program(), 80, 24);
        screen.keys(if has_stop { "b" } else { "" }).keys(&format!(":goto {step}\n\x1b\x1b"));
        check(&screen);
    });
    let long = format!("s = (1{0})\n(1{0}) (7{0}) 0", ", 123456789123456789".repeat(5));
    check(open(Ninety, &long, &[]).keys("s"));
    check(open(Cube, "X*RUFLDB=C", &[]).keys("b:goto 10\n"));
}

#[test]
fn no_pane_of_an_example_moves_while_it_is_stepped_and_the_picture_is_the_largest() {
    for (example, (width, height)) in EXAMPLES.iter().flat_map(|it| [(it, (80, 24)), (it, (120, 36))]) {
        let mut screen = Offscreen::new(&example.load(&Options::default()).unwrap(), width, height);
        let first = screen.app.ui.placed.clone();
        let largest = first.iter().filter(|(name, _)| *name != "Steps").max_by_key(|(_, area)| area.area());
        assert_eq!(largest.unwrap().0, screen.app.ui.language.picture, "{}", screen.text());
        for _ in 1..screen.app.core.session().furthest.clamp(2, 60) {
            screen.keys("s");
            assert_eq!(screen.app.ui.placed, first, "{}", screen.text());
        }
    }
}

#[test]
fn a_pane_with_nothing_to_show_takes_no_room() {
    open(Klein, "12+@", &[])
        .shows("Stack")
        .lacks("Scope")
        .lacks("Stops")
        .lacks("Output")
        .keys("c")
        .shows("Output  3↵");
    open(Klein, "1(@", &[]).shows("Scope").keys("b").shows("Stops");
    open(Cube, "RU", &[]).lacks("Hypercube").lacks("core");
    open(Cube, "R[p", &[]).shows("Hypercube").shows("core 0");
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
fn the_title_and_the_keys_tell_what_is_there() {
    let mut screen = open(Klein, "+@", &["010", "3", "4"]);
    screen.shows(" +@ 3 4 · Klein 010 · Klein bottle · 2 bytes").resize(200, 24);
    screen.lacks("S back").lacks("x try").lacks("e edit").shows("m heat").keys("s").shows("S back");
    screen.keys("?").shows("Move in time").shows("Stop somewhere").lacks("try instructions").resize(200, 150);
    screen.shows("surfaces").lacks("exec CODE").lacks("input TEXT").lacks("find ");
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
    let (mut screen, mut picker, start) = (open(Cube, "", &[]), Picker::default(), Instant::now());
    let mut frame = |seconds: u64| {
        picker.advance(start + Duration::from_secs(seconds));
        screen.terminal.draw(|frame| picker.draw(frame, &screen.app.settings)).unwrap();
        (screen.text(), picker.wait().is_some())
    };
    let frames: Vec<_> = (0..7).map(&mut frame).collect();
    // Each place that is yet to come has a circle, and so has their legend.
    for (index, circles) in [(0, 5), (1, 4), (4, 0)] {
        assert!(frames[index].0.matches('○').count() == circles && frames[index].1, "{}", frames[index].0);
    }
    assert!(!frames[6].1);
}

#[test]
fn a_narrow_screen_keeps_its_panes_still_and_the_last_step_whole() {
    let mut screen = scene(("cube/hello", &[], "break 2"), 50, 16);
    screen.keys("s").shows("AND 0 = 0");
    for name in ["90deg/spiral", "cube/block", "cube/hello", "spin4/countdown"] {
        let mut screen = scene((name, &[], "step"), 60, 20);
        let first = screen.app.ui.placed.clone();
        (0..30).for_each(|_| assert_eq!(screen.keys("s").app.ui.placed, first, "{name}"));
    }
}

#[test]
fn a_comment_moves_up_to_its_code_before_it_is_shortened() {
    open(Spin4, &format!("x{}\"the whole of this fits\"\ny\ny", " ".repeat(30)), &[]).shows("this fits\"");
}

#[test]
fn both_ends_of_a_jump_are_in_view_if_they_fit() {
    for before in 0..8 {
        let mut screen = open(
            Spin4,
            &format!("(+00>)\n{}{{\nx\n[x]\n(-0>)\n?x}}\n{}", "\n".repeat(before), "y\n".repeat(9)),
            &[],
        );
        screen.keys(":goto 7\n").shows("repeat").shows("╭▸").shows("╰─?x}");
    }
}

#[test]
fn an_arrow_takes_one_column_when_words_are_wrapped() {
    open(Cube, "X*RR", &[]).keys("sss").shows("│ turn the right face ↻…");
}
