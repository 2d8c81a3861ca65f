//! Tests of what the screen sends to different kinds of terminal, and of what it takes from them.

use crate::call::Folder;
use crate::pty::Pty;

/// Opens an example with the environment `variables` and the `flags`, steps, quits, and returns all that was written.
fn written(folder: &Folder, variables: &str, flags: &str) -> String {
    let mut pty = Pty::open(folder, &format!("{variables} exec \"$0\" example:cube/hello {flags}"));
    pty.sees("step 0").keys("s").sees("step 1").keys("q").ends();
    String::from_utf8(pty.written.clone()).unwrap()
}

/// Returns the parameters of each escape sequence in `text` that sets a colour.
fn color_codes(text: &str) -> Vec<&str> {
    let is_color = |parameters: &&str| {
        let first = parameters.split(';').next().unwrap();
        matches!(first.parse::<u8>(), Ok(30..=38 | 40..=48 | 90..=97 | 100..=107))
    };
    let styles = text.split("\x1b[").filter_map(|sequence| {
        let after_parameters =
            sequence.find(|character: char| !character.is_ascii_digit() && character != ';')?;
        let (parameters, rest) = sequence.split_at(after_parameters);
        rest.starts_with('m').then_some(parameters)
    });
    styles.filter(is_color).collect()
}

#[test]
fn each_terminal_gets_the_colour_codes_that_it_knows() {
    let folder = Folder::new();
    let kitty = written(&folder, "TERM=xterm-kitty", "--theme dark");
    assert!(color_codes(&kitty).iter().any(|code| code.starts_with("38;2;")));
    for flags in ["", "--theme dark"] {
        let xterm = written(&folder, "TERM=xterm", flags);
        let codes = color_codes(&xterm);
        assert!(!codes.is_empty() && codes.iter().all(|code| !code.contains(';')), "{codes:?}");
    }
    assert_eq!(color_codes(&written(&folder, "TERM=vt100", "")), [""; 0]);
}

#[test]
fn a_text_console_and_a_euro_locale_get_only_ascii() {
    let folder = Folder::new();
    assert!(written(&folder, "TERM=linux LANG=C.UTF-8", "").is_ascii());
    assert!(written(&folder, "TERM=xterm LANG=de_DE@euro", "").is_ascii());
    assert!(!written(&folder, "TERM=xterm LANG=C.UTF-8", "").is_ascii());
}

#[test]
fn the_system_is_asked_about_a_locale_that_names_no_character_set() {
    let script = "#!/bin/sh\ncase $LC_ALL in de_DE) echo ISO-8859-1;; en_IN) echo UTF-8;; *) echo ANSI_X3.4-1968;; esac";
    let folder = Folder::new().with_script("bin/locale", script);
    for (locale, is_ascii) in [("de_DE", true), ("en_IN", false), ("xx_XX", false)] {
        let variables = format!("PATH=\"$PWD/bin:$PATH\" LANG={locale}");
        assert_eq!(written(&folder, &variables, "").is_ascii(), is_ascii, "{locale}");
    }
}

#[test]
fn every_frame_is_synchronized() {
    let text = written(&Folder::new(), "", "");
    let frames: Vec<_> = text.split("\x1b[?2026h").collect();
    assert!(frames.len() > 2 && !frames[0].contains("step"));
    for frame in &frames[1..] {
        let (_, after_frame) = frame.split_once("\x1b[?2026l").unwrap();
        let is_last = after_frame.contains("\x1b[?1049l");
        assert!(after_frame.is_empty() || is_last, "{after_frame:?}");
    }
}

#[test]
fn copy_names_a_multiplexer_that_may_drop_the_text() {
    let folder = Folder::new().with("a.kln", "12+@");
    for (variables, message) in [
        ("TMUX=mock TERM=screen", "sent 4 bytes to tmux, which copies only with `set -g set-clipboard on`"),
        ("TERM=tmux-256color", "set-clipboard"),
        ("STY=mock TERM=screen", "GNU Screen"),
        ("TERM=xterm", "sent 4 bytes to the terminal's clipboard"),
    ] {
        let mut pty = Pty::open(&folder, &format!("{variables} exec \"$0\" a.kln"));
        pty.sees("step 0").keys(":copy\r").sees(message);
    }
}

#[test]
fn the_release_of_a_key_answers_nothing() {
    // Windows reports every release. Here they are written in kitty's keyboard protocol.
    const RELEASE_OF_N: &str = "\x1b[110;1:3u";
    const RELEASE_OF_Q: &str = "\x1b[113;1:3u";
    let folder = Folder::new();
    Pty::debug(&folder, "new.kln").sees("does not exist").keys(RELEASE_OF_N).keys("y").sees("OVERWRITE");
    Pty::debug(&folder, "").sees("Programs").keys(RELEASE_OF_Q).keys("k\r").sees("OVERWRITE");
}
