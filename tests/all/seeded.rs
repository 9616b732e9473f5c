//! Seeded runs on every kind of problem give the tours in `seeded.txt`. A pure speed-up or a tidying
//! leaves them as they are. After a change of search, `RECORD=1 cargo test seeded` writes them anew.

use std::time::Duration;

use fastrand::Rng;
use toursift::generate::{Kind, points};
use toursift::unstable::strategy::Sizes;
use toursift::unstable::{generated, with_sizes, with_work_clock};
use toursift::{Base, Improve, Method, Metric, Pivot, Problem, Solver};

use crate::matrix;

const RECORD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/all/seeded.txt");

fn plane(n: usize, metric: Metric) -> Problem {
    Problem::from_points(points(Kind::Uniform, n, 1), metric).unwrap()
}

/// Distances between even points, each changed by `change` from the two cities and a random share.
fn roads(n: usize, change: impl Fn(f64, usize, usize, f64) -> f64) -> Problem {
    let (base, mut rng) = (generated(Kind::Uniform, n, 2), Rng::with_seed(3));
    matrix(n, |a, b| change(base.distance(a, b).unwrap(), a, b, rng.f64()))
}

fn strokes(n: usize, keep_direction: bool) -> Problem {
    let ends = points(Kind::Uniform, n, 4).into_iter().map(|[x, y]| [[x, y], [x + y % 9e4, y + x % 7e4]]);
    Problem::from_strokes(ends, Metric::Euclidean, keep_direction).unwrap()
}

fn runs() -> Vec<(&'static str, Problem, Solver)> {
    let (open, short) = (Solver::new, || Solver::new().iterations(12));
    let paper = |method| Solver::new().method(method).warmup(10).iterations(40);
    let in_regions = |solver| with_sizes(solver, Sizes { whole: 500, region: 300, ..Sizes::default() });
    let even = |n| generated(Kind::Uniform, n, 1);
    let is_road = |a: usize, b: usize| a.abs_diff(b) == 1 || a.abs_diff(b) == 119 || (a * b + a + b) % 23 == 5;
    let sparse = |missing: f64| roads(120, move |own, a, b, _| if is_road(a, b) { own } else { missing });
    let skewed = |n, skew: f64| roads(n, move |own, _, _, draw| (own * (1.0 + skew * draw)).round());
    let globe = points(Kind::Uniform, 300, 5).into_iter().map(|[x, y]| [40.0 + x / 1e5, y / 1e5]);
    let space = points(Kind::Uniform, 300, 6).into_iter().map(|[x, y]| [x, y, x * y % 1e6]);
    vec![
        ("exact", even(12), open()),
        ("even", even(200), open()),
        ("even, large", even(1200), short()),
        ("clustered", generated(Kind::Clustered, 600, 1), short()),
        ("chip", generated(Kind::Chip, 600, 1), short()),
        ("map", generated(Kind::Map, 600, 1), short()),
        ("real", plane(300, Metric::Euclidean), short()),
        ("manhattan", plane(600, Metric::Manhattan), short()),
        ("chebyshev", plane(300, Metric::Chebyshev), short()),
        ("globe", Problem::from_points(globe, Metric::Haversine).unwrap(), short()),
        ("space", Problem::from_points_3d(space, Metric::Euclidean).unwrap(), short()),
        ("open", even(300).open(), short()),
        ("ends", even(300).start_at(3).unwrap().end_at(7).unwrap(), short()),
        ("fixed", even(300).fix_edges([(0, 1), (1, 2), (8, 9)]).unwrap(), short()),
        ("forbidden", even(300).forbid_edges((1..200).map(|city| (0, city))).unwrap(), short()),
        ("initial", even(300), short().initial(Vec::from_iter(0..300))),
        ("regions", even(1500), in_regions(Solver::new().iterations(3))),
        ("regions, to the end", even(600), in_regions(open())),
        ("regions of strokes", strokes(500, false), in_regions(Solver::new().iterations(2))),
        ("symmetric", roads(100, |own, _, _, _| own), open()),
        ("slope", roads(150, |own, a, b, _| own + 50.0 * (b as f64 - a as f64)), short()),
        ("nearly symmetric", skewed(80, 0.005), open()),
        ("one-way roads", skewed(80, 0.05), open()),
        ("directed", roads(100, |_, _, _, draw| (1e6 * draw).round()), open()),
        ("directed path", skewed(150, 0.5).open(), short()),
        ("real matrix", roads(150, |own, _, _, draw| own * (draw - 0.2)), short()),
        ("sparse", sparse(f64::INFINITY), short()),
        ("huge weights", sparse(1e15), short()),
        ("revisit", sparse(f64::INFINITY).revisit().unwrap(), short()),
        ("strokes", strokes(150, false), short()),
        ("strokes with ends", strokes(60, false).start_at(1).unwrap().end_at(2).unwrap(), short()),
        ("one-way strokes", strokes(150, true), short()),
        ("bound", even(250), short().with_bound()),
        ("bound of a directed matrix", skewed(60, 0.5), short().with_bound()),
        ("bound of strokes", strokes(60, false), short().with_bound()),
        ("proof", even(80), open().gap(0.0)),
        ("distance", even(200), paper(Method::Distance)),
        ("global", even(700), paper(Method::Global).pivot(Pivot::Tour)),
        ("segment", even(200), paper(Method::Segment).base(Base::Best)),
        ("filter", even(200), paper(Method::Filter)),
        ("filter with LK", even(200).open(), paper(Method::Filter).improve(Improve::LinKernighan)),
    ]
}

#[test]
fn seeded_runs_repeat() {
    let line = |(name, problem, solver): (&str, Problem, Solver)| {
        let solution = solver.solve(&problem).unwrap();
        let hash = solution
            .tour()
            .iter()
            .fold(0u32, |hash, &city| (hash ^ city as u32).wrapping_mul(0x0100_0193).rotate_left(5));
        let bound = solution.lower_bound().map_or(String::new(), |bound| format!(", bound {bound:.3}"));
        format!(
            "{name}: tour {hash:08x}, length {:.3}, {} iterations{bound}\n",
            solution.length(),
            solution.iterations()
        )
    };
    let lines: String = runs().into_iter().map(line).collect();
    if std::env::var_os("RECORD").is_some() {
        std::fs::write(RECORD, &lines).unwrap();
    }
    let recorded = std::fs::read_to_string(RECORD).unwrap();
    let changed: Vec<_> = lines.lines().zip(recorded.lines()).filter(|(now, before)| now != before).collect();
    assert!(changed.is_empty() && lines.lines().count() == recorded.lines().count(), "{changed:#?}");
}

#[test]
fn a_timed_run_repeats_on_the_clock_that_counts_work() {
    let limit = Duration::from_millis(20);
    for (name, problem, solver) in runs() {
        let solver = with_work_clock(solver.iterations(u64::MAX).time(limit));
        let [first, second] = [(); 2].map(|()| solver.solve(&problem).unwrap());
        assert_eq!((first.tour(), first.elapsed()), (second.tour(), second.elapsed()), "{name}");
        assert!(first.elapsed() <= limit + limit / 4, "{name}: {:?}", first.elapsed());
    }
}
