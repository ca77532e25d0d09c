//! Every way in which a run can end, and what it leaves behind.

mod concurrency;
mod depth;
mod drops;
mod errors;
mod hidden_work;
mod limits;
mod locality;
#[cfg(target_os = "linux")]
mod process;
mod soak;
mod streams;
mod workloads;

use std::process::Command;
use std::time::Duration;

const THREADS: [usize; 3] = [1, 2, 8];

/// Turns a hang into a failure. No test that passes comes near it.
const PATIENCE: Duration = Duration::from_secs(120);

/// Runs the calling test again in a process of its own, where `test` may measure or limit the process.
fn alone(environment: &[(&str, &str)], test: impl FnOnce()) {
    const MARK: &str = "INET_TEST_ALONE";
    if std::env::var_os(MARK).is_some() {
        return test();
    }
    let thread = std::thread::current();
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args([thread.name().unwrap(), "--exact", "--include-ignored"]);
    let output = command.env(MARK, "1").envs(environment.iter().copied()).output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success() && out.contains("1 passed"), "{}\n{out}\n{err}", output.status);
}

/// A figure of this process, such as `VmRSS` (in KiB) or `Threads`, where the system gives it.
fn status(field: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix(field)?.strip_prefix(':'))?;
    line.split_whitespace().next()?.parse().ok()
}

/// Asserts that a run ended with this variant of `inet::Error`, and gives the error's message.
macro_rules! assert_fails {
    ($outcome:expr, $variant:ident) => {
        match $outcome {
            Err(error @ inet::Error::$variant { .. }) => error.to_string(),
            Err(other) => panic!("expected {}, not: {other}", stringify!($variant)),
            Ok(_) => panic!("expected {}, but the run succeeded", stringify!($variant)),
        }
    };
}
use assert_fails;
