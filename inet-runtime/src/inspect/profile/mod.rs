//! How much of a run can happen at once.

mod chart;

use super::{Inspector, Step};
use crate::Error;
use std::collections::HashMap;
use std::fmt;

/// The work and the span of a run, on a machine with as many processors as there are active pairs.
///
/// It prints as a table, and [`to_svg`](Self::to_svg) draws it as a chart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    rounds: Vec<u64>,
    rules: Vec<RuleCount>,
}

/// How many interactions one rule took part in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleCount {
    rule: &'static str,
    place: Option<Place>,
    interactions: u64,
}

/// A file and a line.
type Place = (&'static str, u32);

impl<T> Inspector<T> {
    /// Fires the rest of the run in parallel rounds, and measures them.
    ///
    /// # Errors
    /// Those of the run. The inspector keeps the net as it was when the run failed.
    pub fn profile(&mut self) -> Result<Profile, Error> {
        let mut tally = Tally::default();
        while !self.is_over()? {
            tally.add_round(&self.round()?);
        }
        Ok(tally.into_profile())
    }
}

impl Profile {
    /// The number of interactions.
    pub fn work(&self) -> u64 {
        self.rounds.iter().sum()
    }

    /// The number of rounds, each of which fires every pair that is active when it starts.
    pub fn span(&self) -> u64 {
        self.rounds.len() as u64
    }

    /// Work over span, or 0 for an empty run. If all interactions cost the same, no number of
    /// threads speeds the run up by more.
    pub fn parallelism(&self) -> f64 {
        self.work() as f64 / self.span().max(1) as f64
    }

    /// The number of active pairs in each round.
    pub fn rounds(&self) -> &[u64] {
        &self.rounds
    }

    /// The rules that fired, the busiest first.
    pub fn rules(&self) -> &[RuleCount] {
        &self.rules
    }

    /// Charts the active pairs of each round, as a standalone SVG image.
    pub fn to_svg(&self) -> String {
        chart::draw(self).document()
    }

    fn summary(&self) -> String {
        format!("work {}, span {}, parallelism {:.1}", self.work(), self.span(), self.parallelism())
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.summary())?;
        let width = self.rules.first().map_or(0, |busiest| busiest.interactions.to_string().len());
        for count in &self.rules {
            let share = 100.0 * count.interactions as f64 / self.work() as f64;
            write!(f, "\n{:>width$} {share:>3.0}%  {}", count.interactions, count.rule)?;
        }
        Ok(())
    }
}

impl RuleCount {
    /// The rule, as in [`Step::rule`].
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The file that holds the rule, unless it is built in.
    pub fn file(&self) -> Option<&'static str> {
        self.place.map(|(file, _)| file)
    }

    /// The line on which the rule starts, unless it is built in.
    pub fn line(&self) -> Option<u32> {
        self.place.map(|(_, line)| line)
    }

    /// The number of steps that named this rule.
    pub fn interactions(&self) -> u64 {
        self.interactions
    }
}

/// A profile in the making.
#[derive(Default)]
pub(super) struct Tally {
    rounds: Vec<u64>,
    rules: HashMap<(&'static str, Option<Place>), u64>,
}

impl Tally {
    pub fn add_round(&mut self, steps: &[Step]) {
        self.rounds.extend((!steps.is_empty()).then_some(steps.len() as u64));
        for step in steps {
            *self.rules.entry((step.rule(), step.file().zip(step.line()))).or_default() += 1;
        }
    }

    pub fn into_profile(self) -> Profile {
        let counts = self.rules.into_iter();
        let mut rules: Vec<_> =
            counts.map(|((rule, place), interactions)| RuleCount { rule, place, interactions }).collect();
        rules.sort_by_key(|count| (std::cmp::Reverse(count.interactions), count.place, count.rule));
        Profile { rounds: self.rounds, rules }
    }
}
