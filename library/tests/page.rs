//! The tables of `docs/library.md` and `docs/modules.md` are made from the declarations. To bring them up to date, run
//! this with `UPDATE_DOCS=1`.

use std::fmt::Write;

use counterpoint_frontend::library::Declaration;
use counterpoint_library::{Builtins, MODULES, Module, TOPICS, Topic};

const END: &str = "<!-- end of table -->";

/// Functions come first and then methods, each in the order of their names.
fn table(topic: &Topic) -> String {
    let library = Builtins::default().with(topic).library;
    let mut public: Vec<&Declaration> = library.iter().map(|(_, entry)| entry).filter(|entry| entry.public).collect();
    public.sort_by_key(|entry| (entry.is_method(), entry.path().to_lowercase()));
    let has_methods = public.iter().any(|entry| entry.is_method());

    let mut table = String::from(match has_methods {
        true => "| On | Signature | Description |\n| --- | --- | --- |\n",
        false => "| Signature | Description |\n| --- | --- |\n",
    });
    for entry in public {
        let outline = entry.outline(None);
        let name = if entry.is_method() { format!(".{}", entry.name()) } else { entry.path().to_owned() };
        let dot = if entry.is_constant() { "" } else { "." };
        let on = has_methods.then(|| outline.receiver.map_or(String::new(), |ty| format!("`{ty}`")));
        let signature = format!("`{name}{dot}{}: {}`", outline.parameters, outline.result);
        let cells: Vec<_> =
            on.into_iter().chain([signature, entry.doc()]).map(|cell| cell.replace('|', "\\|")).collect();
        writeln!(table, "| {} |", cells.join(" | ")).unwrap();
    }
    table
}

/// A module's natives, and then what has a doc comment in its source, each in the order written.
fn module_table(module: &Module) -> String {
    let natives = Builtins::standard().library.natives_of(module.name).map(|(_, native)| {
        let outline = native.outline(None);
        (format!("{}.{}: {}", native.name(), outline.parameters, outline.result), native.doc())
    });
    let (parts, mut class) = (module.source.split("%%%").skip(1).collect::<Vec<_>>(), "");
    let declared = parts.as_chunks().0.iter().filter_map(|&[doc, code]| {
        let header = header_of(code);
        let signature = match header.strip_prefix("public ").and_then(|rest| rest.split_once(' ')) {
            Some(("function" | "let", rest)) => as_called(rest),
            Some((keyword, rest)) => {
                class = code.split_whitespace().nth(2)?.split('<').next()?;
                format!("{keyword} {rest}")
            }
            None if !code.trim_start_matches('\n').starts_with('\t') || header.starts_with("private ") => return None,
            None => match header.strip_prefix("new ") {
                Some(parameters) => format!("{class}.{}", without_modifiers(parameters)),
                None => format!("{}.{}", class.to_lowercase(), as_called(&without_modifiers(&header))),
            },
        };
        Some((signature, one_line(doc)))
    });
    let row = |(signature, doc): (String, String)| {
        format!("| `{}` | {} |\n", signature.replace('|', "\\|"), doc.replace('|', "\\|"))
    };
    "| Signature | Description |\n| --- | --- |\n".to_owned() + &natives.chain(declared).map(row).collect::<String>()
}

/// A declaration on one line, without its body or its initial value.
fn header_of(code: &str) -> String {
    let (code, mut depth) = (one_line(code).replace("( ", "(").replace(", )", ")") + " ", 0);
    let ends: &[&str] = if code.starts_with("public type ") { &[";"] } else { &[" => ", " = ", " { ", " {}", ";"] };
    let end = code.char_indices().find(|&(at, character)| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        depth == 0 && ends.iter().any(|end| code[at..].starts_with(end))
    });
    let header = code[..end.map_or(code.len(), |(at, _)| at)].replace("Count", "int");
    ["Decodable", "Row", "Groups"].iter().fold(header, |header, bound| header.replace(&format!(" narrows {bound}"), ""))
}

fn as_called(header: &str) -> String {
    match header.find(['(', '<', ':']) {
        Some(at) if !header[at..].starts_with(':') => format!("{}.{}", &header[..at], &header[at..]),
        _ => header.to_owned(),
    }
}

fn without_modifiers(header: &str) -> String {
    header.trim_start_matches("mut ").replace("public ", "").replace("private ", "").replace("readonly ", "")
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Each table comes with the files that it is made from.
fn check_page(name: &str, tables: impl Iterator<Item = (String, String)>) {
    let path = format!("{}/../docs/{name}", env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(&path).unwrap();
    let mut updated = page.clone();
    for (files, table) in tables {
        let mark = format!("<!-- table made from library/src/{files}.* -->\n\n");
        let start = updated.find(&mark).unwrap_or_else(|| panic!("{name} needs this, and then {END}:\n{mark}"));
        let start = start + mark.len();
        let end = start + updated[start..].find(END).expect("every table has its end marked");
        updated.replace_range(start..end, &(table + "\n"));
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(path, updated).unwrap();
    }
    assert!(page == updated, "docs/{name} is out of date: run `UPDATE_DOCS=1 cargo test -p counterpoint-library`");
}

#[test]
fn the_page_is_up_to_date() {
    check_page("library.md", TOPICS.iter().map(|topic| (topic.name.to_owned(), table(topic))));
}

#[test]
fn the_page_of_modules_is_up_to_date() {
    check_page("modules.md", MODULES.iter().map(|module| (format!("modules/{}", module.name), module_table(module))));
}
