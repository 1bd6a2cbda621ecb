//! Finds all the uses of a name, in every file of its project.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use counterpoint_frontend::check::Declares;
use counterpoint_frontend::syntax::{unquoted, word_at};
use lsp_types::json_rpc::Error;
use lsp_types::{Location, Range};

use super::analysis::Analysis;
use super::documents::Documents;
use super::graph::{Graph, WordId};
use super::project;
use super::requests::Query;
use super::transport::refusal;
use super::uri::identity;

/// Texts that stand in for files, by their identity.
pub type Overlay = BTreeMap<PathBuf, String>;

/// The word at the cursor.
pub struct Target {
    pub place: WordId,
    pub name: String,
    pub range: Range,
    /// Its name, and what that is an alias of.
    spellings: BTreeSet<String>,
    /// The files that may use it.
    files: Vec<PathBuf>,
    /// It is found by scope alone, so it means the same whichever files are checked together.
    is_scoped: bool,
}

impl Target {
    pub fn find(query: &Query<'_>, with_aliases: bool) -> Result<Option<Self>, Error> {
        let Query { documents, document, analysis, offset, .. } = *query;
        let Some(word) = word_at(analysis.text(), offset) else { return Ok(None) };
        let graph = Graph::of([analysis], &[word]);
        let Some(place) = graph.at(&identity(&document.path), offset) else { return Ok(None) };
        let words = graph.namesakes(place, with_aliases);
        let declared: Vec<_> = words.values().filter_map(|word| word.declares).collect();
        let is_local = !declared.is_empty()
            && declared.iter().all(|&declares| declares == Declares::LocalName)
            && words.keys().all(|other| other.file == place.file);
        let files = match is_local {
            true => vec![place.file.to_path_buf()],
            false => project::files(documents, &document.path).map_err(refusal)?,
        };
        let is_scoped = !declared.is_empty() && !declared.contains(&Declares::Key);
        let span = graph.words[place].span;
        let spelling = |span| unquoted(analysis.sources.snippet(span)).to_owned();
        let (name, spellings) = (spelling(span), words.values().map(|word| spelling(word.span)).collect());
        Ok(Some(Self { place: place.clone(), name, range: analysis.range(span), spellings, files, is_scoped }))
    }

    /// Enough analyses to cover each of its files.
    pub fn analyse(&self, documents: &Documents, overlay: &Overlay) -> Vec<Analysis> {
        let read = |path: &Path| match overlay.get(&identity(path)) {
            Some(text) => Ok(text.clone().into_bytes()),
            None => documents.read(path),
        };
        let (mut analyses, mut covered) = (Vec::new(), BTreeSet::new());
        // Checking each program on its own would check what they share again and again.
        if self.is_scoped && self.files.len() > 1 {
            let whole = Analysis::of_all(&self.files, documents, &read);
            covered.extend(whole.imports.iter().map(|import| import.identity.clone()));
            analyses.push(whole);
        }
        for file in &self.files {
            if !covered.contains(file)
                && let Some(analysis) = Analysis::of_file(file, documents, &read)
            {
                covered.extend(analysis.imports.iter().map(|import| import.identity.clone()));
                analyses.push(analysis);
            }
        }
        analyses
    }
}

pub fn references(query: &Query<'_>, with_declarations: bool) -> Result<Option<Vec<Location>>, Error> {
    let Some(target) = Target::find(query, true)? else { return Ok(None) };
    let analyses = target.analyse(query.documents, &Overlay::new());
    let graph = Graph::of(&analyses, &Vec::from_iter(target.spellings.iter().map(String::as_str)));
    let (mut uris, mut locations) = (BTreeMap::new(), Vec::new());
    for (place, word) in graph.namesakes(&target.place, true) {
        if !word.is_in_library && (with_declarations || word.declares.is_none()) {
            let uri = uris.entry(&place.file).or_insert_with(|| query.documents.uri_of(&place.file));
            locations.push(Location { uri: uri.clone().into(), range: word.analysis.range(word.span) });
        }
    }
    locations.dedup();
    Ok(Some(locations))
}
