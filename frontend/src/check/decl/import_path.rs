//! Finds the file that an import names.
//!
//! A path is relative to the importing file. If that was reached through a symbolic link, it is relative to the real
//! file, and to the link only if there is no such file beside the real one.

use std::path::{Component, Path, PathBuf};

/// Linux gives up on a chain of links at this length too.
const MAX_LINKS: usize = 40;

pub(super) struct ImportPath {
    pub path: PathBuf,
    /// It was found beside the link to the importer, so another name for the importer may not find it.
    pub is_beside_link: bool,
}

pub(super) fn resolve_import(importer: &Path, written: &str) -> ImportPath {
    let real = std::iter::successors(Some(importer.to_owned()), |link| Some(beside(link, &link.read_link().ok()?)));
    let beside_link = beside(importer, Path::new(written));
    let beside_real = real.take(MAX_LINKS).last().map_or(beside_link.clone(), |real| beside(&real, Path::new(written)));
    let is_beside_link = beside_real != beside_link && !beside_real.is_file() && beside_link.is_file();
    ImportPath { path: if is_beside_link { beside_link } else { beside_real }, is_beside_link }
}

/// The same for every way of spelling the path to a file, through links too.
pub(super) fn file_identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| normalise(path))
}

/// As [`file_identity`], but a link is a file of its own.
pub(super) fn link_identity(path: &Path) -> PathBuf {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    file_identity(folder).join(path.file_name().unwrap_or_default())
}

fn beside(file: &Path, relative: &Path) -> PathBuf {
    normalise(&file.parent().unwrap_or(Path::new("")).join(relative))
}

/// Drops each `.`, and each `..` with the folder before it, unless that is a link.
fn normalise(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() && !normal.is_symlink() => drop(normal.pop()),
            _ => normal.push(component),
        }
    }
    normal
}
