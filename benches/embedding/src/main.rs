//! Times calls between Rust and a script beside `mlua` with LuaJIT, and watches what many instances leave behind.
//!
//! It fails if any call is slower than Lua's, or if anything grows. Give `calls` or `instances` to run only that part.

mod calls;
mod instances;

use std::process::ExitCode;

fn main() -> ExitCode {
    let is_wanted = |part: &str| std::env::args().nth(1).is_none_or(|wanted| wanted == part);
    let are_calls_fast = !is_wanted("calls") || calls::compare();
    let is_memory_flat = !is_wanted("instances") || instances::watch();
    if are_calls_fast && is_memory_flat { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
