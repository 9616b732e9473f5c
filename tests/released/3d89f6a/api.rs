//! A program that uses every public item which 3d89f6a added, and reads the tours which that release wrote.

use std::fs::File;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use toursift::format::{self, Format, Input, Output, Reader};
use toursift::generate::{Kind, points};
use toursift::paper::Steps;
use toursift::study::Study;
use toursift::{Error, Metric, Problem, Progress, Solver, StoppedBy};

const PEN: &str = "x1,y1,x2,y2\n0,0,4,0\n0,3,4,3\n";

fn scattered() -> Result<Problem, Error> {
    Problem::from_points((0..40).map(|i| [f64::from(i), f64::from(i * i % 31)]), Metric::Euclidean)
}

#[test]
fn strokes_have_directions() -> Result<(), Error> {
    let strokes = [[[0.0, 0.0], [4.0, 0.0]], [[0.0, 3.0], [4.0, 3.0]]];
    let free = Problem::from_strokes(strokes, Metric::Euclidean, false)?;
    let solution = Solver::new().solve(&free)?;
    let reversed: &[bool] = solution.reversed();
    assert_eq!((solution.length(), reversed), (6.0, &[false, true][..]));
    assert_eq!(free.length_with(&[0, 1], &[false, false])?, 10.0);
    assert_eq!(Problem::from_strokes(strokes.to_vec(), Metric::Euclidean, true)?.length(&[0, 1])?, 10.0);
    assert_eq!(Problem::MAX_POINTS, 100_000_000usize);
    Ok(())
}

#[test]
fn bounds_gaps_and_notes() -> Result<(), Error> {
    let problem = scattered()?;
    let proven = Solver::new().gap(0.0).solve(&problem)?;
    let (bound, gap): (Option<f64>, Option<f64>) = (proven.lower_bound(), proven.gap());
    assert!(bound <= Some(proven.length()) && gap == Some(0.0) && proven.stopped_by() == StoppedBy::Optimal);
    assert!(Solver::new().with_bound().solve(&problem)?.gap().is_some_and(|gap| gap < 5.0));
    assert_eq!(Solver::new().gap(50.0).solve(&problem)?.stopped_by(), StoppedBy::Gap);
    assert_eq!(StoppedBy::Gap.to_string(), "gap");

    let alone: f64 = Solver::new().lower_bound(&problem)?;
    let mut seen = Vec::new();
    let watched: f64 = Solver::new().lower_bound_with(&problem, |progress: &Progress| {
        let state: (Option<f64>, Option<f64>) = (progress.lower_bound, progress.gap());
        seen.push(state);
        ControlFlow::Continue(())
    })?;
    assert!(alone == watched && 0.9 * proven.length() < alone && alone <= proven.length() && !seen.is_empty());

    let start = Instant::now();
    std::thread::sleep(Duration::from_millis(2));
    let late = Solver::new().since(start).time(Duration::from_millis(1)).solve(&problem)?;
    let notes: &[String] = late.notes();
    assert!(late.elapsed() >= Duration::from_millis(2) && !notes.is_empty());

    let apart = |a: usize| (0..40).map(|b| if a / 20 == b / 20 { 1.0 } else { f64::INFINITY }).collect::<Vec<_>>();
    assert!(matches!(Solver::new().lower_bound(&Problem::from_matrix((0..40).map(apart))?), Err(Error::NoTour)));
    Ok(())
}

#[test]
fn the_reader_takes_its_new_options() -> Result<(), Error> {
    let reader = Reader::new().format(Format::Strokes).keep_direction(true).threads(2usize);
    assert_eq!(reader.read(PEN.as_bytes())?.measure("1 2".as_bytes())?, 10.0);
    let edges = Reader::new().format(Format::Edges).encoding("windows-1251").read(&b"\xff,b,1\nb,c,2\nc,\xff,4\n"[..])?;
    assert_eq!((edges.label(0), edges.problem().length(&[0, 1, 2])?), (Some("я"), 7.0));
    assert!(matches!(Reader::new().sheet("1").sheet(String::new()).read(PEN.as_bytes()), Err(Error::InvalidOption(_))));
    let named: (Vec<usize>, Metric) = Reader::new().coordinates(&["name", "lon", "lat"])?;
    assert_eq!(named, (vec![2, 1], Metric::Haversine));
    assert_eq!(Reader::new().coordinates(&["id", "u", "v"])?, (vec![1, 2], Metric::Euclidean));
    let titled = Reader::new().read("Office,,\nMill,0,0\nQuay,3,4\n".as_bytes())?;
    let notes: &[String] = titled.notes();
    assert!(!notes.is_empty());
    let missing: Result<File, Error> = format::open("no/such/file.csv");
    assert!(matches!(missing, Err(Error::Io(_))));
    Ok(())
}

