//! The bound of Held and Karp (1970).
//!
//! A penalty on a node, added to each of its edges, changes every tour by the same amount but not
//! every 1-tree. So the cheapest 1-tree gives a bound under any penalties. The [`ascent`] looks for
//! good ones on a sparse graph, and [`relaxed`] certifies the result on all edges.

pub mod ascent;
mod merges;
pub mod one_tree;
pub mod price;
pub mod relaxed;
mod start;
pub(super) mod stride;
