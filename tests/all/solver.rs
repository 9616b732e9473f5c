//! The solver's promises: seeds, limits, the observer, and awkward shapes at size.

use std::ops::ControlFlow;
use std::time::Duration;

use toursift::generate::{Kind, points};
use toursift::unstable::generated as problem;
use toursift::unstable::strategy::Sizes;
use toursift::unstable::with_sizes;
use toursift::{Error, Method, Metric, Problem, Solver, StoppedBy};

fn in_regions(solver: Solver) -> Solver {
    with_sizes(solver, Sizes { whole: 0, region: 250, ..Sizes::default() })
}

#[test]
fn a_seed_gives_one_tour_on_any_number_of_threads() {
    let problem = problem(Kind::Clustered, 2000, 1);
    for solver in [
        Solver::new().iterations(12),
        in_regions(Solver::new().iterations(3)),
        Solver::new().method(Method::Filter).iterations(5),
    ] {
        let tour = |seed, threads| solver.clone().seed(seed).threads(threads).solve(&problem).unwrap().tour().to_vec();
        let first = tour(1, 1);
        assert!(first == tour(1, 2) && first == tour(1, 5) && first != tour(2, 1));
    }
}

#[test]
fn each_limit_stops_the_run_and_is_named() {
    let problem = problem(Kind::Uniform, 300, 1);
    let free = Solver::new().solve(&problem).unwrap();
    assert_eq!(free.stopped_by(), StoppedBy::Converged);
    for solver in [Solver::new(), in_regions(Solver::new()), Solver::new().method(Method::Segment)] {
        let counted = solver.clone().iterations(4).solve(&problem).unwrap();
        assert_eq!((counted.stopped_by(), counted.iterations()), (StoppedBy::Iterations, 4));
        let aimed = solver.clone().target(free.length() * 1.08).solve(&problem).unwrap();
        assert!(aimed.stopped_by() == StoppedBy::Target && aimed.length() <= free.length() * 1.08);
        for time in [Duration::ZERO, Duration::from_millis(30)] {
            assert_eq!(solver.clone().time(time).solve(&problem).unwrap().stopped_by(), StoppedBy::Time);
        }
        assert!(solver.iterations(1).initial(free.tour()).solve(&problem).unwrap().length() <= free.length());
    }
    assert_eq!(Solver::new().method(Method::Global).solve(&problem).unwrap().iterations(), 1000);
}

