//! Dependencies point one way between the folders of every crate.
//!
//! The *members* of a folder are the files and folders directly in it. No circle of imports among them may pass through
//! a folder. Files may import each other, and a folder's `mod.rs`, which ties the members together, is not one of them.
//! Code under `#[cfg(test)]` is left out.

mod graph;
mod modules;
mod platform;

use std::path::Path;

use self::graph::circles;
use crate::support::Sandbox;

#[test]
fn no_crate_has_an_import_circle_between_its_folders() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = workspace.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let crates = folders.chain([".".to_owned()]).filter(|name| workspace.join(name).join("Cargo.toml").exists());
    let mut report = String::new();
    for name in crates {
        let roots = ["src/lib.rs", "src/main.rs"].map(|root| workspace.join(&name).join(root));
        assert!(roots.iter().any(|root| root.exists()), "{name} has no root file");
        for circle in roots.iter().filter(|root| root.exists()).flat_map(|root| circles(root)) {
            report += &format!("{name}: {circle}\n");
        }
    }
    assert!(report.is_empty(), "\n{report}");
}

/// The members of each circle in a made-up crate.
fn circles_in(files: &[(&str, &str)]) -> Vec<String> {
    let sandbox = files.iter().fold(Sandbox::new(), |sandbox, (name, text)| sandbox.with(name, text));
    circles(&sandbox.path("lib.rs")).iter().map(|circle| circle.members.join(" ")).collect()
}

/// Whether there is a circle when `high/` imports `low/`, and `low/inner.rs` has this text.
fn closes_a_circle(inner: &str) -> bool {
    let found = circles_in(&[
        (
            "lib.rs",
            "mod high; mod low; mod shared; pub use high::Top as Renamed; pub use high::*; pub use shared::Shared; pub struct Root;",
        ),
        ("shared.rs", "pub struct Shared;"),
        ("high/mod.rs", "use crate::low::Bottom; pub struct Top; pub fn call() {}"),
        ("low/mod.rs", "mod inner; pub struct Bottom;"),
        ("low/inner.rs", inner),
    ]);
    assert!(found.is_empty() || found == ["high/ low/"], "{found:?}");
    !found.is_empty()
}

#[test]
fn every_way_of_naming_another_folder_counts() {
    for inner in [
        "use crate::high::Top;",
        "use crate::{Shared, high::{self as other}};",
        "use super::super::high::*;",
        "use crate::Renamed;",
        "use crate::call;",
        "use crate::*; fn f() { high::call() }",
        "fn f() { crate::high::call() }",
        "fn f(top: crate::high::Top) {}",
        "fn f() { println!(\"{}\", super::super::high::call()); }",
        "mod nested { use super::super::super::high::Top; }",
        "#[cfg(test)] use std::fmt; use crate::high::Top;",
        "fn f() -> impl Sized + use<> { crate::high::call() }",
    ] {
        assert!(closes_a_circle(inner), "{inner}");
    }
}

#[test]
fn comments_strings_tests_and_shared_items_do_not_count() {
    for inner in [
        "// use crate::high::Top;\n/// See [`crate::high::Top`].\nconst TEXT: &str = \"crate::high::Top\";",
        "#[cfg(test)] mod tests { use crate::high::Top; }",
        "use crate::{Root, Shared}; use super::Bottom;",
        "use other_crate::high::Top; fn f() { other_crate::high::call() }",
    ] {
        assert!(!closes_a_circle(inner), "{inner}");
    }
}

#[test]
fn circles_are_found_at_any_depth_and_through_files() {
    let found = circles_in(&[
        ("lib.rs", "mod outer; mod one; mod two;"),
        ("one.rs", "use crate::two::Two; pub struct One;"),
        ("two.rs", "use crate::one::One; pub struct Two;"),
        ("outer/mod.rs", "mod a; mod b; mod between; mod apart; use self::a::A;"),
        ("outer/a.rs", "mod part; pub struct A;"),
        ("outer/a/part.rs", "use crate::outer::b::B;"),
        ("outer/b/mod.rs", "use super::between::Between; pub struct B;"),
        ("outer/between.rs", "use super::A; pub struct Between;"),
        ("outer/apart/mod.rs", "use super::A;"),
    ]);
    assert_eq!(found, ["outer/a/ outer/b/ outer/between.rs"]);
}
