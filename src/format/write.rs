//! Writes a solution as a TSPLIB tour, JSON, CSV or GeoJSON.

use std::io::{self, Write};

use super::Input;
use super::number::is_number;
use crate::solution::Solution;

/// Writes cities counted from 1. This is most of the time that a huge run spends after a stop
/// request, so it does without the formatting machinery.
fn cities(out: &mut impl Write, tour: &[usize], separator: u8) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    for (place, &city) in tour.iter().enumerate() {
        if place > 0 {
            out.write_all(&[separator])?;
        }
        out.write_all(digits.format(city + 1).as_bytes())?;
    }
    Ok(())
}

pub fn tour(out: &mut impl Write, input: &Input, solution: &Solution) -> io::Result<()> {
    let (kind, n) = (if input.problem.open { "an open path" } else { "a tour" }, solution.tour().len());
    writeln!(
        out,
        "NAME : tour\nCOMMENT : {kind} of length {}\nTYPE : TOUR\nDIMENSION : {n}\nTOUR_SECTION",
        solution.length()
    )?;
    cities(out, solution.tour(), b'\n')?;
    writeln!(out, "\n-1\nEOF")
}

pub fn json(out: &mut impl Write, input: &Input, solution: &Solution) -> io::Result<()> {
    write!(out, "{{\"length\":{},\"cities\":{}", solution.length(), solution.tour().len())?;
    write!(out, ",\"seconds\":{:.6},\"iterations\":{}", solution.elapsed().as_secs_f64(), solution.iterations())?;
    write!(out, ",\"stopped_by\":\"{}\"", solution.stopped_by())?;
    for (name, mean) in
        [("mean_length", solution.mean_length()), ("mean_initial_length", solution.mean_initial_length())]
    {
        mean.map_or(Ok(()), |mean| write!(out, ",\"{name}\":{mean}"))?;
    }
    write!(out, ",\"tour\":[")?;
    cities(out, solution.tour(), b',')?;
    write!(out, "]")?;
    if input.label(0).is_some() {
        write!(out, ",\"labels\":")?;
        serde_json::to_writer(&mut *out, &solution.tour().iter().map(|&city| input.label(city)).collect::<Vec<_>>())?;
    }
    writeln!(out, "}}")
}

pub fn csv(out: &mut impl Write, input: &Input, solution: &Solution) -> io::Result<()> {
    // A spreadsheet that saved a legacy encoding needs the mark to read UTF-8.
    if input.wants_mark {
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut builder = csv::WriterBuilder::new();
    let mut writer = builder.delimiter(input.delimiter()).flexible(true).comment(Some(b'#')).from_writer(out);
    let mut write_row = |cells: &mut dyn Iterator<Item = &str>| {
        for cell in cells {
            let is_formula = cell.starts_with(['=', '+', '-', '@', '\t', '\r'])
                && !(is_number(cell) && cell.ends_with(|c: char| !c.is_alphabetic()));
            if is_formula { writer.write_field(format!("'{cell}")) } else { writer.write_field(cell) }?;
        }
        writer.write_record(None::<&[u8]>)
    };
    if let Some(header) = input.header() {
        write_row(&mut header.into_iter())?;
    }
    for &city in solution.tour() {
        write_row(&mut input.row(city).iter().map(AsRef::as_ref))?;
    }
    writer.flush()
}

/// The route and then each stop, as RFC 7946 has them: longitude first, and no line across the antimeridian.
pub fn geojson(out: &mut impl Write, input: &Input, solution: &Solution) -> io::Result<()> {
    let position = |city: usize| {
        let [lat, lon] = input.degrees(city).unwrap_or_default();
        [if lon.abs() > 180.0 { lon - 360f64.copysign(lon) } else { lon }, lat]
    };
    let tour = solution.tour();
    let mut lines = vec![vec![position(tour[0])]];
    let back = (!input.problem.open || tour.len() == 1).then_some(&tour[0]);
    let mut from = position(tour[0]);
    for to in tour[1..].iter().chain(back).map(|&city| position(city)) {
        if (to[0] - from[0]).abs() > 180.0 {
            let side = 180f64.copysign(from[0]);
            let across = to[0] + 2.0 * side - from[0];
            let lat = if across == 0.0 { from[1] } else { from[1] + (to[1] - from[1]) * (side - from[0]) / across };
            lines.last_mut().into_iter().for_each(|line| line.push([side, lat]));
            lines.push(vec![[-side, lat]]);
        }
        lines.last_mut().into_iter().for_each(|line| line.push(to));
        from = to;
    }
    let (kind, coordinates) = match &lines[..] {
        [line] => ("LineString", serde_json::to_string(line)?),
        _ => ("MultiLineString", serde_json::to_string(&lines)?),
    };
    let feature = "{\"type\":\"Feature\",\"properties\":";
    write!(out, "{{\"type\":\"FeatureCollection\",\"features\":[\n{feature}{{\"length\":{}}}", solution.length())?;
    write!(out, ",\"geometry\":{{\"type\":\"{kind}\",\"coordinates\":{coordinates}}}}}")?;
    for (order, &city) in (1usize..).zip(tour) {
        let (label, [lon, lat]) = (serde_json::to_string(&input.label(city))?, position(city));
        write!(out, ",\n{feature}{{\"order\":{order},\"city\":{},\"label\":{label}}}", city + 1)?;
        write!(out, ",\"geometry\":{{\"type\":\"Point\",\"coordinates\":[{lon},{lat}]}}}}")?;
    }
    writeln!(out, "\n]}}")
}
