//! Running a child process, and what it cost.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::Result;

/// A peer that has gone wrong may hang, or print without end.
const PATIENCE: Duration = Duration::from_secs(600);
const LONGEST_OUTPUT: u64 = 16 << 20;

pub struct Finished {
    pub output: String,
    pub seconds: f64,
    /// The largest resident size, where the system reports it.
    pub peak_bytes: Option<u64>,
}

/// Runs `command` to its end. It is an error if that fails.
pub fn run(command: &mut Command) -> Result<Finished> {
    run_allowing(command, 0)
}

/// The same, for a program that may also end well with this exit code.
pub fn run_allowing(command: &mut Command, code: i32) -> Result<Finished> {
    let start = Instant::now();
    let spawned = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
    let name = command.get_program().display();
    let mut child = spawned.map_err(|error| format!("cannot start {name}: {error}"))?;
    let stdout = child.stdout.take().expect("stdout is piped");
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(io::read_to_string(stdout.take(LONGEST_OUTPUT))));
    let output = receiver.recv_timeout(PATIENCE);
    if output.is_err() {
        child.kill()?;
    }
    let (status, peak_bytes) = wait(child)?;
    let seconds = start.elapsed().as_secs_f64();
    let output = output.map_err(|_| format!("{name} did not end within {PATIENCE:?}"))??;
    if !status.success() && status.code() != Some(code) {
        return Err(format!("{name} failed ({status})").into());
    }
    Ok(Finished { output, seconds, peak_bytes })
}

#[cfg(unix)]
fn wait(child: Child) -> io::Result<(ExitStatus, Option<u64>)> {
    use std::os::unix::process::ExitStatusExt;
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, for which zero is valid.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals, and the child is ours and not yet waited for.
    if unsafe { libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    Ok((ExitStatus::from_raw(status), Some(usage.ru_maxrss as u64 * unit)))
}

#[cfg(not(unix))]
fn wait(mut child: Child) -> io::Result<(ExitStatus, Option<u64>)> {
    Ok((child.wait()?, None))
}

/// The Cargo that built this suite.
pub fn cargo() -> Command {
    Command::new(env!("CARGO"))
}

/// A directory under `target` for generated files.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&directory)?;
    Ok(directory)
}

pub fn is_on_path(tool: &str) -> bool {
    let file = format!("{tool}{}", std::env::consts::EXE_SUFFIX);
    std::env::var_os("PATH").is_some_and(|path| std::env::split_paths(&path).any(|d| d.join(&file).is_file()))
}
