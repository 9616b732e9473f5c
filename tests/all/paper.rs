//! The public steps of the paper's loop.

use toursift::generate::{Kind, points};
use toursift::paper::Steps;
use toursift::{Error, Method, Metric, Problem, Solver};

fn plane() -> Problem {
    Problem::from_points(points(Kind::Uniform, 60, 1), Metric::Euclidean).unwrap()
}

#[test]
fn every_step_keeps_ends_and_fixed_edges_and_the_counts_match_a_recount() {
    let bound = plane().fix_edges([(3, 4), (4, 5), (9, 8)]).unwrap();
    for (problem, open) in [(plane(), false), (bound.clone(), false), (bound.start_at(3).unwrap().open(), true)] {
        let (mut steps, mut counts) = (Steps::new(&problem, 8, 1).unwrap(), [[0; 60]; 60]);
        let mut tour = Vec::new();
        for cycle in 0..24 {
            let start = match cycle % 4 {
                0 => steps.distance(0.8),
                1 => steps.global(0.8),
                2 => steps.segment(&tour, 0.8),
                _ => steps.filter(&tour, 0.8),
            };
            let start = start.unwrap();
            tour = steps.two_opt(&start).unwrap();
            assert!(problem.length(&tour).unwrap() <= problem.length(&start).unwrap());
            steps.record(&tour).unwrap();
            for (a, b) in (0..60 - usize::from(open)).map(|at| (tour[at], tour[(at + 1) % 60])) {
                counts[a][b] += 1;
                counts[b][a] += 1;
            }
        }
        assert!((0..60).all(|a| (0..60).all(|b| steps.count(a, b) == counts[a][b])));
        assert_eq!((steps.tours(), steps.count(0, 60)), (24, 0));
    }
}

#[test]
fn the_first_walk_is_the_solver_s() {
    let problem = plane();
    let walk = Steps::new(&problem, 10, 5).unwrap().distance(0.7).unwrap();
    let solved = Solver::new().method(Method::Distance).alpha(0.7).seed(5).iterations(1).solve(&problem).unwrap();
    assert!((solved.mean_initial_length().unwrap() - problem.length(&walk).unwrap()).abs() < 1e-6);
}

#[test]
fn bad_arguments_are_errors() {
    let problem = plane();
    let mut steps = Steps::new(&problem, 10, 1).unwrap();
    assert!(matches!(steps.distance(0.0), Err(Error::InvalidOption(_))));
    assert!(matches!(steps.global(f64::NAN), Err(Error::InvalidOption(_))));
    assert!(matches!(steps.filter(&[0, 1], 0.8), Err(Error::InvalidTour(_))));
    assert!(steps.record(&[0; 60]).is_err() && steps.two_opt(&[]).is_err() && steps.tours() == 0);
    assert!(Steps::new(&problem, 0, 1).is_err());
    let pair = Problem::from_matrix([[0.0, 1.0], [1.0, 0.0]]).unwrap();
    assert!(matches!(Steps::new(&pair, 10, 1), Err(Error::Unsupported(_))));
}
