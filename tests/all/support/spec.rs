//! Arbitrary problems of every kind, with weights and rules worked out apart from the crate.

use toursift::format::Reader;
use toursift::{Error, Metric, Problem};

/// Choices read from bytes; zeros once they run out.
pub struct Bytes<'a>(pub &'a [u8]);

impl Bytes<'_> {
    /// A number below `bound`, which is at most 256.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.split_off_first().map_or(0, |&byte| usize::from(byte) % bound)
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 1
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    pub fn seed(&mut self) -> u64 {
        (0..4).fold(0, |seed, _| seed << 8 | self.below(256) as u64)
    }
}

#[derive(Debug)]
pub struct Spec {
    pub problem: Problem,
    /// Infinite where forbidden.
    pub weights: Vec<Vec<f64>>,
    pub directed: bool,
    /// Whether every triangle costs the same either way round.
    pub is_sloped: bool,
    pub has_gaps: bool,
    pub open: bool,
    pub start: Option<usize>,
    pub end: Option<usize>,
    pub fixed: Vec<(usize, usize)>,
}

impl Spec {
    /// A problem of `n` cities. A `plain` one is symmetric and has no forbidden edge.
    pub fn new(bytes: &mut Bytes, n: usize, plain: bool) -> Self {
        let (open, has_start, has_end) = (bytes.one_in(3), bytes.one_in(3), bytes.one_in(4));
        let (start, end) = (has_start.then(|| bytes.below(n)), has_end.then(|| bytes.below(n)));
        let mut edges = |counts: &[usize]| -> Vec<(usize, usize)> {
            (0..bytes.pick(counts)).map(|_| (bytes.below(n), bytes.below(n))).filter(|(a, b)| a != b).collect()
        };
        let (fixed, forbidden) =
            (edges(&[0, 0, 0, 1, 2, n / 2, n]), edges(if plain { &[0] } else { &[0, 0, 0, 1, 3, 8] }));
        let (problem, mut weights) = if bytes.one_in(2) { matrix(bytes, n, plain) } else { points(bytes, n) };
        let directed = (0..n).any(|a| (0..a).any(|b| weights[a][b] != weights[b][a]));
        let skew = |a: usize, b: usize| weights[a][b] - weights[b][a];
        let is_sloped = (0..n).all(|a| (0..a).all(|b| skew(a, b) == skew(a, 0) + skew(0, b)));
        for &(a, b) in &forbidden {
            weights[a][b] = f64::INFINITY;
            if !directed {
                weights[b][a] = f64::INFINITY;
            }
        }
        let constrain = |mut problem: Problem| -> Result<Problem, Error> {
            problem = if open { problem.open() } else { problem };
            problem = start.into_iter().try_fold(problem, Problem::start_at)?;
            problem = end.into_iter().try_fold(problem, Problem::end_at)?;
            problem.fix_edges(fixed.clone())?.forbid_edges(forbidden)
        };
        let (problem, has_gaps) = (constrain(problem).unwrap(), weights.iter().flatten().any(|w| w.is_infinite()));
        Self { problem, weights, directed, is_sloped, has_gaps, open: open || has_end, start, end, fixed }
    }

    /// A tour's length and the sum of its weights' sizes, or `None` if it breaks a rule.
    pub fn measure(&self, tour: &[usize]) -> Option<(f64, f64)> {
        let n = self.weights.len();
        let count = if self.open || n == 1 { n - 1 } else { n };
        let legs = || (0..count).map(|i| (tour[i], tour[(i + 1) % n]));
        let holds = |&(a, b): &(usize, usize)| legs().any(|leg| leg == (a, b) || (!self.directed && leg == (b, a)));
        let ends = self.start.is_none_or(|city| city == tour[0]) && self.end.is_none_or(|city| city == tour[n - 1]);
        if !(ends && tour.len() == n && (0..n).all(|city| tour.contains(&city)) && self.fixed.iter().all(holds)) {
            return None;
        }
        let weights = || legs().map(|(a, b)| self.weights[a][b]);
        Some((weights().sum::<f64>(), weights().map(f64::abs).sum())).filter(|(length, _)| length.is_finite())
    }
}

