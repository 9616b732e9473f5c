//! One pen stroke through 20,000 dots, with a time limit and progress:
//! `cargo run --release --example plotter`.

use std::ops::ControlFlow;
use std::time::Duration;

use toursift::{Error, Metric, Problem, Solver};

fn main() -> Result<(), Error> {
    // The seeds of a sunflower.
    let dots = (0..20_000).map(f64::from).map(|i| [i.sqrt() * (i * 2.399_963).cos(), i.sqrt() * (i * 2.399_963).sin()]);
    let problem = Problem::from_points(dots, Metric::Euclidean)?.open();
    let mut next_report = Duration::ZERO;
    let solution = Solver::new().time(Duration::from_secs(2)).threads(0).solve_with(&problem, |progress| {
        if let Some(length) = progress.best_length.filter(|_| progress.elapsed >= next_report) {
            println!("{:.1} s: {length:.0}", progress.elapsed.as_secs_f64());
            next_report += Duration::from_millis(500);
        }
        ControlFlow::Continue(())
    })?;
    println!("the pen travels {:.0}", solution.length());
    Ok(())
}
