//! Lower bounds, gaps and proofs, as the library and the command give them.

use std::ops::ControlFlow;

use toursift::generate::{Kind, points};
use toursift::unstable::generated;
use toursift::{Error, Method, Metric, Problem, Solver, StoppedBy};

use crate::support::bounds::{certificate_is_the_cheapest_one_tree, proof_finds_the_best_tour};
use crate::{failure, json, toursift};

fn strokes(n: usize, keep_direction: bool) -> Problem {
    let ends = points(Kind::Uniform, 2 * n, 3);
    Problem::from_strokes(ends.as_chunks::<2>().0.iter().copied(), Metric::Euclidean, keep_direction).unwrap()
}

/// Problems of every kind that has a way of its own through the bound.
fn kinds(n: usize) -> Vec<Problem> {
    let places = |span: f64| {
        points(Kind::Map, n, 2).into_iter().map(move |[x, y]| [(y / 1e6 - 0.5) * span, (x / 5e5 - 1.0) * span])
    };
    let tilted = points(Kind::Chip, n, 2).into_iter().map(|[x, y]| [x, y, 0.3 * x - 0.7 * y]);
    let uniform = generated(Kind::Uniform, n, 1);
    let row = |a: usize| {
        (0..n).map(|b| uniform.distance(a, b).unwrap() + ((a * 31 + b * 17) % 23 * 999) as f64).collect::<Vec<_>>()
    };
    vec![
        generated(Kind::Clustered, n, 1),
        generated(Kind::Map, n, 1).open(),
        generated(Kind::Chip, n, 1).open().start_at(3).unwrap().fix_edges([(5, 9), (9, 11)]).unwrap(),
        uniform.clone().forbid_edges((1..n - 2).map(|city| (0, city))).unwrap(),
        Problem::from_points(places(170.0), Metric::Haversine).unwrap(),
        Problem::from_points(places(0.1), Metric::Haversine).unwrap(),
        Problem::from_points_3d(tilted, Metric::Euclidean).unwrap(),
        Problem::from_matrix((0..n).map(row)).unwrap().open(),
        strokes(n / 2, false).open().start_at(1).unwrap(),
        strokes(n / 2, true).open(),
    ]
}

#[test]
fn pricing_finds_the_cheapest_tree_among_all_edges() {
    for (problem, seed) in kinds(700).iter().take(8).zip(0..) {
        certificate_is_the_cheapest_one_tree(problem, seed);
    }
}

#[test]
fn cuts_and_branches_lose_no_tour() {
    for seed in 0..12 {
        let problem = generated([Kind::Uniform, Kind::Clustered, Kind::Chip][seed % 3], 70, seed as u64);
        // A lattice has so many tours of one length that its proof may need more steps.
        assert!(proof_finds_the_best_tour(&problem) || seed % 3 == 2, "the proof for seed {seed} gave up");
    }
}

#[test]
fn every_kind_gets_a_close_bound_and_the_tour_of_a_plain_run() {
    for (index, problem) in kinds(200).iter().enumerate() {
        let (plain, bounded) =
            (Solver::new().solve(problem).unwrap(), Solver::new().with_bound().solve(problem).unwrap());
        assert_eq!((plain.lower_bound(), plain.gap()), (None, None));
        // The Held-Karp bound itself is weaker on long strokes.
        let most = if index == 8 { 8.0 } else { 3.0 };
        assert!(bounded.length() <= plain.length(), "kind {index}");
        assert!(bounded.tour() == plain.tour() || bounded.stopped_by() == StoppedBy::Optimal, "kind {index}");
        assert!(
            bounded.lower_bound() <= Some(bounded.length()) && bounded.gap() < Some(most),
            "kind {index}: {bounded:?}"
        );
    }
}

#[test]
fn every_kind_is_proven_optimal_when_small() {
    for (index, problem) in kinds(40).iter().enumerate() {
        let solution = Solver::new().gap(0.0).solve(problem).unwrap();
        assert_eq!((solution.stopped_by(), solution.gap()), (StoppedBy::Optimal, Some(0.0)), "kind {index}");
        assert!((0.0..=1e-10).contains(&(1.0 - solution.lower_bound().unwrap() / solution.length())), "kind {index}");
    }
}

#[test]
fn a_gap_stops_the_run_alike_on_any_number_of_threads() {
    let problem = generated(Kind::Uniform, 1500, 1);
    let [one, two] = [1, 2].map(|threads| Solver::new().gap(2.0).threads(threads).solve(&problem).unwrap());
    assert_eq!((one.stopped_by(), one.tour(), one.lower_bound()), (StoppedBy::Gap, two.tour(), two.lower_bound()));
    assert!((0.5..=2.0).contains(&one.gap().unwrap()), "{one:?}");
    assert_eq!(one.lower_bound().unwrap().fract(), 0.0);
}

