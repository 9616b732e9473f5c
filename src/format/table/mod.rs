//! Tables as people save them. This part decides between points and a matrix.

mod columns;
mod decimal;
pub mod delimiter;
mod grid;
mod matrix;
mod names;
mod points;
pub mod records;

use super::number::Decimal;
use super::text::fault;
use super::{Format, Input, Reader};
use crate::error::Error;
use delimiter::find_delimiter;
use grid::Grid;
use matrix::Shape;
use records::{BLANKS, Records};

/// The records that a table's layout is worked out from.
const SAMPLE: usize = 1000;

/// Reads a table.
pub fn read(text: &str, options: &Reader) -> Result<Input, Error> {
    let delimiter = options.delimiter.unwrap_or_else(|| find_delimiter(text));
    let mut reader = Records::new(text, delimiter);
    let mut records = reader.take(SAMPLE)?;
    if records.is_empty() {
        return fault(1, "the input is empty");
    }
    let (mut input, decimal) = match as_matrix(&mut records, &mut reader, delimiter, options)? {
        Some(matrix) => matrix,
        None => points::read(text, delimiter, &records[..records.len().min(SAMPLE)], options)?,
    };
    let delimiter = match delimiter {
        BLANKS => "blanks".into(),
        b'\t' => "tabs".into(),
        other => format!("\"{}\"", char::from(other)),
    };
    input.summary +=
        &format!("; split at {delimiter}{}", if decimal == Decimal::Comma { ", decimal commas" } else { "" });
    Ok(input)
}

fn as_matrix(
    records: &mut Vec<records::Record>,
    reader: &mut Records,
    delimiter: u8,
    options: &Reader,
) -> Result<Option<(Input, Decimal)>, Error> {
    let asked = matches!(options.format, Some(Format::Matrix | Format::Triangle));
    let widest = records.iter().map(|record| record.width).max().unwrap_or(0);
    // A matrix may have cities named x and y, but then it has them at its side too.
    let header = columns::named_header(records, options);
    let at_side =
        |name: &str| name.is_empty() || records.iter().any(|record| record.numbers() > 0 && record.cell(0) == name);
    let named = header.is_some_and(|(_, header)| !header.cells.iter().skip(1).all(at_side) || header.cells.len() < 3);
    let too_tall = records.len() == SAMPLE && 2 * widest < SAMPLE;
    if !asked && (options.format.is_some() || !options.columns.is_empty() || named || too_tall) {
        return Ok(None);
    }
    records.extend(reader.take(usize::MAX)?);
    let grid = Grid::find(records, options.header);
    match grid.as_ref().map(|grid| (grid, Shape::of(grid))) {
        Some((grid, Some(shape))) if asked || (options.metric.is_some() && grid.rows.len() > 4) => {
            matrix::read(grid, shape, delimiter, options).map(Some)
        }
        Some((grid, Some(shape))) if options.metric.is_none() && shape.is_convincing(grid)? => {
            matrix::read(grid, shape, delimiter, options).map(Some)
        }
        // A few uneven rows among rows as long as the table is tall are faults of a matrix.
        Some((grid, None)) if asked || (grid.rows.len() > 4 && grid.length(0) == grid.rows.len()) => {
            let height = grid.rows.len();
            let row = (0..height).find(|&row| grid.length(row) != height).unwrap_or(0);
            let cause = format!("this row has {} weights, and the matrix has {height} rows", grid.length(row));
            fault(grid.rows[row].line, cause)
        }
        None if asked => fault(1, "found no row of weights"),
        _ => Ok(None),
    }
}
