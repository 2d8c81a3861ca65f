//! Each language's picture agrees with the state of the run.

use ratatui::layout::Margin;
use ratatui::style::Color;

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::lang::{cube, spin4};
use crate::tui::theme::{Role, TILES};

impl Offscreen {
    fn focus_on(&mut self, name: &str) -> &mut Self {
        while self.app.ui.focus != name {
            self.keys("\t");
        }
        self
    }

    /// Returns the x and the y of each `mark` in the pane called `name`, except on its bottom border.
    fn places_in(&self, name: &str, mark: char) -> Vec<[usize; 2]> {
        let mut rows = self.text_in(name);
        rows.pop();
        let mut places = Vec::new();
        for (y, row) in rows.iter().enumerate() {
            for (x, glyph) in row.chars().enumerate() {
                if glyph == mark {
                    places.push([x, y]);
                }
            }
        }
        places
    }

    /// Counts the cells that have the colour of the filled square of a right angle.
    fn right_angle_cells(&self) -> usize {
        let fill = self.app.settings.theme.tint(Role::RightAngle, 0.55);
        self.buffer().content.iter().filter(|cell| Some(cell.bg) == fill).count()
    }

    /// Returns the characters that lie on Klein's trail.
    fn trail(&self) -> String {
        let backgrounds = [Role::TrailNew, Role::TrailMid, Role::TrailOld]
            .map(|role| self.app.settings.theme.style(role).bg);
        let cells = self.place_of("Grid").unwrap().positions().map(|at| &self.buffer()[at]);
        cells.filter(|cell| backgrounds.contains(&Some(cell.bg))).map(|cell| cell.symbol().trim()).collect()
    }
}

#[test]
fn a_wide_grid_shows_forty_columns_with_open_sides_and_a_map() {
    let mut screen = open(Klein, &format!("{}@", "1+".repeat(100)), &[]);
    let top_corners =
        |screen: &Offscreen| ['┌', '┐'].map(|corner| screen.text_in("Grid").concat().contains(corner));
    assert_eq!(top_corners(screen.shows(&"1+".repeat(20)).shows("in view")), [true, false]);
    assert_eq!(top_corners(screen.keys(":goto 100\n").shows(&"1+".repeat(20)).lacks("▼")), [false, false]);
    assert_eq!(top_corners(screen.keys("c")), [false, true]);
    assert_eq!(top_corners(open(Klein, &"1".repeat(30), &[]).lacks("in view")), [true, true]);
}

#[test]
fn the_code_stays_in_view_while_the_pointer_walks_through_padding() {
    let mut screen = open(Klein, &format!("\\{}", "9".repeat(29)), &["010"]);
    screen.keys(":goto 20\n").shows(&"9".repeat(29)).shows(" 21:1 south").shows("more empty rows");
    screen.shows("mirror: east → south").shows("19 cells of padding: go south");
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
    screen.resize(120, 36);
    screen.shows("height: a·s = s[0]").shows("s[2] →").keys("s").shows("ran #0");
    // The step that lands on the line has not tested that yet.
    screen.keys("s").shows("not 90°").lacks("s is on the line");
    screen.keys("s").shows("a·s = 0: halt").shows("s is on the line").lacks("not 90°");
    assert_eq!(screen.right_angle_cells(), 8 * 4);
    screen.keys(":theme mono\n").shows("─┐").keys("S").lacks("─┐");
    // With components of the user's choice, a slightly tilted square cannot be drawn in box characters.
    let mut screen = open(Ninety, "s = (-1, 20)\n(20, 1) (1, 0) 0", &[]);
    screen.keys(":theme mono\n");
    screen.shows("height: a·s").focus_on("Plane").keys("l").lacks("height").shows("90°").lacks("─┐");
    scene(("90deg/spiral", &[], "goto 100"), 80, 24)
        .focus_on("Plane")
        .keys("lkk")
        .shows("x →")
        .lacks("height");
}

#[test]
fn a_walk_is_drawn_only_where_s_goes() {
    let marks = |screen: &Offscreen, mark: char| screen.places_in("Plane", mark).len();
    assert_eq!(marks(open(Ninety, "s = (8, 0)\n(1, 0) (-2, 1) 0", &[]).keys("s"), '○'), 3);
    assert_eq!(marks(open(Ninety, "s = (7, 0)\n(1, 0) (-2, 1) 0", &[]).keys("s"), '○'), 0);
    let mut screen = open(Ninety, "s = (5, 3)\n(1, 0) (-1, 0) 0", &[]);
    screen.keys("ss:set s[1] = 9\nss");
    // The origin and the place since the change have small dots; one step back, and now, have large ones.
    assert_eq!(['•', '●'].map(|mark| marks(&screen, mark)), [2, 2]);
    // However long the walk, and however many components the command tests, it ends on the line.
    for text in ["s = (1000, 1000)\n(1, 0) (-1, 0) 0", "s = (40, 2, 1)\n(1, -1, -35) (-1, 0, 0) 0"] {
        let mut screen = open(Ninety, text, &[]);
        let line = screen.keys("s").text_in("Plane").iter().position(|row| row.contains("━━━━━━━━"));
        assert_eq!(screen.places_in("Plane", '○').iter().map(|[_, y]| *y).max(), line, "{}", screen.text());
    }
}

