//! The layers keep to what `docs/architecture.md` says of them.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may use only those before it.
const LAYERS: [&str; 9] = ["source", "machine", "lang", "debugger", "console", "api", "dap", "tui", "cli"];

/// The code below `path`, without tests.
fn code(path: &Path) -> Vec<(PathBuf, String)> {
    match path.read_dir() {
        _ if path.file_stem().is_some_and(|stem| stem == "tests") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| code(&entry.unwrap().path())).collect(),
        Err(_) => vec![(
            path.into(),
            fs::read_to_string(path).unwrap().split("#[cfg(test)]\nmod").next().unwrap().into(),
        )],
    }
}

#[track_caller]
fn assert_never_names(path: &str, words: &[String]) {
    for (file, text) in code(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(path)) {
        let found: Vec<_> = words.iter().filter(|word| text.to_lowercase().contains(*word)).collect();
        assert!(found.is_empty(), "{} names {found:?}", file.display());
    }
}

#[test]
fn a_layer_uses_only_those_before_it() {
    for (index, layer) in LAYERS.iter().enumerate() {
        assert_never_names(
            layer,
            &LAYERS[index + 1..].iter().map(|later| format!("crate::{later}::")).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn the_machine_and_the_core_name_no_language() {
    for layer in ["source", "machine", "debugger", "dap"] {
        assert_never_names(layer, &["klein", "spin4", "cube", "90deg", "ninety"].map(String::from));
    }
}

#[test]
fn the_parts_of_the_screen_import_one_way() {
    let parts = [
        "widgets",
        "draft.rs",
        "component.rs",
        "overlays",
        "bars",
        "panes",
        "panels",
        "editor",
        "views",
        "app",
        "host",
    ];
    for (index, part) in parts.iter().enumerate() {
        let later = parts[index + 1..].iter().map(|later| later.trim_end_matches(".rs"));
        let paths = later.flat_map(|later| [format!("tui::{later}::"), format!("super::{later}::")]);
        assert_never_names(&format!("tui/{part}"), &paths.collect::<Vec<_>>());
    }
}
