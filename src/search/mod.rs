//! Policy: which kernel runs when, and for how long.

pub mod budget;
pub mod certified;
mod cities;
mod exact;
pub mod huge;
pub mod options;
pub mod plain;
pub mod population;
mod regions;
mod strokes;
pub mod whole;
