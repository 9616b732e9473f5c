//! Reads a table of points.

use super::columns::{Layout, layout};
use super::decimal::Evidence;
use super::records::{Record, Records};
use crate::error::Error;
use crate::format::number::{Decimal, is_number, parse};
use crate::format::rows::Rows;
use crate::format::text::{fault, quoted};
use crate::format::{Input, Reader};
use crate::problem::Problem;
use crate::problem::limits::{MAX_CITIES, check_size, point_fault};
use crate::problem::metric::{Metric, Point};

/// Reads the whole text, whose first records are `sample`.
pub fn read(text: &str, delimiter: u8, sample: &[Record], options: &Reader) -> Result<(Input, Decimal), Error> {
    let layout = layout(sample, options)?;
    let decimal = match options.decimal {
        Some(decimal) => decimal,
        None => {
            let mut evidence = Evidence::default();
            let has_separator = |mark: char| mark as u8 != delimiter && text.contains(mark);
            if has_separator('.') || has_separator(',') || text.contains('"') {
                each_city(text, delimiter, &layout, |record| {
                    layout.coordinates.iter().for_each(|&column| evidence.see(record.line, record.cell(column)));
                    Ok(evidence.settled.is_none())
                })?;
            }
            evidence.verdict(delimiter)?
        }
    };

    let formula = layout.metric.into();
    let header = layout.header.as_ref().map(|header| header.cells.iter().map(String::from).collect());
    let mut rows = Rows::new(header, layout.width, layout.label, if delimiter == b';' { b';' } else { b',' });
    let mut points = Vec::new();
    each_city(text, delimiter, &layout, |record| {
        if record.cells.len() > layout.width {
            let cause = format!("this row has {} cells and the table has {} columns", record.cells.len(), layout.width);
            return fault(
                record.line,
                cause + ": quote cells that hold the delimiter, or choose another with --delimiter",
            );
        }
        let mut point = [0.0; 3];
        for (coordinate, &column) in point.iter_mut().zip(&layout.coordinates) {
            *coordinate = match parse(record.cell(column), decimal) {
                Some(number) => number,
                None => return fault(record.line, not_a_number(record.cell(column), column)),
            };
        }
        if let Some(cause) = point_fault(point, formula) {
            let hint = if point.iter().all(|x| x.is_finite()) && layout.metric == Metric::Haversine {
                "; --columns takes the latitude first"
            } else {
                ""
            };
            return fault(record.line, cause + hint);
        }
        if layout.label.into_iter().chain([0]).any(|column| is_total(record.cell(column))) && is_sum(point, &points) {
            return fault(record.line, "this row is the total of those above: remove it, or start it with #");
        }
        points.push(point);
        rows.push(record.cells.iter());
        check_size(points.len(), MAX_CITIES).map(|()| true)
    })?;
    if points.is_empty() {
        return fault(layout.first_line, "there is a header, but no row with a city");
    }

    let name =
        |column: usize| layout.header.as_ref().map_or((column + 1).to_string(), |header| quoted(header.cell(column)));
    let columns: Vec<String> = layout.coordinates.iter().map(|&column| name(column)).collect();
    let meaning = match (layout.metric, columns.len()) {
        (Metric::Haversine, _) => "latitude, longitude",
        (_, 2) => "x, y",
        _ => "x, y, z",
    };
    let mut summary = format!("{} points, {meaning} from columns {}", points.len(), columns.join(", "));
    summary.extend(layout.label.map(|column| format!(", labels from column {}", name(column))));
    summary += &format!(", {:?} distances", layout.metric).to_lowercase();
    Ok((Input::new(Problem::from_formula(points, formula)?, summary, Some(rows)), decimal))
}

/// Why a cell was not read.
pub fn not_a_number(cell: &str, column: usize) -> String {
    match cell {
        "" => format!("column {} is empty", column + 1),
        _ if is_number(cell) => {
            format!("{} has another decimal separator than the rest; --decimal chooses one", quoted(cell))
        }
        _ => format!("{} in column {} is not a number", quoted(cell), column + 1),
    }
}

/// Calls `visit` with each row that stands for a city, until it returns false.
fn each_city(
    text: &str,
    delimiter: u8,
    layout: &Layout,
    mut visit: impl FnMut(&Record) -> Result<bool, Error>,
) -> Result<(), Error> {
    let (mut records, mut record) = (Records::new(text, delimiter), Record::default());
    let mut first = true;
    while records.read(&mut record)? {
        if record.line < layout.first_line || (record.marked && is_comment(&record, layout)?) {
            continue;
        }
        let repeats_header = layout.header.as_ref().is_some_and(|header| header.cells == record.cells);
        let ends_file = record.cells.len() == 1 && matches!(record.cell(0), "EOF" | "END");
        let has_units =
            std::mem::take(&mut first) && layout.coordinates.iter().all(|&column| is_unit(record.cell(column)));
        if !(repeats_header || ends_file || has_units || visit(&record)?) {
            break;
        }
    }
    Ok(())
}

/// `#12` is a label and `# note` a comment; `#Depot` before coordinates could be either.
fn is_comment(record: &Record, layout: &Layout) -> Result<bool, Error> {
    let after_mark = record.cell(0).trim_start_matches(['#', '%', '/']);
    let is_city = layout.coordinates.iter().all(|&column| is_number(record.cell(column)));
    if !layout.starts_with_text || !is_city || after_mark.is_empty() || after_mark.starts_with(' ') {
        return Ok(true);
    }
    if after_mark.starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(false);
    }
    let cause = format!("{} could be a label or a comment", quoted(record.cell(0)));
    fault(record.line, cause + ": put it in quotes to keep the row, or a blank after the mark to skip it")
}

fn is_total(cell: &str) -> bool {
    ["total", "totals", "sum", "summe", "gesamt", "grand total"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(cell.trim_end_matches(':')))
}

fn is_sum(point: Point, others: &[Point]) -> bool {
    let is_sum = |axis: usize| {
        (others.iter().map(|other| other[axis]).sum::<f64>() - point[axis]).abs() <= 1e-3 * point[axis].abs()
    };
    others.len() > 1 && is_sum(0) && is_sum(1)
}

fn is_unit(cell: &str) -> bool {
    ["mm", "cm", "m", "km", "µm", "um", "in", "inch", "mil", "px", "deg", "degrees", "°"]
        .contains(&cell.trim_matches(['(', ')', '[', ']']))
}
