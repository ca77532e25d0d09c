//! A run as one HTML page.
//!
//! Each frame is finished markup in a `<template>`, and the script only chooses which to show. So
//! the user's text is escaped in one way, and never comes near the script.

use super::picture::svg::escape;
use super::profile::{Profile, Tally};
use super::{Inspector, RuleDiagram, Step};
use crate::Error;

const MAX_STEPS: usize = 500;
/// The most agents in one frame's picture.
const MAX_AGENTS: usize = 80;
/// Each frame looks at the whole net. This bounds the agents looked at over all frames.
const MAX_AGENTS_VISITED: usize = 1_000_000;
/// The most characters of one frame's equations.
const MAX_NOTATION: usize = 4000;

impl<T> Inspector<T> {
    /// Fires the rest of the run, round by round, and returns it as an HTML page that needs no
    /// other file: the net after each step, the rule that fired, and the profile.
    ///
    /// The page holds at most 500 steps, and fewer if the net averages over 2,000 agents. A picture
    /// holds at most 80 agents. The page says what it has cut, and shows the error of a run that
    /// fails. The inspector is left after the last step on the page.
    pub fn page(&mut self) -> String {
        let mut page = Page::default();
        page.add_frame(self, "<p>The net before any step.</p>".into(), None);
        let ending = page.record(self);
        if let (Err(_), Some(last)) = (&ending, page.frames.last_mut()) {
            // A pair may have turned out to be stuck since this was drawn.
            last.picture = picture(self);
        }
        let ending = match ending {
            Ok(Ending::AtRest) => format!("<p>The run ends after {}.</p>", steps(page.steps())),
            Ok(Ending::Cut) => format!(
                "<p class=\"warning\">The run is cut after {}. A page holds at most \
                 {MAX_STEPS}, and fewer of a very large net.</p>",
                steps(page.steps()),
            ),
            Err(error) => format!(
                "<p class=\"error\">The run fails after {}: {}</p>",
                steps(page.steps()),
                escape_lines(&error.to_string()),
            ),
        };
        page.into_html(self.name(), &ending)
    }
}

enum Ending {
    AtRest,
    Cut,
}

/// The net after one step. The texts are markup.
struct Frame {
    picture: String,
    description: String,
    notation: String,
    /// Among the page's rules.
    rule: Option<usize>,
}

impl Frame {
    fn html(&self) -> String {
        let Frame { picture, description, notation, rule } = self;
        let rule = rule.map_or(String::new(), |index| format!(" data-rule=\"{index}\""));
        format!(
            "<template class=\"frame\"{rule}><div>{picture}</div><div>{description}</div><div>{notation}</div>\
             </template>\n"
        )
    }
}

#[derive(Default)]
struct Page {
    frames: Vec<Frame>,
    /// The rules that fired. Each is drawn once, however many frames show it.
    rules: Vec<RuleDiagram>,
    tally: Tally,
    agents_visited: usize,
    largest_net: usize,
}

impl Page {
    fn steps(&self) -> usize {
        self.frames.len() - 1
    }

    fn is_full(&self) -> bool {
        self.steps() == MAX_STEPS || self.agents_visited > MAX_AGENTS_VISITED
    }

    fn record<T>(&mut self, inspector: &mut Inspector<T>) -> Result<Ending, Error> {
        let mut round = 0;
        while !inspector.is_over()? {
            if self.is_full() {
                return Ok(Ending::Cut);
            }
            round += 1;
            let mut fired = Vec::new();
            let result = self.record_round(inspector, round, &mut fired);
            self.tally.add_round(&fired);
            result?;
        }
        Ok(Ending::AtRest)
    }

    fn record_round<T>(
        &mut self,
        inspector: &mut Inspector<T>,
        round: usize,
        fired: &mut Vec<Step>,
    ) -> Result<(), Error> {
        for pair in inspector.active_pairs() {
            if self.is_full() {
                break;
            }
            let Some(step) = inspector.fire(&pair)? else { continue };
            fired.push(step);
            let description = format!(
                "<p>Round {round} fired</p><pre>{}</pre><p>by the rule</p><pre class=\"source\">{}</pre>\
                 <p class=\"place\">{}</p>",
                notation(&pair),
                escape(step.rule()),
                place_of(step.file().zip(step.line())),
            );
            self.add_frame(inspector, description, step.diagram());
        }
        Ok(())
    }

    fn add_frame<T>(&mut self, inspector: &Inspector<T>, description: String, rule: Option<RuleDiagram>) {
        self.agents_visited += inspector.agent_count();
        self.largest_net = self.largest_net.max(inspector.agent_count());
        let rule = rule.map(|rule| {
            self.rules.iter().position(|known| *known == rule).unwrap_or_else(|| {
                self.rules.push(rule);
                self.rules.len() - 1
            })
        });
        self.frames.push(Frame {
            picture: picture(inspector),
            description,
            notation: notation(inspector),
            rule,
        });
    }

    fn into_html(self, name: &str, ending: &str) -> String {
        let mut notes = ending.to_string();
        if self.largest_net > MAX_AGENTS {
            notes += &format!(
                "<p class=\"warning\">The net reaches {} agents. Each picture is cut to {MAX_AGENTS}.</p>",
                self.largest_net,
            );
        }
        let rule = |rule: &RuleDiagram| {
            format!("<template class=\"rule\">{}</template>\n", rule.figure().document())
        };
        format!(
            include_str!("page.html"),
            style = include_str!("page.css"),
            script = include_str!("page.js"),
            name = escape(name),
            notes = notes,
            last = self.steps(),
            frames = self.frames.iter().map(Frame::html).collect::<String>(),
            rules = self.rules.iter().map(rule).collect::<String>(),
            profile = profile_html(&self.tally.into_profile()),
        )
    }
}

fn picture<T>(inspector: &Inspector<T>) -> String {
    inspector.diagram().figure(MAX_AGENTS).document()
}

fn profile_html(profile: &Profile) -> String {
    let rows = profile.rules().iter().map(|count| {
        format!(
            "<tr><td>{}</td><td><code>{}</code></td><td class=\"place\">{}</td></tr>\n",
            count.interactions(),
            escape(count.rule()),
            place_of(count.file().zip(count.line())),
        )
    });
    let heading = "<tr><th>Steps</th><th>Rule</th><th>Source</th></tr>";
    format!("{}<table>{heading}\n{}</table>", profile.to_svg(), rows.collect::<String>())
}

fn place_of(place: Option<(&str, u32)>) -> String {
    place.map_or("built in".into(), |(file, line)| format!("{}:{line}", escape(file)))
}

fn steps(count: usize) -> String {
    format!("{count} step{}", if count == 1 { "" } else { "s" })
}

fn notation(equations: &impl ToString) -> String {
    let mut text = equations.to_string();
    if let Some((end, _)) = text.char_indices().nth(MAX_NOTATION) {
        text.replace_range(end.., "…");
    }
    escape_lines(&text)
}

fn escape_lines(text: &str) -> String {
    text.lines().map(escape).collect::<Vec<_>>().join("\n")
}
