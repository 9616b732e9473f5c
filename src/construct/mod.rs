//! Constructors: the paper's four, and the quick, greedy and patched tours that `auto` starts from.

mod builder;
mod greedy;
pub mod open;
pub mod paper;
mod patch;
pub mod pick;
mod quick;

pub use builder::Builder;
pub use patch::patched;
pub use quick::quick_tour;
