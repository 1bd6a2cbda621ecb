//! Finds the files that may use what a document declares, whether or not they are open.
//!
//! A project has no manifest. It is the files of the workspace that imports join to the document, in either direction.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use counterpoint_frontend::check::{Loader, Resolved};
use counterpoint_frontend::name::Names;
use counterpoint_frontend::source::{Sources, is_source};
use counterpoint_frontend::syntax::ast::StmtKind;
use counterpoint_frontend::syntax::{Arena, ParseOptions, parse};
use walkdir::{DirEntry, WalkDir};

use super::documents::Documents;
use super::uri::identity;

/// A search ends here, so that a workspace such as a home folder does not stall the editor.
const MAX_ENTRIES: usize = 200_000;

/// The files of the project of `start`, those that nothing imports first. The error says why they cannot be listed.
pub fn files(documents: &Documents, start: &Path) -> Result<Vec<PathBuf>, String> {
    let start = identity(start);
    let mut pending = sources_near(documents, &start)?;
    pending.extend(documents.paths().map(identity));
    let (mut neighbours, mut read, mut imported) = (BTreeMap::<_, Vec<_>>::new(), BTreeSet::new(), BTreeSet::new());
    while let Some(file) = pending.pop() {
        if !read.insert(file.clone()) {
            continue;
        }
        for import in imports(documents, &file) {
            neighbours.entry(file.clone()).or_default().push(import.clone());
            neighbours.entry(import.clone()).or_default().push(file.clone());
            imported.insert(import.clone());
            pending.push(import);
        }
    }
    let (mut pending, mut joined) = (vec![start], BTreeSet::new());
    while let Some(file) = pending.pop() {
        pending.extend(neighbours.remove(&file).unwrap_or_default());
        joined.insert(file);
    }
    let mut files = Vec::from_iter(joined);
    files.sort_by_key(|file| imported.contains(file));
    Ok(files)
}

/// The source files in the folders of the workspace, and below the folder of `start` if that is in none of them.
fn sources_near(documents: &Documents, start: &Path) -> Result<Vec<PathBuf>, String> {
    let mut folders: Vec<PathBuf> = documents.folders.iter().map(|folder| identity(folder)).collect();
    if !folders.iter().any(|folder| start.starts_with(folder)) {
        folders.extend(start.parent().filter(|folder| folder.is_absolute()).map(Path::to_owned));
    }
    let is_searched = |entry: &DirEntry| {
        let name = entry.file_name().as_encoded_bytes();
        entry.depth() == 0 || !name.starts_with(b".") && name != b"node_modules"
    };
    let mut found = Vec::new();
    for folder in folders {
        let mut entries = WalkDir::new(&folder).into_iter().filter_entry(is_searched).flatten();
        let sources =
            entries.by_ref().take(MAX_ENTRIES).filter(|entry| is_source(entry.path()) && entry.path().is_file());
        found.extend(sources.map(|entry| identity(entry.path())));
        if entries.next().is_some() {
            let folder = folder.display();
            return Err(format!(
                "{folder} holds more than {MAX_ENTRIES} files; open a smaller folder as the workspace"
            ));
        }
    }
    Ok(found)
}

fn imports(documents: &Documents, importer: &Path) -> Vec<PathBuf> {
    let (mut sources, mut names, arena) = (Sources::new(), Names::new(), Arena::new());
    let Some(file) = documents.read(importer).ok().and_then(|bytes| sources.add_bytes("", bytes).ok()) else {
        return Vec::new();
    };
    let parsed = parse(&arena, &mut names, file, sources.text(file), ParseOptions::default());
    let mut loader = |path: &Path| documents.read(path);
    let paths = parsed.root.statements.iter().filter_map(|statement| {
        let StmtKind::Import(import) = statement.kind else { return None };
        match loader.resolve(importer, names.text(import.path.name)) {
            Resolved::File { path, .. } => Some(identity(&path)),
            Resolved::BuiltIn => None,
        }
    });
    paths.filter(|path| path.is_file() || documents.at_path(path).is_some()).collect()
}
