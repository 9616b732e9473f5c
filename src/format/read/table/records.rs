//! Splits a table into records of cells, which are trimmed unless they are in quotes.

use csv::StringRecord;
use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};

use crate::error::Error;
use crate::format::number::is_number;
use crate::format::read::bulk::Tail;
use crate::format::read::text::fault;

/// The delimiter that stands for any run of spaces and tabs. Among numbers, neighbouring words are one label...
pub const BLANKS: u8 = b' ';
/// ...but not under this one, which is no character.
pub const WORDS: u8 = 0x80;

/// One row of a table.
#[derive(Clone, Default)]
pub struct Record {
    pub line: usize,
    /// Without the empty ones at the end.
    pub cells: StringRecord,
    /// Where the numbers after them are, in a wide row.
    pub tail: std::ops::Range<usize>,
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

    /// The cells up to the last that is not empty.
    pub fn length(&self) -> usize {
        self.cells.len() + self.tail.len()
    }

    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count() + self.tail.len()
    }

    /// Whether it is only a word that ends a file.
    pub fn ends_file(&self) -> bool {
        self.cells.len() == 1 && ["EOF", "END"].iter().any(|word| word.eq_ignore_ascii_case(self.cell(0)))
    }

    /// Adds a cell. Empty ones wait until one follows that is not.
    #[inline]
    fn push(&mut self, cell: &str) {
        self.width += 1;
        if !cell.is_empty() {
            (self.cells.len() + 1..self.width).for_each(|_| self.cells.push_field(""));
            self.cells.push_field(cell);
        }
    }
}

/// The records of a text that are not empty.
pub struct Records<'a> {
    rest: &'a str,
    line: usize,
    delimiter: u8,
    /// Only lines with quotes need it, and it is dear to make.
    reader: Option<Box<csv_core::Reader>>,
    field: Vec<u8>,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        Self { rest: text, line: 1, delimiter, reader: None, field: Vec::new() }
    }

    /// Reads the next record into `record`, and returns whether there was one.
    pub fn read(&mut self, record: &mut Record) -> Result<bool, Error> {
        self.read_with(record, |_| None)
    }

    /// [`Self::read`] for a text of which some lines have a tail.
    pub fn read_with<'t>(
        &mut self,
        record: &mut Record,
        tail_of: impl Fn(usize) -> Option<&'t Tail>,
    ) -> Result<bool, Error> {
        while !self.rest.is_empty() {
            let (text, after) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
            let (start, tail) = (text.trim_start(), tail_of(self.line));
            record.cells.clear();
            (record.line, record.width, record.tail) = (self.line, 0, 0..0);
            record.marked = (start.starts_with(['#', '%']) || start.starts_with("//")) && !starts_with_error(start);
            if text.contains('"') {
                self.with_quotes(record)?;
            } else {
                (self.rest, self.line) = (after, self.line + 1);
                match self.delimiter {
                    BLANKS | WORDS => self.words(text.split_whitespace().map(|word| (word, false)), record),
                    delimiter => text.split(char::from(delimiter)).for_each(|cell| record.push(cell.trim())),
                }
            }
            if let Some(tail) = tail {
                (record.cells.len()..record.width).for_each(|_| record.cells.push_field(""));
                (record.tail, record.width) = (tail.cells.clone(), record.width + tail.cells.len() + tail.empty);
            }
            // The rule under the header of a Markdown table.
            let is_rule =
                || record.cells.iter().all(|cell| cell.trim_matches(['-', ':']).is_empty()) && text.contains("--");
            if !(record.cells.is_empty() || (self.delimiter == b'|' && is_rule())) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Reads a record that may go on over several lines.
    fn with_quotes(&mut self, record: &mut Record) -> Result<(), Error> {
        let (delimiter, mut words) = (if self.delimiter == WORDS { BLANKS } else { self.delimiter }, Vec::new());
        let new = || Box::new(ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build());
        let (reader, mut ended) = (self.reader.get_or_insert_with(new), false);
        while !ended {
            // A quote after blanks is not one to the csv crate.
            let unpadded = self.rest.trim_start_matches(|c: char| c == ' ' || (c == '\t' && delimiter != b'\t'));
            let (quoted, mut used, mut length) = (unpadded.starts_with('"'), 0, 0);
            let source = if quoted || delimiter == BLANKS { unpadded } else { self.rest };
            loop {
                self.field.resize(self.field.len().max(2 * length + 64), 0);
                let (result, read, written) = reader.read_field(&source.as_bytes()[used..], &mut self.field[length..]);
                (used, length) = (used + read, length + written);
                ended = !matches!(result, ReadFieldResult::Field { record_end: false });
                if matches!(result, ReadFieldResult::Field { .. } | ReadFieldResult::End) {
                    break;
                }
            }
            let (cell, (raw, rest)) = (String::from_utf8_lossy(&self.field[..length]), source.split_at(used));
            // The csv crate lets a stray quote swallow the lines after it.
            if cell.contains('\n') && !raw.starts_with(&format!("\"{}\"", cell.replace('"', "\"\""))) {
                return fault(record.line, "a quote is opened and not closed");
            }
            (self.rest, self.line) = (rest, self.line + raw.matches('\n').count());
            // Blanks after the closing quote are outside it.
            let outside = raw
                .trim_end_matches([char::from(delimiter), '\n'])
                .rsplit('"')
                .next()
                .filter(|after| after.trim().is_empty());
            let cell = if quoted && !cell.trim().is_empty() {
                cell.strip_suffix(outside.unwrap_or("")).unwrap_or(&cell)
            } else {
                cell.trim()
            };
            if delimiter == BLANKS {
                words.extend(
                    cell.split('\t').filter(|word| !word.is_empty() || quoted).map(|word| (word.to_owned(), quoted)),
                );
            } else {
                record.push(cell);
            }
        }
        self.words(words.iter().map(|(word, quoted)| (word.as_str(), *quoted)), record);
        Ok(())
    }

    /// Adds words that blanks have parted, each with whether it was in quotes.
    fn words<'w>(&self, words: impl Iterator<Item = (&'w str, bool)> + Clone, record: &mut Record) {
        let is_word = |&(word, quoted): &(&str, bool)| !quoted && !is_number(word) && !is_missing(word);
        let has_numbers = || words.clone().filter(|word| is_number(word.0)).nth(1).is_some();
        let may_be_word =
            |word: (&str, bool)| !word.0.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') && is_word(&word);
        let labelled = self.delimiter == BLANKS && words.clone().any(may_be_word) && has_numbers();
        let mut words = words.peekable();
        while let Some(word) = words.next() {
            if labelled && is_word(&word) {
                let label: Vec<&str> = [word]
                    .into_iter()
                    .chain(std::iter::from_fn(|| words.next_if(is_word)))
                    .map(|word| word.0)
                    .collect();
                record.push(&label.join(" "));
            } else {
                record.push(word.0);
            }
        }
    }
}

/// A spreadsheet's error value is a faulty cell, and no comment.
fn starts_with_error(line: &str) -> bool {
    let name = line.split(|c: char| !(c.is_ascii_uppercase() || "#/0".contains(c))).next().unwrap_or("");
    matches!(name, "#N/A" | "#NV") || (name.len() > 3 && line[name.len()..].starts_with(['!', '?']))
}

/// Whether a cell of a matrix says that there is no edge.
pub fn is_missing(cell: &str) -> bool {
    ["", "-", "–", "—", "∞", "NA", "N/A", "#N/A", "null", "none"]
        .iter()
        .any(|word| word.eq_ignore_ascii_case(cell.trim()))
}
