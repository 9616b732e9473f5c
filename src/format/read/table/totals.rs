//! Tells a row that sums up those above it from one more point or stroke.

use super::names::Role;
use super::records::Record;
use crate::error::Error;
use crate::format::read::text::fault;
use crate::message::Message;

/// A total may differ from the sum by this fraction, as it is often rounded.
pub const ROUNDING: f64 = 1e-3;
/// Without a label that says so, a row is the sum of fewer numbers than this by chance.
const MIN_SUMMED: usize = 10;

/// The sums of the coordinates so far.
#[derive(Default)]
pub struct Totals {
    sums: [f64; 6],
    rows: usize,
    /// The line of the last row, if it holds the sums.
    last: Option<usize>,
}

/// Whether a cell is a word such as "Total".
pub fn sums_up(cell: &str) -> bool {
    Role::Summary.fit(cell) > 0
}

impl Totals {
    /// Takes in a row, and refuses one whose label and numbers both say that it is a total or a mean.
    #[inline]
    pub fn see(&mut self, record: &Record, values: &[f64]) -> Result<(), Error> {
        let holds = |times: f64| {
            let is_near = |(value, sum): (&f64, f64)| (times * value - sum).abs() <= ROUNDING * sum.abs();
            self.rows > 1 && values.iter().zip(self.sums).all(is_near)
        };
        let is_sum = holds(1.0);
        if (is_sum || holds(self.rows as f64)) && record.cells.iter().any(|cell| is_word_of_sum(cell, is_sum)) {
            let what = if is_sum { "total" } else { "mean" };
            return fault(record.line, format!("this row is the {what} of those above: remove it, or start it with #"));
        }
        self.last = (is_sum && self.rows * values.len() >= MIN_SUMMED && values.iter().any(|&value| value != 0.0))
            .then_some(record.line);
        self.sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        self.rows += 1;
        Ok(())
    }

    /// A note on a last row that holds the sums, but has no label that says so.
    pub fn note(&self) -> Option<Message> {
        self.last.map(|line| Message::doubt(format!("line {line} was read as a row, though it is the sum of those above; if it is their total, start it with #")))
    }
}

/// Places close together are all near their mean, so for a mean only the bare word will do.
fn is_word_of_sum(cell: &str, is_sum: bool) -> bool {
    let is_mean =
        || ["mean", "average", "avg"].iter().any(|word| word.eq_ignore_ascii_case(cell.trim_end_matches(':')));
    if is_sum { sums_up(cell) } else { is_mean() }
}
