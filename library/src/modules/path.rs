//! `std:path`: paths as text. Only `absolute` looks at the file system.

use std::path::{Component, Path, PathBuf};

use counterpoint_runtime::heap::room_to_copy;
use counterpoint_runtime::native::{Context, Str};
use counterpoint_runtime::{Outcome, natives};

use super::{cannot, path_text};

natives!(
    /// The two with a `/` between them, or just `b` if that is absolute.
    #[native("join(a: str, b: str): str", Computes)]
    fn join<'h>(cx: &mut Context<'h>, a: &str, b: &str) -> Outcome<Str<'h>> {
        room_to_copy([a, b])?;
        cx.text(&Path::new(a).join(b).to_string_lossy())
    }

    /// The path without its last name: `"."` if it has no other, and `"/"` for the root.
    #[native("parent(path: str): str", Computes)]
    fn parent<'h>(cx: &mut Context<'h>, path: &str) -> Outcome<Str<'h>> {
        cx.text(match split(path).0 {
            "" if path.starts_with('/') => "/",
            "" => ".",
            parent => parent,
        })
    }

    /// The last name in a path, with its extension. A `/` at the end is ignored.
    #[native("name(path: str): str", Computes)]
    fn name<'h>(cx: &mut Context<'h>, path: &str) -> Outcome<Str<'h>> {
        cx.text(split(path).1)
    }

    /// What follows the last dot of the last name, or `""`. A dot that starts the name does not count.
    #[native("extension(path: str): str", Computes)]
    fn extension<'h>(cx: &mut Context<'h>, path: &str) -> Outcome<Str<'h>> {
        cx.text(split(path).1.trim_start_matches('.').rsplit_once('.').map_or("", |(_, extension)| extension))
    }

    /// The path from the root, without `.`, and without `..` unless that follows a link. It need not exist.
    #[native("absolute(path: str): str", External(&[Read]))]
    fn absolute<'h>(cx: &mut Context<'h>, path: &str) -> Outcome<Str<'h>> {
        room_to_copy([path])?;
        let mut whole = match Path::new(path).is_absolute() {
            true => PathBuf::new(),
            false => std::env::current_dir().map_err(|error| cannot("find the current folder for", path, &error))?,
        };
        for component in Path::new(path).components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir if !whole.ends_with("..") && !whole.is_symlink() => _ = whole.pop(),
                _ => whole.push(component),
            }
        }
        cx.text(&path_text(whole)?)
    }

    /// The path of the main file.
    #[native("private script_path(): str", Computes)]
    fn script_path<'h>(cx: &mut Context<'h>) -> Outcome<Str<'h>> {
        let script = cx.script().to_owned();
        cx.text(&script)
    }
);

/// What comes before the last name, and that name, with no `/` at the end of either.
fn split(path: &str) -> (&str, &str) {
    let path = path.trim_end_matches('/');
    path.rsplit_once('/').map_or(("", path), |(before, name)| (before.trim_end_matches('/'), name))
}
