//! How much memory this process may use.

use std::fs::read_to_string;
use std::path::Path;

/// The least of the machine's memory, the limits of our control groups, and the process's limit.
pub fn usable_memory() -> Option<usize> {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    let group = cfg!(target_os = "linux").then(|| cgroup_limit(Path::new("/"))).flatten();
    #[cfg(unix)]
    let process = rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(unix))]
    let process = None;
    let least = [Some(system.total_memory()), group, process]
        .into_iter()
        .flatten()
        .filter(|&bytes| bytes > 0)
        .min();
    least.map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX))
}

/// The least limit on our cgroup and those above it, in version 1 or 2, on the system at `root`.
/// Slurm puts a job's limit several levels above its tasks.
fn cgroup_limit(root: &Path) -> Option<u64> {
    let read =
        |path: &str| Some(String::from_utf8_lossy(&std::fs::read(root.join(path)).ok()?).into());
    let [groups, mounts]: [String; 2] = [read("proc/self/cgroup")?, read("proc/self/mountinfo")?];
    let has_memory = |list: &str| list.split(',').any(|word| word == "memory");
    let limit_in = |mount: &str| {
        let (place, system) = mount.split_once(" - ")?;
        let (is_v2, file) = match system.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => (true, "memory.max"),
            ["cgroup", _, options] if has_memory(options) => (false, "memory.limit_in_bytes"),
            _ => return None,
        };
        let ours = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            (if is_v2 { controllers.is_empty() } else { has_memory(controllers) }).then_some(path)
        })?;
        let mut fields = place.split(' ').skip(3).map(|path| path.replace(r"\040", " "));
        let (top, point) = (fields.next()?, root.join(fields.next()?.trim_start_matches('/')));
        // A container may see only the part of the tree below its own group.
        let below = Path::new(ours).strip_prefix(top).unwrap_or(Path::new(""));
        let limit = |group| read_to_string(point.join(group).join(file)).ok()?.trim().parse().ok();
        below.ancestors().filter_map(limit).min()
    };
    mounts.lines().filter_map(limit_in).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    const V1: &str = "36 32 0:33 / /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory";
    const V2: &str = "30 24 0:26 / /sys/fs/cgroup rw,nosuid - cgroup2 cgroup2 rw,nsdelegate";

    fn limit(groups: &str, mounts: &str, files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let files = files.iter().map(|&(path, text)| (format!("sys/fs/cgroup/{path}"), text));
        let ours = [("proc/self/cgroup".into(), groups), ("proc/self/mountinfo".into(), mounts)];
        for (path, text) in files.chain(ours) {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, format!("{text}\n")).unwrap();
        }
        cgroup_limit(root.path())
    }

    #[test]
    fn a_limit_above_our_group_counts_and_one_beside_it_does_not() {
        let files = [
            ("slurm/memory.max", "9000"),
            ("slurm/job_7/memory.max", "2000"),
            ("slurm/job_7/step/task_0/memory.max", "max"),
            ("slurm/job_8/memory.max", "1000"),
        ];
        assert_eq!(limit("0::/slurm/job_7/step/task_0", V2, &files), Some(2000));
        assert_eq!(limit("0::/user", V2, &files), None);

        let files = [
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/slurm/job_7/memory.limit_in_bytes", "3000"),
            ("memory/other/memory.limit_in_bytes", "1000"),
        ];
        let groups = "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step\n0::/";
        assert_eq!(limit(groups, &format!("{V2}\n{V1}"), &files), Some(3000));
    }

    #[test]
    fn a_container_has_its_own_group_at_the_mount_point() {
        let mount = V1.replace(" / ", " /docker/abc ");
        let files = [
            ("memory/memory.limit_in_bytes", "4000"),
            ("memory/inner/memory.limit_in_bytes", "500"),
        ];
        assert_eq!(limit("4:memory:/docker/abc", &mount, &files), Some(4000));
        assert_eq!(limit("4:memory:/docker/abc/inner", &mount, &files), Some(500));
        assert_eq!(limit("0::/", V2, &[("memory.max", "700")]), Some(700));
    }
}
