//! The matrix replies of routing services: OSRM's table, openrouteservice's and Valhalla's.

use super::value::Value;
use crate::error::Error;
use crate::format::input::Input;
use crate::format::options::Options;
use crate::format::read::text::{fault, quoted};
use crate::format::read::weights::describe;
use crate::format::rows::Rows;
use crate::problem::Problem;
use crate::problem::limits::{MAX_MATRIX_CITIES, check_size};

/// Reads a reply; `None` if the value is none.
pub fn read(value: &Value, options: &Options) -> Result<Option<Input>, Error> {
    if let Some(code) = value.text("code").filter(|&code| code != "Ok" && value.get("message").is_some()) {
        return fault(1, format!("this is a routing service's error, {}, and has no table", quoted(code)));
    }
    let table = value.get("sources_to_targets").unwrap_or(value);
    let legs: Vec<&Value> = table
        .items()
        .iter()
        .flat_map(|row| if row.items().is_empty() { std::slice::from_ref(row) } else { row.items() })
        .collect();
    let is_verbose = value.get("sources_to_targets").is_some() && !legs.is_empty();
    let has =
        |key: &str| is_verbose || table.get(key).is_some_and(|rows| matches!(rows.items(), [Value::Numbers(_), ..]));
    let key = match &options.columns[..] {
        _ if !has("durations") && !has("distances") => return Ok(None),
        [] => {
            if has("durations") {
                "durations"
            } else {
                "distances"
            }
        }
        [key] if ["durations", "duration", "time"].contains(&key.to_lowercase().as_str()) => "durations",
        [key] if ["distances", "distance"].contains(&key.to_lowercase().as_str()) => "distances",
        [key] if value.get(key).is_some() => return Ok(None),
        _ => {
            return Err(Error::InvalidOption(
                "for a routing service's reply, --columns takes durations or distances".into(),
            ));
        }
    };
    if !has(key) {
        return fault(1, format!("this reply has no {key}: ask the service for them, or leave out --columns"));
    }
    let problem = if is_verbose {
        from_legs(&legs, if key == "durations" { "time" } else { "distance" })?
    } else {
        square(table.get(key).unwrap_or(table).items())?
    };

    // Valhalla once wrapped its places in one more list.
    let places = |key: &str| {
        value.get(key).map(|places| match places.items() {
            [Value::List(inner)] => &inner[..],
            items => items,
        })
    };
    let place = |place: &Value| match place.get("location") {
        Some(Value::Numbers(numbers)) if let [lon, lat, ..] = numbers[..] => Some([lon, lat, 0.0]),
        _ => Some([place.number("lon")?, place.number("lat")?, 0.0]),
    };
    let located = |places: &[Value]| {
        places
            .iter()
            .map(|item| place(item).filter(|at| at.iter().all(|x| x.abs() <= 360.0)))
            .collect::<Option<Vec<_>>>()
    };
    let sources = places("sources").filter(|sources| sources.len() == problem.cities()).unwrap_or(&[]);
    let [from, to] = [Some(sources), places("destinations").or(places("targets"))]
        .map(|places| places.and_then(located).unwrap_or_default());
    // A place may be snapped to the road a little differently as a source and as a target.
    if from.iter().zip(&to).any(|(a, b)| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) > 0.01) {
        return fault(1, "the sources of this reply are not its destinations: ask for the same places as both");
    }
    let names = || sources.iter().map(|source| source.text("name").unwrap_or("").replace('\0', " "));
    let rows = names()
        .any(|name| !name.is_empty())
        .then(|| Rows::of_labels(names().collect::<Vec<_>>().iter().map(String::as_str)));
    let mut input = describe(problem, rows);
    input.summary += &format!("; the {key} of a routing service's reply");
    let squeeze = from.first().map_or(1.0, |first| first[1].to_radians().cos());
    input.display = from.iter().map(|&[lon, lat, _]| [lon * squeeze, lat, 0.0]).collect();
    Ok(Some(input))
}

/// Valhalla's long form, with an object for each pair.
fn from_legs(legs: &[&Value], key: &str) -> Result<Problem, Error> {
    let n = legs.len().isqrt();
    check_size(n, MAX_MATRIX_CITIES)?;
    let mut cells = vec![f64::NAN; legs.len()];
    for (at, leg) in legs.iter().enumerate() {
        let index = |key: &str, default: usize| {
            Some(leg.number(key).map_or(default, |index| index as usize)).filter(|&index| index < n)
        };
        match (index("from_index", at / n), index("to_index", at % n), leg.number(key)) {
            (Some(from), Some(to), Some(weight)) if n * n == legs.len() => cells[from * n + to] = weight,
            (_, _, None) => return fault(1, format!("entry {} of sources_to_targets has no {key}", at + 1)),
            _ => {
                return fault(
                    1,
                    format!(
                        "the {} entries of this reply are no square: ask for the same places as sources and targets",
                        legs.len()
                    ),
                );
            }
        }
    }
    Problem::from_matrix(cells.chunks(n))
}

/// A square of numbers.
pub fn square(rows: &[Value]) -> Result<Problem, Error> {
    let numbers = |(at, row): (usize, &Value)| match row {
        Value::Numbers(numbers) if numbers.len() == rows.len() => Ok(at),
        Value::Numbers(numbers) => {
            fault(1, format!("row {} has {} weights, and the matrix has {} rows", at + 1, numbers.len(), rows.len()))
        }
        _ => fault(1, format!("row {} of the matrix is not a list of numbers", at + 1)),
    };
    rows.iter().enumerate().try_for_each(|row| numbers(row).map(drop))?;
    Problem::from_matrix(
        rows.iter().filter_map(|row| if let Value::Numbers(numbers) = row { Some(numbers) } else { None }),
    )
}
