//! Numbers as people and spreadsheets write them.

/// The character between a number's whole part and its fraction.
///
/// ```
/// use toursift::format::{Decimal, Reader};
///
/// let text = "x;y\n0;0\n1,250;0\n";
/// let input = Reader::new().decimal(Decimal::Comma).read(text.as_bytes())?;
/// assert_eq!(input.problem().distance(0, 1), Some(1.25));
/// # Ok::<(), toursift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// Reads a number. The other separator, blanks and apostrophes may group its thousands.
#[inline]
pub fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    if (decimal == Decimal::Point || !text.contains('.'))
        && let Ok(number) = text.parse()
    {
        return Some(number);
    }
    dressed(text, decimal)
}

fn dressed(text: &str, decimal: Decimal) -> Option<f64> {
    let (mark, grouping) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    // A spreadsheet's mark for "keep as text", and the sign of degrees.
    let text = text.strip_prefix('\'').unwrap_or(text).trim_end_matches('°');
    let unsigned = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == mark) {
        return None;
    }
    let (whole, rest) = unsigned.split_at(unsigned.find([mark, 'e', 'E']).unwrap_or(unsigned.len()));
    let mut plain = String::with_capacity(text.len());
    if text.starts_with(['-', '−']) {
        plain.push('-');
    }
    let mut groups = whole.split([grouping, ' ', '\'', '’', '\u{a0}', '\u{202f}']);
    let first = groups.next()?;
    plain.push_str(first);
    for group in groups {
        if group.len() != 3 || first.len() > 3 || first.starts_with('0') {
            return None;
        }
        plain.push_str(group);
    }
    if rest.contains(grouping) {
        return None;
    }
    plain.extend(rest.chars().map(|c| {
        if c == mark {
            '.'
        } else if c == '−' {
            '-'
        } else {
            c
        }
    }));
    plain.parse().ok()
}

/// Whether the text is a number with either separator.
pub fn is_number(text: &str) -> bool {
    parse(text, Decimal::Point).or_else(|| parse(text, Decimal::Comma)).is_some()
}
