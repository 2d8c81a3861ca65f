//! Finds themes by name, among the built-in ones and the user's own, and follows their inheritance.

use std::path::{Path, PathBuf};

use super::{Abilities, ColorDepth, Glyphs, Theme};
use crate::source::toml_file::TomlFile;
use crate::source::{Diagnostic, Source, did_you_mean, expand_home, shorten};

/// A theme whose file is compiled into the program.
#[derive(Clone, Copy, PartialEq)]
struct BuiltInTheme {
    name: &'static str,
    text: &'static str,
}

macro_rules! built_in {
    ($($name:literal),*) => {
        [$(BuiltInTheme { name: $name, text: include_str!(concat!("../../../themes/", $name, ".toml")) }),*]
    };
}

const BUILT_IN: [BuiltInTheme; 7] =
    built_in!("terminal", "dark", "light", "high-contrast", "colorblind", "mono", "ascii");
/// The default theme. It defines every role and glyph, and is the parent of any theme that names no other.
const ROOT: BuiltInTheme = BUILT_IN[0];
/// A longer chain of inheritance is taken to be a cycle, since one file can have many different paths.
const LONGEST_CHAIN: usize = 16;

/// Where themes are found, and what the terminal can show of them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Themes {
    /// The folder with the user's own themes.
    pub folder: Option<PathBuf>,
    pub abilities: Abilities,
}

#[derive(Clone, PartialEq)]
enum ThemeSource {
    BuiltIn(BuiltInTheme),
    File(PathBuf),
}

impl ThemeSource {
    fn read(&self) -> Result<TomlFile, Diagnostic> {
        match self {
            Self::BuiltIn(theme) => TomlFile::new(Source::new(theme.name, theme.text)),
            Self::File(path) => TomlFile::open(path),
        }
    }
}

impl Themes {
    /// Returns the built-in theme that suits the terminal. It is used if the user names no theme, or a bad one.
    pub(crate) fn fallback(&self) -> Theme {
        let without_folder = Self { folder: None, abilities: self.abilities };
        let built_in = |name| without_folder.load(name).unwrap_or_else(|_| Theme::blank(name));
        let lacks_color = self.abilities.depth == ColorDepth::None;
        if self.abilities.lacks_unicode && lacks_color {
            // Without colours, only the letters of `mono` tell the faces of a cube apart.
            let ascii = built_in("ascii");
            let mono = built_in("mono");
            let glyphs = Glyphs { faces: mono.glyphs.faces, ..ascii.glyphs };
            Theme { name: ascii.name, glyphs, is_ascii: true, ..mono }
        } else if self.abilities.lacks_unicode {
            built_in("ascii")
        } else if lacks_color {
            built_in("mono")
        } else {
            built_in(ROOT.name)
        }
    }

    /// Returns the names of the built-in themes, and then those of the user's themes in alphabetical order.
    pub(crate) fn names(&self) -> Vec<String> {
        let built_in_names = BUILT_IN.map(|theme| theme.name.to_owned());
        let mut user_names: Vec<_> = self.user_themes().into_iter().map(|(name, _)| name).collect();
        user_names.retain(|name| !built_in_names.contains(name));
        user_names.sort();
        built_in_names.into_iter().chain(user_names).collect()
    }

    /// Returns the name and the path of each theme in the user's folder. Whatever cannot be listed is left out.
    fn user_themes(&self) -> Vec<(String, PathBuf)> {
        let Some(folder) = &self.folder else { return Vec::new() };
        let Ok(files) = folder.read_dir() else { return Vec::new() };
        let mut themes = Vec::new();
        for file in files.flatten() {
            let path = file.path();
            if is_toml(&path)
                && let Some(name) = path.file_stem().and_then(|stem| stem.to_str())
            {
                themes.push((name.to_owned(), path));
            }
        }
        themes
    }

    /// Loads the theme `name`, which may also be the path of a file. Its colours are reduced to suit the terminal.
    pub(crate) fn load(&self, name: &str) -> Result<Theme, Diagnostic> {
        let mut theme = Theme::from_files(name, &self.inheritance_chain(name)?)?;
        theme.reduce(self.abilities.depth);
        Ok(theme)
    }

    /// Returns the file of the theme `name`, then that of its parent, and so on up to the root theme.
    fn inheritance_chain(&self, name: &str) -> Result<Vec<TomlFile>, Diagnostic> {
        let mut sources = Vec::new();
        let mut files = Vec::new();
        let mut next = Some(self.find(name, None)?);
        while let Some(source) = next {
            let file = source.read()?;
            sources.push(source);
            next = self.parent(&file, &sources)?;
            files.push(file);
        }
        Ok(files)
    }

    /// Returns the theme that `file` inherits from, or `None` for the root theme.
    ///
    /// `chain` has the sources that have been read so far. It ends with the source of `file`.
    fn parent(&self, file: &TomlFile, chain: &[ThemeSource]) -> Result<Option<ThemeSource>, Diagnostic> {
        let child = chain.last();
        let root = ThemeSource::BuiltIn(ROOT);
        let mut parent = if child == Some(&root) { None } else { Some(root) };
        file.visit(|entry| {
            if entry.key == "inherits" {
                let found = self.find(entry.text()?, child).map_err(|error| entry.blame(error))?;
                if chain.contains(&found) || chain.len() == LONGEST_CHAIN {
                    return Err(entry.error("this theme ends up inheriting from itself"));
                }
                parent = Some(found);
            }
            Ok(())
        })?;
        Ok(parent)
    }

    /// Finds the theme `name`. `child` is the theme that inherits from it, if any.
    ///
    /// A relative path starts in the folder of `child`. A user's theme hides a built-in one of the same name, except
    /// from the built-in themes and from itself.
    fn find(&self, name: &str, child: Option<&ThemeSource>) -> Result<ThemeSource, Diagnostic> {
        let path = match child {
            Some(ThemeSource::File(child_path)) => child_path.with_file_name(expand_home(name)),
            _ => expand_home(name),
        };
        if is_toml(&path) || name.contains(std::path::is_separator) {
            return Ok(ThemeSource::File(path));
        }
        if let Some((_, user_path)) = self.user_themes().into_iter().find(|(user_name, _)| user_name == name)
        {
            let is_visible_to_child = match child {
                None => true,
                Some(ThemeSource::File(child_path)) => *child_path != user_path,
                Some(ThemeSource::BuiltIn(_)) => false,
            };
            if is_visible_to_child {
                return Ok(ThemeSource::File(user_path));
            }
        }
        if let Some(&theme) = BUILT_IN.iter().find(|theme| theme.name == name) {
            return Ok(ThemeSource::BuiltIn(theme));
        }
        if path.is_file() {
            return Ok(ThemeSource::File(path));
        }
        Err(self.unknown_theme(name))
    }

    fn unknown_theme(&self, name: &str) -> Diagnostic {
        const LONGEST_QUOTE: usize = 40;
        let names = self.names();
        let list = format!("the themes are {}", names.join(", "));
        let help = did_you_mean(name, names.iter().map(String::as_str), &list);
        Diagnostic::error(format!("there is no theme `{}`", shorten(name, LONGEST_QUOTE))).help(help)
    }
}

fn is_toml(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}
