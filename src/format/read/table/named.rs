//! What the names of columns alone say of a table that is not in a file.

use super::axes::{Axes, put_in_order};
use super::columns::by_name;
use super::names::{Role, edge_ends, names_coordinates, stroke_ends};
use super::records::Record;
use crate::error::Error;
use crate::format::options::{Format, Options};
use crate::problem::metric::Metric;

/// The columns of coordinates in the order that a problem takes them, and their metric.
pub fn coordinates(names: &[&str], options: &Options) -> Result<(Vec<usize>, Metric), Error> {
    let header = &Record { line: 1, cells: names.iter().collect(), ..Record::default() };
    let on_plane = Axes::Plane.metric(options);
    let named = match options.format {
        Some(Format::Edges) => {
            let ends = edge_ends(header).filter(|_| !names_coordinates(header)).map_or(Vec::new(), Vec::from);
            let others = (0..names.len()).filter(|column| ends.len() == 2 && !ends.contains(column)).collect();
            return Ok(([ends, super::edges::weights_among(header, others)].concat(), on_plane));
        }
        Some(Format::Strokes) => stroke_ends(header),
        _ if names_coordinates(header) => {
            let columns = by_name(header, options.metric)?;
            let is_globe = Role::Longitude.fit(names[columns[0]]) > 0 && Role::Latitude.fit(names[columns[1]]) > 0;
            Some((columns, if is_globe { Axes::Globe } else { Axes::Plane }))
        }
        _ => None,
    };
    let Some((mut columns, axes)) = named else {
        let is_plain = |column: &usize| Role::Id.fit(names[*column]).max(Role::Label.fit(names[*column])) < 2;
        return Ok(((0..names.len()).filter(is_plain).collect(), on_plane));
    };
    put_in_order(&mut columns, axes.metric(options));
    Ok((columns, axes.metric(options)))
}
