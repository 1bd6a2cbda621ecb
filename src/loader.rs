//! Finds imported modules among those that the host has supplied, and only then on disk.

use std::collections::HashMap;
use std::io;
use std::path::{Component, Path, PathBuf};

use counterpoint_frontend::check::{Loader, Resolved};
use counterpoint_frontend::library::StandardModule;
use counterpoint_frontend::source::read_file;

use crate::host::HostModule;
use crate::options::CompileOptions;

pub struct HostLoader<'a> {
    options: &'a CompileOptions,
    in_memory: HashMap<PathBuf, &'a str>,
}

impl<'a> HostLoader<'a> {
    pub fn new(options: &'a CompileOptions) -> Self {
        let in_memory =
            options.memory_modules.iter().map(|(path, text)| (without_dots(Path::new(path)), text.as_str()));
        Self { options, in_memory: in_memory.collect() }
    }
}

/// The host module that messages call by this path. Of two with one name, the later counts.
pub fn host_module_at<'a>(options: &'a CompileOptions, path: &Path) -> Option<&'a HostModule> {
    options.host_modules.iter().rfind(|module| path.as_os_str() == module.path().as_str())
}

impl Loader for HostLoader<'_> {
    fn read(&mut self, path: &Path) -> io::Result<Vec<u8>> {
        match (host_module_at(self.options, path), self.in_memory.get(path)) {
            (Some(module), _) => Ok(module.source().into()),
            (None, Some(&text)) => Ok(text.into()),
            (None, None) if self.options.deny_file_imports => Err(io::Error::other("the host has no such module")),
            (None, None) => read_file(path),
        }
    }

    fn resolve(&mut self, importer: &Path, written: &str) -> Resolved {
        let beside = without_dots(&importer.parent().unwrap_or(Path::new("")).join(written));
        let path = match self.options.host_modules.iter().find(|module| module.name == written) {
            Some(module) => module.path().into(),
            None if self.in_memory.contains_key(&beside) => beside,
            None if !written.starts_with('.') && self.in_memory.contains_key(Path::new(written)) => written.into(),
            None if !self.options.deny_file_imports => return Loader::resolve(&mut read_file, importer, written),
            None if StandardModule::name_in(written).is_some() => return Resolved::BuiltIn,
            None => beside,
        };
        Resolved::File { path, is_beside_link: false }
    }

    fn identity(&self, path: &Path) -> PathBuf {
        let normal = without_dots(path);
        let is_supplied = self.in_memory.contains_key(&normal) || host_module_at(self.options, path).is_some();
        if is_supplied || self.options.deny_file_imports { normal } else { Loader::identity(&read_file, path) }
    }

    fn is_host_module(&self, path: &Path) -> bool {
        host_module_at(self.options, path).is_some()
    }
}

/// Drops each `.`, and each `..` with the folder before it, without a look at the disk.
pub fn without_dots(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}
