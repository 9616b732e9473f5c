//! Excel's workbooks. calamine reads their values, and what it passes over is looked up here.

use std::io::{BufReader, Cursor, Read};

use calamine::{Data, Reader, SheetVisible, Sheets, Xls, XlsError, XlsOptions};
use quick_xml::events::{BytesStart, Event};

use super::book::{Book, Tab, attribute};
use super::cells::{Marks, Place, Value, Visit, too_many};
use crate::error::Error;
use crate::format::read::archive::{Archive, damaged};

/// `.xlsx`, `.xlsb` or `.xls`.
pub struct Excel<'a> {
    bytes: &'a [u8],
    book: Sheets<Cursor<&'a [u8]>>,
}

impl<'a> Excel<'a> {
    /// `None` if the bytes are none of those. An `.xls` file may span `most_cells`, empty ones included.
    pub fn open(bytes: &'a [u8], most_cells: usize) -> Result<Option<Self>, Error> {
        let source = || Cursor::new(bytes);
        let book = if bytes.starts_with(b"PK") {
            let binary = || calamine::Xlsb::new(source()).ok().map(Sheets::Xlsb);
            calamine::Xlsx::new(source()).ok().map(Sheets::Xlsx).or_else(binary)
        } else {
            let mut options = XlsOptions::default();
            options.max_cells = most_cells;
            match Xls::new_with_options(source(), options) {
                Err(XlsError::CellLimitExceeded { .. }) => return Err(too_many()),
                book => book.ok().map(Sheets::Xls),
            }
        };
        Ok(book.map(|book| Self { bytes, book }))
    }
}

impl Book for Excel<'_> {
    fn sheets(&self) -> Vec<Tab> {
        self.book
            .sheets_metadata()
            .iter()
            .map(|sheet| Tab { name: sheet.name.clone(), is_hidden: sheet.visible != SheetVisible::Visible })
            .collect()
    }

    fn marks(&mut self, sheet: usize) -> Result<Marks, Error> {
        let name = self.book.sheet_names().swap_remove(sheet);
        let blocks = |merged: Vec<calamine::Dimensions>| merged.iter().map(|block| [block.start, block.end]).collect();
        match &mut self.book {
            Sheets::Xls(book) => {
                let merged = blocks(book.merge_cells_by_sheet_name(&name).unwrap_or_default());
                Ok(Marks {
                    merged,
                    ..marks_of_records(self.bytes, sheet).unwrap_or(Marks { is_partial: true, ..Marks::default() })
                })
            }
            Sheets::Xlsb(book) => {
                let merged = blocks(book.merge_cells_by_sheet_name(&name).unwrap_or_default());
                Ok(Marks { merged, is_partial: true, ..Marks::default() })
            }
            _ => Archive::open(self.bytes)?.map_or(Ok(Marks::default()), |archive| marks_of_xml(archive, &name)),
        }
    }

    fn cells(&mut self, sheet: usize, visit: Visit) -> Result<(), Error> {
        let name = self.book.sheet_names().swap_remove(sheet);
        let mut add = |place: Place, data: Data| value(data).map_or(Ok(()), |value| visit(place, &value));
        // A range has room for every cell up to the farthest, so the kinds that can be are read cell by cell.
        match &mut self.book {
            Sheets::Xlsx(book) => {
                let mut reader = match book.worksheet_cells_reader(&name) {
                    Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(()),
                    reader => reader.or_else(|error| damaged(&error))?,
                };
                while let Some(cell) = reader.next_cell().or_else(|error| damaged(&error))? {
                    add(cell.get_position(), cell.get_value().clone().into())?;
                }
            }
            Sheets::Xlsb(book) => {
                let mut reader = book.worksheet_cells_reader(&name).or_else(|error| damaged(&error))?;
                while let Some(cell) = reader.next_cell().or_else(|error| damaged(&error))? {
                    add(cell.get_position(), cell.get_value().clone().into())?;
                }
            }
            book => {
                let range = book.worksheet_range(&name).or_else(|error| damaged(&error))?;
                let (top, left) = range.start().unwrap_or_default();
                range
                    .used_cells()
                    .try_for_each(|(row, column, data)| add((top + row as u32, left + column as u32), data.clone()))?;
            }
        }
        Ok(())
    }
}

fn value(data: Data) -> Option<Value> {
    Some(match data {
        Data::Empty => return None,
        Data::Float(number) => Value::Number(number),
        Data::Int(number) => Value::Number(number as f64),
        Data::DateTime(time) if time.is_datetime() && (1.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            Value::Text(
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}").replace(" 00:00:00", ""),
            )
        }
        Data::DateTime(time) => Value::Days(time.as_f64()),
        Data::String(text) => Value::Text(text),
        other => Value::Text(other.to_string()),
    })
}

/// Calls `visit` with each event of one of an archive's files, if it has that.
fn scan(archive: &mut Archive, path: &str, mut visit: impl FnMut(Event)) -> Result<(), Error> {
    let path = path.to_lowercase();
    let Some(at) = archive.find(|name| name.ends_with(path.trim_start_matches(['/', '.']))) else { return Ok(()) };
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(archive.reader(at)?)), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).or_else(|error| damaged(&error))? {
            Event::Eof => return Ok(()),
            event => visit(event),
        }
    }
}

fn is_set(element: &BytesStart, name: &str) -> bool {
    matches!(attribute(element, name).as_deref(), Some("1" | "true"))
}

