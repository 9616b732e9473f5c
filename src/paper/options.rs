//! The choice of method, and the options of the paper's.

use crate::error::Error;
use crate::local_search::Pivot;
use crate::problem::Problem;

/// The most candidates of all cities together: 16 GB of lists.
const MAX_LISTED: usize = 1 << 30;

/// How tours are searched for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The strongest search, which sizes itself and serves every problem.
    #[default]
    Auto,
    /// The paper's method 1: walk to the k-th nearest open city.
    Distance,
    /// The paper's method 2: walk by the edge counts.
    Global,
    /// The paper's method 3: rebuild a stretch of a tour by the edge counts.
    Segment,
    /// The paper's method 4: drop a tour's rare edges, and join the pieces by the edge counts.
    Filter,
}

/// The tour that [`Method::Segment`] and [`Method::Filter`] rebuild.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Base {
    /// The last local optimum, as in the paper.
    #[default]
    Previous,
    /// The best tour so far.
    Best,
}

/// The local search of the paper's methods.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Improve {
    /// 2-opt, as in the paper.
    #[default]
    TwoOpt,
    /// Lin-Kernighan moves and Or-opt, as the paper proposes.
    LinKernighan,
}

/// The options of the paper's loop. The defaults are the paper's.
#[derive(Clone, Copy, Debug)]
pub struct Paper {
    /// The constructor.
    pub method: Method,
    /// α.
    pub alpha: f64,
    /// q.
    pub q: f64,
    /// T.
    pub warmup: u64,
    /// The neighbours that the local search tries.
    pub neighbors: usize,
    /// 2-opt's order of moves.
    pub pivot: Pivot,
    /// The tour to rebuild.
    pub base: Base,
    /// The local search.
    pub improve: Improve,
}

impl Paper {
    /// The cycles of a run without a limit.
    pub const CYCLES: u64 = 1000;

    /// Refuses options that are out of range for a problem.
    pub fn check_ranges(&self, problem: &Problem) -> Result<(), Error> {
        let Self { alpha, q, neighbors, .. } = *self;
        let listed = neighbors.min(problem.cities()).saturating_mul(problem.cities());
        Error::unless([
            (alpha > 0.0 && alpha <= 1.0, "alpha must be above 0 and at most 1"),
            ((0.0..=1.0).contains(&q), "q must be from 0 to 1"),
            (
                neighbors > 0 && listed <= MAX_LISTED,
                "neighbors must be at least 1, and at most 2^30 for all cities together",
            ),
        ])
    }

    /// Refuses a problem that the method cannot serve.
    pub fn check_method(&self, problem: &Problem) -> Result<(), Error> {
        if self.method != Method::Auto && (problem.directed || problem.has_gaps()) {
            let kind = if problem.directed { "an asymmetric problem" } else { "missing or forbidden edges" };
            return Err(Error::Unsupported(format!("the paper's methods cannot serve {kind}: use the method auto")));
        }
        Ok(())
    }

    /// A smaller number of neighbours, if listing these would take more than half of `time`.
    pub fn neighbors_within(&self, cities: usize, time: f64) -> Option<usize> {
        /// Lists this short are never cut.
        const SHORT: usize = 64;
        // Each place costs its memory, and keeping a list sorted grows with its length.
        let seconds = |width: usize| (cities * width) as f64 * (100e-9 + 0.3e-9 * width as f64);
        let mut halves = std::iter::successors(Some(self.neighbors.min(cities)), |width| Some(width / 2)).enumerate();
        let (cuts, width) = halves.find(|&(_, width)| width <= SHORT || seconds(width) <= time / 2.0)?;
        (cuts > 0).then_some(width)
    }
}

impl Default for Paper {
    fn default() -> Self {
        let (method, pivot, base, improve) = Default::default();
        Self { method, alpha: 0.8, q: 0.8, warmup: 100, neighbors: 10, pivot, base, improve }
    }
}
