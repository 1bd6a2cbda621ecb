//! The repository's own programs, each with the arguments and input that it needs.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::oracle::{Case, Setting, Trial};

/// The examples that need more than to be run: the file, its arguments, and the file for its standard input. An
/// argument that names a file among the examples stands for its path.
const EXAMPLES: [(&str, &[&str], Option<&str>); 5] = [
    ("motion.cp", &["1"], None),
    ("report.cp", &[], Some("requests.jsonl")),
    ("routes/main.cp", &["routes/roads.json", "Ashby", "Eastmere"], None),
    ("spheres.cp", &["picture.ppm"], None),
    ("words.cp", &["20"], Some("sudoku.cp")),
];

pub struct RealPrograms {
    programs: Vec<(Setting, Vec<u8>)>,
    /// Holds the sources that the benchmarks generate.
    _scratch: tempfile::TempDir,
}

impl RealPrograms {
    /// The language tests, examples and benchmarks whose paths contain `filter`.
    pub fn of_repository(filter: &str) -> Result<Self> {
        let scratch = tempfile::tempdir()?;
        let mut settings = [language_tests()?, examples()?, benchmarks(scratch.path())?].concat();
        settings.retain(|setting| setting.path.contains(filter));
        anyhow::ensure!(!settings.is_empty(), "no program has `{filter}` in its path");
        let with_source = |setting: Setting| read(Path::new(&setting.path)).map(|source| (setting, source.into()));
        Ok(Self { programs: settings.into_iter().map(with_source).collect::<Result<_>>()?, _scratch: scratch })
    }

    pub fn count(&self) -> u64 {
        self.programs.len() as u64
    }

    /// Consecutive seeds take the programs in turn.
    pub fn case(&self, seed: u64) -> Case {
        let (setting, source) = self.programs[(seed % self.count()) as usize].clone();
        Case { trial: Trial::Decisions, seed, source, setting }
    }
}

/// The checkout that this program was built from.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the package lies in the repository")
}

/// The `.cp` files in a directory and below it, in order.
pub fn programs_in(directory: &Path) -> Result<Vec<PathBuf>> {
    let is_source = |entry: &walkdir::DirEntry| entry.file_name() != "target" && entry.file_name() != ".git";
    let mut paths = Vec::new();
    for entry in walkdir::WalkDir::new(directory).sort_by_file_name().into_iter().filter_entry(is_source) {
        let path = entry.with_context(|| format!("cannot search {}", directory.display()))?.into_path();
        paths.extend(path.extension().is_some_and(|extension| extension == "cp").then_some(path));
    }
    Ok(paths)
}

/// Those that compile. `tests/scripts/script.rs` describes the comments that they carry.
fn language_tests() -> Result<Vec<Setting>> {
    let mut settings = Vec::new();
    for path in programs_in(&repository().join("tests/language"))? {
        let source = read(&path)?;
        let marks = |kind: &'static str| source.lines().filter_map(move |line| Some(line.split_once(kind)?.1.trim()));
        // Another mark may follow on the same line.
        let words = |kind| marks(kind).flat_map(|text| text.split_whitespace().take_while(|&word| word != "%"));
        let is_module = path.parent().is_some_and(|folder| folder.ends_with("lib"));
        if is_module || words("% error:").any(|code| code.starts_with(['1', '2'])) {
            continue;
        }
        let max_heap = words("% flags:").skip_while(|&flag| flag != "--max-heap").nth(1);
        settings.push(Setting {
            arguments: words("% args:").map(String::from).collect(),
            stdin: marks("% stdin:").flat_map(|line| [line, "\n"]).flat_map(str::bytes).collect(),
            max_heap: max_heap.map(bytes).transpose().with_context(|| format!("in {}", path.display()))?,
            ..Setting::of_file(&path)
        });
    }
    Ok(settings)
}

fn bytes(size: &str) -> Result<usize> {
    let units = [('K', 10), ('M', 20), ('G', 30)];
    let scaled = units.into_iter().find_map(|(unit, shift)| Some((size.strip_suffix(unit)?, shift)));
    let (number, shift) = scaled.unwrap_or((size, 0));
    Ok(number.parse::<usize>().with_context(|| format!("`{size}` is not a size"))? << shift)
}

fn examples() -> Result<Vec<Setting>> {
    let folder = repository().join("examples");
    let setting = |path: PathBuf| {
        let known = EXAMPLES.into_iter().find(|(name, ..)| path == folder.join(name));
        let (_, arguments, stdin) = known.unwrap_or_default();
        let argument = |word: &&str| match folder.join(word) {
            file if file.exists() => file.display().to_string(),
            _ => word.to_string(),
        };
        let stdin = stdin.map(|name| read(&folder.join(name))).transpose()?.unwrap_or_default().into_bytes();
        Ok(Setting { arguments: arguments.iter().map(argument).collect(), stdin, ..Setting::of_file(&path) })
    };
    programs_in(&folder)?.into_iter().map(setting).collect()
}

fn benchmarks(scratch: &Path) -> Result<Vec<Setting>> {
    let setting = |run: counterpoint_benches::QuickRun| {
        let stdin = run.stdin.as_deref().map(read).transpose()?.unwrap_or_default().into_bytes();
        Ok(Setting { arguments: run.arguments, stdin, ..Setting::of_file(&run.source) })
    };
    counterpoint_benches::quick_runs(scratch)?.into_iter().map(setting).collect()
}

fn read(path: &Path) -> Result<String> {
    std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}
