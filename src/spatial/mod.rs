//! Where points lie: their order along a space-filling curve, and a tree of boxes over that order.

pub mod group;
mod level;
pub mod order;
pub mod tree;
