//! The parts of the report. Each measures something and prints its tables.

mod build_cost;
mod comparison;
mod features;
mod languages;
mod overheads;
mod scale;
mod switches;

use crate::Result;
use crate::options::Options;

pub struct Section {
    pub name: &'static str,
    pub title: &'static str,
    pub run: fn(&Options) -> Result<()>,
}

/// The first is the default.
pub const ALL: &[Section] = &[
    Section { name: "main", title: "Against Inpla and plain Rust", run: comparison::print },
    Section { name: "switches", title: "What reuse and direct calls are worth", run: switches::print },
    Section { name: "counters", title: "Traffic between threads", run: overheads::counters },
    Section { name: "small-job", title: "The cost of a small job", run: overheads::small_job },
    Section { name: "scaling", title: "At ten times the size", run: scale::growth },
    Section { name: "large", title: "Long streams and a large net", run: scale::large_runs },
    Section { name: "functions", title: "Functions against rules", run: features::functions },
    Section { name: "shared", title: "What `#[shared]` saves", run: features::sharing },
    Section { name: "builder", title: "Nets built at run time", run: features::builder },
    Section { name: "build", title: "Build cost", run: build_cost::print },
    Section { name: "languages", title: "Fibonacci in other languages", run: languages::print },
];

/// The sections in a comma-separated list.
pub fn named(list: &str) -> Result<Vec<&'static Section>> {
    if list == "all" {
        return Ok(ALL.iter().collect());
    }
    let find = |name| ALL.iter().find(|section| section.name == name);
    list.split(',')
        .map(|name| Ok(find(name).ok_or(format!("no section is called `{name}`; see --help"))?))
        .collect()
}
