//! Finds the columns of coordinates and labels in a table of points.

use super::body::Body;
use super::names::{Role, names_coordinates, words};
use super::records::Record;
use crate::error::Error;
use crate::format::number::{compass, is_number};
use crate::format::read::text::{fault, quoted};
use crate::problem::metric::Metric;

const NAME_THEM: &str = "name the coordinates with --columns, such as --columns 2,3";

/// Where things are in a table of points.
pub struct Layout {
    /// The column of each coordinate, latitude first under [`Metric::Haversine`]; or the one that holds both.
    pub coordinates: Vec<usize>,
    /// Whether that one has the latitude second.
    pub swapped: bool,
    pub label: Option<usize>,
    pub metric: Metric,
}

/// The two coordinates in one cell, and whether it is well-known text: `47.9, 8.3` or `POINT (8.3 47.9)`.
pub fn pair(cell: &str) -> Option<([&str; 2], bool)> {
    let (kind, inner) = cell.split_once(['(', '[']).unwrap_or(("", cell));
    let kind = kind.rsplit(';').next().unwrap_or(kind).trim().to_uppercase();
    let (is_known, inner) = (kind.starts_with("POINT"), inner.trim_end().trim_end_matches([')', ']']));
    let by = [';', '/', ','].into_iter().find(|&mark| inner.contains(mark));
    let mut parts = inner
        .split(|c: char| by.map_or(c.is_whitespace(), |by| c == by))
        .map(str::trim)
        .filter(|part| !part.is_empty());
    let both = [parts.next()?, parts.next()?];
    // `12 7` is as likely a label, and `3/4` a date.
    let is_marked =
        is_known || inner.len() < cell.len() || by == Some(',') || both.iter().any(|part| part.contains('.'));
    let is_pair = both.iter().all(|part| is_number(part)) && (is_known || (kind.is_empty() && parts.next().is_none()));
    (is_pair && is_marked && !is_number(cell)).then_some((both, is_known))
}

/// The column of labels: the one that the user names, or that a header does, or the first of text, or the ids.
pub fn label(body: &Body, texts: &[usize], id: Option<usize>, used: &[usize]) -> Result<Option<usize>, Error> {
    let free = |column: &usize| !used.contains(column);
    let named = body
        .header
        .iter()
        .flat_map(|header| Role::Label.columns(header))
        .filter(free)
        .find(|column| texts.contains(column));
    let found = named.or(texts.iter().copied().find(free)).or(id).filter(free);
    body.table.options.label.as_deref().map_or(Ok(found), |name| body.column(name).map(Some))
}

/// Works out the layout from the header and the first rows.
pub fn layout(body: &Body) -> Result<Layout, Error> {
    let (options, header) = (body.table.options, body.header.as_ref());
    let (numbers, texts) = body.columns_by(is_number);
    let first = |column: usize| body.rows.first().map_or("", |row| row.cell(column));
    let holds_pairs =
        |column: &usize| 2 * body.rows.iter().filter(|row| pair(row.cell(*column)).is_some()).count() > body.rows.len();
    let mut coordinates = options.columns.iter().map(|name| body.column(name)).collect::<Result<Vec<_>, _>>()?;
    // Data frames give their row names a column without a name.
    let unnamed = |header: &Record| (header.cell(0).is_empty() && numbers.len() > 2 && numbers[0] == 0).then_some(0);
    let mut id = header.and_then(|header| Role::Id.columns(header).first().copied().or(unnamed(header)));
    if coordinates.len() > 3 || (coordinates.len() == 1 && !holds_pairs(&coordinates[0])) {
        return Err(Error::InvalidOption(
            "--columns takes two or three columns, or one that holds both coordinates".into(),
        ));
    } else if let Some(header) = header.filter(|header| coordinates.is_empty() && names_coordinates(header)) {
        coordinates = by_name(header, options.metric)?;
    } else if coordinates.is_empty() {
        coordinates = texts.iter().copied().filter(holds_pairs).collect();
        if coordinates.len() > 1 {
            return fault(body.line, "several columns hold pairs of coordinates: choose one with --columns");
        } else if coordinates.is_empty() {
            (coordinates, id) = by_content(body, numbers, id)?;
        }
    }

    // What the first two coordinates are, by the header or by their compass letters.
    let name = |column: usize| header.map_or("", |header| header.cell(column));
    let (names, cells, is_known): (Vec<String>, [&str; 2], bool) = match coordinates[..] {
        [a, b, ..] => (vec![name(a).into(), name(b).into()], [first(a), first(b)], false),
        _ => {
            let (cells, is_known) = pair(first(coordinates[0])).unwrap_or_default();
            let joined = words(name(coordinates[0])).concat();
            let [lat, lon] =
                [&["lat"][..], &["lon", "lng"]].map(|words| words.iter().find_map(|word| joined.find(word)));
            let order =
                lat.zip(lon).map_or(["", ""], |(lat, lon)| if lat < lon { ["lat", "lon"] } else { ["lon", "lat"] });
            (order.map(String::from).into(), cells, is_known)
        }
    };
    let points =
        |letters: &str, place: usize| compass(cells[place]).is_some_and(|(letter, _)| letters.contains(letter));
    let is_latitude = |place: usize| Role::Latitude.fit(&names[place]) > 0 || points("NS", place);
    let is_longitude = |place: usize| Role::Longitude.fit(&names[place]) > 0 || points("EW", place);
    let geographic = (is_latitude(0) && is_longitude(1)) || (is_longitude(0) && is_latitude(1));
    let metric = options.metric.unwrap_or(if geographic && coordinates.len() < 3 {
        Metric::Haversine
    } else {
        Metric::Euclidean
    });
    if metric == Metric::Haversine && coordinates.len() == 3 {
        return fault(
            body.line,
            format!("haversine takes a latitude and a longitude, not three coordinates: {NAME_THEM}"),
        );
    }
    // On a map x is the longitude.
    let x_first = is_known || (options.columns.is_empty() && Role::X.fit(&names[0]) > 0);
    let swapped = metric == Metric::Haversine && (is_longitude(0) || is_latitude(1) || x_first);
    if swapped {
        coordinates.reverse();
    }
    Ok(Layout { label: label(body, &texts, id, &coordinates)?, coordinates, swapped, metric })
}

/// The columns that a header names as coordinates: x, y and perhaps z, or longitude and latitude.
pub fn by_name(header: &Record, metric: Option<Metric>) -> Result<Vec<usize>, Error> {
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
    body: &Body,
    mut numbers: Vec<usize>,
    mut id: Option<usize>,
) -> Result<(Vec<usize>, Option<usize>), Error> {
    let (rows, has_header, line) = (&body.rows, body.header.is_some(), body.line);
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
    let all = numbers.len() + rows.first().map_or(0, |row| row.tail.len());
    numbers.retain(|&column| Some(column) != id);
    let many = if all > 8 && all.is_multiple_of(2) {
        " (a file with one instance on each line must be split)"
    } else if all == 4 {
        " (for strokes give --format strokes)"
    } else {
        ""
    };
    match numbers.len() {
        2 => Ok((numbers, id)),
        3 if all == 3 && !doubtful => Ok((numbers, id)),
        0 | 1 => fault(line, format!("found fewer than two columns of numbers: {NAME_THEM}")),
        _ => fault(
            line,
            format!(
                "there are {all} columns of numbers and {} rows, which is no square matrix{many}: {NAME_THEM}",
                body.table.rows_from(body.first_line())
            ),
        ),
    }
}
