//! Only the `platform` folder, and the JIT's assembler, may depend on the processor or the operating system.

use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use walkdir::WalkDir;

const PRODUCT: [&str; 6] = ["frontend/src", "ir/src", "runtime/src", "library/src", "jit/src", "src"];
const PLATFORM: &str = "runtime/src/platform";
const ASSEMBLER: &str = "jit/src/assembler";

fn is_of_a_system(word: &str) -> bool {
    matches!(word, "libc" | "unix" | "linux" | "asm" | "naked_asm" | "global_asm" | "target_os" | "target_family")
}

fn is_of_a_processor(word: &str) -> bool {
    matches!(word, "target_arch" | "target_feature" | "x86_64" | "aarch64" | "cranelift_assembler_x64")
        || word.ends_with("_feature_detected")
}

/// The names in some code, without those in its comments and strings.
fn names(code: TokenStream) -> Vec<String> {
    let in_token = |token| match token {
        TokenTree::Ident(name) => vec![name.to_string()],
        TokenTree::Group(group) => names(group.stream()),
        TokenTree::Punct(_) | TokenTree::Literal(_) => Vec::new(),
    };
    code.into_iter().flat_map(in_token).collect()
}

fn misplaced(file: &Path, code: &str) -> Vec<String> {
    let mut names = names(code.parse().expect("it is Rust"));
    names.retain(|name| is_of_a_system(name) || (is_of_a_processor(name) && !file.starts_with(ASSEMBLER)));
    if file.starts_with(PLATFORM) { Vec::new() } else { names }
}

#[test]
fn assembly_and_system_calls_stay_in_the_platform_folder() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR"));
    let entries = PRODUCT.iter().flat_map(|folder| WalkDir::new(workspace.join(folder)));
    let mut report = String::new();
    for path in entries.map(|entry| entry.unwrap().into_path()).filter(|path| path.extension() == Some("rs".as_ref())) {
        let file = path.strip_prefix(workspace).unwrap();
        for name in misplaced(file, &std::fs::read_to_string(&path).unwrap()) {
            report += &format!("{} names `{name}`\n", file.display());
        }
    }
    assert!(report.is_empty(), "Move these to {PLATFORM}:\n{report}");
}

#[test]
fn each_way_of_depending_on_the_platform_counts() {
    let counts = |folder: &str, code| !misplaced(&Path::new(folder).join("file.rs"), code).is_empty();
    for code in ["fn f() { unsafe { libc::getpid() }; }", "use std::os::unix::fs;", "fn f() { asm!(\"nop\") }"] {
        assert!(counts("src", code) && counts(ASSEMBLER, code) && !counts(PLATFORM, code), "{code}");
    }
    for code in ["#[cfg(target_arch = \"a\")] mod a;", "use std::arch::x86_64::*;", "is_x86_feature_detected!(\"a\");"]
    {
        assert!(counts("src", code) && !counts(ASSEMBLER, code) && !counts(PLATFORM, code), "{code}");
    }
    assert!(!counts("src", "/// Not libc.\nconst EMIT: &str = \"asm\"; // Nor unix."));
}
