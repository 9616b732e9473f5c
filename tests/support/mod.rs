//! Checks that take arbitrary bytes, shared by the property tests and the fuzz targets.

pub mod bounds;
#[path = "../../src/graph/dispatch.rs"]
pub mod dispatch;
pub mod kernels;
pub mod readers;
pub mod solver;
pub mod spec;
pub mod strokes;
