//! What earlier releases promised. Each folder was written once, against its release, and is never
//! edited: `SHA256SUMS` holds it to that. A new release gets a new folder.

#![cfg(feature = "cli")]

#[rustfmt::skip]
#[path = "60bffe8/api.rs"]
mod api_60bffe8;
#[rustfmt::skip]
#[path = "3d89f6a/api.rs"]
mod api_3d89f6a;
#[rustfmt::skip]
mod generated;
mod readings;
