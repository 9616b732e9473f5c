//! The crate's insides, for its own tests, benches and fuzz targets.
//!
//! **Nothing here is part of the API.** It changes or goes without notice, in any release.

macro_rules! expose {
    ($($name:ident),*) => {$(
        pub mod $name {
            pub use crate::$name::*;
        }
    )*};
}

expose!(bound, construct, feasible, graph, improve, memory, pool, problem, recombine, search, tour);

#[cfg(feature = "study")]
pub mod study {
    pub use crate::study::optima::optimum;
    pub use crate::study::wilcoxon::signed_rank;
}

use crate::Solver;

/// A solver that switches between its searches at other sizes.
pub fn with_sizes(mut solver: Solver, sizes: search::options::Sizes) -> Solver {
    solver.settings.sizes = sizes;
    solver
}

/// A generated instance with TSPLIB's rounded Euclidean distances.
#[cfg(feature = "generate")]
pub fn generated(kind: crate::generate::Kind, n: usize, seed: u64) -> crate::Problem {
    use problem::metric::{Formula, Norm};
    let points = crate::generate::points(kind, n, seed).into_iter().map(|[x, y]| [x, y, 0.0]).collect();
    crate::Problem::from_formula(points, Formula::Nearest(Norm::Two)).expect("a size within the limits")
}
