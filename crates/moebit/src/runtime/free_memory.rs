//! How much memory the process may still take.

#[cfg(not(target_os = "linux"))]
pub(crate) fn free_memory() -> u64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    Some(system.available_memory()).filter(|&bytes| bytes > 0).unwrap_or(u64::MAX)
}

/// The least of what the machine, each enclosing cgroup and the process's own limits leave.
#[cfg(target_os = "linux")]
pub(crate) fn free_memory() -> u64 {
    use rustix::process::{Resource, getrlimit};
    use std::path::Path;

    let status = |key| field("/proc/self/status".as_ref(), key).unwrap_or(0) * 1024;
    let left = |limit, key| getrlimit(limit).current.map(|most| most.saturating_sub(status(key)));
    let machine = field("/proc/meminfo".as_ref(), "MemAvailable:").map(|kib| kib * 1024);
    let membership = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let cgroup = cgroup_room(Path::new("/sys/fs/cgroup"), &membership);
    [machine, cgroup, left(Resource::Data, "VmData:"), left(Resource::As, "VmSize:")]
        .into_iter()
        .flatten()
        .min()
        .unwrap_or(u64::MAX)
}

/// Batch schedulers put the limit on an ancestor of the job's own cgroup, so all are read.
#[cfg(target_os = "linux")]
fn cgroup_room(root: &std::path::Path, membership: &str) -> Option<u64> {
    const V1: [&str; 4] =
        ["memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file "];
    const V2: [&str; 4] = ["", "memory.max", "memory.current", "inactive_file "];
    let room_of = |line: &str| {
        let mut parts = line.splitn(3, ':').skip(1);
        let [mount, limit, usage, cache] = match parts.next()? {
            "" => V2,
            controllers if controllers.split(',').any(|name| name == "memory") => V1,
            _ => return None,
        };
        let own = root.join(mount).join(parts.next()?.trim_start_matches('/'));
        let rooms = own.ancestors().take_while(|dir| dir.starts_with(root)).filter_map(|dir| {
            let reclaimable = field(&dir.join("memory.stat"), cache).unwrap_or(0);
            let used = field(&dir.join(usage), "")?.saturating_sub(reclaimable);
            Some(field(&dir.join(limit), "")?.saturating_sub(used))
        });
        rooms.min()
    };
    membership.lines().filter_map(room_of).min()
}

/// The number after `key` at the start of a line of a file.
#[cfg(target_os = "linux")]
fn field(path: &std::path::Path, key: &str) -> Option<u64> {
    let text = std::fs::read_to_string(path).ok()?;
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::fs;

    #[test]
    fn an_ancestor_cgroup_limits_the_job() {
        let root = tempfile::tempdir().unwrap();
        fs::create_dir_all(root.path().join("job/step")).unwrap();
        for (file, text) in [
            ("job/memory.max", "1000\n"),
            ("job/memory.current", "700\n"),
            ("job/memory.stat", "anon 500\ninactive_file 200\n"),
            ("job/step/memory.max", "max\n"),
            ("job/step/memory.current", "100\n"),
        ] {
            fs::write(root.path().join(file), text).unwrap();
        }
        assert_eq!(super::cgroup_room(root.path(), "0::/job/step\n"), Some(500));
        assert_eq!(super::cgroup_room(root.path(), "0::/other\n"), None);
    }
}
