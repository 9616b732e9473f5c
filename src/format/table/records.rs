//! Splits a table into records of trimmed cells.

use csv::StringRecord;

use crate::error::Error;
use crate::format::number::is_number;
use crate::format::text::fault;

/// The delimiter that stands for any run of spaces and tabs.
pub const BLANKS: u8 = b' ';

/// One row of a table.
#[derive(Clone, Default)]
pub struct Record {
    pub line: usize,
    /// Without the empty ones at the end.
    pub cells: StringRecord,
    /// How many cells there were, the empty ones at the end included.
    pub width: usize,
    /// Whether it starts with `#`, `%` or `//`, outside quotes.
    pub marked: bool,
}

impl Record {
    /// A cell, which is empty past the end.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("")
    }

    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }
}

/// The records of a text that are not empty.
pub struct Records<'a> {
    text: &'a str,
    delimiter: u8,
    reader: csv::Reader<&'a [u8]>,
    raw: StringRecord,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        let reader = builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
        Self { text, delimiter, reader, raw: StringRecord::new() }
    }

    /// Reads the next record into `record`, and returns whether there was one.
    pub fn read(&mut self, record: &mut Record) -> Result<bool, Error> {
        loop {
            let (start, line) = (self.reader.position().byte() as usize, self.reader.position().line() as usize);
            if !self.reader.read_record(&mut self.raw).or_else(|error| fault(line, error.to_string()))? {
                return Ok(false);
            }
            let source = self.text.get(start..self.reader.position().byte() as usize).unwrap_or("");
            record.line = line + source.bytes().take_while(|&byte| byte == b'\n').count();
            let start = source.trim_start();
            record.marked = (start.starts_with(['#', '%']) || start.starts_with("//")) && !starts_with_error(start);
            // The csv crate lets a stray quote swallow the lines after it.
            let closed = |cell: &str| source.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
            if self.raw.as_slice().contains('\n') && self.raw.iter().any(|cell| cell.contains('\n') && !closed(cell)) {
                return fault(record.line, "a quote is opened and not closed");
            }
            self.tidy(record);
            if !record.cells.is_empty() {
                return Ok(true);
            }
        }
    }

    fn tidy(&self, record: &mut Record) {
        record.cells.clear();
        let cells = self.raw.iter().map(|cell| match cell.trim() {
            // A quote after a blank is not one to the csv crate.
            text if text.len() > 1 && cell.starts_with(' ') && text.starts_with('"') && text.ends_with('"') => {
                &text[1..text.len() - 1]
            }
            text => text,
        });
        if self.delimiter != BLANKS {
            let mut owed = 0;
            for cell in cells {
                owed += 1;
                if !cell.is_empty() {
                    (1..std::mem::take(&mut owed)).for_each(|_| record.cells.push_field(""));
                    record.cells.push_field(cell);
                }
            }
            record.width = self.raw.len();
            return;
        }
        // Among numbers, neighbouring words are one label.
        let words = cells.flat_map(|cell| cell.split('\t')).map(str::trim).filter(|word| !word.is_empty());
        let is_word = |word: &str| !is_number(word) && !is_missing(word);
        let labelled = words.clone().any(is_word) && words.clone().filter(|word| is_number(word)).count() > 1;
        let mut words = words.peekable();
        while let Some(word) = words.next() {
            if labelled && is_word(word) {
                let label: Vec<&str> =
                    [word].into_iter().chain(std::iter::from_fn(|| words.next_if(|word| is_word(word)))).collect();
                record.cells.push_field(&label.join(" "));
            } else {
                record.cells.push_field(word);
            }
        }
        record.width = record.cells.len();
    }

    /// Up to `limit` more records.
    pub fn take(&mut self, limit: usize) -> Result<Vec<Record>, Error> {
        let (mut records, mut record) = (Vec::new(), Record::default());
        while records.len() < limit && self.read(&mut record)? {
            records.push(std::mem::take(&mut record));
        }
        Ok(records)
    }
}

/// A spreadsheet's error value is a faulty cell, and no comment.
fn starts_with_error(line: &str) -> bool {
    let name = line.split(|c: char| !(c.is_ascii_uppercase() || "#/0".contains(c))).next().unwrap_or("");
    matches!(name, "#N/A" | "#NV") || (name.len() > 3 && line[name.len()..].starts_with(['!', '?']))
}

/// Whether a cell of a matrix says that there is no edge.
pub fn is_missing(cell: &str) -> bool {
    ["", "-", "–", "—", "∞", "NA", "N/A", "#N/A", "null", "none"].iter().any(|word| word.eq_ignore_ascii_case(cell))
}
