//! Runs every script under `tests/language`, and every `cp` example in the docs, through the real binary in every mode.
//!
//! A script carries its own expectations in comments; [`script`] lists them. Files in a folder named `lib` are modules
//! for other scripts to import.

mod script;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};
use walkdir::WalkDir;

use self::script::Script;

fn main() -> ExitCode {
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).expect("the package has a directory");
    let scripts = files("tests/language", "cp").filter(|path| !path.iter().any(|part| part == "lib")).map(|path| {
        Trial::test(path.display().to_string(), move || Script::from_file(&path).verify().map_err(Into::into))
    });
    let pages = files("docs", "md").chain([PathBuf::from("README.md")]);
    libtest_mimic::run(&Arguments::from_args(), scripts.chain(pages.flat_map(|page| examples(&page))).collect())
        .exit_code()
}

fn files(folder: &str, extension: &str) -> impl Iterator<Item = PathBuf> {
    let paths =
        WalkDir::new(folder).sort_by_file_name().into_iter().map(|entry| entry.expect("it can be listed").into_path());
    paths.filter(move |path| path.extension().is_some_and(|own| own == extension))
}

fn examples(page: &Path) -> Vec<Trial> {
    let text = std::fs::read_to_string(page).expect("the page is text");
    let mut lines = (1..).zip(text.lines());
    let mut trials = Vec::new();
    while let Some((number, _)) = lines.find(|(_, line)| line.trim() == "```cp") {
        let source: String =
            lines.by_ref().take_while(|(_, line)| line.trim() != "```").flat_map(|(_, line)| [line, "\n"]).collect();
        trials.push(Trial::test(format!("{}:{number}", page.display()), move || {
            Script::from_text(source).verify().map_err(Into::into)
        }));
    }
    trials
}
