//! The steps of Wang and Chen's loop, one by one: the four constructors, a 2-opt descent and the
//! edge counts. [`Solver`](crate::Solver) runs the whole loop, and is faster, since it does not
//! check and copy a tour between steps.
//!
//! ```
//! use toursift::{Metric, Problem, paper::Steps};
//!
//! let ring = (0..12).map(|i| f64::from(i * 5 % 12) * 0.5236).map(|angle| [angle.cos(), angle.sin()]);
//! let problem = Problem::from_points(ring, Metric::Euclidean)?;
//! let mut steps = Steps::new(&problem, 10, 1)?;
//! let start = steps.distance(0.5)?;
//! let optimum = steps.two_opt(&start)?;
//! assert!(problem.length(&optimum)? < 6.22 && problem.length(&start)? > 6.22);
//!
//! steps.record(&optimum)?;
//! assert_eq!((steps.tours(), steps.count(0, 5), steps.count(0, 1)), (1, 1, 0));
//! // Every edge was in every tour so far, so the filter drops none.
//! assert_eq!(steps.filter(&optimum, 0.8)?, optimum);
//! # Ok::<(), toursift::Error>(())
//! ```
//!
//! `examples/paper_loop.rs` rebuilds the whole loop.

// In the four constructors, `W[i][j]` counts the local optima that held an edge, `Num` counts the local
// optima, and `A` is the set of cities that may still be chosen (Wang and Chen, Computer Engineering, 2020).
pub(crate) mod counts;
pub(crate) mod cycles;
mod filter;
pub(crate) mod global;
pub(crate) mod options;
mod segment;
mod steps;

pub use steps::Steps;
