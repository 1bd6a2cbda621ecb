//! The growth cases for source text: each construct that can be long, under each command that reads it.
//!
//! A case is a program in which each part between `«` and `»` is repeated. There `@` stands for the number of the
//! repetition, from 0, and `@+` for the next number. Elsewhere `@` is the number of repetitions.

use std::path::Path;
use std::{fs, io};

use super::{Case, Subject};
use crate::process::Invocation;

/// How a program is given to the executable.
#[derive(Clone, Copy)]
enum Reader {
    /// Checks, lowers and runs it.
    Run,
    /// The same, and compiles all that runs.
    Jit,
    Format,
    Repl,
}

impl Reader {
    fn name(self) -> &'static str {
        match self {
            Self::Run => "run",
            Self::Jit => "jit",
            Self::Format => "fmt",
            Self::Repl => "repl",
        }
    }
}

const CODE: &[Reader] = &[Reader::Run, Reader::Format];
/// Constant data must be cheap in every tier.
const DATA: &[Reader] = &[Reader::Run, Reader::Jit, Reader::Format];
const RUN: &[Reader] = &[Reader::Run];
const REPL: &[Reader] = &[Reader::Repl];

/// The largest base size of a case for which `docs/limits.md` sets no lower limit.
const ANY: u64 = 200_000;

/// Each line that starts with this is a module of its own, `m0.cp`, `m1.cp` and so on.
const MODULE: &str = "MODULE ";

