//! Lower bounds, and their certificates.
//!
//! A penalty on a node, added to each of its edges, changes every tour by the same amount but not
//! every 1-tree. So the cheapest 1-tree gives a bound under any penalties (Held and Karp, 1970). The
//! [`ascent`] looks for good ones on a sparse graph, [`relaxed`] certifies the result on all edges,
//! and a [`proof`] closes the rest of the gap. How penalties, cuts and branches are chosen affects only
//! how high a bound gets. Whatever is reported was summed afresh, less a margin for rounding.

pub mod ascent;
pub mod gap;
mod merges;
pub mod one_tree;
mod price;
pub mod proof;
pub mod reach;
pub mod relaxed;
mod start;
mod stride;
