//! Finds and reads the module that an import names. The checker reaches the disk through nothing else.
//!
//! On disk, a path is relative to the importing file. If that was reached through a symbolic link, it is relative to the
//! real file, and to the link only if there is no such file beside the real one.

use std::io;
use std::path::{Component, Path, PathBuf};

use crate::library::StandardModule;

/// Linux gives up on a chain of links at this length too.
const MAX_LINKS: usize = 40;

/// Where modules come from. The provided methods look at the disk, so a loader that must not replaces both.
pub trait Loader {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>>;

    /// What the path that is `written` in an import means. A file comes before a standard module of the same name.
    fn resolve(&mut self, importer: &Path, written: &str) -> Resolved {
        let (path, is_beside_link) = find_file(importer, Path::new(written));
        match StandardModule::name_in(written) {
            Some(_) if !path.is_file() && self.read(&path).is_err() => Resolved::BuiltIn,
            _ => Resolved::File { path, is_beside_link },
        }
    }

    /// The same for every way of spelling the path to a file, through links too.
    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| normalise(path))
    }

    /// Whether the module that is read by this path declares the functions of a host.
    fn is_host_module(&self, _path: &Path) -> bool {
        false
    }
}

/// A function that reads files is a loader that finds them on disk.
impl<F: FnMut(&Path) -> io::Result<Vec<u8>>> Loader for F {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        self(path)
    }
}

pub enum Resolved {
    File {
        /// What the file is read by, and what messages call it.
        path: PathBuf,
        /// It was found beside the link to the importer, so another name for the importer may not find it.
        is_beside_link: bool,
    },
    /// The module that the library has under the path as it is written.
    BuiltIn,
}

/// The file that an import names, and whether it was found beside a link to the importer.
fn find_file(importer: &Path, written: &Path) -> (PathBuf, bool) {
    let real = std::iter::successors(Some(importer.to_owned()), |link| Some(beside(link, &link.read_link().ok()?)));
    let beside_link = beside(importer, written);
    let beside_real = real.take(MAX_LINKS).last().map_or(beside_link.clone(), |real| beside(&real, written));
    let is_beside_link = beside_real != beside_link && !beside_real.is_file() && beside_link.is_file();
    (if is_beside_link { beside_link } else { beside_real }, is_beside_link)
}

/// As [`Loader::identity`], but a link is a file of its own.
pub(super) fn link_identity(loader: &dyn Loader, path: &Path) -> PathBuf {
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    loader.identity(folder).join(path.file_name().unwrap_or_default())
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
