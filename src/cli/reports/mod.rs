//! Reports on a run: the profile in each of its formats, the statistics of compilation, and the map for `perf`.

mod compiler;
pub mod cpuprofile;
pub mod flame;
mod notes;
mod perf_map;
mod profiled_run;
mod report;
mod stacks;
mod statistics;
mod summary;
pub mod text;

pub use self::perf_map::PerfMap;
pub use self::profiled_run::ProfiledRun;
pub use self::stacks::Stacks;
pub use self::statistics::statistics;
pub use self::summary::summarise;

/// Text that cannot move a terminal's cursor or break a line, whatever the program's names and source hold.
fn printable(text: &str) -> String {
    let unsafe_to_print = |c: char| {
        c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '\t' => shown.push_str("    "),
            _ if unsafe_to_print(character) => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown
}
