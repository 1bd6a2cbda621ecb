//! Hints for users of other languages: what those have, and what to write here instead.

use crate::types::COUNT;

pub const TEMPLATE: &str = "turn a value into text with a template: `\"\"\"{{ value }}\"\"\"`";
const FOLD: &str = "combine the items with `fold`, as in `xs.fold.(0, \\(total, x) => total + x)`";
const INDEX: &str = "count with `for i from 0 to xs.count do { … }`, and read `xs.[i]`";

/// Values that other languages have, and what to write here.
pub const VALUES: &[(&[&str], &str)] = &[
    (&["True", "TRUE"], "write `true`"),
    (&["False", "FALSE"], "write `false`"),
    (&["None", "nil", "undefined", "NULL", "Nothing"], "write `null`"),
    (&["len", "length", "size"], "read the count with `value.count`"),
    (&["console", "println", "puts", "printf", "echo"], "write a line with `print.(value)`"),
    (&["Math", "math"], "the number functions need no prefix: `sqrt.(x)`, `floor.(x)`, `PI`"),
    (&["range"], "count with `for i from 0 to n do { … }`"),
    (&["pow"], "raise to a power with `a ^ b`"),
    (&["input", "readline"], "read a line with `read_line.()`"),
    (&["String", "string", "to_string", "tostring", "format"], TEMPLATE),
    (&["JSON", "json"], "use `parse_json.<T>(text)` and `to_json.(value)`"),
    (&["Array", "Vec", "list"], "build a list with `List.<T>()`"),
    (&["chr"], "write `from_code_point.(n)`"),
    (&["ord"], "`text.[0]` is the first byte of a string"),
    (&["sum", "any", "all"], FOLD),
    (&["enumerate"], INDEX),
    (&["sorted"], "sort a copy: `let copy = List.(xs); copy.sort.();`"),
    (&["inf", "Infinity", "nan", "NaN"], "no literal gives it; `parse_float` reads `\"inf\"` and `\"nan\"`"),
    (&["this", "self"], "functions have no receiver: pass the value as a parameter"),
];

pub const TYPES: &[(&[&str], &str)] = &[
    (&["string", "String", "char"], "write `str`"),
    (&["number", "Number"], "write `int` or `float`"),
    (&["integer", "Int", "Integer", "long", "i32", "i64", "usize"], "write `int`"),
    (&["u8", "byte"], "write the range: `0 ... 255`"),
    (&["double", "Float", "f32", "f64"], "write `float`"),
    (&["boolean", "Bool", "Boolean"], "write `bool`"),
    (&["any", "Any"], "write `anything`"),
    (&["obj", "object"], "write `Object`"),
    (&["Array", "Vec", "list"], "a list of `T` is `T[]`"),
    (&["Option", "Optional", "Maybe"], "a `T` or `null` is `T?`"),
    (&["HashMap", "dict", "map"], "a map is `{K -> V}`"),
];

/// Entries that other languages have, each with those here that may do instead.
pub const ENTRIES: &[(&[&str], &[&str])] = &[
    (&["length", "len", "size"], &[COUNT]),
    (&["push", "add", "push_back"], &["append"]),
    (&["includes", "has", "contains", "contains_key", "containsKey"], &["contains", "has"]),
    (&["indexOf", "index", "find", "index_of"], &["index_of", "find"]),
    (&["reduce"], &["fold"]),
    (&["substring", "substr"], &["slice"]),
    (&["strip"], &["trim"]),
    (&["toUpperCase", "to_uppercase"], &["upper"]),
    (&["toLowerCase", "to_lowercase"], &["lower"]),
    (&["padStart", "rjust"], &["pad_start"]),
    (&["splitlines"], &["lines"]),
    (&["remove", "splice"], &["remove_at"]),
];

/// Methods that nothing here has a name for.
pub const METHODS: &[(&[&str], &str)] = &[
    (&["sum", "any", "all", "some", "every", "min", "max"], FOLD),
    (&["items", "entries", "iter", "forEach", "for_each", "each"], "loop with `for x of xs`, or `for (k, v) of map`"),
    (&["enumerate"], INDEX),
    (&["join"], "it is a method of the list: `xs.join.(\", \")`"),
    (&["concat", "extend"], "join lists by splicing them: `let all: int[] = [#a, #b];`"),
    (&["to_string", "toString", "format"], TEMPLATE),
    (&["toFixed"], "write `fixed.(x, digits)`"),
    (&["chars", "charAt"], "`text.split.(\"\")` gives the characters"),
    (&["is_digit", "isdigit"], "compare it: `c >= \"0\" && c <= \"9\"`"),
    (
        &["padStart", "pad_end", "padEnd", "rjust", "ljust"],
        "make the padding with `\" \".repeat.(max.(width - text.count, 0))`",
    ),
];

/// What may have been meant by calling a function with the wrong count of arguments.
pub fn argument_count(function: &str, given: usize) -> Option<&'static str> {
    Some(match (function, given) {
        ("print" | "eprint", 0) => "for an empty line, pass `\"\"`",
        ("print" | "eprint" | "write", 2..) => "join several values with a template: `\"\"\"{{ a }} {{ b }}\"\"\"`",
        ("round", 2) => "`fixed.(x, digits)` gives the text of a number to so many digits",
        ("min" | "max", _) => "for more numbers, fold over a list: `xs.fold.(xs.0, max)`",
        ("exit", 0) => "give the status: `exit.(0)`",
        _ => return None,
    })
}

pub fn look_up<T: Copy>(table: &[(&[&str], T)], name: &str) -> Option<T> {
    table.iter().find(|(names, _)| names.contains(&name)).map(|&(_, advice)| advice)
}
