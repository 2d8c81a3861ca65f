//! Choosing limits that fit within the memory that the system allows this process.

use crate::lang::Options;

/// Checkpoints for time travel may take the available memory divided by this.
const HISTORY_DIVISOR: usize = 8;

/// What a subcommand does with the program. It decides how many copies of the state must fit in memory.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Run,
    Debug,
}

impl Purpose {
    /// Returns how much memory the process may need, as a multiple of the size of the program's state.
    fn memory_factor(self) -> usize {
        match self {
            // A growing stack reserves twice its size, and the detector of endless loops keeps a copy.
            Self::Run => 4,
            // A debugger also has a second machine, copies for changes and searches, output, history and threads.
            Self::Debug => 16,
        }
    }
}

/// Returns the default options, with the memory limits lowered to fit what the system allows.
pub(super) fn default_options(purpose: Purpose) -> Options {
    lower_to_fit(Options::default(), purpose)
}

/// Lowers the memory limits in `options` to fit what the system allows.
///
/// The screen applies this even to limits that the user gave. Running out of memory aborts the process, which would
/// leave the terminal in raw mode.
pub(super) fn lower_to_fit(options: Options, purpose: Purpose) -> Options {
    let available = available_memory().unwrap_or(usize::MAX);
    Options {
        max_memory: options.max_memory.min(available / purpose.memory_factor()),
        history: options.history.min(available / HISTORY_DIVISOR),
        ..options
    }
}

/// Returns the bytes available for data, or `None` if the system sets no limit.
///
/// The limit is the lowest of `ulimit -v`, `ulimit -d` and the limits of the process's control groups.
#[cfg(unix)]
fn available_memory() -> Option<usize> {
    use rustix::process::{Resource, getrlimit};

    /// An allowance for what quarterturn takes before it runs anything.
    const OWN_SIZE: u64 = 16 << 20;
    /// This much is assumed to be available, however low the limit is.
    const MINIMUM: u64 = 16 << 20;

    let ulimits =
        [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current);
    let cgroup_limits = super::cgroup::memory_limits(std::path::Path::new("/"));
    let limit = ulimits.chain(cgroup_limits).min()?;
    limit.saturating_sub(OWN_SIZE).max(MINIMUM).try_into().ok()
}

#[cfg(not(unix))]
fn available_memory() -> Option<usize> {
    None
}

/// Under `ulimit -v`, restarts the process so that all its threads share one malloc arena.
///
/// glibc reserves 64 MiB of address space for the arena of each thread, and that counts against the limit. The
/// environment variable that turns this off is read only at start-up.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(super) fn restart_with_one_malloc_arena() {
    use std::env;
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use rustix::process::{Resource, getrlimit};

    const VARIABLE: &str = "MALLOC_ARENA_MAX";
    let is_limited = getrlimit(Resource::As).current.is_some();
    if is_limited
        && env::var_os(VARIABLE).is_none()
        && let Ok(binary) = env::current_exe()
    {
        // `exec` returns only if it fails, and then this process continues as it is.
        let _ = Command::new(binary).args(env::args_os().skip(1)).env(VARIABLE, "1").exec();
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(super) fn restart_with_one_malloc_arena() {}
