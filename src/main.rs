//! The `counterpoint` command.

#[global_allocator]
static ALLOCATOR: counterpoint::cli::Allocator = counterpoint::cli::Allocator;

/// The loader calls whatever is in this section before `main`.
#[used]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = counterpoint_runtime::platform::keep_closed_output_unwritable;

pub fn main() -> std::process::ExitCode {
    counterpoint::cli::main()
}
