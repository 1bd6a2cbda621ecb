//! What an editor is told.

use std::io;
use std::path::Path;

use super::Session;
use counterpoint_frontend::check::{Options, Tables, Unfinished};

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

/// The names that are offered at a byte of `text`.
fn offers(session: &mut Session, text: &str, offset: usize) -> Vec<String> {
    let tables = Tables { sources: &mut session.sources, names: &mut session.names, types: &mut session.types };
    let draft = Unfinished { path: "main.cp", text, offset };
    let found = session.checker.complete(tables, draft, &mut |_: &Path| Err(io::ErrorKind::NotFound.into()));
    found.items.into_iter().map(|completion| completion.name).collect()
}

#[test]
fn hover_gives_the_narrowed_type() {
    let Session { checker, entry, sources, types, names, .. } = session();
    let hover = |code| checker.ide(&sources, &names, &types).hover(entry, offset(code)).map(|hover| hover.code);
    assert_eq!(hover("size != null").as_deref(), Some("Size?"));
    assert_eq!(hover("size.w").as_deref(), Some("Size"));
    assert_eq!(hover("Size?").as_deref(), Some("[h?: int, w: int]"));
    assert_eq!(hover("append").as_deref(), Some("append(item: int): void"));
}

#[test]
fn a_use_leads_to_its_declaration() {
    let session = session();
    let ide = session.checker.ide(&session.sources, &session.names, &session.types);
    let definition = |code| ide.definition(session.entry, offset(code)).map(|span| span.start);
    assert_eq!(definition("inner)"), Some(offset("inner =")));
    assert_eq!(definition("Size?"), Some(offset("Size =")));
}

#[test]
fn completion_offers_entries_and_what_is_in_scope() {
    let mut session = Session::new(Options::default());
    assert_eq!(offers(&mut session, TEXT, offset(".;") as usize + 1), ["h", "w", "count"]);
    let mut visible = |code, name: &str| offers(&mut session, TEXT, offset(code) as usize).contains(&name.into());
    assert!(visible("xs.append", "inner") && visible("xs.append", "print") && visible("xs.append", "Size"));
    assert!(!visible("size.;", "inner") && !visible("let later", "xs"));
}

#[test]
fn completion_at_a_prompt_sees_earlier_inputs_and_leaves_no_trace() {
    let mut session = Session::new(Options { repl: true, ..Options::default() });
    assert_eq!(session.codes("let var n: int? = 1; function pair(): [a: int] => [a= 1]"), []);
    let text = "let later = \\() { n = null; pair.().";
    assert_eq!(offers(&mut session, text, text.len()), ["a", "count"]);
    assert!(offers(&mut session, "pa", 2).contains(&"pair".into()));
    assert_eq!(session.codes("if n != null then n + 1 else 0"), []);
    assert_eq!(session.codes("later"), [2101]);
}
