//! What a host can deny a program.

use counterpoint_frontend::library;

/// Access to something outside the program. The standard streams, the clock and random numbers need none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Permission {
    /// Reading files and folders, and asking about them.
    Read,
    /// Making, changing and removing files and folders.
    Write,
    /// Reading environment variables.
    Env,
    /// Running other programs, which are denied nothing.
    Run,
}

impl Permission {
    pub(crate) fn in_library(self) -> library::Permission {
        match self {
            Self::Read => library::Permission::Read,
            Self::Write => library::Permission::Write,
            Self::Env => library::Permission::Env,
            Self::Run => library::Permission::Run,
        }
    }
}
