//! Resolves the paths that modules mention, and finds the circles among the members of each folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::Path;

use super::modules::{Modules, Segments, read_crate};

/// Bounds the following of re-exports, since glob imports may form a loop.
const MAX_REEXPORTS: usize = 6;

/// A strongly connected set of members of one folder, of which at least one is a folder itself.
pub struct Circle {
    pub members: Vec<String>,
    /// One example of each import into or out of a folder in the set.
    imports: Vec<String>,
}

impl fmt::Display for Circle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "a circle of {}", self.members.join(", "))?;
        self.imports.iter().try_for_each(|import| writeln!(f, "    {import}"))
    }
}

/// For each member of any folder, the members of the same folder that it imports, each with an example.
type Graph = BTreeMap<Segments, BTreeMap<Segments, String>>;

pub fn circles(root: &Path) -> Vec<Circle> {
    let modules = read_crate(root);
    let graph = graph(&modules);
    let name = |member: &Segments| member.join("/") + if modules[member].is_folder { "/" } else { ".rs" };
    let component = |start: &Segments| -> BTreeSet<_> {
        reachable(&graph, start).into_iter().filter(|&other| reachable(&graph, other).contains(start)).collect()
    };
    let components: BTreeSet<_> = graph.keys().filter(|&member| modules[member].is_folder).map(component).collect();
    let circle = |members: BTreeSet<&Segments>| {
        let edges = members.iter().flat_map(|&from| graph[from].iter().map(move |(to, example)| (from, to, example)));
        let imports = edges
            .filter(|&(from, to, _)| members.contains(to) && (modules[from].is_folder || modules[to].is_folder))
            .map(|(from, to, example)| format!("{} -> {}: {example}", name(from), name(to)));
        Circle { imports: imports.collect(), members: members.iter().map(|member| name(member)).collect() }
    };
    components.into_iter().filter(|members| !members.is_empty()).map(circle).collect()
}

fn graph(modules: &Modules) -> Graph {
    let mut graph = Graph::new();
    for (user, module) in modules {
        for path in &module.mentions {
            let Some(used) = (Resolver { modules, user }).resolve(user, path, MAX_REEXPORTS) else { continue };
            // The two part ways in some folder, unless one contains the other.
            if let Some(depth) = user.iter().zip(&used).position(|(a, b)| a != b) {
                let example = || format!("{} names {}", user.join("::"), path.join("::"));
                graph
                    .entry(user[..=depth].to_vec())
                    .or_default()
                    .entry(used[..=depth].to_vec())
                    .or_insert_with(example);
            }
        }
    }
    graph
}

/// All that one or more imports lead to from `start`.
fn reachable<'a>(graph: &'a Graph, start: &Segments) -> BTreeSet<&'a Segments> {
    let successors = |member: &Segments| graph.get(member).into_iter().flat_map(BTreeMap::keys);
    let (mut seen, mut pending) = (BTreeSet::new(), Vec::from_iter(successors(start)));
    while let Some(member) = pending.pop() {
        if seen.insert(member) {
            pending.extend(successors(member));
        }
    }
    seen
}

/// Finds the modules that `user` depends on.
struct Resolver<'a> {
    modules: &'a Modules,
    user: &'a Segments,
}

impl Resolver<'_> {
    /// The module that a path, written in `scope`, leads into. `None` if it leads out of the crate.
    ///
    /// Re-exports are followed only in the modules around the user. Any other module is depended on for whatever it
    /// offers, wherever it has that from.
    fn resolve(&self, scope: &[String], path: &[String], fuel: usize) -> Option<Segments> {
        let Some((first, rest)) = path.split_first() else { return Some(scope.to_vec()) };
        let (module, child) = (self.modules.get(scope)?, [scope, std::slice::from_ref(first)].concat());
        match first.as_str() {
            "crate" => self.resolve(&[], rest, fuel),
            "self" => self.resolve(scope, rest, fuel),
            "super" => self.resolve(scope.split_last()?.1, rest, fuel),
            _ if self.modules.contains_key(&child) => self.resolve(&child, rest, fuel),
            _ if module.items.contains(first) => Some(scope.to_vec()),
            _ => match module.imports.get(first) {
                Some(_) if !self.user.starts_with(scope) => Some(scope.to_vec()),
                Some(origin) => self.resolve(scope, &[origin, rest].concat(), fuel.checked_sub(1)?),
                None => {
                    let through = |glob: &Segments| self.resolve(scope, &[glob, path].concat(), fuel.checked_sub(1)?);
                    // A name that is not found may have been declared by a macro. After a glob, it may be anywhere.
                    let is_explicit = fuel == MAX_REEXPORTS && !self.user.starts_with(scope);
                    module.globs.iter().find_map(through).or_else(|| is_explicit.then(|| scope.to_vec()))
                }
            },
        }
    }
}
