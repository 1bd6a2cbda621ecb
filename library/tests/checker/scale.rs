//! Programs that would never finish checking if shared types or nested literals were visited once for each path.

use super::Session;
use counterpoint_frontend::check::Options;

const DEPTH: usize = 60;

fn chain(name: &str, first: &str, next: &str) -> String {
    let level = |n: usize| format!("type {name}{} = {};\n", n + 1, next.replace('@', &format!("{name}{n}")));
    format!("type {name}0 = {first};\n") + &(0..DEPTH).map(level).collect::<String>()
}

fn codes(text: &str) -> Vec<u16> {
    Session::new(Options::default()).codes(text)
}

#[test]
fn doubling_aliases() {
    let aliases =
        chain("A", "0 | 1", "[@, @]") + &chain("B", "int", "[@, @, ?: str] | [@]") + &chain("C", "str", "[@, @]");
    let uses = format!(
        "function f(a: A{DEPTH}): B{DEPTH} => a;
        function g(a: A{DEPTH}): C{DEPTH} => a;
        function h(b: B{DEPTH}): bool => b is <A{DEPTH}>;
        type Both = A{DEPTH} & C{DEPTH};"
    );
    assert_eq!(codes(&(aliases + &uses)), [2303]);
}

#[test]
fn nested_literals_against_unions() {
    let nested = |core: &str| format!("{}{core}{}", "[".repeat(DEPTH), ", 1]".repeat(DEPTH));
    let alias = "type T = [T, str] | [T, float] | [T, 2] | null;";
    assert_eq!(codes(&format!("{alias} let t: T = {};", nested("null"))), []);
    assert_eq!(codes(&format!("{alias} let t: T = {};", nested("true"))), [2303]);
}

#[test]
fn nested_generic_calls_and_doubling_values() {
    let calls = format!("{}1{}", "twice.(".repeat(DEPTH), ")".repeat(DEPTH));
    let doubled: String = (0..DEPTH).map(|n| format!("let v{} = [v{n}, v{n}];", n + 1)).collect();
    assert_eq!(
        codes(&format!("function twice<T>(x: T): [T, T] => [x, x]; let v0 = {calls}; {doubled} let var w = v{DEPTH};")),
        []
    );
}

#[test]
fn nested_literals_against_rival_recursive_unions() {
    let literal = format!("{}null{}", "[".repeat(DEPTH), ", 1]".repeat(DEPTH));
    let aliases = "type A = [A, float] | [B, int] | null; type B = [A, int] | [B, float] | null;";
    assert_eq!(codes(&format!("{aliases} let a: A = {literal};")), []);
}

#[test]
fn alias_instances_at_and_past_their_limit() {
    let expanding = |count: usize| {
        let items: Vec<String> = (0..count).map(|n| format!("Box.<{n}>")).collect();
        codes(&format!("type Box<T> = [T]; function f(all: [{}]): void {{}}", items.join(", ")))
    };
    assert_eq!(expanding(counterpoint_frontend::limits::MAX_ALIAS_INSTANCES), []);
    assert_eq!(expanding(counterpoint_frontend::limits::MAX_ALIAS_INSTANCES + 1), [2308]);
}
