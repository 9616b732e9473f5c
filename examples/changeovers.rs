//! The order of jobs with the least time lost between them: a path over one-way costs.
//! Run it with `cargo run --example changeovers`.

use toursift::{Error, Problem, Solver};

const NEVER: f64 = f64::INFINITY;

fn main() -> Result<(), Error> {
    let paints = ["black", "white", "red", "yellow"];
    // Minutes of cleaning from the row's paint to the column's.
    let minutes = [[0.0, NEVER, 30.0, 45.0], [5.0, 0.0, 6.0, 4.0], [8.0, 40.0, 0.0, 25.0], [9.0, 20.0, 7.0, 0.0]];
    let solution = Solver::new().solve(&Problem::from_matrix(minutes)?.open())?;
    let order: Vec<&str> = solution.tour().iter().map(|&job| paints[job]).collect();
    println!("{} minutes: {}", solution.length(), order.join(", "));
    Ok(())
}
