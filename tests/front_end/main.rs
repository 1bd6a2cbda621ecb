//! What scripts cannot show of the front end, through the real binary.

mod folding;
mod links;
mod long_chains;
mod recovery;
#[allow(dead_code, reason = "these tests use only a part of it")]
#[path = "../product/support.rs"]
mod support;

use self::support::Sandbox;

/// The line and column of each error or warning.
fn errors(source: &str) -> Vec<String> {
    let outcome = Sandbox::new().with("a.cp", source).run(&["check", "a.cp"]);
    let places: Vec<_> =
        outcome.stderr.lines().filter_map(|line| Some(line.split_once("--> a.cp:")?.1.to_owned())).collect();
    // A crash names no place either, and must not pass for a clean check.
    assert!(outcome.status == Some(0) || outcome.status == Some(1) && !places.is_empty(), "{outcome:?}");
    places
}
