//! Turns the bytes of any input into text: the one place that knows of encodings and line ends.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::source::{Source, unwrapped};
use crate::error::Error;

/// Text whose lines end in `\n`.
pub struct Text {
    pub content: String,
    /// What it was, if not plain UTF-8: "gzip", an encoding's name, or both.
    pub origin: Vec<&'static str>,
}

/// A fault on a line, counted from 1.
pub fn fault<T>(line: usize, cause: impl Into<String>) -> Result<T, Error> {
    Err(Error::Parse { line, cause: cause.into() })
}

/// A piece of input for a message: short, and with nothing that a terminal would act on.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(40).is_some() { "..." } else { "" })
}

/// Reads and decodes everything.
pub fn read(mut input: impl Read) -> Result<Text, Error> {
    let mut source = Source::new(&mut input)?;
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).map_err(unwrapped)?;
    decode(bytes, source.is_gzip)
}

/// Decodes the bytes of an input.
pub fn decode(mut bytes: Vec<u8>, is_gzip: bool) -> Result<Text, Error> {
    let mut origin = Vec::from_iter(is_gzip.then_some("gzip"));
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        return fault(1, "this is a workbook or a zip archive: save the sheet as CSV, or unpack it");
    }

    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked(&bytes), 0));
    bytes.drain(..mark);
    let mut decode = |encoding: &'static Encoding, bytes: &[u8]| {
        origin.push(encoding.name());
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    };
    let mut content = if encoding == UTF_8 {
        String::from_utf8(bytes).unwrap_or_else(|error| decode(WINDOWS_1252, error.as_bytes()))
    } else {
        decode(encoding, &bytes)
    };
    if content.contains('\r') {
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    // DOS ends a file with Ctrl-Z, and some tools pad one with zeros.
    content.truncate(content.trim_end_matches(['\x1a', '\0']).len());
    if let Some(at) = content.find('\0') {
        let line = content[..at].matches('\n').count() + 1;
        return fault(line, "this is not text in UTF-8, UTF-16 or Windows-1252: it holds a zero byte");
    }
    // Joining files leaves byte-order marks inside.
    if !content.is_ascii() && content.contains('\u{feff}') {
        content = content.replace('\u{feff}', "");
    }
    Ok(Text { content, origin })
}

/// UTF-16 without a mark shows in the zero half of every ASCII character.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let pairs = bytes[..bytes.len().min(1024)].as_chunks::<2>().0;
    let mostly =
        |zero: usize| 2 * pairs.iter().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() > pairs.len();
    match (mostly(0), mostly(1)) {
        (true, _) => UTF_16BE,
        (_, true) => UTF_16LE,
        _ => UTF_8,
    }
}
