//! The tables of `docs/library.md` are made from the declarations. To bring them up to date, run this with
//! `UPDATE_DOCS=1`.

use std::fmt::Write;

use counterpoint_frontend::library::Declaration;
use counterpoint_library::{Builtins, TOPICS, Topic};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/library.md");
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

#[test]
fn the_page_is_up_to_date() {
    let page = std::fs::read_to_string(PAGE).unwrap();
    let mut updated = page.clone();
    for topic in TOPICS {
        let mark = format!("<!-- table made from library/src/{}.* -->\n\n", topic.name);
        let start = updated.find(&mark).unwrap_or_else(|| panic!("the page needs this, and then {END}:\n{mark}"));
        let start = start + mark.len();
        let end = start + updated[start..].find(END).expect("every table has its end marked");
        updated.replace_range(start..end, &(table(topic) + "\n"));
    }
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(PAGE, updated).unwrap();
    }
    assert!(page == updated, "docs/library.md is out of date: run `UPDATE_DOCS=1 cargo test -p counterpoint-library`");
}
