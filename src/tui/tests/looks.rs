//! Snapshots of whole screens.

use std::time::{Duration, Instant};

use insta::assert_snapshot;
use ratatui::buffer::Cell;
use ratatui::layout::Margin;
use ratatui::style::{Modifier, Style};

use super::*;

#[test]
fn each_language_at_both_sizes() {
    for (setup, (width, height)) in
        SCENES.into_iter().flat_map(|setup| [(setup, (80, 24)), (setup, (160, 48))])
    {
        let language = setup.0.split('/').next().unwrap();
        assert_snapshot!(format!("{language}_{width}x{height}"), scene(setup, width, height).text());
    }
}

/// Each run of text that is not plain or faint, with its style.
fn styled_runs(buffer: &Buffer) -> String {
    let mut lines = Vec::new();
    for (y, row) in buffer.content.chunks(buffer.area.width.into()).enumerate() {
        for run in row.chunk_by(|a, b| a.style() == b.style()) {
            let (text, Style { fg, bg, add_modifier, .. }) =
                (run.iter().map(|cell| cell.symbol()).collect::<String>(), run[0].style());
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
fn the_tesseract_passes_through_each_turn() {
    let mut screen = Offscreen::new(&Case::new(Language::Spin4, "(_3>)", &[]).program(), 160, 48);
    // The colours around the labels, which only a picture at rest has.
    let picture = |screen: &Offscreen| {
        let area = screen.app.ui.placed.iter().find(|(name, _)| *name == "Tesseract").unwrap().1;
        let cells = area.inner(Margin::new(1, 1)).positions().map(|at| screen.buffer()[at].clone());
        cells
            .map(|cell| Some(cell).filter(|cell| !cell.modifier.contains(Modifier::BOLD)))
            .collect::<Vec<_>>()
    };
    let ends = [picture(&screen), picture(screen.keys("s"))];
    let start = Instant::now();
    screen.app.submit("back");
    let frames = [0, 120, 240, 400].map(|millis| {
        screen.app.advance(start + Duration::from_millis(millis));
        screen.draw();
        (picture(&screen), screen.app.next_frame().is_some())
    });
    let shows = |frame: &[Option<Cell>], end: &[Option<Cell>]| {
        frame.iter().zip(end).all(|(moving, resting)| resting.is_none() || moving == resting)
    };
    assert!(frames[0].1 && shows(&frames[0].0, &ends[1]));
    assert_eq!(frames[3], (ends[0].clone(), false));
    for (between, is_animating) in &frames[1..3] {
        assert!(*is_animating && !ends.iter().any(|end| shows(between, end)));
    }
    assert_ne!(frames[1], frames[2]);
}
