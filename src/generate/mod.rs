//! Named kinds of random instance.

mod stipple;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

const SIDE: f64 = 1e6;

/// A kind of instance. Coordinates are whole numbers, in or near a square of side one million.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Evenly spread.
    Uniform,
    /// Bell-shaped clusters of about 100 points.
    Clustered,
    /// A square lattice, in random order.
    Grid,
    /// Blocks of pins on a lattice, with many equal distances.
    Chip,
    /// Dense towns of very different sizes, with repeated addresses.
    Map,
    /// The dots of a stippled picture: evenly spaced, with a density that follows its shades.
    Stipple,
}

/// The `n` points of an instance. One seed gives the same points on every machine.
///
/// ```
/// use toursift::generate::{Kind, points};
///
/// assert!(points(Kind::Grid, 4, 1).contains(&[500_000.0, 500_000.0]));
/// assert_ne!(points(Kind::Uniform, 10, 1), points(Kind::Uniform, 10, 2));
/// ```
pub fn points(kind: Kind, n: usize, seed: u64) -> Vec<[f64; 2]> {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let anywhere = |rng: &mut Xoshiro256PlusPlus| [(); 2].map(|()| (rng.random::<f64>() * SIDE).floor());
    // A sum of four even draws is near enough to a bell, and rounds the same on every machine.
    let near = |centre: [f64; 2], deviation: f64, rng: &mut Xoshiro256PlusPlus| {
        centre.map(|x| (x + ((0..4).map(|_| rng.random::<f64>()).sum::<f64>() - 2.0) * 3f64.sqrt() * deviation).round())
    };
    let side = n.saturating_sub(1).isqrt() + 1;
    let mut points: Vec<[f64; 2]> = Vec::with_capacity(n);
    match kind {
        Kind::Uniform => points.extend((0..n).map(|_| anywhere(rng))),
        Kind::Clustered => {
            let centres: Vec<_> = (0..n.div_ceil(100)).map(|_| anywhere(rng)).collect();
            points.extend((0..n).map(|_| near(centres[rng.random_range(..centres.len())], SIDE / side as f64, rng)));
        }
        Kind::Grid => {
            points.extend((0..n).map(|i| [i % side, i / side].map(|x| x as f64 * (SIDE / side as f64).floor())))
        }
        Kind::Chip => {
            let pitch = (SIDE / (3 * side) as f64).floor();
            let mut taken = std::collections::HashSet::new();
            while points.len() < n {
                let [x, y] = [(); 2].map(|()| rng.random_range(..3 * side));
                let (width, height) = (rng.random_range(1..=side / 3 + 1), rng.random_range(1..=4usize));
                let (turned, step) = (rng.random_bool(0.5), rng.random_range(1..=2usize));
                let pins = (0..width * height).map(|i| [i % width, i / width * step]);
                let pins = pins.map(|[a, b]| if turned { [x + b, y + a] } else { [x + a, y + b] });
                points.extend(pins.filter(|&pin| taken.insert(pin)).map(|pin| pin.map(|x| x as f64 * pitch)));
            }
            points.truncate(n);
        }
        Kind::Stipple => points.extend(stipple::dots(n, rng).iter().map(|dot| dot.map(|x| (x * SIDE).round()))),
        Kind::Map => {
            let towns: Vec<_> = (0..side / 2 + 1)
                .map(|_| (anywhere(rng), SIDE / 2000.0 * f64::from(1 << rng.random_range(0..5))))
                .collect();
            while points.len() < n {
                let most = rng.random_range(..towns.len());
                let (centre, deviation) = towns[rng.random_range(..=most)];
                let point = if rng.random_bool(0.05) { anywhere(rng) } else { near(centre, deviation, rng) };
                let copies = if rng.random_bool(0.05) { rng.random_range(2..=20usize) } else { 1 };
                points.extend(std::iter::repeat_n(point, copies.min(n - points.len())));
            }
        }
    }
    if matches!(kind, Kind::Grid | Kind::Chip | Kind::Map | Kind::Stipple) {
        points.shuffle(rng);
    }
    points
}
