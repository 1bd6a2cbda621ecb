use super::Outcome;
use crate::diagnostic::{Code, explain};

/// Each source has one mistake, so it must get one message.
fn one_message_each(sources: &[&str]) -> String {
    let rendered = sources.iter().map(|source| {
        let outcome = Outcome::of(source);
        assert_eq!(outcome.diagnostics.len(), 1, "{}\nin {source}", outcome.rendered());
        outcome.rendered()
    });
    rendered.collect::<Vec<_>>().join("\n")
}

#[test]
fn habits_near_the_right_form() {
    let messages = one_message_each(&[
        "switch k { case 1 -> a ?? b };",
        "switch k { case 1 -> a default -> b };",
        "switch k { case _ -> b };",
        "for i from 3 to 0 step -1 do {};",
        "1.to_string.();",
        "1.();",
        "println!(\"hi\");",
        "assert 1 == 1;",
        "console.log(\"hi\");",
        "from \"./a.cp\" import *;",
        "export type T = int;",
        "let xs: Vec<int> = [];",
        "def f(x): return x",
        "def f(x):\n    y = x\n    return y\nlet z = 1;",
        "let s = {#[1, 2]};",
        "f.(#t);",
        "[x * 2 for x in xs];",
        "let s = 'a' if c else 'b';",
        "\"\"\"{{ x:.2f }}\"\"\";",
        "else { 1 };",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn habits_in_text() {
    let messages = one_message_each(&[
        "let a = 1; // it's one",
        "# it's a comment\n1;",
        "-- it's a comment\n1;",
        "/* it's\n a comment */ 1;",
        "print.(“hello”);",
        "let día = 1;",
        "let mask = 0xFF;",
        "let half = .5;",
        "let a = 1\nlet b = 2;",
        "print.(f\"{a}\");",
        "print.(\"abc);",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn habits_in_expressions() {
    let messages = one_message_each(&[
        "print(x + 1);",
        "print \"x\";",
        "let a = xs[i];",
        "xs.[1:3];",
        "let p = {a: 1, b: 2};",
        "let p = [a: 1];",
        "let m = c ? a : b;",
        "i++;",
        "a ** b;",
        "let q = a // b;",
        "a << 2;",
        "a ?? b;",
        "a & b;",
        "a ~= b;",
        "if a and b then {};",
        "if not a then {};",
        "let n = #xs;",
        "[...xs, 1];",
        "xs.map.(x => x);",
        "xs.map.(|x| x);",
        "let f = function(x) { return x; };",
        "let xs = new List();",
        "let xs = List<int>();",
        "str.(1);",
        "int.(1.5);",
        "x as int;",
        "let r = 3...6;",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn habits_in_statements() {
    let messages = one_message_each(&[
        "if (c) { f.(); } else { g.(); }",
        "if x = 1 then {};",
        "if c then x = 1;",
        "if c then {} elif d then {} else {}",
        "if c then {}; else {};",
        "function f() { if c then return 1; }",
        "while c { f.(); }",
        "for x in xs do {};",
        "for i in range(10) do {};",
        "for (let i = 0; i < n; i++) { f.(); }",
        "for k, v of m do {};",
        "switch x { case 1: a };",
        "match x { 1 => a }",
        "try { f.(); } catch (e) { g.(); }",
        "(a, b) = (b, a);",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn habits_in_declarations() {
    let messages = one_message_each(&[
        "const a = 1;",
        "var a = 1;",
        "let mut a = 1;",
        "int a = 1;",
        "a := 1;",
        "let default = 1;",
        "let {a, b} = r;",
        "fn f(a: int) {}",
        "function f() -> int { return 1; }",
        "function f(a: int = 1) {}",
        "function f(): void{}",
        "export function f() {}",
        "import { a } from \"b\";",
        "struct P { x: int }",
        "type P = { x: int };",
        "type L = List<int>;",
        "type R = 3...6;",
        "type R = 0 .. n;",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn a_comment_that_hides_a_remainder() {
    let silent = Outcome::of("function odd(n: int): int {\n\treturn n % 2;\n}");
    let broken = Outcome::of("if n % 2 == 0 then {\n\tprint.(n % 3);\n};");
    insta::assert_snapshot!(silent.rendered() + "\n" + &broken.rendered());
}

#[test]
fn every_remainder_is_warned_of() {
    for source in [
        "let r = a % b;\n-1;",
        "let r = a % b;\nprint.(r);",
        "let r = a%b; % the rest\n;",
        "let b = 1; { a % b\n}",
        "{ f.(a) % 10\n}",
        "{ xs.[i] % xs.count\n}",
        "{ (a + 1) % (a - 1)\n}",
        "{ a %= 2;\n}",
        "[\n\ta % 2,\n];",
        "f.(a % n);",
        "f.(a %% odd %% % n);",
        "let n = 1; { a % max.(n, 1)\n}",
        "let b = 1; { a % `b`\n}",
        "let b = 1; let c = a * 31\n\t% b\n\t+ 1;",
        "'''{{ a % n }}''';",
        "for i from a % n to 9 do {\n};",
    ] {
        let outcome = Outcome::of(source);
        assert_eq!(outcome.diagnostics[0].code, Code::SuspiciousComment, "in {source}");
        assert!(!outcome.diagnostics[0].is_error() && outcome.diagnostics.len() <= 2, "{}", outcome.rendered());
    }
}

#[test]
fn ordinary_comments_are_not_warned_of() {
    for source in [
        "let a = 1; % a",
        "let a = 1; % a + 1;",
        "[\n\t1, % 1\n\t2 % 2\n];",
        "[\n\ta % width\n];",
        "[\n\ta % a in metres\n];",
        "[\n\ta % (optional)\n];",
        "[\n\ta % 0 to 255\n];",
        "[\n\ta % metres; never less than zero\n];",
        "[\n\ta % TODO: a\n];",
        "[\n\ta % it's a\n];",
        "[\n\ta %== 3\n];",
        "[\n\ta %\n];",
        "a %% 2 %%;",
        "if a % first, then the rest\nthen 1;",
        "{\n\ta\n\t% f.(a);\n}",
    ] {
        assert_eq!(Outcome::of(source).rendered(), "", "in {source}");
    }
}

#[test]
fn a_very_long_line_is_cut_around_the_mark() {
    let items = "'é', ".repeat(100_000);
    insta::assert_snapshot!(Outcome::of(&format!("[{items}1 2, {items}];")).rendered());
}

#[test]
fn colour_is_only_added_on_request() {
    let outcome = Outcome::of("f(x);");
    let has_colour =
        |colour| crate::diagnostic::render(&outcome.diagnostics[0], &outcome.sources, colour).contains('\x1b');
    assert_eq!([has_colour(true), has_colour(false)], [true, false]);
}

#[test]
fn explanations_show_syntax_errors_only_for_their_own_code() {
    super::limits::on_large_stack(|| {
        for &code in Code::ALL {
            let explanation = explain(code);
            let codes: Vec<Code> = Outcome::of(explanation.example).diagnostics.iter().map(|each| each.code).collect();
            assert_eq!(codes.first(), Some(&code).filter(|code| code.number() < 2000), "for {code:?}");
            assert_eq!(Outcome::of(explanation.corrected).rendered(), "", "for {code:?}");
        }
    });
}
