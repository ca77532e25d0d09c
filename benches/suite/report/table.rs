//! Markdown tables that also read well in a terminal.

use std::fmt;

/// A label column and columns of figures. A column without any figure is left out.
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { rows: vec![headings.into_iter().map(Into::into).collect()] }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        let cells = Vec::from_iter(cells);
        assert_eq!(cells.len(), self.rows[0].len(), "a row has a cell for each heading");
        self.rows.push(cells);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns: Vec<(usize, usize)> = (0..self.rows[0].len())
            .filter(|&column| self.rows[1..].iter().any(|row| !row[column].is_empty()))
            .map(|column| {
                (column, self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max))
            })
            .collect();
        for (index, row) in self.rows.iter().enumerate() {
            for &(column, width) in &columns {
                match column {
                    0 => write!(f, "| {:<width$} ", row[column])?,
                    _ => write!(f, "| {:>width$} ", row[column])?,
                }
            }
            writeln!(f, "|")?;
            if index == 0 {
                for &(column, width) in &columns {
                    write!(f, "| {:->width$} ", if column == 0 { "-" } else { ":" })?;
                }
                writeln!(f, "|")?;
            }
        }
        Ok(())
    }
}
