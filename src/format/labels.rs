//! When two labels are the same, and when one looks like a slip for the other.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// A shorter label is too like many others by chance.
const MIN_LETTERS: usize = 4;
/// A label may be two slips away from another from this many letters, and else one.
const TWO_SLIPS_FROM: usize = 9;
/// A longer label is compared only for its spelling as a whole.
const MAX_LETTERS: usize = 100;

/// The label with each accented letter in one form. Labels that agree in that look the same, and are.
pub fn canonical(label: &str) -> Cow<'_, str> {
    if label.is_ascii() || is_nfc(label) { label.into() } else { label.nfc().collect() }
}

/// The label whatever its case and the blanks round it.
pub fn folded(label: &str) -> String {
    if label.is_ascii() { label.trim().to_lowercase() } else { label.trim().nfkc().collect::<String>().to_lowercase() }
}

/// The letters and digits of a label, without their case and accents.
pub fn bare(label: &str) -> String {
    label.nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Of some other labels, the one that a label is most likely a misspelling of. Numbers are no slips.
pub fn meant<'a>(label: &str, others: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let own = bare(label);
    let letters = own.chars().count();
    let allowed =
        [MIN_LETTERS, TWO_SLIPS_FROM].iter().filter(|&&least| (least..=MAX_LETTERS).contains(&letters)).count();
    let digits = |label: &str| label.chars().filter(char::is_ascii_digit).collect::<String>();
    let slips = |other: &'a str| {
        let theirs = bare(other);
        let is_near =
            !own.is_empty() && theirs.chars().count().abs_diff(letters) <= allowed && digits(&theirs) == digits(&own);
        let slips = is_near
            .then(|| if allowed == 0 { usize::from(own != theirs) } else { strsim::osa_distance(&own, &theirs) })?;
        (slips <= allowed).then_some((slips, other))
    };
    others.filter_map(slips).min_by_key(|near| near.0).map(|near| near.1)
}
