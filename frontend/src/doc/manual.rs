//! Finds the library's docs by name.
//!
//! Everything has a path, such as `str.split` or `std:regex.Regex.find`, and any ending of a path finds it.

use std::collections::BTreeMap;

use super::{Item, Signature, SourceDocs, paragraphs};
use crate::library::{Declaration, Library, Owner, StandardModule};
use crate::source::FileId;
use crate::syntax::{CONTEXTUAL_KEYWORDS, KEYWORDS};
use crate::types::COUNT;

const MAX_SUGGESTIONS: usize = 5;

/// The signature and doc of all that a name may mean, or else a message with the names that are spelt nearly so.
pub fn look_up(library: &Library, name: &str) -> Result<String, String> {
    search(&roots(library), name).map_err(|near| {
        match KEYWORDS.contains(&name) || CONTEXTUAL_KEYWORDS.contains(&name) {
            true => format!("`{name}` is a word of the language, which docs/language.md and docs/classes.md describe"),
            false => format!("nothing built in or in a standard module is called `{name}`{near}"),
        }
    })
}

/// The names that [`look_up`] can start from.
pub fn contents(library: &Library) -> String {
    let roots = roots(library);
    let list = |title: &str, wanted: &dyn Fn(&Item) -> bool| {
        let mut names: Vec<_> = roots.iter().filter(|root| wanted(root)).map(|root| root.name.as_str()).collect();
        names.sort_by_key(|name| name.to_lowercase());
        let lines = names.chunks(6).map(|line| format!("    {}\n", line.join("  ")));
        format!("{title}\n{}", lines.collect::<String>())
    };
    let is_module = |root: &Item| root.name.contains(':');
    [
        list("Built-ins", &|root| root.members.is_empty()),
        list("Types with methods", &|root| !root.members.is_empty() && !is_module(root)),
        list("Standard modules", &is_module),
    ]
    .join("\n")
}

impl Item {
    /// As [`look_up`], among the members of this.
    pub fn look_up(&self, name: &str) -> Result<String, String> {
        search(&self.members, name).map_err(|near| format!("`{}` has nothing public called `{name}`{near}", self.name))
    }

    pub(crate) fn of_module(library: &Library, module: StandardModule) -> Self {
        let mut page = SourceDocs::read(FileId::default(), module.source, true).page(&format!("std:{}", module.name));
        let natives = library.natives_of(module.name).map(|(_, native)| Self::of_builtin(native, native.name(), None));
        page.members.splice(0..0, natives);
        page
    }

    /// The entry that strings and collections have without any declaration.
    pub(crate) fn count() -> Self {
        let doc = "How many entries it has; for a string, how many bytes.".into();
        Self { name: COUNT.into(), signature: Signature::plain(format!("{COUNT}: int")), doc, ..Self::default() }
    }
}

/// The global built-ins, the types that have methods, and the standard modules.
fn roots(library: &Library) -> Vec<Item> {
    let mut owners: BTreeMap<&str, Vec<Item>> = BTreeMap::new();
    for (_, builtin) in library.iter().filter(|(_, it)| it.public && !matches!(it.owner, Some(Owner::Module(_)))) {
        let owner = builtin.path().split_once('.').map_or("", |(owner, _)| owner);
        owners.entry(owner).or_default().push(with_receiver(builtin));
    }
    let mut roots = owners.remove("").unwrap_or_default();
    roots.extend(owners.into_iter().map(|(owner, mut members)| {
        members.push(Item { signature: Signature::plain(format!("{owner}.{COUNT}: int")), ..Item::count() });
        members.sort_by(|a, b| a.name.cmp(&b.name));
        Item { name: owner.into(), signature: Signature::plain(owner.into()), members, ..Item::default() }
    }));
    roots.extend(library.modules.iter().map(|&module| Item::of_module(library, module)));
    roots
}

