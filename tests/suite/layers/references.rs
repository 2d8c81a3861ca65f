//! Finds the items of a crate that each of its files imports or names, as absolute paths.
//!
//! Modules under `#[cfg(test)]` are left out. A `use` inside a function counts for its whole module.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use syn::buffer::{Cursor, TokenBuffer};
use syn::visit::{self, Visit};
use syn::{Expr, ItemMod, ItemUse, Lit, Meta, UseTree};

/// The segments of a path as the code has them, such as `super`, `keys` and `Key`.
type WrittenPath = Vec<String>;
/// The segments of a path from the crate's root, without the leading `crate`.
type AbsolutePath = Vec<String>;

/// One module's use of one item of the crate.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reference {
    /// The file that holds the reference, relative to the crate's source folder.
    pub file: String,
    pub module: AbsolutePath,
    pub target: AbsolutePath,
}

impl fmt::Display for Reference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} uses {}", self.file, self.target.join("::"))
    }
}

pub(super) struct Crate {
    source_folder: PathBuf,
    modules: BTreeMap<AbsolutePath, Module>,
}

impl Crate {
    /// Parses `lib.rs` in `source_folder`, and every module that it declares, directly or not.
    pub(super) fn read(source_folder: &Path) -> Self {
        let mut parsed = Self { source_folder: source_folder.into(), modules: BTreeMap::new() };
        parsed.add_file(Vec::new(), "lib.rs");
        parsed
    }

    /// Returns the names of the modules that `parent` declares.
    pub(super) fn children_of(&self, parent: &[&str]) -> BTreeSet<&str> {
        self.modules.keys().filter_map(|path| child_containing(parent, path)).collect()
    }

    pub(super) fn references(&self) -> BTreeSet<Reference> {
        let mut references = BTreeSet::new();
        for (path, module) in &self.modules {
            let mut resolver = Resolver { modules: &self.modules, user: path, pending: Vec::new() };
            let mut targets = Vec::new();
            for written in module.imports.iter().map(|import| &import.path).chain(&module.globs) {
                targets.extend(resolver.resolve(path, written));
            }
            for written in &module.mentions {
                // Outside a `use`, a lone name that matches a module's is a variable or a field.
                if let Some(target) = resolver.resolve(path, written)
                    && (written.len() > 1 || !self.modules.contains_key(&target))
                {
                    targets.push(target);
                }
            }
            for target in targets {
                references.insert(Reference { file: module.file.clone(), module: path.clone(), target });
            }
        }
        references
    }

    fn add_file(&mut self, path: AbsolutePath, file: &str) {
        let text = fs::read_to_string(self.source_folder.join(file)).unwrap();
        let syntax = syn::parse_file(&text).unwrap_or_else(|error| panic!("cannot parse {file}: {error}"));
        self.add_module(path, file, &syntax.items);
    }

    fn add_module(&mut self, path: AbsolutePath, file: &str, items: &[syn::Item]) {
        let mut module = Module { file: file.into(), ..Module::default() };
        for item in items {
            match item {
                syn::Item::Mod(child) if is_test_only(child) => {}
                syn::Item::Mod(child) => {
                    let child_path = joined(&path, &child.ident.to_string());
                    match &child.content {
                        Some((_, items)) => self.add_module(child_path, file, items),
                        None => {
                            let child_file = self.file_of(&child_path);
                            self.add_file(child_path, &child_file);
                        }
                    }
                }
                _ => module.visit_item(item),
            }
        }
        self.modules.insert(path, module);
    }

    fn file_of(&self, module: &[String]) -> String {
        let stem = module.join("/");
        let file = format!("{stem}.rs");
        if self.source_folder.join(&file).exists() { file } else { format!("{stem}/mod.rs") }
    }
}

/// Returns the name of the direct child of `parent` that `path` lies in.
pub(super) fn child_containing<'a>(parent: &[&str], path: &'a [String]) -> Option<&'a str> {
    let child = path.get(parent.len())?;
    (path[..parent.len()] == *parent).then_some(child)
}

fn joined(path: &[String], name: &str) -> Vec<String> {
    let mut path = path.to_vec();
    path.push(name.into());
    path
}

/// Returns whether `module` has `#[cfg(test)]` or `#[cfg(all(test, …))]`.
fn is_test_only(module: &ItemMod) -> bool {
    module.attrs.iter().any(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("cfg") => {
            let condition = list.tokens.to_string().replace(' ', "");
            condition == "test" || condition.starts_with("all(test,")
        }
        _ => false,
    })
}

/// The paths that are written in one module.
#[derive(Default)]
struct Module {
    file: String,
    imports: Vec<Import>,
    /// The `path` of each `use path::*`.
    globs: Vec<WrittenPath>,
    /// Every other path: in types, expressions, patterns, macros, attributes and doc links.
    mentions: Vec<WrittenPath>,
}

/// One leaf of a `use`, which makes `path` available as `name`.
struct Import {
    name: String,
    path: WrittenPath,
}