#[test]
fn the_vector_follows_the_component_that_changes_and_scrolls_to_the_others() {
    let zeros = "0, ".repeat(19);
    let mut screen = open(Ninety, &format!("s = ({zeros}5)\n({zeros}1) ({zeros}-1) 0"), &[]);
    screen.shows("│ s[0] ").shows("11 of 20").keys("s").shows("│ s[19] 4◂").lacks("│ s[0] ");
    screen.focus_on("s").press(KeyCode::PageUp).shows("│ s[0] ");
}

#[test]
fn a_long_stretch_of_padding_has_a_lower_bound_and_ruler_numbers_do_not_collide() {
    open(Klein, &format!("1{}@", ".".repeat(900)), &[]).keys(":goto 800\n").shows("at least 240 cells");
    open(Klein, &format!("{}\\", "1".repeat(100)), &[]).keys(":goto 130\n").shows(" 101").lacks("1101");
}

#[test]
fn each_side_of_the_tesseract_has_the_colour_and_the_sum_of_its_row() {
    const COLUMNS: [Role; 4] = [Role::AxisX, Role::AxisY, Role::AxisZ, Role::AxisW];
    let mut screen = scene(("spin4/tour", &[], "step"), 120, 36);
    for _ in 0..40 {
        let theme = &screen.app.settings.theme;
        let area = screen.place_of("Tesseract").unwrap();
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
            let rows = screen.keys("s").text_in("Grid");
            let inside = rows[1..rows.len() - 1].concat();
            assert_eq!(['A', 'B'].map(|letter| inside.matches(letter).count()), [2, 2], "{}", screen.text());
        }
    }
}

#[test]
fn a_stretched_plane_shows_no_size_for_an_angle_and_keeps_its_numbers() {
    open(Ninety, "s = (4, 4)\n(1, 0) (-1, 0) 0", &[]).shows("not 90°").lacks("45°");
    open(Ninety, "s = (4000, 4)\n(1, 0) (-1, 0) 0", &[]).shows("not 90°").shows("2000 ┃");
}

