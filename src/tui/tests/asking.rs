//! The tree of `why`, the list of visits, the heat map and the test cases.

use std::ops::Range;
use std::time::Instant;

use ratatui::buffer::Cell;

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::lang::cube::Face;
use crate::tui::theme::Role;

impl Offscreen {
    /// Returns the characters in `rows` that are drawn in `role`, in reading order.
    fn drawn_as(&self, role: Role, rows: Range<u16>) -> String {
        let style = self.app.settings.theme.style(role);
        let has_role = |cell: &&Cell| {
            cell.fg == style.fg.unwrap_or_default()
                && cell.bg == style.bg.unwrap_or_default()
                && cell.modifier == style.add_modifier
        };
        let positions = self.buffer().area.positions().filter(|position| rows.contains(&position.y));
        let cells = positions.map(|position| &self.buffer()[position]);
        cells.filter(has_role).map(|cell| cell.symbol().trim()).collect()
    }
}

#[test]
fn the_why_tree_expands_highlights_its_instructions_and_goes_to_a_step() {
    let mut screen = open(Klein, "12+3*4+@", &[]);
    screen.keys("cy").shows("13 = 9 + 4").shows("3 = 1 + 2 ▸").lacks("step 1 ").shows("step 8 · halted");
    assert_eq!([Role::Lit, Role::Selected].map(|role| screen.drawn_as(role, 1..14)), ["+3*4", "+"]);
    screen.keys("jjl").lacks("▸").shows("step 1 ").keys("j\n").shows("step 2\n").shows("asked at step 8");
    screen.keys("h\n").shows("step 3\n").keys("\x1b").lacks("Why").shows("Steps");
    screen.keys("y:push 1\n").lacks("Why");
}

#[test]
fn a_click_or_the_arrows_choose_what_to_ask_about() {
    open(Klein, "123@", &[]).keys("c\tjjy").shows("│ 2 ").shows("step 2  1:2");
    open(Spin4, "[,n][y](+0>)", &["5"]).keys("c").click_on("y  5 → 6", 0).shows("y: 6 = 5 + (+1)");
    open(Ninety, "s = (2, 7)\n(1, 0) (-1, 2) 0", &[])
        .keys("c")
        .click_on("s[1] 11", 6)
        .shows("s[1]: 11 = 7 + 4");
    let mut screen = open(Cube, "pI*R", &["\u{1}"]);
    screen.keys("c").click_on("●", 0).shows("bits.U: ·······1 from data.F bit 0");
    screen.click_on_tile(Face::B, 4).shows("bits.B: ···1···· from data.U bit 0");
    screen.click_on("core 1", 5).shows("core: 1 = 0 + 1");
    open(Cube, "X*R=P", &[]).keys("c").click_on("Output  ", 8).keys("y").shows("data.D: ");
}

#[test]
fn visits_are_listed_and_marked_on_the_timeline() {
    let mut screen = open(Cube, "pUUpUUp", &[]);
    screen
        .keys("v")
        .shows("there is no stop")
        .keys(":watch core\nv")
        .shows("3 visits")
        .shows("step 4  watch 1: core 1 → 2");
    assert_eq!(screen.lines()[22].matches('┃').count(), 3);
    screen
        .keys("j\n")
        .shows("● step 4")
        .keys("s")
        .shows("step 5\n")
        .click_on("step 7", 0)
        .click_on("step 7", 0)
        .shows("halted");
    open(Cube, "pIp", &[]).keys(":watch core\nv").shows("the program needs input").lacks("input>");
}

#[test]
fn the_heat_map_shades_what_ran_and_marks_what_did_not() {
    let mut screen = open(Cube, "ppp(m)(UF)R", &[]);
    screen.resize(120, 30);
    screen.keys("cm").shows("never · ran up to  1  2  3  4");
    assert_eq!(
        [Role::Heat1, Role::Heat3, Role::NeverRan].map(|role| screen.drawn_as(role, 2..3)),
        ["ppp((R", "m)", "UF)"]
    );
    screen.keys("m").lacks("never");
    open(Ninety, "s = (2)\n(1) (-1) 0\n(1) (1) 0", &[])
        .keys("cm")
        .shows("fired/ran")
        .shows("2/3")
        .shows("0/1");
}

#[test]
fn long_searches_show_progress_and_esc_cancels_them() {
    for (keys, progress) in
        [("m", "counting"), (":origin stack[0]\n", "searching back"), (":why stack[0]\n", "searching back")]
    {
        let mut screen = open(Klein, "1+", &["000", "7", "0"]);
        screen.command("goto 3e7");
        for character in keys.chars() {
            let code = if character == '\n' { KeyCode::Enter } else { KeyCode::Char(character) };
            screen.app.handle(&Event::Key(code.into()));
        }
        screen.app.advance(Instant::now());
        screen.draw();
        screen.shows(progress).keys("\x1b").lacks(progress).shows("step 30000000");
    }
}

#[test]
fn cases_run_on_each_reload_and_a_failing_one_goes_to_its_first_wrong_character() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.sp4");
    let cases = folder.path().join("a.sp4.cases.toml");
    std::fs::write(&path, "[,n][x]{x[.n](-0>)?x}").unwrap();
    let mut screen = Offscreen::new(&Program::open(&path, None, &Options::with_args([2])).unwrap(), 80, 24);
    screen.lacks("pass").keys(":keep\n").shows("1/1 pass");
    std::fs::write(
        &cases,
        std::fs::read_to_string(&cases).unwrap() + "[[case]]\ninput = '4'\noutput = '4301'\n",
    )
    .unwrap();
    screen.app.file_changed();
    screen.settle();
    screen.shows("1/2 pass").keys(":cases\n").shows("expected \"4301\", got \"4321\"");
    screen.keys("\n").shows("step 13 · this step printed it").keys("y").shows("2 = 3 - (+1)");
    std::fs::write(&path, "[,n][.n]").unwrap();
    screen.app.file_changed();
    screen.settle();
    screen.shows("0/2 pass");
    std::fs::write(&cases, "[[case]]\nouput = 1").unwrap();
    screen.app.file_changed();
    screen.settle();
    screen.shows("unknown key `case.ouput`").shows("cases have errors");
}
