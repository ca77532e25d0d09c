//! The ways in which a run can fail.

use std::fmt;
use std::panic::Location;
use std::time::Duration;

/// Why a run ended without its outputs. Agents are named as they were written.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Two agents met that have no rule.
    #[non_exhaustive]
    NoRule {
        /// One side of the pair, as a pattern.
        left: String,
        /// The other side.
        right: String,
    },
    /// Nothing can fire, and an output is unfinished.
    #[non_exhaustive]
    Deadlock {
        /// The agent that the output waits for, the one that it waits for, and so on.
        waiting: Vec<String>,
        /// The position in `waiting` of the agent that the last one waits for, if it is there.
        back_to: Option<usize>,
    },
    /// The net needs more than [`max_interactions`](crate::Job::max_interactions).
    #[non_exhaustive]
    InteractionLimit {
        /// The limit that was set.
        limit: u64,
    },
    /// The net needs more than [`max_memory`](crate::Job::max_memory), or than the system gives.
    #[non_exhaustive]
    MemoryLimit {
        /// The limit in bytes, or `None` if the system refused before it was reached.
        limit: Option<usize>,
    },
    /// The run took longer than its [`timeout`](crate::Job::timeout).
    #[non_exhaustive]
    TimedOut {
        /// The timeout that was set.
        limit: Duration,
    },
    /// The run's [`Cancel`](crate::Cancel) was used.
    #[non_exhaustive]
    Cancelled {},
    /// A `?` in a rule met an error.
    #[non_exhaustive]
    Rule {
        /// The agent, function or net whose rule it was.
        agent: String,
        /// The error, which [`source`](std::error::Error::source) also gives.
        source: Box<dyn std::error::Error + Send + Sync>,
    },
    /// An input [`Term`](crate::Term) is no net of this system.
    #[non_exhaustive]
    BadTerm {
        /// What is wrong with it.
        reason: String,
    },
    /// A [`Builder`](crate::builder::Builder) made an end of a wire, and did not connect it.
    #[non_exhaustive]
    LooseEnd {
        /// Which end it is, as in "port `lo` of `Compare`".
        end: String,
        /// The call that made it.
        made_at: &'static Location<'static>,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoRule { left, right } => write!(f, "no rule for `{left} >< {right}`"),
            Self::Deadlock { waiting, back_to } => describe_deadlock(f, waiting, *back_to),
            Self::InteractionLimit { limit } => write!(f, "the net needs more than {limit} interactions"),
            Self::MemoryLimit { limit: Some(limit) } => {
                write!(f, "the net needs more than {limit} bytes of memory")
            }
            Self::MemoryLimit { limit: None } => f.write_str("the system refused the net more memory"),
            Self::TimedOut { limit } => write!(f, "the run took longer than {limit:?}"),
            Self::Cancelled {} => f.write_str("the run was cancelled"),
            Self::Rule { agent, source } => write!(f, "a rule of `{agent}` failed: {source}"),
            Self::BadTerm { reason } => write!(f, "bad term: {reason}"),
            Self::LooseEnd { end, made_at } => write!(f, "{end}, made at {made_at}, is not connected"),
        }
    }
}

fn describe_deadlock(f: &mut fmt::Formatter, waiting: &[String], back_to: Option<usize>) -> fmt::Result {
    /// How many agents are named at each end of a long chain.
    const SHOWN: usize = 5;
    f.write_str("deadlock: an output waits")?;
    for (index, agent) in waiting.iter().enumerate() {
        if index < SHOWN || index + SHOWN >= waiting.len() {
            write!(f, " for `{agent}`, which waits")?;
        } else if index == SHOWN {
            write!(f, " (through {} more)", waiting.len() - 2 * SHOWN)?;
        }
    }
    match back_to {
        Some(index) if index + 1 == waiting.len() => f.write_str(" for itself"),
        Some(index) => write!(f, " for that `{}` again", waiting[index]),
        None => f.write_str(" on a wire that nothing will send down"),
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Rule { source, .. } => Some(&**source),
            _ => None,
        }
    }
}

impl From<crate::ParseTermError> for Error {
    fn from(error: crate::ParseTermError) -> Self {
        Self::BadTerm { reason: error.to_string() }
    }
}
