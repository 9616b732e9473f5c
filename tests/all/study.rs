//! The study: its statistics and its report.

use toursift::unstable::study::signed_rank;

use crate::{failure, json, toursift};

/// The expected values are those of `scipy.stats.wilcoxon(differences)` in SciPy 1.17.1.
#[test]
fn wilcoxon_matches_scipy() {
    let cases = [
        ("exact", "-9 12 5 8 -6 -1 2 10 3 11 7 -4", 20.0, 0.1513671875),
        (
            "exact, 25 pairs",
            "25 19 24 14 -21 1 10 8 7 16 -18 4 3 20 22 17 23 2 12 13 -15 5 6 9 11",
            54.0,
            0.002507925033569336,
        ),
        ("ties", "1 1 -2 2 3 3 3 -4 5 6", 11.5, 0.11328125),
        ("zeros", "0 0 1 -2 3 4 5 6 7", 2.0, 0.046875),
        ("ties and zeros, 13 pairs", "0 1 1 -1 2 2 0 3 -3 4 5 5 6", 8.5, 0.0302734375),
        (
            "ties and zeros, 25 pairs",
            "0 -2 1 3 4 4 -1 2 4 0 0 4 2 2 3 2 5 4 -2 -1 2 4 -2 3 4",
            26.5,
            0.001042906770022747,
        ),
        ("zeros, 14 pairs", "0 -1 2 3 4 5 6 7 8 9 10 11 12 13", 1.0, 0.0018714329102470324),
        (
            "exact, 50 pairs",
            "19 -44 -5 25 41 10 -42 -32 7 21 -16 -38 2 47 -46 43 28 11 -8 23 -6 35 45 36 -20 9 4 14 48 -18 34 27 13 -29 17 3 40 -50 12 -15 49 -26 33 37 22 24 -31 30 1 -39",
            465.0,
            0.09709384967839618,
        ),
        (
            "51 pairs",
            "36 46 2 14 -17 35 8 15 -31 18 26 20 -32 6 50 24 -44 -19 38 42 22 48 3 -33 4 37 30 13 49 21 -25 -51 5 16 39 43 -47 -11 10 23 45 28 7 9 41 29 27 40 12 1 34",
            310.0,
            0.0009368543132336339,
        ),
        ("balanced", "1 -1 2 -2", 5.0, 1.0),
    ];
    for (name, differences, statistic, p) in cases {
        let first: Vec<f64> = differences.split(' ').map(|text| text.parse::<f64>().unwrap() + 7.0).collect();
        let test = signed_rank(&first, &vec![7.0; first.len()]);
        assert!(test.statistic == statistic && (test.p / p - 1.0).abs() < 1e-9, "{name}: {test:?}");
    }
    assert_eq!(signed_rank(&[1.0; 20], &[1.0; 20]).p, 1.0);
}

#[test]
fn the_study_writes_its_report_and_runs_as_solve_does() {
    let folder = tempfile::tempdir().unwrap();
    let run = |args: &str| {
        let mut command = toursift();
        command.current_dir(&folder).args(args.split(' '));
        command
    };
    run("generate uniform 40 -o a.tsp").assert().success();
    run("generate clustered 30 -o b.csv").assert().success();
    run("study a.tsp b.csv --iterations 30 --warmup 10 --seeds 1 --seed 4").assert().success();
    let read = |name: &str| std::fs::read_to_string(folder.path().join("study").join(name)).unwrap();
    for name in ["curve-best", "curve-mean", "sweep-t-best", "sweep-q-mean", "rebuild-segment", "rebuild-filter"] {
        assert!(read(&format!("{name}.svg")).trim_end().ends_with("</svg>") && read("README.md").contains(name));
    }
    assert_eq!(read("runs.csv").lines().count(), 1 + 2 * (4 + 3 * (25 + 7)));
    let solved = json(&mut run("solve a.tsp --method filter --iterations 30 --warmup 10 --seed 4"));
    assert!(read("runs.csv").contains(&format!("a,filter,,10,0.8,4,{},", solved["length"])));

    std::fs::write(folder.path().join("runs.csv"), "mine").unwrap();
    assert!(failure(&mut run("study a.tsp -o ."), 1).contains("runs.csv"));
    std::fs::write(folder.path().join("README.md"), "mine").unwrap();
    assert!(failure(&mut run("study a.tsp -o ."), 1).contains("not a study's report"));
}
