//! Editing by word and by grapheme, and what other keys with Alt do in the editor.

use KeyCode::{Backspace, Char, Delete, Down, End, Enter, Esc, F, Home, Left, Right, Up};

use super::*;
use crate::lang::Language::{Cube, Klein, Spin4};

const ALT: KeyModifiers = KeyModifiers::ALT;
const CTRL: KeyModifiers = KeyModifiers::CONTROL;

fn plain(code: KeyCode) -> KeyEvent {
    code.into()
}

/// Opens the editor on `text`, with the caret at its end.
fn editor_with(text: &str) -> Offscreen {
    let mut screen = open(Cube, "", &[]);
    screen.keys("i").paste(text);
    screen
}

/// Asserts that `keys`, pressed at the end of `line`, give `expected` both in the editor and at a prompt.
///
/// In `expected`, a `|` marks the caret.
#[track_caller]
fn assert_edits(line: &str, keys: &[KeyEvent], expected: &str) {
    let mut editor = editor_with(line);
    let mut prompt = open(Spin4, "[,c]", &[]);
    prompt.keys("s").shows("input>").paste(line);
    for &key in keys {
        editor.send(Event::Key(key));
        prompt.send(Event::Key(key));
    }
    assert_eq!(editor.keys("|").app.source_text(), expected, "in the editor, after {keys:?}");
    let entered = prompt.keys("|\n").app.core.session().added_input().collect::<Vec<_>>().concat();
    assert_eq!(String::from_utf8_lossy(&entered), format!("{expected}\n"), "at the prompt, after {keys:?}");
}

#[test]
fn the_editor_and_the_prompt_move_and_delete_by_word() {
    let key = KeyEvent::new;
    for back in [key(Char('b'), ALT), key(Left, ALT), key(Left, CTRL)] {
        assert_edits("one twö three", &[back, back], "one |twö three");
        assert_edits("one", &[back, back], "|one");
    }
    for forward in [key(Char('f'), ALT), key(Right, ALT), key(Right, CTRL)] {
        assert_edits("öne, two", &[plain(Home), forward], "öne, |two");
        assert_edits("one", &[plain(Home), forward, forward], "one|");
    }
    for delete in
        [key(Char('w'), CTRL), key(Backspace, ALT), key(Backspace, CTRL), key(Char('h'), CTRL | ALT)]
    {
        assert_edits("one e\u{301}te\u{301} ", &[delete], "one |");
        assert_edits("one", &[delete, delete], "|");
    }
    for delete in [key(Char('d'), ALT), key(Delete, ALT), key(Delete, CTRL)] {
        assert_edits("one two", &[plain(Home), delete], "|two");
    }
}

#[test]
fn the_editor_and_the_prompt_move_and_delete_by_grapheme() {
    for grapheme in ["e\u{301}", "🇫🇷", "👩\u{200d}🔬", "\u{1112}\u{1161}\u{11ab}"] {
        let line = grapheme.repeat(2);
        assert_edits(&line, &[plain(Backspace)], &format!("{grapheme}|"));
        assert_edits(&line, &[plain(Home), plain(Delete)], &format!("|{grapheme}"));
        assert_edits(&line, &[plain(Left)], &format!("{grapheme}|{grapheme}"));
        assert_edits(&line, &[plain(Home), plain(Right)], &format!("{grapheme}|{grapheme}"));
    }
}

#[test]
fn alt_gr_types_its_character_but_ctrl_and_alt_with_a_letter_types_nothing() {
    let keys = ['@', 's', 'ą'].map(|character| KeyEvent::new(Char(character), CTRL | ALT));
    assert_edits("p", &keys, "p@ą|");
}

#[test]
fn a_word_key_stops_at_each_end_of_a_line() {
    let mut screen = editor_with("one\n++--");
    assert_eq!(screen.ctrl('w').app.source_text(), "one\n");
    assert_eq!(screen.ctrl('w').app.source_text(), "one");
    screen.ctrl('z').ctrl('z').press(Up).alt(Char('f')).keys("|");
    assert_eq!(screen.app.source_text(), "one\n|++--");
}

#[test]
fn the_caret_never_lands_inside_a_grapheme() {
    let text = "e\u{301}\np\ne\u{301}";
    let in_second_column = || {
        let mut screen = editor_with(text);
        screen.press(Home).press(Left);
        screen
    };
    assert_eq!(in_second_column().press(Up).keys("|").app.source_text(), format!("|{text}"));
    assert_eq!(in_second_column().press(Down).keys("|").app.source_text(), format!("{text}|"));
    assert_eq!(editor_with(text).click_on("e◌", 1).keys("|").app.source_text(), format!("|{text}"));
}

#[test]
fn no_key_with_alt_leaves_the_editor_or_changes_the_text() {
    let editors =
        [(Cube, "ppp", "i", " EDIT "), (Klein, "12@", "i", " OVERWRITE "), (Klein, "12@", "I", " PATH ")];
    for (language, text, open_key, mode_name) in editors {
        let mut screen = open(language, text, &[]);
        screen.keys(open_key);
        let characters = (' '..='~').filter(|&character| character != 'd').map(Char);
        for code in characters.chain([Esc, Enter, Up, End, F(5)]) {
            screen.alt(code).shows(mode_name);
        }
        screen.send(Event::Key(KeyEvent::new(Char('c'), CTRL | ALT)));
        screen.shows("ctrl-alt-c does nothing while editing").shows("step 0");
        assert_eq!(screen.app.source_text(), text);
        screen.press(Esc).lacks(mode_name);
    }
}

#[test]
fn outside_the_editor_an_unbound_key_with_alt_is_esc_and_that_key() {
    open(Cube, "ppp", &[]).keys("?").shows("Help").alt(Char('s')).lacks("Help").shows("step 1");
}

#[test]
fn in_the_grid_a_word_is_a_run_of_cells_that_are_not_blank() {
    let mut screen = open(Klein, "12+..34* 5@\n6", &[]);
    screen.keys("i").alt(Char('f')).alt(Char('f')).keys("7").alt(Char('b')).alt(Char('b')).keys("8");
    assert_eq!(screen.program(), "12+..84* 7@\n6");
    assert_eq!(screen.press(Right).press(Right).ctrl('w').program(), "12+..... 7@\n6");
    assert_eq!(screen.press(End).alt(Backspace).program(), "12+..... \n6");
    assert_eq!(screen.ctrl('z').press(Home).alt(Char('d')).program(), ".........7@\n6");
}

#[test]
fn along_the_path_deleting_a_word_retraces_it() {
    let mut screen = open(Klein, ".....\n.....\n.....", &[]);
    screen.keys("I1 2\\3 ").ctrl('w');
    assert_eq!(screen.program(), "1 ...\n.....\n.....");
    assert_eq!(screen.keys("45").alt(Char('b')).keys("6").program(), "1 65.\n.....\n.....");
    assert_eq!(screen.alt(Backspace).ctrl('w').ctrl('w').program(), ".....\n.....\n.....");
}

#[test]
fn the_help_lists_the_keys_of_the_editor() {
    let mut screen = open(Cube, "p", &[]);
    screen.resize(160, 60);
    screen.keys("?l").shows("While editing").shows("alt-b alt-f");
}
