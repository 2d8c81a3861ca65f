//! Themes from TOML: the built-in ones and the user's own.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ratatui::style::{Color, Modifier, Style};
use unicode_width::UnicodeWidthChar;

use super::{Abilities, ColorDepth, Glyphs, RETIRED_GLYPHS, RETIRED_ROLES, ROLE_NAMES, Theme};
use crate::source::toml_file::{Entry, TomlFile};
use crate::source::{Diagnostic, Source, count, did_you_mean, expand_home, shorten, visible_char};

macro_rules! built_in {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../themes/", $name, ".toml")))),*] };
}

const BUILT_IN: [(&str, &str); 7] =
    built_in!("terminal", "dark", "light", "high-contrast", "colorblind", "mono", "ascii");
const ROOT: &str = BUILT_IN[0].0;
const LONGEST_CHAIN: usize = 16;

const MODIFIERS: [(&str, Modifier); 6] = [
    ("bold", Modifier::BOLD),
    ("dim", Modifier::DIM),
    ("italic", Modifier::ITALIC),
    ("underlined", Modifier::UNDERLINED),
    ("reversed", Modifier::REVERSED),
    ("crossed-out", Modifier::CROSSED_OUT),
];

/// Where themes are found, and what the terminal can show of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Themes {
    pub folder: Option<PathBuf>,
    pub abilities: Abilities,
}

#[derive(Clone, PartialEq)]
enum ThemeSource {
    BuiltIn(usize),
    File(PathBuf),
}

impl Themes {
    /// The theme for when none is asked for, or the one asked for is bad.
    pub(crate) fn fallback(&self) -> Theme {
        let built_in =
            |name| Self { folder: None, ..*self }.load(name).unwrap_or_else(|_| Theme::blank(name));
        let theme = built_in(if self.abilities.lacks_unicode { "ascii" } else { ROOT });
        match self.abilities.depth {
            ColorDepth::None if self.abilities.lacks_unicode => {
                let mono = built_in("mono");
                Theme {
                    glyphs: Glyphs { faces: mono.glyphs.faces, ..theme.glyphs },
                    name: theme.name,
                    is_ascii: true,
                    ..mono
                }
            }
            ColorDepth::None => built_in("mono"),
            _ => theme,
        }
    }

    /// The built-in themes, then the user's.
    pub(crate) fn names(&self) -> Vec<String> {
        let built_in = BUILT_IN.map(|(name, _)| name.to_owned());
        let mut own: Vec<_> =
            self.own().map(|(name, _)| name).filter(|name| !built_in.contains(name)).collect();
        own.sort();
        built_in.into_iter().chain(own).collect()
    }

    fn own(&self) -> impl Iterator<Item = (String, PathBuf)> {
        let files = self
            .folder
            .iter()
            .flat_map(|folder| folder.read_dir())
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        files
            .filter(|path| is_toml(path))
            .filter_map(|path| Some((path.file_stem()?.to_str()?.to_owned(), path)))
    }

    pub(crate) fn load(&self, name: &str) -> Result<Theme, Diagnostic> {
        let inheritance_chain = self.inheritance_chain(name)?;
        // Colours are looked up last, so that a new palette recolours inherited styles.
        let mut palette = HashMap::new();
        for file in inheritance_chain.iter().rev() {
            file.visit(|entry| match entry.key {
                "palette" => entry.table()?.try_for_each(|named| {
                    color(&named, &palette).map(|color| _ = palette.insert(named.key.to_owned(), color))
                }),
                _ => Ok(()),
            })?;
        }
        let mut theme = Theme::blank(name);
        for file in inheritance_chain.iter().rev() {
            file.visit(|entry| theme.take(&entry, &palette))?;
        }
        theme.reduce(self.abilities.depth);
        Ok(theme)
    }

    /// The theme's file, then that of each theme that it inherits from.
    fn inheritance_chain(&self, name: &str) -> Result<Vec<TomlFile>, Diagnostic> {
        let (mut sources, mut files) = (vec![self.find(name, None)?], Vec::new());
        while let Some(source) = sources.get(files.len()) {
            let file = match source {
                ThemeSource::BuiltIn(index) => {
                    TomlFile::new(Source::new(BUILT_IN[*index].0, BUILT_IN[*index].1))?
                }
                ThemeSource::File(path) => TomlFile::open(path)?,
            };
            let mut parent = (*source != ThemeSource::BuiltIn(0)).then_some(ThemeSource::BuiltIn(0));
            file.visit(|entry| {
                if entry.key == "inherits" {
                    let found = self.find(entry.text()?, Some(source)).map_err(|error| entry.blame(error))?;
                    if sources.contains(&found) || sources.len() == LONGEST_CHAIN {
                        return Err(entry.error("this theme ends up inheriting from itself"));
                    }
                    parent = Some(found);
                }
                Ok(())
            })?;
            files.push(file);
            sources.extend(parent);
        }
        Ok(files)
    }

