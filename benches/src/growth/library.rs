//! The growth cases for the library: every built-in, and the common ways of using them.
//!
//! A case is the body of a function of `n`, whose work should be in proportion to `n`. It can use the helpers in
//! `probes/growth.cp.in`, and `EACH` is short for `for i from 0 to n do`. Its name starts with the built-in's, as in
//! `list.pop`; what follows a comma tells the cases of one built-in apart.

use std::path::Path;
use std::{fs, io};

use super::{Case, Scale, Subject, modules};
use crate::process::Invocation;

/// Ten times this still fits the processor's caches, whose misses would pass for growth.
pub const SIZE_FOR_TIME: u64 = 2000;
pub const SIZE_FOR_MEMORY: u64 = 30_000;
pub const MOST_REPEATS: u64 = 4096;

#[rustfmt::skip]
const OPERATIONS: &[(&str, &str)] = &[
    ("print", "EACH { print.(i); };"),
    ("print, a list of records", "print.(rows.(n));"),
    ("print, a map", "print.(table.(n));"),
    ("write", "EACH { write.(i); };"),
    ("eprint", "EACH { eprint.(i); };"),
    ("args", "EACH { sink += args.count; };"),
    ("env", r#"EACH { sink += (env.("HOME") || "").count; };"#),
    ("clock", "EACH { real += clock.(); };"),
    ("exit", "let kept = rows.(n); sink += kept.count; if sink < 0 then { exit.(1); };"),
    ("assert", "let xs = ints.(n); assert.(xs == ints.(n)); EACH { assert.(xs.[i] >= 0); };"),
    ("panic", r#"EACH { if !attempt.(\() => panic.("no")).ok then { sink += 1; }; };"#),
    ("attempt", r"EACH { if attempt.(\() => i).ok then { sink += 1; }; };"),

    ("mod", "EACH { sink += mod.(sink, i + 1); };"),
    ("rem", "EACH { sink += rem.(sink, i + 1); };"),
    ("abs", "EACH { sink = abs.(sink - i); };"),
    ("min", "EACH { sink += min.(sink, i); };"),
    ("max", "EACH { sink -= max.(sink, i); };"),
    ("sqrt", "EACH { real += sqrt.(float i); };"),
    ("log", "EACH { real += log.(float i + 1); };"),
    ("exp", "EACH { real += exp.(float i / n); };"),
    ("sin", "EACH { real += sin.(float i); };"),
    ("cos", "EACH { real += cos.(float i); };"),
    ("tan", "EACH { real += tan.(float i); };"),
    ("atan2", "EACH { real += atan2.(float i, float n); };"),
    ("floor", "EACH { real += floor.(float i / 3); };"),
    ("ceil", "EACH { real += ceil.(float i / 3); };"),
    ("round", "EACH { real += round.(float i / 3); };"),
    ("PI", "EACH { real += PI; };"),
    ("INF", "EACH { real = min.(real + 1, INF); };"),
    ("is_nan", "EACH { if is_nan.(real * i) then { sink += 1; }; };"),
    ("asin", "EACH { real += asin.(float i / n); };"),
    ("acos", "EACH { real += acos.(float i / n); };"),
    ("atan", "EACH { real += atan.(float i / n); };"),
    ("log2", "EACH { real += log2.(float i + 1); };"),
    ("log10", "EACH { real += log10.(float i + 1); };"),
    ("hypot", "EACH { real += hypot.(i, n); };"),
    ("clamp", "EACH { sink += clamp.(sink, -i, i); };"),
    ("gcd", "EACH { sink += gcd.(mod.(i, 1000), 360); };"),
    ("bit_and", "EACH { sink += bit_and.(sink, i); };"),
    ("bit_or", "EACH { sink += bit_or.(sink, i); };"),
    ("bit_xor", "EACH { sink += bit_xor.(sink, i); };"),
    ("bit_not", "EACH { sink = bit_not.(sink * i); };"),
    ("shl", "EACH { sink += shl.(sink, i); };"),
    ("shr", "EACH { sink += shr.(sink, i); };"),
    ("ushr", "EACH { sink += ushr.(sink, i); };"),
    ("bit_count", "EACH { sink += bit_count.(sink + i); };"),
    ("leading_zeros", "EACH { sink += leading_zeros.(sink + i); };"),
    ("trailing_zeros", "EACH { sink += trailing_zeros.(sink + i); };"),
    ("rotate_left", "EACH { sink += rotate_left.(sink, i); };"),
    ("rotate_right", "EACH { sink += rotate_right.(sink, i, bits= 32); };"),
    ("random", "EACH { real += random.(); };"),
    ("random_int", "EACH { sink += random_int.(0, n); };"),
    ("seed_random", "EACH { seed_random.(i); };"),
    ("fixed", "EACH { sink += fixed.(float i / n, 3).count; };"),
    ("parse_int", r#"sink += parse_int.("0".repeat.(n)) || 0; EACH { sink += parse_int.("123") || 0; };"#),
    ("parse_float", r#"real += parse_float.("""0.{{ "3".repeat.(n) }}""") || 0.0;"#),
    ("to_str", "sink += to_str.(rows.(n)).count;"),
    ("to_radix", "EACH { sink += to_radix.(i, 36).count; };"),
    ("from_bytes", "sink += from_bytes.(List.filled.<0 ... 255>(n, 200), lossy= true).count;"),
    ("compare", "let s = text.(n); EACH { sink += compare.([i, s], [n, path]); };"),

    ("List", "sink += List.<int>(ints.(n)).count;"),
    ("List.filled", "sink += List.filled.(n, sink).count;"),
    ("List.generate", r"sink += List.generate.(n, \(i) => i).count;"),
    ("list.count", "let xs = ints.(n); EACH { sink += xs.count; };"),
    ("list, by index", "let xs = ints.(n); EACH { xs.[i] += xs?.[-i] || 0; }; sink += xs.0;"),
    ("list, spread", "let xs = ints.(n); let all: int[] = [#xs, #xs]; sink += all.count;"),
    ("list, through a view", "let view: [id: int][] = rows.(n); EACH { sink += view.[i].id; };"),
    ("list.slice", "let xs = ints.(n); sink += xs.slice.(1).count; EACH { sink += xs.slice.(i, i + 2).count; };"),
    ("list.map", r"sink += ints.(n).map.(\(x) => x + 1).count;"),
    ("list.filter", r"sink += ints.(n).filter.(\(x) => mod.(x, 2) == 0).count;"),
    ("list.fold", r"sink += ints.(n).fold.(0, \(sum, x) => sum + x);"),
    ("list.fold, into a string", r#"sink += ints.(n).fold.("", \(all, x) => """{{ all }}{{ x }}""").count;"#),
    ("list.join", r#"sink += words.(n).join.(", ").count + ints.(n).join.("").count;"#),
    ("list.contains", "if ints.(n).contains.(-1) then { sink += 1; };"),
    ("list.index_of", r#"sink += words.(n).index_of.("none") || 0;"#),
    ("list.index_of, near the start of a view", "let view: int[] = text.(n).bytes.(); let first = view.0; EACH { sink += view.index_of.(first) || 0; };"),
    ("list.sum", "sink += ints.(n).sum.();"),
    ("list.any", r"if ints.(n).any.(\(x) => x < 0) then { sink += 1; };"),
    ("list.all", r"if ints.(n).all.(\(x) => x >= 0) then { sink += 1; };"),
    ("list.find", r"sink += ints.(n).find.(\(x) => x < 0) || 0;"),
    ("list.find_index", r"sink += ints.(n).find_index.(\(x) => x < 0) || 0;"),
    ("list.min_by_key", r"sink += ints.(n).min_by_key.(\(x) => -x) || 0;"),
    ("list.max_by_key", r#"sink += (words.(n).max_by_key.(\(word) => word) || "").count;"#),
    ("list.flat_map", r"sink += rows.(n).flat_map.(\(row) => row.tags).count;"),
    ("list.group_by", r"sink += ints.(n).group_by.(\(x) => mod.(x, n / 4)).count;"),
    ("list.enumerate", "sink += words.(n).enumerate.().count;"),
    ("list.zip", "sink += words.(n).zip.(ints.(n)).count;"),
    ("list.extend", "let (xs, ys) = (words.(1), words.(3)); EACH { xs.extend.(ys); }; xs.extend.(xs);"),
    ("list.extend, as a queue", "let (xs, ys) = (ints.(n), ints.(1)); EACH { xs.remove_at.(0); xs.extend.(ys); };"),
    ("list.reserve", "let xs = ints.(1); EACH { xs.reserve.(1); xs.append.(i); };"),
    ("list.append", "let xs: mut int[] = []; EACH { xs.append.(i); }; sink += xs.count;"),
    ("list.pop", "let xs = ints.(n); EACH { sink += xs.pop.(); };"),
    ("list.pop, and append at every length", "let xs = ints.(n); EACH { xs.append.(i); xs.pop.(); xs.pop.(); };"),
    ("list.insert", "let xs = ints.(2); EACH { xs.insert.(xs.count - 1, i); };"),
    ("list.insert, at the front", "let xs = ints.(1); EACH { xs.insert.(0, i); };"),
    ("list.insert, in the middle", "let xs = ints.(1); EACH { xs.insert.(i / 2, i); };"),
    ("list.insert, as a deque", "let xs = ints.(n); EACH { xs.insert.(0, xs.pop.()); };"),
    ("list.insert, at both ends", "let xs = ints.(1); EACH { xs.insert.(0, i); xs.append.(i); };"),
    ("list.remove_at", "let xs = ints.(n); EACH { sink += xs.remove_at.(-1); };"),
    ("list.remove_at, from the front", "let xs = words.(n); EACH { sink += xs.remove_at.(0).count; };"),
    ("list.remove_at, from the middle", "let xs = ints.(n); EACH { sink += xs.remove_at.(xs.count / 2); };"),
    ("list.remove_at, as a queue", "let xs = ints.(n); EACH { xs.append.(xs.remove_at.(0)); };"),
    ("list.clear", "let xs = words.(n); EACH { xs.clear.(); xs.append.(path); };"),
    ("list.reverse", "let xs = ints.(n); xs.reverse.(); sink += xs.0;"),
    ("list.sort", "ints.(n).sort.();"),
    ("list.sort, strings", "words.(n).sort.();"),
    ("list.sort, equal items", "List.filled.(n, 0.5).sort.();"),
    ("list.sort, tuples", "words.(n).zip.(ints.(n)).sort.();"),
    ("list.sort, long equal strings", "List.filled.(4, text.(n)).sort.();"),
    ("list.sort_by_key", r"rows.(n).sort_by_key.(\(row) => [row.name, row.id], descending= true);"),
    ("list.sort_by", r"rows.(n).sort_by.(\(a, b) => a.id - b.id);"),
    ("list.sort_by, in reverse", r"let xs = table.(n).keys.(); xs.sort_by.(\(a, b) => b - a);"),

    ("Map", "EACH { sink += Map.<int, int>([[i, 1], [n, 2]]).count; };"),
    ("Mapping", "EACH { sink += Mapping.<int, int>().count; };"),
    ("Set", "sink += Set.<str>(words.(n)).count;"),
    ("Dict", "EACH { sink += Dict.<int>([a= i, b= n]).count; };"),
    ("map.count", "let m = table.(n); EACH { sink += m.count; };"),
    ("map, by key", "let m = table.(n); EACH { m.[i] += m?.[i + 1] || 0; };"),
    ("map, with keys far apart", "let s: mut int{} = {}; EACH { s.[shl.(i, 32)] = true; };"),
    ("map, with float keys", "let s: mut float{} = {}; EACH { s.[float i] = true; };"),
    ("map, with tuple keys", "let s: mut [int, int]{} = {}; EACH { s.[[i, i]] = true; };"),
    ("map, with record keys", "let s: mut Row{} = {}; for row of rows.(n) do { s.[row] = true; };"),
    ("map, with lists as keys", "let s: mut (int[]){} = {}; EACH { s.[ints.(1)] = true; };"),
    ("map, with keys of any type", "let s: mut anything{} = {}; EACH { s.[[i, path]] = true; };"),
    ("map, deleting", "let m = table.(n); EACH { delete m.[i]; };"),
    ("map, with churn", "let m = table.(n); EACH { delete m.[i]; m.[n + i] = i; };"),
    ("map, with one key coming and going", "let m = table.(n); EACH { delete m.[0]; m.[0] = i; };"),
    ("map, as a queue", "let m = table.(n); EACH { for (key, _) of m do { delete m.[key]; break; }; };"),
    ("map, looped over when nearly emptied", "let m = table.(n); EACH { delete m.[i + 1]; }; EACH { for _ of m do { sink += 1; }; };"),
    ("map, looped over behind a live entry", "let m = table.(n); EACH { for (k, _) of m do { if k > 0 then { delete m.[k]; break; }; }; };"),
    ("map, grown inside a loop over it", "let m = table.(1); for (k, _) of m do { if k < n then { m.[k + 1] = k; }; };"),
    ("map.has", "let m = table.(n); EACH { if m.has.(2 * i) then { sink += 1; }; };"),
    ("map.keys", "sink += table.(n).keys.().count;"),
    ("map.keys, when nearly emptied", "let m = table.(n); EACH { delete m.[i + 1]; }; EACH { sink += m.keys.().count; };"),
    ("map.values", "sink += table.(n).values.().count;"),
    ("map.entries", "sink += table.(n).entries.().count;"),
    ("map.clear", "let m = table.(n); EACH { m.clear.(); m.[i] = i; };"),
    ("set.has", "let s = Set.<int>(ints.(n)); EACH { if s.has.(i) then { sink += 1; }; };"),
    ("set.union", "sink += Set.<int>(ints.(n)).union.(Set.<int>(ints.(n / 2))).count;"),
    ("set.intersection", "sink += Set.<int>(ints.(n)).intersection.(Set.<int>(ints.(n / 2))).count;"),
    ("set.difference", "sink += Set.<int>(ints.(n)).difference.(Set.<int>(ints.(n / 2))).count;"),
    ("set.clear", "let s = Set.<int>(ints.(n)); EACH { s.clear.(); s.[i] = true; };"),
    ("dict.has", "let d = dict.(n); for (key, _) of d do { if d.has.(key) then { sink += 1; }; };"),
    ("dict.keys", "sink += dict.(n).keys.().count;"),
    ("dict.values", "sink += dict.(n).values.().count;"),
    ("dict.entries", "sink += dict.(n).entries.().count;"),
    ("dict.clear", "let d = dict.(n); EACH { d.clear.(); d.key = i; };"),

    ("equality, of lists", "if ints.(n) == ints.(n) then { sink += 1; };"),
    ("equality, of records", "if rows.(n) == rows.(n) then { sink += 1; };"),
    ("equality, of maps", "if table.(n) == table.(n) then { sink += 1; };"),
    ("equality, of sets", "if Set.<str>(words.(n)) == Set.<str>(words.(n)) then { sink += 1; };"),
    ("equality, of strings", "if text.(n) == text.(n) && text.(n) <= text.(n) then { sink += 1; };"),
    ("equality, of shared parts", "if List.filled.(n, rows.(n)) == List.filled.(n, rows.(n)) then { sink += 1; };"),
    ("equality, of unlike lengths", "let (a, b) = (ints.(n), ints.(n + 1)); EACH { if a == b then { sink += 1; }; };"),
    ("heap, a long chain", "let var t: Tree = [children= []]; EACH { t = [children= [t]]; }; sink += t.children.count;"),
    ("heap, garbage beside a large list", "let xs = words.(n); EACH { xs.[i] = text.(20); };"),

    ("string.count", "let s = text.(n); EACH { sink += s.count; };"),
    ("string, by index", "let s = text.(n); EACH { sink += s.[i]; };"),
    ("string, looped over", "for c of text.(n) do { sink += c.count; };"),
    ("string, appended to", r#"let var s = ""; EACH { s = """{{ s }}{{ i }},"""; }; sink += s.count;"#),
    ("string, appended to after an empty part", r#"let var s = ""; let e = text.(0); EACH { s = """{{ e }}{{ s }}piece {{ i }}"""; }; sink += s.count;"#),
    ("string, appended to in turn with another", r#"let ss = words.(2); EACH { ss.[mod.(i, 2)] = """{{ ss.[mod.(i, 2)] }}piece"""; };"#),
    ("string, appended to and cut back", r#"let var s = ""; EACH { s = """{{ s }}piece,""".slice.(0, -1); }; sink += s.count;"#),
    ("string, prepended to", r#"let var s = ""; EACH { s = """piece{{ s }}"""; }; sink += s.count;"#),
    ("string.slice", "let s = text.(n); EACH { sink += s.slice.(6 * i, 6 * i + 2).count; };"),
    ("string.slice, to the end", "let var s = text.(n); EACH { s = s.slice.(6); }; sink += s.count;"),
    ("string.split", r#"sink += text.(n).split.(",").count + text.(n).split.("").count;"#),
    ("string.lines", r#"sink += "a\nb\r\nc\r".repeat.(n).lines.().count;"#),
    ("string.lines, ended by CR", r#"sink += "line\r".repeat.(n).lines.().count;"#),
    ("string.trim", r#"sink += " ".repeat.(n).trim.().count; let s = text.(n); EACH { sink += s.trim.().count; };"#),
    ("string.find", r#"let var s = text.(n); EACH { s = s.slice.((s.find.(",") || 0) + 1); };"#),
    ("string.find, a near match", r#"sink += "a".repeat.(2 * n).find.("""{{ "a".repeat.(n) }}b""") || 0;"#),
    ("string.contains", r#"if text.(n).contains.("Ab e") then { sink += 1; };"#),
    ("string.starts_with", r#"let s = text.(n); EACH { if s.starts_with.(path) then { sink += 1; }; };"#),
    ("string.ends_with", r#"let s = text.(n); EACH { if s.ends_with.(path) then { sink += 1; }; };"#),
    ("string.replace", r#"sink += text.(n).replace.(",", "; ").count + text.(n).replace.("", "-").count;"#),
    ("string.upper", "sink += text.(n).upper.().count;"),
    ("string.lower", r#"sink += text.(n).lower.().count + "Σ".repeat.(n).lower.().count;"#),
    ("string.repeat", "sink += path.slice.(-2).repeat.(n).count;"),
    ("string.pad_start", r#"sink += text.(n).pad_start.(9 * n, fill= "-=").count;"#),
    ("string.pad_end", r#"sink += text.(n).pad_end.(9 * n, fill= "-=").count;"#),
    ("string.trim_start", r#"sink += " ".repeat.(n).trim_start.().count; let s = text.(n); EACH { sink += s.trim_start.().count; };"#),
    ("string.trim_end", r#"sink += " ".repeat.(n).trim_end.().count; let s = text.(n); EACH { sink += s.trim_end.().count; };"#),
    ("string.words", "sink += text.(n).words.().count;"),
    ("string.bytes", "sink += text.(n).bytes.().count;"),
    ("string.code_points", "sink += text.(n).code_points.().count;"),
    ("string.split_once", r#"let var s = text.(n); EACH { s = (s.split_once.(",") || ["", ""]).1; };"#),
    ("string.find_last", r#"let var s = text.(n); EACH { s = s.slice.(0, s.find_last.("Ab") || 0); };"#),
    ("string.find, from an offset", r#"let s = text.(n); EACH { sink += s.find.(",", from= 6 * i) || 0; };"#),
    ("string.normalize", r#"sink += "e\u{301}".repeat.(n).normalize.().count;"#),
    ("from_code_point", "EACH { sink += from_code_point.(mod.(i, 2000)).count; };"),

    ("write_file", "write_file.(path, text.(10 * n));"),
    ("read_file", r#"write_file.(path, "line\r\n".repeat.(10 * n)); sink += read_file.(path).count;"#),
    ("read_file, in another encoding", r#"write_file.(path, text.(10 * n)); sink += read_file.(path, encoding= "latin1").count;"#),
    ("read_line", r#"EACH { sink += (read_line.() || "").count; };"#),
    ("read_stdin", "sink += read_stdin.().count;"),

    ("to_json", "sink += to_json.(rows.(n)).count + to_json.(table.(n)).count + to_json.(text.(n)).count;"),
    ("to_json, indented", "sink += to_json.(rows.(n), indent= 2).count;"),
    ("parse_json", "sink += parse_json.<Row[]>(to_json.(rows.(n))).count;"),
    ("parse_json, into a map", "sink += parse_json.<{str -> int}>(object.(n)).count;"),
    ("parse_json, into anything", "sink += parse_json.<anything[]>(to_json.(rows.(n))).count;"),
    ("parse_json, into a dict", "sink += dict.(n).count;"),
    ("parse_json, skipping keys", "sink += parse_json.<[id?: int]>(object.(n)).count;"),
    ("parse_json, escapes", r#"sink += parse_json.<str>(to_json.("\n\u{1}é".repeat.(n))).count;"#),
    ("parse_json, many unions", r"sink += parse_json.<Shape[]>(to_json.(ints.(n).map.(\(x) => [radius= x]))).count;"),
    ("parse_json, one large union", "if parse_json.<Row[] | Shape[]>(to_json.(rows.(n))) != null then { sink += 1; };"),
    ("parse_json, failing at the end", r"if attempt.(\() => parse_json.<int[]>(to_json.(ints.(n)).slice.(0, -1))).ok then { sink += 1; };"),
];

/// These run under `--check-values`, which checks each value against its type as the program runs.
#[rustfmt::skip]
const CHECKED: &[(&str, &str)] = &[
    ("check-values, a growing list", "sink += rows.(n).count;"),
    ("check-values, a growing map", "sink += table.(n).count;"),
    ("check-values, a list passed around", r"let xs = ints.(n); let first = \(ys: int[]) => ys.0; EACH { sink += first.(xs); };"),
];

pub struct Operation {
    flags: &'static [&'static str],
    body: &'static str,
}

pub fn cases() -> impl Iterator<Item = Case> {
    let with = |table: &'static [(&str, &str)], flags| {
        table
            .iter()
            .map(move |&(name, body)| Case { name: name.into(), subject: Subject::Library(Operation { flags, body }) })
    };
    // With `--tier jit`, compiling costs the same at every size, so it is subtracted with the other fixed costs.
    let compiled = &["--tier", "jit"][..];
    with(OPERATIONS, compiled).chain(with(modules::OPERATIONS, compiled)).chain(with(CHECKED, &["--check-values"]))
}

impl Operation {
    pub(super) fn prepare(&self, command: Invocation, scale: Scale, directory: &Path) -> io::Result<Invocation> {
        let [source, input, file] = ["case.cp", "input.txt", "file.txt"].map(|name| directory.join(name));
        let body = self.body.replace("EACH", "for i from 0 to n do");
        fs::write(
            &source,
            modules::imports(&body) + &include_str!("../../probes/growth.cp.in").replace("BODY", &body),
        )?;
        let reads_input = body.contains("read_line") || body.contains("read_stdin");
        fs::write(&input, "a\r\n".repeat(if reads_input { (scale.size * scale.repeats) as usize } else { 0 }))?;
        let numbers = [scale.size, scale.repeats].map(|number| number.to_string());
        Ok(command.args(["run"]).args(self.flags).args([source]).args(numbers).args([file]).reading(input))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The built-ins that the tables of signatures name, with methods written as `list.pop`.
    fn documented(page: &str) -> Vec<String> {
        let (mut topic, mut column, mut names) = (String::new(), None, Vec::new());
        for line in page.lines() {
            if let Some(heading) = line.strip_prefix("## ") {
                topic = heading.split([' ', ',']).next().unwrap().trim_end_matches('s').to_lowercase();
            }
            let cells: Vec<_> = line.strip_prefix("| ").map_or(Vec::new(), |row| row.split(" | ").collect());
            let heading = cells.iter().position(|cell| ["Signature", "Form"].contains(cell));
            column = heading.or(column).filter(|_| !cells.is_empty());
            let Some(cell) = column.map(|column| cells[column]) else { continue };
            // Maps, sets and dicts share a topic, so the type in the first column tells them apart.
            let receiver = match cells[0] {
                on if column == Some(1) && on.contains("[:T]") => "dict",
                on if column == Some(1) && on.contains("T{}") => "set",
                _ => &topic,
            };
            for code in cell.split('`').skip(1).step_by(2) {
                let end = code.find(|c: char| !(c.is_alphanumeric() || "_.".contains(c))).unwrap_or(code.len());
                let name = code[..end].trim_end_matches('.');
                // The rest are operators, such as `map.[key] = value`.
                if !name.is_empty() && !code[end..].starts_with(['[', ' ']) {
                    names.push(if name.starts_with('.') { format!("{receiver}{name}") } else { name.into() });
                }
            }
        }
        names
    }

    #[test]
    fn every_documented_built_in_has_a_case() {
        let names = documented(&fs::read_to_string(crate::package_directory().join("../docs/library.md")).unwrap());
        for expected in
            ["print", "PI", "ushr", "List.filled", "list.sort_by", "map.has", "set.has", "Dict", "string.ends_with"]
        {
            assert!(names.iter().any(|name| name == expected), "{expected} is not among {names:?}");
        }
        let has_case = |built_in: &String| {
            let word = built_in.rsplit('.').next().unwrap();
            OPERATIONS.iter().any(|(name, body)| name.split(',').next() == Some(built_in) && body.contains(word))
        };
        let missing: Vec<_> = names.into_iter().filter(|name| !has_case(name)).collect();
        assert!(missing.is_empty(), "add a line to OPERATIONS for each of {missing:?}");
    }
}
