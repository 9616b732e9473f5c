//! Reads TSPLIB's problem files (G. Reinelt, TSPLIB 95).

use super::bulk::Taken;
use super::scanner::Scanner;
use super::text::{fault, quoted};
use crate::error::Error;
use crate::problem::Problem;
use crate::problem::limits::{MAX_CITIES, MAX_MATRIX_CITIES, is_weight, point_fault};
use crate::problem::matrix::Cells;
use crate::problem::metric::{Formula, Norm, Point};

const KEYWORDS: [&str; 7] =
    ["NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION"];

/// A problem file.
pub struct File {
    pub problem: Problem,
    /// Where to draw the cities of a matrix, if the file says.
    pub display: Vec<Point>,
    pub weight_type: String,
}

/// Whether the first lines hold TSPLIB's keywords. A table may well start with `name` or `type`,
/// but never has two lines that start with different ones.
pub fn is_tsplib(text: &str) -> bool {
    let mut found: Vec<String> = text.lines().take(200).filter_map(|line| Scanner::new(line).keyword()).collect();
    found.retain(|word| KEYWORDS.contains(&word.as_str()));
    found.sort();
    found.dedup();
    found.iter().any(|word| word.contains('_'))
        || (found.len() > 1 && found.iter().any(|word| word == "DIMENSION" || word == "TYPE"))
}

#[derive(Default)]
struct Parts {
    dimension: Option<usize>,
    weight_type: Option<String>,
    layout: Option<String>,
    asymmetric: bool,
    coordinates: Option<(Vec<Point>, usize)>,
    display: Vec<Point>,
    cells: Option<Cells>,
    /// The first weights, if they were taken out of the text.
    taken: Taken,
    fixed: Vec<(usize, usize)>,
}

/// Reads a file whose weights come from a formula or a matrix.
pub fn read(text: &str, taken: Taken) -> Result<File, Error> {
    let mut scanner = Scanner::new(text);
    let mut parts = Parts { taken, ..Parts::default() };
    let mut seen: Vec<String> = Vec::new();
    loop {
        if scanner.at_number() && !seen.is_empty() {
            let hint =
                parts.dimension.map_or(String::new(), |n| format!(": is there more data than DIMENSION {n} allows?"));
            let found = quoted(scanner.peek());
            return fault(scanner.line, format!("expected a keyword, found {found}{hint}"));
        }
        let Some(keyword) = scanner.keyword().filter(|keyword| keyword != "EOF") else {
            break;
        };
        if parts.take(&keyword, &mut scanner)? {
            if seen.contains(&keyword) {
                return fault(scanner.line, format!("{keyword} is given twice"));
            }
            seen.push(keyword);
        }
    }
    parts.finish(scanner.line)
}

