//! Tests of the checker itself, on small crates that break the rules on purpose.

use super::references::Crate;
use super::{circles_among_children, uses_of_later_layers};
use crate::call::Folder;

/// Checks a crate with the layers `lang` and `tui`, in which `lang/parse.rs` holds `code`.
fn violations_in(code: &str) -> Vec<String> {
    let folder = Folder::new()
        .with("lib.rs", "mod lang; mod tui; pub use tui::X as Exported;")
        .with("lang/mod.rs", "mod parse; struct Y;")
        .with("lang/parse.rs", code)
        .with("tui.rs", "use crate::lang::Y; pub struct X;");
    uses_of_later_layers(&Crate::read(folder.root()), &["lang", "tui"])
}

/// Finds the circles in a module `tui` whose children `a`, `b` and `c` hold the given code.
fn circles_in(a: &str, b: &str, c: &str) -> Vec<String> {
    let folder = Folder::new()
        .with("lib.rs", "mod tui;")
        .with("tui/mod.rs", "mod a; mod b; mod c; pub use a::A as Exported; struct Shared;")
        .with("tui/a.rs", a)
        .with("tui/b/mod.rs", "mod inner;")
        .with("tui/b/inner.rs", b)
        .with("tui/c.rs", c);
    circles_among_children(&Crate::read(folder.root()), &["tui"])
}

#[test]
fn a_later_layer_is_found_however_the_path_is_written() {
    for code in [
        "use crate::tui::X;",
        "use crate::{tui::X};",
        "use crate::{lang::Y, {tui::{X as Z}}};",
        "use super::super::tui::X;",
        "use super::{super::{tui::X}, Y};",
        "use crate::Exported;",
        "use crate as root; type Z = root::tui::X;",
        "use crate::*; type Z = tui::X;",
        "use crate::*; type Z = Exported;",
        "fn f() { use crate::{tui::X}; }",
        "fn f() -> Vec<crate::tui::X> { Vec::new() }",
        "fn f() { let _ = super::super::tui::X; }",
        "fn f() { let _ = vec![(1, crate::tui::X::<u8>)]; }",
        "macro_rules! m { () => { use $crate::{lang::Y, tui::{X}}; } }",
        "#[arg(default_value_t = crate::tui::X)] struct Z;",
        "/// See [`crate::tui::X`].\nstruct Z;",
        "mod inner { use super::super::super::tui::X; }",
        "#[cfg(test)]\nmod tests {}\nuse crate::tui::X;",
        "#[cfg(not(test))] mod real { use crate::tui::X; }",
    ] {
        assert_eq!(violations_in(code), ["lang/parse.rs uses tui::X"], "{code}");
    }
}

#[test]
fn importing_a_later_layer_as_a_whole_is_found() {
    for code in ["use crate::tui;", "use crate::{tui::{self as screen}};", "use crate::tui::*;"] {
        assert_eq!(violations_in(code), ["lang/parse.rs uses tui"], "{code}");
    }
}

#[test]
fn tests_strings_and_unrelated_names_are_allowed() {
    for code in [
        "use super::Y;",
        "use anyhow::anyhow; use other::tui::X;",
        "mod tui { pub struct X; } use tui::X;",
        "use crate::*; fn f(tui: u8) -> u8 { tui }",
        "const TEXT: &str = \"crate::tui::X\";",
        "#[cfg(test)] mod tests { use crate::tui::X; }",
        "#[cfg(all(test, unix))] mod tests { use crate::tui::X; }",
    ] {
        assert_eq!(violations_in(code), [""; 0], "{code}");
    }
}

#[test]
fn a_circle_of_two_is_reported_with_its_imports() {
    assert_eq!(
        circles_in("use crate::{tui::b::B};", "use super::super::a::A;", "use super::a::A;"),
        ["a -> b -> a\n  tui/a.rs uses tui::b::B\n  tui/b/inner.rs uses tui::a::A"]
    );
}

#[test]
fn a_longer_circle_is_found_through_an_imported_module_and_a_re_export() {
    assert_eq!(
        circles_in("use super::b::B;", "use crate::tui; type T = tui::c::C;", "use super::Exported;"),
        [
            "a -> b -> c -> a\n  tui/a.rs uses tui::b::B\n  tui/b/inner.rs uses tui::c::C\n  tui/c.rs uses tui::a::A"
        ]
    );
}

#[test]
fn each_circle_is_reported_once() {
    let circles = circles_in("use super::{b::B, c::C};", "use crate::tui::a::A;", "use super::a::A;");
    let headings: Vec<_> = circles.iter().map(|circle| circle.lines().next().unwrap()).collect();
    assert_eq!(headings, ["a -> b -> a", "a -> c -> a"]);
}

#[test]
fn a_shared_dependency_is_no_circle() {
    let circles =
        circles_in("use super::{b::B, c::C};", "use crate::tui::{b::B, c::C};", "use super::Shared;");
    assert_eq!(circles, [""; 0]);
}
