//! Settles whether a table writes `1.5` or `1,5`.

use crate::error::Error;
use crate::format::number::{Decimal, parse};
use crate::format::text::{fault, quoted};

/// What the cells seen so far say of the decimal separator.
#[derive(Default)]
pub struct Evidence {
    /// The separator of the first number that only one of them can read.
    pub settled: Option<Decimal>,
    /// The first number that both can read, differently, and its line.
    doubtful: Option<(usize, String)>,
    /// Whether a number other than 0 had no separator.
    bare: bool,
}

impl Evidence {
    pub fn see(&mut self, line: usize, cell: &str) {
        if self.settled.is_some() {
            return;
        }
        if !cell.contains(['.', ',']) {
            self.bare |= cell.bytes().any(|byte| matches!(byte, b'1'..=b'9'));
            return;
        }
        match (parse(cell, Decimal::Point), parse(cell, Decimal::Comma)) {
            (Some(_), None) => self.settled = Some(Decimal::Point),
            (None, Some(_)) => self.settled = Some(Decimal::Comma),
            (Some(_), Some(_)) if self.doubtful.is_none() => self.doubtful = Some((line, cell.into())),
            _ => {}
        }
    }

    /// The separator. Where every number could hold a thousands separator instead, a point is a
    /// decimal point and, between semicolons, a comma is a decimal comma. But points in only some
    /// numbers between semicolons, and commas elsewhere, are really either.
    pub fn verdict(self, delimiter: u8) -> Result<Decimal, Error> {
        let (None, Some((line, cell))) = (self.settled, self.doubtful) else {
            return Ok(self.settled.unwrap_or(Decimal::Point));
        };
        match (cell.contains(','), delimiter == b';') {
            (true, true) => Ok(Decimal::Comma),
            (false, semicolons) if !(semicolons && self.bare) => Ok(Decimal::Point),
            _ => {
                let cause = format!("the separator in {} could mark decimals or thousands", quoted(&cell));
                fault(line, cause + ": give --decimal point or --decimal comma")
            }
        }
    }
}
