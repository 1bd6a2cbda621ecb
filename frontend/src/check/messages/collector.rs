//! Collects the diagnostics of one run, and decides which of them are shown.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Sources;
use crate::syntax::{Damage, Parsed};

/// The diagnostics so far.
#[derive(Default)]
pub(crate) struct Diagnostics {
    reported: Vec<Diagnostic>,
    /// Errors that most likely follow from another, and are shown only if there is no other.
    follow_ups: Vec<Diagnostic>,
    /// Guesses at mistakes, nearly all of which are shown only for a program without errors.
    warnings: Vec<Diagnostic>,
}

impl Diagnostics {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.reported.push(diagnostic);
    }

    pub fn add_follow_up(&mut self, error: Diagnostic) {
        self.follow_ups.push(error);
    }

    pub fn add_warning(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    /// How many have been added, warnings and follow-ups aside. Comparing two counts tells whether some code had any.
    pub fn count(&self) -> usize {
        self.reported.len()
    }

    /// A point for [`Diagnostics::discard_since`].
    pub fn mark(&self) -> [usize; 3] {
        [self.reported.len(), self.follow_ups.len(), self.warnings.len()]
    }

    /// Forgets what was said of code that is to be checked again.
    pub fn discard_since(&mut self, [reported, follow_ups, warnings]: [usize; 3]) {
        self.reported.truncate(reported);
        self.follow_ups.truncate(follow_ups);
        self.warnings.truncate(warnings);
    }

    /// Adds what the parser said of a file. The checker's own diagnostics for it, those from `first` on, are dropped if
    /// they may only follow from a syntax error.
    pub fn add_syntax_errors(&mut self, first: usize, parsed: Parsed, sources: &Sources) {
        if parsed.has_errors() {
            let damage = Damage::of(&parsed, sources);
            let mut found = self.reported.split_off(first);
            found.retain(|diagnostic| {
                let is_lost_name =
                    diagnostic.code == Code::NeverDeclared && damage.may_declare(sources.snippet(diagnostic.span));
                !is_lost_name && !damage.covers(diagnostic.span.start)
            });
            self.reported.extend(found);
        }
        self.reported.extend(parsed.diagnostics);
    }

    /// Those that are shown, by position.
    pub fn finish(self) -> Vec<Diagnostic> {
        let Self { reported: mut shown, follow_ups, warnings } = self;
        if !shown.iter().any(Diagnostic::is_error) {
            shown.extend(if follow_ups.is_empty() { warnings } else { follow_ups });
        } else {
            // This mistake gives a value the wrong type, so it explains errors that may be far from it.
            shown.extend(warnings.into_iter().filter(|warning| warning.code == Code::MistakenBraces));
        }
        shown.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
        shown.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
        shown
    }
}
