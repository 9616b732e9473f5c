//! Finds the character between cells.

use super::names::names_coordinates;
use super::records::{BLANKS, Record, Records};
use crate::format::number::is_number;

/// The delimiter that Excel's `sep=` line names, or else the one under which the first lines make
/// the most sense: a header of coordinates, then the most digits in numbers, then even rows.
pub fn find_delimiter(text: &str) -> u8 {
    if let [b's', b'e', b'p', b'=', delimiter @ 1..0x80, b'\n', ..] = text.as_bytes() {
        return *delimiter;
    }
    let mut size = 0;
    let short = |line: &&str| std::mem::replace(&mut size, line.len()) < 10_000;
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).take(200).take_while(short).collect();
    let sample = lines.join("\n");
    let score = |&delimiter: &u8| {
        let (mut records, mut record) = (Records::new(&sample, delimiter), Record::default());
        let (mut named, mut digits, mut widths) = (false, 0, Vec::new());
        // Rows that are marked like comments, or are faulty, are still rows under a header.
        let (mut faulty, mut has_row) = (false, false);
        while records.read(&mut record).inspect_err(|_| faulty = true).unwrap_or(false) {
            named |= !record.marked && digits == 0 && names_coordinates(&record);
            has_row |= record.numbers() > 1;
            if !record.marked && record.width > 1 && (record.numbers() > 1 || delimiter != BLANKS) {
                let numbers = record.cells.iter().filter(|cell| is_number(cell));
                digits += numbers.map(|cell| cell.bytes().filter(u8::is_ascii_digit).count()).sum::<usize>();
                widths.extend((record.numbers() > 1).then_some(record.width));
            }
        }
        (named && (digits > 0 || has_row || faulty), digits, widths.windows(2).all(|pair| pair[0] == pair[1]))
    };
    // The last of equals wins.
    [BLANKS, b',', b'|', b';', b'\t'].into_iter().max_by_key(score).unwrap_or(b',')
}
