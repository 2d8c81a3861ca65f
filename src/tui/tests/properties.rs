//! Properties that hold for every program, screen size and sequence of keys.

use std::time::{Duration, Instant};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::testing::programs::any_case;
use crate::testing::seeded;
use crate::tui::picker::Picker;

fn assert_printable(screen: &Offscreen) {
    assert!(!screen.lines().concat().contains(char::is_control), "{:?}", screen.text());
}

#[test]
fn every_language_draws_at_every_size() {
    for setup in SCENES {
        let mut screen = scene(setup, 1, 1);
        let dense = (1..=64).flat_map(|width| (1..=22).map(move |height| (width, height)));
        let sparse =
            (65..240).step_by(13).flat_map(|width| (1..70).step_by(7).map(move |height| (width, height)));
        for (width, height) in dense.chain(sparse) {
            screen.resize(width, height);
            assert!(width < 10 || screen.lines()[0].contains("step"), "{width}x{height}\n{}", screen.text());
        }
    }
}

#[test]
fn a_step_looks_the_same_whether_reached_forward_or_backward() {
    seeded(120, (any_case(), 0..300_u64, any::<bool>()), |(mut case, step, shows_heat)| {
        case.options.max_steps = Some(600);
        let program = case.program();
        let prepared_screen = || {
            let mut screen = Offscreen::new(&program, 130, 40);
            if shows_heat {
                screen.keys("m");
            }
            screen.keys(":goto 3\n\x1b").command(&case.changes()[0].replace('#', "2"));
            screen.keys(":goto 600\n\x1b");
            screen
        };
        let mut forward = prepared_screen();
        let mut backward = prepared_screen();
        let step = step.min(forward.app.core.session().step().saturating_sub(2));
        forward.command(&format!("goto {}", step.saturating_sub(5)));
        for _ in 0..step.min(5) {
            forward.command("step");
        }
        backward.command(&format!("goto {}", step + 2));
        backward.command("back");
        backward.command("back");
        forward.keys("\x1b");
        assert_eq!(forward.text(), backward.text());
        assert_eq!(forward.buffer(), backward.buffer());
    });
}

/// Generates a key press, a mouse event or a resize. A key that is listed twice is twice as likely.
fn events() -> impl Strategy<Value = Event> {
    use KeyCode::*;
    let named = select(vec![
        Enter,
        Esc,
        Esc,
        Tab,
        Tab,
        BackTab,
        Up,
        Down,
        Left,
        Right,
        PageUp,
        PageDown,
        Backspace,
        F(5),
        F(9),
        Home,
    ]);
    let letter =
        select("sSsSnNfFcCbBtwgr +-hjklzmxuyyviIT?:1pR(é漢\u{7}".chars().collect::<Vec<_>>()).prop_map(Char);
    let mut modifiers = vec![KeyModifiers::NONE; 12];
    modifiers.extend([KeyModifiers::ALT, KeyModifiers::CONTROL]);
    let kind = select(vec![
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::Down(MouseButton::Right),
        MouseEventKind::Drag(MouseButton::Left),
        MouseEventKind::ScrollUp,
        MouseEventKind::ScrollDown,
        MouseEventKind::ScrollRight,
    ]);
    let key = (prop_oneof![named, letter], select(modifiers))
        .prop_map(|(code, modifiers)| Event::Key(KeyEvent::new(code, modifiers)));
    let mouse = (kind, 0..90_u16, 0..26_u16).prop_map(|(kind, column, row)| {
        Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })
    });
    prop_oneof![
        12 => key,
        5 => mouse,
        1 => (0..170_u16, 0..50_u16).prop_map(|(width, height)| Event::Resize(width, height)),
        1 => (0..40_u16, 0..12_u16).prop_map(|(width, height)| Event::Resize(width, height)),
    ]
}

