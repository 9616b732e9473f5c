//! The four constructors of Wang and Chen (Computer Engineering, 2020), in the paper's order.
//!
//! `W[i][j]` counts the local optima that held an edge, `Num` counts the local optima, and `A` is
//! the set of cities that may still be chosen.

mod distance;
mod filter;
mod global;
mod segment;

pub use distance::ByRank;
pub use global::Learned;
