//! Converts between URIs and paths.

use std::path::{Path, PathBuf};

use counterpoint_runtime::platform::path_from_bytes;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::loader::without_dots;

/// The path that `uri` names. A buffer that is no file is known by its URI.
pub fn path_of(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else { return uri.into() };
    let path = rest.strip_prefix("//").map_or(rest, |host_and_path| host_and_path.trim_start_matches(|c| c != '/'));
    path_from_bytes(percent_decode_str(path).collect())
}

pub fn uri_of(path: &Path) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    format!("file://{}", percent_encode(without_dots(path).as_os_str().as_encoded_bytes(), ESCAPED))
}

/// One name for a file however it is reached, and also before it has been saved.
pub fn identity(path: &Path) -> PathBuf {
    let through_directory = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(through_directory).unwrap_or_else(|| without_dots(path))
}
