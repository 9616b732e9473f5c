//! From bytes to a problem: first the kind of file, then that kind's reader.

mod bulk;
mod json;
mod kind;
mod places;
mod printed;
mod rows_tour;
mod scanner;
pub mod source;
mod table;
mod text;
mod tour;
mod tsplib;
mod weights;
mod workbook;
mod xml;

use std::io::Read;

use super::input::Input;
use super::number::Decimal;
use super::options::{Format, Options};
use crate::error::Error;
use crate::pool::{self, Pool};
use crate::problem::Weights;
use bulk::Taken;
use kind::Kind;
use source::{Source, unwrapped};
pub use table::named::coordinates;

/// The bytes in which a TSPLIB file's header is looked for.
const HEADER: usize = 1 << 14;

/// Reads a problem of any kind.
pub fn problem(input: &mut dyn Read, options: &Options) -> Result<Input, Error> {
    check(options)?;
    let (mut source, mut bytes) = (Source::new(input)?, Vec::new());
    let ended = bulk::refill(&mut bytes, &mut source, &Pool::default())?;
    let is_workbook = kind::is_workbook(&bytes)?;
    if options.sheet.is_some() && !is_workbook {
        return Err(Error::InvalidOption("this is no workbook: leave out --sheet".into()));
    }
    let (mut taken, mut options) = (Taken::default(), options.clone());
    let pool = Pool::new(if ended || is_workbook { 1 } else { pool::threads(options.threads.unwrap_or(1)) });
    if let Some((start, count)) = tsplib::weights_due(&bytes[..bytes.len().min(HEADER)])? {
        let mut rest = bytes.split_off(start);
        taken = bulk::words(&mut rest, &mut source, count, &pool)?;
        bytes.push(b' ');
        bytes.append(&mut rest);
    } else if let Some(plan) = (!is_workbook && !ended).then(|| table::wide::plan(&bytes, &options)).flatten() {
        (bytes, taken) = table::wide::rows(bytes, &mut source, plan, &pool)?;
        options.delimiter = Some(plan.delimiter);
    }
    source.read_to_end(&mut bytes).map_err(unwrapped)?;

    let mut input = if is_workbook { workbook::read(&bytes, &options)? } else { from_text(bytes, taken, &options)? };
    input.wants_mark |= is_workbook && input.rows.as_ref().is_some_and(|rows| !rows.is_ascii());
    input.summary.extend(source.is_gzip.then_some(", gzip"));
    if options.metric.is_some() && matches!(input.problem.weights, Weights::Matrix(_)) {
        return Err(Error::InvalidOption("a matrix has its own weights: leave out --metric".into()));
    }
    if options.keep_direction && !input.problem.strokes {
        return Err(Error::InvalidOption("--keep-direction is for strokes, with the columns x1,y1,x2,y2".into()));
    }
    Ok(input)
}

fn from_text(bytes: Vec<u8>, taken: Taken, options: &Options) -> Result<Input, Error> {
    let text::Text { content, origin, notes } = text::decode(bytes, options.encoding.as_deref())?;
    let kind = match (options.format, kind::of(&content)) {
        (Some(Format::Tsplib), _) => Kind::Tsplib,
        (Some(_), Ok(Kind::Tsplib) | Err(_)) => Kind::Table,
        (_, kind) => kind?,
    };
    let printed =
        || printed::sheet(&content).read(&Options { decimal: Some(Decimal::Point), ..options.clone() }, "list", 0);
    let mut input = match kind {
        Kind::Tsplib => tsplib::read(&content, taken, options.metric)?,
        Kind::Xml => xml::read(&content, options)?,
        Kind::Json => match json::value::parse(&content) {
            Ok(value) => json::read(&value, options)?,
            // Programs print lists that are nearly JSON. One that is cut short is not among them.
            Err(_) if !content.contains([':', '{']) && content.matches('[').count() == content.matches(']').count() => {
                printed()?
            }
            Err(error) => return Err(error),
        },
        Kind::Printed => printed()?,
        Kind::Table => {
            let (mut input, splitting) = table::read(&content, taken, options)?;
            input.summary += &splitting;
            input
        }
    };
    input.wants_mark = origin.is_some() && !content.is_ascii();
    input.summary.extend(origin.map(|origin| format!(", {origin}")));
    input.notes.extend(notes);
    Ok(input)
}

fn check(options: &Options) -> Result<(), Error> {
    let columns = &options.columns;
    options.encoding.as_deref().map(text::named).transpose()?;
    let cause = match options.delimiter {
        _ if columns.len() > 6 => "--columns takes two or three columns, or four for strokes",
        _ if (1..columns.len()).any(|i| columns[..i].contains(&columns[i])) => "--columns takes different columns",
        Some(0 | b'\n' | b'\r' | b'"' | 0x80..) => {
            "--delimiter takes an ASCII character other than a quote or a line end"
        }
        _ => return Ok(()),
    };
    Err(Error::InvalidOption(cause.into()))
}
