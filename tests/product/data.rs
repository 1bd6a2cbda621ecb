//! Data that comes in as CSV, JSON and flags: what needs large files, raw bytes or the command's own output.

use crate::support::Sandbox;

const ROWS: &str = r#"
from "std:csv" import read_csv;
let rows = read_csv.<[id: int, note: str]>("rows.csv");
let var total = 0;
while true do {
	let next = attempt.(\() => rows.next.());
	if !next.ok then { print.(next.message); } else if next.value == null then { break; } else {
		total += next.value.id + next.value.note.count;
	};
};
print.(total);
"#;

const TOOL: &str = r#"
from "std:process" import parse_args;
print.(parse_args.<[max_depth: 1 ... 9, mode?: .FAST | .EXACT, verbose: bool, port: int[]]>(about= "Digs."));
"#;

fn read_rows(csv: impl AsRef<[u8]>) -> crate::support::Outcome {
    Sandbox::new().with("main.cp", ROWS).with("rows.csv", csv).run(&["run", "main.cp"])
}

#[test]
fn a_row_may_be_as_long_as_the_limit_and_no_longer() {
    let row = |bytes: usize| format!("1,{}\n", "x".repeat(bytes - 3));
    let printed = read_rows(format!("id,note\n{}{}5,\n", row(8 << 20), row((8 << 20) + 1))).success();
    let error = "a field or row is longer than the limit of 8 MiB; a quote may be unclosed (line 3 of \"rows.csv\").";
    assert_eq!(printed, format!("{error}\n{}\n", 1 + ((8 << 20) - 3) + 5));
}

#[test]
fn an_unclosed_quote_in_a_huge_file_costs_one_row() {
    let printed =
        read_rows(format!("id,note\n1,\"open\n{}", format!("1,{}\n", "x".repeat(99)).repeat(150_000))).success();
    assert!(
        printed.contains("limit of 8 MiB") && printed.ends_with("(line 2 of \"rows.csv\").\n15000000\n"),
        "{printed}"
    );
}

#[test]
fn rows_do_not_depend_on_where_reads_end() {
    // Its length is odd in both encodings' units, so each part of it meets the end of a piece in turn.
    let row = "1,\"éé\"\"\r\n😀 \"\r\n";
    let text = format!("\u{FEFF}id,note\r\n{}x,", row.repeat(70_000));
    let expected = "id: expected int, but found \"x\" (line 140002 of \"rows.csv\").\n840000\n";
    assert_eq!(read_rows(&text).success(), expected);
    assert_eq!(read_rows(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()).success(), expected);
}

#[test]
fn a_file_that_is_not_csv_in_utf_8_is_named_for_what_it_is() {
    let cases: [(&[u8], &str); 4] = [
        (b"id,r\xE9f,note\n", "name its encoding"),
        (b"i\0d\0,\0", "without a byte order mark"),
        (b"PK\x03\x04\x14\0", "workbook"),
        (b"\x1F\x8B\x08\0", "gzip"),
    ];
    for (bytes, cause) in cases {
        read_rows(bytes).fails_with(1, cause);
    }
}

#[test]
fn json_errors_hint_at_the_usual_causes() {
    let sandbox = Sandbox::new().with("main.cp", "parse_json.<[a?: float, b?: str]>(read_stdin.());");
    let cases = [
        ("{\n  // one\n  \"a\": 1}", "no comments"),
        ("{\"a\": 1 /* one */}", "no comments"),
        ("{\"a\": 1,\n}", "trailing comma"),
        ("{\"c\": [1, 2, ]}", "trailing comma"),
        ("{\"a\": NaN}", "no `NaN`"),
        ("{\"a\": -Infinity}", "no `NaN`"),
        ("{\"a\": nan}", "no `NaN`"),
        ("```json\n{}\n```", "Markdown"),
        ("Here it is:\n```\n{}\n```", "Markdown"),
        ("\n", "empty file"),
        ("{\"a\": null}", "null_as_absent"),
        ("{\"a\": None}", "spells its constants"),
        ("{'a': 1}", "double quotes"),
        ("{a: 1}", "double quotes"),
        ("{}\n{}", "JSON Lines"),
        ("{\"b\": \"C:\\dir\"}", "backslash"),
        ("{\"b\": \"x", "cut short"),
    ];
    for (json, cause) in cases {
        let error = sandbox.pipe(&["run", "--message-format", "json", "main.cp"], json).stderr;
        let report: serde_json::Value = serde_json::from_str(&error).unwrap();
        let message = report["message"].as_str().unwrap();
        assert!(error.replace(message, "").contains(cause), "{json}: {error}");
    }
}

