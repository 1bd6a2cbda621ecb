//! Hints for users of other languages: what those have, and what to write here instead.

use crate::types::COUNT;

pub const TEMPLATE: &str = "turn a value into text with a template: `\"\"\"{{ value }}\"\"\"`";
const TO_STR: &str = "turn a value into text with `to_str.(value)`, or with a template: `\"\"\"{{ value }}\"\"\"`";
const SORTED: &str = "sort a copy: `let copy = List.(xs); copy.sort.();`, or use `sort_by_key.(\\(x) => …)` on it";
const COMPARE: &str = "`compare.(a, b)` gives -1, 0 or 1";
pub const EXTREME: &str = "for a list, use `xs.min_by_key.(\\(x) => x)` or `max_by_key`, or `xs.fold.(xs.0, max)`";
const IS_NAN: &str = "write `is_nan.(x)`";
const BIT_COUNT: &str = "write `bit_count.(n)`";

/// Other languages' words for values that have a word here too.
pub const VALUE_SYNONYMS: &[(&[&str], &str)] = &[
    (&["True", "TRUE"], "true"),
    (&["False", "FALSE"], "false"),
    (&["None", "nil", "undefined", "NULL", "Nothing"], "null"),
    (&["inf", "Inf", "Infinity", "INFINITY"], "INF"),
];

pub const TYPE_SYNONYMS: &[(&[&str], &str)] = &[
    (&["string", "String", "char"], "str"),
    (&["integer", "Int", "Integer", "long", "i32", "i64", "usize"], "int"),
    (&["double", "Float", "f32", "f64"], "float"),
    (&["boolean", "Bool", "Boolean"], "bool"),
    (&["any", "Any"], "anything"),
    (&["obj", "object"], "Object"),
];

