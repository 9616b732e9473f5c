//! Local search: the paper's 2-opt, and the Lin-Kernighan search with its kicks.

mod best_first;
mod kick;
mod lin_kernighan;
mod queue;
mod two_opt;

pub use lin_kernighan::LinKernighan;
pub use two_opt::{Pivot, TwoOpt};
