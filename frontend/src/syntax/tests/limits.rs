use super::{Outcome, formatted};
use crate::limits::MAX_NESTING;

pub(super) fn on_large_stack(test: fn()) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nesting_works_at_the_limit_and_is_one_error_past_it() {
    on_large_stack(|| {
        let forms = [
            ("", "(", "1", ")"),
            ("", "[a= ", "1", "]"),
            ("", "{", "1;", "}"),
            ("", "!", "a", ""),
            ("", "", "a", ".b"),
            ("", "", "a", ".()"),
            ("", "", "a", " as <T>"),
            ("", "2 ^ ", "2", ""),
            ("", "if c then {", "1", "}"),
            ("", "\\() => ", "1", ""),
            ("", "'''{{", "1", "}}'''"),
            ("type T = ", "[", "int", "]"),
            ("type T = ", "", "int", "[]"),
            ("type T = ", "mut ", "int", ""),
        ];
        for (lead, open, core, close) in forms {
            let nest =
                |levels: u32| format!("{lead}{}{core}{};", open.repeat(levels as usize), close.repeat(levels as usize));
            assert!(!formatted(&nest(MAX_NESTING - 1)).is_empty());
            for levels in [MAX_NESTING, 100_000] {
                assert_eq!(Outcome::of(&nest(levels)).marks(), [(1, 1202)], "for {open}{core}{close}");
            }
        }
        let pattern = format!("let {}a{} = 1;", "(".repeat(100_000), ")".repeat(100_000));
        assert_eq!(Outcome::of(&pattern).marks(), [(1, 1202)]);
    });
}

#[test]
fn chains_within_chains_add_up() {
    on_large_stack(|| {
        let source = format!("{}a{};", "(".repeat(50), format!("{})", ".b".repeat(50)).repeat(50));
        assert_eq!(Outcome::of(&source).marks(), [(1, 1202)]);
    });
}

#[test]
fn long_flat_input_is_not_nesting() {
    for source in [
        format!("[{}];", "1, ".repeat(100_000)),
        format!("{}1;", "a.b as <T> + ".repeat(10_000)),
        format!("{}{{}}", "if a.b then { 1; } else ".repeat(2_000)),
        format!("type T = {}0;", "A[] | ".repeat(10_000)),
    ] {
        assert!(crate::format::same_tree(&source, &formatted(&source)));
    }
}
