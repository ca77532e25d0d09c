//! The chart of active pairs per round.

use super::Profile;
use crate::inspect::diagram::Mark;
use crate::inspect::picture::svg::{FAINT_INK, Figure, HAIRLINE, INK, text_width};

const WIDTH: f64 = 480.0;
const HEIGHT: f64 = 170.0;
const TOP: f64 = 30.0;
/// A longer run has several rounds in each bar.
const MAX_BARS: usize = 240;

pub fn draw(profile: &Profile) -> Figure {
    let rounds = profile.rounds();
    let peak = rounds.iter().copied().max().unwrap_or(1);
    let pairs_tick = tick(peak);
    let ceiling = peak.next_multiple_of(pairs_tick);
    let left = 24.0 + text_width(&ceiling.to_string());
    let bottom = TOP + HEIGHT;
    let x = |round: f64| left + WIDTH * round / rounds.len().max(1) as f64;
    let y = |pairs: f64| bottom - HEIGHT * pairs / ceiling as f64;
    let label = |x: f64, y: f64, anchor: &str, text: &str| {
        format!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" font-size="11" fill="{FAINT_INK}">{text}</text>"#
        )
    };

    let mut figure = Figure::new(left + WIDTH + 16.0, bottom + 36.0);
    figure.push(format!(r#"<text x="{:.1}" y="12">{}</text>"#, left + WIDTH / 2.0, profile.summary()));
    for pairs in (0..=ceiling).step_by(pairs_tick as usize) {
        let y = y(pairs as f64);
        figure.push(format!(r#"<path d="M{left:.1} {y:.1}h{WIDTH}" stroke="{HAIRLINE}"/>"#));
        figure.push(label(left - 6.0, y + 4.0, "end", &pairs.to_string()));
    }

    let per_bar = rounds.len().div_ceil(MAX_BARS).max(1);
    let gap = if rounds.len() <= 80 { 0.5 } else { 0.0 };
    let mut bars = String::new();
    for (index, bar) in rounds.chunks(per_bar).enumerate() {
        let (from, to) = (x((index * per_bar) as f64) + gap, x((index * per_bar + bar.len()) as f64) - gap);
        let top = y(bar.iter().sum::<u64>() as f64 / bar.len() as f64);
        bars += &format!("M{from:.1} {bottom}V{top:.1}H{to:.1}V{bottom}z");
    }
    figure.push(format!(r#"<path d="{bars}" fill="{}"/>"#, Mark::Active.ink()));
    figure.push(format!(r#"<path d="M{left:.1} {TOP}V{bottom}h{WIDTH}" fill="none" stroke="{INK}"/>"#));

    let rounds_tick = tick(profile.span());
    for round in (rounds_tick..=profile.span()).step_by(rounds_tick as usize) {
        let x = x(round as f64 - 0.5);
        figure.push(format!(r#"<path d="M{x:.1} {bottom}v4" stroke="{INK}"/>"#));
        figure.push(label(x, bottom + 16.0, "middle", &round.to_string()));
    }
    let axis = if per_bar == 1 { "round".into() } else { format!("round (a bar is the mean of {per_bar})") };
    figure.push(label(left + WIDTH / 2.0, bottom + 33.0, "middle", &axis));
    let upright = label(-TOP - HEIGHT / 2.0, 9.0, "middle", "active pairs");
    figure.push(format!(r#"<g transform="rotate(-90)">{upright}</g>"#));
    figure
}

/// The smallest of 1, 2, 5, 10, 20, … that divides an axis up to `end` into at most six parts.
fn tick(end: u64) -> u64 {
    let mut round_numbers = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
    round_numbers.find(|&tick| end.div_ceil(tick) <= 6).unwrap_or(end)
}
