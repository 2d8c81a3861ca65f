//! Copies of the texts that remembered breakpoints were set in. With them, a breakpoint can follow later edits.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use super::{create_private_folder, short_hash};
use crate::source::{Source, write_safely};

/// A folder of texts, each named by its hash.
pub(super) struct Texts {
    folder: PathBuf,
    /// The texts that have been registered or read, so that none is hashed or read twice.
    cache: Vec<NamedText>,
}

struct NamedText {
    name: String,
    source: Arc<Source>,
}

impl Texts {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder, cache: Vec::new() }
    }

    /// Makes `source` known to [`Texts::get`] and [`Texts::store`], and returns its name.
    pub(super) fn register(&mut self, source: &Arc<Source>) -> String {
        if let Some(cached) = self.cache.iter().find(|cached| Arc::ptr_eq(&cached.source, source)) {
            return cached.name.clone();
        }
        // A text that only the cache still holds is of no more use.
        self.cache.retain(|cached| Arc::strong_count(&cached.source) > 1);
        let name = short_hash(source.text().as_bytes());
        self.cache.push(NamedText { name: name.clone(), source: Arc::clone(source) });
        name
    }

    /// Returns the text called `name`, unless its copy is missing or damaged.
    pub(super) fn get(&mut self, name: &str) -> Option<Arc<Source>> {
        if let Some(cached) = self.cache.iter().find(|cached| cached.name == name) {
            return Some(Arc::clone(&cached.source));
        }
        // The name comes from a file, and must not lead out of the folder.
        if !name.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return None;
        }
        let text = fs::read_to_string(self.folder.join(name)).ok()?;
        if short_hash(text.as_bytes()) != name {
            return None;
        }
        let source = Arc::new(Source::new("", text));
        self.cache.push(NamedText { name: name.into(), source: Arc::clone(&source) });
        Some(source)
    }

    /// Writes a copy of each text in `names` that has none yet.
    ///
    /// Errors are ignored. If a missing copy matters, the user is warned when the stops are restored.
    pub(super) fn store(&self, names: &HashSet<String>) {
        for cached in self.cache.iter().filter(|cached| names.contains(&cached.name)) {
            let path = self.folder.join(&cached.name);
            if !path.exists() && create_private_folder(&self.folder).is_ok() {
                let _ = write_safely(&path, cached.source.text());
            }
        }
    }

    /// Deletes every copy that is not in `names`.
    pub(super) fn keep_only(&self, names: &HashSet<String>) {
        let Ok(files) = self.folder.read_dir() else { return };
        for file in files.flatten() {
            if !names.contains(&*file.file_name().to_string_lossy()) {
                let _ = fs::remove_file(file.path());
            }
        }
    }
}
