//! GPX 1.0 and 1.1, and KML.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

use super::places::{self, Place, without_return};
use super::text::{fault, quoted};
use crate::error::Error;
use crate::format::input::Input;
use crate::format::options::Options;

/// What each of the groups holds, in the order in which they are preferred.
const GROUPS: [&str; 5] = ["waypoints", "route points", "track points", "placed points", "points of lines and shapes"];
const PINS: usize = 3;
const OUTLINES: usize = 4;

#[derive(Default)]
struct Document {
    /// The names of the open elements, without their prefixes.
    path: Vec<String>,
    text: String,
    groups: [Vec<Place>; GROUPS.len()],
    /// The name of the open placemark, and how many points came before it.
    placemark: (String, usize),
    /// How many placed points it has.
    pins: usize,
    /// The names of placemarks that have no coordinates.
    empty: Vec<String>,
    line: usize,
}

/// Reads the places of a document.
pub fn read(text: &str, options: &Options) -> Result<Input, Error> {
    let (mut reader, mut document) = (quick_xml::Reader::from_str(text), Document { line: 1, ..Document::default() });
    reader.config_mut().expand_empty_elements = true;
    let (mut counted, mut kind) = (0, "");
    loop {
        let event = reader.read_event();
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        document.line += text.as_bytes()[std::mem::replace(&mut counted, position)..position]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
        match event.or_else(|error| fault(document.line, format!("this is not XML: {}", quoted(&error.to_string()))))? {
            Event::Start(element) => {
                if kind.is_empty() {
                    kind = match element.local_name().into_inner() {
                        "gpx" => "GPX",
                        "kml" | "Document" | "Folder" | "Placemark" => "KML",
                        other => {
                            return fault(
                                document.line,
                                format!(
                                    "this XML file is a {} and not GPX or KML: save its points as CSV",
                                    quoted(other)
                                ),
                            );
                        }
                    };
                }
                document.open(&element)?;
            }
            Event::End(_) => document.close()?,
            Event::Text(text) => document.text += &text,
            Event::CData(text) => document.text += &text,
            Event::GeneralRef(name) => match (name.resolve_char_ref(), resolve_predefined_entity(&name)) {
                (Ok(Some(c)), _) => document.text.push(c),
                (_, Some(text)) => document.text += text,
                _ => document.text.extend(["&", &name, ";"]),
            },
            Event::Eof if document.path.is_empty() && !kind.is_empty() => break,
            Event::Eof => return fault(document.line, "the file ends before its XML does"),
            _ => {}
        }
    }
    [1, OUTLINES].into_iter().for_each(|group| without_return(&mut document.groups[group]));
    let mut input = places::read(kind, GROUPS.into_iter().zip(document.groups).collect(), options)?;
    let (count, first) = (document.empty.len(), document.empty.first());
    input.notes.extend(first.map(|name| {
        format!("{count} placemarks without coordinates were left out, the first of them {}", quoted(name))
    }));
    Ok(input)
}

fn group_of(element: &str) -> Option<usize> {
    ["wpt", "rtept", "trkpt"].iter().position(|&name| name == element)
}

impl Document {
    fn number(&self, text: &str, what: &str) -> Result<f64, Error> {
        text.trim().parse().or_else(|_| fault(self.line, format!("the {what} {} is not a number", quoted(text))))
    }

    fn open(&mut self, element: &BytesStart) -> Result<(), Error> {
        let name = element.local_name().into_inner();
        if let Some(group) = group_of(name) {
            let attribute = |key: &str| match element.try_get_attribute(key) {
                Ok(Some(attribute)) => self.number(&attribute.value, key),
                _ => fault(self.line, format!("this {name} has no {key}")),
            };
            let place = Place {
                name: String::new(),
                latitude: attribute("lat")?,
                longitude: attribute("lon")?,
                line: self.line,
            };
            self.groups[group].push(place);
        } else if name == "Placemark" {
            self.pins = 0;
            self.placemark = (String::new(), self.groups[PINS].len() + self.groups[OUTLINES].len());
        }
        self.path.push(name.into());
        self.text.clear();
        Ok(())
    }

    fn close(&mut self) -> Result<(), Error> {
        let (name, text) = (self.path.pop().unwrap_or_default(), std::mem::take(&mut self.text));
        match (name.as_str(), self.path.last().map_or("", String::as_str)) {
            ("name", "Placemark") => self.placemark.0 = text.trim().into(),
            ("name", parent) => {
                let place = group_of(parent).and_then(|group| self.groups[group].last_mut());
                place.into_iter().for_each(|place| place.name = text.trim().into());
            }
            // Blanks part the points, but people also put them after the commas.
            ("coordinates" | "coord", parent) => {
                let group = if parent == "Point" { PINS } else { OUTLINES };
                let text = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
                let text = if name == "coord" { text.trim().replace(' ', ",") } else { text };
                for point in text.split_whitespace() {
                    let mut numbers = point.split(',').chain([""]);
                    let mut next = |what: &str| self.number(numbers.next().unwrap_or(""), what);
                    let place = Place {
                        longitude: next("longitude")?,
                        latitude: next("latitude")?,
                        name: String::new(),
                        line: self.line,
                    };
                    self.groups[group].push(place);
                    self.pins += usize::from(group == PINS);
                }
            }
            ("Placemark", _) if self.placemark.1 == self.groups[PINS].len() + self.groups[OUTLINES].len() => {
                self.empty.push(std::mem::take(&mut self.placemark.0));
            }
            ("Placemark", _) => {
                let first = self.groups[PINS].len() - std::mem::take(&mut self.pins);
                self.groups[PINS][first..].iter_mut().for_each(|place| place.name.clone_from(&self.placemark.0));
            }
            _ => {}
        }
        Ok(())
    }
}
