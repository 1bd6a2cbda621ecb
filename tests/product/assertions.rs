//! What a failed `assert` says about its operands.

use serde_json::Value;

use crate::support::{Sandbox, TIERS};

/// Each case is the body of a test that fails, and its hint. They must be the same in every mode.
#[track_caller]
fn assert_hints(declarations: &str, cases: &[(&str, &str)]) {
    let tests =
        cases.iter().enumerate().map(|(number, (body, _))| format!("function test_{number}(): void {{ {body}; }}\n"));
    let sandbox = Sandbox::new().with("a_test.cp", format!("{declarations}\n{}", tests.collect::<String>()));
    for mode in TIERS.into_iter().chain([&["--gc-stress", "--check-values"][..]]) {
        let outcome = sandbox.run(&[&["test", "--message-format", "json"], mode].concat());
        let messages = outcome.stderr.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let errors: Vec<_> = messages.filter(|message| message["severity"] == "error").collect();
        assert_eq!(errors.len(), cases.len(), "{outcome:#?}");
        for (error, (body, hint)) in errors.iter().zip(cases) {
            assert_eq!(error["code"], 3302, "{error}");
            assert_eq!(error["hint"].as_str().unwrap_or_default(), *hint, "{body} with {mode:?}");
        }
    }
}

#[test]
fn an_equality_gives_the_path_to_the_first_difference() {
    let declarations = r#"
        type Row = [id: int, name: str, note?: str];
        function upto(n: int): mut int[] { let xs: mut int[] = []; for i from 0 to n do { xs.append.(i); }; return xs; }
        function rows(): mut Row[] { let xs: mut Row[] = []; for id of upto.(20) do { xs.append.([$id, name= "a"]); }; return xs; }
        function squares(n: int): mut {int -> int[]} {
            let map: mut {int -> int[]} = Map.<int, int[]>();
            for i of upto.(n) do { map.[i] = List.([i, i * i]); };
            return map;
        }
        class Node { new (public label: str, private secret: int, public next: Node?) {} }
        let long = "x".repeat.(70);"#;
    assert_hints(
        declarations,
        &[
            (
                "let xs = upto.(200); xs.[150] = -1; xs.[160] = -1; assert.(upto.(200) == xs)",
                "The sides first differ at `[150]`: the left has 150, and the right has -1.",
            ),
            (
                "assert.(upto.(200) == upto.(203))",
                "The sides first differ at `[200]`: only the right has an entry there, 200. The counts are 200 and 203.",
            ),
            (
                "let xs = rows.(); xs.[7] = [id= 7, name= 'b']; let seen: anything[] = xs; assert.(seen == rows.())",
                "The sides first differ at `[7].name`: the left has \"b\", and the right has \"a\".",
            ),
            (
                "let xs = rows.(); xs.[7] = [id= 7, name= 'a', note= 'n']; assert.(rows.() == xs)",
                "The sides first differ at `[7].note`: only the right has an entry there, \"n\". The counts are 2 and 3.",
            ),
            (
                "let map = squares.(30); map.[9] = List.([9, 80]); assert.(map == squares.(30))",
                "The sides first differ at `[9][1]`: the left has 80, and the right has 81.",
            ),
            (
                "assert.(squares.(31) == squares.(30))",
                "The sides first differ at `[30]`: only the left has an entry there, [30, 900]. The counts are 31 and 30.",
            ),
            (
                "assert.([tags= Set.(upto.(30))] == [tags= Set.(upto.(31))])",
                "The sides first differ at `.tags`: only the right has the element 30. The counts are 30 and 31.",
            ),
            (
                "assert.(Node.(long, 1, Node.('', 2, null)) == Node.(long, 1, Node.('', 3, null)))",
                "The sides first differ at `.next.secret`: the left has 2, and the right has 3.",
            ),
            (
                "assert.(upto.(2) == [0.0, 2])",
                "The left side is [0, 1], and the right side is [0.0, 2].\n\
             The sides first differ at `[1]`: the left has 1, and the right has 2.",
            ),
        ],
    );
}

