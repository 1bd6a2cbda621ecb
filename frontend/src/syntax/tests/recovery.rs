use super::generate::program;
use super::{Outcome, ParseOptions};

#[test]
fn each_broken_statement_gets_one_error() {
    let source = "let a = 1 +;
function f(x: int y) {
	return 1;
}
while a do {
	g.(1 2, [
		3,
	]);
	let b = (1;
	break;
};
let c = 1
type T = [int;
if a b then { 1; } else { 2; }
f.(;
";
    let lines: Vec<u32> = Outcome::of(source).marks().iter().map(|&(line, _)| line).collect();
    assert_eq!(lines, [1, 2, 6, 9, 12, 13, 14, 15]);
}

#[test]
fn a_broken_declaration_still_declares() {
    for (source, tree) in [
        ("let a: T = ); a;", "(let :var a (: (error)) (error)) a"),
        (
            "let (a: T, k= b c) = 1;",
            "(let (tuple :var a (: (error)) :var b (: (error)) :var c (: (error))) (: (error)) (error))",
        ),
        ("public type T = |;", "(type :public T (error))"),
        ("function f(1) {}", "(function f (parameters) (result (error)) (=> (error)))"),
        ("f.(p.);", "(call f (. p (error)))"),
        ("p.\nlet a = 1;", "(. p (error)) (let a 1)"),
    ] {
        let outcome = Outcome::of(source);
        assert_eq!((outcome.tree.as_str(), outcome.diagnostics.len()), (tree, 1), "in {source}");
    }
}

#[test]
fn input_is_unfinished_only_if_more_could_mend_it() {
    let unfinished = |source| Outcome::with(source, ParseOptions { optional_final_semicolon: true }).unfinished;
    for source in
        ["1 +", "f.(1,", "function f() {\nlet a = 1;", "'a", "'''{{ 1", "%% a", "if c", "let a =", "x.", "[[1]"]
    {
        assert!(unfinished(source), "{source}");
    }
    for source in ["", "1 + 2", "let a = 1", "if c then {}", "1 + )", "f(1, ", "{ 1 2", "@ (", "f.(1;"] {
        assert!(!unfinished(source), "{source}");
    }
}

#[test]
fn the_last_semicolon_is_optional_only_on_request() {
    assert_eq!(Outcome::of("1; 2").marks(), [(1, 1201)]);
    assert_eq!(Outcome::with("1; 2", ParseOptions { optional_final_semicolon: true }).marks(), []);
}

#[test]
fn damaged_programs_are_reported_or_formatted_without_a_panic() {
    const DEBRIS: &[&str] =
        &["", "", "{", "}", "(", "]", "'", "'''", "}}", "%", "%%", "\\", "é", "“", "\n", ".", ";", ",", "#"];
    for seed in 0..super::generate::seeds(1500) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text = program(seed).text;
        for _ in 0..random.usize(1..4) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..6));
            text.replace_range(start..end, DEBRIS[random.usize(..DEBRIS.len())]);
        }
        let outcome = Outcome::of(&text);
        if outcome.diagnostics.iter().any(|diagnostic| diagnostic.is_error()) {
            assert!(outcome.rendered().contains("main.cp:"), "seed {seed}");
        } else {
            assert!(!outcome.tree.contains("(error)"), "seed {seed}");
            super::formatting::assert_sound(&text);
        }
    }
}
