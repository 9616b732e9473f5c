//! JSON: points, objects with coordinates, edges, strokes or matrix rows, bare or under a key.

mod geo;
mod reply;
pub mod value;

use std::collections::HashMap;

use super::table::names::Role;
use super::table::sheet::Sheet;
use super::text::{fault, quoted};
use super::weights::describe;
use crate::error::Error;
use crate::format::input::Input;
use crate::format::number::Decimal;
use crate::format::options::{Format, Options};
use crate::problem::limits::{MAX_MATRIX_CITIES, check_size};
use value::Value;

/// Parts of a key that say that its rows are weights.
const WEIGHTS: [&str; 6] = ["matri", "dist", "dura", "cost", "weight", "time"];
/// Objects may have this many different keys, so that their table stays in proportion to the file.
const MAX_KEYS: usize = 200;

/// Reads a problem.
pub fn read(value: &Value, options: &Options) -> Result<Input, Error> {
    if geo::is_geojson(value) {
        return geo::read(value, options);
    }
    if let Some(input) = reply::read(value, options)? {
        return Ok(input);
    }
    let mut options = Options { decimal: options.decimal.or(Some(Decimal::Point)), ..options.clone() };
    let (mut lists, mut others) = (Vec::new(), Vec::new());
    find("", value, &mut lists, &mut others);
    if let [key] = &options.columns[..]
        && lists.iter().any(|list| list.0.eq_ignore_ascii_case(key))
    {
        lists.retain(|list| list.0.eq_ignore_ascii_case(key));
        options.columns.clear();
    }
    // Each list says whether it is a problem, and only one may be.
    let mut readings: Vec<(&str, Result<Input, Error>)> =
        lists.iter().map(|&(key, list)| (key, table(key, list, &options))).collect();
    readings.sort_by_key(|reading| reading.1.is_err());
    if let [(first, _), (second, Ok(_)), ..] = &readings[..] {
        return fault(
            1,
            format!(
                "both {} and {} could be the problem: choose one with --columns, such as --columns {first}",
                quoted(first),
                quoted(second)
            )
            .replace(char::is_control, " "),
        );
    }
    let mut readings = readings.into_iter();
    let Some((key, input)) = readings.next() else {
        return fault(1, "found no list of points, of objects with coordinates, or of matrix rows in this JSON");
    };
    let mut input = input?;
    input.summary += &if key.is_empty() { "; JSON".into() } else { format!("; JSON, under {}", quoted(key)) };
    let left: Vec<String> = readings.map(|reading| reading.0).chain(others).take(10).map(quoted).collect();
    input.notes.extend((!left.is_empty()).then(|| format!("the data under {} was left out", left.join(", "))));
    Ok(input)
}

/// Collects the values that are shaped like a table, and the keys of other values that hold numbers.
fn find<'a>(key: &'a str, value: &'a Value, lists: &mut Vec<(&'a str, &'a Value)>, others: &mut Vec<&'a str>) {
    let is_row = |value: &Value| match value {
        Value::Numbers(numbers) => !numbers.is_empty(),
        Value::Object(entries) => {
            entries.iter().all(|entry| !matches!(entry.1, Value::List(_)))
                && entries.iter().any(|entry| matches!(entry.1, Value::Number(_) | Value::Numbers(_)))
        }
        _ => false,
    };
    match value {
        Value::List(items) if items.iter().any(|item| !matches!(item, Value::Text(_) | Value::Number(_))) => {
            lists.push((key, value))
        }
        Value::Object(entries) if columns(entries).len() > 1 && names_columns(entries) => lists.push((key, value)),
        Value::Object(entries) if entries.len() > 2 && entries.iter().all(|entry| is_row(&entry.1)) => {
            lists.push((key, value))
        }
        Value::Object(entries) => {
            let has_place =
                entries.iter().any(|entry| [Role::X, Role::Latitude].iter().any(|role| role.fit(&entry.0) == 2));
            others.extend(has_place.then_some(key));
            entries.iter().for_each(|(key, value)| find(key, value, lists, others));
        }
        Value::Numbers(numbers) if numbers.len() > 1 => others.push(key),
        _ => {}
    }
}

/// The entries that are lists of single values, as cells.
fn columns(entries: &[(String, Value)]) -> Vec<(&str, Vec<String>)> {
    let cells = |value: &Value| match value {
        Value::Numbers(numbers) => Some(numbers.iter().map(|&number| Value::Number(number).cell()).collect()),
        Value::List(items) if matches!(items[0], Value::Text(_)) => Some(items.iter().map(Value::cell).collect()),
        Value::Object(entries) if entries.first().is_some_and(|entry| entry.0 == "0") => {
            Some(entries.iter().map(|entry| entry.1.cell()).collect())
        }
        _ => None,
    };
    entries.iter().filter_map(|(key, value)| Some((key.as_str(), cells(value)?))).collect()
}

/// Whether the keys of an object name columns rather than cities.
fn names_columns(entries: &[(String, Value)]) -> bool {
    let has = |role: Role| entries.iter().any(|entry| role.fit(&entry.0) == 2);
    entries.len() <= MAX_KEYS && ((has(Role::X) && has(Role::Y)) || (has(Role::Latitude) && has(Role::Longitude)))
}

