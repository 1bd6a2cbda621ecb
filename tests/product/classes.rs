//! Classes, as the tools show them and as they are compiled.

use crate::support::{Sandbox, TIERS, dump};

const PIXEL: &str = "\
public class Pixel {
    new (public red: 0 ... 255, public green: 0 ... 255, public next: mut Pixel? ?= null) {}
    mut dim(): void { this.red /= 2; }
    ratio(): int => this.red / this.green;
}
";

/// The optimised code of the function `f`.
fn code_of_f(source: &str) -> String {
    let code = dump("ir", source);
    code.split("\nfunction ")
        .find(|function| function.trim_start_matches("function ").starts_with("f "))
        .unwrap()
        .into()
}

#[test]
fn two_bytes_and_a_link_take_sixteen_bytes() {
    assert!(dump("layouts", PIXEL).contains("Pixel: 8 bytes, ref to 16 bytes\n  red: 0 ... 255, u8 at offset 8"));
    assert!(dump("types", PIXEL).contains("Pixel.dim: \\(mut Pixel) => void"));
    assert!(dump("ast", PIXEL).contains("(method :mut dim"));
}

#[test]
fn an_object_that_does_not_escape_is_not_made() {
    let code =
        code_of_f(&format!("{PIXEL}function f(n: 0 ... 255): int {{ let p = Pixel.(n, 1); p.dim.(); return p.red; }}"));
    assert!(!["new", "load", "store", "call"].iter().any(|op| code.contains(op)), "{code}");
}

#[test]
fn a_store_to_one_field_leaves_the_others_known() {
    let body = "let before = a.green; b.red = 1; return before + a.green;";
    let code = code_of_f(&format!("{PIXEL}function f(a: Pixel, b: mut Pixel): int {{ {body} }}"));
    assert_eq!(code.matches("load").count(), 1, "{code}");
}

#[test]
fn identity_and_losing_mut_need_no_call() {
    let classes = "class A { n: int = 0; } class B { other: float = 0.0; n: int = 0; } type Either = A | B;";
    let function = "function f(xs: (mut Either)[], one: mut A?): [Either[], bool] => [xs, xs.0 === one];";
    let code = code_of_f(&format!("{classes} {function}"));
    assert!(!code.contains("builtin") && !code.contains("branch"), "{code}");
    let code = code_of_f(&format!("{classes} function f(one: mut Either): Either? {{ one.n += 1; return one; }}"));
    assert!(!code.contains("switch") && !code.contains("branch"), "{code}");
}

#[test]
fn a_class_is_imported_and_its_methods_are_named_in_traces() {
    let main = "from './pixel.cp' import all as art;\nfrom './pixel.cp' import Pixel as Dot;\n\
        let dots: mut art.Pixel[] = [art.Pixel.(8, 2), Dot.(1, 0)];\ndots.0.dim.();\nprint.(dots.0);\nprint.(dots.1.ratio.());";
    let outcome = Sandbox::new().with("pixel.cp", PIXEL).with("main.cp", main).run(&["run", "main.cp"]);
    assert_eq!(outcome.stdout, "Pixel.(red= 4, green= 2, next= null)\n");
    outcome.fails_with(1, "Pixel.ratio");
}

#[test]
fn a_profile_names_methods() {
    let source = "class Mill { n: int = 1; mut grind(): void { for _ from 0 to 9999 do { this.n = bit_xor.(this.n * 31, 7); }; } }\n\
        let mill = Mill.(); while clock.() < 0.3 do { mill.grind.(); };";
    let outcome = Sandbox::new().with("main.cp", source).run(&["profile", "main.cp"]);
    assert!([&outcome.stdout, &outcome.stderr].iter().any(|text| text.contains("Mill.grind")), "{outcome:?}");
}

#[test]
fn the_formatter_puts_a_member_on_each_line() {
    let source = "class  A<T>{ % note\nnew(public readonly a:T,b:int?=1){};\n\n\nprivate  c?:str;mut go():void {}get():T=>this.a}class B{};";
    let expected = "class A<T> { % note\n\tnew (public readonly a: T, b: int ?= 1) {}\n\n\tprivate c?: str;\n\
        \tmut go(): void {}\n\tget(): T => this.a;\n}\nclass B {}\n";
    let sandbox = Sandbox::new().with("main.cp", source);
    sandbox.run(&["fmt", "main.cp"]).success();
    assert_eq!(sandbox.read("main.cp"), expected);
}

#[test]
fn the_repl_keeps_what_an_object_or_a_class_can_still_reach() {
    for (keep, call) in [
        ("class A { get(): int => data.0; }\nlet a = A.()\nlet A = 0", "a.get.()"),
        ("class A { get(): int => data.0; }", "A.().get.()"),
        ("class A { n: int = data.0; }", "A.().n"),
        ("class A { get(): int => data.0; }\nlet f = A.().get\nlet A = 0", "f.()"),
        ("class A { f: \\() => int = \\() => 0; }\nlet a = A.()\na.f = \\() => data.0", "a.f.()"),
    ] {
        for tier in TIERS {
            let input = format!(
                "let data = List.filled.<int>(9, 42)\n{keep}\nlet data = 0\nlet other = List.filled.(9, 1)\n{call}\n"
            );
            let outcome = Sandbox::new().pipe(&[&["repl", "--gc-stress"], tier].concat(), &input);
            assert_eq!(outcome.stdout, "42: int\n", "{keep}: {outcome:?}");
        }
    }
}

#[test]
fn a_class_keeps_its_layout_when_a_later_input_puts_it_in_a_union() {
    let input = "class A { x: int = 1; n: 0 ... 9 = 2; }\nlet a = A.()\nclass B { n: 0 ... 9 = 3; y: int = 4; }\n\
        for one: mut A | mut B of [a, B.()] do { one.n = 9 - one.n; print.(one); }\n";
    assert_eq!(Sandbox::new().pipe(&[], input).success(), "A.(x= 1, n= 7)\nB.(n= 6, y= 4)\n");
}
