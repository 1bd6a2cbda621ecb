use super::Outcome;

fn assert_trees(cases: &[(&str, &str)]) {
    for (source, tree) in cases {
        let outcome = Outcome::of(source);
        assert_eq!(outcome.rendered(), "", "in {source}");
        assert_eq!(outcome.tree, *tree, "in {source}");
    }
}

#[test]
fn literals() {
    assert_trees(&[
        (r"\b101; \q13; \o17; \d19; \xfF; \zz; 1_000;", "5 7 15 19 255 35 1000"),
        ("-9223372036854775808; 7+1; n-1;", "-9223372036854775808 (7 + 1) (n - 1)"),
        ("2.; 1e-9; 6.5E+2; 1_0.2_5; -0.0;", "2.0 1e-9 650.0 10.25 -0.0"),
        (r#"'a\sb\u{e9}\+\'%'; "x\\";"#, r#""a bé+'%" "x\\""#),
        ("'a\\\nb\r\nc';", r#""a b\nc""#),
        (r#""""a\n{{ x }}{{ }}"{{ {1}}}"""";"#, r#"(template "a\\n" x "\"" (set-of 1) "\"")"#),
        ("'''{{ '''{{ 1 }}''' }}''';", "(template (template 1))"),
        ("`a b`; .if; !.A; ?.B;", "`a b` .if (! .A) (? .B)"),
        ("\u{FEFF}#!/usr/bin/env counterpoint\n1\u{A0}; %% a % b %% 2; %%% %% %%% 3; %%%% 4; % 5;", "1 2 3 4"),
    ]);
}

#[test]
fn operators() {
    assert_trees(&[
        ("a || b && c == d < e + f * g ^ h;", "(a || (b && (c == (d < (e + (f * (g ^ h)))))))"),
        ("a - b + c; a ^ b ^ c; -a ^ 2;", "(a - b + c) (a ^ (b ^ c)) ((- a) ^ 2)"),
        ("int a.b as <T> ^ 2;", "((as (int (. a b)) T) ^ 2)"),
        ("a + b is <T>==c isnt <U>;", "((is (a + b) T) == (isnt c U))"),
        ("t.0.1; t.-1.0; t .x; t?.[i]!.\\b10;", "(. (. t 0) 1) (. (. t -1) 0) (. t x) (!. (?. t (at i)) 2)"),
        ("f.<T>(1, if= 2, $c).();", "(call (call (instantiate f T) 1 if= 2 c= c))"),
    ]);
}

#[test]
fn brackets() {
    assert_trees(&[
        ("(a); (a,); (,a); [a]; ();", "(group a) (tuple a) (tuple a) (tuple a) (tuple)"),
        ("(#t); [##r, $a, b= 1,];", "(tuple :splice t) (record :splice r a= a b= 1)"),
        ("[{}, {1}, {,1 -> 2,}, {1;}];", "(tuple (set-of) (set-of 1) (map 1 2) (block 1))"),
        ("[{a = 1}, {return_}, {{1}, {}}];", "(tuple (block (set a 1)) (set-of return_) (set-of (set-of 1) (set-of)))"),
        ("[{ if c then { 1 } -1; }];", "(tuple (block (if c (block 1)) -1))"),
    ]);
}

#[test]
fn a_statement_ends_at_its_block() {
    assert_trees(&[
        ("if c then {} else {} -1;", "(if c (block) (else (block))) -1"),
        ("x = if c then {1} else {2} - 1;", "(set x (if c (block 1) (else ((block 2) - 1))))"),
        ("{} [1]; while c do {} .A;", "(block) (tuple 1) (while c (block)) .A"),
        ("let f = \\() {}\n(1);", "(let f (lambda (parameters) (block))) (group 1)"),
        ("if a then 1 else unless b then 2 else 3;", "(if a 1 :not b 2 (else 3))"),
    ]);
}

#[test]
fn statements() {
    assert_trees(&[
        ("let unfixed x?: T; public let y = 1;", "(let :var x (?: T)) (let :public y 1)"),
        ("let (k= var a ?= 1, $b: T) = r;", "(let (record k= :var a (default 1) b= b (: T)) r)"),
        ("set (a.b, _) = t; set (a).b ||= 1;", "(destructure (tuple (. a b) (discard)) t) (set|| (. (group a) b) 1)"),
        ("for from from from to to by by do {}", "(for from (from from to by) (block))"),
        ("for (k, v): T of of do { break }", "(for (tuple k v) (: T) (of of) (block (break)))"),
        ("do {} until c; delete m.[k];", "(until :body-first c (block)) (delete (. m (at k)))"),
        ("from 'a.cp' import b, C; import; public;", "(import \"a.cp\" b C) import public"),
        ("switch x { case 1, 2 -> a case .B -> b } default c;", "(switch x (case 1 2) a (case .B) b (default c))"),
        (
            "function f<T narrows U ?= V>(a: T, $b?: T): void {}",
            "(function f (generic T (narrows U) (default V)) (parameters a (: T) b= b (?: T)) (result #void) (block))",
        ),
    ]);
}

#[test]
fn types() {
    assert_trees(&[
        ("type T = 1 | mut A[]? & -2 .. 5;", "(type T (| 1 (& (mut (nullable (list A))) (-2 .. 5))))"),
        ("type T = (A, ?: B{})(2).0;", "(type T (. (repeat 2 (tuple A :optional (set-of B))) 0))"),
        ("type T = [int?: [:A], b: {K -> (V)}];", "(type T (record :optional int= (dict A) b= (map K (group V))))"),
        ("type T = \\(A, ?: B) => C | D;", "(type T (function (parameters A :optional B) (| C D)))"),
        ("type T<A>= \\x1...\\x5;", "(type T (generic A) (1 ... 5))"),
        (
            "let a: A?= 1; let b: L.<L.<A>>= 1;",
            "(let a (: (nullable A)) 1) (let b (: (instantiate L (instantiate L A))) 1)",
        ),
        ("\\(a: A?= 1): A?=> a;", "(lambda (parameters a (: A) (default 1)) (result (nullable A)) (=> a))"),
        ("\\(): L.<A>=> a;", "(lambda (parameters) (result (instantiate L A)) (=> a))"),
    ]);
}

#[test]
fn each_mistake_has_its_code() {
    let cases: [(u16, &[&str]); 6] = [
        (1101, &["@;", "1 + \u{1};", "é;", "a\0b\0@"]),
        (1102, &["'a", "'a\\", "`a", "%% a", "%%% a %%", "'''a", "'''{{ a", "f.('''{{ [1, 'a"]),
        (1103, &[r"'\u{_1}';", r"'\u{1__0}';", r"'\u{d800}';", r"'\u{12';", r"'\u{+1}';"]),
        (1104, &["1_;", "1__0;", r"\x_1;", "1_.5;", "1._5;"]),
        (1105, &["12a;", r"\b2;", r"\x;", "1e999;", "-9223372036854775809;", "a - 9223372036854775808;"]),
        (
            1201,
            &["type T = 1.. 5;", "[a= 1, 2];", "f.(a= 1, 2);", "\\($a, b) => 1;", "1 = 2;", "a?.b = 1;", "delete a;"],
        ),
    ];
    for (code, sources) in cases {
        for source in sources {
            assert_eq!(Outcome::of(source).marks(), [(1, code)], "in {source}");
        }
    }
}

#[test]
fn jumps_and_exports_have_their_places() {
    let misplaced = [
        "return;",
        "break;",
        "while c do { \\() { continue; }; };",
        "function f() { \\(a ?= { return; }) {}; }",
        "{ public let a = 1; }",
        "{ from 'a' import b; }",
    ];
    for source in misplaced {
        assert_eq!(Outcome::of(source).marks(), [(1, 1201)], "in {source}");
    }
}
