//! Finds the processes that a child has started, from `/proc`.

use std::ffi::c_int;
use std::fs;

use rustc_hash::FxHashMap;

/// Those of `roots` that are still running, and all that descend from them.
///
/// A process whose parent has exited no longer shows where it came from. So one also counts as a root if its standard
/// output or error is one of these pipes, which are given by inode.
pub fn descendants(roots: &[c_int], pipes: &[u64]) -> Vec<c_int> {
    let pipes: Vec<String> = pipes.iter().map(|inode| format!("pipe:[{inode}]")).collect();
    let writes_to_pipe = |process: c_int| {
        let mut outputs = [1, 2].into_iter().filter_map(|fd| fs::read_link(format!("/proc/{process}/fd/{fd}")).ok());
        outputs.any(|output| pipes.iter().any(|pipe| output.as_os_str() == pipe.as_str()))
    };
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let processes = entries.filter_map(|entry| entry.file_name().to_str()?.parse::<c_int>().ok());

    let (mut found, mut children) = (Vec::new(), FxHashMap::<c_int, Vec<c_int>>::default());
    for process in processes.filter(|process| process.cast_unsigned() != std::process::id()) {
        match parent_if_running(process) {
            Some(_) if roots.contains(&process) || writes_to_pipe(process) => found.push(process),
            Some(parent) => children.entry(parent).or_default().push(process),
            None => {}
        }
    }
    let mut next = 0;
    while let Some(parent) = found.get(next) {
        found.extend(children.remove(parent).unwrap_or_default());
        next += 1;
    }
    found
}

/// The file reads `PID (NAME) STATE PARENT …`, and the name may hold any bytes.
fn parent_if_running(process: c_int) -> Option<c_int> {
    let status = fs::read(format!("/proc/{process}/stat")).ok()?;
    let after_name = str::from_utf8(status.rsplit(|&byte| byte == b')').next()?).ok()?;
    let mut fields = after_name.split_whitespace();
    fields.next().filter(|&state| state != "Z")?;
    fields.next()?.parse().ok()
}
