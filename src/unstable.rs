//! The crate's insides, for its own command, tests, benches and fuzz targets.
//!
//! **Nothing here is part of the API.** It changes or goes without notice, in any release.

macro_rules! expose {
    ($($name:ident),*) => {$(
        pub mod $name {
            pub use crate::$name::*;
        }
    )*};
}

expose!(construct, graph, improve, memory, pool, problem, recombine, search, tour);
#[cfg(feature = "cli")]
expose!(generate, study);

use crate::{Solution, Solver};

/// A solver that switches between its searches at other sizes.
pub fn with_sizes(mut solver: Solver, sizes: search::Sizes) -> Solver {
    solver.settings.sizes = sizes;
    solver
}

/// Counts time spent before the search, such as reading, as part of the run.
pub fn add_time(solution: &mut Solution, time: std::time::Duration) {
    solution.elapsed += time;
}

#[cfg(feature = "formats")]
pub use crate::format::write::cities as write_cities;
