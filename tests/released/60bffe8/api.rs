//! A program that uses every public item of 60bffe8, and reads the tours which that release wrote.

use std::fmt::{Debug, Display};
use std::fs::File;
use std::hash::Hash;
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::time::Duration;

use toursift::format::{Decimal, Format, Input, Output, Reader};
use toursift::{Base, Error, Improve, Method, Metric, Pivot, Problem, Progress, Solution, Solver, StoppedBy};

fn value<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>(value: &T) -> String {
    format!("{:?}", value.clone())
}

/// The variants of an enum are all different.
fn variants<T: Copy + Eq + Hash + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>(all: &[T]) {
    assert_eq!(all.iter().collect::<std::collections::HashSet<_>>().len(), all.len());
}

fn scattered() -> Result<Problem, Error> {
    Problem::from_points((0..40).map(|i| [f64::from(i), f64::from(i * i % 31)]), Metric::Euclidean)
}

#[test]
fn enums_keep_their_variants_defaults_and_traits() {
    variants(&[Metric::default(), Metric::Manhattan, Metric::Chebyshev, Metric::Haversine]);
    variants(&[Method::default(), Method::Distance, Method::Global, Method::Segment, Method::Filter]);
    variants(&[Pivot::default(), Pivot::First, Pivot::Tour]);
    variants(&[Base::default(), Base::Best]);
    variants(&[Improve::default(), Improve::LinKernighan]);
    variants(&[Format::Tsplib, Format::Points, Format::Matrix, Format::Triangle]);
    variants(&[Decimal::Point, Decimal::Comma]);
    variants(&[Output::Tour, Output::Json, Output::Csv, Output::GeoJson, Output::Svg]);
    assert_eq!((Metric::Euclidean, Method::Auto, Pivot::City, Base::Previous, Improve::TwoOpt), Default::default());
    use StoppedBy::{Converged, Interrupted, Iterations, Optimal, Target, Time};
    let reasons = [Optimal, Converged, Time, Iterations, Target, Interrupted];
    variants(&reasons);
    assert_eq!(reasons.map(|reason| reason.to_string()).join(" "), "optimal converged time iterations target interrupted");
}

#[test]
fn problems_are_built_constrained_and_measured() -> Result<(), Error> {
    let pair = [[0.0, 0.0], [3.0, 4.0]];
    for (metric, distance) in [(Metric::Euclidean, 5.0), (Metric::Manhattan, 7.0), (Metric::Chebyshev, 4.0)] {
        assert_eq!(Problem::from_points(pair, metric)?.distance(0, 1), Some(distance));
    }
    let globe = Problem::from_points(vec![[0.0, 0.0], [0.0, 90.0]], Metric::Haversine)?;
    assert_eq!(globe.distance(0, 1).map(f64::round), Some(10008.0));
    assert_eq!(Problem::from_points_3d([[0.0; 3], [1.0, 2.0, 2.0]], Metric::Euclidean)?.length(&[0, 1])?, 6.0);

    let rows = vec![vec![0.0, 1.0, 9.0], vec![9.0, 0.0, 1.0], vec![1.0, f64::INFINITY, 0.0]];
    let matrix = Problem::from_matrix(&rows)?;
    assert!(matrix == Problem::from_matrix(rows.iter().map(Vec::as_slice))? && !value(&matrix).is_empty());
    assert!(matrix == Problem::from_matrix(rows)? && matrix != Problem::from_matrix([[0.0]])?);
    let (cities, missing): (usize, Option<f64>) = (matrix.cities(), matrix.distance(2, 1));
    assert_eq!((cities, missing, matrix.length(&[0, 1, 2])?, matrix.open().length(&[0, 1, 2])?), (3, None, 3.0, 2.0));

    let line = Problem::from_points((0..4).map(|x| [f64::from(x), 0.0]), Metric::Euclidean)?;
    let bound = line.start_at(1)?.end_at(2)?.fix_edges([(0, 3)])?.forbid_edges(vec![(1, 0)])?;
    assert_eq!(Solver::default().solve(&bound)?.tour(), [1, 3, 0, 2]);
    Ok(())
}

