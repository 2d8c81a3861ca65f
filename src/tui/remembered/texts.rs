//! Copies of the texts that remembered breakpoints were set in, so that they can be followed through later edits.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use super::create_private_folder;
use crate::console::saved::sha256;
use crate::source::{Source, write_atomically};

/// A folder of texts, each named by its hash.
pub(super) struct Texts {
    folder: PathBuf,
    /// Those that have been hashed or read.
    known: Vec<(String, Arc<Source>)>,
}

impl Texts {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder, known: Vec::new() }
    }

    pub(super) fn name_of(&mut self, text: &Arc<Source>) -> String {
        if let Some((name, _)) = self.known.iter().find(|(_, known)| Arc::ptr_eq(known, text)) {
            return name.clone();
        }
        // A text that only this list still holds is of no more use.
        self.known.retain(|(_, known)| Arc::strong_count(known) > 1);
        self.known.push((hash(text.text()), Arc::clone(text)));
        self.name_of(text)
    }

    pub(super) fn get(&mut self, name: &str) -> Option<Arc<Source>> {
        if let Some((_, text)) = self.known.iter().find(|(known, _)| known == name) {
            return Some(Arc::clone(text));
        }
        let path = name.bytes().all(|byte| byte.is_ascii_hexdigit()).then(|| self.folder.join(name))?;
        let text =
            Arc::new(Source::new("", fs::read_to_string(path).ok().filter(|text| hash(text) == name)?));
        self.known.push((name.into(), Arc::clone(&text)));
        Some(text)
    }

    /// A text that cannot be written is missed later, and that is reported then.
    pub(super) fn store(&self, names: &HashSet<String>) {
        for (name, text) in self.known.iter().filter(|(name, _)| names.contains(name)) {
            let path = self.folder.join(name);
            if !path.exists() && create_private_folder(&self.folder).is_ok() {
                let _ = write_atomically(&path, text.text());
            }
        }
    }

    pub(super) fn keep_only(&self, names: &HashSet<String>) {
        for entry in self.folder.read_dir().into_iter().flatten().flatten() {
            if !names.contains(&*entry.file_name().to_string_lossy()) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}

fn hash(text: &str) -> String {
    sha256(text.as_bytes())[..32].into()
}