#[test]
fn cycles_and_long_chains_are_explained_briefly() {
    let declarations = "
        class Link { public next: Link? = null; new (public value: int) {} }
        function ring(last: int): Link { let a = Link.(1); let b = Link.(last); a.next = b; b.next = a; return a; }
        function chain(last: int): Link {
            let var head = Link.(last);
            for i from 0 to 99 do { let link = Link.(i); link.next = head; head = link; };
            return head;
        }";
    let steps = ".next".repeat(7);
    let deep = format!(
        "The sides first differ at `{steps}.next … 84 more steps … {steps}.value`: the left has 5, and the right has 6."
    );
    assert_hints(
        declarations,
        &[
            ("assert.(chain.(5) == chain.(6))", &deep),
            (
                "assert.([ring.(2), ring.(2), 1] == [ring.(2), ring.(2), 0])",
                "The sides first differ at `[2]`: the left has 1, and the right has 0.",
            ),
        ],
    );
}

#[test]
fn texts_are_shown_as_a_diff() {
    let declarations = r#"
        let filler = "same\n".repeat.(1000);
        function around(middle: str): str => """{{ filler }}{{ middle }}{{ filler }}""";
        function wide(middle: str): str => """{{ "é".repeat.(300) }}{{ middle }}""";"#;
    let lead = "é".repeat(31);
    let wide =
        format!("The sides first differ at `.text`, from character 301 (- left, + right):\n- …{lead}a\n+ …{lead}b");
    assert_hints(
        declarations,
        &[
            (
                r#"assert.(around.("one\ntwo \n") == around.("one\ntwo\r\n"))"#,
                "The sides differ from line 1002, column 4 (- left, + right):\n  same\n  one\n- two·\n+ two\\r\n  same\n  same\n  \
             (only 500 lines from there were compared)",
            ),
            (
                r#"assert.(filler == """{{ filler }}end""")"#,
                "The sides differ from line 1001, column 1 (- left, + right):\n  same\n  same\n+ end (no line end)",
            ),
            ("assert.([text= wide.('a')] == [text= wide.('b')])", &wide),
            ("assert.('a'.upper.() == 'b')", "The left side is \"A\", and the right side is \"b\"."),
        ],
    );
}

#[test]
fn other_comparisons_show_their_operands() {
    let declarations = "function id<T>(value: T): T => value; let var n: int = 3; let var none: str? = null;";
    let sides = |left: &str, right: &str| format!("The left side is {left}, and the right side is {right}.");
    assert_hints(
        declarations,
        &[
            ("assert.(n + 1 < 2.5)", &sides("4", "2.5")),
            ("assert.(n <= 2, 'own words')", &sides("3", "2")),
            ("assert.(n > 3)", &sides("3", "3")),
            ("assert.((n >= 4))", &sides("3", "4")),
            ("assert.(n !< 4)", &sides("3", "4")),
            ("assert.(n !> 2)", &sides("3", "2")),
            ("assert.(n != 3.0)", &sides("3", "3.0")),
            ("assert.(2 < 1)", &sides("2", "1")),
            ("assert.(none != null)", &sides("null", "null")),
            ("assert.(id.<str>('b') < 'a')", &sides("\"b\"", "\"a\"")),
            ("assert.(List.([n]) === List.([n]))", &sides("[3]", "[3]")),
            ("assert.([n, 1] !== [n, 1])", &sides("[3, 1]", "[3, 1]")),
            (
                "assert.(n > 0 && n < 2 && 1 / (n - 3) > 0)",
                &format!("Part 2 of the condition is false. {}", sides("3", "2")),
            ),
            ("assert.(n < 0 || n > 5)", ""),
        ],
    );
}

#[test]
fn a_message_is_evaluated_once_and_after_the_whole_condition() {
    let source = "function said(word: str): str { print.(word); return word; }\n\
                  assert.(said.('a') == 'a' && said.('b') < 'c', said.('message'));";
    for outcome in crate::support::in_every_tier(source, &[]) {
        assert_eq!(outcome.success(), "a\nb\nmessage\n");
    }
}

#[test]
fn characters_that_do_not_show_are_spelt_out() {
    for (left, right, line) in [(r"a\u{200b}", "a", r"- a\u{200b}"), ("é", r"e\u{301}", r"+ e\u{301}")] {
        Sandbox::new().run(&["-e", &format!("assert.(['{left}'] == ['{right}'])")]).fails_with(1, line);
    }
}