impl Module {
    /// Adds each leaf of `tree`. `prefix` holds the segments that lead to `tree`.
    fn add_use_tree(&mut self, prefix: &[String], tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.add_use_tree(&joined(prefix, &path.ident.to_string()), &path.tree),
            UseTree::Group(group) => {
                for item in &group.items {
                    self.add_use_tree(prefix, item);
                }
            }
            UseTree::Glob(_) => self.globs.push(prefix.to_vec()),
            UseTree::Name(leaf) => {
                let path = if leaf.ident == "self" {
                    prefix.to_vec()
                } else {
                    joined(prefix, &leaf.ident.to_string())
                };
                self.imports.push(Import { name: path.last().unwrap().clone(), path });
            }
            UseTree::Rename(leaf) => {
                let path = joined(prefix, &leaf.ident.to_string());
                self.imports.push(Import { name: leaf.rename.to_string(), path });
            }
        }
    }

    /// Adds each path among the unparsed tokens of a macro or an attribute.
    ///
    /// `prefix` holds the segments before the braces, if the tokens are the inside of `prefix::{…}`.
    fn add_paths_in_tokens(&mut self, prefix: &[String], mut cursor: Cursor<'_>) {
        // The segments that the next token continues. They are more than `prefix` only after a `::`.
        let mut leading = prefix.to_vec();
        while let Some((_, mut rest)) = cursor.token_tree() {
            let mut next_leading = prefix.to_vec();
            if let Some((inside, ..)) = cursor.any_group() {
                self.add_paths_in_tokens(&leading, inside);
            } else if let Some((name, _)) = cursor.ident() {
                let path = joined(&leading, &name.to_string());
                match skip_path_separator(rest) {
                    Some(after_separator) => {
                        next_leading = path;
                        rest = after_separator;
                    }
                    None => self.mentions.push(path),
                }
            } else if leading != prefix {
                // The path goes on with `<`, `*` or a macro's variable.
                self.mentions.push(leading);
            }
            leading = next_leading;
            cursor = rest;
        }
    }

    /// Adds each path in a doc comment that starts with `crate::` or `super::`.
    fn add_paths_in_doc_comment(&mut self, text: &str) {
        let is_part_of_path = |character: char| character.is_alphanumeric() || "_:".contains(character);
        for word in text.split(|character| !is_part_of_path(character)) {
            if word.starts_with("crate::") || word.starts_with("super::") {
                self.mentions.push(word.split("::").map(String::from).collect());
            }
        }
    }
}

/// Returns the position after the `::` at `cursor`, if there is one.
fn skip_path_separator(cursor: Cursor<'_>) -> Option<Cursor<'_>> {
    let (first, rest) = cursor.punct()?;
    let (second, rest) = rest.punct()?;
    (first.as_char() == ':' && second.as_char() == ':').then_some(rest)
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_use_tree(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.add_paths_in_tokens(&[], TokenBuffer::new2(call.tokens.clone()).begin());
    }

    fn visit_meta(&mut self, meta: &Meta) {
        if let Meta::List(list) = meta {
            self.add_paths_in_tokens(&[], TokenBuffer::new2(list.tokens.clone()).begin());
        } else if let Meta::NameValue(pair) = meta
            && let Expr::Lit(value) = &pair.value
            && let Lit::Str(text) = &value.lit
        {
            self.add_paths_in_doc_comment(&text.value());
        }
    }
}

/// Makes the paths of one module absolute.
struct Resolver<'a> {
    modules: &'a BTreeMap<AbsolutePath, Module>,
    /// The module whose paths are resolved.
    user: &'a [String],
    /// The names whose lookup is in progress. Without this list, `use anyhow::anyhow` would be followed for ever.
    pending: Vec<AbsolutePath>,
}

impl Resolver<'_> {
    /// Resolves a path that is written in the module `scope`.
    ///
    /// Returns `None` if the path starts with another crate, a variable, or an item that `scope` itself defines.
    fn resolve(&mut self, scope: &[String], written: &[String]) -> Option<AbsolutePath> {
        let mut current = scope.to_vec();
        for (index, segment) in written.iter().enumerate() {
            match segment.as_str() {
                "crate" => current.clear(),
                "self" => {}
                "super" => {
                    current.pop();
                }
                name => match self.look_up(&current, name) {
                    Some(found) => current = found,
                    None if index == 0 => return None,
                    None => current.push(name.into()),
                },
            }
        }
        Some(current)
    }

    /// Finds `name` among the submodules and the imports of the module `scope`.
    ///
    /// Imports are followed only in `user` and its ancestors, where they could hide a dependency. What another module
    /// re-exports is that module's own interface.
    fn look_up(&mut self, scope: &[String], name: &str) -> Option<AbsolutePath> {
        let path = joined(scope, name);
        if self.modules.contains_key(&path) {
            return Some(path);
        }
        if !self.user.starts_with(scope) || self.pending.contains(&path) {
            return None;
        }
        self.pending.push(path);
        let found = self.look_up_in_imports(scope, name);
        self.pending.pop();
        found
    }

    fn look_up_in_imports(&mut self, scope: &[String], name: &str) -> Option<AbsolutePath> {
        let module = &self.modules[scope];
        if let Some(import) = module.imports.iter().find(|import| import.name == name) {
            return self.resolve(scope, &import.path);
        }
        module.globs.iter().find_map(|glob| {
            let imported_module = self.resolve(scope, glob)?;
            self.look_up(&imported_module, name)
        })
    }
}