    /// A user's theme hides a built-in one, except from built-in themes and from itself.
    fn find(&self, name: &str, child: Option<&ThemeSource>) -> Result<ThemeSource, Diagnostic> {
        let path = expand_home(name);
        let beside_child =
            if let Some(ThemeSource::File(child)) = child { child.with_file_name(path) } else { path };
        if is_toml(&beside_child) || name.contains(std::path::is_separator) {
            return Ok(ThemeSource::File(beside_child));
        }
        let own = self.own().find(|(own, _)| own == name).map(|(_, path)| ThemeSource::File(path));
        let own =
            own.filter(|own| child.is_none_or(|child| child != own && matches!(child, ThemeSource::File(_))));
        let built_in = BUILT_IN.iter().position(|(known, _)| *known == name).map(ThemeSource::BuiltIn);
        own.or(built_in).or(beside_child.is_file().then_some(ThemeSource::File(beside_child))).ok_or_else(
            || {
                let names = self.names();
                let meant = did_you_mean(
                    name,
                    names.iter().map(String::as_str),
                    &format!("the themes are {}", names.join(", ")),
                );
                Diagnostic::error(format!("there is no theme `{}`", shorten(name, 40))).help(meant)
            },
        )
    }
}

fn is_toml(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

type Palette = HashMap<String, Color>;

impl Theme {
    fn blank(name: &str) -> Self {
        Self {
            name: name.into(),
            glyphs: Glyphs::default(),
            styles: [Style::new(); ROLE_NAMES.len()],

            depth: ColorDepth::default(),
            is_ascii: false,
        }
    }

    fn take(&mut self, entry: &Entry<'_>, palette: &Palette) -> Result<(), Diagnostic> {
        match entry.key {
            "inherits" | "palette" => Ok(()),
            "ascii" => entry.flag().map(|is_ascii| self.is_ascii = is_ascii),
            "glyphs" => entry
                .table()?
                .filter(|set| !RETIRED_GLYPHS.contains(&set.key))
                .try_for_each(|set| self.take_glyphs(&set)),
            "styles" => {
                entry.table()?.filter(|role| !RETIRED_ROLES.contains(&role.key)).try_for_each(|role| {
                    let index = ROLE_NAMES.iter().position(|name| *name == role.key);
                    self.styles[index.ok_or_else(|| role.unknown(ROLE_NAMES.iter().copied()))?] =
                        style(&role, palette)?;
                    Ok(())
                })
            }
            _ => Err(entry.unknown(["inherits", "palette", "ascii", "glyphs", "styles"])),
        }
    }

    fn take_glyphs(&mut self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        let mut sets = self.glyphs.by_name();
        let names = sets.each_ref().map(|(name, _)| *name);
        let (_, set) =
            sets.iter_mut().find(|(name, _)| *name == entry.key).ok_or_else(|| entry.unknown(names))?;
        let glyphs: Vec<char> = entry.text()?.chars().collect();
        if glyphs.len() != set.len()
            || glyphs.iter().any(|&glyph| glyph.width() != Some(1) || visible_char(glyph) != glyph)
        {
            return Err(
                entry.error(&format!("expected {}, each one column wide", count(set.len(), "character")))
            );
        }
        set.copy_from_slice(&glyphs);
        Ok(())
    }
}

fn style(entry: &Entry<'_>, palette: &Palette) -> Result<Style, Diagnostic> {
    if entry.text().is_ok() {
        return Ok(Style::new().fg(color(entry, palette)?));
    }
    entry.table()?.try_fold(Style::new(), |style, part| match part.key {
        "fg" => Ok(style.fg(color(&part, palette)?)),
        "bg" => Ok(style.bg(color(&part, palette)?)),
        "modifiers" => {
            part.items().iter().try_fold(style, |style, item| Ok(style.add_modifier(modifier(item)?)))
        }
        _ => Err(part.unknown(["fg", "bg", "modifiers"])),
    })
}

fn color(entry: &Entry<'_>, palette: &Palette) -> Result<Color, Diagnostic> {
    let name = entry.text()?;
    let parsed = || Some(name).filter(|name| name.is_ascii())?.parse().ok();
    palette.get(name).copied().or_else(parsed).ok_or_else(|| {
        let error = entry.error(&format!("`{}` is not a colour", shorten(name, 30)));
        error.help(
            "write \"#rrggbb\", a name such as \"light-blue\", \"0\" to \"255\", or a key of the palette",
        )
    })
}

fn modifier(entry: &Entry<'_>) -> Result<Modifier, Diagnostic> {
    let name = entry.text()?;
    MODIFIERS.iter().find(|(known, _)| *known == name).map(|(_, modifier)| *modifier).ok_or_else(|| {
        let error = entry.error(&format!("`{}` is not a modifier", shorten(name, 30)));
        error.help(format!("the modifiers are {}", MODIFIERS.map(|(name, _)| name).join(", ")))
    })
}