#[test]
fn an_observer_can_stop_at_any_call_and_gets_the_best_it_saw() {
    let problem = problem(Kind::Map, 1200, 1).open();
    for (solver, stop_at) in
        [Solver::new(), in_regions(Solver::new())].iter().flat_map(|solver| (1..5).map(move |at| (solver, at)))
    {
        let (mut calls, mut best) = (0, f64::INFINITY);
        let solution = solver.solve_with(&problem, |progress| {
            calls += 1;
            best = best.min(progress.best_length.unwrap_or(f64::INFINITY));
            if calls < stop_at { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        let solution = solution.unwrap();
        assert!(solution.stopped_by() == StoppedBy::Interrupted && solution.length() <= best);
    }
}

#[test]
fn regions_come_close_to_the_whole_search_with_every_constraint() {
    let plain = Problem::from_points(points(Kind::Clustered, 1500, 2), Metric::Euclidean).unwrap();
    let tour = Solver::new().iterations(1).solve(&plain).unwrap().tour().to_vec();
    let edges =
        |skip: usize| tour.chunks_exact(2).skip(skip).step_by(20).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>();
    let bound = plain.clone().fix_edges(edges(1)).unwrap().forbid_edges(edges(2)).unwrap().start_at(tour[0]).unwrap();
    for problem in [plain.clone(), plain.open(), bound.open()] {
        let whole = Solver::new().iterations(60).solve(&problem).unwrap().length();
        let parts = in_regions(Solver::new()).iterations(4).solve(&problem).unwrap().length();
        assert!(parts < whole * 1.03, "{parts} against {whole}");
    }
}

/// Anything quadratic would make this test take minutes.
#[test]
fn stacked_collinear_and_tightly_clustered_points_are_solved() {
    let n = 60_000;
    let shape = |point: &dyn Fn(f64) -> [f64; 2]| {
        Problem::from_points((0..n).map(|i| point(f64::from(i * 7919 % n))), Metric::Euclidean).unwrap()
    };
    let far = f64::from(n - 1);
    let shapes = [
        (shape(&|_| [1.0, 1.0]), 0.0),
        (shape(&|i| [5.0, i]), 2.0 * far),
        (shape(&|i| [i % 2.0 * 1e9, i * 1e-9]), 2e9),
    ];
    for (problem, shortest) in shapes {
        assert!(Solver::new().iterations(1).solve(&problem).unwrap().length() <= shortest * 1.001);
        assert!(Solver::new().time(Duration::ZERO).solve(&problem).unwrap().length() <= shortest * 3.0);
    }
}

#[test]
fn tiny_weights_count_beside_huge_ones() {
    // A hidden ring of the cheapest edges, among tiny others and a few walls.
    let n = 60;
    for (directed, wall) in [(false, 1e30), (true, 1e140)] {
        let weight = |a: usize, b: usize| match (b + n - a) % n {
            7 => 1e-9,
            53 if !directed => 1e-9,
            _ if (a + b).is_multiple_of(3) => wall,
            _ => 1e-9 * (1.001 + (a * b % 11) as f64 / 1e3),
        };
        let problem = Problem::from_matrix((0..n).map(|a| (0..n).map(|b| weight(a, b)).collect::<Vec<_>>())).unwrap();
        assert!((Solver::new().solve(&problem).unwrap().length() / 60e-9 - 1.0).abs() < 1e-12);
    }
}

#[test]
fn bad_options_and_constraints_are_errors() {
    let problem = problem(Kind::Uniform, 30, 1);
    let new = Solver::new;
    for solver in [
        new().alpha(0.0),
        new().alpha(f64::NAN),
        new().q(1.1),
        new().neighbors(0),
        new().iterations(0),
        new().target(f64::NAN),
    ] {
        assert!(matches!(solver.solve(&problem), Err(Error::InvalidOption(_))));
    }
    assert!(matches!(new().initial([0, 1]).solve(&problem), Err(Error::InvalidTour(_))));
    for edges in [[(0, 1), (1, 2), (2, 0)], [(0, 1), (0, 2), (0, 3)]] {
        assert!(matches!(new().solve(&problem.clone().fix_edges(edges).unwrap()), Err(Error::InvalidProblem(_))));
    }
    assert!(matches!(
        new().solve(&problem.clone().forbid_edges((2..30).map(|city| (0, city))).unwrap()),
        Err(Error::NoTour)
    ));
    assert!(problem.clone().start_at(30).is_err() && problem.fix_edges([(3, 3)]).is_err());
    assert!(Problem::from_matrix([[0.0, 1.0]]).is_err() && Problem::from_points([], Metric::Euclidean).is_err());
}

#[test]
fn the_quickest_tour_is_not_wild_in_any_space() {
    let mut rng = fastrand::Rng::with_seed(1);
    let cube: Vec<[f64; 3]> = (0..17_000).map(|_| [(); 3].map(|()| rng.f64())).collect();
    let degrees = || cube.iter().map(|p| [160.0 * p[0] - 80.0, 360.0 * p[1] - 180.0]);
    for (problem, most) in [
        (Problem::from_points(degrees(), Metric::Euclidean), 1.4),
        (Problem::from_points(degrees(), Metric::Haversine), 2.0),
        (Problem::from_points_3d(cube.clone(), Metric::Euclidean), 2.0),
    ] {
        let problem = problem.unwrap();
        let [quickest, descended] = [Solver::new().time(Duration::ZERO), Solver::new().iterations(1)]
            .map(|solver| solver.solve(&problem).unwrap().length());
        assert!(quickest < most * descended, "{quickest} against {descended}");
    }
}
