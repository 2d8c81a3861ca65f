//! Reads the memory limits of Linux control groups, by which containers and services are capped.

use std::fs;
use std::path::Path;

/// The two versions of control groups. One system can have both.
#[derive(Clone, Copy)]
enum Version {
    V1,
    V2,
}

impl Version {
    /// Returns the name of the file in which a group has its memory limit.
    fn limit_file(self) -> &'static str {
        match self {
            Self::V1 => "memory.limit_in_bytes",
            Self::V2 => "memory.max",
        }
    }

    /// Returns the process's group. `memberships` has lines of the form `ID:CONTROLLERS:GROUP`.
    fn own_group(self, memberships: &str) -> Option<&Path> {
        memberships.lines().find_map(|line| {
            let (_id, rest) = line.split_once(':')?;
            let (controllers, group) = rest.split_once(':')?;
            let is_of_this_version = match self {
                Self::V1 => lists_memory(controllers),
                Self::V2 => controllers.is_empty(),
            };
            is_of_this_version.then_some(Path::new(group))
        })
    }
}

/// A mounted tree of groups that can limit memory.
struct Mount<'a> {
    version: Version,
    /// The group at the top of the tree. In a container, that is often the container's own group.
    top_group: &'a Path,
    /// Where the tree is mounted, without the leading slash.
    folder: &'a Path,
}

impl<'a> Mount<'a> {
    /// Parses a `line` of `mountinfo`. Returns `None` for any other kind of mount.
    fn parse(line: &'a str) -> Option<Self> {
        let (place, file_system) = line.split_once(" - ")?;
        let version = match file_system.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup", _source, options] if lists_memory(options) => Version::V1,
            ["cgroup2", ..] => Version::V2,
            _ => return None,
        };
        let [_id, _parent_id, _device, top_group, folder, ..] = place.split(' ').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        Some(Self { version, top_group: Path::new(top_group), folder: Path::new(folder.strip_prefix('/')?) })
    }
}

fn lists_memory(names: &str) -> bool {
    names.split(',').any(|name| name == "memory")
}

/// Returns the memory limits in bytes of the process's groups and of their ancestors.
///
/// `root` is the folder that holds `proc` and `sys`.
pub(super) fn memory_limits(root: &Path) -> Vec<u64> {
    let memberships = read_or_empty(&root.join("proc/self/cgroup"));
    let mounts = read_or_empty(&root.join("proc/self/mountinfo"));
    let mut limits = Vec::new();
    for mount in mounts.lines().filter_map(Mount::parse) {
        let own_group = mount.version.own_group(&memberships);
        // If the process's group is not found in this tree, only the top group is read.
        let below_top = own_group.and_then(|group| group.strip_prefix(mount.top_group).ok());
        for group in below_top.unwrap_or(Path::new("")).ancestors() {
            let file = root.join(mount.folder).join(group).join(mount.version.limit_file());
            // A group without a limit has `max` there, or has no such file.
            if let Ok(limit) = read_or_empty(&file).trim().parse() {
                limits.push(limit);
            }
        }
    }
    limits
}

/// Returns the text of the file at `path`, or an empty text if it cannot be read.
fn read_or_empty(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

#[cfg(test)]
mod tests {
    use std::fs;

    const V1_MOUNTS: &str = "33 32 0:30 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n\
                             36 32 0:33 / /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory\n";

    /// Returns the limits on a mock system. The paths of `files` start in its `sys/fs/cgroup`.
    fn limits(memberships: &str, mounts: &str, files: &[(&str, &str)]) -> Vec<u64> {
        let root = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        };
        write("proc/self/cgroup", memberships);
        write("proc/self/mountinfo", mounts);
        for (name, text) in files {
            write(&format!("sys/fs/cgroup/{name}"), text);
        }
        super::memory_limits(root.path())
    }

    #[test]
    fn a_nested_v1_group_and_its_ancestors_are_read() {
        let files = [
            ("memory/a/b/memory.limit_in_bytes", "300\n"),
            ("memory/a/memory.limit_in_bytes", "200\n"),
            ("memory/memory.limit_in_bytes", "900\n"),
            ("memory/other/memory.limit_in_bytes", "1\n"),
        ];
        assert_eq!(limits("5:cpu:/other\n4:memory:/a/b\n0::/\n", V1_MOUNTS, &files), [300, 200, 900]);
    }

    #[test]
    fn a_container_sees_only_its_own_part_of_the_tree() {
        let mounts = "36 32 0:33 /docker/x /sys/fs/cgroup/cpu,memory ro - cgroup cgroup rw,cpu,memory\n";
        let files = [
            ("cpu,memory/job/memory.limit_in_bytes", "100\n"),
            ("cpu,memory/memory.limit_in_bytes", "500\n"),
        ];
        assert_eq!(limits("4:cpu,memory:/docker/x/job\n", mounts, &files), [100, 500]);
        assert_eq!(limits("4:cpu,memory:/elsewhere\n", mounts, &files), [500]);
    }

    #[test]
    fn a_v2_group_without_a_limit_has_that_of_its_parent() {
        let mounts = "30 23 0:26 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw,nsdelegate\n";
        let files = [("a/b:c/memory.max", "max\n"), ("a/memory.max", "700\n")];
        assert_eq!(limits("0::/a/b:c\n", mounts, &files), [700]);
    }

    #[test]
    fn malformed_files_give_no_limit() {
        let mounts = format!("x - cgroup2\n - \n{V1_MOUNTS}");
        assert!(limits("memory\n:\n", &mounts, &[("memory/memory.limit_in_bytes", "lots")]).is_empty());
    }
}
