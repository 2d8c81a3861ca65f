//! What fits on a screen of a given size: the code, the picture, the stops, the ruler and the help.

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::lang::gallery::EXAMPLES;

#[test]
fn every_instruction_of_an_example_is_in_view_and_a_large_screen_has_a_picture() {
    for example in EXAMPLES.iter().filter(|example| example.language != Klein) {
        let program = example.load(&Options::default()).unwrap();
        let picture = match example.language {
            Ninety => "Plane",
            Spin4 => "Tesseract",
            _ => "Folded",
        };
        assert!(Offscreen::new(&program, 120, 36).place_of(picture).is_some(), "{}", example.name);

        let screen = Offscreen::new(&program, 80, 24);
        let code = screen.text_in(screen.app.ui.language.main).concat();
        let map = program.machine().map();
        let mut unread = &*code;
        for address in map.addresses() {
            let text = if example.language == Ninety {
                format!("#{} ", address.0)
            } else {
                map.instruction(address)
            };
            let at = unread.find(&text).unwrap_or_else(|| panic!("no {text} in\n{}", screen.text()));
            unread = &unread[at + text.len()..];
        }
    }
}

#[test]
fn a_short_program_leaves_room_for_a_picture_and_tab_reaches_it_in_a_long_one() {
    scene(("spin4/square", &[], "step"), 80, 24).shows("Tesseract");
    scene(("90deg/add", &[], "step"), 80, 24).shows("Plane");
    scene(("cube/echo", &["Q"], "step"), 80, 24).shows("Folded");
    let mut screen = scene(("spin4/factorial", &["5"], "step"), 80, 24);
    screen.lacks("Tesseract").keys("\t").shows("Tesseract").shows("Basis").shows("Stack").lacks("Source");
}

#[test]
fn a_large_screen_has_a_picture_however_long_and_wide_the_code_is() {
    let long_lines = |line: &str| format!("{}\n", line.repeat(60)).repeat(60);
    let zeros = ", 1".repeat(39);
    let commands = format!("s = (0{zeros})\n{}", format!("(1{zeros}) (1{zeros}) 99\n").repeat(30));
    for (language, text, picture) in [
        (Spin4, long_lines("xy"), "Tesseract"),
        (Cube, long_lines("R["), "Folded"),
        (Ninety, commands, "Plane"),
    ] {
        Offscreen::new(&Case::new(language, &text, &[]).program(), 120, 36).shows(picture);
    }
}

#[test]
fn the_line_of_stops_counts_the_entries_that_do_not_fit() {
    let commands = "watch x; watch y; watch top; watch len(stack); watch step; display step+1";
    let mut screen = scene(("spin4/factorial", &["5"], commands), 80, 24);
    screen.shows("len(stack): 0   +2 more");
    screen.resize(105, 24);
    screen.shows("step+1: 1").lacks(" more");
}

#[test]
fn the_number_of_a_crossed_column_lines_up_with_the_rest_of_the_ruler() {
    let mut screen = open(Klein, "1.....2...3....\\\n\n\n\n\n\n@..............+", &["000"]);
    let rows = screen.shows("13 14 15 16").text_in("Grid");
    let column = |text: &str| column_of(rows[1..].iter().find(|row| row.contains(text)).unwrap(), text);
    assert_eq!(column("16"), column("\\"));
}

#[test]
fn the_first_page_of_the_help_has_the_lessons_whole() {
    for language in Language::ALL {
        let mut screen = Offscreen::new(
            &Program::parse(language, language.definition().blank, &Options::default()).unwrap(),
            80,
            24,
        );
        let definition = language.definition();
        let legend = screen.app.ui.language.legend;
        let page = without_layout(&screen.keys("?").lacks("more below").text());
        let meanings = definition.instructions.iter().map(|(_, meaning)| *meaning);
        for text in meanings.chain([definition.primer, legend]) {
            assert!(page.contains(&without_layout(text)), "no {text} in\n{}", screen.text());
        }
        screen
            .keys("l")
            .shows("Move in time")
            .keys("l")
            .shows("goto")
            .keys("l")
            .shows(&definition.primer[..20]);
    }
}

#[test]
fn a_pane_that_takes_the_place_of_the_code_leaves_no_hole_among_the_state() {
    let mut screen = scene(("spin4/hello", &[], "step"), 100, 42);
    screen.keys("\t\t\t\t").shows("Turns").lacks("Source");
    let bottom_of = |pane| screen.place_of(pane).unwrap().bottom();
    assert_eq!(bottom_of("Registers"), bottom_of("Turns"));
}

#[test]
fn a_watch_keeps_its_mark_while_it_skips_hits() {
    scene(("spin4/square", &[], "watch x; ignore 1 2"), 120, 36).shows("◆ 1 x").shows("skip 2");
}
