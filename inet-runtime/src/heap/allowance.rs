//! How much memory the process may use.

use std::sync::OnceLock;

/// Assumed where the system does not say.
const UNKNOWN: u64 = 8 << 30;

/// The default of `max_memory`: half of the least of the machine's memory and the limits on the process.
pub(crate) fn default_limit() -> usize {
    static LIMIT: OnceLock<usize> = OnceLock::new();
    *LIMIT.get_or_init(|| (system::limits().into_iter().min().unwrap_or(UNKNOWN) / 2) as usize)
}

#[cfg(not(all(unix, not(miri))))]
mod system {
    pub fn limits() -> Vec<u64> {
        Vec::new()
    }
}

#[cfg(all(unix, not(miri)))]
mod system {
    use std::fs;
    use std::path::Path;

    pub fn limits() -> Vec<u64> {
        let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
        let mut limits = group_limits(&groups, |file| fs::read_to_string(file).ok());
        let mut address_space = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: `sysconf` only reads, and `getrlimit` writes to our variable.
        let (pages, page_size, limited) = unsafe {
            let limited = libc::getrlimit(libc::RLIMIT_AS, &raw mut address_space) == 0;
            (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE), limited)
        };
        limits.push(if pages > 0 { pages as u64 * page_size as u64 } else { super::UNKNOWN });
        #[allow(clippy::unnecessary_cast, reason = "it is signed on some systems")]
        limits.extend(limited.then_some(address_space.rlim_cur as u64));
        limits
    }

    /// The limits of the process's control groups, of either version, and of those above them.
    fn group_limits(groups: &str, read: impl Fn(&Path) -> Option<String>) -> Vec<u64> {
        let mut limits = Vec::new();
        for line in groups.lines() {
            let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
                [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
                [_, kinds, group] if kinds.split(',').any(|kind| kind == "memory") => {
                    ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group)
                }
                _ => continue,
            };
            let folders = Path::new(group.trim_start_matches('/')).ancestors();
            let texts = folders.filter_map(|folder| read(&Path::new(root).join(folder).join(file)));
            limits.extend(texts.filter_map(|text| text.trim().parse::<u64>().ok()));
        }
        limits
    }

    #[test]
    fn limits_come_from_the_group_and_those_above_it() {
        let read = |file: &Path| match file.to_str()? {
            "/sys/fs/cgroup/a/b/memory.max" => Some("max\n".into()),
            "/sys/fs/cgroup/a/memory.max" => Some("1000\n".into()),
            "/sys/fs/cgroup/memory/memory.limit_in_bytes" => Some("2000\n".into()),
            _ => None,
        };
        assert_eq!(group_limits("0::/a/b\n", read), [1000]);
        assert_eq!(group_limits("5:cpu:/a\n4:memory:/docker/x\n", read), [2000]);
    }
}
