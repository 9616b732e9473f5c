//! Finds the header of a table of points, and its columns of coordinates and labels.

use super::names::{Role, names_coordinates};
use super::records::Record;
use crate::error::Error;
use crate::format::Reader;
use crate::format::number::is_number;
use crate::format::text::{fault, quoted};
use crate::problem::metric::Metric;

const NAME_THEM: &str = "name the coordinates with --columns, such as --columns 2,3";

/// Where things are in a table of points.
pub struct Layout {
    pub header: Option<Record>,
    /// The line of the first row that may be a city.
    pub first_line: usize,
    /// Latitude first under [`Metric::Haversine`].
    pub coordinates: Vec<usize>,
    pub label: Option<usize>,
    pub metric: Metric,
    /// How many cells a row may fill.
    pub width: usize,
    /// Whether the first column holds text, which might start like a comment.
    pub starts_with_text: bool,
}

/// The record that names the coordinates, without the comment mark that some programs put before it.
pub fn named_header(sample: &[Record], options: &Reader) -> Option<(usize, Record)> {
    let by_flag = |record: &Record| options.columns.iter().all(|name| column_named(record, name).is_some());
    let first_data = sample.iter().position(|record| !record.marked && record.numbers() > 1);
    let width = first_data.map(|at| sample[at].width);
    let mut headers = sample.iter().enumerate().take(50).filter_map(|(at, record)| {
        let mut header = record.clone();
        if record.marked {
            let first = record.cell(0).trim_start_matches(['#', '%', '/', ' ']);
            let own_cell = first.is_empty() && Some(record.width) > width;
            header.cells = [first].into_iter().skip(own_cell.into()).chain(record.cells.iter().skip(1)).collect();
            if Some(header.cells.len()) != width {
                return None;
            }
        }
        let flagged = options.columns.iter().any(|name| !is_number(name)) && by_flag(&header);
        // Only a header of nothing but names is believed after rows with numbers.
        let early = first_data.is_none_or(|first| at <= first) || header.numbers() == 0;
        (early && (flagged || (names_coordinates(&header) && header.numbers() < 2))).then_some((at, header))
    });
    // Of a title such as "x and y of plate 2" and the header below it, the header is the later.
    let first = headers.next()?;
    let before_data = |at: usize| sample[first.0..at].iter().all(|record| record.marked || record.numbers() < 2);
    Some(
        headers
            .take_while(|(at, _)| before_data(*at))
            .filter(|(at, _)| sample[first.0].marked || !sample[*at].marked)
            .last()
            .unwrap_or(first),
    )
}

/// Works out the layout from the first records.
pub fn layout(sample: &[Record], options: &Reader) -> Result<Layout, Error> {
    let live = |from: usize| (from..sample.len()).filter(|&at| !sample[at].marked);
    let named = named_header(sample, options).filter(|_| options.header != Some(false));
    let (header, first) = match named {
        Some((at, header)) => {
            // A table whose rows come before its header is two tables.
            if let Some(early) = live(0)
                .take_while(|&i| i < at)
                .find(|&i| sample[i].numbers() > 1 && sample[i].numbers() == sample[i].cells.len())
            {
                return fault(sample[early].line, "a row of numbers comes before the header");
            }
            (Some(header), at + 1)
        }
        None => {
            let Some(first) = live(0).find(|&at| sample[at].numbers() > 1) else {
                return fault(sample.last().map_or(1, |record| record.line), "found no row with two numbers");
            };
            let above = live(0).take_while(|&at| at < first).last().map(|at| &sample[at]);
            let is_header = |record: &&Record| record.numbers() == 0 && record.cells.len() >= sample[first].cells.len();
            match (options.header, above.filter(is_header)) {
                (Some(true), None) => (Some(sample[first].clone()), first + 1),
                (Some(false), _) => (None, first),
                (_, header) => (header.cloned(), first),
            }
        }
    };
    let line = header.as_ref().map_or_else(|| sample[first].line, |header| header.line);
    let rows: Vec<&Record> = live(first).map(|at| &sample[at]).collect();
    let width = match &header {
        Some(header) => header.width.max(header.cells.len()),
        None => rows.iter().map(|row| row.cells.len()).max().unwrap_or(0),
    };
    let numeric = |&column: &usize| 2 * rows.iter().filter(|row| is_number(row.cell(column))).count() > rows.len();
    let (numbers, mut texts): (Vec<usize>, Vec<usize>) = (0..width).partition(numeric);
    texts.retain(|&column| rows.iter().any(|row| !row.cell(column).is_empty()));

    let find = |name: &String| match header.as_ref().and_then(|header| column_named(header, name)) {
        Some(column) if (0..width).contains(&column) => Ok(column),
        _ => match name.parse::<usize>() {
            Ok(number) if (1..=width).contains(&number) => Ok(number - 1),
            _ => fault(
                line,
                format!("there is no column {}: give its name or its number from 1 to {width}", quoted(name)),
            ),
        },
    };
    let mut coordinates = options.columns.iter().map(find).collect::<Result<Vec<_>, _>>()?;
    let mut id = header.as_ref().and_then(|header| Role::Id.columns(header).first().copied());
    if let Some(header) = header.as_ref().filter(|header| coordinates.is_empty() && names_coordinates(header)) {
        coordinates = by_name(header, options.metric)?;
    } else if coordinates.is_empty() {
        (coordinates, id) = by_content(&rows, numbers, id, header.is_some(), line)?;
    }
    if header.is_none() {
        // A row above the first full one is a title, unless it looks like a city with a fault.
        let is_faulty = |row: &&Record| {
            row.width >= width && row.width > 1 && coordinates.iter().any(|&column| is_number(row.cell(column)))
        };
        let is_count = |row: &&Record| row.cells.len() == 1 && row.cell(0).parse() == Ok(rows.len());
        if let Some(row) =
            live(0).take_while(|&at| at < first).map(|at| &sample[at]).filter(|row| !is_count(row)).find(is_faulty)
        {
            return fault(row.line, "this row lacks a coordinate; if it is a title, start it with #");
        }
    }

    let plays =
        |role: Role, place: usize| header.as_ref().is_some_and(|header| role.fit(header.cell(coordinates[place])) > 0);
    let geographic = (plays(Role::Latitude, 0) && plays(Role::Longitude, 1))
        || (plays(Role::Longitude, 0) && plays(Role::Latitude, 1));
    let metric = options.metric.unwrap_or(if geographic && coordinates.len() == 2 {
        Metric::Haversine
    } else {
        Metric::Euclidean
    });
    if metric == Metric::Haversine {
        if coordinates.len() == 3 {
            return fault(
                line,
                format!("haversine takes a latitude and a longitude, not three coordinates: {NAME_THEM}"),
            );
        }
        // On a map x is the longitude.
        if plays(Role::Longitude, 0) || plays(Role::Latitude, 1) || (options.columns.is_empty() && plays(Role::X, 0)) {
            coordinates.swap(0, 1);
        }
    }
    let named_label =
        header.iter().flat_map(|header| Role::Label.columns(header)).find(|column| texts.contains(column));
    let label = match &options.label {
        Some(name) => Some(find(name)?),
        None => named_label.or(texts.first().copied()).or(id).filter(|column| !coordinates.contains(column)),
    };
    let first_line = if header.is_some() { line + 1 } else { line };
    let starts_with_text = !coordinates.contains(&0) && (texts.contains(&0) || rows.is_empty());
    Ok(Layout { header, first_line, coordinates, label, metric, width, starts_with_text })
}

