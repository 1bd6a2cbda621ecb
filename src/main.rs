//! The `counterpoint` command.

#[global_allocator]
static ALLOCATOR: counterpoint::cli::Allocator = counterpoint::cli::Allocator;

pub fn main() -> std::process::ExitCode {
    counterpoint::cli::main()
}
