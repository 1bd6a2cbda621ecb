//! What the language server knows of classes.

use serde_json::Value;

use super::editor::{Editor, each, range};

const LAMP: &str = "\
class Lamp {
new (public watts: int) {}
private hours?: int;
mut dim(by: int): void { this.watts -= by; }
glow(): int => this.watts;
}
let lamp = Lamp.(40);
let seen: Lamp = lamp;
lamp.dim.(seen.watts);
";

#[test]
fn members_have_types_and_definitions() {
    let mut editor = Editor::with(LAMP);
    let text = |hover: Value| hover["contents"]["value"].as_str().unwrap().to_owned();
    assert!(text(editor.ask("hover", 7, 11)).contains("class Lamp: \\(watts: int) => mut Lamp"));
    assert!(text(editor.ask("hover", 3, 26)).ends_with("\nmut Lamp\n```"));
    assert!(text(editor.ask("hover", 8, 6)).contains("mut dim(by: int): void"));
    assert_eq!(editor.ask("definition", 7, 11)["range"], range(0, 6, 10));
    assert_eq!(editor.ask("definition", 8, 6)["range"], range(3, 4, 7));
    assert_eq!(editor.ask("definition", 8, 17)["range"], range(1, 12, 17));
}

#[test]
fn only_usable_members_are_completed() {
    for (text, line, column, expected) in [
        (format!("{LAMP}lamp."), 9, 5, vec!["dim", "glow", "watts"]),
        (format!("{LAMP}seen."), 9, 5, vec!["glow", "watts"]),
        (LAMP.replace("this.watts -= by;", "this."), 3, 30, vec!["dim", "glow", "hours", "watts"]),
        (LAMP.replace("=> this.watts;", "=> this.;"), 4, 20, vec!["glow", "hours", "watts"]),
    ] {
        let mut labels = each(&Editor::with(&text).ask("completion", line, column), "label");
        labels.sort_by_key(Value::to_string);
        assert_eq!(labels, expected, "{text}");
    }
}

#[test]
fn members_are_in_the_outline() {
    let symbols = Editor::with(LAMP).ask("documentSymbol", 0, 0);
    assert_eq!(each(&symbols, "name"), ["Lamp", "lamp", "seen"]);
    let members = &symbols[0]["children"];
    assert_eq!(each(members, "name"), ["new", "watts", "hours", "dim", "glow"]);
    assert_eq!(each(members, "kind"), [9, 8, 8, 6, 6]);
}
