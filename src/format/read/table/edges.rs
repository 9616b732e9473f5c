//! A table with a row for each edge: from, to and its weight.

use std::collections::{HashMap, HashSet};

use super::body::{Body, Wanted, named_header};
use super::matrix::weight;
use super::names::{Role, edge_ends};
use super::reading::{Claim, Reading, Table};
use super::records::Record;
use crate::error::Error;
use crate::format::number::is_number;
use crate::format::read::text::{fault, quoted};
use crate::format::read::weights::describe;
use crate::format::rows::Rows;
use crate::problem::Problem;
use crate::problem::limits::{MAX_MATRIX_CITIES, check_size, reserve};
use crate::problem::matrix::Cells;

const WANTED: Wanted = Wanted {
    is_row: |record| record.cells.len() > 2 && record.numbers() > 0,
    is_header: |record| edge_ends(record).is_some(),
};
/// Fewer rows than this list every pair of their ids by chance.
const MIN_ROWS: usize = 6;

/// Names of two ends, unless there are coordinates too; or three columns in which ids come again and pairs do not.
pub fn claim(table: &Table, as_points: Claim) -> Claim {
    let columns = &table.options.columns;
    if let Some((_, header)) = named_header(table, WANTED).filter(|(_, header)| edge_ends(header).is_some()) {
        let chosen = |name: &String| Role::From.fit(name) > 0 && Role::X.fit(name).max(Role::Latitude.fit(name)) == 0;
        let is_sure = columns.len() == 1 || (columns.len() == 3 && chosen(&columns[0]));
        // Without a weight, the names may be those of a time window.
        let has_weight = header.cells.len() == 3 || !Role::Weight.columns(&header).is_empty();
        return if is_sure {
            Claim::NamesAndPattern
        } else if as_points == Claim::Names {
            Claim::None
        } else if has_weight {
            Claim::Names
        } else {
            Claim::Cells
        };
    }
    let Ok(Some(body)) = Body::find(table, WANTED) else { return Claim::None };
    let is_id = |cell: &str| cell.parse::<u32>().is_ok() || (!cell.is_empty() && !is_number(cell));
    let is_edge =
        |row: &&Record| row.length() == 3 && is_id(row.cell(0)) && is_id(row.cell(1)) && is_number(row.cell(2));
    if !columns.is_empty() || table.options.metric.is_some() || body.rows.len() < 3 || !body.rows.iter().all(is_edge) {
        return Claim::None;
    }
    let (mut ids, mut pairs, mut starts) = (HashMap::<String, u32>::new(), HashSet::new(), HashSet::new());
    let (mut fits, mut has_words) = (true, true);
    let read = body.each(&[2], |row| {
        let [from, to] = [0, 1].map(|column| {
            let count = ids.len() as u32;
            *ids.entry(row.cell(column).into()).or_insert(count)
        });
        starts.insert(from);
        has_words &= row.numbers() == 1;
        fits = is_edge(&row)
            && ids.len() <= MAX_MATRIX_CITIES
            && if from == to { row.cell(2).parse() == Ok(0.0) } else { pairs.insert([from, to]) };
        Ok(fits || has_words)
    });
    let (n, count) = (ids.len(), pairs.len());
    let is_complete = count >= MIN_ROWS
        && (count == n * (n - 1) || (2 * count == n * (n - 1) && pairs.iter().all(|&[a, b]| !pairs.contains(&[b, a]))));
    match read {
        Ok(()) if has_words || (fits && is_complete) => Claim::Pattern,
        Ok(()) if fits && count >= n.max(MIN_ROWS) && starts.len() < count => Claim::Cells,
        _ => Claim::None,
    }
}

