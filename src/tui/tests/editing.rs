//! Editing in place, and how the run follows the text.

use KeyCode::{Backspace, Delete, Down, End, Home, Left, Right, Up};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::lang::Language::{Cube, Klein, Ninety, Spin4};
use crate::lang::Origin;
use crate::testing::debugging::{run, snapshot};
use crate::testing::programs::any_case;
use crate::testing::seeded;
use crate::tui::views::LanguageView;
use crate::{Debugger, Status};

fn playground(language: Language, args: &[&str]) -> Offscreen {
    Offscreen::new(&Program::blank(language, Origin::Playground, &Options::with_args(args)).unwrap(), 80, 24)
}

#[test]
fn the_run_follows_each_key_to_the_same_step_or_to_the_new_end() {
    let mut screen = playground(Spin4, &[]);
    screen
        .keys("i")
        .shows(" EDIT ")
        .keys("(+00>)x[.n]")
        .shows("step 4 · halted")
        .shows("Output  2")
        .shows("11 bytes");
    screen.press(Home).press(Right).press(Right).keys("0").shows("Output  3").shows("· unsaved");
    screen
        .keys("\x1bSSi")
        .press(Home)
        .press(Right)
        .press(Right)
        .keys("0")
        .shows("step 3\n")
        .ctrl('z')
        .ctrl('z')
        .ctrl('y')
        .shows("(+000>)x");
    playground(Ninety, &[])
        .keys("i(1) (2) 9")
        .press(Up)
        .press(End)
        .press(Left)
        .press(Backspace)
        .keys("5")
        .shows("s = (7)");
    playground(Cube, &[]).keys("ippI").shows("needs input").lacks("input>").keys("p").shows("ppIp");
}

#[test]
fn while_the_text_does_not_parse_the_last_good_run_stays() {
    let mut screen = open(Cube, "pp\nm", &[]);
    screen
        .keys("ci(")
        .shows("2:2: this `(` is never closed")
        .shows("core 2 → 1")
        .shows("!2 m(")
        .ctrl('h')
        .lacks("never");
    screen.keys("(m)").shows("core 0").shows("step 6 · halted");
}

#[test]
fn breakpoints_stay_on_their_instructions_through_edits() {
    let mut screen = open(Cube, "pppp", &[]);
    screen.keys(":break 1:2\nip(p").keys(")").shows("● 1 1:6").press(Right).press(Delete).shows("no code");
    screen.ctrl('z').shows("● 1 1:6");
    let mut screen = open(Klein, "111\n111@", &[]);
    screen
        .keys(":break 2:2\ni")
        .ctrl('o')
        .ctrl('t')
        .shows("● 1 3:3")
        .press(Down)
        .press(Down)
        .press(Right)
        .press(Right);
    screen.keys("7").shows("● 1 3:3").press(Home).ctrl('d').shows("● 1 3:2");
}

#[test]
fn typing_overwrites_cells_and_grows_the_grid() {
    let mut screen = open(Klein, " \n12\r\n3 \n", &[]);
    screen
        .keys("i")
        .shows("OVERWRITE")
        .keys("a")
        .press(Down)
        .press(Down)
        .press(Right)
        .keys("bc")
        .shows("Grid 4×4");
    assert_eq!(screen.program(), " \na2\r\n3 \n..bc\n");
    screen.press(Backspace).press(Home).ctrl('k').press(Up).press(Up).keys(" ");
    assert_eq!(screen.program(), " \n.2\r\n3 \n");
    screen.send(Event::Paste("xy\r\n\r\nz".into()));
    assert_eq!(screen.program(), " \n.xy\n3 \n.z\n");
}