/// The name, the readers, the largest base size, and the program.
#[rustfmt::skip]
const CONSTRUCTS: &[(&str, &[Reader], u64, &str)] = &[
    ("switch on integers", CODE, ANY, "function f(n: int): int => switch n {\n«case @ -> n + @\n»} default 0;\nprint.(f.(1));"),
    ("switch on sparse integers", RUN, ANY, "function f(n: int): int => switch n {\n«case @0 -> @1\n»} default n;\nprint.(f.(1));"),
    ("switch on strings", RUN, ANY, "function f(s: str): str => switch s {\n«case \"k@\" -> \"v@\"\n»} default s;\nprint.(f.(\"\"));"),
    ("switch on atoms", RUN, ANY, "type A = «.A@ | ».Z;\nfunction f(a: A): int => switch a {\n«case .A@ -> @\n»case .Z -> 0 };\nprint.(f.(.Z));"),
    ("switch on a union", RUN, 400, "type U = «[kind: .K@, v@: int] | »[kind: .Z];\nfunction f(u: U): int => switch u.kind {\n«case .K@ -> u.v@\n»} default 0;\nprint.(f.([kind= .Z]));"),
    ("classes", CODE, ANY, "«class C@ { new (public n: int) {} get(): int => this.n + @; }\nprint.(C@.(1).get.());\n»"),
    ("members of a class", CODE, ANY, "class C {\n«f@: int = @;\nmut m@(): void { this.f@ += 1; }\n»}\nlet c = C.();\n«c.m@.();\n»print.(c.f0);"),
    ("methods through a union", RUN, 400, "«class C@ { n: int = @; get(): int => this.n; }\n»class Z { n: int = 0; get(): int => 0; }\nfunction f(u: «C@ | »Z): int => u.get.() + u.n;\nprint.(f.(Z.()));"),
    ("narrowed fields", RUN, ANY, "class C { n: int? = 1; }\nfunction g(): void {}\n«let c@ = C.();\nif c@.n != null then { for _ from 0 to 1 do { print.(c@.n); g.(); }; };\n»"),
    ("values of one case", CODE, ANY, "function f(n: int): int => switch n { case «@0, »1 -> n } default 0;\nprint.(f.(1));"),
    ("early returns", CODE, ANY, "function f(n: int): int {\n«if n == @0 then { return @; };\n»return n; }\nprint.(f.(1));"),
    ("early returns on ranges", RUN, ANY, "function f(n: int): int {\n«if n is <@0 ... @1> then { return @; };\n»return n; }\nprint.(f.(1));"),
    ("early returns on strings", RUN, ANY, "function f(s: str): int {\n«if s == \"k@\" then { return @; };\n»return 0; }\nprint.(f.(\"\"));"),
    ("else-if statements", CODE, ANY, "let n = args.count;\n«if n == @+ then { print.(@); } else »{ print.(n); };"),
    ("else-if expression", CODE, ANY, "function f(n: int): int => «if n < @ then @0 else\n»0;\nprint.(f.(1));"),
    ("sum", CODE, ANY, "let n = args.count;\nprint.(«n * @ + »1);"),
    ("conjunction", CODE, ANY, "function f(n: int): bool => «n != @0 && »true;\nprint.(f.(1));"),
    ("disjunction", RUN, ANY, "function f(n: int): bool => «n == @0 || »false;\nprint.(f.(1));"),
    ("statements", CODE, ANY, "let var n = args.count;\n«n = n * 3 + @;\n»print.(n);"),
    ("top-level variables", CODE, ANY, "let v0 = args.count;\n«let v@+ = v@ + 1;\n»print.(v@);"),
    ("local variables", RUN, ANY, "function f(v0: int): int {\n«let v@+ = v@ + 1;\n»return v@; }\nprint.(f.(1));"),
    ("branches over many variables", RUN, ANY, "function f(n: int): int {\n«let var v@ = n;\n»«if n > @ then { v@ += 1; };\n»return «v@ + »0; }\nprint.(f.(1));"),
    ("narrowed variables", RUN, ANY, "function f(n: int?): int {\n«let v@ = n; if v@ == null then { return 0; };\n»return «v@ + »0; }\nprint.(f.(1));"),
    ("loops", CODE, ANY, "let var n = 0;\n«for i from 0 to 2 do { n += i + @; };\n»print.(n);"),
    ("exits from one loop", RUN, ANY, "let var n = args.count;\nwhile n < 2 do {\nn += 1;\n«if n == @5 then { break; };\n»};"),
    ("functions", CODE, ANY, "«function f@(n: int): int => n + @;\nprint.(f@.(1));\n»"),
    ("chain of calls", RUN, 9000, "«let v@ = args.count;\nfunction f@(n: int): int => f@+.(n) + v@;\n»function f@(n: int): int => n;\nprint.(f0.(1));"),
    ("cycle of calls", RUN, ANY, "«function f@(n: int): int => if n == 0 then 0 else f@+.(n - 1);\n»function f@(n: int): int => f0.(n);\nprint.(f0.(3));"),
    ("lambdas", CODE, ANY, "let var n = 0;\n«let f@ = \\(x: int) => x + n + @;\nn = f@.(1);\n»"),
    ("captured variables", RUN, ANY, "function f(n: int): int {\n«let v@ = n + @;\n»return (\\() => «v@ + »0).(); }\nprint.(f.(1));"),
    ("specialisations", RUN, 1900, "function id<T>(x: T): T => x;\n«print.(id.([k@= 1]));\n»"),
    ("parameters", CODE, ANY, "function f(«p@: int, »last: int): int => p0 + last;\nprint.(f.(«@, »1));"),
    ("labelled parameters", RUN, ANY, "function f(«$p@: int ?= @, »$last: int ?= 0): int => p0 + last;\nprint.(f.(«p@= 1, »last= 1) + f.());"),
    ("pattern", CODE, 13_000, "let («$k@, »$last) = [«k@= @, »last= 1];\nprint.(last);"),
    ("type aliases", CODE, ANY, "«type T@ = [k@: int];\nlet v@: T@ = [k@= 1];\n»"),
    ("union of integers", CODE, ANY, "let n: «@0 | »1 = 1;\nprint.(n);"),
    ("union of strings", RUN, ANY, "let s: «\"k@\" | »\"\" = \"\";\nprint.(s);"),
    ("union of records", RUN, 400, "type U = «[k@: int] | »null;\nlet all: U[] = [«[k@= 1], »];\nprint.(all.count);"),
    ("list of integers", DATA, ANY, "let xs: int[] = [«@0,\n»];\nprint.(xs.count);"),
    ("list of strings", DATA, ANY, "let xs: str[] = [«\"k@\", »];\nprint.(xs.count);"),
    ("list of records", DATA, ANY, "let xs: [id: int, at: float[]][] = [«[id= @, at= [@.5]],\n»];\nprint.(xs.count);"),
    ("list of expressions", RUN, ANY, "let n = args.count;\nlet xs: int[] = [«n + @, »];\nprint.(xs.count);"),
    ("tuple", DATA, 13_000, "let t = [«@, »];\nprint.(t);"),
    ("record", DATA, 13_000, "let r = [«k@= @,\n»];\nprint.(r);"),
    ("dict", RUN, ANY, "let d: [:int] = [«k@= @,\n»];\nprint.(d.count);"),
    ("set", DATA, ANY, "let s = {«@0, »};\nprint.(s.count);"),
    ("map", DATA, ANY, "let m = {«\"k@\" -> @,\n»};\nprint.(m.count);"),
    ("string", CODE, ANY, "print.(\"«é\\t and some more text, which is long\n»\".count);"),
    ("template", CODE, ANY, "let n = args.count;\nprint.(\"\"\"«{{ n }} @ »\"\"\".count);"),
    ("comments", CODE, ANY, "«% A line.\n%% A block. %%\n»print.([«@, %% An item. %% »0].count);"),
    ("warnings on one line", RUN, ANY, "«print.(\"\\d\"); »"),
    ("imported names", CODE, ANY, "MODULE «public let v@ = @; »public let last = 0;\nfrom \"./m0.cp\" import «v@, »last;\n"),
    ("imported modules", RUN, 1000, "«MODULE public function f@(): int => @;\nfrom \"./m@.cp\" import f@;\nprint.(f@.());\n»"),
    ("chain of imports", RUN, 90, "«MODULE from \"./m@+.cp\" import v@+; public let v@ = v@+;\n»MODULE public let v@ = 1;\nfrom \"./m0.cp\" import v0;"),
    ("unfinished list", REPL, ANY, "let xs: int[] = [\n«@,\n»];\n"),
    ("unfinished function", REPL, ANY, "function f(var n: int): int {\n«n += @;\n»return n; }\n"),
    ("unfinished string", REPL, ANY, "let s = \"\n«line @\n»\";\n"),
    ("definitions", REPL, ANY, "«let v@ = @\nfunction f@(): int => v@\nf@.()\n»"),
    ("redefinitions", REPL, ANY, "let v = args.count\n«let v = v + 1\n»"),
];

