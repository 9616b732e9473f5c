//! Finds the block of weights in a table, between its titles, its header and its labels.

use std::borrow::Cow;
use std::collections::HashSet;

use super::records::{Record, is_missing};
use super::top::counts_up;
use crate::format::labels::folded;
use crate::format::number::is_number;
use crate::problem::matrix::Cells;

/// The most columns of labels beside a matrix, such as a code and a name.
const MAX_LABEL_COLUMNS: usize = 3;

/// The rows of a matrix, and the names round them.
pub struct Grid<'a> {
    pub rows: Vec<&'a Record>,
    /// The first column of weights.
    pub offset: usize,
    /// Each is empty where the table has none.
    pub row_labels: Vec<&'a str>,
    pub column_labels: Vec<&'a str>,
    /// The record of the names above it.
    pub header: Option<&'a Record>,
    /// Whether the first row and column might as well be ids as weights.
    pub doubtful_ids: bool,
    /// The rows above it that hold numbers, and were left out.
    pub above: Vec<&'a Record>,
    tails: &'a Cells,
}

impl<'a> Grid<'a> {
    /// `None` if no row holds weights.
    pub fn find(records: &'a [Record], tails: &'a Cells, header: Option<bool>) -> Option<Self> {
        let live: Vec<&Record> = records.iter().filter(|record| !record.marked && !record.ends_file()).collect();
        let is_weight = |cell: &str| is_number(cell) || is_missing(cell);
        let holds_weights = |record: &&Record| {
            // A row with a faulty cell among many weights is still a row, and no header.
            let cells = || record.cells.iter().skip_while(|cell| cell.is_empty());
            let labels = cells().take(MAX_LABEL_COLUMNS).take_while(|cell| !is_weight(cell)).count();
            let others = cells().skip(labels.max(1)).filter(|cell| !is_weight(cell));
            record.numbers() > 2 * others.count()
        };
        let mut first = live.iter().position(holds_weights)?;
        // Some programs write the number of cities on a line of its own.
        let rest = live.len() - first - 1;
        let is_count = |cell: &str| {
            cell.parse() == Ok(rest) || (rest > 4 && cell.parse::<usize>().is_ok() && live[first + 1].length() > 4)
        };
        let has_count = live[first].cells.len() <= 2 && live[first].cells.iter().all(is_count);
        let starts_triangle = rest > 1 && live[first].length() == 1 && live[first + 1].length() == 2;
        if has_count
            && !starts_triangle
            && (live.get(first + 1)?.cells.len() > 2 || (rest > 2 && live[first + 1].length() == 1))
        {
            first += 1;
        }
        let mut rows = live[first..].to_vec();
        let margin = rows.iter().map(|row| row.cells.iter().take_while(|cell| cell.is_empty()).count()).min()?;
        let is_text = |column: &usize| rows[1.min(rows.len() - 1)..].iter().all(|row| !is_weight(row.cell(*column)));
        // Of several columns of labels the last counts, and those before it are part of the margin.
        let last_text = (margin..margin + MAX_LABEL_COLUMNS).rfind(is_text);
        let (has_text, first_label, margin) = (last_text.is_some(), margin, last_text.unwrap_or(margin));

        // Ids that are numbers look like weights, but for the shape of the table.
        let width = rows.iter().map(|row| row.length()).max()? - margin;
        let top: Vec<&str> = rows[0].cells.iter().skip(margin).collect();
        let side: Vec<&str> = rows.iter().map(|row| row.cell(margin)).collect();
        let is_ids = |cells: &[&str]| counts_up(cells.iter().copied());
        let framed = top.len() > 2 && top[1..] == side[1..] && !is_number(top[0]);
        let blank_diagonal = (1..rows.len()).all(|i| is_missing(&text(rows[i], tails, margin + i)));
        let doubtful_ids = header.is_none() && framed && is_missing(top[0]) && blank_diagonal && is_ids(&top[1..]);
        let is_header = (framed && !(is_missing(top[0]) && blank_diagonal))
            || (has_text && top.first().is_some_and(|corner| corner.is_empty()))
            || (rows.len() == width + 1 && is_ids(&top));
        // The header is the row that has the labels of the side, even above a row of units; or else the nearest.
        let titles = || {
            live[..first]
                .iter()
                .rev()
                .copied()
                .filter(|record| record.cells.iter().filter(|cell| !cell.is_empty()).count() > 1)
        };
        let has_label = |record: &&Record| {
            has_text && record.cells.iter().any(|cell| cell.eq_ignore_ascii_case(side[side.len() - 1]))
        };
        let mut above = titles().find(has_label).or_else(|| titles().next());
        let numeric_header = header.map_or(is_header, |header| header && above.is_none());
        if numeric_header {
            above = Some(rows.remove(0));
        }
        let side = &side[usize::from(numeric_header)..];
        let top_names: Vec<&str> = above.iter().flat_map(|header| header.cells.iter()).collect();
        let labelled = has_text || (rows.len() + 1 == width && (is_ids(side) || top_names.ends_with(side)));

        // The first row of a lower triangle may have a label and nothing else.
        if let Some(&lone) = live[..first].last().filter(|row| labelled && row.cells.len() == margin + 1)
            && top_names.len() > rows.len()
            && top_names[top_names.len() - rows.len() - 1] == lone.cell(margin)
        {
            rows.insert(0, lone);
        }
        let labels =
            |column: usize| rows.iter().filter(|_| labelled).map(|row| row.cell(column)).collect::<Vec<&str>>();
        let at_top =
            (first_label..margin).find(|&column| rows.last().is_some_and(|row| top_names.contains(&row.cell(column))));
        let row_labels = labels(at_top.unwrap_or(margin));
        let is_left_out =
            |record: &&Record| record.numbers() > 0 && above.is_none_or(|header| header.line != record.line);
        let left_out = live[..first].iter().copied().filter(is_left_out).collect();
        let named = if labelled { rows.len() } else { top_names.iter().filter(|name| !name.is_empty()).count() };
        let column_labels = top_names.len().checked_sub(named).map_or(Vec::new(), |skip| top_names[skip..].to_vec());
        (!rows.is_empty()).then_some(Self {
            rows,
            offset: margin + usize::from(labelled),
            row_labels,
            column_labels,
            header: above,
            doubtful_ids,
            above: left_out,
            tails,
        })
    }

    /// Whether most of the names above it are also at its side.
    pub fn is_framed(&self) -> bool {
        let side: HashSet<String> = self.row_labels.iter().map(|label| folded(label)).collect();
        let at_side = self.column_labels.iter().filter(|label| side.contains(&folded(label))).count();
        at_side > 1 && 2 * at_side > self.column_labels.len()
    }

    /// A row's cells from the first column of weights to its last that is not empty.
    pub fn length(&self, row: usize) -> usize {
        self.rows[row].length().saturating_sub(self.offset)
    }

    pub fn cell(&self, row: usize, column: usize) -> Cow<'a, str> {
        self.any_cell(row, self.offset + column)
    }

    /// A cell by its column in the whole table.
    pub fn any_cell(&self, row: usize, column: usize) -> Cow<'a, str> {
        text(self.rows[row], self.tails, column)
    }
}

/// A cell as text, also in the tail of a row.
fn text<'a>(record: &'a Record, tails: &Cells, column: usize) -> Cow<'a, str> {
    match column.checked_sub(record.cells.len()).and_then(|at| record.tail.clone().nth(at)).map(|at| tails.get(at)) {
        Some(weight) if weight.is_finite() => weight.to_string().into(),
        _ => record.cell(column).into(),
    }
}
