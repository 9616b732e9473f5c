//! A model's weights as whole numbers, and the stores that hold or compute them.

mod assignment;
mod auction;
pub mod potential;
pub mod rows;
pub mod scale;
pub mod store;
pub mod stores;
