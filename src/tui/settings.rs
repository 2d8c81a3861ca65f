//! The user's `config.toml` and choice of theme. Any problem in them is reported, and the defaults are used instead.

use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use super::keys::{BINDINGS, Key, Keymap};
use super::theme::{Abilities, ColorDepth, Theme, Themes};
use crate::console::parse_size;
use crate::source::Diagnostic;
use crate::source::toml_file::{Entry, TomlFile};

/// The name of our folder inside the platform's folders for config and for state.
const FOLDER_NAME: &str = "quarterturn";

#[derive(Clone)]
pub(crate) struct Settings {
    /// The theme in use.
    pub(super) theme: Theme,
    /// The themes that the user can switch to.
    pub(super) themes: Themes,
    pub(super) keymap: Keymap,
    pub(super) uses_mouse: bool,
    /// The memory budget for the history of a run, in bytes, if the config sets one.
    pub history: Option<usize>,
    /// Where stops, typed commands and unsaved text are kept between runs.
    pub(super) state_folder: Option<PathBuf>,
    /// Errors and warnings to show when the next program opens.
    pub problems: Vec<Diagnostic>,
}

impl Settings {
    /// Reads the settings from the platform's folders and the environment. `theme` overrides the config's theme.
    pub(crate) fn of_user(theme: Option<&str>) -> Self {
        let abilities = Abilities::detect(|name| std::env::var(name).ok());
        let mut settings = Self::load(config_folder().as_deref(), abilities, theme);
        settings.state_folder = state_folder();
        if settings.state_folder.is_none() {
            let warning =
                "there is no home folder, so stops are not remembered and a crash loses unsaved text";
            settings.problems.push(Diagnostic::warning(warning).help("set HOME"));
        }
        settings
    }

    /// Reads the settings from the config `folder`, for a terminal with `abilities`. `theme` overrides the config's.
    pub(super) fn load(folder: Option<&Path>, abilities: Abilities, theme: Option<&str>) -> Self {
        let themes = themes_in(folder, abilities);
        let mut settings = Self::plain(themes.clone());
        if let Some(folder) = folder
            && let Err(problem) = settings.apply_file(&folder.join("config.toml"))
        {
            // After an error, the entries before it are dropped too.
            settings = Self { problems: vec![problem], ..Self::plain(themes) };
        }
        if let Some(name) = theme {
            match settings.themes.load(name) {
                Ok(theme) => settings.theme = theme,
                Err(problem) => settings.problems.push(problem),
            }
        }
        settings
    }

    /// Returns the default settings, with no state folder.
    pub(super) fn plain(themes: Themes) -> Self {
        Self {
            theme: themes.fallback(),
            themes,
            keymap: Keymap::default(),
            uses_mouse: true,
            history: None,
            state_folder: None,
            problems: Vec::new(),
        }
    }

    /// Fails unless there is a theme called `name` and it loads.
    pub(crate) fn check_theme(name: &str) -> Result<(), Diagnostic> {
        themes_in(config_folder().as_deref(), Abilities::default()).load(name)?;
        Ok(())
    }

    /// Applies the config at `path`, if there is one.
    fn apply_file(&mut self, path: &Path) -> Result<(), Diagnostic> {
        if !path.exists() {
            return Ok(());
        }
        TomlFile::open(path)?.visit(|entry| self.apply_entry(&entry))
    }

    fn apply_entry(&mut self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        match entry.key {
            "theme" => self.apply_theme(entry)?,
            "mouse" => self.uses_mouse = entry.flag()?,
            "history" => self.history = Some(parse_size(entry.text()?).map_err(|error| entry.blame(error))?),
            "keys" => {
                for binding in entry.table()? {
                    self.apply_binding(&binding)?;
                }
            }
            _ => return Err(entry.unknown(["theme", "mouse", "history", "keys"])),
        }
        Ok(())
    }

    /// Uses the theme that `entry` names. A theme that does not load is reported, but the rest of the config stands.
    fn apply_theme(&mut self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        match self.themes.load(entry.text()?) {
            // A terminal without colour keeps its fallback theme.
            Ok(_) if self.themes.abilities.depth == ColorDepth::None => {}
            Ok(theme) => self.theme = theme,
            // This error already points into the theme's own file.
            Err(problem) if problem.line_and_column().is_some() => self.problems.push(problem),
            Err(problem) => self.problems.push(entry.blame(problem)),
        }
        Ok(())
    }

    /// Applies one `entry` of the `[keys]` table. A key that no terminal can send is left out, with a warning.
    fn apply_binding(&mut self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        let Some(index) = BINDINGS.iter().position(|binding| binding.name == entry.key) else {
            return Err(entry.unknown(BINDINGS.iter().map(|binding| binding.name)));
        };
        let items = entry.items();
        let mut keys = Vec::new();
        for item in &items {
            let key_name = item.text()?;
            let key: Key = key_name.parse().map_err(|error| item.blame(error))?;
            // Windows reports the keys themselves rather than a terminal's codes, so every key works there.
            if cfg!(unix)
                && let Some(reason) = key.why_unsendable()
            {
                let problem = item.error(&format!("`{key_name}` is left out: {reason}"));
                self.problems.push(problem.help("choose another key").into_warning());
            } else {
                keys.push(key);
            }
        }
        // An empty list unbinds. But if every listed key was left out, the binding keeps its old keys.
        if items.is_empty() || !keys.is_empty() {
            self.keymap.rebind(index, keys);
        }
        Ok(())
    }
}

fn config_folder() -> Option<PathBuf> {
    let folders = etcetera::choose_base_strategy().ok()?;
    Some(folders.config_dir().join(FOLDER_NAME))
}

fn state_folder() -> Option<PathBuf> {
    let folders = etcetera::choose_base_strategy().ok()?;
    Some(folders.state_dir().unwrap_or(folders.data_dir()).join(FOLDER_NAME))
}

fn themes_in(config_folder: Option<&Path>, abilities: Abilities) -> Themes {
    Themes { folder: config_folder.map(|folder| folder.join("themes")), abilities }
}
