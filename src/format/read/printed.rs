//! Lists in brackets, as programs print them: `(1, 2)` on each line, `[(1, 2), (3, 4)]`, or numpy's
//! `[[1. 2.]` and on. Each innermost list becomes a row of a table.

use super::table::sheet::Sheet;
use crate::format::number::is_number;

const OPEN: [char; 3] = ['(', '[', '{'];
const CLOSE: [char; 3] = [')', ']', '}'];

/// Whether the first lines are such lists, with at most a name before each.
pub fn is_printed(lines: &[&str]) -> bool {
    let is_list = |line: &&str| {
        let Some((name, rest)) = line.split_once(OPEN) else { return false };
        let list = rest.split(CLOSE).next().unwrap_or(rest).trim_start_matches(OPEN);
        let is_plain = !name.contains([',', ';', '\t', '"'])
            && !name.to_lowercase().contains("point ")
            && !name.eq_ignore_ascii_case("point");
        // In a table, brackets are part of a label, and the numbers stand beside them.
        let after = rest.rsplit(CLOSE).next().filter(|_| rest.contains(CLOSE)).unwrap_or("");
        let numbers = |text: &str| text.split([' ', '\t', ',', ';']).filter(|word| is_number(word)).count();
        is_plain
            && numbers(name).max(numbers(after.split('#').next().unwrap_or(""))) < 2
            && cells(list).filter(|cell| is_number(cell)).count() > 1
    };
    let mut live = lines.iter().filter(|line| !line.starts_with('#') && !line.ends_with(OPEN)).peekable();
    live.peek().is_some_and(|line| is_list(line))
        && live.take(2).all(|line| is_list(line) || !line.contains(OPEN))
        && !is_header(lines)
}

/// Whether only the first line has brackets, and rows of numbers follow it.
fn is_header(lines: &[&str]) -> bool {
    let is_closed = lines[0].matches(OPEN).count() == lines[0].matches(CLOSE).count();
    is_closed && lines.len() > 2 && !lines[1..].iter().any(|line| line.contains(OPEN) || line.contains(CLOSE))
}

fn cells(list: &str) -> impl Iterator<Item = &str> {
    let by_comma = list.contains(',');
    let cells = list.split(move |c: char| if by_comma { c == ',' } else { c.is_whitespace() });
    cells.map(|cell| cell.trim().trim_matches(['\'', '"'])).filter(|cell| !cell.is_empty())
}

/// The rows of a text. Whatever stands between two lists goes before the second, or is a row of its
/// own at the end of a line, so nothing is lost.
pub fn sheet(text: &str) -> Sheet {
    let mut sheet = Sheet::default();
    let (mut rest, mut name) = (text, "");
    fn word(text: &str) -> &str {
        text.trim_matches(|c: char| c.is_whitespace() || ",;:'\"".contains(c))
    }
    while let Some(at) = rest.find(|c: char| OPEN.contains(&c) || CLOSE.contains(&c) || c == '\n') {
        let (before, from) = (word(&rest[..at]), &rest[at..]);
        // The name of the whole list, or of its type, is no data.
        let before =
            if before.contains('=') || before.ends_with("array") || before.ends_with("tensor") { "" } else { before };
        name = if before.is_empty() { name } else { before };
        let end = from.strip_prefix(OPEN).and_then(|list| list.find(|c: char| OPEN.contains(&c) || CLOSE.contains(&c)));
        rest = &from[1..];
        if from.starts_with("\n") && !name.is_empty() {
            sheet.comment_or_row(std::mem::take(&mut name));
        } else if let Some(end) = end.filter(|&end| rest[end..].starts_with(CLOSE)) {
            sheet.row(
                Some(std::mem::take(&mut name)).filter(|name| !name.is_empty()).into_iter().chain(cells(&rest[..end])),
            );
            rest = &rest[end + 1..];
        }
    }
    [name, word(rest)].into_iter().filter(|left| !left.is_empty()).for_each(|left| sheet.comment_or_row(left));
    sheet
}
