//! Tells what kind of file an input is, from its first bytes and lines.

use super::text::fault;
use super::tsplib::is_tsplib;
use crate::error::Error;

/// The lines that a text is recognised by, and the bytes.
const LINES: usize = 200;
const BYTES: usize = 1 << 16;
/// JSON is looked for behind this many lines of comments.
const COMMENT_LINES: usize = 20;

const TO_STROKES: &str = "convert it to a table of strokes, with the columns x1,y1,x2,y2";
const TO_TABLE: &str = "save its points or weights as CSV";

/// The kinds of text that are read.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Tsplib,
    Json,
    Xml,
    /// Lists in brackets, as programs print them.
    Printed,
    Table,
}

fn refuse<T>(what: &str, remedy: &str) -> Result<T, Error> {
    fault(1, format!("this is {what}, which toursift does not read: {remedy}"))
}

/// Whether bytes are a workbook, as far as their start tells. Other kinds that are not text are refused.
pub fn is_workbook(bytes: &[u8]) -> Result<bool, Error> {
    let kinds: [(&[u8], &str, &str); 9] = [
        (b"%PDF-", "a PDF", TO_TABLE),
        (b"\x89PNG", "a PNG picture", TO_TABLE),
        (b"\xff\xd8\xff", "a JPEG picture", TO_TABLE),
        (b"\x93NUMPY", "a NumPy array", "save it as CSV with numpy.savetxt"),
        (b"PAR1\x15", "a Parquet file", TO_TABLE),
        (b"SQLite format 3", "an SQLite database or a GeoPackage", "export it as CSV or GeoJSON"),
        (b"\0\0\x27\x0a", "a shapefile", "export it as CSV or GeoJSON"),
        (b"\xfd7zXZ", "an xz archive", "unpack it"),
        (b"BZh91AY", "a bzip2 archive", "unpack it"),
    ];
    match kinds.iter().find(|kind| bytes.starts_with(kind.0)) {
        Some((_, what, remedy)) => refuse(what, remedy),
        None if bytes.get(257..262) == Some(b"ustar") => refuse("a tar archive", "unpack it"),
        None => Ok(bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0])),
    }
}

/// The kind of a text. Kinds that are known but not read are refused by name.
pub fn of(text: &str) -> Result<Kind, Error> {
    let text = text.trim_start();
    let head = &text[..text.floor_char_boundary(BYTES)];
    let lines: Vec<&str> = head.lines().map(str::trim).filter(|line| !line.is_empty()).take(LINES).collect();
    let count = |test: &dyn Fn(&str) -> bool| lines.iter().filter(|line| test(line)).count();
    let has = |line: &str, letter: char| {
        let mut after = line.split([letter, letter.to_ascii_lowercase()]).skip(1);
        after.any(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)))
    };
    let moves = |line: &str| has(line, 'X') && has(line, 'Y') && !line.contains(',');
    let is_tag = |tag: &str| {
        head.contains(&format!("<{tag}")) || head.contains(&format!(":{tag} ")) || head.contains(&format!(":{tag}>"))
    };
    if head.starts_with('<') && is_tag("svg") {
        refuse("an SVG drawing", TO_STROKES)
    } else if head.starts_with("<?xml") || (head.starts_with('<') && (is_tag("gpx") || is_tag("kml"))) {
        Ok(Kind::Xml)
    } else if head.starts_with('<') && (is_tag("html") || is_tag("table")) {
        refuse("a web page", TO_TABLE)
    } else if is_tsplib(head) {
        Ok(Kind::Tsplib)
    } else if count(&|line| line.starts_with("%FS") || line.starts_with("%MO")) > 0 && head.contains("*%") {
        refuse("a Gerber file", TO_STROKES)
    } else if count(&|line| line == "M48") > 0
        || (count(&|line| line.starts_with('X') && moves(line)) > 1
            && count(&|line| has(line, 'G') && moves(line)) == 0)
    {
        refuse("an Excellon drill file", "convert its holes to a table with the columns x,y")
    } else if count(&|line| has(line, 'G') && moves(line)) > 1 {
        refuse("G-code", TO_STROKES)
    } else if lines.windows(2).any(|pair| pair == ["0", "SECTION"]) {
        refuse("a DXF drawing", TO_STROKES)
    } else if head.starts_with("IN;") && head.contains("PD") {
        refuse("an HPGL plot", TO_STROKES)
    } else if count(&|line| {
        line.contains(" output ") && !line.contains(|c: char| c.is_alphabetic() && !"outpe".contains(c))
    }) > 0
    {
        refuse("a data set with one instance on each line", "write one instance as a table with the columns x,y")
    } else if is_json(head) {
        Ok(Kind::Json)
    } else if is_json(&without_comments(&lines)) {
        refuse("JSON with comments", "remove them")
    } else if super::printed::is_printed(&lines) {
        Ok(Kind::Printed)
    } else {
        Ok(Kind::Table)
    }
}

/// A table may start with a title in brackets, which JSON never does.
fn is_json(head: &str) -> bool {
    let inner = head.trim_start_matches(|c: char| c == '[' || c.is_whitespace());
    let starts_object = inner.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '\'', '}']));
    let brackets = head[..head.len() - inner.len()].matches('[').count();
    starts_object
        || (brackets > 1
            && (inner.starts_with(|c: char| c.is_ascii_digit() || "-\"]".contains(c)) || inner.starts_with("null")))
}

/// The first lines without their `//` and `/* */` comments. Quotes are not heeded, as only the start matters.
fn without_comments(lines: &[&str]) -> String {
    let code: String = lines.iter().take(COMMENT_LINES).filter_map(|line| line.split("//").next()).collect();
    let mut parts = code.split("/*");
    parts.next().into_iter().chain(parts.filter_map(|part| Some(part.split_once("*/")?.1))).collect()
}