#[test]
fn no_keys_clicks_or_resizes_make_the_screen_panic_or_hang() {
    seeded(250, (any_case(), vec(events(), 1..80)), |(mut case, events)| {
        case.options.max_steps = Some(2000);
        // Without a file, saving would ask for a name, and the next keys would give one.
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, &case.text).unwrap();
        let program = Program::open(&file, Some(case.language), &case.options).unwrap();
        let mut screen = Offscreen::new(&program, 80, 24);
        let mut picker = Picker::default();
        for event in events {
            if let Event::Resize(width, height) = event {
                screen.resize(width, height);
            }
            picker.handle(&event, &screen.app.settings);
            picker.advance(Instant::now());
            screen.terminal.draw(|frame| picker.draw(frame, &screen.app.settings)).unwrap();
            screen.app.handle(&event);
            screen.settle();

            assert_printable(&screen);
        }
    });
}

#[test]
fn every_pane_draws_alone_at_any_size_with_extreme_values() {
    let huge = format!("s = (-{0}, {0})\n(1, 0) ({0}, -{0}) 0", "9".repeat(400));
    let extremes = [
        (Language::Ninety, &*huge),
        (Language::Spin4, ""),
        (Language::Cube, "]m]m[[["),
        (Language::Klein, "9:*:*:*:*:*:*:(@"),
        (Language::Klein, ""),
    ];
    for (language, text) in extremes {
        let mut screen = open(language, text, &[]);
        screen.resize(170, 50);
        screen.keys(":step 14\nz");
        let mut seen = Vec::new();
        while !seen.contains(&screen.app.ui.focus) {
            seen.push(screen.app.ui.focus);
            for (width, height) in [(24, 7), (25, 8), (31, 12), (200, 7), (24, 60), (170, 50)] {
                screen.resize(width, height);
                assert_printable(screen.keys("jlkkh"));
            }
            screen.resize(170, 50);
            screen.keys("\t");
        }
        assert!(seen.contains(&screen.app.ui.language.picture) && seen.contains(&"Steps"), "{seen:?}");
    }
}

#[test]
fn control_characters_are_drawn_as_pictures_or_escapes() {
    let mut screen = open(Language::Spin4, "\"\x1b[2J\u{9b}\"[,c][.c]", &["\x1b\x07"]);
    screen.keys("c").shows("\"␛[2J\u{fffd}\"").shows("input \"\\x07\\n\"").shows("Output  \\x1b ");
    assert_printable(screen.keys(":output\n"));
}

#[test]
fn the_ascii_theme_draws_only_ascii() {
    for setup in SCENES {
        let mut screen = scene(setup, 160, 48);
        for keys in [":theme ascii\n", "s", "?", "\x1b:print é\n"] {
            assert!(screen.keys(keys).text().is_ascii(), "{}", screen.text());
        }
    }
}

#[test]
fn an_idle_screen_asks_to_sleep_for_ever() {
    for setup in SCENES {
        let mut screen = scene(setup, 160, 48);
        assert_eq!(screen.app.advance(Instant::now() + Duration::from_secs(99)), None);
        assert_eq!(screen.app.next_frame(), None);
    }
}

#[test]
fn the_plane_draws_any_numbers_on_any_axes() {
    let mut values =
        ["0", "0", "1", "-1", "2", "-7", "300", "-99999999999999999999"].map(String::from).to_vec();
    values.extend(["9".repeat(400), format!("-{}", "9".repeat(9000))]);
    let numbers = vec(select(values), 9);
    let keys = vec(select(vec!["s", "s", "S", "l", "k", "z", "\t"]), 0..14);
    seeded(
        60,
        (numbers, 1..=3_usize, keys, 30..130_u16, 8..40_u16),
        |(numbers, dimension, keys, width, height)| {
            let [s, a, b] = [0, 3, 6].map(|start| numbers[start..start + dimension].join(", "));
            let mut screen = open(Language::Ninety, &format!("s = ({s})\n({a}) ({b}) 0"), &[]);
            screen.keys("\t\t\t\t").resize(width, height);
            assert_printable(screen.keys(&keys.concat()));
        },
    );
}