fn column_named(header: &Record, name: &str) -> Option<usize> {
    let exact = header.cells.iter().position(|cell| cell == name.trim());
    let loose = || header.cells.iter().position(|cell| cell.to_lowercase() == name.trim().to_lowercase());
    // A number stands for its column in any record.
    name.parse::<usize>().ok().and_then(|number| number.checked_sub(1)).or(exact).or_else(loose)
}

fn by_name(header: &Record, metric: Option<Metric>) -> Result<Vec<usize>, Error> {
    let fit = |roles: [Role; 2]| {
        roles.map(|role| header.cells.iter().map(|name| role.fit(name)).max().unwrap_or(0)).into_iter().min()
    };
    let (plane, globe) = (fit([Role::X, Role::Y]), fit([Role::Latitude, Role::Longitude]));
    let on_globe = match metric {
        _ if plane == Some(0) || globe == Some(0) => globe > plane,
        Some(metric) => metric == Metric::Haversine,
        None if plane != globe => globe > plane,
        None => {
            return fault(header.line, format!("there are columns for both x, y and latitude, longitude: {NAME_THEM}"));
        }
    };
    let roles: &[Role] = match (on_globe, metric) {
        (true, _) => &[Role::Longitude, Role::Latitude],
        (false, Some(Metric::Haversine)) => &[Role::X, Role::Y],
        (false, _) => &[Role::X, Role::Y, Role::Z],
    };
    let mut coordinates = Vec::new();
    for role in roles {
        match role.columns(header)[..] {
            [] => {}
            // `z_score` is no third axis beside a plain `x`.
            [column] if *role == Role::Z && Some(role.fit(header.cell(column))) < plane => {}
            [column] => coordinates.push(column),
            [a, b, ..] => {
                let (a, b) = (quoted(header.cell(a)), quoted(header.cell(b)));
                return fault(header.line, format!("{a} and {b} could be the same coordinate: {NAME_THEM}"));
            }
        }
    }
    Ok(coordinates)
}

/// The coordinates and the ids, where no name tells.
fn by_content(
    rows: &[&Record],
    mut numbers: Vec<usize>,
    mut id: Option<usize>,
    has_header: bool,
    line: usize,
) -> Result<(Vec<usize>, Option<usize>), Error> {
    let whole = |column: usize| rows.iter().map(|row| row.cell(column).parse::<u64>().ok()).collect::<Option<Vec<_>>>();
    let mut doubtful = has_header;
    if numbers.len() > 2
        && id.is_none()
        && let Some(values) = whole(numbers[0])
    {
        let mut sorted = values.clone();
        sorted.sort_unstable();
        let counts = sorted.iter().zip(0..).all(|(&value, place)| value - sorted[0] == place);
        let distinct = sorted.windows(2).all(|pair| pair[0] < pair[1]);
        let is_fraction = |cell: &str| cell.contains(['.', ',']);
        let odd_one_out = rows.iter().any(|row| numbers[1..].iter().any(|&column| is_fraction(row.cell(column))));
        id = (counts && rows.len() > 2).then_some(numbers[0]);
        doubtful |= distinct && (values == sorted || odd_one_out);
    }
    let all = numbers.len();
    numbers.retain(|&column| Some(column) != id);
    match numbers.len() {
        2 => Ok((numbers, id)),
        3 if all == 3 && !doubtful => Ok((numbers, id)),
        0 | 1 => fault(line, format!("found fewer than two columns of numbers: {NAME_THEM}")),
        _ => fault(
            line,
            format!(
                "there are {all} columns of numbers and {} rows, which is no square matrix: {NAME_THEM}",
                rows.len()
            ),
        ),
    }
}
