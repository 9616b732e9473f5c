//! What earlier releases promised. Each folder was written once, against its release, and is never
//! edited: `SHA256SUMS` holds it to that. A new release gets a new folder, and its `api.rs` a test
//! target in `Cargo.toml`.

#![cfg(feature = "cli")]

#[rustfmt::skip]
mod generated;
mod readings;