/// The place of a cell's name.
fn place(name: &str) -> Option<Place> {
    let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit()).filter(|&at| at <= 3)?);
    let column = letters.chars().try_fold(0, |column, c| Some(26 * column + c.to_digit(36)?.checked_sub(9)?))?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

/// The marks of a sheet of `.xlsx` (ECMA-376, part 1, 18.3).
fn marks_of_xml(mut archive: Archive, name: &str) -> Result<Marks, Error> {
    let (mut id, mut path, mut awaits_computing) = (None, None, false);
    scan(&mut archive, "/workbook.xml", |event| match event {
        Event::Start(sheet)
            if sheet.local_name().into_inner() == "sheet" && attribute(&sheet, "name").as_deref() == Some(name) =>
        {
            id = attribute(&sheet, "id");
        }
        Event::Start(element) => awaits_computing |= is_set(&element, "fullCalcOnLoad"),
        _ => {}
    })?;
    scan(&mut archive, "/workbook.xml.rels", |event| match event {
        Event::Start(link) if id.is_some() && attribute(&link, "Id") == id => path = attribute(&link, "Target"),
        _ => {}
    })?;
    let Some(path) = path else { return Ok(Marks { is_partial: true, ..Marks::default() }) };

    let (mut marks, mut zeros, mut results) = (Marks::default(), Vec::new(), 0);
    let (mut next, mut is_text, mut has_formula, mut result) = ((0u32, 0u32), false, false, None::<String>);
    let number = |element: &BytesStart, name: &str| attribute(element, name)?.parse::<u32>().ok()?.checked_sub(1);
    scan(&mut archive, &path, |event| match event {
        Event::Start(element) => match element.local_name().into_inner() {
            "col" if is_set(&element, "hidden") => {
                marks
                    .hidden_columns
                    .extend(number(&element, "min").zip(number(&element, "max")).map(|(first, last)| first..last + 1));
            }
            "row" => {
                next = (number(&element, "r").unwrap_or(next.0), 0);
                marks.hidden_rows.extend(is_set(&element, "hidden").then(|| next.0..next.0.saturating_add(1)));
            }
            "c" => {
                next = attribute(&element, "r").and_then(|name| place(&name)).unwrap_or(next);
                (is_text, has_formula, result) = (attribute(&element, "t").as_deref() == Some("str"), false, None);
            }
            "f" => has_formula = true,
            "v" | "is" if has_formula => result = Some(String::new()),
            "mergeCell" => {
                let corners =
                    |block: String| block.split_once(':').and_then(|(first, last)| Some([place(first)?, place(last)?]));
                marks.merged.extend(attribute(&element, "ref").and_then(corners));
            }
            _ => {}
        },
        Event::Text(text) => result.iter_mut().for_each(|result| *result += text.trim()),
        Event::End(element) if element.local_name().into_inner() == "row" => next.0 = next.0.saturating_add(1),
        Event::End(element) if element.local_name().into_inner() == "c" => {
            match result.take().as_deref() {
                _ if !has_formula => {}
                None => marks.uncomputed.push(next),
                Some("") if !is_text => marks.uncomputed.push(next),
                Some("0") => zeros.push(next),
                Some(_) => results += 1,
            }
            next.1 = next.1.saturating_add(1);
        }
        _ => {}
    })?;
    // Some libraries store 0 for every formula, and ask for all to be computed when the file is opened.
    marks.uncomputed.extend(zeros.into_iter().filter(|_| awaits_computing && results == 0));
    marks.uncomputed.sort_unstable();
    Ok(marks)
}

/// The marks in the records of a sheet of `.xls` ([MS-XLS] 2.4: BoundSheet8, Row, ColInfo and Formula).
fn marks_of_records(bytes: &[u8], sheet: usize) -> Option<Marks> {
    let (mut file, mut stream) = (cfb::CompoundFile::open(Cursor::new(bytes)).ok()?, Vec::new());
    let name = ["/Workbook", "/Book"].into_iter().find(|name| file.is_stream(name))?;
    file.open_stream(name).ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;
    let word = |data: &[u8], at: usize| Some(u32::from(u16::from_le_bytes(*data.get(at..)?.first_chunk()?)));
    let records = |mut at: usize| {
        let next = std::iter::from_fn({
            let stream = &stream;
            move || {
                let (kind, length) = (word(stream, at)?, word(stream, at + 2)? as usize);
                at += 4 + length;
                Some((kind, stream.get(at - length..at)?))
            }
        });
        next.take_while(|record| record.0 != 0x000a)
    };
    let (_, bound) = records(0).filter(|record| record.0 == 0x0085).nth(sheet)?;
    let mut marks = Marks::default();
    for (kind, data) in records((word(bound, 0)? | word(bound, 2)? << 16) as usize) {
        let [first, second] = [0, 2].map(|at| word(data, at).unwrap_or(0));
        match kind {
            0x0208 if word(data, 12)? & 0x20 != 0 => marks.hidden_rows.push(first..first + 1),
            0x007d if word(data, 8)? & 1 != 0 => marks.hidden_columns.push(first..second + 1),
            // Libraries that compute nothing store an empty text, and set no flag that Excel would.
            0x0006 if data.get(6..14) == Some(&[3, 0, 0, 0, 0, 0, 0xff, 0xff]) && word(data, 16)? == 0 => {
                marks.uncomputed.push((first, second))
            }
            _ => {}
        }
    }
    marks.uncomputed.sort_unstable();
    Some(marks)
}
