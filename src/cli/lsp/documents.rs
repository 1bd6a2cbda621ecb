//! The open buffers, and the diagnostics that the editor has been shown.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use counterpoint_frontend::source::read_file;
use lsp_types::{Diagnostic, PublishDiagnosticsParams};

use super::analysis::{Analysis, Import};
use super::buffer::Buffer;
use super::client::Client;
use super::parameters::{AboutDocument, DidChange, DidChangeFolders, DidOpen};
use super::uri::{self, identity, path_of};

pub struct Document {
    pub uri: String,
    pub path: PathBuf,
    pub buffer: Buffer,
    /// The buffer may differ from the editor's, so no edit must be computed from it.
    pub may_have_missed_a_change: bool,
    /// Missing while it is out of date.
    pub analysis: Option<Analysis>,
    pub version: Option<i64>,
    identity: PathBuf,
}

#[derive(Default)]
pub struct Documents {
    /// The folders of the workspace.
    pub folders: Vec<PathBuf>,
    /// All three collections are keyed by URI.
    open: BTreeMap<String, Document>,
    /// Those that have changed, or whose imports have, since the last refresh.
    stale: BTreeSet<String>,
    /// The diagnostics that the editor shows, for each file that has some.
    shown: BTreeMap<String, Vec<Diagnostic>>,
}

impl Documents {
    pub fn get(&self, uri: &str) -> Option<&Document> {
        self.open.get(uri)
    }

    pub fn at_path(&self, path: &Path) -> Option<&Document> {
        let wanted = identity(path);
        self.open.values().find(|document| document.identity == wanted)
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.open.values().map(|document| document.path.as_path())
    }

    /// The bytes of a file, from its buffer if it is open.
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.at_path(path).map_or_else(|| read_file(path), |open| Ok(open.buffer.to_text().into_bytes()))
    }

    pub fn change_folders(&mut self, DidChangeFolders { event }: DidChangeFolders) {
        self.folders.retain(|kept| event.removed.iter().all(|folder| path_of(&folder.uri) != *kept));
        self.folders.extend(event.added.iter().map(|folder| path_of(&folder.uri)));
    }

    /// The URI of a file, spelt as the editor does if it is open there.
    pub fn uri_of(&self, path: &Path) -> String {
        self.at_path(path).map_or_else(|| uri::uri_of(path), |document| document.uri.clone())
    }

    pub fn open(&mut self, DidOpen { text_document: opened }: DidOpen) {
        let path = path_of(&opened.uri);
        let document = Document {
            uri: opened.uri.clone(),
            identity: identity(&path),
            path,
            buffer: opened.text,
            may_have_missed_a_change: false,
            version: opened.version,
            analysis: None,
        };
        self.open.insert(opened.uri.clone(), document);
        self.mark_changed(opened.uri);
    }

    pub fn change(&mut self, DidChange { text_document, content_changes }: DidChange) {
        let Some(document) = self.open.get_mut(&text_document.uri) else { return };
        for change in content_changes {
            match change.range {
                Some(range) => document.buffer.replace(range, change.text),
                None => (document.buffer, document.may_have_missed_a_change) = (change.text, false),
            }
        }
        document.version = text_document.version;
        self.mark_changed(text_document.uri);
    }

    pub fn close(&mut self, AboutDocument { text_document }: AboutDocument) {
        let uri = text_document.uri.to_string();
        self.open.remove(&uri);
        self.mark_changed(uri);
    }

    /// Notes that a change was lost: to this document, or to any if it is not known which.
    pub fn distrust(&mut self, uri: Option<&str>) {
        for document in self.open.values_mut().filter(|document| uri.is_none_or(|uri| uri == document.uri)) {
            document.may_have_missed_a_change = true;
        }
    }

    pub fn disk_changed(&mut self) {
        self.mark_importers(|_| true);
    }

    fn mark_changed(&mut self, uri: String) {
        let changed = identity(&path_of(&uri));
        self.mark_importers(|import| import.identity == changed);
        self.stale.insert(uri);
    }

    /// Marks as stale each document that has an `affected` import.
    fn mark_importers(&mut self, affected: impl Fn(&Import) -> bool) {
        let is_affected = |analysis: &Analysis| analysis.imports.iter().any(&affected);
        let importers = self.open.values().filter(|document| document.analysis.as_ref().is_some_and(is_affected));
        self.stale.extend(importers.map(|document| document.uri.clone()));
    }

    /// Checks what is stale, and gives the parameters of each `publishDiagnostics` that is due.
    pub fn refresh(&mut self, client: Client) -> Vec<PublishDiagnosticsParams> {
        // Not every editor watches files, and none watches outside its workspace.
        self.mark_importers(Import::has_changed_on_disk);
        let mut due = std::mem::take(&mut self.stale);
        if due.is_empty() {
            return Vec::new();
        }
        for uri in &due {
            let Some(document) = self.open.get_mut(uri) else { continue };
            document.analysis = None;
            let analysis = Analysis::new(&self.open[uri].path, &self.open[uri].buffer.to_text(), self);
            self.open.entry(uri.clone()).and_modify(|document| document.analysis = Some(analysis));
        }
        let current = self.diagnostics(client);
        due.extend(
            current.keys().chain(self.shown.keys()).filter(|&uri| current.get(uri) != self.shown.get(uri)).cloned(),
        );
        self.shown = current;
        let report = |uri: String| PublishDiagnosticsParams {
            version: self.open.get(&uri).and_then(|document| document.version?.try_into().ok()),
            diagnostics: self.shown.get(&uri).cloned().unwrap_or_default(),
            uri: uri.into(),
        };
        due.into_iter().map(report).collect()
    }

    /// The diagnostics of each open file, from its own analysis, and of the imported files that are not open.
    fn diagnostics(&self, client: Client) -> BTreeMap<String, Vec<Diagnostic>> {
        let mut by_uri = BTreeMap::new();
        for document in self.open.values() {
            let Some(analysis) = &document.analysis else { continue };
            for of_file in analysis.diagnostics.chunk_by(|a, b| a.span.file == b.span.file) {
                let file = of_file[0].span.file;
                let uri = match self.at_path(analysis.path(file)) {
                    _ if file == analysis.file => document.uri.clone(),
                    None => uri::uri_of(analysis.path(file)),
                    Some(_) => continue,
                };
                by_uri.insert(
                    uri,
                    of_file.iter().map(|diagnostic| analysis.publishable(diagnostic, self, client)).collect(),
                );
            }
        }
        by_uri
    }
}
