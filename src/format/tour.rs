//! Reads a tour back: a TSPLIB tour, a bare list of numbers, JSON, or the input's rows as CSV.

use std::collections::HashMap;

use super::number::{Decimal, parse};
use super::scanner::Scanner;
use super::table::delimiter::find_delimiter;
use super::table::records::{Record, Records};
use super::text::{fault, quoted};
use super::{Input, tsplib};
use crate::error::Error;

/// The cities that a text names, counted from 0. Whether they make a tour is not checked here.
pub fn read(text: &str, input: &Input) -> Result<Vec<usize>, Error> {
    let n = input.problem.cities();
    let as_rows = || rows(text, input);
    // A label can look like the start of another form.
    let or_rows = |error: Error| as_rows().ok().filter(|tour| tour.len() == n).ok_or(error);
    if text.trim_start().starts_with('{') {
        return json(text, n).or_else(or_rows);
    }
    let has_keyword = |line: &str| match Scanner::new(line).keyword() {
        Some(word) => word == "TOUR_SECTION" || (word == "TOUR" && line.contains(':')),
        None => false,
    };
    if text.lines().take(200).any(has_keyword) {
        return listed(text, n, true).or_else(or_rows);
    }
    // Rows of whole numbers also look like a list, but one too long.
    match listed(text, n, false) {
        Ok(tour) if tour.len() == n => Ok(tour),
        Ok(tour) => as_rows().or(Ok(tour)),
        Err(error) if text.lines().all(|line| !line.contains([',', ';', '\t'])) => as_rows().or(Err(error)),
        Err(_) => as_rows(),
    }
}

fn listed(text: &str, n: usize, has_header: bool) -> Result<Vec<usize>, Error> {
    let mut scanner = Scanner::new(text);
    while has_header && let Some(keyword) = scanner.keyword() {
        match keyword.as_str() {
            "TOUR_SECTION" | "TOUR" => break,
            "DIMENSION" => match tsplib::dimension_value(&mut scanner)? {
                size if size != n => {
                    return fault(
                        scanner.line,
                        format!("the tour's DIMENSION is {size} and the problem has {n} cities"),
                    );
                }
                _ => {}
            },
            _ => drop(scanner.value()),
        }
    }
    let mut tour = Vec::new();
    while scanner.at_number()
        && let Some(city) = scanner.city(n)?
    {
        tour.push(city);
    }
    // TSPLIB ends the section with one more -1.
    if scanner.peek() == "-1" {
        scanner.value();
    }
    match scanner.peek() {
        word if word.is_empty() || word.eq_ignore_ascii_case("EOF") => Ok(tour),
        word => fault(scanner.line, format!("expected the end of the tour, found {}", quoted(word))),
    }
}

fn json(text: &str, n: usize) -> Result<Vec<usize>, Error> {
    let value: serde_json::Value =
        serde_json::from_str(text).or_else(|error| fault(error.line(), format!("not JSON: {error}")))?;
    let Some(tour) = value["tour"].as_array() else {
        return fault(1, "the JSON object has no \"tour\" array");
    };
    let city = |id: &serde_json::Value| match id.as_u64() {
        Some(id) if (1..=n as u64).contains(&id) => Ok(id as usize - 1),
        _ => Err(Error::InvalidTour(format!("{} is not a city's number from 1 to {n}", quoted(&id.to_string())))),
    };
    tour.iter().map(city).collect()
}

/// Matches each row with one of the input's. Equal rows are given out in input order, but for the
/// chosen ends.
fn rows(text: &str, input: &Input) -> Result<Vec<usize>, Error> {
    let problem = &input.problem;
    let mut cities = HashMap::<String, Vec<usize>>::new();
    let mut order: Vec<usize> = (0..problem.cities()).rev().collect();
    order.sort_by_key(|&city| (Some(city as u32) == problem.start, Some(city as u32) != problem.end));
    for city in order {
        cities.entry(key(input.row(city).iter().map(AsRef::as_ref))).or_default().push(city);
    }
    let header = input.header().map(|header| key(header.into_iter()));
    let matched = |delimiter: u8| {
        let (mut records, mut record, mut tour) = (Records::new(text, delimiter), Record::default(), Vec::new());
        let mut used = HashMap::<String, usize>::new();
        while records.read(&mut record)? {
            let key = key(record.cells.iter());
            match cities.get(&key) {
                Some(equal) => {
                    let count = used.entry(key).or_default();
                    *count += 1;
                    match equal.len().checked_sub(*count) {
                        Some(at) => tour.push(equal[at]),
                        None => return fault(record.line, "this row comes more often than in the input"),
                    }
                }
                None if record.marked
                    || Some(&key) == header.as_ref()
                    || (tour.is_empty() && record.numbers() == 0) => {}
                None => return fault(record.line, "this is neither a city's number nor a row of the input"),
            }
        }
        Ok(tour)
    };
    matched(input.delimiter()).ok().filter(|tour| !tour.is_empty()).map_or_else(|| matched(find_delimiter(text)), Ok)
}

/// A row in a form that survives a spreadsheet: numbers by value, and text without its guard.
fn key<'a>(cells: impl Iterator<Item = &'a str>) -> String {
    let mut key = String::new();
    for cell in cells {
        match parse(cell, Decimal::Comma).filter(|_| !cell.contains('.')).or_else(|| parse(cell, Decimal::Point)) {
            // Longer numbers are ids, which an `f64` would confuse.
            Some(number) if number.abs() < 1e15 => key += &number.to_string(),
            _ => key += cell.trim_start_matches('\''),
        }
        key.push('\0');
    }
    key.truncate(key.trim_end_matches('\0').len());
    key
}