pub struct Construct {
    reader: Reader,
    pub largest: u64,
    pattern: &'static str,
}

pub fn cases() -> impl Iterator<Item = Case> {
    CONSTRUCTS.iter().flat_map(|&(name, readers, largest, pattern)| {
        readers.iter().map(move |&reader| Case {
            name: format!("{}: {name}", reader.name()),
            subject: Subject::Source(Construct { reader, largest, pattern }),
        })
    })
}

impl Construct {
    pub(super) fn prepare(&self, command: Invocation, size: u64, directory: &Path) -> io::Result<Invocation> {
        let (mut main, mut modules) = (String::new(), 0);
        for line in expand(self.pattern, size).split_inclusive('\n') {
            if let Some(module) = line.strip_prefix(MODULE) {
                fs::write(directory.join(format!("m{modules}.cp")), module)?;
                modules += 1;
            } else {
                main += line;
            }
        }
        let path = directory.join("main.cp");
        fs::write(&path, main)?;
        Ok(match self.reader {
            Reader::Run => command.args(["run"]).args([path]),
            Reader::Jit => command.args(["run", "--tier", "jit"]).args([path]),
            Reader::Format => command.args(["fmt"]).args([path]),
            Reader::Repl => command.args(["repl"]).reading(path),
        })
    }
}

fn expand(pattern: &str, size: u64) -> String {
    let numbered = |part: &str, n: u64| part.replace("@+", &(n + 1).to_string()).replace('@', &n.to_string());
    let mut text = String::new();
    for (index, part) in pattern.split(['«', '»']).enumerate() {
        let numbers = if index % 2 == 1 { 0..size } else { size..size + 1 };
        text.extend(numbers.map(|n| numbered(part, n)));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marked_parts_are_repeated_and_numbered() {
        assert_eq!(expand("a «v@+ = v@; »v@", 2), "a v1 = v0; v2 = v1; v2");
    }
}
