//! Strokes at size, and their files.

use toursift::format::{Output, Reader};
use toursift::unstable::strategy::Sizes;
use toursift::unstable::with_sizes;
use toursift::{Metric, Problem, Solver};

/// The sides of the squares of a lattice, each from its lower end, in a scrambled order.
fn lattice(side: u32) -> Vec<[[f64; 2]; 2]> {
    let at = |x: u32, y: u32| [f64::from(x), f64::from(y)];
    let mut strokes: Vec<_> = (0..side * side)
        .map(|i| (i % side, i / side))
        .flat_map(|(x, y)| [[at(x, y), at(x + 1, y)], [at(x, y), at(x, y + 1)]])
        .collect();
    fastrand::Rng::with_seed(1).shuffle(&mut strokes);
    strokes
}

#[test]
fn the_pieces_of_a_ring_are_drawn_without_lifting_the_pen() {
    let corner = |i: u32| [f64::from(i % 500) * 0.01257].map(|angle| [angle.cos(), angle.sin()])[0];
    for keep in [false, true] {
        let pieces = (0..500)
            .map(|i| i * 7 % 500)
            .map(|i| if keep || i % 3 > 0 { [corner(i), corner(i + 1)] } else { [corner(i + 1), corner(i)] });
        assert_eq!(
            Solver::new().solve(&Problem::from_strokes(pieces, Metric::Euclidean, keep).unwrap()).unwrap().length(),
            0.0
        );
    }
}

#[test]
fn regions_come_close_to_the_whole_search_in_either_kind_of_direction() {
    for (keep, open) in [(false, false), (true, false), (true, true)] {
        let problem = Problem::from_strokes(lattice(16), Metric::Euclidean, keep).unwrap();
        let problem = if open { problem.open() } else { problem };
        let in_regions = with_sizes(Solver::new().iterations(5), Sizes { whole: 0, region: 400, ..Sizes::default() });
        let [whole, parts, threaded] = [Solver::new().iterations(40), in_regions.clone(), in_regions.threads(3)]
            .map(|solver| solver.solve(&problem).unwrap());
        assert!(
            parts.length() < 1.25 * whole.length() && parts.tour() == threaded.tour(),
            "{} against {}",
            parts.length(),
            whole.length()
        );
    }
}

#[test]
fn a_reversed_stroke_is_written_with_its_ends_swapped() {
    let input = Reader::new().read("id,Start X,End X,Start Y,End Y\na,0,9,0,0\nb,0,9,1,2\n".as_bytes()).unwrap();
    let solution = Solver::new().solve(input.problem()).unwrap();
    let written = |form: Output| {
        let mut text = Vec::new();
        input.write(&solution, form, &mut text).unwrap();
        String::from_utf8(text).unwrap()
    };
    assert_eq!(written(Output::Csv), "id,Start X,End X,Start Y,End Y\na,0,9,0,0\nb,9,0,2,1\n");
    assert!(
        written(Output::Json).contains(r#""length":3,"cities":2"#)
            && written(Output::Json).contains(r#""reversed":[false,true]"#)
    );
    assert_eq!(written(Output::Svg).matches("class=\"idle\"").count(), 1);
    let as_given = input.measure(r#"{"tour": [1, 2], "reversed": [false, false]}"#.as_bytes()).unwrap();
    assert_eq!(as_given, 82f64.sqrt() + 85f64.sqrt());
}
