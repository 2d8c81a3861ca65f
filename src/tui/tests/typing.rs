//! Typing and pasting at the command prompt and at the prompt for the program's input.

use super::*;
use crate::lang::Language::{Cube, Klein, Spin4};

impl Offscreen {
    pub(super) fn paste(&mut self, text: &str) -> &mut Self {
        self.send(Event::Paste(text.into()))
    }

    pub(super) fn alt(&mut self, code: KeyCode) -> &mut Self {
        self.send(Event::Key(KeyEvent::new(code, KeyModifiers::ALT)))
    }
}

#[test]
fn each_complete_pasted_line_is_a_command_and_the_rest_waits() {
    let mut screen = open(Spin4, "x\ny\nx\ny\nx", &[]);
    screen.keys(":set x = 99\n:br").paste("eak 2\r\nbreak 3\rbreak 5").shows(":break 5");
    assert_eq!(screen.app.core.session().stops.iter().len(), 2);
    screen.keys("\n:").paste("print x\n").shows(" 99\n").keys("s").shows("step 1");
    assert_eq!(screen.app.core.session().stops.iter().len(), 3);
}

#[test]
fn every_line_pasted_at_the_input_prompt_is_input() {
    for pasted in ["2\nc\nq", "2\nc\nq\n"] {
        let mut screen = open(Cube, "III", &[]);
        screen.keys("s1").paste(pasted).shows("step 1");
        assert_eq!(screen.app.core.session().added_input().collect::<Vec<_>>(), [b"12\nc\nq\n"]);
    }
}

#[test]
fn a_paste_with_no_prompt_open_only_says_so() {
    let mut screen = open(Cube, "ppp", &[]);
    screen
        .paste("ss\nq")
        .shows("paste was ignored")
        .shows("step 0")
        .keys("?")
        .paste("q")
        .shows("paste was ignored");
    assert!(screen.app.host_requests.is_empty());
}

#[test]
fn keys_with_alt_edit_the_line_and_never_close_it() {
    let mut screen = open(Cube, "ppp", &[]);
    screen.keys(":one two three four").alt(KeyCode::Backspace).shows(":one two three").lacks("four");
    screen
        .alt(KeyCode::Left)
        .alt(KeyCode::Char('b'))
        .keys("X")
        .alt(KeyCode::Char('f'))
        .alt(KeyCode::Char('d'));
    screen.alt(KeyCode::Char('s')).alt(KeyCode::Right).keys("Y").shows(":one Xtwo Y").shows("step 0");
}

#[test]
fn deleting_a_word_from_an_empty_line_keeps_the_prompt_open() {
    let mut screen = open(Cube, "ppp", &[]);
    screen
        .keys(":one")
        .alt(KeyCode::Backspace)
        .alt(KeyCode::Backspace)
        .keys("ss")
        .shows(":ss")
        .shows("step 0");
}

#[test]
fn typing_a_character_beyond_ascii_along_the_path_does_not_turn_the_caret() {
    // The low byte of `Ŝ`, which is U+015C, is that of the mirror `\`.
    let mut screen = open(Klein, "....\n....\n....\n....", &[]);
    screen.keys("IŜ1");
    assert_eq!(screen.program(), "Ŝ1.\n....\n....\n....");
    screen.press(KeyCode::Backspace).press(KeyCode::Backspace);
    assert_eq!(screen.program(), "....\n....\n....\n....");
}

#[test]
fn exec_asks_for_the_input_that_its_code_reads() {
    let mut screen = open(Cube, "p", &[]);
    screen.keys("xII!\n").shows("input>").keys("a\n").shows("input>").keys("b\n:print core\n").shows(" 98\n");
    screen.keys("xI\n\x1b").lacks("input>");
    assert_eq!(screen.app.core.session().changes().len(), 1);
}

#[test]
fn a_huge_value_is_shortened() {
    let mut screen = open(Klein, ":", &[]);
    screen
        .keys(":push 1 << 1000000\n:step 200\n:print stack\n")
        .shows("[9900656229295898250697…")
        .shows("109376 (301030 digits)");
    screen.keys(":state\n").shows("\"stack\":[\"990065622929");
}
