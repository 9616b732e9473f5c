//! What the names of columns alone say of a table that is not in a file.

use super::columns::by_name;
use super::names::{Role, edge_ends, names_coordinates, stroke_ends};
use super::records::Record;
use crate::error::Error;
use crate::format::options::{Format, Options};
use crate::problem::metric::Metric;

/// The columns of coordinates in the order that a problem takes them, and their metric.
pub fn coordinates(names: &[&str], options: &Options) -> Result<(Vec<usize>, Metric), Error> {
    let header = &Record { line: 1, cells: names.iter().collect(), ..Record::default() };
    let metric =
        |geographic: bool| options.metric.unwrap_or(if geographic { Metric::Haversine } else { Metric::Euclidean });
    if options.format == Some(Format::Edges) {
        let ends = edge_ends(header).filter(|_| !names_coordinates(header)).map_or(Vec::new(), Vec::from);
        let others = (0..names.len()).filter(|column| ends.len() == 2 && !ends.contains(column)).collect();
        return Ok(([ends, super::edges::weights_among(header, others)].concat(), metric(false)));
    } else if options.format == Some(Format::Strokes) {
        if let Some((mut columns, geographic)) = stroke_ends(header) {
            if columns.len() == 4 && geographic != (metric(geographic) == Metric::Haversine) {
                columns.chunks_mut(2).for_each(<[usize]>::reverse);
            }
            return Ok((columns, metric(geographic)));
        }
    } else if names_coordinates(header) {
        let mut columns = by_name(header, options.metric)?;
        let metric = metric(Role::Longitude.fit(names[columns[0]]) > 0 && Role::Latitude.fit(names[columns[1]]) > 0);
        if metric == Metric::Haversine {
            columns.reverse();
        }
        return Ok((columns, metric));
    }
    let is_plain = |column: &usize| Role::Id.fit(names[*column]).max(Role::Label.fit(names[*column])) < 2;
    Ok(((0..names.len()).filter(is_plain).collect(), metric(false)))
}
