//! Draws the states of a run one after another.

use super::svg::{FAINT_INK, Figure, PAGE_WIDTH};

const ARROW_WIDTH: f64 = 64.0;
/// Level with the first row of agents, which every net has in the same place.
const ARROW_Y: f64 = 69.0;
const BETWEEN_ROWS: f64 = 28.0;

/// The nets hang from the top of their row, so that their outputs are level.
pub fn draw(nets: impl Iterator<Item = Figure>) -> Figure {
    let mut arrow = Figure::new(ARROW_WIDTH, ARROW_Y + 4.0);
    arrow.push(format!(
        r#"<path d="M18 {ARROW_Y}h28m-7 -4q2 3 7 4q-5 1 -7 4" fill="none" stroke="{FAINT_INK}" stroke-width="1.2"/>"#
    ));
    let mut whole = Figure::default();
    let (mut x, mut y) = (0.0, 0.0);
    for (index, net) in nets.enumerate() {
        if index > 0 {
            if x + arrow.width + net.width > PAGE_WIDTH {
                (x, y) = (0.0, whole.height + BETWEEN_ROWS);
            }
            whole.place(&arrow, x, y);
            x += arrow.width;
        }
        whole.place(&net, x, y);
        x += net.width;
    }
    whole
}