/// Other values that those have, and what to write here.
pub const VALUES: &[(&[&str], &str)] = &[
    (&["len", "length", "size"], "read the count with `value.count`"),
    (&["console", "println", "puts", "printf", "echo"], "write a line with `print.(value)`"),
    (&["Math", "math"], "the number functions need no prefix: `sqrt.(x)`, `floor.(x)`, `PI`"),
    (&["range"], "count with `for i from 0 to n do { … }`"),
    (&["pow"], "raise to a power with `a ^ b`"),
    (&["input", "readline"], "read a line with `read_line.()`"),
    (&["String", "string", "to_string", "tostring", "toString", "repr"], TO_STR),
    (&["format", "sprintf"], TEMPLATE),
    (
        &["parseInt", "atoi", "tonumber", "Number"],
        "use `parse_int.(text)`, with `radix= 16` or the like, or `parse_float.(text)`",
    ),
    (&["hex", "bin", "oct"], "write `to_radix.(n, 16)`, with the radix that you want"),
    (&["JSON", "json"], "use `parse_json.<T>(text)` and `to_json.(value)`"),
    (&["Array", "Vec", "list"], "build a list with `List.<T>()`"),
    (&["chr"], "write `from_code_point.(n)`"),
    (&["ord"], "`text.code_points.()` gives the code points, and `text.[0]` is the first byte"),
    (
        &["bytes", "bytearray", "Buffer"],
        "`text.bytes.()` gives the bytes of a string, and `from_bytes.(bytes)` the string",
    ),
    (&["sum"], "it is a method of the list: `xs.sum.()`"),
    (&["any", "all"], "they are methods of the list: `xs.any.(\\(x) => …)` and `xs.all.(\\(x) => …)`"),
    (&["map", "filter"], "they are methods of the list: `xs.map.(\\(x) => …)` and `xs.filter.(\\(x) => …)`"),
    (&["enumerate", "ipairs"], "it is a method of the list: `for (i, x) of xs.enumerate.() do { … }`"),
    (&["zip"], "it is a method of the list: `xs.zip.(ys)`"),
    (&["groupby", "group_by"], "it is a method of the list: `xs.group_by.(\\(x) => …)`"),
    (&["sorted"], SORTED),
    (&["cmp", "strcmp"], COMPARE),
    (&["nan", "NaN", "NAN"], "`INF - INF` gives it, and `is_nan.(x)` tests for it"),
    (&["isnan", "isNaN"], IS_NAN),
    (
        &["randint", "randrange", "rand"],
        "`random_int.(from, to)` gives an integer, with `to` excluded, and `random.()` a float",
    ),
    (&["popcount", "popcnt"], BIT_COUNT),
    (&["clz", "ctz"], "write `leading_zeros.(n)` or `trailing_zeros.(n)`"),
    (&["rotl", "rotr"], "write `rotate_left.(n, count, bits= 32)` or `rotate_right`, with the width that you want"),
    (
        &["open", "fopen", "File", "readlines"],
        "`read_file.(path)` reads a whole file and `write_file.(path, text)` writes one; to go line by line, `from \"std:fs\" import lines, create;`",
    ),
    (&["fs", "os", "shutil", "io"], "files and folders are in a module: `from \"std:fs\" import all as fs;`"),
    (
        &["listdir", "readdir", "readdirSync", "scandir", "glob"],
        "`from \"std:fs\" import list, walk;` gives the names in a folder, or all the files below it",
    ),
    (&["mkdir", "makedirs", "mkdirSync"], "write `from \"std:fs\" import make_folder;`"),
    (&["unlink", "rmdir", "rmtree", "rm"], "write `from \"std:fs\" import remove;`"),
    (
        &["Path", "pathlib", "basename", "dirname", "__file__", "__dirname"],
        "paths are strings; see `from \"std:path\" import join, parent, name, script;`",
    ),
    (
        &["exec", "execSync", "spawn", "system", "popen", "subprocess", "shell"],
        "run a command with `from \"std:process\" import run;`",
    ),
    (
        &["argparse", "getopt", "argv"],
        "`args` has the arguments; for flags, write `from \"std:process\" import parse_args;`",
    ),
    (&["re", "regex", "RegExp", "regexp"], "write `from \"std:regex\" import Regex;`"),
    (&["csv"], "write `from \"std:csv\" import parse_csv, read_csv;`"),
    (&["Date", "datetime", "strftime", "strptime"], "write `from \"std:time\" import now, parse_time, format_time;`"),
    (&["setTimeout", "delay", "usleep"], "write `from \"std:time\" import sleep;`"),
    (&["heapq", "heappush", "BinaryHeap", "PriorityQueue"], "write `from \"std:collections\" import Heap;`"),
    (
        &["this", "self"],
        "only the methods of a class have a receiver, `this`; to a function, pass the value as a parameter",
    ),
];

/// Modules that those have. Others are among the values.
pub const MODULES: &[(&[&str], &str)] = &[
    (&["random"], "`random`, `random_int` and `seed_random` are built in, and need no import"),
    (&["flags", "flag", "args", "cli"], "for flags, write `from \"std:process\" import parse_args;`"),
    (&["env"], "`env` is built in, and needs no import"),
    (&["string", "strings", "str", "text", "list"], "strings and lists have methods, which need no import"),
];

pub const TYPES: &[(&[&str], &str)] = &[
    (&["number", "Number"], "write `int` or `float`"),
    (&["u8", "byte"], "write the range: `0 ... 255`"),
    (&["Array", "Vec", "list"], "a list of `T` is `T[]`"),
    (&["Option", "Optional", "Maybe"], "a `T` or `null` is `T?`"),
    (&["HashMap", "dict", "map"], "a map is `{K -> V}`"),
];

