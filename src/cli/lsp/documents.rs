//! The open buffers, and the diagnostics that the editor has been shown.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use counterpoint_frontend::source::normalise;
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::protocol::{self, DocumentParameters, identity, path_of};

pub struct Document {
    pub uri: String,
    pub path: PathBuf,
    /// With LF line ends, which leaves every line and column as the editor counts it.
    pub text: String,
    /// Missing while it is out of date.
    pub analysis: Option<Analysis>,
    identity: PathBuf,
    version: Option<i64>,
}

#[derive(Default)]
pub struct Documents {
    /// By URI, as are the others.
    open: BTreeMap<String, Document>,
    /// Those that have changed, or whose imports have, since the last refresh.
    stale: BTreeSet<String>,
    /// The diagnostics that the editor shows, for each file that has some.
    shown: BTreeMap<String, Vec<Value>>,
}

impl Documents {
    pub fn get(&self, uri: &str) -> Option<&Document> {
        self.open.get(uri)
    }

    pub fn at_path(&self, path: &Path) -> Option<&Document> {
        let wanted = identity(path);
        self.open.values().find(|document| document.identity == wanted)
    }

    /// The URI of a file, spelt as the editor does if it is open there.
    pub fn uri_of(&self, path: &Path) -> String {
        self.at_path(path).map_or_else(|| protocol::uri_of(path), |document| document.uri.clone())
    }

    pub fn open(&mut self, DocumentParameters { text_document: opened, .. }: DocumentParameters) {
        let (uri, version, text) = (opened.uri, opened.version, normalise(opened.text));
        let path = path_of(&uri);
        let document = Document { uri: uri.clone(), identity: identity(&path), path, text, version, analysis: None };
        self.open.insert(uri.clone(), document);
        self.touch(uri);
    }

    pub fn change(&mut self, DocumentParameters { text_document, content_changes, .. }: DocumentParameters) {
        let Some(document) = self.open.get_mut(&text_document.uri) else { return };
        for change in content_changes {
            let text = &mut document.text;
            let (start, end) =
                change.range.map_or((0, text.len()), |range| (range.start.offset_in(text), range.end.offset_in(text)));
            text.replace_range(start..end.max(start), &normalise(change.text));
        }
        document.version = text_document.version;
        self.touch(text_document.uri);
    }

    pub fn close(&mut self, DocumentParameters { text_document, .. }: DocumentParameters) {
        self.open.remove(&text_document.uri);
        self.touch(text_document.uri);
    }

    pub fn disk_changed(&mut self) {
        self.expire(|imports| !imports.is_empty());
    }

    fn touch(&mut self, uri: String) {
        let changed = identity(&path_of(&uri));
        self.expire(|imports| imports.contains(&changed));
        self.stale.insert(uri);
    }

    /// Marks as stale each document whose imports are `affected`.
    fn expire(&mut self, affected: impl Fn(&[PathBuf]) -> bool) {
        let importers = self
            .open
            .values()
            .filter(|document| document.analysis.as_ref().is_some_and(|done| affected(&done.imports)));
        self.stale.extend(importers.map(|document| document.uri.clone()));
    }

    /// Checks what is stale, and gives the parameters of each `publishDiagnostics` that is due.
    pub fn refresh(&mut self) -> Vec<Value> {
        let mut due = std::mem::take(&mut self.stale);
        if due.is_empty() {
            return Vec::new();
        }
        for uri in &due {
            let Some(document) = self.open.get_mut(uri) else { continue };
            document.analysis = None;
            let analysis = Analysis::new(&self.open[uri].path, &self.open[uri].text, self);
            self.open.entry(uri.clone()).and_modify(|document| document.analysis = Some(analysis));
        }
        let current = self.diagnostics();
        due.extend(
            current.keys().chain(self.shown.keys()).filter(|&uri| current.get(uri) != self.shown.get(uri)).cloned(),
        );
        self.shown = current;
        let report = |uri: String| {
            let mut report = json!({ "uri": uri, "diagnostics": self.shown.get(&uri).map_or(&[][..], Vec::as_slice) });
            if let Some(version) = self.open.get(&uri).and_then(|document| document.version) {
                report["version"] = version.into();
            }
            report
        };
        due.into_iter().map(report).collect()
    }

    /// Those of each open file, from its own analysis, and those of the imported files that are not open.
    fn diagnostics(&self) -> BTreeMap<String, Vec<Value>> {
        let mut by_uri = BTreeMap::new();
        for document in self.open.values() {
            let Some(analysis) = &document.analysis else { continue };
            for of_file in analysis.diagnostics.chunk_by(|a, b| a.span.file == b.span.file) {
                let file = of_file[0].span.file;
                let uri = match self.at_path(analysis.path(file)) {
                    _ if file == analysis.file => document.uri.clone(),
                    None => protocol::uri_of(analysis.path(file)),
                    Some(_) => continue,
                };
                by_uri.insert(uri, of_file.iter().map(|diagnostic| analysis.publishable(diagnostic, self)).collect());
            }
        }
        by_uri
    }
}
