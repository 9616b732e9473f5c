//! Strokes against brute force over every order and every direction.

use toursift::unstable::strategy::Sizes;
use toursift::unstable::with_sizes;
use toursift::{Error, Metric, Problem, Solver, StoppedBy};

use super::solver::permute;
use super::spec::Bytes;

/// A problem of up to five strokes, and its optimum if it has a tour.
pub fn problem(bytes: &mut Bytes) -> (Problem, Option<f64>) {
    let (n, keep, open, side) = (1 + bytes.below(5), bytes.one_in(2), bytes.one_in(2), bytes.pick(&[256, 3]));
    let mut city = |odds: usize| bytes.one_in(odds).then(|| bytes.below(n));
    let (start, end) = (city(3), city(4).filter(|_| open));
    let [fixed, forbidden] = [(); 2].map(|()| city(2).zip(city(2)).filter(|(a, b)| a != b));
    let strokes: Vec<[[f64; 2]; 2]> =
        (0..n).map(|_| [(); 2].map(|()| [(); 2].map(|()| bytes.below(side) as f64))).collect();
    let mut problem = Problem::from_strokes(strokes.clone(), Metric::Manhattan, keep).unwrap();
    problem = if open { problem.open() } else { problem };
    problem = start.into_iter().try_fold(problem, Problem::start_at).unwrap();
    problem = end.into_iter().try_fold(problem, Problem::end_at).unwrap();
    let problem = problem.fix_edges(fixed).unwrap().forbid_edges(forbidden).unwrap();

    let mut best = None::<f64>;
    permute(&mut (0..n).collect::<Vec<_>>(), 0, &mut |tour| {
        let Ok(length) = problem.length(tour) else { return };
        let idle = |flags: usize| {
            let point = |at: usize, second: usize| strokes[tour[at % n]][second ^ (flags >> (at % n) & 1)];
            let gap = |at: usize| (0..2).map(|axis| (point(at, 1)[axis] - point(at + 1, 0)[axis]).abs()).sum::<f64>();
            (0..n - usize::from(open)).map(gap).sum::<f64>()
        };
        assert_eq!(length, (0..if keep { 1 } else { 1 << n }).map(idle).fold(f64::INFINITY, f64::min));
        best = Some(best.map_or(length, |best| best.min(length)));
    });
    (problem, best)
}

/// The exact solver and the engine find the optimum, and the regions a tour.
pub fn check(data: &[u8]) {
    let (problem, optimum) = problem(&mut Bytes(data));
    let sizes = [
        Sizes::default(),
        Sizes { whole: 0, ..Sizes::default() },
        Sizes { exact: false, ..Sizes::default() },
        Sizes { exact: false, whole: 0, region: 8, mean: 4 },
    ];
    for (index, sizes) in sizes.into_iter().enumerate() {
        let solver = with_sizes(Solver::new(), sizes);
        match (if index == 3 { solver.iterations(3) } else { solver }.solve(&problem), optimum) {
            (Ok(solution), Some(optimum)) => {
                assert_eq!(problem.length_with(solution.tour(), solution.reversed()).unwrap(), solution.length());
                let must_be_best = index < 3 || solution.stopped_by() == StoppedBy::Optimal;
                assert!(solution.length() == optimum || !must_be_best, "{solution:?} is not {optimum} for {problem:?}");
            }
            (Err(Error::NoTour), _) if index == 3 => {}
            (Err(Error::NoTour | Error::InvalidProblem(_)), None) => {}
            (result, _) => panic!("{result:?} against {optimum:?} for {problem:?}"),
        }
    }
}