#[test]
fn help_is_made_from_the_type() {
    let help = Sandbox::new().with("dig.cp", TOOL).run(&["run", "dig.cp", "--nope", "--help"]).success();
    let expected = "\
Digs.

Usage: dig.cp --max-depth <1 ... 9> [flags]

Flags:
  --max-depth <1 ... 9>  required
  --mode <EXACT | FAST>  optional
  --port <int>           may be repeated
  --verbose              a switch
  --help                 prints this
";
    assert_eq!(help, expected);
}

#[test]
fn a_mistake_in_the_flags_is_one_line_and_status_2() {
    let cases = [
        ("", "--max-depth: the flag is required, and takes 1 ... 9"),
        ("--max-depth 10", "--max-depth: 10 is not in 1 ... 9"),
        ("--max-depth --verbose", "--max-depth: expected 1 ... 9, but the value is missing"),
        ("--max-depth=1 --max-depth=2", "--max-depth: the flag is given twice"),
        ("--max_depth 1", "--max_depth: there is no such flag; did you mean --max-depth?"),
        ("--max-depth 1 --port 1 --port a\nb", r#"--port: expected int, but found "a\nb""#),
        ("--max-depth 1 --verbose=maybe", r#"--verbose: expected bool, but found "maybe""#),
        ("--max-depth 1 file", r#"expected a flag, but found "file""#),
    ];
    let sandbox = Sandbox::new().with("dig.cp", TOOL);
    for (flags, mistake) in cases {
        let outcome =
            sandbox.run(&["run", "dig.cp"].into_iter().chain(flags.split_terminator(' ')).collect::<Vec<_>>());
        assert_eq!((outcome.status, &*outcome.stdout), (Some(2), ""));
        assert_eq!(outcome.stderr, format!("dig.cp: {mistake} (see --help)\n"));
    }
}

#[test]
fn flags_are_described_for_those_who_type_them() {
    let tool = "from 'std:process' import parse_args;
        type Options = [
            %%% How to dig,
                if at all. %%%
            mode?: .FAST | .EXACT,
            n?: int,
            %%% Where to dig. %%%
            rest: str[],
        ];
        parse_args.<Options>();";
    let sandbox = Sandbox::new().with("dig.cp", tool);
    let help = sandbox.run(&["dig.cp", "--help"]).success();
    assert!(help.contains("FAST>  How to dig, if at all. (optional)\n"), "{help}");
    assert!(help.contains("...]\n\nArguments:\n  Where to dig.\n\nFlags:"), "{help}");
    sandbox.run(&["dig.cp", "--mode", "x"]).fails_with(2, "--mode: expected EXACT | FAST, but");
    sandbox.run(&["dig.cp", "--n", "1,000"]).fails_with(2, "remove that (see --help)");
}

#[test]
fn only_the_columns_that_are_needed_are_missed() {
    let program = "from 'std:csv' import parse_csv; parse_csv.<[a: int, b?: int, c: str?]>('x,y');";
    Sandbox::new().run(&["-e", program]).fails_with(1, ": a: the column is missing");
}

#[test]
fn a_lone_blank_cell_survives_writing() {
    let program = "from 'std:csv' import parse_csv, to_csv; print.(parse_csv.<[str]>(to_csv.([[' ']])));";
    assert_eq!(Sandbox::new().run(&["-e", program]).success(), "[[\" \"]]\n");
}
