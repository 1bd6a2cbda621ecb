//! What the compiler promises of layouts and of the code that it emits.

use crate::support::dump;

/// The instructions of function `f`, as the optimiser leaves them.
fn instructions(source: &str) -> Vec<String> {
    let text = dump("ir", source);
    let function = text.split("\n\n").find(|function| function.starts_with("function f ")).expect("`f` is dumped");
    let operation = |line: &str| Some(line.rsplit(" = ").next()?.split_whitespace().next()?.to_owned());
    function.lines().skip(1).filter(|line| line.starts_with("    ")).filter_map(operation).collect()
}

fn count(instructions: &[String], kinds: &[&str]) -> usize {
    instructions.iter().filter(|instruction| kinds.contains(&instruction.as_str())).count()
}

const CALLS: &[&str] = &["call", "builtin", "new"];
const TESTS: &[&str] = &["guard", "eq", "ne", "lt", "le", "gt", "ge", "ult", "ule", "ugt", "uge"];
const ROW: &str = "type Row = [id: int, score?: 0 .. 100, weight?: float];";

#[test]
fn a_required_entry_is_a_register_or_one_load() {
    assert_eq!(instructions(&format!("{ROW} function f(row: Row): int => row.id;")), ["return"]);
    let boxed = instructions("type Link = [id: int, next: Link?]; function f(link: Link): int => link.id;");
    assert_eq!((count(&boxed, &["load"]), boxed.len()), (1, 2), "{boxed:?}");
}

#[test]
fn an_optional_entry_adds_one_test_and_no_call() {
    for body in ["int => row!.score", "int? => row?.score", "float => row!.weight", "float? => row?.weight"] {
        let code = instructions(&format!("{ROW} function f(row: Row): {body};"));
        assert!(count(&code, TESTS) <= 1 && count(&code, CALLS) == 0, "{body}: {code:?}");
        assert_eq!(count(&code, &["guard"]), usize::from(body.contains('!')), "{body}: {code:?}");
    }
}

#[test]
fn a_narrowed_entry_is_not_tested_again() {
    let code = instructions("function f(t: [int, ?: float]): float => if t.count > 1 then t.1 else 0.5;");
    assert_eq!(count(&code, &["guard"]), 0, "{code:?}");
}

#[test]
fn a_tuple_of_floats_travels_in_registers() {
    let source = "function f(v: [float, float, float]): [float, float, float] => [v.1 * 2.0, v.2, v.0];";
    assert_eq!(count(&instructions(source), &[CALLS, &["load", "store"]].concat()), 0);
    let boxing = "function f(v: [float, float, float]): anything => v;";
    assert_eq!(count(&instructions(boxing), CALLS), 1);
}

#[test]
fn layouts_show_sizes_offsets_machine_types_and_presence() {
    let text = dump("layouts", "type P = [x: float, y: float, tag?: 0 .. 100]; let bytes = List.<0 ... 255>();");
    for line in [
        "P: 20 bytes",
        "  tag?: 0 ... 99, u8 at offset 16; presence: absent when the u8 at offset 16 is 100",
        "  y: float, f64 at offset 8",
        "  each item: 1 byte, u8 at offset 0",
    ] {
        assert!(text.lines().any(|own| own == line), "{line:?} is not in:\n{text}");
    }
}

#[test]
fn every_stage_can_be_dumped() {
    let source = "function triple(n: 0 .. 9): int => n * 3; print.(triple.(2));";
    for (stage, mark) in [
        ("ast", "(n * 3)"),
        ("types", "n: 0 ... 8"),
        ("ir", "mul"),
        ("bytecode", "Mul"),
        ("clif", "iadd"),
        ("asm", "ret"),
    ] {
        let text = dump(stage, source);
        assert!(text.contains("triple") && text.contains(mark), "{stage}:\n{text}");
    }
}
