//! Matrices at size: their first tour, their searches and their reading.

use std::time::Duration;

use fastrand::Rng;
use toursift::format::Reader;
use toursift::generate::{Kind, points};
use toursift::unstable::generated;
use toursift::{Error, Method, Metric, Problem, Solver};

use crate::matrix;

/// Clustered points as a matrix: symmetric, on a slope, a little one-way and very much so; and random weights.
fn forms(n: usize) -> [Problem; 5] {
    let (flat, mut rng) = (generated(Kind::Clustered, n, 1), Rng::with_seed(1));
    let mut form = |slope: f64, toll: f64| {
        matrix(n, |a, b| {
            (flat.distance(a, b).unwrap() * (1.0 + toll * rng.f64())).round() + slope * (a as f64 - b as f64)
        })
    };
    [form(0.0, 0.0), form(300.0, 0.0), form(300.0, 0.01), form(0.0, 1.0), matrix(n, |_, _| rng.u32(..1_000_000).into())]
}

#[test]
fn with_no_time_a_matrix_gets_the_nearest_neighbour_tour_and_a_note() {
    for problem in forms(150) {
        let mut tour = vec![0];
        while tour.len() < 150 {
            let weight = |&city: &usize| problem.distance(tour[tour.len() - 1], city).unwrap() as i64;
            tour.push((0..150).filter(|city| !tour.contains(city)).min_by_key(weight).unwrap());
        }
        let solution = Solver::new().time(Duration::ZERO).solve(&problem).unwrap();
        assert_eq!((solution.tour(), solution.notes().len()), (&tour[..], 1));
        assert!(Solver::new().iterations(1).solve(&problem).unwrap().notes().is_empty());
    }
}

#[test]
fn every_form_of_a_problem_gets_the_same_length() {
    let [symmetric, sloped, ..] = forms(120);
    let length = |problem: &Problem| Solver::new().solve(problem).unwrap().length();
    assert_eq!([length(&symmetric), length(&sloped)], [length(&generated(Kind::Clustered, 120, 1)); 2]);

    let flat = points(Kind::Uniform, 120, 1);
    let tilted = flat.iter().map(|&[x, y]| [2.0 * x - 2.0 * y, 2.0 * x + y, x + 2.0 * y].map(|x| x / 3.0));
    let in_space = length(&Problem::from_points_3d(tilted, Metric::Euclidean).unwrap());
    assert!((in_space / length(&Problem::from_points(flat, Metric::Euclidean).unwrap()) - 1.0).abs() < 1e-12);
}

#[test]
fn every_search_keeps_the_constraints_and_gives_one_tour_on_any_number_of_threads() {
    for problem in forms(90) {
        let free = Solver::new().iterations(30).solve(&problem).unwrap();
        let legs = |skip: usize| {
            free.tour().chunks(2).skip(skip).step_by(9).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>()
        };
        let bound = problem.clone().fix_edges(legs(1)).unwrap().forbid_edges(legs(2)).unwrap();
        for problem in
            [problem.clone().open(), bound.clone(), bound.start_at(0).unwrap().end_at(free.tour()[89]).unwrap()]
        {
            let [one, three] =
                [1, 3].map(|threads| Solver::new().iterations(30).threads(threads).solve(&problem).unwrap());
            assert!(one.tour() == three.tour() && one.length() < 1.15 * free.length());
        }
    }
}

#[test]
fn a_ring_hidden_among_random_one_way_weights_is_found() {
    // Cheaper pairs make sure that the ring is not simply the cheapest assignment.
    let mut rng = Rng::with_seed(1);
    let problem = matrix(300, |a, b| match (a, b) {
        _ if b == (a + 1) % 300 => 10.0,
        _ if a % 50 == 1 && b == a - 1 || a % 50 == 49 && b == (a + 3) % 300 => 0.0,
        _ => rng.u32(40..1000).into(),
    });
    assert_eq!(Solver::new().solve(&problem).unwrap().length(), 3000.0);
}

#[test]
fn a_wall_of_any_height_leaves_the_paper_s_methods_their_tours() {
    let (flat, mut rng) = (generated(Kind::Uniform, 200, 1), Rng::with_seed(1));
    let open: Vec<bool> = (0..200 * 200).map(|_| rng.u8(..10) == 0).collect();
    for method in [Method::Distance, Method::Global, Method::Segment, Method::Filter] {
        let [moderate, others @ ..] =
            [1e-3, 1e12, 1e100].map(|wall| {
                let problem = matrix(200, |a, b| {
                    if open[a.min(b) * 200 + a.max(b)] { flat.distance(a, b).unwrap() * 1e-12 } else { wall }
                });
                Solver::new().method(method).iterations(150).solve(&problem).unwrap().length()
            });
        assert!(
            moderate < 1e-3 && others.iter().all(|other| (other / moderate - 1.0).abs() < 0.02),
            "{moderate} {others:?}"
        );
    }
}

