//! The whole solver against brute force.

use toursift::unstable::strategy::Sizes;
use toursift::unstable::with_sizes;
use toursift::{Error, Improve, Method, Solver};

use super::spec::{Bytes, Spec};

/// A tour, with its length and the sum of its weights' sizes.
type Measured = (Vec<usize>, (f64, f64));

/// Visits every order of the cities after the first `done`.
pub fn permute(tour: &mut [usize], done: usize, visit: &mut impl FnMut(&[usize])) {
    if done == tour.len() {
        return visit(tour);
    }
    for next in done..tour.len() {
        tour.swap(done, next);
        permute(tour, done + 1, visit);
        tour.swap(done, next);
    }
}

/// The shortest and the longest tour that keep the rules.
pub fn extremes(spec: &Spec) -> Option<[Measured; 2]> {
    let mut valid = Vec::new();
    let mut tour: Vec<usize> = (0..spec.weights.len()).collect();
    permute(&mut tour, 0, &mut |tour| valid.extend(spec.measure(tour).map(|measure| (tour.to_vec(), measure))));
    valid.sort_by(|a, b| a.1.0.total_cmp(&b.1.0));
    Some([valid.first()?.clone(), valid.last()?.clone()])
}

/// The exact solver and the engine must each find the optimum, or that there is no tour. The
/// partitions and the paper's methods must keep the rules, and not lengthen a given tour.
pub fn check(data: &[u8]) {
    super::strokes::check(data);
    let bytes = &mut Bytes(data);
    let (n, seed) = (bytes.pick(&[7, 7, 7, 6, 6, 5, 4, 3, 2, 1]), bytes.seed());
    let method = bytes.pick(&[Method::Distance, Method::Global, Method::Segment, Method::Filter]);
    let improve = bytes.pick(&[Improve::TwoOpt, Improve::LinKernighan]);
    let spec = Spec::new(bytes, n, false);
    let solver = Solver::new().seed(seed);
    let engine = with_sizes(solver.clone(), Sizes { exact: false, ..Sizes::default() });
    let Some([(best, (optimum, size)), (worst, _)]) = extremes(&spec) else {
        for solver in [solver, engine] {
            let result = solver.solve(&spec.problem);
            assert!(matches!(result, Err(Error::NoTour | Error::InvalidProblem(_))), "{result:?} for {spec:?}");
        }
        return;
    };
    // The search rounds real weights to a billionth of the widest that a tour could use.
    let solve = |solver: Solver, most: f64| {
        let solution = solver.solve(&spec.problem).unwrap_or_else(|error| panic!("{error} for {spec:?}"));
        let (length, own_size) = spec.measure(solution.tour()).unwrap_or_else(|| panic!("{solution:?} for {spec:?}"));
        assert!((solution.length() - length).abs() <= 1e-11 * own_size, "{solution:?} is not {length} in {spec:?}");
        assert!(length <= most + 1e-8 * size.max(own_size), "{solution:?} is above {most} by {solver:?} for {spec:?}");
    };
    solve(solver.clone(), optimum);
    solve(engine.clone(), optimum);
    solve(engine.clone().initial(worst.clone()), optimum);
    solve(engine.iterations(1).initial(best.clone()), optimum);
    let by_mean = with_sizes(solver.clone(), Sizes { exact: false, mean: 4, ..Sizes::default() });
    solve(
        by_mean,
        if spec.is_sloped && !spec.open && spec.fixed.is_empty() && !spec.has_gaps { optimum } else { f64::INFINITY },
    );
    let partitions = with_sizes(solver.clone(), Sizes { exact: false, whole: 0, region: 8, mean: 4 });
    solve(partitions.iterations(2).initial(worst), f64::INFINITY);

    let paper = solver.method(method).improve(improve).warmup(2).iterations(8);
    if spec.directed || spec.has_gaps {
        assert!(matches!(paper.solve(&spec.problem), Err(Error::Unsupported(cause)) if cause.contains("auto")));
    } else {
        solve(paper.clone(), f64::INFINITY);
        solve(paper.initial(best), optimum);
    }
}
