//! Completes the path of an import.

use std::fs::DirEntry;
use std::path::Path;

use super::completion::{Completion, CompletionKind};
use crate::library::Library;
use crate::source::is_source;

/// What may follow `folder`, the start of a path in `importer`: its folders and source files, and the standard modules.
pub(crate) fn import_paths(library: &Library, importer: &Path, folder: &str) -> Vec<Completion> {
    let searched = Path::new(".").join(importer.parent().unwrap_or(importer)).join(folder);
    let importer = importer.canonicalize().ok();
    let offer = |entry: DirEntry| {
        let (path, name) = (entry.path(), entry.file_name().into_string().ok().filter(|name| !name.starts_with('.'))?);
        if path.is_dir() {
            return Some(Completion::bare(name + "/", CompletionKind::Folder));
        }
        (is_source(&path) && path.canonicalize().ok() != importer).then(|| Completion::bare(name, CompletionKind::File))
    };
    let mut found: Vec<Completion> = searched.read_dir().into_iter().flatten().flatten().filter_map(offer).collect();
    let standard = library.modules.iter().filter(|_| folder.is_empty());
    found.extend(standard.map(|module| Completion::bare(format!("std:{}", module.name), CompletionKind::File)));
    found.sort_by(|a, b| a.name.cmp(&b.name));
    found
}
