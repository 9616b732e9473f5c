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
    let (untimed, timed) = (false, true);
    for (traits, method, is_timed, search, threads) in [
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
        assert_eq!(Strategy::new(traits, &settings, is_timed), Strategy { search, threads }, "{traits}");
    }
}

#[test]
fn the_mean_gets_less_time_as_the_skew_grows() {
    let until = |skew| Mean::of(skew).map(|mean| mean.until(0.0, 10.0, 25_000));
    assert_eq!([0.0, 0.004, 0.01, 0.03, f64::NAN].map(until), [Some(10.0), Some(7.0), Some(1.0), None, None]);
}
