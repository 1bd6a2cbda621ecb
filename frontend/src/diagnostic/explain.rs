//! The cause, an example and the fix for every code.

use super::Code;
use super::explanation::{Explanation, entry, without_example};

pub fn explain(code: Code) -> Explanation {
    match code {
        Code::BadCharacter => entry(
            "Bad character or encoding",
            "Outside strings and comments there is a character that the language does not use, or the file is\n\
             not UTF-8 (nor UTF-16 with a byte order mark). Text pasted from a word processor often does this.",
            "print.(“hello”);",
            "Retype the character in plain ASCII, or save the file as UTF-8.",
            "print.(\"hello\");",
        ),
        Code::UnfinishedToken => entry(
            "Unfinished token",
            "A string, template, quoted name or block comment is still open at the end of the file. Strings may\n\
             span lines, so the missing quote can be well before the one that is marked.",
            "print.(\"hello);",
            "Close it with the same quotes that open it.",
            "print.(\"hello\");",
        ),
        Code::BadEscape => entry(
            "Bad escape",
            "`\\u{…}` must hold, in hexadecimal, a code point up to 10ffff that is not a surrogate.",
            "print.(\"\\u{110000}\");",
            "Write a valid code point, or the character itself.",
            "print.(\"\\u{e9}\");",
        ),
        Code::BadSeparator => entry(
            "Bad separator",
            "In a number, each `_` must have a digit on both sides.",
            "print.(1__000);",
            "Remove the extra `_`.",
            "print.(1_000);",
        ),
        Code::BadNumber => entry(
            "Bad number",
            "A number has a digit that its base lacks, or is too large for its type. Integers have 64 bits.\n\
             The bases are written `\\b` (2), `\\q` (4), `\\o` (8), `\\d` (10), `\\x` (16) and `\\z` (36).",
            "print.(0xff);",
            "Write the base with a backslash. For a very large value, use a float such as `1.0e30`.",
            "print.(\\xff);",
        ),
        Code::SuspiciousComment => entry(
            "A comment that looks like a remainder (warning)",
            "`%` always starts a comment, so `n % 2` is just `n`. This warning is given when a comment follows\n\
             a value and reads like the rest of the expression.",
            "function parity(n: int): int {\n\treturn n % 2;\n}\nprint.(parity.(7));",
            "Call `mod` (the sign of the divisor) or `rem` (of the dividend). If it is a comment, write `%% … %%`.",
            "function parity(n: int): int {\n\treturn mod.(n, 2);\n}\nprint.(parity.(7));",
        ),
        Code::SuspiciousEscape => entry(
            "A backslash that does nothing (warning)",
            "The escapes are `\\n`, `\\r`, `\\t`, `\\s` and `\\u{…}`. Before any other letter or digit, the backslash\n\
             is left out of the string.",
            "print.(\"C:\\data\");",
            "Double the backslash, or use a template, which has no escapes.",
            "print.(\"C:\\\\data\");",
        ),
        Code::UnexpectedToken => entry(
            "Unexpected token",
            "The text does not follow the grammar. Most often it follows another language's: here calls and\n\
             indices take a dot, `if` takes `then`, loops take `do`, and a statement ends in `;`.",
            "if (1 < 2) { print(\"yes\"); }",
            "Write the form that the message shows.",
            "if 1 < 2 then { print.(\"yes\"); };",
        ),
        Code::PastLimit => entry(
            "Past a limit",
            "The source is larger, or nested deeper, than a stated limit. Long lists, sums and `else if` chains\n\
             are not nested; brackets within brackets are, and so are prefix operators and chains of accesses.",
            DEEP_EXAMPLE,
            "Give the inner parts names of their own, or keep bulk data in a file that the program reads.",
            "let inner = !true;\nprint.(!inner);",
        ),
        Code::NeverDeclared => entry(
            "Name never declared",
            "No variable, function or type of this name is in scope. A name lasts to the end of its block.",
            "let total = 3;\nprint.(totl);",
            "Correct the spelling, declare the name, or import it.",
            "let total = 3;\nprint.(total);",
        ),
        Code::UsedTooEarly => entry(
            "Name used too early",
            "A variable is read before its `let` has run, either directly or through a function that needs it.\n\
             A class needs all that its methods do, and has no `this` until its fields have their values.",
            "print.(limit);\nlet limit = 3;",
            "Move the declaration above its first use.",
            "let limit = 3;\nprint.(limit);",
        ),
        Code::WrongNamespace => entry(
            "Type used as a value, or value as a type",
            "A type exists only while the program is checked, and a variable only while it runs.",
            "type Age = 0 ... 150;\nprint.(Age);",
            "Use a value of the type. To ask whether a value has a type, write `value is <T>`.",
            "type Age = 0 ... 150;\nlet age: Age = 36;\nprint.(age);",
        ),
        Code::BadImport => entry(
            "Bad import",
            "The file cannot be read, does not declare the name as `public`, or imports its importer in turn.",
            "from \"./no_such_file.cp\" import area;\nprint.(area.(2, 3));",
            "Check the path, which is relative to the importing file. To break a cycle, move what both files\n\
             need into a third. Or declare the name here.",
            "function area(w: int, h: int): int => w * h;\nprint.(area.(2, 3));",
        ),
        Code::DeclaredTwice => entry(
            "Name declared twice",
            "One block or class declares the same name twice. Only an inner block may shadow a name.",
            "let n = 1;\nlet n = 2;",
            "Choose another name, or declare it with `var` and assign to it.",
            "let var n = 1;\nn = 2;",
        ),
        Code::KeyTwice => entry(
            "Key written twice",
            "A record, a record type or a call names the same key twice.",
            "print.([x= 1, x= 2]);",
            "Remove or rename one. To override a key of another record, splice it: `[##other, x= 2]`.",
            "print.([x= 1, y= 2]);",
        ),
        Code::NotInitialised => entry(
            "Variable not initialised",
            "A variable or a field is declared with no value, or a pattern names more entries than its type has.",
            "let (a, b, c): (int, int) = (1, 2);",
            "Give it a value or a default. `let var x?: T;` declares a variable that starts as `null`.",
            "let (a: int, b: int, c: int ?= 3) = (1, 2);",
        ),
        Code::FixedReassigned => entry(
            "Fixed variable reassigned",
            "Variables and parameters cannot be assigned to unless they are declared with `var`.",
            "let total = 0;\ntotal += 1;",
            "Add `var`.",
            "let var total = 0;\ntotal += 1;",
        ),
        Code::InvalidOperation => entry(
            "Invalid operation",
            "An operator, condition or access is given a type that it does not work on. Conditions must be\n\
             `bool`, arithmetic needs numbers that cannot be `null`, and strings do not add.",
            "let name = \"Ada\";\nprint.(\"Hello, \" + name);",
            "Narrow the value first, as with `if n != null then …`. Join text with a template.",
            "let name = \"Ada\";\nprint.(\"\"\"Hello, {{ name }}\"\"\");",
        ),
        Code::NotSubtype => entry(
            "Not a subtype",
            "An index or key has the wrong type for its collection, or a type argument is outside its bound.",
            "let ages: {str -> int} = {\"Ada\" -> 36};\nprint.(ages.[0]);",
            "Use a value, or a type, that fits.",
            "let ages: {str -> int} = {\"Ada\" -> 36};\nprint.(ages.[\"Ada\"]);",
        ),
        Code::NotAssignable => entry(
            "Not assignable",
            "A value may be outside the type of the variable, parameter or result that takes it. The declared\n\
             type counts, not the value at hand: an `int` that holds 5 is not a `0 .. 10`.",
            "let n: int = 5;\nlet digit: 0 .. 10 = n;",
            "Widen the target, narrow the value with a condition, or claim it with `as`, which checks when run.",
            "let n: int = 5;\nlet digit: 0 .. 10 = n as <0 .. 10>;",
        ),
        Code::NoSuchEntry => entry(
            "No such index, property or label",
            "The type has no entry of this index or key, or the function no parameter of this label. In a union,\n\
             every member must have the entry. With a computed accessor, as in `t.[2]`, this is a warning.\n\
             A private member cannot be used outside its class.",
            "let point = [x= 1, y= 2];\nprint.(point.z);",
            "Correct the key, add it to the type (`z?: int` if it may be absent), or narrow the union first.",
            "let point: [x: int, y: int, z?: int] = [x= 1, y= 2];\nprint.(point?.z);",
        ),
        Code::NotCallable => entry(
            "Not callable",
            "Something that is not a function is called. A variable may be hiding a function of the same name.",
            "let max = 10;\nprint.(max.(1, 2));",
            "Call a function, or rename the variable.",
            "let limit = 10;\nprint.(max.(1, 2));",
        ),
        Code::ArgumentCount => entry(
            "Wrong number of arguments",
            "A call, or a generic type, has too few or too many arguments.",
            "function add(a: int, b: int): int => a + b;\nprint.(add.(1));",
            "Pass each required argument, or give the parameter a default.",
            "function add(a: int, b: int ?= 1): int => a + b;\nprint.(add.(1));",
        ),
        Code::MissingValue => entry(
            "Missing value or case",
            "A function can end without returning the value that it promises, or a `switch` leaves out a case.",
            "function sign(n: int): int {\n\tif n < 0 then { return -1; };\n}",
            "Return a value on every path. Add the case, or a `default`.",
            "function sign(n: int): int {\n\tif n < 0 then { return -1; };\n\treturn 1;\n}",
        ),
        Code::TooComplex => entry(
            "Type too complex or circular",
            "A type is defined as itself, or expands past a stated limit, or a generic function calls itself with\n\
             other type arguments than its own, or a generic class leads back to itself with larger ones.",
            "type Nest = Nest | int;",
            "Let a type refer to itself only inside a tuple, record, collection or function.",
            "type Nest = Nest[] | int;",
        ),
        Code::DroppedEntries => entry(
            "Entries dropped, probably by mistake (warning)",
            "A value loses the entries that its new type does not name. This warning is given where a tuple type\n\
             seems to stand for a list, and where a dropped key looks like a misspelling of an optional one.",
            "let scores: [int] = [7, 8, 9];\nprint.(scores);",
            "A list of `T` is `T[]`. To drop entries on purpose, put the literal in a variable first.",
            "let scores: int[] = [7, 8, 9];\nprint.(scores);",
        ),
        Code::NeverEqual => entry(
            "A comparison that is never equal (warning)",
            "The two sides of `==`, `!=` or a `case` are of different kinds, such as a number and a string, or\n\
             one is an atom that looks like a misspelling of one that the other side can hold.",
            "let word = \"apple\";\nprint.(word.[0] == \"a\");",
            "Convert one side, or correct the atom. An index into a string gives a byte; `slice` gives a string.",
            "let word = \"apple\";\nprint.(word.slice.(0, 1) == \"a\");",
        ),
        Code::VoidUsed => entry(
            "No value to use (warning)",
            "A call of a `void` function, or an `if` without `else`, is used as a value. That is error 3100\n\
             whenever it runs.",
            "let xs: mut int[] = [2, 1];\nprint.(xs.sort.());",
            "Make it a statement of its own, or have it give a value.",
            "let xs: mut int[] = [2, 1];\nxs.sort.();\nprint.(xs);",
        ),
        Code::Immutable => entry(
            "Not mutable",
            "Tuples and records never change, and a collection or an object changes only through a `mut` type.\n\
             `this` is `mut` only in `new` and in a `mut` method. A `readonly` field or a method is never written.",
            "let xs: int[] = [1, 2];\nxs.[0] = 3;",
            "Add `mut` to the type or the method. For a record, build a new one, `[##old, x= 3]`, or use a class.",
            "let xs: mut int[] = [1, 2];\nxs.[0] = 3;",
        ),
        Code::TruncatedQuotient => entry(
            "Integer division that becomes a float",
            "`/` on two integers gives an integer. Turning that into a `float` does not bring the fraction back.",
            "let var hits = 2;\nprint.(fixed.(100 * hits / 3, 1));",
            "Make one operand a `float`. If the fraction is meant to go, say so with `int (a / b)`.",
            "let var hits = 2;\nprint.(fixed.(100.0 * hits / 3, 1));",
        ),
        Code::IdleFallback => entry(
            "A fallback that never runs",
            "`||` goes on to its right side only after `null` or `false`. `0`, `\"\"` and `[]` are all true.",
            "let var width = 0;\nprint.(width || 80);",
            "Compare the value. For an entry that may be missing, read it with `?.`.",
            "let var width = 0;\nprint.(if width != 0 then width else 80);",
        ),
        Code::SignedBase => entry(
            "A sign on the base of a power",
            "A sign binds more tightly than `^`, so `-x ^ 2` is `(-x) ^ 2`.",
            "let x = 3;\nprint.(-x ^ 2);",
            "Add parentheses: `-(x ^ 2)` or `(-x) ^ 2`.",
            "let x = 3;\nprint.(-(x ^ 2));",
        ),
        Code::MistakenQuotes => entry(
            "A string written as a template, or the reverse",
            "Only a template, in three quotes, fills in `{{ name }}`. Only a plain string has escapes such as `\\n`.",
            "let name = \"Ada\";\nprint.(\"Hello, {{ name }}\");",
            "Use three quotes, or write `{\\{` for the braces themselves. In a template, write `{{ \"\\n\" }}`.",
            "let name = \"Ada\";\nprint.(\"\"\"Hello, {{ name }}\"\"\");",
        ),
        Code::UnusedResult => entry(
            "Unused result",
            "The built-in gives a new value and changes nothing, so the call is wasted. Nor does anything look at the\n\
             result of a `test_*` function: a test fails only by an error.",
            "let var text = \" a \";\ntext.trim.();\nprint.(text);",
            "Use the result, or drop it with `_ = …;`. In a test, pass it to `assert`.",
            "let var text = \" a \";\ntext = text.trim.();\nprint.(text);",
        ),
        Code::KeyBesideSpread => entry(
            "A key beside a spread is dropped",
            "The type that the record is built as has no such key, so the copy is the same as the original.",
            "let var pupil = [name= \"Ada\", mark= 4];\npupil = [##pupil, mrak= 5];\nprint.(pupil);",
            "Correct the key, or add it to the type.",
            "let var pupil = [name= \"Ada\", mark= 4];\npupil = [##pupil, mark= 5];\nprint.(pupil);",
        ),
        Code::MistakenBraces => entry(
            "A block written as a set or a map",
            "After `then` and `else`, `{` always begins a block. So `{}` gives nothing there, and `{\"a\"}` gives a string.",
            "let roles = if args.count > 0 then {\"admin\"} else {\"guest\"};\nprint.(roles.count);",
            "Put the set or the map in parentheses.",
            "let roles = if args.count > 0 then ({\"admin\"}) else ({\"guest\"});\nprint.(roles.count);",
        ),
        Code::Unused => entry(
            "Unused name or unreachable code",
            "Nothing mentions an import or a name that a block declares, or a statement follows one that never\n\
             finishes. Only `check` and the editor show this.",
            "function area(side: int): int {\n\tlet square = side ^ 2;\n\treturn side;\n}\nprint.(area.(3));",
            "Use it or remove it. A name that starts with `_` is never reported.",
            "function area(side: int): int {\n\tlet square = side ^ 2;\n\treturn square;\n}\nprint.(area.(3));",
        ),
        Code::Void => entry(
            "Value is undefined",
            "The program read an entry that is not there (an absent optional entry, an index outside a list, a\n\
             missing key), or used the result of a `void` function.",
            "let xs: int[] = [1, 2];\nprint.(xs.[2]);",
            "Read with `?.`, which gives `null` for a miss, or check `.count` first.",
            "let xs: int[] = [1, 2];\nprint.(xs?.[2]);",
        ),
        Code::NotANumber => entry(
            "Not a number",
            "`^`, `sqrt` or `log` has no real result for these operands, or `int` was applied to NaN.",
            "let x: float = -4.0;\nprint.(sqrt.(x));",
            "Check the operand first.",
            "let x: float = -4.0;\nprint.(if x >= 0.0 then sqrt.(x) else null);",
        ),
        Code::DivisionByZero => entry(
            "Division by zero",
            "The divisor of `/`, `mod` or `rem` was zero. This is an error for floats too.",
            "let count: int = 0;\nprint.(10 / count);",
            "Check the divisor first.",
            "let count: int = 0;\nprint.(if count != 0 then 10 / count else 0);",
        ),
        Code::Claim => entry(
            "Claim failed",
            "`value as <T>` was run on a value that is not a `T`.",
            "let n: int = 300;\nprint.(n as <0 .. 256>);",
            "Where the value may well be something else, test it with `is`.",
            "let n: int = 300;\nprint.(if n is <0 .. 256> then n else 255);",
        ),
        Code::Assertion => entry(
            "Assertion failed",
            "The condition given to `assert` was false.",
            "let stock: int = -1;\nassert.(stock >= 0, \"stock is never negative\");",
            "Find out why the condition does not hold; the stack trace shows how the program got there.",
            "let stock: int = 1;\nassert.(stock >= 0, \"stock is never negative\");",
        ),
        Code::Panic => entry(
            "Panic",
            "The program called `panic`, gave a built-in an argument that it cannot use, or stepped a loop by 0.",
            "function load(): int => panic.(\"no data\");\nprint.(load.());",
            "Remove the cause that the message names, or catch the error with `attempt`.",
            "function load(): int => panic.(\"no data\");\nprint.(attempt.(\\() => load.()).ok);",
        ),
        Code::StackLimit => entry(
            "Stack overflow",
            "Calls were nested deeper than the stack allows, most likely by recursion that never ends.",
            "function down(n: int): int => bit_xor.(down.(n - 1), down.(n - 2));\nprint.(down.(9));",
            "Give the recursion a base case, or turn it into a loop.",
            "function down(n: int): int => if n < 2 then n else bit_xor.(down.(n - 1), down.(n - 2));\n\
             print.(down.(9));",
        ),
        Code::HeapLimit => Explanation {
            options: &["--max-heap", "16M"],
            ..entry(
                "Out of memory",
                "The values that the program can still reach need more memory than the heap may have.",
                "let xs = List.<int>();\nfor i from 0 to 100_000_000 do { xs.append.(i); };\nprint.(xs.count);",
                "Keep less at once, store narrower types such as `0 .. 256`, or raise `--max-heap`.",
                "let var total = 0;\nfor i from 0 to 1_000 do { total += i; };\nprint.(total);",
            )
        },
        Code::TimeLimit => Explanation {
            options: &["--timeout", "1"],
            ..entry(
                "Out of time",
                "The program was still running when the time given by `--timeout` had passed.",
                "let var n = 0;\nwhile n < 10 do { n *= 2; };",
                "Look for a loop that never ends, or allow more time.",
                "let var n = 1;\nwhile n < 10 do { n *= 2; };",
            )
        },
        Code::Interrupted => without_example(
            "Interrupted",
            "The Rust program that embeds this one stopped it, through an `Interrupt`.",
            "Nothing need be wrong with the script, and the host can call it again.",
        ),
        Code::Io => entry(
            "Input or output failed",
            "A file or stream could not be read or written, or what was read is not text.",
            "print.(read_file.(\"no_such_file.txt\"));",
            "Check the path, which is relative to the working directory, or catch the error with `attempt`.",
            "let file = attempt.(\\() => read_file.(\"no_such_file.txt\"));\n\
             print.(if file.ok then file.value else file.message);",
        ),
        Code::Data => entry(
            "Bad data",
            "JSON, CSV, the groups of a match or a value from a host is malformed, or does not fit the type. The message names the place.",
            "type User = [name: str, age: 0 ... 150];\nprint.(parse_json.<User>('{\"name\": \"Ada\"}'));",
            "Correct the data, let the type allow it, or catch the error with `attempt`.",
            "type User = [name: str, age?: 0 ... 150];\nprint.(parse_json.<User>('{\"name\": \"Ada\"}'));",
        ),
        Code::Denied => Explanation {
            options: &["--deny", "env"],
            ..entry(
                "Permission denied",
                "The call needs files, the environment or other processes, and `--deny` or the host has denied that.",
                "print.(env.(\"HOME\"));",
                "Run the program without that `--deny`, or catch the error with `attempt`.",
                "let home = attempt.(\\() => env.(\"HOME\"));\nprint.(if home.ok then home.value else \"unknown\");",
            )
        },
        Code::HostFailed => without_example(
            "A host function failed",
            "A function of the Rust program that embeds this one gave an error. The message is its own.",
            "Correct the call, or catch the error with `attempt`.",
        ),
        Code::HostPanicked => without_example(
            "A host function panicked",
            "This is a bug in the Rust program that embeds this one, so `attempt` does not catch it.",
            "Have the function give a `Result` if the script is to handle its failure.",
        ),
        Code::BadCall => without_example(
            "The host cannot make this call",
            "It used a function's handle with another instance, or called back before the top level had finished.",
            "Look the function up in the instance that is to run it, once that has started.",
        ),
        Code::Exited => without_example(
            "The script exited",
            "It called `exit` in an instance, where that ends only the call that the host made.",
            "Return a value instead.",
        ),
        Code::Internal => without_example(
            "Internal error",
            "This is a bug in the runtime, not in your program.",
            "Report it, with the smallest program that gives it. Running with `--tier interp` may avoid it meanwhile.",
        ),
    }
}

/// A thousand `!` before a value.
const DEEP_EXAMPLE: &str = {
    macro_rules! ten_times {
        ($text:expr) => {
            concat!($text, $text, $text, $text, $text, $text, $text, $text, $text, $text)
        };
    }
    concat!(ten_times!(concat!(ten_times!(ten_times!("!")), "\n")), "true;")
};
