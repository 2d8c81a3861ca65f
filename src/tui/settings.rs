//! The user's `config.toml` and choice of theme. Whatever is wrong in them is reported, and defaults stand in.

use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use super::keys::{BINDINGS, Key, Keymap};
use super::theme::{Abilities, ColorDepth, Theme, Themes};
use crate::console::parse_size;
use crate::source::Diagnostic;
use crate::source::toml_file::{Entry, TomlFile};

const FOLDER: &str = "quarterturn";

pub(crate) struct Settings {
    pub(super) theme: Theme,
    pub(super) themes: Themes,
    pub(super) keymap: Keymap,
    pub(super) uses_mouse: bool,
    pub history: Option<usize>,
    /// Where stops and typed commands are remembered.
    pub(super) state_folder: Option<PathBuf>,
    pub problems: Vec<Diagnostic>,
}

impl Settings {
    /// From the platform's folders and the environment. `theme` overrides the config's.
    pub(crate) fn of_user(theme: Option<&str>) -> Self {
        let state_folder = etcetera::choose_base_strategy()
            .ok()
            .map(|folders| folders.state_dir().unwrap_or(folders.data_dir()).join(FOLDER));
        let abilities = Abilities::detect(|name| std::env::var(name).ok());
        Self { state_folder, ..Self::load(config_folder().as_deref(), abilities, theme) }
    }

    pub(super) fn load(folder: Option<&Path>, abilities: Abilities, theme: Option<&str>) -> Self {
        let themes = themes_in(folder, abilities);
        let mut settings = Self::plain(themes.clone());
        if let Some(path) = folder.map(|folder| folder.join("config.toml")).filter(|path| path.exists())
            && let Err(problem) =
                TomlFile::open(&path).and_then(|file| file.visit(|entry| settings.take(&entry)))
        {
            settings = Self { problems: vec![problem], ..Self::plain(themes) };
        }
        match theme.map(|name| settings.themes.load(name)) {
            Some(Ok(theme)) => settings.theme = theme,
            Some(Err(problem)) => settings.problems.push(problem),
            None => {}
        }
        settings
    }

    pub(super) fn plain(themes: Themes) -> Self {
        let (theme, keymap) = (themes.fallback(), Keymap::default());
        Self {
            theme,
            themes,
            keymap,
            uses_mouse: true,
            history: None,
            state_folder: None,
            problems: Vec::new(),
        }
    }

    /// Whether there is a good theme of this name.
    pub(crate) fn check_theme(name: &str) -> Result<(), Diagnostic> {
        themes_in(config_folder().as_deref(), Abilities::default()).load(name).map(drop)
    }

    fn take(&mut self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        match entry.key {
            "theme" => match self.themes.load(entry.text()?) {
                Ok(theme) if self.themes.abilities.depth != ColorDepth::None => self.theme = theme,
                Ok(_) => {}
                // A bad theme need not cost the user their keys.
                Err(problem) if problem.line_and_column().is_some() => self.problems.push(problem),
                Err(problem) => self.problems.push(entry.blame(problem)),
            },
            "mouse" => self.uses_mouse = entry.flag()?,
            "history" => self.history = Some(parse_size(entry.text()?).map_err(|error| entry.blame(error))?),
            "keys" => entry.table()?.try_for_each(|binding| self.rebind(&binding))?,
            _ => return Err(entry.unknown(["theme", "mouse", "history", "keys"])),
        }
        Ok(())
    }

    fn rebind(&mut self, entry: &Entry<'_>) -> Result<(), Diagnostic> {
        let names = || BINDINGS.iter().map(|binding| binding.name);
        let index = names().position(|name| name == entry.key).ok_or_else(|| entry.unknown(names()))?;
        let (items, mut keys) = (entry.items(), Vec::new());
        for item in &items {
            let key: Key = item.text()?.parse().map_err(|error| item.blame(error))?;
            // Windows reports keys as they are, not as a terminal's codes.
            match key.obstacle().filter(|_| cfg!(unix)) {
                Some(obstacle) => {
                    let refusal = item.error(&format!("`{}` is left out: {obstacle}", item.text()?));
                    self.problems.push(refusal.help("choose another key").demoted());
                }
                None => keys.push(key),
            }
        }
        // A binding that is left with none of its new keys keeps its old ones.
        if items.is_empty() || !keys.is_empty() {
            self.keymap.rebind(index, keys);
        }
        Ok(())
    }
}

fn config_folder() -> Option<PathBuf> {
    etcetera::choose_base_strategy().ok().map(|folders| folders.config_dir().join(FOLDER))
}

fn themes_in(config_folder: Option<&Path>, abilities: Abilities) -> Themes {
    Themes { folder: config_folder.map(|folder| folder.join("themes")), abilities }
}
