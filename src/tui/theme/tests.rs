use std::collections::HashSet;
use std::fs;

use proptest::prelude::*;
use ratatui::style::{Color, Modifier, Style};

use super::*;
use crate::source::Diagnostic;
use crate::testing::seeded;

/// Loads the theme `name` from a folder that holds `files`, each given by its name and its contents.
fn load(files: &[(&str, &[u8])], name: &str) -> Result<Theme, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    for (file_name, bytes) in files {
        fs::write(folder.path().join(file_name), bytes).unwrap();
    }
    Themes {
        folder: Some(folder.path().into()),
        abilities: Abilities { depth: ColorDepth::True, lacks_unicode: false },
    }
    .load(name)
}

fn built_in(name: &str, depth: ColorDepth) -> Theme {
    Themes { folder: None, abilities: Abilities { depth, lacks_unicode: false } }.load(name).unwrap()
}

fn colors(theme: &Theme) -> impl Iterator<Item = Color> {
    theme.styles.into_iter().flat_map(|style| [style.fg, style.bg]).flatten()
}

#[test]
fn the_root_theme_names_every_role_and_glyph() {
    let text = include_str!("../../../themes/terminal.toml");
    assert!(ROLE_NAMES.iter().all(|role| text.contains(&format!("\n{role} = "))));
    let mut theme = built_in("terminal", ColorDepth::True);
    assert!(theme.glyphs.by_name().iter().all(|(_, set)| !set.contains(&'\0')));
    for (role, style) in ROLE_NAMES.iter().zip(theme.styles) {
        let has_own_color = [style.fg, style.bg]
            .iter()
            .any(|color| matches!(color, Some(Color::Rgb(..) | Color::Indexed(_))));
        assert_eq!(
            has_own_color,
            ["tile", "trail", "axis", "right-angle"].iter().any(|picture| role.starts_with(picture)),
            "{role}"
        );
    }
}

#[test]
fn the_six_faces_differ_in_every_theme_at_every_depth() {
    let depths = [ColorDepth::Sixteen, ColorDepth::Indexed, ColorDepth::True];
    for name in Themes::default().names() {
        for depth in depths {
            let theme = built_in(&name, depth);
            let faces: HashSet<_> =
                TILES.map(|role| theme.style(role).bg).into_iter().zip(theme.glyphs.faces).collect();
            assert_eq!(faces.len(), 6, "{name} {depth:?}");
        }
    }
}

#[test]
fn text_is_readable_in_every_true_colour_theme() {
    // This is the relative luminance of WCAG, plus the 0.05 that its contrast ratio adds.
    let luminance = |color| {
        let Some(Color::Rgb(red, green, blue)) = color else { panic!("{color:?}") };
        let linear = |channel: u8| ((f64::from(channel) / 255.0 + 0.055) / 1.055).powf(2.4);
        0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue) + 0.05
    };
    for (name, least_contrast) in [("dark", 4.0), ("light", 4.0), ("colorblind", 4.0), ("high-contrast", 4.5)]
    {
        let theme = built_in(name, ColorDepth::True);
        let is_text = |role: &str| role != "border";
        for (role, style) in ROLE_NAMES.iter().zip(theme.styles).filter(|(role, _)| is_text(role)) {
            let style = theme.style(Role::Text).patch(style);
            let foreground = luminance(style.fg);
            let background = luminance(style.bg);
            let contrast = foreground.max(background) / foreground.min(background);
            assert!(contrast >= least_contrast, "{name} {role}: {contrast:.1}");
        }
    }
}

#[test]
fn colours_degrade_to_what_the_terminal_has() {
    let depth = |variables: &[(&str, &str)]| {
        ColorDepth::detect(|name| {
            variables.iter().find(|(key, _)| *key == name).map(|&(_, value)| value.into())
        })
    };
    assert_eq!(depth(&[("COLORTERM", "truecolor"), ("NO_COLOR", "")]), ColorDepth::True);
    assert!(
        colors(&built_in("dark", depth(&[("TERM", "xterm-256color")])))
            .all(|color| matches!(color, Color::Indexed(16..)))
    );
    assert!(
        colors(&built_in("dark", depth(&[("TERM", "linux")])))
            .all(|color| matches!(color, Color::Indexed(..16)))
    );
    let abilities = Abilities { depth: depth(&[("NO_COLOR", "1")]), lacks_unicode: false };
    assert_eq!(colors(&Themes { folder: None, abilities }.fallback()).count(), 0);
}

#[test]
fn a_theme_inherits_and_its_palette_recolours_the_parent() {
    let clean = "inherits = \"dark\"\n[palette]\naccent = \"#010203\"\n[styles]\nio = { bg = \"accent\", modifiers = \"italic\" }";
    // A word processor might add a byte order mark, curly quotes, no-break spaces and CRLF.
    let typed = format!(
        "\u{feff}{}",
        clean.replace("\"dark\"", "“dark”").replace(" =", "\u{a0}=").replace('\n', "\r\n")
    );
    let utf16: Vec<u8> = typed.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for (file, bytes) in
        [("mine.toml", clean.as_bytes()), ("mine.TOML", typed.as_bytes()), ("dark.toml", &utf16)]
    {
        let theme = load(&[(file, bytes)], &file[..4]).unwrap();
        assert_eq!(theme.style(Role::Motion).fg, Some(Color::Rgb(1, 2, 3)));
        assert_eq!(
            theme.style(Role::Io),
            Style::new().bg(Color::Rgb(1, 2, 3)).add_modifier(Modifier::ITALIC)
        );
    }
}

#[test]
fn a_bad_theme_names_its_file_line_and_key() {
    for (text, line, expected) in [
        ("[styles]\n\ncurent = \"red\"", 3, "unknown key `styles.curent`"),
        ("[styles]\ncurrent = { fg = \"#12\" }", 2, "`styles.current.fg`: `#12` is not a colour"),
        ("[styles]\nio = { modifiers = [\"loud\"] }", 2, "`styles.io.modifiers`: `loud` is not a modifier"),
        ("[glyphs]\nnext = \"漢\"", 2, "`glyphs.next`: expected 1 character"),
        ("[glyphs]\nnext = \"\\u001b\"", 2, "`glyphs.next`"),
        ("\ninherits = \"drak\"", 2, "`inherits`: there is no theme `drak`"),
        ("inherits = \"a.toml\"", 1, "inheriting from itself"),
        ("palette = 3", 1, "`palette`: expected a table"),
        ("ascii = true\n[styles", 2, "invalid TOML"),
    ] {
        let error = load(&[("a.toml", text.as_bytes())], "a").unwrap_err();
        assert!(
            error.message().contains(expected) && error.to_string().contains(&format!("a.toml:{line}:")),
            "{error}"
        );
    }
}

#[test]
fn any_bytes_give_a_theme_or_an_error_that_names_the_file() {
    let line = "\\[(styles|palette|glyphs)\\]|(io|next|inherits|ascii|x) = (\"[#a-fé漢0-9]{0,7}\"|\\{ ?(fg = \"#é+\")? ?\\}|\\[\\[1\\]\\]|true|[\"“'{])";
    let text = proptest::collection::vec(line, 0..5).prop_map(|lines| lines.join("\n").into_bytes());
    seeded(400, prop_oneof![text, proptest::collection::vec(any::<u8>(), 0..30)], |bytes| {
        if let Err(error) = load(&[("a.toml", &bytes)], "a") {
            assert!(error.to_string().contains("a.toml"), "{error}");
        }
    });
}
