//! Both coordinates in one cell.

use crate::format::number::{DEGREES, is_number};

/// The two coordinates in one cell, and whether it is well-known text: `47.9, 8.3` or `POINT (8.3 47.9)`.
pub fn pair(cell: &str) -> Option<([&str; 2], bool)> {
    if let Some(both) = angles(cell) {
        return Some((both, false));
    }
    let (kind, inner) = cell.split_once(['(', '[']).unwrap_or(("", cell));
    let kind = kind.rsplit(';').next().unwrap_or(kind).trim().to_uppercase();
    let (is_known, inner) = (kind.starts_with("POINT"), inner.trim_end().trim_end_matches([')', ']']));
    let by = [';', '/', ','].into_iter().find(|&mark| inner.contains(mark));
    let mut parts = inner
        .split(|c: char| by.map_or(c.is_whitespace(), |by| c == by))
        .map(str::trim)
        .filter(|part| !part.is_empty());
    let both = [parts.next()?, parts.next()?];
    // `12 7` is as likely a label, and `3/4` a date.
    let is_marked =
        is_known || inner.len() < cell.len() || by == Some(',') || both.iter().any(|part| part.contains('.'));
    let is_pair = both.iter().all(|part| is_number(part)) && (is_known || (kind.is_empty() && parts.next().is_none()));
    (is_pair && is_marked && !is_number(cell)).then_some((both, is_known))
}

/// Two angles, which may hold blanks themselves. They part at a compass letter, or else before the second
/// number of degrees: `44°2′3″N 70°6′33″W`, `N 44.03 W 70.11`, `44° 2′ -70° 6′`.
fn angles(cell: &str) -> Option<[&str; 2]> {
    const LETTERS: [char; 4] = ['N', 'S', 'E', 'W'];
    let cell = cell.trim_matches(['(', ')', ' ']);
    let at = if cell.starts_with(LETTERS) {
        1 + cell[1..].find(LETTERS)?
    } else if cell.ends_with(LETTERS) {
        1 + cell.find(LETTERS)?
    } else if cell.is_ascii() {
        return None;
    } else {
        let (sign, _) = cell.match_indices(DEGREES).nth(1)?;
        cell[..sign].trim_end().rfind([' ', ';'])?
    };
    let both = <[&str; 2]>::from(cell.split_at(at)).map(|part| part.trim_matches([' ', ',', ';', '/']));
    both.iter().all(|part| is_number(part)).then_some(both)
}
