//! The paper's loop with method 4, rebuilt from its steps: `cargo run --release --example paper_loop`.

use toursift::paper::Steps;
use toursift::{Error, Metric, Problem};

/// The best of 1,000 local optima, of which the first 100 start from method 1.
fn search(problem: &Problem) -> Result<f64, Error> {
    let mut steps = Steps::new(problem, 10, 1)?;
    let (mut tour, mut best) = (Vec::new(), f64::INFINITY);
    for cycle in 0..1000 {
        let start = if cycle < 100 { steps.distance(0.8)? } else { steps.filter(&tour, 0.8)? };
        tour = steps.two_opt(&start)?;
        steps.record(&tour)?;
        best = best.min(problem.length(&tour)?);
    }
    Ok(best)
}

fn grid() -> Result<Problem, Error> {
    Problem::from_points((0..64).map(|i| [f64::from(i % 8), f64::from(i / 8)]), Metric::Euclidean)
}

fn main() -> Result<(), Error> {
    println!("the best tour has length {}", search(&grid()?)?);
    Ok(())
}

#[test]
fn the_loop_finds_the_optimum() {
    assert_eq!(search(&grid().unwrap()).unwrap(), 64.0);
}
