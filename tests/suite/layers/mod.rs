//! Checks that the modules depend on each other as `docs/architecture.md` says.

mod checker_tests;
mod graph;
mod references;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use graph::Graph;
use references::Crate;

/// Each layer may use only the layers before it.
const LAYERS: [&str; 9] = ["source", "machine", "lang", "debugger", "console", "api", "dap", "tui", "cli"];

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Lists the references from one of `layers` to a later one.
fn uses_of_later_layers(parsed: &Crate, layers: &[&str]) -> Vec<String> {
    let graph = Graph::of_children(parsed, &[]);
    let mut references = Vec::new();
    for (index, layer) in layers.iter().enumerate() {
        for later in &layers[index + 1..] {
            references.extend(graph.references(layer, later));
        }
    }
    references
}

/// Describes the circles among the direct children of the module `parent`.
fn circles_among_children(parsed: &Crate, parent: &[&str]) -> Vec<String> {
    let graph = Graph::of_children(parsed, parent);
    graph.circles().iter().map(|circle| graph.describe(circle)).collect()
}

/// Lists the files at or below `path`, except `tests.rs` and the contents of `tests/`.
fn files_without_tests(path: &Path) -> Vec<PathBuf> {
    if path.file_stem().is_some_and(|stem| stem == "tests") {
        return Vec::new();
    }
    if path.is_file() {
        return vec![path.into()];
    }
    path.read_dir().unwrap().flat_map(|entry| files_without_tests(&entry.unwrap().path())).collect()
}

#[test]
fn every_top_level_module_is_a_layer() {
    let parsed = Crate::read(&source_folder());
    let mut modules = parsed.children_of(&[]);
    // This module only re-exports items for the binary, the benchmarks and the fuzz targets.
    modules.remove("__private");
    assert_eq!(modules, BTreeSet::from(LAYERS));
}

#[test]
fn a_layer_uses_only_the_layers_before_it() {
    let references = uses_of_later_layers(&Crate::read(&source_folder()), &LAYERS);
    assert!(references.is_empty(), "a layer uses a later one:\n{}", references.join("\n"));
}

#[test]
fn the_parts_of_the_screen_import_each_other_without_a_circle() {
    let parsed = Crate::read(&source_folder());
    assert!(parsed.children_of(&["tui"]).len() > 1);
    let circles = circles_among_children(&parsed, &["tui"]);
    assert!(circles.is_empty(), "the parts of src/tui form circles:\n{}", circles.join("\n"));
}

/// This test searches the text, so that comments and messages count too.
#[test]
fn the_machine_and_the_core_name_no_language() {
    for layer in ["source", "machine", "debugger", "dap"] {
        for file in files_without_tests(&source_folder().join(layer)) {
            let text = fs::read_to_string(&file).unwrap().to_lowercase();
            let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for language in ["klein", "spin4", "cube", "90deg", "ninety"] {
                assert!(!before_tests.contains(language), "{} names {language}", file.display());
            }
        }
    }
}
