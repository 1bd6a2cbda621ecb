//! The growth cases for the standard modules, written as those of the library are.
//!
//! A case reaches a module by its name, as in `fs.walk`, but for `std:path`, which is `paths`. `path` is a file to use.

/// What a case is given if it mentions the name.
const IMPORTS: [(&str, &str); 8] = [
    ("fs", "fs"),
    ("paths", "path"),
    ("process", "process"),
    ("time", "time"),
    ("collections", "collections"),
    ("regex", "regex"),
    ("csv", "csv"),
    ("json", "json"),
];

#[rustfmt::skip]
pub const OPERATIONS: &[(&str, &str)] = &[
    ("fs.exists and stat", "EACH { if fs.exists.(path) then { sink += fs.stat.(path)?.size || 0; }; };"),
    ("fs.list, walk and remove", r#"for i from 0 to n / 100 + 1 do { fs.make_folder.("""{{ path }}/{{ i }}"""); fs.append_file.("""{{ path }}/{{ i }}/a""", ""); }; sink += fs.list.(path).count + fs.walk.(path).count; fs.remove.(path, recursive= true);"#),
    ("fs.temp_folder", "for _ from 0 to n / 100 do { fs.remove.(fs.temp_folder.()); };"),
    ("fs.copy and rename", r#"let other = """{{ path }}2"""; fs.create.(path).close.(); fs.append_file.(path, text.(n)); fs.copy.(path, other); fs.rename.(other, path);"#),
    ("fs.write_bytes and read_bytes", "fs.write_bytes.(path, text.(n).bytes.()); sink += fs.read_bytes.(path).count;"),
    ("fs.append_file", r#"for _ from 0 to n / 10 do { fs.append_file.(path, "line"); };"#),
    ("fs.create and lines", "let out = fs.create.(path); EACH { out.print.(i); }; out.close.(); for line of fs.lines.(path) do { sink += line.count; };"),
    ("fs.lines, one long line", "let out = fs.create.(path); out.write.(text.(n)); out.close.(); for line of fs.lines.(path) do { sink += line.count; };"),
    ("fs.lines, abandoned", r#"fs.append_file.(path, "a\n"); let kept = rows.(n); for _ from 0 to n / 100 do { fs.lines.(path).next.(); }; sink += kept.count;"#),
    ("path", r#"let long = "ab/".repeat.(n); sink += paths.extension.(paths.name.(paths.parent.(paths.join.(long, long)))).count + paths.absolute.(long).count;"#),
    ("process.run", r#"sink += process.run.(["cat"], input= text.(10 * n)).stdout.count;"#),
    ("process.parse_args", "EACH { sink += process.parse_args.<[rest: str[]]>().rest.count; };"),
    ("regex.test and find", r#"let long = text.(n); EACH { if regex.Regex.("b").test.(long) then { sink += regex.Regex.("(é)").find.(long)?.end || 0; }; };"#),
    ("regex.find_all, split and replace", r#"let word = regex.Regex.("[^ ,]+"); let long = text.(n); sink += word.find_all.(long).count + word.split.(long).count + word.replace.(long, "<$0>").count;"#),
    ("regex.parse", r#"let id = regex.Regex.("(?<id>[0-9]+)"); for word of words.(n) do { sink += id.parse.<[id: int]>(word)?.id || 0; };"#),
    ("regex, nested repetition", r#"if regex.Regex.("^(a+)+b").test.("a".repeat.(10 * n)) then { sink += 1; };"#),
    ("csv.to_csv and parse_csv", r#"sink += csv.parse_csv.<[id: int, name: str]>(csv.to_csv.(rows.(n), columns= ["name", "id"])).count;"#),
    ("csv.parse_csv, one long field", r#"sink += csv.parse_csv.<str[]>(csv.to_csv.([[text.(n), "\"\n"]]), separator= ",").0.0.count;"#),
    ("csv.parse_csv, one wide row", r#"sink += csv.parse_csv.<int[]>(csv.to_csv.([ints.(n)]), separator= ",").0.count;"#),
    ("csv.read_csv", r#"fs.create.(path).close.(); fs.append_file.(path, csv.to_csv.(rows.(n), columns= ["id"])); for row of csv.read_csv.<[id: int]>(path) do { sink += row.id; };"#),
    ("json.from_json", "sink += json.from_json.<Row[]>(parse_json.<json.Json>(to_json.(rows.(n)))).count;"),
    ("time.now and sleep", "EACH { real += time.now.(); time.sleep.(0); };"),
    ("time.format_time and parse_time", r#"EACH { real += time.parse_time.(time.format_time.(i, "%F %T", zone= "Asia/Tokyo")) || 0.0; };"#),
    ("time.calendar", "EACH { sink += time.calendar.(i).second; };"),
    ("collections.Heap", "let heap = collections.Heap.<int>(compare); EACH { heap.push.(scrambled.(i)); }; EACH { sink += heap.pop.(); };"),
];

/// The imports that a case needs.
pub fn imports(body: &str) -> String {
    let needed = IMPORTS.iter().filter(|(name, _)| body.contains(&format!("{name}.")));
    needed.map(|(name, module)| ["from \"std:", module, "\" import all as ", name, ";\n"].concat()).collect()
}