fn table(n: usize, weight: impl Fn(usize, usize) -> f64) -> Vec<Vec<f64>> {
    (0..n).map(|a| (0..n).map(|b| if a == b { 0.0 } else { weight(a, b) }).collect()).collect()
}

fn points(bytes: &mut Bytes, n: usize) -> (Problem, Vec<Vec<f64>>) {
    let (kind, solid, side) = (bytes.below(6), bytes.one_in(4), bytes.pick(&[256, 256, 8, 3]));
    let (unit, collinear) = (bytes.pick(&[1.0, 0.37, 1e-170, 1e12]), bytes.one_in(8));
    let mut point =
        |_| [true, !collinear, solid && kind < 3].map(|used| if used { bytes.below(side) as f64 } else { 0.0 });
    let grid: Vec<[f64; 3]> = (0..n).map(&mut point).collect();
    let gaps = |a: usize, b: usize| [0, 1, 2].map(|axis| (grid[a][axis] - grid[b][axis]).abs());
    let line = |a: usize, b: usize| gaps(a, b).iter().map(|gap| gap * gap).sum::<f64>().sqrt();
    let scaled = |metric| Problem::from_points_3d(grid.iter().map(|p| p.map(|x| x * unit)), metric).unwrap();
    let tsplib = |name: &str| {
        let rows: String = grid.iter().enumerate().map(|(i, p)| format!("{} {} {}\n", i + 1, p[0], p[1])).collect();
        let text = format!("DIMENSION: {n}\nEDGE_WEIGHT_TYPE: {name}\nNODE_COORD_SECTION\n{rows}");
        Reader::new().read(text.as_bytes()).unwrap().problem().clone()
    };
    match kind {
        0 => (scaled(Metric::Euclidean), table(n, |a, b| unit * line(a, b))),
        1 => (scaled(Metric::Manhattan), table(n, |a, b| unit * gaps(a, b).iter().sum::<f64>())),
        2 => (scaled(Metric::Chebyshev), table(n, |a, b| unit * gaps(a, b).into_iter().fold(0.0, f64::max))),
        3 => (tsplib("EUC_2D"), table(n, |a, b| line(a, b).round())),
        4 => (tsplib("CEIL_2D"), table(n, |a, b| line(a, b).ceil())),
        _ => {
            let places: Vec<[f64; 2]> = grid.iter().map(|p| [p[1] / 2.0 - 60.0, p[0] / 2.0 + 130.0]).collect();
            let on_sphere = |city: usize| {
                let [lat, lon] = places[city].map(f64::to_radians);
                [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
            };
            let chord =
                |a: usize, b: usize| (0..3).map(|i| (on_sphere(a)[i] - on_sphere(b)[i]).powi(2)).sum::<f64>().sqrt();
            let weights = table(n, |a, b| 2.0 * 6371.0088 * (chord(a, b) / 2.0).asin());
            (Problem::from_points(places, Metric::Haversine).unwrap(), weights)
        }
    }
}

fn matrix(bytes: &mut Bytes, n: usize, plain: bool) -> (Problem, Vec<Vec<f64>>) {
    let (kind, directed, gaps) = (bytes.below(7), !plain && bytes.one_in(2), !plain && bytes.one_in(3));
    let mut weight = |_| {
        let value = bytes.below(256) as f64;
        match kind {
            _ if gaps && bytes.one_in(3) => f64::INFINITY,
            0 => value,
            1 => value % 3.0,
            2 => value * 0.1 - 12.0,
            3 => value + 1e10,
            4 => value * 1e-12,
            5 => value * bytes.pick(&[1e-9, 1e-9, 1e-9, 1e18, 1e100]),
            _ => value * bytes.pick(&[1.0, -1.0, 1e-6, 1e9]),
        }
    };
    let cells: Vec<f64> = (0..n * n).map(&mut weight).collect();
    let slope = !plain && kind < 2 && bytes.one_in(2);
    let heights: Vec<f64> = (0..n).map(|_| if slope { bytes.below(256) as f64 } else { 0.0 }).collect();
    let level = |a: usize, b: usize| if directed { cells[a * n + b] } else { cells[a.min(b) * n + a.max(b)] };
    let weights = table(n, |a, b| level(a, b) + (heights[b] - heights[a]));
    (Problem::from_matrix(&weights).unwrap(), weights)
}
