//! GeoJSON (RFC 7946).

use super::value::Value;
use crate::error::Error;
use crate::format::input::Input;
use crate::format::options::Options;
use crate::format::read::places::{self, Place, without_return};
use crate::format::read::table::names::Role;
use crate::format::read::text::{fault, quoted};

const TYPES: [&str; 9] = [
    "FeatureCollection",
    "Feature",
    "GeometryCollection",
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
];

/// Whether a value is GeoJSON, or a list of its features.
pub fn is_geojson(value: &Value) -> bool {
    let value = value.items().first().unwrap_or(value);
    let has_parts = ["features", "geometry", "geometries", "coordinates"].iter().any(|key| value.get(key).is_some());
    has_parts && value.text("type").is_some_and(|kind| TYPES.iter().any(|own| own.eq_ignore_ascii_case(kind)))
}

#[derive(Default)]
struct Found {
    points: Vec<Place>,
    outlines: Vec<Place>,
    /// The names of the features that have no place.
    empty: Vec<String>,
}

/// Reads the points or, if there are none, the corners of the lines and shapes.
pub fn read(value: &Value, options: &Options) -> Result<Input, Error> {
    let mut found = Found::default();
    found.add(value, "", options)?;
    if let Some(label) = options.label.as_ref().filter(|_| found.points.iter().all(|place| place.name.is_empty())) {
        return fault(1, format!("no point has the property {}, which --label names", quoted(label)));
    }
    let mut input = places::read(
        "GeoJSON",
        vec![("points", found.points), ("points of lines and shapes", found.outlines)],
        options,
    )?;
    let (count, first) = (found.empty.len(), found.empty.first());
    input.notes.extend(
        first.map(|name| format!("{count} features without a place were left out, the first of them {}", quoted(name))),
    );
    Ok(input)
}

impl Found {
    fn add(&mut self, value: &Value, name: &str, options: &Options) -> Result<(), Error> {
        match (value.text("type").map(str::to_lowercase).as_deref(), value.get("coordinates")) {
            (_, None) if value.get("geometry").is_some() => {
                let name = label(value, options).map(Value::cell).unwrap_or_default();
                value.get("geometry").map_or(Ok(()), |geometry| self.add(geometry, &name, options))
            }
            (_, Some(positions @ Value::Numbers(_))) | (Some("multipoint"), Some(positions)) => {
                positions_of(positions, name, &mut self.points)
            }
            (_, Some(positions)) => {
                let mut outline = Vec::new();
                positions_of(positions, name, &mut outline)?;
                without_return(&mut outline);
                self.outlines.append(&mut outline);
                Ok(())
            }
            _ => {
                let parts = value.get("features").or(value.get("geometries")).unwrap_or(value);
                self.empty.extend(matches!(parts, Value::Number(_) | Value::Object(_)).then(|| name.into()));
                parts.items().iter().try_for_each(|part| self.add(part, name, options))
            }
        }
    }
}

fn label<'a>(feature: &'a Value, options: &Options) -> Option<&'a Value> {
    let Some(properties @ Value::Object(entries)) = feature.get("properties") else { return feature.get("id") };
    if let Some(key) = &options.label {
        return properties.get(key);
    }
    let fit = |key: &str| (key.eq_ignore_ascii_case("name"), Role::Label.fit(key), Role::Id.fit(key));
    let best = entries.iter().rev().filter(|entry| fit(&entry.0) > (false, 0, 0)).max_by_key(|entry| fit(&entry.0));
    best.map(|entry| &entry.1).or(feature.get("id"))
}

fn positions_of(value: &Value, name: &str, places: &mut Vec<Place>) -> Result<(), Error> {
    match value {
        Value::List(items) => items.iter().try_for_each(|item| positions_of(item, name, places))?,
        Value::Numbers(numbers) if let [longitude, latitude, ..] = numbers[..] => {
            places.push(Place { name: name.into(), latitude, longitude, line: 1 })
        }
        other => {
            return fault(
                1,
                format!(
                    "point {}: {} is not a longitude and a latitude in numbers",
                    places.len() + 1,
                    quoted(&other.cell())
                ),
            );
        }
    }
    Ok(())
}
