//! Reads a tour from a table with a column of cities, and perhaps one of their positions.

use std::collections::HashMap;

use super::table::delimiter::find_delimiter;
use super::table::names::Role;
use super::table::records::{Record, Records};
use super::table::top::counts_up;
use super::text::fault;
use crate::error::Error;
use crate::format::input::Input;
use crate::format::labels::{canonical, folded};

/// A wider table is no list of cities.
const MAX_COLUMNS: usize = 50;

/// The cities in order. `None` if no column names each of them once.
pub fn read(text: &str, input: &Input) -> Option<Result<Vec<usize>, Error>> {
    let n = input.problem.cities();
    let by_label: HashMap<_, usize> = (0..n).filter_map(|city| Some((canonical(input.label(city)?), city))).collect();
    let labelled = |cell: &str| {
        by_label.get(&canonical(cell)).or_else(|| by_label.get(&canonical(cell.strip_prefix('\'')?))).copied()
    };
    let mut delimiters = [find_delimiter(text), b',', b';', b'\t'].into_iter();
    delimiters.find_map(|delimiter| {
        let (mut records, mut record, mut rows) = (Records::new(text, delimiter), Record::default(), Vec::new());
        while rows.len() <= n + 2 && records.read(&mut record).ok()? {
            rows.extend((!record.marked || labelled(record.cell(0)).is_some()).then(|| record.clone()));
        }
        let is_header =
            |first: &Record| first.numbers() == 0 && !first.cells.iter().any(|cell| labelled(cell).is_some());
        let header = is_header(rows.first()?).then(|| rows.remove(0));
        (rows.len() == n || rows.len() == n + 1).then(|| columns(header.as_ref(), &rows, input, &labelled))?
    })
}

fn columns(
    header: Option<&Record>,
    rows: &[Record],
    input: &Input,
    labelled: &dyn Fn(&str) -> Option<usize>,
) -> Option<Result<Vec<usize>, Error>> {
    let (n, width) = (input.problem.cities(), rows[0].cells.len().min(MAX_COLUMNS));
    let name = |column: usize| header.map_or("", |header| header.cell(column));
    let numbers =
        |column: usize| rows.iter().map(|row| row.cell(column).parse::<usize>().ok()).collect::<Option<Vec<_>>>();
    let is_position = |&column: &usize| {
        Role::Order.fit(name(column)) > 0 && Role::Id.fit(name(column)).max(Role::Label.fit(name(column))) < 2
    };
    let positions = (0..width).filter(is_position).find_map(|column| Some((column, numbers(column)?)));
    let mut order: Vec<usize> = (0..rows.len()).collect();
    positions.iter().for_each(|(_, positions)| order.sort_by_key(|&row| positions[row]));

    // A closed route often has its first city again at its end.
    let whole = |cities: Vec<usize>| {
        let (mut tour, mut seen) = (order.iter().map(|&row| cities[row]).collect::<Vec<_>>(), vec![false; n]);
        tour.pop_if(|&mut last| rows.len() > n && last == cities[order[0]]);
        (tour.len() == n
            && tour.iter().all(|&city| seen.get_mut(city).is_some_and(|seen| !std::mem::replace(seen, true))))
        .then_some(tour)
    };
    let by_label = |column: usize| whole(rows.iter().map(|row| labelled(row.cell(column))).collect::<Option<_>>()?);
    let by_number = |column: usize| {
        let numbers = numbers(column)?;
        let first = usize::from(!numbers.contains(&0));
        whole(numbers.into_iter().map(|number| number - first).collect())
    };
    let own_name = input.rows.as_ref().and_then(|rows| rows.label_name()).map(folded);
    let others: Vec<usize> =
        (0..width).filter(|&column| positions.as_ref().is_none_or(|own| own.0 != column)).collect();
    // A number from 1 to the number of cities is a place in the input, unless its column is named like the labels.
    let has_labels = |&column: &usize| by_number(column).is_none() || own_name == Some(folded(name(column)));
    let named = |&column: &usize| {
        Role::Id.fit(name(column)).max(Role::Label.fit(name(column))) > 0
            || name(column).to_lowercase().contains("vertex")
    };
    let is_counter =
        |&column: &usize| width > 1 && positions.is_none() && counts_up(rows.iter().map(|row| row.cell(column)));
    let mut candidates: Vec<usize> =
        others.iter().copied().filter(|column| !is_counter(column) && by_number(*column).is_some()).collect();
    let labels =
        others.iter().filter(|column| !is_counter(column) && has_labels(column)).find_map(|&column| by_label(column));
    if candidates.iter().any(named) {
        candidates.retain(named);
    }
    let is_sure = |column: &usize| {
        positions.is_some()
            || (named(column) && !others.iter().any(|other| is_counter(other) && Role::From.fit(name(*other)) > 0))
    };
    match (labels, &candidates[..]) {
        (Some(tour), _) => Some(Ok(tour)),
        (_, [column]) if is_sure(column) => by_number(*column).map(Ok),
        (_, []) => None,
        _ => Some(fault(
            rows[0].line,
            "it is not clear which column has the cities and which their order: name them position and city in a header",
        )),
    }
}
