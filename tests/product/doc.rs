//! `counterpoint doc`, and the names that `explain` hands to it.

use counterpoint_frontend::library::Owner;
use counterpoint_library::Builtins;

use crate::support::Sandbox;

fn doc(name: &str) -> String {
    Sandbox::new().run(&["doc", name]).success()
}

#[test]
fn the_pages_hold_the_doc_of_everything_public() {
    let library = &Builtins::standard().library;
    let modules = library.modules.iter().map(|module| format!("std:{}", module.name));
    let pages: String =
        ["str", "List", "Set", "Map", "Dict"].map(String::from).into_iter().chain(modules).map(|it| doc(&it)).collect();
    let contents = Sandbox::new().run(&["doc"]).success();
    for (_, builtin) in library.iter().filter(|(_, builtin)| builtin.public) {
        match builtin.owner {
            Some(Owner::Str | Owner::Collection(_) | Owner::Module(_)) => {
                assert!(pages.contains(&builtin.doc()), "{}", builtin.path())
            }
            None => assert!(contents.split_whitespace().any(|name| name == builtin.name()), "{}", builtin.path()),
        }
    }
    assert!(!pages.contains("Count") && !pages.contains("Decodable") && !pages.contains("private"), "{pages}");
}

#[test]
fn any_ending_of_a_path_finds_it() {
    for (names, signature) in [
        (&["print"][..], "print(value: anything"),
        (&["PI"], "PI: "),
        (&["str.split", "split", ".split", "split.()"], "str.split(separator: str"),
        (&["List.map", "list.map", "map"], "List.map<"),
        (&["count", "str.count"], "str.count: int"),
        (&["std:fs", "fs", "std:fs.exists", "fs.exists", "exists"], "exists(path: str): bool"),
        (&["std:regex.Regex", "Regex", "Regex.find", "find"], "find(text: str): Match?"),
        (&["Heap", "Heap.push"], "mut push(item: T): void"),
    ] {
        for name in names {
            assert!(doc(name).lines().any(|line| line.trim_start().starts_with(signature)), "{name}: {}", doc(name));
        }
    }
    assert!(doc("exists").ends_with("    In `std:fs`.\n") && !doc("exists").contains("walk"));
    assert!(doc("print").ends_with("See also `std:fs.Writer.print`.\n"));
    assert_eq!(Sandbox::new().run(&["doc", "std:fs", "exists"]).success(), doc("exists"));
}

#[test]
fn an_unknown_name_gets_near_spellings() {
    let sandbox = Sandbox::new();
    for (name, meant) in [
        ("prnt", "`print`"),
        ("str.spilt", "`str.split`"),
        ("std:regx", "`std:regex`"),
        ("folder", "`std:fs.make_folder`"),
    ] {
        sandbox.run(&["doc", name]).fails_with(2, meant);
    }
    for name in ["", ".", "qqqqqq", "regex_test"] {
        sandbox.run(&["doc", name]).fails_with(2, "nothing built in or in a standard module is called");
    }
}

#[test]
fn explain_takes_names_and_codes() {
    let explain = |subject| Sandbox::new().run(&["explain", subject]);
    for name in ["split", "log10", "atan2", "std:fs"] {
        assert_eq!(explain(name).success(), doc(name));
    }
    assert!(explain("TypeError 2303").success().starts_with("TypeError 2303"));
    explain("E9999").fails_with(2, "no code 9999");
    explain("prnt").fails_with(2, "did you mean `print`");
}

const SHAPES: &str = "\
%%% Shapes. %%%

%%% The area.

    Never \u{1B}[1m negative. %%%
public function area(
\tw: int, % across
\t$h: int ?= 1,
): int => w * h;
function hidden() {}
%%% Sides. %%%
public let sides = [3, 4];
public let var made: int = nowhere;
public type Point = [%%% Across. %%% x: int, y: int];
%%% A disc. %%%
public class Disc<T> {
\tnew (public readonly radius: float, private tag: T) {}
\t%%% Grows it. %%%
\tmut grow() {}
\tprivate shrink() {}
}
";

#[test]
fn a_file_shows_its_public_names() {
    let sandbox = Sandbox::new().with("shapes.cp", SHAPES).with("empty.cp", "").with("broken.cp", "let = ;");
    let expected = "\
shapes.cp
    Shapes.

    area(w: int, $h: int ?= 1): int
        The area.

        Never \u{FFFD}[1m negative.

    let sides: [3, 4]
        Sides.

    let var made: int

    type Point = [x: int, y: int]

        x: int
            Across.

    class Disc<T>
        A disc.

        new (radius: float, tag: T)

        readonly radius: float

        mut grow(): void
            Grows it.
";
    assert_eq!(sandbox.run(&["doc", "shapes.cp"]).success(), expected);
    assert!(sandbox.run(&["doc", "shapes.cp", "Disc.grow"]).success().starts_with("mut grow(): void\n    Grows it.\n"));
    sandbox.run(&["doc", "shapes.cp", "hidden"]).fails_with(2, "nothing public called `hidden`");
    assert!(sandbox.run(&["doc", "empty.cp"]).success().contains("Nothing in it is `public`"));
    sandbox.run(&["doc", "broken.cp"]).fails_with(1, "expected");
    sandbox.run(&["doc", "missing.cp"]).fails_with(2, "cannot read missing.cp");
}
