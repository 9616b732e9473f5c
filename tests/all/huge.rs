//! Weights that dwarf the others: bonuses, constants, and numbers that stand for missing edges.

use fastrand::Rng;
use toursift::{Problem, Solution, Solver, StoppedBy};

use crate::matrix;

const N: usize = 24;

fn weights(seed: u64, directed: bool) -> impl Fn(usize, usize) -> f64 {
    let mut rng = Rng::with_seed(seed);
    let cells: Vec<f64> = (0..N * N).map(|_| rng.u32(1..100).into()).collect();
    move |a, b| if directed { cells[a * N + b] } else { cells[a.min(b) * N + a.max(b)] }
}

fn proven(problem: &Problem) -> Solution {
    let solution = Solver::new().gap(0.0).solve(problem).unwrap();
    assert_eq!(solution.stopped_by(), StoppedBy::Optimal);
    solution
}

#[test]
fn a_huge_weight_ranks_tours_as_a_large_one_does() {
    // Each says how often an edge pays the large number.
    let patterns: [fn(usize, usize) -> f64; 7] = [
        |a, b| -f64::from(a + b == 1),
        |a, b| -f64::from(a.min(b) == 0 && a.max(b) < 5),
        |a, b| f64::from(a == 3) + f64::from(b == 3),
        |_, _| 1.0,
        |a, b| f64::from((a * b + a + b) % 5 < 3),
        |a, b| f64::from(a / 8 != b / 8),
        |a, b| f64::from(a / 8 != b / 8) - f64::from(a + b == 1),
    ];
    for (seed, times) in (0..).zip(patterns.iter().cycle().take(4 * patterns.len())) {
        let weight = weights(seed, seed % 2 == 0);
        let with = |large: f64| {
            let problem = matrix(N, |a, b| weight(a, b) + large * times(a, b));
            if seed % 4 < 2 { problem } else { problem.open() }
        };
        let (moderate, huge) = (with(3000.0), with(1e13));
        let (best, found) = (proven(&moderate), proven(&huge));
        assert_eq!(
            (moderate.length(found.tour()).unwrap(), found.lower_bound()),
            (best.length(), Some(found.length())),
            "{seed}"
        );
        assert!(Solver::new().lower_bound(&huge).unwrap() <= found.length(), "{seed}");
        assert!(moderate.length(Solver::new().solve(&huge).unwrap().tour()).unwrap() <= best.length() + 5.0, "{seed}");
    }
}

#[test]
fn a_tour_that_must_use_a_stand_in_is_the_best_such_and_has_a_note() {
    for stand_in in [9999.0, 1e9, 2f64.powi(63), 1e100] {
        let weight = weights(1, false);
        let with = |wall: f64| matrix(N, |a, b| if a / 12 == b / 12 { weight(a, b) } else { wall });
        let (solution, exact) = (proven(&with(stand_in)), with(5000.0));
        assert_eq!(exact.length(solution.tour()).unwrap(), proven(&exact).length());
        assert!(solution.notes()[0].contains("and 1 more"), "{solution:?}");
        let avoidable = matrix(N, |a, b| if (a + b) % 3 == 0 { stand_in } else { weight(a, b) });
        assert!(Solver::new().solve(&avoidable).unwrap().notes().is_empty());
    }
}

#[test]
fn what_rounding_could_hide_is_not_called_optimal() {
    let mut rng = Rng::with_seed(1);
    for n in [8, 30] {
        let wild = matrix(n, |a, _| if a < 2 { rng.f64() * 1e30 } else { rng.u32(1..100).into() })
            .open()
            .start_at(0)
            .unwrap()
            .end_at(5)
            .unwrap();
        assert_ne!(Solver::new().with_bound().solve(&wild).unwrap().stopped_by(), StoppedBy::Optimal);
    }
}

#[test]
fn observers_and_targets_get_true_lengths() {
    let weight = weights(2, true);
    let problem = matrix(N, |a, b| weight(a, b) + if a / 8 == b / 8 { 0.0 } else { 1e12 });
    let (best, mut seen) = (proven(&problem).length(), Vec::new());
    let watch = |progress: &toursift::Progress| {
        seen.extend(progress.best_length.map(|length| (length, progress.lower_bound)));
        std::ops::ControlFlow::Continue(())
    };
    let solution = Solver::new().with_bound().solve_with(&problem, watch).unwrap();
    assert!(!seen.is_empty() && seen.iter().all(|&(length, bound)| length >= solution.length() && bound <= Some(best)));
    assert_eq!(Solver::new().target(best + 500.0).solve(&problem).unwrap().stopped_by(), StoppedBy::Target);
    assert_ne!(Solver::new().target(1e12).solve(&problem).unwrap().stopped_by(), StoppedBy::Target);
}

#[test]
fn an_edge_of_a_matrix_that_only_noise_makes_one_way_gets_a_note() {
    let weight = weights(3, false);
    let noisy = matrix(N, |a, b| weight(a, b) / 7.0 * if a < b { 1.0 + 1e-15 } else { 1.0 });
    let notes = |problem: Problem| Solver::new().iterations(1).solve(&problem).unwrap().notes().len();
    assert_eq!([notes(noisy.clone()), notes(noisy.forbid_edges([(0, 1)]).unwrap())], [0, 1]);
}
