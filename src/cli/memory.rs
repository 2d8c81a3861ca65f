//! The limits that fit into the memory which this process is allowed.

use crate::lang::Options;

/// What a subcommand does with the program, which decides how many copies of its state it holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Run,
    Debug,
}

/// The default options, with the limits lowered where the process has a cap.
pub(super) fn default_options(usage: Use) -> Options {
    let (defaults, cap) = (Options::default(), cap().unwrap_or(usize::MAX));
    Options {
        max_memory: defaults.max_memory.min(cap / copies(usage)),
        history: defaults.history.min(cap / 8),
        ..defaults
    }
}

/// Lowers limits that were asked for too. The screen does so, since an abort would leave the terminal raw.
pub(super) fn within_cap(options: Options) -> Options {
    let cap = cap().unwrap_or(usize::MAX);
    Options {
        max_memory: options.max_memory.min(cap / copies(Use::Debug)),
        history: options.history.min(cap / 8),
        ..options
    }
}

/// A growing stack reserves twice its size, and the search for an endless loop keeps a copy. A debugger has a second
/// machine, more copies for a change or a search, the output, its history and its threads.
fn copies(usage: Use) -> usize {
    if usage == Use::Run { 4 } else { 16 }
}

/// The least of `ulimit -v`, `ulimit -d` and a container's limit, less what the program itself takes.
#[cfg(unix)]
fn cap() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};

    const OWN_SIZE: u64 = 16 << 20;
    let group = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let group =
        std::path::Path::new(group.lines().find_map(|line| line.strip_prefix("0::/")).unwrap_or_default());
    let files = group
        .ancestors()
        .map(|group| group.join("memory.max"))
        .chain(["memory/memory.limit_in_bytes".into()]);
    let read = |file| {
        std::fs::read_to_string(std::path::Path::new("/sys/fs/cgroup").join(file)).ok()?.trim().parse().ok()
    };
    let limits =
        [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current);
    limits
        .chain(files.filter_map(read))
        .min()
        .and_then(|cap| cap.saturating_sub(OWN_SIZE).max(OWN_SIZE).try_into().ok())
}

#[cfg(not(unix))]
fn cap() -> Option<usize> {
    None
}

/// glibc reserves 64 MiB of address space for each thread, which the screen's threads would take from under a cap.
/// Only a variable that is read at start-up turns that off, so under such a cap the process starts again with it.
pub(super) fn share_one_heap_among_threads() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::os::unix::process::CommandExt;

        const VARIABLE: &str = "MALLOC_ARENA_MAX";
        let is_capped = rustix::process::getrlimit(rustix::process::Resource::As).current.is_some();
        if let Some(binary) =
            std::env::current_exe().ok().filter(|_| is_capped && std::env::var_os(VARIABLE).is_none())
        {
            let _ = std::process::Command::new(binary)
                .args(std::env::args_os().skip(1))
                .env(VARIABLE, "1")
                .exec();
        }
    }
}
