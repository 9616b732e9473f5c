//! A solution as a list of cities: a TSPLIB tour, plain numbers, JSON or CSV.

use std::io::{self, Write};

use crate::format::input::Input;
use crate::format::number::{is_number, unit};
use crate::solution::Solution;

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
    if let Some(header) = input.header() {
        row(out, &header, input.delimiter())?;
    }
    let mut reversed = solution.reversed().iter();
    solution
        .tour()
        .iter()
        .try_for_each(|&city| row(out, &input.row(city, reversed.next() == Some(&true)), input.delimiter()))
}

/// Writes a row. The csv crate cannot quote one cell for the blanks round it.
fn row(out: &mut impl Write, cells: &[impl AsRef<str>], delimiter: u8) -> io::Result<()> {
    for (place, cell) in cells.iter().map(AsRef::as_ref).enumerate() {
        let is_value = || is_number(cell) && (!cell.ends_with(char::is_alphabetic) || !unit(cell).is_empty());
        let guard = if cell.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_value() {
            "'"
        } else {
            ""
        };
        let is_special = |byte: u8| byte == delimiter || b"\"\n\r#".contains(&byte);
        let like_comment = place == 0 && (cell.starts_with(['%', '`']) || cell.starts_with("//"));
        if place > 0 {
            out.write_all(&[delimiter])?;
        }
        if cell.bytes().any(is_special) || cell.trim().len() < cell.len() || like_comment {
            write!(out, "\"{guard}{}\"", cell.replace('"', "\"\""))?;
        } else {
            out.write_all(guard.as_bytes())?;
            out.write_all(cell.as_bytes())?;
        }
    }
    writeln!(out)
}
