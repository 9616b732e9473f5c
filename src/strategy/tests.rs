use super::*;
use crate::Solver;

fn points(nodes: usize) -> Traits {
    Traits { nodes, points: nodes, mates: 0, directed: false }
}

fn matrix(nodes: usize) -> Traits {
    Traits { points: 0, ..points(nodes) }
}

fn one_way(cities: usize) -> Traits {
    Traits { mates: 2 * cities, directed: true, ..matrix(2 * cities) }
}

#[test]
fn each_kind_and_size_gets_its_search() {
    let plain = |members, pilot, repeats| Populations { members, pilot, repeats, tries_mean: false };
    let eax = |members, pilot, repeats| Search::Populations(plain(members, pilot, repeats));
    let on_mean = Search::Populations(Populations { tries_mean: true, ..plain(250, true, true) });
    let (untimed, timed) = (Timing::Untimed, Timing::Timed);
    for (traits, method, timing, search, threads) in [
        (points(3), Method::Filter, untimed, Search::Trivial, 1),
        (points(15), Method::Auto, timed, Search::Exact, 1),
        (one_way(15), Method::Auto, untimed, Search::Exact, 1),
        (points(16), Method::Auto, untimed, eax(14, false, false), 1),
        (one_way(16), Method::Auto, untimed, eax(100, true, true), 1),
        (points(101), Method::Auto, untimed, eax(24, false, false), 4),
        (points(1_000), Method::Auto, untimed, eax(64, false, false), 4),
        (points(5_000), Method::Auto, untimed, eax(100, true, false), 4),
        (points(100), Method::Auto, timed, eax(36, true, false), 1),
        (matrix(1_000), Method::Auto, timed, eax(125, true, true), 4),
        (points(40_000), Method::Auto, timed, eax(250, true, false), 4),
        (one_way(30_000), Method::Auto, timed, on_mean, 4),
        (points(40_001), Method::Auto, timed, Search::Regions(FirstTour::Spatial), 4),
        (Traits { mates: 50_000, ..points(50_000) }, Method::Auto, untimed, Search::Regions(FirstTour::Greedy), 4),
        (points(10), Method::Global, untimed, Search::Paper, 1),
        (points(10_001), Method::Global, timed, Search::Paper, 4),
    ] {
        let settings = Solver::new().method(method).threads(4).settings;
        assert_eq!(Strategy::new(traits, &settings, timing), Strategy { search, threads }, "{traits}");
    }
}

#[test]
fn the_mean_gets_less_time_as_the_skew_grows() {
    let until = |skew| Mean::of(skew).map(|mean| mean.until(0.0, 10.0, 25_000));
    assert_eq!([0.0, 0.004, 0.01, 0.03, f64::NAN].map(until), [Some(10.0), Some(7.0), Some(1.0), None, None]);
}

#[test]
fn strokes_get_their_form() {
    use StrokeForm::{Ends, EndsUntried, Matrix};
    for (strokes, linked, directed, search, bound) in [
        (1, 0, true, Matrix, Ends(1)),
        (1_500, 9, true, Matrix, Matrix),
        (1_501, 9, true, Ends(1), Ends(1)),
        (50_000, 0, false, Ends(1), Ends(1)),
        (250, 4, false, Ends(16), Ends(16)),
        (251, 4, false, Ends(16), EndsUntried),
        (2_001, 1, false, EndsUntried, EndsUntried),
        (9, 5, false, EndsUntried, EndsUntried),
    ] {
        let traits = StrokeTraits { strokes, linked, directed };
        let forms = [StrokeForm::for_search, StrokeForm::for_bound].map(|form| form(traits, Sizes::default()));
        assert_eq!(forms, [search, bound], "{traits:?}");
    }
}

#[test]
fn only_auto_prepares_and_only_past_the_exact_sizes_does_it_look_for_a_first_tour() {
    let steps = |cities, method, timing| {
        let steps = Preparation::new(cities, &Solver::new().method(method).settings, timing);
        (steps.tames, steps.first_tour_work)
    };
    assert_eq!(steps(14, Method::Auto, Timing::Timed), (true, None));
    assert_eq!(steps(15, Method::Auto, Timing::Timed), (true, Some(usize::MAX)));
    assert_eq!(steps(15, Method::Auto, Timing::Untimed), (true, Some(tuning::FIRST_TOUR_WORK)));
    assert_eq!(steps(15, Method::Filter, Timing::Timed), (false, None));
}
