//! Renames a word in every file of its project.
//!
//! The edits are tried first, in memory. They are refused unless the project then has no new error, and each of its words
//! goes with the same others as before.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use counterpoint_frontend::check::{Declares, Obstacle};
use counterpoint_frontend::diagnostic::{Diagnostic, Edit};
use counterpoint_frontend::source::Span;
use counterpoint_frontend::syntax::{KEYWORDS, is_plain_word, places_of_word, unquoted};
use lsp_types::json_rpc::Error;
use lsp_types::{Range, TextEdit, WorkspaceEdit};

use super::analysis::Analysis;
use super::edits::workspace_edit;
use super::graph::{Graph, Word, WordId};
use super::references::{Overlay, Target};
use super::requests::Query;
use super::transport::refusal;
use super::uri::identity;

type Words<'g, 'a> = BTreeMap<&'g WordId, &'g Word<'a>>;

/// The word that would be renamed. Whatever forbids that, whichever new name is chosen, is said now.
pub fn prepare(query: &Query<'_>) -> Result<Range, Error> {
    let target = find(query)?;
    let analyses = target.analyse(query.documents, &Overlay::new());
    let graph = Graph::of(&analyses, &[&target.name]);
    renamable(&target, &graph, &analyses).map_err(refusal)?;
    Ok(target.range)
}

pub fn rename(query: &Query<'_>, written: &str) -> Result<WorkspaceEdit, Error> {
    let (target, written) = (find(query)?, written.trim());
    let (old, new) = (target.name.as_str(), valid_name(written).map_err(refusal)?);
    let analyses = target.analyse(query.documents, &Overlay::new());
    let graph = Graph::of(&analyses, &[old, new]);
    let words = renamable(&target, &graph, &analyses).map_err(refusal)?;
    let is_in_scope =
        words.values().any(|word| matches!(word.declares, Some(Declares::LocalName | Declares::PublicName)));
    if is_in_scope && new != old && query.analysis.ide().is_global(new) {
        return Err(refusal(format!("`{new}` is built in, and would be hidden; choose another name")));
    }

    let (mut overlay, mut edits) = (Overlay::new(), BTreeMap::new());
    for of_file in Vec::from_iter(&words).chunk_by(|(a, _), (b, _)| a.file == b.file) {
        let (WordId { file, .. }, first) = of_file[0];
        let changes: Vec<Edit> =
            of_file.iter().filter_map(|(place, word)| edit(place, word, &words, written)).collect();
        overlay.insert(file.to_path_buf(), apply(first.analysis.sources.text(first.span.file), &changes));
        let for_editor = |Edit { span, text }| TextEdit {
            range: first.analysis.range(Span { file: first.span.file, ..span }),
            new_text: text,
        };
        edits.insert(query.documents.uri_of(file), changes.into_iter().map(for_editor).collect());
    }

    let renamed = target.analyse(query.documents, &overlay);
    if let Some((analysis, error)) = new_error(&analyses, &renamed) {
        return Err(refusal(match KEYWORDS.contains(&written) {
            true => format!("`{new}` is a reserved word; choose another name, or put this one between backticks"),
            false => format!("that would cause an error at {}: {}", place_of(analysis, error.span), error.message),
        }));
    }
    let (before, after) = (graph.grouping(), Graph::of(&renamed, &[old, new]).grouping());
    if before != after {
        // A word that has changed its group is one that the new name would take over, or be taken over by.
        let (was, is) = before.iter().zip(&after).find(|(was, is)| was != is).unzip();
        let moved = was.zip(is).and_then(|((_, was), (_, is))| {
            was.iter()
                .find(|word| is.binary_search(word).is_err())
                .or(is.iter().find(|word| was.binary_search(word).is_err()))
        });
        let word = moved.and_then(|&moved| graph.words.values().filter(|word| !word.is_in_library).nth(moved));
        let place = word.map(|word| format!(", at {}", place_of(word.analysis, word.span))).unwrap_or_default();
        return Err(refusal(format!("that would change the meaning of the program: `{new}` is in use already{place}")));
    }
    workspace_edit(query, edits)
}

