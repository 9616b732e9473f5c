//! Finds the block of weights in a table, between its titles, its header and its labels.

use super::records::{Record, is_missing};
use crate::format::number::is_number;

/// The rows of a matrix, and the names round them.
pub struct Grid<'a> {
    pub rows: Vec<&'a Record>,
    /// The first column of weights.
    pub offset: usize,
    /// Each is empty where the table has none.
    pub row_labels: Vec<&'a str>,
    pub column_labels: Vec<&'a str>,
    /// Whether the first row and column might as well be ids as weights.
    pub doubtful_ids: bool,
}

impl<'a> Grid<'a> {
    /// `None` if no row holds weights.
    pub fn find(records: &'a [Record], header: Option<bool>) -> Option<Self> {
        let live: Vec<&Record> = records.iter().filter(|record| !record.marked).collect();
        let is_weight = |cell: &str| is_number(cell) || is_missing(cell);
        let holds_weights = |record: &&Record| {
            // A row with a faulty cell among many weights is still a row, and no header.
            let others = record.cells.iter().skip_while(|cell| cell.is_empty()).skip(1).filter(|cell| !is_weight(cell));
            record.numbers() > 2 * others.count()
        };
        let mut first = live.iter().position(holds_weights)?;
        // Some programs write the number of cities on a line of its own.
        let rest = live.len() - first - 1;
        if live[first].cells.len() == 1
            && live[first].cell(0).parse() == Ok(rest)
            && live.get(first + 1)?.cells.len() > 2
        {
            first += 1;
        }
        let mut rows = live[first..].to_vec();
        let margin = rows.iter().map(|row| row.cells.iter().take_while(|cell| cell.is_empty()).count()).min()?;
        let has_text = rows[1.min(rows.len() - 1)..].iter().all(|row| !is_weight(row.cell(margin)));

        // Ids that are numbers look like weights, but for the shape of the table.
        let width = rows.iter().map(|row| row.cells.len()).max()? - margin;
        let top: Vec<&str> = rows[0].cells.iter().skip(margin).collect();
        let side: Vec<&str> = rows.iter().map(|row| row.cell(margin)).collect();
        let framed = top.len() > 2 && top[1..] == side[1..] && !is_number(top[0]);
        let blank_diagonal = (1..rows.len()).all(|i| is_missing(rows[i].cell(margin + i)));
        let doubtful_ids = header.is_none() && framed && is_missing(top[0]) && blank_diagonal && counts_up(&top[1..]);
        let is_header = (framed && !(is_missing(top[0]) && blank_diagonal))
            || (has_text && top[0].is_empty())
            || (rows.len() == width + 1 && counts_up(&top));
        let mut above = live[..first]
            .iter()
            .rev()
            .copied()
            .find(|record| record.cells.iter().filter(|cell| !cell.is_empty()).count() > 1);
        let numeric_header = header.map_or(is_header, |header| header && above.is_none());
        if numeric_header {
            above = Some(rows.remove(0));
        }
        let side = &side[usize::from(numeric_header)..];
        let top_names: Vec<&str> = above.iter().flat_map(|header| header.cells.iter()).collect();
        let labelled = has_text || (rows.len() + 1 == width && (counts_up(side) || top_names.ends_with(side)));

        // The first row of a lower triangle may have a label and nothing else.
        if let Some(&lone) = live[..first].last().filter(|row| labelled && row.cells.len() == margin + 1)
            && top_names.len() > rows.len()
            && top_names[top_names.len() - rows.len() - 1] == lone.cell(margin)
        {
            rows.insert(0, lone);
        }
        let row_labels: Vec<&str> = rows.iter().filter(|_| labelled).map(|row| row.cell(margin)).collect();
        let named = if labelled { rows.len() } else { top_names.iter().filter(|name| !name.is_empty()).count() };
        let column_labels = top_names.len().checked_sub(named).map_or(Vec::new(), |skip| top_names[skip..].to_vec());
        (!rows.is_empty()).then_some(Self {
            rows,
            offset: margin + usize::from(labelled),
            row_labels,
            column_labels,
            doubtful_ids,
        })
    }

    /// A row's cells from the first column of weights to its last that is not empty.
    pub fn length(&self, row: usize) -> usize {
        self.rows[row].cells.len().saturating_sub(self.offset)
    }

    pub fn cell(&self, row: usize, column: usize) -> &'a str {
        self.rows[row].cell(self.offset + column)
    }
}

fn counts_up(cells: &[&str]) -> bool {
    (0..2).any(|first: usize| (first..).zip(cells).all(|(place, cell)| cell.parse() == Ok(place)))
}
