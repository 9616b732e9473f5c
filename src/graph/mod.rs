//! What the kernels see: whole-number weights, candidate lists and fixed edges.

pub mod choose;
mod dispatch;
mod typed;

pub use choose::AnyGraph;
pub use dispatch::with_graph;
pub use typed::{Facts, Graph, MIN_NODES};