#[test]
fn inputs_write_their_new_forms() -> Result<(), Error> {
    let input = Input::from(Problem::from_points([[0.0, 0.0], [1.0, 2.0]], Metric::Haversine)?);
    let solution = Solver::new().solve(input.problem())?;
    let [mut gpx, mut list] = [Vec::new(), Vec::new()];
    input.write(&solution, Output::Gpx, &mut gpx)?;
    input.write(&solution, Output::ZeroBased, &mut list)?;
    assert_eq!((Reader::new().read(&gpx[..])?.problem(), &list[..]), (input.problem(), &b"0\n1\n"[..]));
    let places: Vec<[f64; 2]> = Input::from(Problem::from_points([[0.0, 0.0], [2.0, 1.0]], Metric::Euclidean)?).places();
    assert_eq!(places, [[50.0, 550.0], [1050.0, 50.0]]);
    Ok(())
}

#[test]
fn the_paper_s_steps_instances_and_study() -> Result<(), Error> {
    let problem = scattered()?;
    let mut steps: Steps<'_> = Steps::new(&problem, 10usize, 1u64)?;
    let walked: Vec<usize> = steps.distance(0.8)?;
    let improved: Vec<usize> = steps.two_opt(&walked)?;
    steps.record(&improved)?;
    let counts: (u64, u64) = (steps.count(improved[0], improved[1]), steps.tours());
    assert!(counts == (1, 1) && problem.length(&improved)? < problem.length(&walked)?);
    for tour in [steps.global(0.8)?, steps.segment(&improved, 0.8)?, steps.filter(&improved, 0.8)?] {
        assert!(problem.length(&tour)? > 0.0);
    }
    assert!(matches!(Steps::new(&problem, 0, 1), Err(Error::InvalidOption(_))));

    let kinds = [Kind::Uniform, Kind::Clustered, Kind::Grid, Kind::Chip, Kind::Map];
    let made: Vec<Vec<[f64; 2]>> = kinds.iter().map(|&kind| points(kind, 30usize, 2u64)).collect();
    assert!(made.iter().all(|points| points.len() == 30) && kinds.iter().collect::<std::collections::HashSet<_>>().len() == 5);

    let study = Study::new(Solver::new().iterations(5), 1u64, false).instance("small", problem.clone().into(), Some(improved));
    let files: Vec<(String, String)> = study.run(|done: usize, all: usize| assert!(done <= all))?;
    assert!(files.iter().any(|(name, _)| name == "runs.csv"));
    Ok(())
}

#[test]
fn stored_tours_keep_their_lengths() -> Result<(), Error> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/3d89f6a/tours");
    let index = std::fs::read_to_string(folder.join("lengths.txt"))?;
    assert_eq!(index.lines().count(), 6);
    for line in index.lines() {
        let [file, name, shape, length] = line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let input = Reader::new().keep_direction(shape.contains("kept")).read(format::open(folder.join(file))?)?;
        let input = input.map_problem(|problem| Ok(if shape.contains("open") { problem.open() } else { problem }))?;
        let stored = |form: &str| File::open(folder.join(format!("{name}.{form}")));
        for form in ["tour", "json", "csv", "txt"] {
            assert_eq!(input.read_tour(stored(form)?)?, input.read_tour(stored("tour")?)?, "{name}.{form}");
            assert_eq!(input.measure(stored(form)?)?.to_string(), length, "{name}.{form}");
        }
    }
    Ok(())
}
