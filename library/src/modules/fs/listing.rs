//! Reads the names in folders, for `list` and `walk`. A folder may hold more than there is memory for, so they are kept
//! end to end, in buffers that can fail to grow.

use std::fs::{self, DirEntry};
use std::ops::Range;
use std::path::Path;

use counterpoint_runtime::native::{Context, ListOf, Made};
use counterpoint_runtime::platform::path_from_bytes;
use counterpoint_runtime::{Failure, Outcome};

use super::metadata;
use crate::modules::{cannot, path_text};

/// The sorted names in a folder.
pub fn names<'h>(cx: &mut Context<'h>, folder: &Path) -> Outcome<Made<'h>> {
    let mut names = Paths::default();
    each_entry(cx, folder, |entry| names.push(entry.file_name().as_ref()))?;
    names.into_sorted_list(cx, folder)
}

/// The sorted paths of the files below a folder. Only one folder is open at a time.
pub fn files_below<'h>(cx: &mut Context<'h>, top: &Path) -> Outcome<Made<'h>> {
    let (mut files, mut folders) = (Paths::default(), Paths::default());
    folders.push(top)?;
    while let Some(span) = folders.spans.pop() {
        let folder = path_from_bytes(folders.bytes.split_off(span.start));
        each_entry(cx, &folder, |entry| {
            let path = entry.path();
            let kind = entry.file_type().map_err(|error| cannot("list", &path.to_string_lossy(), &error))?;
            if kind.is_dir() {
                folders.push(&path)
            } else if kind.is_file() || kind.is_symlink() && metadata(&path)?.is_some_and(|to| to.is_file()) {
                files.push(&path)
            } else {
                Ok(())
            }
        })?;
    }
    files.into_sorted_list(cx, Path::new(""))
}

fn each_entry(cx: &mut Context, folder: &Path, mut visit: impl FnMut(DirEntry) -> Outcome<()>) -> Outcome<()> {
    let failure = |error| cannot("list", &folder.to_string_lossy(), &error);
    for entry in cx.with_descriptors(|| fs::read_dir(folder)).map_err(failure)? {
        cx.poll()?;
        visit(entry.map_err(failure)?)?;
    }
    Ok(())
}

#[derive(Default)]
struct Paths {
    bytes: Vec<u8>,
    spans: Vec<Range<usize>>,
}

impl Paths {
    fn push(&mut self, path: &Path) -> Outcome<()> {
        let (start, bytes) = (self.bytes.len(), path.as_os_str().as_encoded_bytes());
        self.bytes.try_reserve(bytes.len()).and(self.spans.try_reserve(1)).map_err(|_| Failure::no_working_memory())?;
        self.bytes.extend_from_slice(bytes);
        self.spans.push(start..self.bytes.len());
        Ok(())
    }

    /// The error for a path that is not UTF-8 shows it as it lies in `folder`.
    fn into_sorted_list<'h>(self, cx: &mut Context<'h>, folder: &Path) -> Outcome<Made<'h>> {
        let Self { bytes, mut spans } = self;
        let path = |span: &Range<usize>| &bytes[span.clone()];
        spans.sort_unstable_by_key(path);
        if let Some(invalid) = spans.iter().map(path).find(|path| str::from_utf8(path).is_err()) {
            path_text(folder.join(path_from_bytes(invalid.to_vec())))?;
        }
        cx.make(ListOf(spans.iter().map(|span| str::from_utf8(path(span)).unwrap_or_default())))
    }
}
