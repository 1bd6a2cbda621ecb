//! `doc`: prints the signature and doc of something in the library, or of the public names of a file.

use std::path::Path;

use clap::Args;
use counterpoint_frontend::check::{Checker, Options, Tables};
use counterpoint_frontend::doc::{self, Item};
use counterpoint_frontend::name::Names;
use counterpoint_frontend::source::{is_source, read_file};
use counterpoint_frontend::syntax::{Arena, ParseOptions, parse};
use counterpoint_frontend::types::Types;
use counterpoint_library::Builtins;

use crate::cli::console::{Reporter, Status, Stop, print};
use crate::cli::input::{self, Source};

#[derive(Args)]
pub struct Arguments {
    /// A name such as `print`, `split`, `List.map` or `std:fs`, or a source file; without it, the names are listed
    #[arg(value_name = "NAME")]
    subject: Option<String>,
    /// One name in that module, type or file
    member: Option<String>,
}

pub fn doc(arguments: &Arguments) -> Result<Status, Stop> {
    let text = match &arguments.subject {
        Some(subject) => text(subject, arguments.member.as_deref())?,
        None => doc::contents(&Builtins::standard().library),
    };
    print(&text).map(|()| Status::SUCCESS)
}

/// What there is to say of a name or a file, or of one member of it.
pub fn text(subject: &str, member: Option<&str>) -> Result<String, Stop> {
    let path = Path::new(subject);
    if is_source(path) || input::is_stdin(path) || subject.contains('/') && path.is_file() {
        let page = page(Source::read(path)?)?;
        return match member {
            Some(member) => page.look_up(member).map_err(Stop::Usage),
            None if page.members.is_empty() => Ok(format!("{page}\n    Nothing in it is `public`.\n")),
            None => Ok(page.to_string()),
        };
    }
    let name = member.map_or(subject.to_owned(), |member| format!("{subject}.{member}"));
    doc::look_up(&Builtins::standard().library, &name).map_err(Stop::Usage)
}

/// The file must parse. It is checked only for the types of its variables, so other errors do not matter.
fn page(source: Source) -> Result<Item, Stop> {
    source.inspect(Reporter::default(), |sources, file| {
        let (mut sources, mut names, mut types) = (sources.clone(), Names::new(), Types::default());
        let arena = Arena::new();
        let parsed = parse(&arena, &mut names, file, sources.text(file), ParseOptions::default());
        if parsed.has_errors() {
            return Err(parsed.diagnostics);
        }
        let options = Options { index: true, ..Options::default() };
        let mut checker = Checker::new(options, Builtins::standard().library.clone());
        let tables = Tables { sources: &mut sources, names: &mut names, types: &mut types };
        checker.check(tables, file, &mut read_file);
        Ok(checker.ide(&sources, &names, &types).page(file))
    })
}
