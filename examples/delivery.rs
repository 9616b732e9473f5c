//! A round trip from a depot, by latitude and longitude: `cargo run --example delivery`.

use toursift::{Error, Metric, Problem, Solver};

fn main() -> Result<(), Error> {
    let stops = [
        ("Mill", [48.40, 11.74]),
        ("Depot", [48.14, 11.58]),
        ("Quay", [47.99, 11.35]),
        ("Farm", [48.26, 11.43]),
        ("Inn", [48.08, 11.97]),
    ];
    let problem = Problem::from_points(stops.map(|(_, place)| place), Metric::Haversine)?.start_at(1)?;
    let solution = Solver::new().solve(&problem)?;
    let names: Vec<&str> = solution.tour().iter().map(|&city| stops[city].0).collect();
    println!("{:.1} km: {}", solution.length(), names.join(", "));
    Ok(())
}
