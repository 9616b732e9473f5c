//! The `toursift` command.

use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    toursift::cli::run(std::env::args_os(), Instant::now()).into()
}
