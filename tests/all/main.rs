//! Every test but the count of allocations, in one program: linking is most of their build time.

#![cfg(feature = "cli")]

mod bounds;
mod cases;
mod command;
mod finds;
mod kinds;
mod laws;
mod matrices;
mod paper;
mod properties;
mod solver;
mod strokes;
mod study;
#[path = "../support/mod.rs"]
mod support;
mod tables;
mod tsplib;
mod tsplib_data;
mod twins;

use assert_cmd::Command;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

/// Seeded, so that a failure repeats.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 200, ..Config::default() }
}

fn toursift() -> Command {
    Command::new(env!("CARGO_BIN_EXE_toursift"))
}

/// The JSON that a command prints; it must succeed.
fn json(command: &mut Command) -> Value {
    serde_json::from_slice(&command.arg("--json").assert().success().get_output().stdout).unwrap()
}

/// The standard error of a command that must fail with `status`.
fn failure(command: &mut Command, status: i32) -> String {
    String::from_utf8_lossy(&command.assert().code(status).get_output().stderr).into_owned()
}