fn find(query: &Query<'_>) -> Result<Target, Error> {
    Target::find(query, false)?.ok_or_else(|| refusal("there is nothing here that the program declares"))
}

/// The name without any backticks.
fn valid_name(written: &str) -> Result<&str, String> {
    match unquoted(written) {
        "" | "_" => Err(format!("`{written}` cannot be a name")),
        name if is_plain_word(name) || name != written && !name.contains(['`', '\n', '\r']) => Ok(name),
        name => Err(format!("`{name}` is not a name: use ASCII letters, digits and `_`, or put it between backticks")),
    }
}

/// The words that must change, or the reason why they cannot.
fn renamable<'g, 'a>(target: &Target, graph: &'g Graph<'a>, analyses: &[Analysis]) -> Result<Words<'g, 'a>, String> {
    let (words, name) = (graph.namesakes(&target.place, false), &target.name);
    if let Some(obstacle) = words.values().filter_map(|word| word.obstacle).min() {
        return Err(match obstacle {
            Obstacle::BuiltIn => format!("`{name}` is part of the language or its library, so it cannot be renamed"),
            Obstacle::ReadFromData => {
                format!("`{name}` is also the name of something in the data that the program reads")
            }
            Obstacle::UsedAsValue => format!("`{name}` is a key that the program may also compute, or keep in a dict"),
        });
    }
    // Code with an error may hold uses that the checker never got to.
    for analysis in analyses.iter().filter(|analysis| analysis.diagnostics.iter().any(Diagnostic::is_error)) {
        let ide = analysis.ide();
        for (file, source) in analysis.sources.files().filter(|&(file, _)| !ide.is_library(file)) {
            let path = identity(analysis.path(file));
            if let Some(lost) =
                places_of_word(source.text(), name).into_iter().find(|&at| graph.at(&path, at).is_none())
            {
                let place = place_of(analysis, Span::new(file, lost, lost));
                return Err(format!("it is not clear what `{name}` means at {place}; mend the program's errors first"));
            }
        }
    }
    Ok(words)
}

/// `None` for the key of a shorthand whose name changes too, since one edit does for both.
fn edit(place: &WordId, word: &Word, words: &Words, new: &str) -> Option<Edit> {
    let (text, old) = (word.analysis.sources.text(word.span.file), word.analysis.sources.snippet(word.span));
    let has_both = words.contains_key(&WordId { is_name: !place.is_name, ..place.clone() });
    match word.shorthand.filter(|_| !has_both && old != new) {
        Some(shorthand) if place.is_name => Some(shorthand.expand(text, old, new)),
        Some(shorthand) => Some(shorthand.expand(text, new, old)),
        None => place.is_name.then(|| Edit { span: word.span, text: new.to_owned() }),
    }
}

/// The edits are in order.
fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut edited, mut kept) = (String::new(), 0);
    for Edit { span, text: new } in edits {
        edited.extend([text.get(kept..span.start as usize).unwrap_or_default(), new]);
        kept = span.end as usize;
    }
    edited + text.get(kept..).unwrap_or_default()
}

/// An error on a line that had none of its code before. Renaming moves nothing to another line.
fn new_error<'a>(before: &[Analysis], after: &'a [Analysis]) -> Option<(&'a Analysis, &'a Diagnostic)> {
    fn errors(analysis: &Analysis) -> impl Iterator<Item = (&Analysis, &Diagnostic)> {
        analysis.diagnostics.iter().filter(|it| it.is_error()).map(move |error| (analysis, error))
    }
    let key = |(analysis, error): (&Analysis, &Diagnostic)| {
        (analysis.path(error.span.file).to_owned(), analysis.sources.position(error.span).line, error.code)
    };
    let known: BTreeSet<_> = before.iter().flat_map(errors).map(key).collect();
    after.iter().flat_map(errors).find(|&error| !known.contains(&key(error)))
}

/// As in `main.cp:12`.
fn place_of(analysis: &Analysis, span: Span) -> String {
    let file = analysis.path(span.file).file_name().map(Path::new).unwrap_or(analysis.path(span.file));
    format!("{}:{}", file.display(), analysis.sources.position(span).line)
}
