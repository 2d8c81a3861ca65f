//! Snapshots of whole screens.

use std::time::{Duration, Instant};

use insta::assert_snapshot;
use ratatui::buffer::Cell;
use ratatui::layout::Margin;
use ratatui::style::{Modifier, Style};

use super::*;

#[test]
fn each_language_at_both_sizes() {
    for setup @ (example, ..) in SCENES {
        let (language, _) = example.split_once('/').unwrap();
        for (width, height) in [(80, 24), (160, 48)] {
            assert_snapshot!(format!("{language}_{width}x{height}"), scene(setup, width, height).text());
        }
    }
}

/// Lists each run of coloured text with its row and its style. Runs of border characters are left out.
fn styled_runs(buffer: &Buffer) -> String {
    let mut lines = Vec::new();
    for (y, row) in buffer.content.chunks(buffer.area.width.into()).enumerate() {
        for run in row.chunk_by(|left, right| left.style() == right.style()) {
            let text: String = run.iter().map(|cell| cell.symbol()).collect();
            let Style { fg, bg, add_modifier, .. } = run[0].style();
            let is_frame = text.chars().all(|character| "╭╮╰╯─│ ".contains(character));
            if let (Some(fg), Some(bg)) = (fg, bg)
                && (fg, bg) != Default::default()
                && !is_frame
            {
                lines.push(format!("{y:2} {text:?} {fg} on {bg} {add_modifier:?}"));
            }
        }
    }
    lines.join("\n")
}

#[test]
fn styles_of_the_default_theme() {
    assert_snapshot!("klein_styles", styled_runs(scene(SCENES[3], 80, 24).buffer()));
    assert_snapshot!("cube_styles", styled_runs(scene(SCENES[2], 80, 24).buffer()));
}

#[test]
fn a_large_grid_scrolls_and_still_shows_its_gluing_and_heat() {
    let text = format!("{}\\\n{}@", "1".repeat(300), "\n".repeat(200));
    let mut screen = open(Language::Klein, &text, &["111"]);
    assert_snapshot!(screen.keys(":goto 306\nm").text());
}

#[test]
fn huge_numbers_and_many_dimensions_are_shortened() {
    let zeros = ", 0".repeat(28);
    let text = format!("s = ({}, -3{zeros})\n(1, 1{zeros}) (0, -1{zeros}) 0", "7".repeat(500));
    assert_snapshot!(open(Language::Ninety, &text, &[]).keys("ss").text());
}

#[test]
fn small_terminals_drop_panes_down_to_one_line() {
    let screens = [(60, 16), (30, 8), (20, 1)].map(|(width, height)| scene(SCENES[1], width, height).text());
    assert_snapshot!(screens.join("\n\n"));
}

#[test]
fn the_tesseract_animates_a_turn() {
    let mut screen = Offscreen::new(&Case::new(Language::Spin4, "(_3>)", &[]).program(), 160, 48);
    // The pane's cells. Those of the labels, which only a picture at rest has, are `None`.
    let picture = |screen: &Offscreen| -> Vec<Option<Cell>> {
        let inside = screen.place_of("Tesseract").unwrap().inner(Margin::new(1, 1));
        let cells = inside.positions().map(|position| screen.buffer()[position].clone());
        cells.map(|cell| (!cell.modifier.contains(Modifier::BOLD)).then_some(cell)).collect()
    };
    let unturned = picture(&screen);
    let turned = picture(screen.keys("s"));

    let start = Instant::now();
    screen.app.submit("back");
    let mut picture_at = |millis: u64, is_animating: bool| {
        screen.app.advance(start + Duration::from_millis(millis));
        screen.draw();
        assert_eq!(screen.app.next_frame().is_some(), is_animating, "at {millis} ms");
        picture(&screen)
    };
    let first = picture_at(0, true);
    let early = picture_at(120, true);
    let late = picture_at(240, true);
    let last = picture_at(400, false);

    let looks_like = |frame: &[Option<Cell>], at_rest: &[Option<Cell>]| {
        frame.iter().zip(at_rest).all(|(moving, resting)| resting.is_none() || moving == resting)
    };
    assert!(looks_like(&first, &turned));
    assert_eq!(last, unturned);
    for frame in [&early, &late] {
        assert!(!looks_like(frame, &turned) && !looks_like(frame, &unturned));
    }
    assert_ne!(early, late);
}
