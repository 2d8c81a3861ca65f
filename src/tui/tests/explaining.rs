//! What every screen owes its reader: the whole last step, panes that stay put, and pictures that tell no lies.

use std::time::{Duration, Instant};

use proptest::prelude::*;
use ratatui::layout::{Margin, Rect};

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::lang::gallery::EXAMPLES;
use crate::lang::{cube, spin4};
use crate::testing::programs::any_case;
use crate::testing::seeded;
use crate::tui::picker::Picker;
use crate::tui::theme::{Role, TILES};

impl Offscreen {
    fn place_of(&self, name: &str) -> Option<Rect> {
        self.app.ui.placed.iter().find(|(pane, _)| *pane == name).map(|(_, area)| *area)
    }

    fn text_in(&self, name: &str) -> Vec<String> {
        let area = self.place_of(name).unwrap_or_else(|| panic!("no {name} in\n{}", self.text()));
        area.rows().map(|row| row.positions().map(|at| self.buffer()[at].symbol()).collect()).collect()
    }

    /// The characters that lie on Klein's trail.
    fn trail(&self) -> String {
        let grounds = [Role::TrailNew, Role::TrailMid, Role::TrailOld]
            .map(|role| self.app.settings.theme.style(role).bg);
        let cells = self.place_of("Grid").unwrap().positions().map(|at| &self.buffer()[at]);
        cells.filter(|cell| grounds.contains(&Some(cell.bg))).map(|cell| cell.symbol().trim()).collect()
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
fn a_wide_grid_shows_forty_columns_with_open_sides_and_a_map() {
    let mut screen = open(Klein, &format!("{}@", "1+".repeat(100)), &[]);
    let edges =
        |screen: &Offscreen| ['┌', '┐'].map(|corner| screen.text_in("Grid").concat().contains(corner));
    assert_eq!(edges(screen.shows(&"1+".repeat(20)).shows("in view")), [true, false]);
    assert_eq!(edges(screen.keys(":goto 100\n").shows(&"1+".repeat(20)).lacks("▼")), [false, false]);
    assert_eq!(edges(screen.keys("c")), [false, true]);
    assert_eq!(edges(open(Klein, &"1".repeat(30), &[]).lacks("in view")), [true, true]);
}

#[test]
fn the_code_stays_in_view_while_the_pointer_walks_through_padding() {
    let mut screen = open(Klein, &format!("\\{}", "9".repeat(29)), &["010"]);
    screen.keys(":goto 20\n").shows(&"9".repeat(29)).shows("at 21:1").shows("more empty rows");
    screen.shows("mirror: east → south").shows("19 cells that do nothing: go on south");
}

#[test]
fn the_trail_leaves_out_a_cell_that_was_jumped_over() {
    assert_eq!(open(Klein, "12!345@", &[]).keys("ssss").trail(), "12!4");
    assert_eq!(open(Klein, "7123!", &[]).keys(":goto 13\n").trail(), "23!");
}

#[test]
fn the_path_ahead_ends_at_a_branch() {
    let dashes = |text: &str| {
        open(Klein, text, &[]).text_in("Grid")[..6].iter().map(|row| row.matches('╌').count()).sum::<usize>()
    };
    assert!(dashes("1.?...@") > 0);
    assert_eq!(dashes("1.?...@"), dashes("1.@...@"));
    assert!(dashes("1.?...@") < dashes("1.....@"));
}

#[test]
fn the_right_angle_is_marked_when_s_reaches_the_line() {
    let mut screen = open(Ninety, "s = (2, 9, 1)\n(1, 0, 0) (-1, 0, 3) 0", &[]);
    screen
        .shows("Plane: s[0] × s[2]")
        .shows("━ a·s = 0")
        .keys("s")
        .shows("a·s was 1 × 2 = 2: added b")
        .lacks("┷");
    screen.keys("s").shows("s (0, 7)").shows("┷").keys("s").shows("a·s = 1 × 0 = 0: right angle");
    // A square that is all but upright cannot be drawn in box characters.
    open(Ninety, "s = (-1, 20)\n(20, 1) (1, 0) 0", &[]).shows("90°").lacks("┷");
    let mut screen = scene(("90deg/spiral", &[], "goto 100"), 80, 24);
    while screen.app.ui.focus != "Plane" {
        screen.keys("\t");
    }
    screen.keys("lkk").shows("Plane: x × y");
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
    for (index, place) in [(0, "s (4, 3)"), (1, "s (3, 4)"), (4, "s (0, 7)")] {
        assert!(frames[index].0.contains(place) && frames[index].1, "{}", frames[index].0);
    }
    assert!(!frames[6].1);
}

#[test]
fn a_walk_is_drawn_only_where_s_goes() {
    // The last row is the legend.
    let marks = |screen: &Offscreen, mark: char| {
        screen.text_in("Plane").split_last().unwrap().1.concat().matches(mark).count()
    };
    assert_eq!(marks(open(Ninety, "s = (8, 0)\n(1, 0) (-2, 1) 0", &[]).keys("s"), '○'), 3);
    assert_eq!(marks(open(Ninety, "s = (7, 0)\n(1, 0) (-2, 1) 0", &[]).keys("s"), '○'), 0);
    let mut screen = open(Ninety, "s = (5, 3)\n(1, 0) (-1, 0) 0", &[]);
    screen.keys("ss:set s[1] = 9\nss");
    // One step back, and now, have large dots.
    assert_eq!(['•', '●'].map(|mark| marks(&screen, mark)), [1, 2]);
    // However long the walk, it ends on the line.
    let rows = open(Ninety, "s = (1000, 1000)\n(1, 0) (-1, 0) 0", &[]).keys("s").text_in("Plane");
    let column_of = |mark| rows.iter().find_map(|row| row.chars().position(|glyph| glyph == mark));
    assert_eq!(column_of('○').unwrap(), column_of('╋').unwrap());
    open(Ninety, "s = (40, 2, 1)\n(1, -1, -35) (-1, 0, 0) 0", &[]).keys("sss").shows("╋").shows("90°");
}

#[test]
fn the_listing_shows_the_components_that_are_tested_and_scrolls_to_the_others() {
    let zeros = "0, ".repeat(11);
    let mut screen = open(Ninety, &format!("s = ({zeros}5)\n({zeros}1) ({zeros}-1) 0"), &[]);
    screen.shows("to 11").keys("hhhhhhhh").shows("components 0 to").lacks("to 11");
}

#[test]
fn a_long_walk_claims_no_more_than_is_known_and_rulers_do_not_collide() {
    open(Klein, &format!("1{}@", ".".repeat(900)), &[]).keys(":goto 800\n").shows("at least 240 cells");
    open(Klein, &format!("{}\\", "1".repeat(100)), &[]).keys(":goto 130\n").shows(" 101").lacks("1101");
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
fn each_side_of_the_tesseract_has_the_colour_and_the_sum_of_its_row() {
    const COLUMNS: [Role; 4] = [Role::AxisX, Role::AxisY, Role::AxisZ, Role::AxisW];
    let mut screen = scene(("spin4/tour", &[], "step"), 80, 24);
    for _ in 0..40 {
        let (theme, area) = (&screen.app.settings.theme, screen.place_of("Tesseract").unwrap());
        let spin = screen.app.core.session().machine().downcast::<spin4::Spin4>().unwrap();
        for (axis, row) in ["X", "Y", "Z"].into_iter().zip(spin.matrix().0) {
            let mut inside = area.inner(Margin::new(1, 1)).positions();
            let at = inside.find(|&at| screen.buffer()[at].symbol() == axis).unwrap();
            let column = row.iter().position(|&entry| entry != 0).unwrap();
            assert_eq!(Some(screen.buffer()[at].bg), theme.color(COLUMNS[column]), "{}", screen.text());
            assert_eq!(
                screen.buffer()[(at.x - 1, at.y + 1)].symbol(),
                if row[column] < 0 { "-" } else { "+" }
            );
        }
        screen.keys("s");
    }
}

#[test]
fn no_crossing_hides_the_letter_of_an_edge() {
    for topology in ["000", "010", "110", "201"] {
        let mut screen = scene(("klein/surfaces", &[], &format!("args {topology}")), 80, 24);
        for _ in 0..12 {
            let inside = screen.keys("s").text_in("Grid").split_last().unwrap().1[1..].concat();
            assert_eq!(['A', 'B'].map(|letter| inside.matches(letter).count()), [2, 2], "{}", screen.text());
        }
    }
}

#[test]
fn a_stretched_plane_claims_no_angle_and_keeps_its_numbers() {
    open(Ninety, "s = (4, 4)\n(1, 0) (-1, 0) 0", &[]).shows("45°");
    open(Ninety, "s = (4, 4000)\n(1, 0) (-1, 0) 0", &[]).shows("<90°").shows("2000 ┃");
}

#[test]
fn each_sticker_of_the_solid_has_its_colour_and_answers_for_its_bit() {
    let mut screen = open(Cube, "X*RUF'LDBBR=", &[]);
    screen.keys("c");
    let (theme, ui) = (&screen.app.settings.theme, &screen.app.ui);
    let cube = screen.app.core.session().machine().downcast::<cube::Hypercube>().unwrap().cube_at(0);
    let stickers: Vec<_> = ui.values.drawn.iter().filter(|(pane, ..)| *pane == "Folded").collect();
    assert_eq!(stickers.len(), 24);
    for (_, area, value) in stickers {
        let face = cube::Face::ALL[value.slot.index];
        let home = cube.home(face.sticker(value.bits.trailing_zeros() as usize));
        let light = if face == cube::Face::R { 0.94 } else { 1.0 };
        let color = theme.shade(theme.style(TILES[home as usize]).bg.unwrap(), light).unwrap();
        let cell = &screen.buffer()[(area.x + 1, area.y)];
        assert!([cell.fg, cell.bg].contains(&color), "{face:?} {}", value.bits);
    }
}

#[test]
fn the_solid_shows_the_way_of_a_twist_and_gives_way_to_what_is_needed() {
    let arrows = |code: &str| {
        let text = open(Cube, code, &[]).keys("s").text_in("Folded").concat();
        ['↖', '↙', '↘', '↗', '↑', '↓'].map(|arrow| text.matches(arrow).count())
    };
    assert_eq!(arrows("U"), [3, 3, 0, 0, 0, 0]);
    assert_eq!(arrows("D"), [0, 0, 3, 3, 0, 0]);
    assert_eq!(arrows("L"), [0, 0, 0, 0, 0, 3]);
    assert_eq!(arrows("R"), [0, 1, 0, 1, 4, 1]);
    for keys in ["b", "m", "i", ":theme mono\n", ":theme ascii\n"] {
        open(Cube, "RU", &[]).shows("Folded").keys(keys).lacks("Folded").shows("Source");
    }
    open(Cube, &"R\n".repeat(20), &[]).lacks("Folded");
    open(Cube, "R[", &[]).lacks("Folded").shows("Hypercube");
    // It fills the pane that a large screen gives it.
    let mut screen = open(Cube, "R", &[]);
    screen.resize(200, 50);
    let rows = screen.text_in("Folded");
    assert_eq!(rows.iter().filter(|row| row.contains(|glyph| ('▁'..='▇').contains(&glyph))).count(), 18);
}

#[test]
fn the_plane_keeps_its_components_in_order_and_a_low_listing_all_its_commands() {
    let text =
        "s = (m: 4, n: 0)\n# there\n(1, 0) (-2, 1) 0\n# and back\n(0, 1) (1, -1) 1\n# rest\n(0, 1) (0, 1) 0";
    let mut screen = open(Ninety, text, &[]);
    screen.keys("s").shows("Plane: m × n").shows("#0: there").shows("#2 (0 1)").shows("↑ n");
    screen.keys("sss").shows("Plane: m × n").shows("s (1, 1)").shows("#1: and back").resize(120, 36);
    screen.shows("// and back").lacks("#1: and back");
    open(Ninety, "s = (eggs: 6, boxes: 0)\n(1, 0) (-2, 1) 0", &[]).keys("sss").shows("↑ boxes s (0, 3)");
}

#[test]
fn a_loop_on_one_line_shows_its_jump_and_the_register_that_decided() {
    let mut screen = open(Spin4, "(+00>) { (-0>) ?x}", &[]);
    screen.keys(":goto 5\n").shows("x = 1, not 0").shows("1↺").keys("ss").shows("x = 0: leave").lacks("↺");
}

#[test]
fn a_crossing_hides_no_number_of_a_row() {
    let rows = open(Klein, "1..\n...\n...", &["000"]).keys("sss").text_in("Grid");
    assert!(rows.iter().any(|row| row.contains("1━→")), "{rows:#?}");
}
