//! A solution as a list of cities: a TSPLIB tour, plain numbers, JSON or CSV.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::format::input::Input;
use crate::format::number::{is_number, unit};
use crate::solution::Solution;

/// Where a spreadsheet may start a new cell, whichever delimiter the file was written with.
pub const SPLITTERS: [char; 5] = [',', ';', '\t', '\n', '\r'];

/// Writes cities counted from `first`. This is most of the time that a huge run spends after a stop
/// request, so it does without the formatting machinery.
fn cities(out: &mut impl Write, tour: &[usize], first: usize, separator: u8) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    for (place, &city) in tour.iter().enumerate() {
        if place > 0 {
            out.write_all(&[separator])?;
        }
        out.write_all(digits.format(city + first).as_bytes())?;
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
    cities(out, solution.tour(), 1, b'\n')?;
    writeln!(out, "\n-1\nEOF")
}

pub fn zero_based(out: &mut impl Write, solution: &Solution) -> io::Result<()> {
    cities(out, solution.tour(), 0, b'\n')?;
    writeln!(out)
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
    if let Some((bound, gap)) = solution.lower_bound().zip(solution.gap()) {
        // An infinite gap becomes null.
        write!(out, ",\"lower_bound\":{bound},\"gap\":{}", serde_json::Value::from(gap))?;
    }
    write!(out, ",\"notes\":{}", serde_json::to_string(&[input.notes(), solution.notes()].concat())?)?;
    write!(out, ",\"tour\":[")?;
    cities(out, solution.tour(), 1, b',')?;
    write!(out, "]")?;
    if input.problem.strokes {
        write!(out, ",\"reversed\":{}", serde_json::to_string(solution.reversed())?)?;
    }
    if !solution.walk().is_empty() {
        write!(out, ",\"walk\":[")?;
        cities(out, solution.walk(), 1, b',')?;
        write!(out, "]")?;
    }
    for (name, cities) in [("labels", solution.tour()), ("walk_labels", solution.walk())] {
        if input.label(0).is_some() && !cities.is_empty() {
            write!(out, ",\"{name}\":")?;
            serde_json::to_writer(&mut *out, &cities.iter().map(|&city| input.label(city)).collect::<Vec<_>>())?;
        }
    }
    writeln!(out, "}}")
}

pub fn csv(out: &mut impl Write, input: &Input, solution: &Solution) -> io::Result<()> {
    // A spreadsheet that saved a legacy encoding needs the mark to read UTF-8.
    if input.wants_mark {
        out.write_all("\u{feff}".as_bytes())?;
    }
    if let Some(header) = input.header() {
        row(out, &header, input.delimiter())?;
    }
    let mut reversed = solution.reversed().iter();
    solution
        .tour()
        .iter()
        .try_for_each(|&city| row(out, &input.row(city, reversed.next() == Some(&true)), input.delimiter()))
}

/// A cell with a `'` before whatever a spreadsheet would run as a formula. One that splits at another
/// character than the `delimiter` pays no heed to the quotes, so each such part counts as a cell.
fn guarded(cell: &str, delimiter: u8) -> Cow<'_, str> {
    const STARTS: [char; 4] = ['=', '+', '-', '@'];
    let is_value = |text: &str| is_number(text) && (!text.ends_with(char::is_alphabetic) || !unit(text).is_empty());
    if !cell.contains(['=', '+', '-', '@', '\t', '\r']) || is_value(cell) {
        return cell.into();
    }
    let (mut text, mut starts_cell) = (String::new(), true);
    for part in cell.split_inclusive(SPLITTERS) {
        let own = part.trim_end_matches(SPLITTERS).trim_start_matches([' ', '"']);
        let is_first = text.is_empty();
        let is_formula = (own.starts_with(STARTS) && (is_first || !is_value(own)))
            || (is_first && part.trim_start_matches(' ').starts_with(['\t', '\r']));
        text.extend([if starts_cell && is_formula { "'" } else { "" }, part]);
        starts_cell = !part.ends_with(char::from(delimiter));
    }
    text.into()
}

/// Writes a row. The csv crate cannot quote one cell for the blanks round it.
fn row(out: &mut impl Write, cells: &[impl AsRef<str>], delimiter: u8) -> io::Result<()> {
    for (place, cell) in cells.iter().map(|cell| guarded(cell.as_ref(), delimiter)).enumerate() {
        let is_special = |byte: u8| byte == delimiter || b"\"\n\r#".contains(&byte);
        let like_comment = place == 0 && (cell.starts_with(['%', '`']) || cell.starts_with("//"));
        if place > 0 {
            out.write_all(&[delimiter])?;
        }
        if cell.bytes().any(is_special) || cell.trim().len() < cell.len() || like_comment {
            write!(out, "\"{}\"", cell.replace('"', "\"\""))?;
        } else {
            out.write_all(cell.as_bytes())?;
        }
    }
    writeln!(out)
}