#[test]
fn typing_along_the_path_turns_crosses_and_retraces() {
    let square = "....\n....\n....\n....";
    let mut screen = open(Klein, square, &["211"]);
    screen.keys("I").shows(" PATH ").keys("1\\2");
    assert_eq!(screen.program(), "1\\..\n.2..\n....\n....");
    // South is glued to east, so the caret comes back on the row that has the number of the column it left by.
    screen.keys("!4\"\\").press(Backspace).press(Backspace).press(Up).keys("56").shows("Grid 4×4");
    assert_eq!(screen.program(), "1\\6.\n.254\n.!..\n....");
    for _ in 0..9 {
        screen.press(Backspace);
    }
    assert_eq!(screen.lacks("unsaved").program(), square);
    open(Klein, "..@", &[]).keys("I12 4").shows("Grid 3×3");
}

#[test]
fn exactly_the_languages_with_a_pointer_path_can_be_typed_along_it() {
    for language in Language::ALL {
        let has_mode = LanguageView::of(language).edit_along_path.is_some();
        assert_eq!(has_mode, language.definition().has_pointer_path, "{language}");
    }
}

#[test]
fn a_finders_answer_is_inserted_at_the_cursor() {
    let mut screen = playground(Cube, &[]);
    screen.keys("iX*\x1b:find D 72\ni").shows("^F insert found").ctrl('f').keys("=P").shows("Output  H");
}

/// Generates one key or paste that the editor handles.
fn editing_event() -> impl Strategy<Value = Event> {
    let named =
        select(vec![Left, Right, Up, Down, Home, End, Backspace, Delete, KeyCode::Enter, KeyCode::PageDown]);
    let letters = select("0011+-*xy[]()?!pmUR'P@\\/ ,.\"é漢".chars().collect::<Vec<_>>());
    let control = select(vec!['z', 'z', 'y', 'o', 'k', 't', 'd']);
    prop_oneof![
        5 => named.prop_map(|code| Event::Key(code.into())),
        6 => letters.prop_map(|letter| Event::Key(KeyCode::Char(letter).into())),
        2 => control.prop_map(|letter| Event::Key(KeyEvent::new(KeyCode::Char(letter), KeyModifiers::CONTROL))),
        1 => "[1x p\n]{0,4}".prop_map(Event::Paste),
    ]
}

#[test]
fn after_any_keys_the_run_is_a_fresh_run_of_the_text_and_undoing_them_gives_the_file() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replacen('\n', "\r\n", 1).into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let keys = (select(vec!["i", "i", "I"]), vec(editing_event(), 1..25));
    seeded(
        200,
        (any_case(), 0..4_usize, prop_oneof![0..30_u64, Just(300)], keys),
        |(mut case, encoding, step, (open_key, events))| {
            case.options.max_steps = Some(300);
            let file = encodings[encoding](&case.text);
            let mut screen =
                Offscreen::new(&Program::parse(case.language, &file, &case.options).unwrap(), 80, 24);
            screen.keys(&format!(":goto {step}\n\x1b"));
            let session = screen.app.core.session();
            let goal = if session.status() == Status::Paused {
                format!("goto {}", session.step())
            } else {
                "continue".into()
            };
            screen.keys(if case.language == Klein { open_key } else { "i" });
            for event in &events {
                let version = screen.app.draft().version;
                let draft = screen.send(event.clone()).app.draft();
                let text = draft.document.bytes_for_loading();
                let is_edit = draft.version != version;
                let Ok(program) = Program::parse(case.language, text, &case.options) else { continue };
                if !is_edit {
                    continue;
                }
                let mut fresh = Debugger::new(&program);
                run(&mut fresh, &goal);
                let report = crate::machine::Report {
                    status: Status::Paused,
                    proof: None,
                    extra: Vec::new(),
                    ..screen.app.core.session().report()
                };
                assert_eq!(report.to_json(), snapshot(&fresh));
            }
            // One paste can make several changes, so there are more undos than events.
            for _ in 0..8 * events.len() {
                screen.app.handle(&Event::Key(KeyEvent::new(KeyCode::Char('z'), KeyModifiers::CONTROL)));
            }
            screen.settle();
            assert_eq!(screen.app.draft().document.bytes().unwrap(), file);
            assert_eq!(screen.app.core.session().program.bytes(), file);
        },
    );
}