#[test]
fn the_solver_takes_every_option() -> Result<(), Error> {
    let problem = scattered()?;
    let best: Solution = Solver::new().seed(7u64).threads(2usize).solve(&problem)?;
    let (tour, length, elapsed, iterations): (&[usize], f64, Duration, u64) =
        (best.tour(), best.length(), best.elapsed(), best.iterations());
    assert!(problem.length(tour)? == length && elapsed > Duration::ZERO && iterations > 0 && !value(&best).is_empty());
    assert_eq!((best.mean_length(), best.mean_initial_length()), (None, None));

    let paper = Solver::new().method(Method::Filter).alpha(0.85).q(0.9).warmup(5u64).neighbors(8usize);
    let paper = paper.pivot(Pivot::Tour).base(Base::Best).improve(Improve::TwoOpt).iterations(20u64);
    let found = paper.clone().initial(tour).initial(tour.to_vec()).solve(&problem)?;
    assert_eq!((found.iterations(), found.stopped_by()), (20, StoppedBy::Iterations));
    assert!(found.length() <= length && found.mean_length() < found.mean_initial_length() && !value(&paper).is_empty());
    assert_eq!(Solver::new().target(1e9).solve(&problem)?.stopped_by(), StoppedBy::Target);
    assert_eq!(Solver::new().time(Duration::ZERO).solve(&problem)?.stopped_by(), StoppedBy::Time);

    let mut seen = None;
    let stopped = Solver::new().solve_with(&problem, |progress: &Progress| {
        let Progress { iterations, elapsed, best_length, .. } = *progress;
        let state: (u64, Duration, Option<f64>) = (iterations, elapsed, best_length);
        seen = Some((state, value(progress)));
        if best_length.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    assert_eq!(stopped.stopped_by(), StoppedBy::Interrupted);
    assert!(seen.is_some_and(|((_, _, best), _)| best >= Some(stopped.length())));
    Ok(())
}

#[test]
fn errors_keep_their_kinds() -> Result<(), Error> {
    fn message<E: std::error::Error + Display + Send + Sync + 'static>(error: E) -> String {
        error.to_string()
    }
    let problem = scattered()?;
    assert!(matches!(Error::from(std::io::Error::other("disk")), Error::Io(error) if error.to_string() == "disk"));
    let parsed = Reader::new().read("x,y\n0,0\n1,?\n".as_bytes());
    assert!(matches!(parsed, Err(Error::Parse { line: 3usize, cause, .. }) if String::len(&cause) > 0));
    assert!(matches!(Problem::from_matrix([vec![0.0; 100_000]]), Err(Error::TooLarge(_))));
    assert!(matches!(problem.clone().start_at(40), Err(Error::InvalidProblem(_))));
    assert!(matches!(problem.length(&[0]), Err(Error::InvalidTour(_))));
    assert!(matches!(Solver::new().alpha(2.0).solve(&problem), Err(Error::InvalidOption(_))));
    let cut_off = problem.forbid_edges((1..40).map(|city| (0, city)))?;
    assert!(matches!(Solver::new().method(Method::Global).solve(&cut_off), Err(Error::Unsupported(_))));
    assert!(matches!(Solver::new().solve(&cut_off), Err(Error::NoTour)) && !message(Error::NoTour).is_empty());
    for kind in [Error::TooLarge, Error::InvalidProblem, Error::InvalidTour, Error::InvalidOption, Error::Unsupported] {
        assert_eq!(message(kind(String::from("cause"))), "cause");
    }
    Ok(())
}

#[test]
fn the_reader_takes_every_option_and_inputs_write_every_form() -> Result<(), Error> {
    let reader = Reader::default().format(Format::Points).metric(Metric::Haversine).columns(["up", "3"]);
    let reader = reader.label("who").label(String::from("who")).delimiter(b';').decimal(Decimal::Comma).header(true);
    let input: Input = reader.read("who;up;along\nA;0;0\nB;0;2,5\nC;0;1\n".as_bytes())?;
    let input = input.map_problem(|problem: Problem| problem.open().start_at(0))?;
    let (problem, summary, label): (&Problem, &str, Option<&str>) = (input.problem(), input.summary(), input.label(1));
    assert!(!summary.is_empty() && label == Some("B") && !value(&input).is_empty() && !value(&reader).is_empty());
    let solution = Solver::new().solve(problem)?;
    for form in [Output::Tour, Output::Json, Output::Csv, Output::GeoJson, Output::Svg] {
        let mut text = Vec::new();
        input.supports(form)?;
        input.write(&solution, form, &mut text)?;
        match form {
            Output::GeoJson => assert!(String::from_utf8_lossy(&text).contains("FeatureCollection")),
            Output::Svg => assert!(String::from_utf8_lossy(&text).contains("<svg")),
            _ => assert_eq!(input.read_tour(&text[..])?, vec![0usize, 2, 1]),
        }
    }
    let triangle = "0,0,0\n1,0,0\n2,3,0\n".as_bytes();
    assert_eq!(Reader::new().format(Format::Triangle).read(triangle)?.problem().distance(0, 2), Some(2.0));
    assert_eq!(Reader::new().format(Format::Matrix).read(triangle)?.problem().distance(0, 2), Some(0.0));
    Ok(())
}

#[test]
fn stored_tours_keep_their_lengths() -> Result<(), Error> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/60bffe8/tours");
    let index = std::fs::read_to_string(folder.join("lengths.txt"))?;
    assert_eq!(index.lines().count(), 5);
    for line in index.lines() {
        let [file, name, shape, length] = line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let input = Reader::new().read(File::open(folder.join(file))?)?;
        let input = input.map_problem(|problem| Ok(if shape == "open" { problem.open() } else { problem }))?;
        for form in ["tour", "json", "csv"] {
            let tour = input.read_tour(File::open(folder.join(format!("{name}.{form}")))?)?;
            assert_eq!(input.problem().length(&tour)?.to_string(), length, "{name}.{form}");
        }
    }
    Ok(())
}
