//! Reads the palette, the styles and the glyphs of a theme from its TOML files.

use std::collections::HashMap;

use ratatui::style::{Color, Modifier, Style};
use unicode_width::UnicodeWidthChar;

use super::{RETIRED_GLYPHS, RETIRED_ROLES, ROLE_NAMES, Theme};
use crate::source::toml_file::{Entry, TomlFile};
use crate::source::{Diagnostic, count, shorten, visible_char};

const MODIFIERS: [(&str, Modifier); 6] = [
    ("bold", Modifier::BOLD),
    ("dim", Modifier::DIM),
    ("italic", Modifier::ITALIC),
    ("underlined", Modifier::UNDERLINED),
    ("reversed", Modifier::REVERSED),
    ("crossed-out", Modifier::CROSSED_OUT),
];

/// An error message quotes at most this much of a bad value.
const LONGEST_QUOTE: usize = 30;

/// The colours that a theme has given names to.
type Palette = HashMap<String, Color>;

impl Theme {
    /// Builds a theme from `files`: its own file first, and then each file that it inherits from.
    pub(super) fn from_files(name: &str, files: &[TomlFile]) -> Result<Self, Diagnostic> {
        // All palettes are read before any style, so that a new palette recolours inherited styles.
        let mut palette = Palette::new();
        for file in files.iter().rev() {
            add_to_palette(file, &mut palette)?;
        }
        let mut theme = Self::blank(name);
        for file in files.iter().rev() {
            file.visit(|entry| theme.apply(&entry, &palette))?;
        }
        Ok(theme)
    }

    /// Applies an `entry` from the top level of a theme's file.
    fn apply(&mut self, entry: &Entry<'_>, palette: &Palette) -> Result<(), Diagnostic> {
        match entry.key {
            // These two have been read already.
            "inherits" | "palette" => {}
            "ascii" => self.is_ascii = entry.flag()?,
            "glyphs" => {
                for set in entry.table()?.filter(|set| !RETIRED_GLYPHS.contains(&set.key)) {
                    self.set_glyphs(&set)?;
                }
            }
            "styles" => {
                for role in entry.table()?.filter(|role| !RETIRED_ROLES.contains(&role.key)) {
                    self.set_style(&role, palette)?;
                }
            }
            _ => return Err(entry.unknown(["inherits", "palette", "ascii", "glyphs", "styles"])),
        }
        Ok(())
    }

    /// Applies an `entry` of the `styles` table.
    fn set_style(&mut self, entry: &Entry<'_>, palette: &Palette) -> Result<(), Diagnostic> {
        let style = parse_style(entry, palette)?;
        let Some(index) = ROLE_NAMES.iter().position(|name| *name == entry.key) else {
            return Err(entry.unknown(ROLE_NAMES.iter().copied()));
        };
        self.styles[index] = style;
        Ok(())
    }

    /// Applies an `entry` of the `glyphs` table.
    fn set_glyphs(&mut self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        let mut sets = self.glyphs.by_name();
        let names = sets.each_ref().map(|(name, _)| *name);
        let Some((_, set)) = sets.iter_mut().find(|(name, _)| *name == entry.key) else {
            return Err(entry.unknown(names));
        };
        let glyphs: Vec<char> = entry.text()?.chars().collect();
        let fills_one_cell = |&glyph: &char| glyph.width() == Some(1) && visible_char(glyph) == glyph;
        if glyphs.len() != set.len() || !glyphs.iter().all(fills_one_cell) {
            let problem = format!("expected {}, each one column wide", count(set.len(), "character"));
            return Err(entry.error(&problem));
        }
        set.copy_from_slice(&glyphs);
        Ok(())
    }
}

/// Adds the colours in the `palette` table of `file`. Each may refer to one that is in `palette` already.
fn add_to_palette(file: &TomlFile, palette: &mut Palette) -> Result<(), Diagnostic> {
    file.visit(|entry| {
        if entry.key == "palette" {
            for named_color in entry.table()? {
                let color = parse_color(&named_color, palette)?;
                palette.insert(named_color.key.to_owned(), color);
            }
        }
        Ok(())
    })
}

/// Parses a style, which is either a foreground colour or a table with the keys `fg`, `bg` and `modifiers`.
fn parse_style(entry: &Entry<'_>, palette: &Palette) -> Result<Style, Diagnostic> {
    let mut style = Style::new();
    if entry.text().is_ok() {
        return Ok(style.fg(parse_color(entry, palette)?));
    }
    for part in entry.table()? {
        match part.key {
            "fg" => style = style.fg(parse_color(&part, palette)?),
            "bg" => style = style.bg(parse_color(&part, palette)?),
            "modifiers" => {
                for item in part.items() {
                    style = style.add_modifier(parse_modifier(&item)?);
                }
            }
            _ => return Err(part.unknown(["fg", "bg", "modifiers"])),
        }
    }
    Ok(style)
}

/// Parses a key of `palette`, or any colour that ratatui can parse.
fn parse_color(entry: &Entry<'_>, palette: &Palette) -> Result<Color, Diagnostic> {
    let text = entry.text()?;
    if let Some(&color) = palette.get(text) {
        return Ok(color);
    }
    if text.is_ascii()
        && let Ok(color) = text.parse()
    {
        return Ok(color);
    }
    let error = entry.error(&format!("`{}` is not a colour", shorten(text, LONGEST_QUOTE)));
    Err(error
        .help("write \"#rrggbb\", a name such as \"light-blue\", \"0\" to \"255\", or a key of the palette"))
}

fn parse_modifier(entry: &Entry<'_>) -> Result<Modifier, Diagnostic> {
    let text = entry.text()?;
    if let Some(&(_, modifier)) = MODIFIERS.iter().find(|(name, _)| *name == text) {
        return Ok(modifier);
    }
    let error = entry.error(&format!("`{}` is not a modifier", shorten(text, LONGEST_QUOTE)));
    Err(error.help(format!("the modifiers are {}", MODIFIERS.map(|(name, _)| name).join(", "))))
}