/// Entries that other languages have, each with those here that may do instead.
pub const ENTRIES: &[(&[&str], &[&str])] = &[
    (&["length", "len", "size"], &[COUNT]),
    (&["push", "add", "push_back"], &["append"]),
    (&["includes", "has", "contains", "contains_key", "containsKey"], &["contains", "has"]),
    (&["indexOf", "index", "index_of"], &["index_of", "find"]),
    (&["lastIndexOf", "rfind", "rindex"], &["find_last"]),
    (&["findIndex", "position"], &["find_index"]),
    (&["some"], &["any"]),
    (&["every"], &["all"]),
    (&["flatMap", "flat", "flatten"], &["flat_map"]),
    (&["groupBy", "groupby"], &["group_by"]),
    (&["min", "minBy", "min_by"], &["min_by_key"]),
    (&["max", "maxBy", "max_by"], &["max_by_key"]),
    (&["sortBy", "sort_unstable_by_key"], &["sort_by_key"]),
    (&["concat", "addAll", "extend_from_slice"], &["extend", "union"]),
    (&["items", "entries", "pairs"], &["entries", "enumerate"]),
    (&["intersect"], &["intersection"]),
    (&["reduce"], &["fold"]),
    (&["substring", "substr"], &["slice"]),
    (&["strip"], &["trim"]),
    (&["lstrip", "trimStart", "trimLeft", "trim_left"], &["trim_start"]),
    (&["rstrip", "trimEnd", "trimRight", "trim_right"], &["trim_end"]),
    (&["split_whitespace", "fields"], &["words"]),
    (&["partition", "splitOnce", "cut"], &["split_once"]),
    (&["encode", "as_bytes", "getBytes"], &["bytes"]),
    (&["codePointAt", "charCodeAt", "codePoints"], &["code_points"]),
    (&["normalise", "nfc"], &["normalize"]),
    (&["toUpperCase", "to_uppercase"], &["upper"]),
    (&["toLowerCase", "to_lowercase"], &["lower"]),
    (&["padStart", "rjust", "zfill"], &["pad_start"]),
    (&["padEnd", "ljust"], &["pad_end"]),
    (&["splitlines"], &["lines"]),
    (&["remove", "splice"], &["remove_at"]),
];

/// Methods that nothing here has a name for.
pub const METHODS: &[(&[&str], &str)] = &[
    (&["items", "entries", "iter", "forEach", "for_each", "each"], "loop with `for x of xs`, or `for (k, v) of map`"),
    (
        &["sum", "any", "all", "some", "every", "min", "max", "enumerate"],
        "that is for lists: make one first, as with `map.values.()` or `List.(set)`",
    ),
    (&["sorted", "toSorted"], SORTED),
    (&["join"], "it is a method of the list: `xs.join.(\", \")`"),
    (&["to_string", "toString"], TO_STR),
    (&["format"], TEMPLATE),
    (&["cmp", "compareTo", "localeCompare"], COMPARE),
    (&["isNaN"], IS_NAN),
    (&["count_ones"], BIT_COUNT),
    (&["decode"], "`from_bytes.(bytes)` reads UTF-8"),
    (&["toFixed"], "write `fixed.(x, digits)`"),
    (&["chars", "charAt"], "`text.split.(\"\")` gives the characters"),
    (&["is_digit", "isdigit"], "compare it: `c >= \"0\" && c <= \"9\"`"),
];

/// What may have been meant by calling a function with the wrong count of arguments.
pub fn argument_count(function: &str, given: usize) -> Option<&'static str> {
    Some(match (function, given) {
        ("print" | "eprint", 0) => "for an empty line, pass `\"\"`",
        ("print" | "eprint" | "write", 2..) => "join several values with a template: `\"\"\"{{ a }} {{ b }}\"\"\"`",
        ("round", 2) => "`fixed.(x, digits)` gives the text of a number to so many digits",
        ("min" | "max", _) => EXTREME,
        ("random", 1..) => "`random_int.(from, to)` gives an integer, with `to` excluded",
        ("split", 0) => "`text.words.()` splits at white space",
        ("split", 2) => "`text.split_once.(separator)` splits at the first one",
        ("sort", 1..) => "give the order with `sort_by_key.(\\(x) => …)` or `sort_by.(\\(a, b) => …)`",
        ("exit", 0) => "give the status: `exit.(0)`",
        _ => return None,
    })
}

pub fn look_up<T: Copy>(table: &[(&[&str], T)], name: &str) -> Option<T> {
    table.iter().find(|(names, _)| names.contains(&name)).map(|&(_, advice)| advice)
}
