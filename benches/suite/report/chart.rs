//! A bar chart of times, as SVG.

use std::fmt;

const WIDTH: usize = 820;
const LABEL_WIDTH: usize = 220;
const LONGEST_BAR: f64 = 520.0;
const BAR_HEIGHT: usize = 13;
const GAP: usize = 14;
const TOP: usize = 66;

pub struct Series {
    pub name: String,
    pub colour: &'static str,
    /// For each program, if it was measured.
    pub seconds: Vec<Option<f64>>,
}

/// A group of bars for each program, scaled to the slowest of that group.
pub struct Chart {
    pub programs: Vec<String>,
    pub series: Vec<Series>,
}

impl Chart {
    fn bars(&self, program: usize) -> Vec<(&Series, f64)> {
        self.series.iter().filter_map(|series| Some((series, series.seconds[program]?))).collect()
    }

    fn write_legend(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut x = 16;
        for Series { name, colour, .. } in
            self.series.iter().filter(|s| s.seconds.iter().any(Option::is_some))
        {
            writeln!(f, r#"<rect x="{x}" y="36" width="12" height="12" fill="{colour}"/>"#)?;
            writeln!(f, r#"<text x="{}" y="46">{name}</text>"#, x + 17)?;
            x += 40 + 7 * name.len();
        }
        Ok(())
    }

    fn write_group(&self, program: usize, top: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bars = self.bars(program);
        let (x, y) = (LABEL_WIDTH - 10, top + bars.len() * BAR_HEIGHT / 2 + 4);
        writeln!(f, r#"<text x="{x}" y="{y}" text-anchor="end">{}</text>"#, self.programs[program])?;
        let slowest = bars.iter().map(|bar| bar.1).fold(f64::MIN_POSITIVE, f64::max);
        for (index, (Series { colour, .. }, seconds)) in bars.into_iter().enumerate() {
            let (y, width, height) =
                (top + index * BAR_HEIGHT, LONGEST_BAR * seconds / slowest, BAR_HEIGHT - 2);
            writeln!(
                f,
                r#"<rect x="{LABEL_WIDTH}" y="{y}" width="{width:.1}" height="{height}" fill="{colour}"/>"#
            )?;
            let (x, y) = (LABEL_WIDTH as f64 + width + 5.0, y + height - 1);
            writeln!(f, r#"<text x="{x:.1}" y="{y}" font-size="11">{seconds:.3} s</text>"#)?;
        }
        Ok(())
    }
}

impl fmt::Display for Chart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heights: Vec<_> =
            (0..self.programs.len()).map(|p| self.bars(p).len() * BAR_HEIGHT + GAP).collect();
        let height = TOP + heights.iter().sum::<usize>();
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" "#)?;
        writeln!(
            f,
            r##"viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13" fill="#222">"##
        )?;
        writeln!(f, r#"<rect width="{WIDTH}" height="{height}" fill="white"/>"#)?;
        let title = "Time; shorter is better. Each program has its own scale.";
        writeln!(f, r#"<text x="16" y="23" font-weight="bold">{title}</text>"#)?;
        self.write_legend(f)?;
        let mut top = TOP;
        for (program, height) in heights.into_iter().enumerate() {
            self.write_group(program, top, f)?;
            top += height;
        }
        writeln!(f, "</svg>")
    }
}