impl Parts {
    /// Reads what follows a keyword, and returns whether it bears on the problem.
    fn take(&mut self, keyword: &str, scanner: &mut Scanner) -> Result<bool, Error> {
        let line = scanner.line;
        let dimension =
            || self.dimension.map_or_else(|| fault(line, format!("DIMENSION must come before {keyword}")), Ok);
        match keyword {
            "TYPE" => match scanner.value().as_str() {
                "TSP" => {}
                "ATSP" => self.asymmetric = true,
                other => {
                    return fault(
                        line,
                        format!("TYPE {} is not a problem that toursift solves: it reads TSP and ATSP", quoted(other)),
                    );
                }
            },
            "DIMENSION" => self.dimension = Some(dimension_value(scanner)?),
            "EDGE_WEIGHT_TYPE" => {
                let name = scanner.value();
                if name != "EXPLICIT" && formula(&name).is_none() {
                    return fault(
                        line,
                        format!("EDGE_WEIGHT_TYPE {} is not one that TSPLIB defines by a formula", quoted(&name)),
                    );
                }
                self.weight_type = Some(name);
            }
            "EDGE_WEIGHT_FORMAT" => self.layout = Some(scanner.value()),
            "NODE_COORD_SECTION" => {
                let axes = self.weight_type.as_deref().and_then(formula).map(|(_, axes)| axes);
                self.coordinates = Some(points(scanner, dimension()?, axes)?);
            }
            "DISPLAY_DATA_SECTION" => self.display = points(scanner, dimension()?, None)?.0,
            "EDGE_WEIGHT_SECTION" => {
                let n = dimension()?;
                self.cells = Some(matrix(scanner, n, self.layout.as_deref(), std::mem::take(&mut self.taken))?)
            }
            "FIXED_EDGES_SECTION" => self.fixed = edge_list(scanner, dimension()?)?,
            section if section.ends_with("_SECTION") => {
                return fault(line, format!("{} is not a section that toursift can honour", quoted(section)));
            }
            _ => {
                scanner.value();
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn finish(self, line: usize) -> Result<File, Error> {
        let Some(weight_type) = self.weight_type.or_else(|| self.cells.is_some().then(|| "EXPLICIT".into())) else {
            return fault(line, "the file has no EDGE_WEIGHT_TYPE");
        };
        let (mut problem, display) = match (formula(&weight_type), self.coordinates, self.cells) {
            (Some(_), _, Some(_)) => {
                return fault(line, format!("the file has an EDGE_WEIGHT_SECTION, but its type is {weight_type}"));
            }
            (Some((formula, axes)), Some((points, given)), _) if axes == given => {
                (Problem::from_formula(points, formula)?, Vec::new())
            }
            (Some((_, axes)), Some(_), _) => {
                return fault(line, format!("{weight_type} takes {axes} coordinates for each city"));
            }
            (Some(_), None, _) => return fault(line, "the file has no NODE_COORD_SECTION"),
            (None, coordinates, Some(cells)) => {
                let display = coordinates.map_or(self.display, |(points, _)| points);
                (Problem::from_cells(self.dimension.unwrap_or(0), cells)?, display)
            }
            (None, _, None) => return fault(line, "the file has no EDGE_WEIGHT_SECTION"),
        };
        // The fixed edges of an ATSP have a direction even if its weights have none.
        problem.directed |= self.asymmetric && !self.fixed.is_empty() && weight_type == "EXPLICIT";
        Ok(File { problem: problem.fix_edges(self.fixed)?, display, weight_type })
    }
}

/// The value of a `DIMENSION` line. Nothing is allocated on its word.
pub fn dimension_value(scanner: &mut Scanner) -> Result<usize, Error> {
    let value = scanner.value();
    match value.parse::<f64>() {
        Ok(n) if n > MAX_CITIES as f64 => {
            fault(scanner.line, format!("DIMENSION {} is past the limit of {MAX_CITIES} cities", quoted(&value)))
        }
        Ok(n) if n >= 1.0 && n.fract() == 0.0 => Ok(n as usize),
        _ => fault(scanner.line, format!("DIMENSION {} is not a whole number of at least 1", quoted(&value))),
    }
}

/// A weight type's formula and number of coordinates.
fn formula(name: &str) -> Option<(Formula, usize)> {
    let axes = if name.ends_with("_3D") { 3 } else { 2 };
    let formula = match name {
        "EUC_2D" | "EUC_3D" => Formula::Nearest(Norm::Two),
        "MAN_2D" | "MAN_3D" => Formula::Nearest(Norm::One),
        "MAX_2D" | "MAX_3D" => Formula::Nearest(Norm::Max),
        "CEIL_2D" => Formula::Ceiling,
        "ATT" => Formula::Att,
        "GEO" => Formula::Geo,
        _ => return None,
    };
    Some((formula, axes))
}

/// Lines of an id and its coordinates, in any order of ids. Returns them by id, and the number of axes.
fn points(scanner: &mut Scanner, n: usize, mut axes: Option<usize>) -> Result<(Vec<Point>, usize), Error> {
    // A line takes at least six bytes.
    let room = n.min(scanner.remaining() / 6 + 1);
    let (mut points, mut ids) = (Vec::with_capacity(room), Vec::new());
    while points.len() < n {
        if !scanner.at_number() {
            let found = match scanner.peek() {
                "" => "the end of the file".into(),
                word => quoted(word),
            };
            return fault(scanner.line, format!("DIMENSION is {n}, but after {} cities comes {found}", points.len()));
        }
        let line = scanner.line;
        let id = scanner.id()?;
        if !(0.0..=n as f64).contains(&id) || id as u32 as f64 != id {
            return fault(line, format!("{id} is not a city's number from 1 to {n}"));
        }
        let (mut point, mut count) = ([0.0; 3], 0);
        while !scanner.at_line_end() {
            point[count.min(2)] = scanner.number("a coordinate")?;
            count += 1;
        }
        let expected = *axes.get_or_insert(count.clamp(2, 3));
        if count != expected {
            return fault(line, format!("expected a city's number and {expected} coordinates, found {count}"));
        }
        if let Some(cause) = point_fault(point, Formula::Ceiling) {
            return fault(line, cause);
        }
        points.push(point);
        if !ids.is_empty() || id as usize != points.len() {
            ids.push((id as u32, line as u32));
        }
    }
    Ok((by_id(points, &ids)?, axes.unwrap_or(2)))
}

/// Puts points in the order of their ids, which count from 1 or, as some programs write them, from 0.
/// `ids` has the id and the line of each point from the first that was out of place.
fn by_id(points: Vec<Point>, ids: &[(u32, u32)]) -> Result<Vec<Point>, Error> {
    if ids.is_empty() {
        return Ok(points);
    }
    let in_place = (1..=(points.len() - ids.len()) as u32).map(|id| (id, 0));
    let first = u32::from(ids.iter().all(|&(id, _)| id > 0));
    let mut sorted = vec![None; points.len()];
    for (point, (id, line)) in points.into_iter().zip(in_place.chain(ids.iter().copied())) {
        match sorted.get_mut((id - first) as usize) {
            Some(slot @ None) => *slot = Some(point),
            Some(_) => return fault(line as usize, format!("city {id} is given twice")),
            None => {
                return fault(line as usize, format!("the cities are numbered from 0, so there can be no city {id}"));
            }
        }
    }
    Ok(sorted.into_iter().flatten().collect())
}

/// Where the weights start in the first bytes of a file, and how many there should be.
pub fn weights_due(head: &[u8]) -> Result<Option<(usize, usize)>, Error> {
    const SECTION: &[u8] = b"EDGE_WEIGHT_SECTION";
    let Some(at) = head.windows(SECTION.len()).position(|word| word.eq_ignore_ascii_case(SECTION)) else {
        return Ok(None);
    };
    let end = at + SECTION.len();
    let end = end + head[end..].iter().take_while(|byte| b" \t:".contains(byte)).count();
    let text = String::from_utf8_lossy(&head[..end]).replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', "");
    let (mut scanner, mut parts) = (Scanner::new(&text), Parts::default());
    while let Some(keyword) = scanner.keyword() {
        if let (SECTION, Some(n), 0) = (keyword.as_bytes(), parts.dimension, scanner.remaining()) {
            let columns = layout(scanner.line, n, parts.layout.as_deref())?;
            let due = (end, (0..n).map(|row| columns(row, n).len()).sum());
            return Ok(head.get(end).is_some_and(u8::is_ascii_whitespace).then_some(due));
        }
        if parts.take(&keyword, &mut scanner).is_err() {
            break;
        }
    }
    Ok(None)
}

/// The columns that a layout lists for a row of `n` cities.
type Columns = fn(usize, usize) -> std::ops::Range<usize>;

fn layout(line: usize, n: usize, name: Option<&str>) -> Result<Columns, Error> {
    if n > MAX_MATRIX_CITIES {
        return fault(line, format!("DIMENSION {n} is past the limit of {MAX_MATRIX_CITIES} cities for a matrix"));
    }
    // A triangle by columns is the other triangle by rows.
    Ok(match name {
        Some("FULL_MATRIX") => |_, n| 0..n,
        Some("UPPER_ROW" | "LOWER_COL") => |row, n| row + 1..n,
        Some("LOWER_ROW" | "UPPER_COL") => |row, _| 0..row,
        Some("UPPER_DIAG_ROW" | "LOWER_DIAG_COL") => |row, n| row..n,
        Some("LOWER_DIAG_ROW" | "UPPER_DIAG_COL") => |row, _| 0..row + 1,
        Some(other) => {
            return fault(line, format!("EDGE_WEIGHT_FORMAT {} is not a matrix layout", quoted(other)));
        }
        None => return fault(line, "EDGE_WEIGHT_FORMAT must come before EDGE_WEIGHT_SECTION"),
    })
}

fn matrix(scanner: &mut Scanner, n: usize, name: Option<&str>, taken: Taken) -> Result<Cells, Error> {
    let (columns, Taken { mut cells, lines }) = (layout(scanner.line, n, name)?, taken);
    scanner.line += lines;
    let expected: usize = (0..n).map(|row| columns(row, n).len()).sum();
    let mut start = 0;
    for row in 0..n {
        for column in columns(row, n).skip(cells.len() - start) {
            if !scanner.at_number() && scanner.peek().parse::<f64>().is_err() {
                let (count, found) = (cells.len(), quoted(scanner.peek()));
                return fault(
                    scanner.line,
                    format!("DIMENSION {n} needs {expected} weights, but after {count} comes {found}"),
                );
            }
            let weight = scanner.number("a weight")?;
            if row != column && !is_weight(weight) {
                return fault(scanner.line, format!("the weight {weight:e} is not a number within ±1e150"));
            }
            cells.push(if row == column { 0.0 } else { weight });
        }
        start += columns(row, n).len();
    }
    if name != Some("FULL_MATRIX") {
        // From the last row up, each moves to its place without covering one that has yet to move.
        cells.resize(n * n);
        for row in (0..n).rev() {
            let span = columns(row, n);
            start -= span.len();
            cells.copy_within(start..start + span.len(), row * n + span.start);
        }
        cells.mirror(n, columns(0, n).end > 1);
    }
    Ok(cells)
}

fn edge_list(scanner: &mut Scanner, n: usize) -> Result<Vec<(usize, usize)>, Error> {
    let mut edges = Vec::new();
    while scanner.at_number()
        && let Some(from) = scanner.city(n)?
    {
        match scanner.city(n)? {
            Some(to) if to != from => edges.push((from, to)),
            _ => {
                return fault(
                    scanner.line,
                    format!("the fixed edge from city {} needs another city at its end", from + 1),
                );
            }
        }
    }
    Ok(edges)
}