fn table(key: &str, value: &Value, options: &Options) -> Result<Input, Error> {
    let (mut sheet, mut options) = (Sheet::default(), options.clone());
    let rows: Vec<(Option<&str>, &Value)> = match value {
        Value::Object(entries) if names_columns(entries) && columns(entries).len() > 1 => {
            let columns = columns(entries);
            sheet.row(columns.iter().map(|column| column.0));
            let height = columns.iter().map(|column| column.1.len()).max().unwrap_or(0);
            (0..height)
                .for_each(|row| sheet.row(columns.iter().map(|column| column.1.get(row).map_or("?", String::as_str))));
            return sheet.read(&options, "item", 1);
        }
        Value::Object(entries) => entries.iter().map(|(name, row)| (Some(name.as_str()), row)).collect(),
        list => list.items().iter().map(|row| (None, row)).collect(),
    };
    let says_weights = WEIGHTS.iter().any(|word| key.to_lowercase().contains(word));
    match rows[0] {
        (None, Value::Numbers(first))
            if options.format.is_none()
                && options.columns.is_empty()
                && first.len() == rows.len()
                && (says_weights || rows.len() > 4) =>
        {
            return Ok(describe(reply::square(value.items())?, None));
        }
        (_, Value::Object(_)) => return objects(&rows)?.read(&options, "item", 1),
        (_, Value::List(ends)) if matches!(ends[..], [Value::Numbers(_), Value::Numbers(_)]) => {
            options.format = options.format.or(Some(Format::Strokes))
        }
        // A key that names the rows settles what a small square is.
        (_, Value::Numbers(_)) if !key.is_empty() && !says_weights && rows.len() <= 3 => {
            options.format = options.format.or(Some(Format::Points))
        }
        _ => {}
    }
    fn flatten(value: &Value, cells: &mut Vec<String>) {
        match value {
            Value::Numbers(numbers) => cells.extend(numbers.iter().map(|&number| flat(&Value::Number(number)))),
            Value::List(items) => items.iter().for_each(|item| flatten(item, cells)),
            other => cells.push(flat(other)),
        }
    }
    fn flat(value: &Value) -> String {
        Some(value.cell()).filter(|cell| !cell.is_empty()).unwrap_or_else(|| "null".into())
    }
    for (name, row) in rows {
        let mut cells = Vec::from_iter(name.map(String::from));
        flatten(row, &mut cells);
        sheet.row(if cells.is_empty() { vec!["null".into()] } else { cells });
    }
    sheet.read(&Options { header: Some(false), ..options }, "item", 0)
}

/// A table with a column for each key. A key inside another is named by both.
fn objects(rows: &[(Option<&str>, &Value)]) -> Result<Sheet, Error> {
    fn flatten<'a>(prefix: &str, value: &'a Value, cells: &mut Vec<(String, &'a Value)>) {
        match value {
            Value::Object(entries) => entries.iter().for_each(|(key, value)| {
                flatten(&format!("{prefix}{}{key}", if prefix.is_empty() { "" } else { "_" }), value, cells)
            }),
            _ => cells.push((prefix.into(), value)),
        }
    }
    // An object of objects may be a matrix, whose columns come in the order of its rows.
    let is_matrix =
        rows[0].0.is_some() && rows.iter().skip(1).any(|row| row.0.is_some_and(|name| rows[0].1.get(name).is_some()));
    let mut header: Vec<String> = rows.iter().filter(|_| is_matrix).filter_map(|row| row.0.map(String::from)).collect();
    let mut column_of: HashMap<String, usize> = header.iter().cloned().zip(0..).collect();
    let (most, mut table) = (header.len() + MAX_KEYS, Vec::new());
    if is_matrix {
        check_size(rows.len(), MAX_MATRIX_CITIES)?;
    }
    for (_, row) in rows {
        let mut cells = Vec::new();
        flatten("", row, &mut cells);
        let mut place =
            |key: String| *column_of.entry(key).or_insert_with_key(|key| (header.len(), header.push(key.clone())).0);
        table.push(cells.into_iter().map(|(key, value)| (place(key), value)).collect::<Vec<_>>());
        if header.len() > most {
            return fault(1, format!("the objects have more than {MAX_KEYS} different keys"));
        }
    }
    let mut sheet = Sheet::default();
    sheet.row(
        rows[0].0.map(|_| if is_matrix { "" } else { "name" }).into_iter().chain(header.iter().map(String::as_str)),
    );
    for ((name, _), cells) in rows.iter().zip(table) {
        let mut row = vec![String::new(); header.len()];
        cells.into_iter().for_each(|(column, value)| row[column] = value.cell());
        // An empty row would be passed over.
        if let Some(first) = row.iter().all(String::is_empty).then(|| row.first_mut()).flatten() {
            *first = "null".into();
        }
        sheet.row(name.map(String::from).into_iter().chain(row));
    }
    Ok(sheet)
}
