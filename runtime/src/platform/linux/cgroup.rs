//! The memory limit that Linux control groups put on this process, in version 1 or 2.

use std::fs;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    One,
    Two,
}

/// Where a hierarchy of groups, or the part of it from one group down, appears as folders.
struct Mount {
    version: Version,
    top_group: PathBuf,
    folder: PathBuf,
}

impl Version {
    fn limit_files(self) -> &'static [&'static str] {
        match self {
            Self::One => &["memory.limit_in_bytes"],
            // Past `memory.high` a process is not killed, but it is slowed to a halt.
            Self::Two => &["memory.max", "memory.high"],
        }
    }
}

/// The least limit, in bytes, of the process's groups and their ancestors. `root` is that of the file system.
pub fn memory_limit(root: &Path) -> Option<usize> {
    let read = |path: &Path| {
        let bytes = fs::read(root.join(path.strip_prefix("/").unwrap_or(path))).unwrap_or_default();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    let memberships = read(Path::new("/proc/self/cgroup"));
    let mut mounts: Vec<_> = read(Path::new("/proc/self/mountinfo")).lines().filter_map(parse_mount).collect();
    if mounts.is_empty() {
        let usual = [(Version::One, "/sys/fs/cgroup/memory"), (Version::Two, "/sys/fs/cgroup")];
        mounts.extend(usual.map(|(version, folder)| Mount { version, top_group: "/".into(), folder: folder.into() }));
    }
    let mut limits = Vec::new();
    for Mount { version, top_group, folder } in &mounts {
        let own = memberships.lines().filter_map(parse_membership).find(|(own, _)| own == version);
        // A container may see only its own group, under a name that is not the process's.
        let group = own.and_then(|(_, group)| group.strip_prefix(top_group).ok()).unwrap_or(Path::new(""));
        for group in group.ancestors() {
            let files = version.limit_files().iter().map(|file| folder.join(group).join(file));
            limits.extend(files.filter_map(|file| read(&file).trim().parse::<usize>().ok()));
        }
    }
    limits.into_iter().min()
}

fn has_memory(controllers: &str) -> bool {
    controllers.split(',').any(|controller| controller == "memory")
}

/// Reads `ID:CONTROLLERS:GROUP`.
fn parse_membership(line: &str) -> Option<(Version, &Path)> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let version =
        if controllers.is_empty() { Version::Two } else { has_memory(controllers).then_some(Version::One)? };
    Some((version, Path::new(group)))
}

/// Reads `ID PARENT DEVICE TOP FOLDER … - TYPE SOURCE OPTIONS`.
fn parse_mount(line: &str) -> Option<Mount> {
    let (place, kind) = line.split_once(" - ")?;
    let version = match kind.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup2", ..] => Version::Two,
        ["cgroup", _, options, ..] if has_memory(options) => Version::One,
        _ => return None,
    };
    let mut paths = place.split(' ').skip(3).map(|path| path.replace("\\040", " ").replace("\\134", "\\").into());
    Some(Mount { version, top_group: paths.next()?, folder: paths.next()? })
}

#[cfg(test)]
mod tests {
    use super::*;

    const UNLIMITED_IN_V1: &str = "9223372036854771712\n";

    fn limit_given(files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        for (name, contents) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, contents).unwrap();
        }
        memory_limit(root.path())
    }

    #[test]
    fn version_one_takes_the_least_of_the_group_and_its_ancestors() {
        for (parent, own, expected) in [(UNLIMITED_IN_V1, "500\n", 500), ("300\n", "500\n", 300)] {
            let limit = limit_given(&[
                ("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:blkio,memory:/jobs/a:b\n0::/\n"),
                ("sys/fs/cgroup/memory/memory.limit_in_bytes", UNLIMITED_IN_V1),
                ("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n"),
                ("sys/fs/cgroup/memory/jobs/memory.limit_in_bytes", parent),
                ("sys/fs/cgroup/memory/jobs/a:b/memory.limit_in_bytes", own),
            ]);
            assert_eq!(limit, Some(expected));
        }
    }

    #[test]
    fn version_two_has_two_limits_at_each_level() {
        for file in ["a/b/memory.max", "a/b/memory.high", "a/memory.max", "a/memory.high", "memory.high"] {
            let limit = limit_given(&[
                ("proc/self/cgroup", "0::/a/b\n"),
                ("sys/fs/cgroup/memory.max", "900\n"),
                ("sys/fs/cgroup/a/b/memory.max", "max\n"),
                (&format!("sys/fs/cgroup/{file}"), "700\n"),
            ]);
            assert_eq!(limit, Some(700), "{file}");
        }
    }

    #[test]
    fn a_mount_may_be_anywhere_and_show_part_of_the_hierarchy() {
        let mounts =
            "1 0 8:1 / / rw - ext4 /dev/a rw\n9 1 0:9 /box /my\\040groups ro shared:2 - cgroup none rw,memory\n";
        for (membership, expected) in [("3:memory:/box/job\n", 200), ("3:memory:/elsewhere\n", 400)] {
            let limit = limit_given(&[
                ("proc/self/cgroup", membership),
                ("proc/self/mountinfo", mounts),
                ("my groups/memory.limit_in_bytes", "400\n"),
                ("my groups/job/memory.limit_in_bytes", "200\n"),
            ]);
            assert_eq!(limit, Some(expected));
        }
    }

    #[test]
    fn missing_or_unreadable_files_set_no_limit() {
        assert_eq!(limit_given(&[]), None);
        assert_eq!(limit_given(&[("proc/self/cgroup", "nonsense"), ("sys/fs/cgroup/memory.max", "max")]), None);
    }
}
