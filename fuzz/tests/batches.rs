//! Quick, seeded batches of the fuzzers.

use std::process::Command;

/// The report of a run that must pass.
fn fuzz(arguments: &str) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_counterpoint-fuzz")).args(arguments.split(' ')).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{report}{}", String::from_utf8_lossy(&output.stderr));
    report
}

#[test]
fn generated_programs_agree_in_every_mode() {
    let report = fuzz("programs --count 200 --max-failures 1");
    assert!(report.starts_with("200 cases"), "{report}");
    assert!(report.contains("ran to the end") && report.contains("ended in error 3100"), "{report}");
}

#[test]
fn real_programs_agree_whatever_the_compiler_decides() {
    let report = fuzz("real --rounds 1 --max-failures 1 --no-shrink");
    assert!(report.contains("ran to the end") && report.contains("ended in error 3100"), "{report}");
    assert!(!report.contains("could not be compared"), "{report}");
}

#[test]
fn mutated_source_never_panics_or_hangs_the_frontend() {
    let report = fuzz("frontend --count 3000 --max-failures 1");
    assert!(report.starts_with("3000 cases"), "{report}");
    assert!(report.contains("compiled") && report.contains("TypeError"), "{report}");
}

#[test]
fn csv_is_read_as_the_model_says() {
    let report = fuzz("csv --count 200 --max-failures 1");
    for ending in ["modelled, and ended in exit status 0", "modelled, and ended in error 3502", "error 3501"] {
        assert!(report.contains(ending), "{report}");
    }
}

#[test]
fn flags_are_read_as_the_model_says() {
    let report = fuzz("flags --count 300 --max-failures 1");
    for ending in ["modelled, and ended in exit status 0", "modelled, and ended in exit status 2", "damaged"] {
        assert!(report.contains(ending), "{report}");
    }
}

#[test]
fn a_failure_is_reported_and_shrunk() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "let a = 1;\nprint.(a);\nprint.([a, 2, nowhere]);\nprint.(3);\n").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_counterpoint-fuzz")).arg("shrink").arg(file.path()).output().unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert_eq!(output.status.code(), Some(1));
    assert!(report.contains("does not compile") && report.ends_with("----\nnowhere;\n\n"), "{report}");
}
