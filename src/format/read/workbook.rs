//! Workbooks: `.xlsx`, `.ods`, and the older `.xls`. One sheet is read as a table.

use std::io::Cursor;

use calamine::{Data, Reader, Sheets};

use super::source::{MAX_BYTES, too_large};
use super::table::sheet::Sheet;
use super::text::{fault, quoted};
use crate::error::Error;
use crate::format::input::Input;
use crate::format::number::{Decimal, is_number};
use crate::format::options::Options;

type Book<'a> = Sheets<Cursor<&'a [u8]>>;

/// The rows and columns that a sheet can have.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

/// Reads the chosen sheet, or else the first that has numbers.
pub fn read(bytes: &[u8], options: &Options) -> Result<Input, Error> {
    let Ok(mut book) = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)) else {
        let what = if bytes.starts_with(b"PK") { "a zip archive" } else { "an Office document" };
        return fault(
            1,
            format!("this is {what}, and no workbook that can be opened: unpack it, or save the sheet as CSV"),
        );
    };
    let names = book.sheet_names();
    let listed = || names.iter().take(20).map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    let mut candidates = &names[..];
    if let Some(asked) = &options.sheet {
        let by_name = names
            .iter()
            .position(|name| name == asked)
            .or_else(|| names.iter().position(|name| name.to_lowercase() == asked.to_lowercase()));
        let Some(at) = by_name.or_else(|| asked.parse::<usize>().ok()?.checked_sub(1)).filter(|&at| at < names.len())
        else {
            return fault(
                1,
                format!("there is no sheet {}: --sheet takes a number from 1, or one of {}", quoted(asked), listed()),
            );
        };
        candidates = &names[at..=at];
    }
    for name in candidates {
        let sheet = cells(&mut book, name, options.decimal == Some(Decimal::Comma))?;
        // A cover sheet holds words, and at most a date or a version on a line.
        let is_data = |line: &str| line.split('\t').filter(|cell| is_number(cell)).count() > 1;
        let is_last_hope = candidates.len() == 1 || sheet.text.lines().filter(|line| line.contains('\t')).count() > 2;
        if is_last_hope || sheet.text.lines().any(is_data) {
            let mut input = sheet.read(options, "", 0).map_err(|error| match error {
                Error::Parse { line, cause } if names.len() > 1 => Error::Parse {
                    line,
                    cause: format!("{cause} (sheet {}; --sheet chooses one of {})", quoted(name), listed()),
                },
                other => other,
            })?;
            input.summary += &format!("; sheet {}", quoted(name));
            input.notes.extend(
                (candidates.len() > 1)
                    .then(|| format!("only the sheet {} was read; --sheet chooses one of {}", quoted(name), listed())),
            );
            return Ok(input);
        }
    }
    fault(1, "no sheet of this workbook has data")
}

/// A sheet's cells, each row on the line of its own number.
fn cells(book: &mut Book, name: &str, comma: bool) -> Result<Sheet, Error> {
    let damaged = |error: &dyn std::fmt::Display| Error::Parse {
        line: 1,
        cause: format!("the sheet {} is damaged: {}", quoted(name), quoted(&error.to_string())),
    };
    let (mut sheet, mut place) = (Sheet::default(), (0, None::<u32>));
    let mut add = |(row, column): (u32, u32), value: &Data| {
        let text = match value {
            Data::Empty => return Ok(()),
            Data::Float(number) if comma => number.to_string().replace('.', ","),
            Data::DateTime(time) if time.is_datetime() && (1.0..3e6).contains(&time.as_f64()) => {
                let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}").replace(" 00:00:00", "")
            }
            other => other.to_string(),
        };
        if (row, Some(column)) <= place || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(damaged(&"a cell is out of place"));
        }
        sheet.text.extend(std::iter::repeat_n('\n', (row - place.0) as usize));
        let tabs = column - place.1.filter(|_| row == place.0).unwrap_or(0);
        sheet.text.extend(std::iter::repeat_n('\t', tabs as usize));
        sheet.cell(false, &text);
        place = (row, Some(column));
        if sheet.text.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(()) }
    };
    // A range has room for every cell up to the farthest, so the usual kind is read cell by cell.
    if let Sheets::Xlsx(book) = book {
        let mut reader = match book.worksheet_cells_reader(name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(sheet),
            reader => reader.map_err(|error| damaged(&error))?,
        };
        while let Some(cell) = reader.next_cell().map_err(|error| damaged(&error))? {
            add(cell.get_position(), &cell.get_value().clone().into())?;
        }
    } else {
        let range = book.worksheet_range(name).map_err(|error| damaged(&error))?;
        let (top, left) = range.start().unwrap_or_default();
        range.used_cells().try_for_each(|(row, column, value)| add((top + row as u32, left + column as u32), value))?;
    }
    // A sheet does not store the empty cells at the end of a row, which a matrix counts on.
    let width = sheet.text.lines().map(|line| line.matches('\t').count()).max().unwrap_or(0);
    if width < sheet.text.len().isqrt() {
        let padded = |line: &str| {
            line.to_owned() + &"\t".repeat(if line.is_empty() { 0 } else { width - line.matches('\t').count() }) + "\n"
        };
        sheet.text = sheet.text.lines().map(padded).collect();
    }
    Ok(sheet)
}
