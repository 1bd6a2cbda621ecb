//! Joins what several analyses know of which words stand for one thing, so that it can be followed across files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::rc::Rc;

use counterpoint_frontend::check::{Declares, Obstacle, Occurrence, Shorthand};
use counterpoint_frontend::source::{FileId, Span};

use super::analysis::Analysis;
use super::uri::identity;

/// An occurrence of a word, in terms that hold across analyses.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct WordId {
    pub file: Rc<Path>,
    pub start: u32,
    /// It is not the key of a shorthand `$name`, which has the same start and sorts first.
    pub is_name: bool,
}

pub struct Word<'a> {
    /// One of the analyses that has it. Its span is in terms of that.
    pub analysis: &'a Analysis,
    pub span: Span,
    pub is_in_library: bool,
    pub shorthand: Option<Shorthand>,
    pub declares: Option<Declares>,
    pub obstacle: Option<Obstacle>,
    same: Vec<WordId>,
    aliases: Vec<WordId>,
}

#[derive(Default)]
pub struct Graph<'a> {
    pub words: BTreeMap<WordId, Word<'a>>,
}

impl<'a> Graph<'a> {
    /// A graph of the words that have one of these spellings, and their aliases.
    pub fn of(analyses: impl IntoIterator<Item = &'a Analysis>, spellings: &[&str]) -> Self {
        let mut graph = Self::default();
        analyses.into_iter().for_each(|analysis| graph.add(analysis, spellings));
        graph
    }

    fn add(&mut self, analysis: &'a Analysis, spellings: &[&str]) {
        let ide = analysis.ide();
        let relations = ide.relations(spellings);
        let name = |file: FileId| match ide.is_library(file) {
            true => analysis.path(file).into(),
            false => identity(analysis.path(file)).into(),
        };
        let files: Vec<Rc<Path>> = analysis.sources.files().map(|(file, _)| name(file)).collect();
        let place = |Occurrence { span, is_shorthand_key }| WordId {
            file: files[span.file.index()].clone(),
            start: span.start,
            is_name: !is_shorthand_key,
        };
        let mut update = |occurrence: Occurrence, change: &dyn Fn(&mut Word)| {
            let (span, is_in_library) = (occurrence.span, ide.is_library(occurrence.span.file));
            change(self.words.entry(place(occurrence)).or_insert_with(|| Word {
                analysis,
                span,
                is_in_library,
                shorthand: relations.shorthands.get(&span).copied(),
                declares: None,
                obstacle: is_in_library.then_some(Obstacle::BuiltIn),
                same: Vec::new(),
                aliases: Vec::new(),
            }));
        };
        for (a, b) in relations.same.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            update(a, &|word| word.same.push(place(b)));
        }
        for (a, b) in relations.aliases.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            update(a, &|word| word.aliases.push(place(b)));
        }
        for (&declaration, &declares) in &relations.declarations {
            update(declaration, &|word| word.declares = Some(declares));
        }
        for &(occurrence, obstacle) in &relations.obstacles {
            update(occurrence, &|word| word.obstacle = Some(obstacle));
        }
    }

    /// The word at a byte of a file. Of a shorthand, that is its name.
    pub fn at(&self, file: &Path, offset: u32) -> Option<&WordId> {
        let last = WordId { file: file.into(), start: offset, is_name: true };
        let (place, word) = self.words.range(..=last).next_back()?;
        (*place.file == *file && word.span.touches(offset)).then_some(place)
    }

    /// All the words that stand for what one does, in order. An alias is another thing, unless they are `with_aliases`.
    pub fn namesakes(&self, start: &WordId, with_aliases: bool) -> BTreeMap<&WordId, &Word<'a>> {
        let (mut pending, mut found) = (vec![start], BTreeMap::new());
        while let Some(next) = pending.pop() {
            if let Some((place, word)) = self.words.get_key_value(next)
                && found.insert(place, word).is_none()
            {
                pending.extend(word.same.iter().chain(word.aliases.iter().filter(|_| with_aliases)));
            }
        }
        found
    }

    /// Which words outside the library go together, by their order and not by their spelling or offsets. Each group says
    /// whether it is of the library.
    pub fn grouping(&self) -> Vec<(bool, Vec<usize>)> {
        let written = self.words.iter().filter(|(_, word)| !word.is_in_library).map(|(place, _)| place);
        let order: BTreeMap<&WordId, usize> = written.zip(0..).collect();
        let (mut seen, mut groups) = (BTreeSet::new(), Vec::new());
        for &place in order.keys() {
            if !seen.contains(place) {
                let group = self.namesakes(place, false);
                let is_built_in = group.values().any(|word| word.obstacle == Some(Obstacle::BuiltIn));
                groups.push((is_built_in, group.keys().filter_map(|place| order.get(*place).copied()).collect()));
                seen.extend(group.into_keys());
            }
        }
        groups
    }
}
