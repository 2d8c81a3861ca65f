//! The dependencies among the direct children of one module, and the circles that they form.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::references::{Crate, Reference, child_containing};

/// A circle of modules, each of which uses the next. The last uses the first, which is the first by name.
pub(super) type Circle = Vec<String>;

pub(super) struct Graph {
    edges: BTreeMap<Edge, Vec<Reference>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    user: String,
    used: String,
}

impl Graph {
    /// Builds the graph of the children of the module `parent`. An empty `parent` is the crate's root.
    pub(super) fn of_children(parsed: &Crate, parent: &[&str]) -> Self {
        let children = parsed.children_of(parent);
        let mut edges: BTreeMap<Edge, Vec<Reference>> = BTreeMap::new();
        for reference in parsed.references() {
            if let Some(user) = child_containing(parent, &reference.module)
                && let Some(used) = child_containing(parent, &reference.target)
                && children.contains(used)
                && user != used
            {
                edges.entry(Edge { user: user.into(), used: used.into() }).or_default().push(reference);
            }
        }
        Self { edges }
    }

    /// Lists the references by which the child `user` depends on the child `used`.
    pub(super) fn references(&self, user: &str, used: &str) -> Vec<String> {
        let references = self.edges.get(&Edge { user: user.into(), used: used.into() });
        references.into_iter().flatten().map(Reference::to_string).collect()
    }

    /// Returns the shortest circle through each dependency that lies on any circle.
    pub(super) fn circles(&self) -> BTreeSet<Circle> {
        let mut circles = BTreeSet::new();
        for edge in self.edges.keys() {
            if let Some(mut circle) = self.shortest_path(&edge.used, &edge.user) {
                let first = (0..circle.len()).min_by_key(|&index| &circle[index]).unwrap();
                circle.rotate_left(first);
                circles.insert(circle);
            }
        }
        circles
    }

    /// Describes `circle` in one line, followed by a line for each reference that causes it.
    pub(super) fn describe(&self, circle: &[String]) -> String {
        let mut lines = vec![format!("{} -> {}", circle.join(" -> "), circle[0])];
        for (index, user) in circle.iter().enumerate() {
            let used = &circle[(index + 1) % circle.len()];
            lines.extend(self.references(user, used));
        }
        lines.join("\n  ")
    }

    /// Searches breadth first for a chain of dependencies. The result includes both `start` and `goal`.
    fn shortest_path(&self, start: &str, goal: &str) -> Option<Vec<String>> {
        let mut visited = BTreeSet::from([start]);
        let mut paths = VecDeque::from([vec![start.to_owned()]]);
        while let Some(path) = paths.pop_front() {
            let last = path.last().unwrap();
            if last == goal {
                return Some(path);
            }
            for edge in self.edges.keys().filter(|edge| edge.user == *last) {
                if visited.insert(&edge.used) {
                    let mut longer = path.clone();
                    longer.push(edge.used.clone());
                    paths.push_back(longer);
                }
            }
        }
        None
    }
}
