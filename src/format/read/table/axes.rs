//! The rule for latitude and longitude: which metric named columns get, and in which order it takes them.

use crate::format::options::Options;
use crate::problem::metric::Metric;

/// What the names of coordinates call them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axes {
    /// x, y and perhaps z.
    Plane,
    /// Latitude and longitude.
    Globe,
}

impl Axes {
    /// The metric that was chosen, or else their own.
    pub fn metric(self, options: &Options) -> Metric {
        options.metric.unwrap_or(if self == Self::Globe { Metric::Haversine } else { Metric::Euclidean })
    }
}

/// Puts pairs of columns that have x or the longitude first in the order of a metric. On a map those two
/// are the same, and the globe alone takes the latitude first.
pub fn put_in_order(columns: &mut [usize], metric: Metric) {
    if metric == Metric::Haversine && matches!(columns.len(), 2 | 4) {
        columns.chunks_mut(2).for_each(<[usize]>::reverse);
    }
}