/// A TSPLIB file of more than one block, with `per_line` words on each line.
fn tsplib(layout: &str, words: impl Iterator<Item = String>, per_line: usize, line_end: &str) -> String {
    let words: Vec<String> = words.collect();
    let lines: Vec<String> = words.chunks(per_line).map(|line| line.join(" ")).collect();
    let header = ["DIMENSION: 500", &format!("EDGE_WEIGHT_FORMAT: {layout}"), "EDGE_WEIGHT_SECTION"].join(line_end);
    [header, lines.join(line_end), "EOF".into()].join(line_end)
}

#[test]
fn large_matrices_read_as_their_words_say() {
    let odd =
        [("123456789", 123456789.0), ("-7", -7.0), ("1e12", 1e12), ("inf", f64::INFINITY), ("2.5", 2.5), ("3,5", 3.5)];
    type Listed = fn(usize, usize) -> bool;
    let layouts: [(&str, Listed); 3] =
        [("FULL_MATRIX", |_, _| true), ("UPPER_ROW", |a, b| a < b), ("LOWER_DIAG_ROW", |a, b| a >= b)];
    for (kinds, (layout, listed)) in (0..=odd.len()).zip(layouts.iter().cycle()) {
        let cell = |a: usize, b: usize| match odd[..kinds].get(a.min(b) % 97).filter(|_| a.max(b) == 450) {
            Some(&(word, value)) => (word.to_owned(), value),
            None => ((a * b * 37).to_string(), (a * b * 37) as f64),
        };
        let words = (0..250_000).filter(|at| listed(at / 500, at % 500)).map(|at| cell(at / 500, at % 500).0);
        let text = tsplib(layout, words, [500, 7][kinds % 2], ["\n", "\r\n"][kinds / 2 % 2]);
        let input = Reader::new().threads(1 + kinds % 3).read(text.as_bytes()).unwrap();
        assert!(*input.problem() == matrix(500, |a, b| cell(a, b).1), "{layout} with {kinds} kinds");
    }
}

#[test]
fn a_fault_in_a_large_matrix_has_its_line() {
    for (line_end, count, bad, line) in
        [("\n", 250_000, 200_000, 404), ("\r\n", 250_000, 200_000, 404), ("\n", 250_001, 0, 504)]
    {
        let words = (0..count).map(|at| if at == bad && bad > 0 { "1e200".into() } else { at.to_string() });
        let error = Reader::new().read(tsplib("FULL_MATRIX", words, 500, line_end).as_bytes()).unwrap_err();
        assert!(matches!(error, Error::Parse { line: found, .. } if found == line), "{error}");
    }
}

#[test]
fn a_cost_of_each_city_changes_no_tour() {
    let points = toursift::unstable::generated(toursift::generate::Kind::Uniform, 200, 1);
    let own = |city: usize| (city * city % 199 * 50_000) as f64;
    let row = |a: usize| (0..200).map(|b| points.distance(a, b).unwrap() + own(a) + own(b)).collect::<Vec<_>>();
    let solver = Solver::new().iterations(10);
    let found = solver.solve(&Problem::from_matrix((0..200).map(row)).unwrap()).unwrap();
    assert!(points.length(found.tour()).unwrap() < 1.01 * solver.solve(&points).unwrap().length());
}

#[test]
fn a_first_tour_that_is_the_best_reaches_the_target() {
    // Nearest neighbour goes round the ring, and the dearer way back proves nothing.
    let row = |a: usize| {
        (0..30).map(|b| if b == (a + 1) % 30 { 2.0 } else if a == (b + 1) % 30 && a % 2 == 1 { 3.0 } else { 50.0 } - f64::from(a ^ 1 == b) * 1.5).collect::<Vec<_>>()
    };
    let problem = Problem::from_matrix((0..30).map(row)).unwrap();
    let solution = Solver::new().iterations(9).target(37.5).solve(&problem).unwrap();
    assert_eq!((solution.length(), solution.stopped_by()), (37.5, toursift::StoppedBy::Target));
}