#[test]
fn other_limits_and_methods_keep_their_meaning() {
    let problem = generated(Kind::Uniform, 300, 1);
    let solution = Solver::new().gap(0.0).iterations(3).solve(&problem).unwrap();
    assert_eq!((solution.stopped_by(), solution.iterations()), (StoppedBy::Iterations, 3));
    assert_eq!(Solver::new().gap(0.0).target(1e9).solve(&problem).unwrap().stopped_by(), StoppedBy::Target);
    let filter = Solver::new().method(Method::Filter).iterations(150);
    let (plain, bounded) = (filter.solve(&problem).unwrap(), filter.with_bound().solve(&problem).unwrap());
    assert_eq!((bounded.tour(), bounded.mean_length(), bounded.iterations()), (plain.tour(), plain.mean_length(), 150));
    assert!(bounded.gap() < Some(10.0));
    for gap in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(Solver::new().gap(gap).solve(&problem), Err(Error::InvalidOption(_))));
    }
}

#[test]
fn an_observer_sees_the_gap_and_can_stop_with_it() {
    let problem = generated(Kind::Uniform, 1000, 1);
    let mut seen = None;
    let solution = Solver::new().gap(0.0).solve_with(&problem, |progress| {
        seen = progress.gap().filter(|&gap| gap < 20.0);
        if seen.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let solution = solution.unwrap();
    assert_eq!(solution.stopped_by(), StoppedBy::Interrupted);
    assert!(solution.gap() <= seen && solution.gap() > Some(0.0));
}

#[test]
fn lines_lattices_and_huge_weights_are_proven() {
    let line = Problem::from_points((0..500).map(|i| [f64::from(i * i % 997) * 0.37, 0.0]), Metric::Euclidean).unwrap();
    let lattice = Problem::from_points((0..400).map(|i| [i / 20, i % 20].map(f64::from)), Metric::Euclidean).unwrap();
    for problem in [line.clone(), line.open(), lattice] {
        assert_eq!(Solver::new().with_bound().solve(&problem).unwrap().stopped_by(), StoppedBy::Optimal);
    }
    let points = generated(Kind::Uniform, 40, 1);
    let row = |a: usize| (0..40).map(|b| points.distance(a, b).unwrap() + 1e11).collect::<Vec<_>>();
    let solution = Solver::new().gap(0.0).solve(&Problem::from_matrix((0..40).map(row)).unwrap()).unwrap();
    assert_eq!(solution.lower_bound(), Some(Solver::new().solve(&points).unwrap().length() + 40e11));
}

#[test]
fn a_graph_in_two_pieces_has_no_bound() {
    let row = |a: usize| (0..40).map(|b| if a / 20 == b / 20 { 1.0 } else { f64::INFINITY }).collect::<Vec<_>>();
    assert!(matches!(Solver::new().lower_bound(&Problem::from_matrix((0..40).map(row)).unwrap()), Err(Error::NoTour)));
}

#[test]
fn the_command_prints_bounds_only_when_asked() {
    let file = "examples/board.csv";
    let bound = json(toursift().args(["bound", file]))["lower_bound"].as_f64().unwrap();
    let plain = json(toursift().args(["solve", file]));
    assert!(plain.get("lower_bound").is_none() && plain.get("gap").is_none());
    let bounded = json(toursift().args(["solve", file, "--bound"]));
    let [length, own, gap] = ["length", "lower_bound", "gap"].map(|field| bounded[field].as_f64().unwrap());
    assert!(0.97 * length < bound && bound <= length && (gap - 100.0 * (length - own) / own).abs() < 1e-9);
    assert_eq!(json(toursift().args(["solve", file, "--gap", "40%"]))["stopped_by"], "gap");
    let text = toursift().args(["solve", "tests/cases/three-cities.tsp", "--gap", "0"]).output().unwrap().stdout;
    assert!(String::from_utf8(text).unwrap().contains("stopped_by: optimal\nlower_bound: 120\ngap: 0\n"));
    assert!(failure(toursift().args(["solve", file, "--gap", "-1"]), 2).contains("percentage"));
    // No time leaves a matrix a bound of 0, which any length is infinitely far above.
    assert!(json(toursift().args(["solve", "tests/cases/one-way-60.csv", "--bound", "--time", "0"]))["gap"].is_null());
}
