//! The one error type of the crate.

use std::fmt;

/// Why a problem could not be read, built or solved.
///
/// Messages name cities by their place in the input ("the 3rd city"), which means the same
/// whether the caller counts from 0 or from 1.
///
/// ```
/// use toursift::{Error, Metric, Problem};
///
/// let result = Problem::from_points([[0.0, f64::NAN]], Metric::Euclidean);
/// assert!(matches!(result, Err(Error::InvalidProblem(_))));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// A file is malformed, or can be read in more than one way.
    #[error("line {line}: {cause}")]
    #[non_exhaustive]
    Parse {
        /// The line at fault, counted from 1.
        line: usize,
        /// What is wrong there and, where a choice settles it, the flag that makes the choice.
        cause: String,
    },
    /// The input is past one of the stated limits.
    #[error("{0}")]
    TooLarge(String),
    /// The points, weights or constraints make no problem.
    #[error("{0}")]
    InvalidProblem(String),
    /// A tour is not a tour of this problem.
    #[error("{0}")]
    InvalidTour(String),
    /// An option is outside its range.
    #[error("{0}")]
    InvalidOption(String),
    /// The chosen method or output cannot serve this problem.
    #[error("{0}")]
    Unsupported(String),
    /// The search found no tour that avoids every missing or forbidden edge.
    /// [`Problem::obstacle`](crate::Problem::obstacle) tells whether none exists, and why.
    #[error("found no tour that avoids every missing or forbidden edge")]
    NoTour,
}

/// Displays a city's index as its place: index 2 is `3rd`.
pub(crate) struct Nth(pub usize);

impl fmt::Display for Nth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.0.saturating_add(1);
        let suffix = match (place % 100, place % 10) {
            (11..=13, _) => "th",
            (_, 1) => "st",
            (_, 2) => "nd",
            (_, 3) => "rd",
            _ => "th",
        };
        write!(f, "{place}{suffix}")
    }
}