/// A method's signature uses the type parameters of its receiver, so its doc says what that is.
fn with_receiver(builtin: &Declaration) -> Item {
    let mut item = Item::of_builtin(builtin, builtin.path(), None);
    if let Some(receiver) = builtin.outline(None).receiver.filter(|_| builtin.owner != Some(Owner::Str)) {
        item.doc += &format!("\nA method of `{receiver}`.");
    }
    item
}

/// An item, wherever it is.
struct Entry<'a> {
    path: String,
    item: &'a Item,
    /// The path of what holds it, or nothing.
    holder: String,
}

fn list_entries<'a>(items: &'a [Item], holder: &str, entries: &mut Vec<Entry<'a>>) {
    for item in items {
        let path = if holder.is_empty() { item.name.clone() } else { format!("{holder}.{}", item.name) };
        entries.push(Entry { path: path.clone(), item, holder: holder.to_owned() });
        list_entries(&item.members, &path, entries);
    }
}

/// The words of a path, however it is punctuated: `.split`, `split.()` and `std:fs/exists` will do.
fn words(path: &str) -> Vec<&str> {
    path.split(['.', ':', '/', '(', ')', '`', ' ']).filter(|word| !word.is_empty()).collect()
}

/// The error is the end of a sentence, which gives near spellings if there are any.
fn search(roots: &[Item], name: &str) -> Result<String, String> {
    let (wanted, mut entries) = (words(name), Vec::new());
    list_entries(roots, "", &mut entries);
    let ending = |entry: &Entry| {
        let words = words(&entry.path);
        words[words.len().saturating_sub(wanted.len().max(1))..].join(".")
    };
    let wanted_path = wanted.join(".");
    let mut found: Vec<&Entry> = entries.iter().filter(|entry| ending(entry) == wanted_path).collect();
    if found.is_empty() {
        found.extend(entries.iter().filter(|entry| ending(entry).eq_ignore_ascii_case(&wanted_path)));
    }
    if found.is_empty() {
        let endings = entries.iter().map(|entry| (ending(entry), entry.path.as_str()));
        return Err(suggestions(&wanted_path, endings));
    }
    // A whole path means just one thing, though others end in it.
    let (whole, partial): (Vec<&Entry>, Vec<&Entry>) = found.iter().partition(|it| words(&it.path) == wanted);
    let (shown, others) = if whole.is_empty() { (partial, whole) } else { (whole, partial) };
    let mut sections: Vec<String> = shown.into_iter().map(section).collect();
    if !others.is_empty() {
        let paths: Vec<_> = others.iter().map(|entry| entry.path.as_str()).collect();
        sections.push(format!("See also `{}`.\n", paths.join("`, `")));
    }
    Ok(sections.join("\n"))
}

fn section(Entry { path, item, holder }: &Entry) -> String {
    if holder.is_empty() || item.signature.text.starts_with(path) {
        return item.to_string();
    }
    Item { doc: paragraphs(&item.doc, &format!("In `{holder}`.")), ..(*item).clone() }.to_string()
}

/// Each candidate is what to compare, and what to suggest.
fn suggestions<'a>(wanted: &str, candidates: impl Iterator<Item = (String, &'a str)>) -> String {
    let wanted = wanted.to_lowercase();
    let most = (wanted.rsplit('.').next().unwrap_or_default().len() / 3).max(1);
    let scored = candidates.filter_map(|(candidate, path)| {
        let candidate = candidate.to_lowercase();
        let distance =
            (candidate.len().abs_diff(wanted.len()) <= most).then(|| strsim::osa_distance(&wanted, &candidate));
        let holds_it = wanted.len() > 2 && candidate.contains(&wanted);
        Some((distance.filter(|&distance| distance <= most).or(holds_it.then_some(most + 1))?, path.len(), path))
    });
    let mut scored: Vec<_> = scored.collect();
    scored.sort_unstable();
    let near: Vec<_> = scored.iter().take(MAX_SUGGESTIONS).map(|&(.., path)| path).collect();
    if near.is_empty() { String::new() } else { format!("; did you mean `{}`?", near.join("`, `")) }
}