#[test]
fn each_sticker_of_the_solid_has_its_colour_and_selects_its_bit() {
    let mut screen = open(Cube, "X*RUF'LDBBR=", &[]);
    screen.resize(200, 50);
    screen.keys("c");
    let theme = &screen.app.settings.theme;
    let cube = screen.app.core.session().machine().downcast::<cube::Hypercube>().unwrap().cube_at(0);
    let stickers: Vec<_> = screen.app.ui.values.drawn.iter().filter(|(pane, ..)| *pane == "Folded").collect();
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
fn the_solid_shows_the_direction_of_a_twist_and_needs_colours() {
    let large = |code: &str| {
        let mut screen = open(Cube, code, &[]);
        screen.resize(200, 50);
        screen
    };
    let arrows = |code: &str| {
        let text = large(code).keys("s").text_in("Folded").concat();
        ['↖', '↙', '↘', '↗', '↑', '↓'].map(|arrow| text.matches(arrow).count())
    };
    assert_eq!(arrows("U"), [3, 3, 0, 0, 0, 0]);
    assert_eq!(arrows("D"), [0, 0, 3, 3, 0, 0]);
    assert_eq!(arrows("L"), [0, 0, 0, 0, 0, 3]);
    assert_eq!(arrows("R"), [0, 1, 0, 1, 4, 1]);
    for keys in [":theme mono\n", ":theme ascii\n"] {
        large("RU").shows("Folded").keys(keys).lacks("Folded").shows("Source");
    }
}

#[test]
fn the_plane_has_the_tested_component_on_its_vertical_axis() {
    let text =
        "s = (m: 4, n: 0)\n# there\n(1, 0) (-2, 1) 0\n# and back\n(0, 1) (1, -1) 1\n# rest\n(0, 1) (0, 1) 0";
    let mut screen = open(Ninety, text, &[]);
    screen.resize(120, 36);
    screen.keys("s").shows("a·s = m").shows("n →").keys("sss").shows("a·s = n").shows("m →");
}

#[test]
fn a_loop_on_one_line_shows_its_jump_and_the_register_that_decided() {
    let mut screen = open(Spin4, "(+00>) { (-0>) ?x}", &[]);
    screen.keys(":goto 5\n").shows("x is 1, not 0").shows("1↺").keys("ss").shows("x is 0: leave").lacks("↺");
}

#[test]
fn a_crossing_hides_no_number_of_a_row() {
    let rows = open(Klein, "1..\n...\n...", &["000"]).keys("sss").text_in("Grid");
    assert!(rows.iter().any(|row| row.contains("1━→")), "{rows:#?}");
}

#[test]
fn the_tags_of_the_plane_stand_nearer_to_their_own_points() {
    for step in 1..40 {
        let screen = scene(("90deg/multiply", &[], &format!("goto {step}")), 120, 36);
        let theme = &screen.app.settings.theme;
        let area = screen.place_of("Plane").unwrap();
        let rows = screen.text_in("Plane");
        let Some((y, row)) = rows.iter().enumerate().find(|(_, row)| row.contains("s now")) else { continue };
        let middle = column_of(row, "s now") + 2;
        let distance_to_tag =
            |&[x, row]: &[usize; 2]| x.abs_diff(middle).saturating_sub(3) + 2 * row.abs_diff(y);
        let [x, y] = screen.places_in("Plane", '●').into_iter().min_by_key(distance_to_tag).unwrap();
        let nearest = &screen.buffer()[(area.x + x as u16, area.y + y as u16)];
        assert_eq!(Some(nearest.fg), theme.color(Role::Changed), "{}", screen.text());
    }
}

#[test]
fn the_place_values_on_a_face_add_up_to_its_ring() {
    let mut screen = scene(("cube/hello", &[], "step"), 120, 36);
    for _ in 0..40 {
        screen.keys("s");
        let cube = screen.app.core.session().machine().downcast::<cube::Hypercube>().unwrap().cube_at(0);
        let tiles = screen
            .app
            .ui
            .values
            .drawn
            .iter()
            .filter(|(pane, _, value)| *pane == "Cube" && value.bits.count_ones() == 1);
        let mut sums = [0; 6];
        for (_, area, value) in tiles {
            let lower = area.rows().next_back().unwrap().positions().map(|at| screen.buffer()[at].symbol());
            let digits: String = lower.flat_map(str::chars).filter(char::is_ascii_digit).collect();
            sums[value.slot.index] += digits.parse::<u8>().unwrap_or(0);
        }
        assert_eq!(sums, cube::Face::ALL.map(|face| cube.ring(face)), "{}", screen.text());
    }
}

#[test]
fn a_turn_is_listed_with_its_operator_and_its_direction_and_marks_them_in_the_source() {
    let mut screen = open(Spin4, "(-01<23>)", &[]);
    screen.keys("s").shows("1  (-0<)").shows("next  (-1<)");
    let changed = screen.app.settings.theme.color(Role::Changed);
    let cells = screen.place_of("Source").unwrap().positions().map(|at| &screen.buffer()[at]);
    assert_eq!(
        cells.filter(|cell| Some(cell.fg) == changed).map(|cell| cell.symbol()).collect::<String>(),
        "-0<"
    );
}

#[test]
fn the_line_round_the_square_is_a_crossing_just_made_or_else_the_next() {
    let mut screen = open(Klein, "123\n...\n...", &["000"]);
    screen
        .keys("sss")
        .shows("┗━")
        .shows("row 1 to row 1")
        .keys("s")
        .lacks("┗━")
        .lacks("row 1 to row 1")
        .shows("╰╌");
}

#[test]
fn the_listing_drops_its_comments_before_any_command() {
    let mut screen = scene(("90deg/collatz", &[], "step"), 80, 24);
    screen.shows("#0 if").shows("#7 if").lacks("//").resize(120, 36);
    screen.shows("// Counts the Collatz").shows("// take the first of a pair").shows("#7 if");
}

#[test]
fn the_arrow_of_a_has_room_above_the_line_when_s_comes_from_below() {
    let mut screen = open(Ninety, "s = (-5, 2)\n(1, 0) (1, 1) 0", &[]);
    screen.resize(120, 36);
    screen
        .keys("ss")
        .shows("height: a·s = s[0]")
        .shows("line: a·s = 0")
        .keys("c")
        .shows("height: a·s = s[0]");
    assert_eq!(screen.right_angle_cells(), 8 * 4);
}

#[test]
fn a_theme_with_its_own_background_leaves_no_cell_to_the_colours_of_the_terminal() {
    for setup in SCENES {
        for theme in ["dark", "light"] {
            let mut screen = scene(setup, 80, 24);
            screen.keys(&format!(":theme {theme}\n\x1b"));
            let stray =
                screen.buffer().content.iter().find(|cell| [cell.fg, cell.bg].contains(&Color::Reset));
            assert_eq!(stray, None, "{}", screen.text());
        }
    }
}
