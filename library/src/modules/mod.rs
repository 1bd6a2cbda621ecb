//! The standard modules, which a program imports as `std:fs` and the like.
//!
//! A module exports its public natives, and what its source makes public. The source has whatever a native cannot be, such
//! as a class. It is checked whole on import, so it is kept small.

mod arguments;
mod csv;
mod fs;
mod json;
mod path;
mod process;
mod regex;
mod streams;
mod time;

use std::io;
use std::path::PathBuf;

use counterpoint_frontend::diagnostic::{Code, cause_of};
use counterpoint_runtime::native::Definition;
use counterpoint_runtime::{Failure, Outcome};

/// A standard module, and a table in `docs/modules.md`.
pub struct Module {
    /// What follows `std:`.
    pub name: &'static str,
    /// A private one shares its namespace with the built-ins.
    pub natives: &'static [&'static [Definition]],
    pub source: &'static str,
}

pub const MODULES: &[Module] = &[
    Module { name: "fs", natives: &[fs::NATIVES, streams::NATIVES], source: include_str!("fs.cp") },
    Module { name: "path", natives: &[path::NATIVES], source: include_str!("path.cp") },
    Module { name: "process", natives: &[process::NATIVES, arguments::NATIVES], source: include_str!("process.cp") },
    Module { name: "regex", natives: &[regex::NATIVES], source: include_str!("regex.cp") },
    Module { name: "csv", natives: &[csv::NATIVES], source: include_str!("csv.cp") },
    Module { name: "json", natives: &[json::NATIVES], source: include_str!("json.cp") },
    Module { name: "time", natives: &[time::NATIVES], source: "" },
    Module { name: "collections", natives: &[], source: include_str!("collections.cp") },
];

/// Error 3501, as in `Cannot read "notes.txt": permission denied.`
#[cold]
fn cannot(verb: &str, path: &str, error: &io::Error) -> Box<Failure> {
    Failure::new(Code::Io, format!("Cannot {verb} \"{path}\": {}.", cause_of(error)))
}

/// A path that the system gave. One that is not UTF-8 is an error, since any string would name some other file.
fn path_text(path: PathBuf) -> Outcome<String> {
    path.into_os_string().into_string().map_err(|path| {
        let hint = "A string cannot hold that name. Rename the file, for example with `mv` or `convmv`.";
        Failure::hinted(Code::Io, format!("The name of {path:?} is not valid UTF-8."), hint)
    })
}
