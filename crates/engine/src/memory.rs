//! How much memory this process may use.

/// The least of the machine's memory, the container's and the process's.
pub fn usable_memory() -> Option<usize> {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    let container = system.cgroup_limits().map(|limits| limits.total_memory);
    #[cfg(unix)]
    let process = rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(unix))]
    let process = None;
    let least = [Some(system.total_memory()), container, process]
        .into_iter()
        .flatten()
        .filter(|&bytes| bytes > 0)
        .min();
    least.map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX))
}
