//! Each limit in `docs/limits.md`, at its value and past it; and long or deeply shared input that meets no limit.

use std::fmt::Write;

use counterpoint_frontend::limits::{
    MAX_IMPORT_DEPTH, MAX_NESTING, MAX_SOURCE_BYTES, MAX_TUPLE_ITEMS, MAX_TYPE_DEPTH, MAX_UNION_MEMBERS,
};
use counterpoint_ir::lower::MAX_SPECIALISATIONS;

use crate::support::{Sandbox, in_every_tier};

#[track_caller]
fn prints(source: &str, expected: &str) {
    for outcome in in_every_tier(source, &[]) {
        assert_eq!(outcome.success().trim_end(), expected);
    }
}

#[track_caller]
fn is_refused(source: &str, code: &str) {
    Sandbox::new().pipe(&["run", "-"], source).fails_with(1, code);
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting() {
    let forms: [&dyn Fn(usize) -> String; 5] = [
        &|depth| format!("let x = {}; print.(x);", nested("(", "1", ")", depth)),
        &|depth| format!("let x = {}; print.(x.count);", nested("[", "1", "]", depth)),
        &|depth| format!("let x: {}? = null; print.(1);", nested("[", "int", "]", depth - 1)),
        &|depth| format!("let {} = {}; print.(x);", nested("[", "x", "]", depth), nested("[", "1", "]", depth)),
        &|depth| format!("{} print.(1);", nested("{", "", "}", depth)),
    ];
    for form in forms {
        // The innermost operand is a level too.
        prints(&form(MAX_NESTING as usize - 1), "1");
        is_refused(&form(MAX_NESTING as usize + 2), "1202");
        is_refused(&form(200_000), "1202");
    }
}

#[test]
fn source_size() {
    let source = |size: usize| format!("print.(1);{}", " ".repeat(size - 10));
    assert_eq!(Sandbox::new().pipe(&["run", "-"], &source(MAX_SOURCE_BYTES)).success(), "1\n");
    is_refused(&source(MAX_SOURCE_BYTES + 1), "1202");
    is_refused("from '/dev/zero' import anything_at_all;", "1202");
}

#[test]
fn repeated_items() {
    let source = |count| format!("function f(t: int[{count}]?): int => t?.count || 0; print.(f.(null));");
    prints(&source(MAX_TUPLE_ITEMS), "0");
    is_refused(&source(MAX_TUPLE_ITEMS + 1), "2308");
}

#[test]
fn union_members() {
    let source = |count| {
        format!("type U = {}; let u: U = [7, 1]; print.(u.0);", joined(count, " | ", |n| format!("[{n}, int]")))
    };
    prints(&source(MAX_UNION_MEMBERS), "7");
    is_refused(&source(MAX_UNION_MEMBERS + 1), "2308");
}

#[test]
fn depth_of_types() {
    let source = |depth| {
        format!(
            "type T0 = int; {} let x = List.<T{depth}>(); print.(x);",
            joined(depth, "", |n| format!("type T{} = [T{n}];", n + 1))
        )
    };
    prints(&source(MAX_TYPE_DEPTH - 1), "[]");
    is_refused(&source(MAX_TYPE_DEPTH + 1), "2308");
}

#[test]
fn generic_expansion() {
    is_refused("type Grow<T> = [T, Grow.<[T]>] | null; let x: Grow.<int> = null;", "2308");
    // Each level calls the next with two different type arguments.
    let source = |levels: u32| {
        let level = |n| {
            format!(
                "function f{n}<T narrows Object>(x: T): int => if args.count > 0 then f{0}.([x, null]) + f{0}.([null, x]) else 1;",
                n + 1
            )
        };
        format!("{} function f{levels}<T>(x: T): int => 1; print.(f0.(.A));", joined(levels as usize, "", level))
    };
    let levels = MAX_SPECIALISATIONS.ilog2() - 1;
    assert_eq!(Sandbox::new().pipe(&["run", "-"], &source(levels)).success(), "1\n");
    is_refused(&source(levels + 1), "2308");
    is_refused(&source(60), "2308");
}

#[test]
fn depth_of_imports() {
    let link = |sandbox: Sandbox, n: usize| {
        sandbox.with(&format!("{n}.cp"), format!("from './{}.cp' import f{0}; public let f{n} = f{0} + 1;", n - 1))
    };
    let sandbox = (1..=MAX_IMPORT_DEPTH + 1).fold(Sandbox::new().with("0.cp", "public let f0 = 0;"), link);
    sandbox.run(&["run", &format!("{MAX_IMPORT_DEPTH}.cp")]).success();
    sandbox.run(&["run", &format!("{}.cp", MAX_IMPORT_DEPTH + 1)]).fails_with(1, "imports nest more than");
}

#[test]
fn call_depth() {
    let locals = joined(40, "", |n| format!("let v{n} = n * {n};"));
    let sum = joined(40, " + ", |n| format!("v{n} / 1_000_000_000_000"));
    let source = |depth| {
        format!(
            "function f(n: int): int {{ {locals} return if n == 0 then 0 else 1 + f.(n - 1) + {sum}; }} print.(f.({depth}));"
        )
    };
    prints(&source(100_000), "100000");
    in_every_tier(&source(-1), &[]).iter().for_each(|outcome| outcome.fails_with(1, "3401"));
}

#[test]
fn heap() {
    let source = |bytes| format!("print.(List.filled.<0 .. 256>({bytes}, 1).count);");
    for outcome in in_every_tier(&source(60 << 20), &["--max-heap", "64M"]) {
        assert_eq!(outcome.success(), format!("{}\n", 60 << 20));
    }
    in_every_tier(&source(65 << 20), &["--max-heap", "64M"]).iter().for_each(|outcome| outcome.fails_with(1, "3402"));
    is_refused("List.filled.<int>(9223372036854775807, 1);", "3402");
}

#[test]
fn time() {
    let endless = [
        "print.('before'); let var n = 0; while true do { n += 1; };",
        "print.('before'); function f(n: int): int => if n < 2 then 1 else f.(n - 1) + f.(n - 2); f.(500);",
        "print.('before'); while true do { attempt.(\\() { while true do {}; }); };",
    ];
    for outcome in endless.iter().flat_map(|source| in_every_tier(source, &["--timeout", "0.3"])) {
        outcome.fails_with(1, "3403");
        assert_eq!(outcome.stdout, "before\n");
    }
    in_every_tier("print.(1);", &["--timeout", "600"])
        .into_iter()
        .for_each(|outcome| assert_eq!(outcome.success(), "1\n"));
}

#[test]
fn a_long_literal_is_not_nesting() {
    let items = joined(100_000, ", ", |n| n.to_string());
    prints(&format!("let xs: int[] = [{items}]; print.(xs.count + xs.-1);"), "199999");
    prints(&format!("let t = [{items}]; let var i = 777; print.(t.count + t.[i]);"), "100777");
}

#[test]
fn a_long_map_literal_is_not_nesting() {
    let pairs = joined(20_000, ", ", |n| format!("'key {n}' -> {n}"));
    prints(&format!("let map = {{{pairs}}}; print.(map.count + map.['key 777']);"), "20777");
}

#[test]
fn a_long_sum_is_not_nesting() {
    prints(&format!("let n = args.count + 3; print.({});", joined(10_000, " + ", |_| "n".to_owned())), "30000");
    prints(&format!("print.({});", joined(10_000, " + ", |n| n.to_string())), "49995000");
}

#[test]
fn a_long_chain_of_branches_is_not_nesting() {
    let chain = joined(2000, " else ", |n| format!("if n == {n} then {{ found = {}; }}", n * 2));
    prints(&format!("let var found = 0; for n from 1990 to 2005 do {{ {chain}; }}; print.(found);"), "3998");
}

#[test]
fn shared_types_do_not_cost_their_size_written_out() {
    let mut source = "type A0 = 0 .. 5; type B0 = int?; let a0: A0 = 1;".to_owned();
    for n in 0..60 {
        _ = write!(
            source,
            "type A{0} = [A{n}, A{n}]; type B{0} = [B{n}, ?: B{n}]; let a{0}: A{0} = [a{n}, a{n}];",
            n + 1
        );
    }
    source += "function widen(a: A60): B60 => a; function fits(b: B60): bool => b is <A60>;";
    prints(&format!("{source} if args.count > 0 then {{ fits.(widen.(a60)); }}; print.(a60{});", ".1".repeat(60)), "1");
}

#[test]
fn a_nested_literal_is_checked_once_against_a_union() {
    let literal = nested("[tag= .B, next= ", "null", "]", 200);
    prints(
        &format!("type T = [tag: .A, next: T] | [tag: .B, next: T] | null; let t: T = {literal}; print.(t?.tag);"),
        ".B",
    );
}

#[test]
fn a_function_may_take_more_than_an_instruction_can_pop() {
    let (parameters, arguments) =
        (joined(700, ", ", |n| format!("a{n}: Row")), joined(700, ", ", |_| "row".to_owned()));
    let source = format!(
        "type Row = int[12]; function f({parameters}): int => a0.0 + a699.11; let row: Row = [{}];
         for f of List.filled.(1, f) do {{ print.(f.({arguments})); }};",
        joined(12, ", ", |n| n.to_string())
    );
    prints(&source, "11");
}

#[test]
fn caught_errors_leave_nothing_behind() {
    let source = r#"
        function resident(): int {
            let line = read_file.("/proc/self/status").lines.().filter.(\(line) => line.starts_with.("VmRSS")).0;
            return parse_int.(line.slice.(6, -2).trim.()) as <int>;
        }
        function fail(times: int): void { for _ from 0 to times do { attempt.(\() => 1 / args.count); }; }
        fail.(50_000);
        let before = resident.();
        fail.(300_000);
        print.(resident.() - before < 8000);"#;
    prints(source, "true");
}

/// This would not end if the two names were compared.
#[test]
fn a_long_name_gets_no_guess_at_its_spelling() {
    let stem = "a".repeat(2_000_000);
    is_refused(&format!("let {stem}b = 1;\nprint.({stem}c);"), "2101");
}
