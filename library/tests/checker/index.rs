//! What an editor is told.

use super::Session;
use counterpoint_frontend::check::{Completion, Options};

const TEXT: &str = "
type Size = [w: int, h?: int];
function f(size: Size?, xs: mut int[]): int {
	if size != null then { let inner = size.w; xs.append.(inner); };
	size.;
}
let later = 1;";

fn session() -> Session {
    let mut session = Session::new(Options { index: true, ..Options::default() });
    session.check(TEXT);
    session
}

fn offset(code: &str) -> u32 {
    TEXT.find(code).expect("the code is in the text") as u32
}

fn names(completions: Vec<Completion>) -> Vec<String> {
    completions.into_iter().map(|completion| completion.name).collect()
}

#[test]
fn hover_gives_the_narrowed_type() {
    let Session { checker, entry, types, names, .. } = session();
    let hover = |code| checker.index().hover(entry, offset(code), &types, &names).map(|(_, text)| text);
    assert_eq!(hover("size != null").as_deref(), Some("Size?"));
    assert_eq!(hover("size.w").as_deref(), Some("Size"));
    assert_eq!(hover("Size?").as_deref(), Some("[h?: int, w: int]"));
    assert_eq!(hover("append").as_deref(), Some("append(item: int): void"));
}

#[test]
fn a_use_leads_to_its_declaration() {
    let session = session();
    let definition = |code| session.checker.index().definition(session.entry, offset(code)).map(|span| span.start);
    assert_eq!(definition("inner)"), Some(offset("inner =")));
    assert_eq!(definition("Size?"), Some(offset("Size =")));
}

#[test]
fn completion_offers_entries_and_what_is_in_scope() {
    let Session { checker, entry, types, names: table, .. } = session();
    let entries = checker.index().entries(entry, offset(".;") + 1, &types, &table).map(names);
    assert_eq!(entries.unwrap_or_default(), ["h", "w", "count"]);
    let visible =
        |code, name: &str| names(checker.index().names(entry, offset(code), &types, &table)).contains(&name.into());
    assert!(visible("xs.append", "inner") && visible("xs.append", "print") && visible("xs.append", "Size"));
    assert!(!visible("size.;", "inner") && !visible("let later", "xs"));
}