/// The columns of from, to and the weight.
fn columns(body: &Body) -> Result<[usize; 3], Error> {
    let named = body.header.as_ref().and_then(edge_ends);
    let [from, to] = named.unwrap_or([0, 1]);
    let others =
        |columns: Vec<usize>| columns.into_iter().filter(|&column| column != from && column != to).collect::<Vec<_>>();
    let weights =
        body.header.as_ref().map(|header| others(Role::Weight.columns(header))).filter(|weights| !weights.is_empty());
    let weights =
        weights.unwrap_or_else(|| others(if body.width == 3 { vec![0, 1, 2] } else { body.columns_by(is_number).0 }));
    match (&body.table.options.columns[..], &weights[..]) {
        ([from, to, weight], _) => Ok([body.column(from)?, body.column(to)?, body.column(weight)?]),
        ([weight], _) => Ok([from, to, body.column(weight)?]),
        ([], &[weight]) => Ok([from, to, weight]),
        ([], &[a, b, ..]) => fault(
            body.line,
            format!(
                "columns {} and {} could both be the weight: choose one with --columns",
                body.name(a),
                body.name(b)
            ),
        ),
        ([], []) => fault(body.line, "found no column of weights beside from and to: name the three with --columns"),
        _ => {
            Err(Error::InvalidOption("for edges, --columns takes from, to and the weight, or the weight alone".into()))
        }
    }
}

/// Reads the edges. Cities count in the order in which they first come.
pub fn read(table: &Table) -> Reading {
    let Some(body) = Body::find(table, WANTED)? else {
        return fault(1, "found no row with from, to and a weight");
    };
    let [from, to, column] = columns(&body)?;
    let mut numbers = body.numbers(&[column])?;
    let (mut city_of, mut labels, mut edges, mut count) =
        (HashMap::<String, u32>::new(), Vec::<String>::new(), Vec::new(), 0);
    body.each(&[column], |row| {
        let mut city = |column: usize| match (row.cell(column), city_of.get(row.cell(column))) {
            ("", _) => fault(row.line, format!("column {} is empty", column + 1)),
            (_, Some(&city)) => Ok(city),
            (label, None) => {
                city_of.insert(label.into(), labels.len() as u32);
                labels.push(label.into());
                check_size(labels.len(), MAX_MATRIX_CITIES).map(|()| labels.len() as u32 - 1)
            }
        };
        let ends = [city(from)?, city(to)?].map(|city| city as usize);
        if ends[0] != ends[1] {
            edges.push((ends, weight(&mut numbers, row, column)?));
        }
        count += 1;
        Ok(true)
    })?;
    let (n, mut notes) = (labels.len(), body.notes(&[column], count)?);
    if edges.len() + 1 < n {
        return fault(body.line, format!("{} edges cannot join {n} cities", edges.len()));
    }

    // The cheapest of a pair comes first, and stays.
    edges.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    if let Some(pair) = edges.windows(2).find(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1) {
        let [from, to] = pair[0].0.map(|city| quoted(&labels[city]));
        notes
            .push(format!("where an edge is listed with several weights, as from {from} to {to}, the least was taken"));
    }
    edges.dedup_by_key(|edge| edge.0);
    let one_way = edges.iter().any(|&([from, to], _)| edges.binary_search_by_key(&[to, from], |edge| edge.0).is_ok());
    let mut degrees = vec![0; n];
    edges.iter().flat_map(|edge| edge.0).for_each(|city| degrees[city] += 1);
    if let Some(city) = degrees.iter().position(|&degree| degree < 2).filter(|_| n > 2) {
        notes.push(format!(
            "{} has fewer than two edges, so no closed tour passes it: is it misspelt?",
            quoted(&labels[city])
        ));
    }
    let narrow = edges.iter().all(|edge| edge.1 == f64::from(edge.1 as i32));
    reserve::<u32>(n * n * if narrow { 1 } else { 3 }, &format!("a matrix of {n} cities"))?;
    let (mut cells, missing) = (Cells::default(), vec![f64::INFINITY; n]);
    cells.resize(n * n);
    (0..n).for_each(|row| cells.write(row * n, &missing));
    for ([from, to], weight) in edges {
        cells.write(from * n + to, &[weight]);
        if !one_way {
            cells.write(to * n + from, &[weight]);
        }
    }
    let mut folded = HashMap::new();
    if let Some((a, b)) =
        labels.iter().find_map(|label| Some((folded.insert(label.trim().to_lowercase(), label)?, label)))
    {
        notes.push(format!("{} and {} were taken as two cities", quoted(a), quoted(b)));
    }
    let mut input = describe(Problem::from_cells(n, cells)?, Some(Rows::of_labels(labels.iter().map(String::as_str))));
    let names = [from, to, column].map(|column| body.name(column)).join(", ");
    input.summary = format!(
        "{count} edges that go {} from columns {names}, as {}",
        if one_way { "one way" } else { "both ways" },
        input.summary
    );
    input.notes.append(&mut notes);
    Ok((input, numbers.decimal))
}
