//! A random picture, stippled by weighted Voronoi relaxation (Secord, NPAR 2002), in the unit square.
//!
//! Only sums, products and quotients are used, which round alike on every machine.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// The picture's shades are random at so many places along each side, and blend between them.
const KNOTS: usize = 9;
/// The lightest shade; the darkest is 1.
const LIGHTEST: f64 = 0.12;
/// Lloyd's steps. After this many the dots lie in patches of a hexagonal lattice.
const STEPS: usize = 16;
/// A square cell holds about this many dots, so that the nearest to a pixel is in the nine cells round it.
const DOTS_PER_CELL: usize = 3;
/// The pixels along a cell's side.
const PIXELS: usize = 10;
/// The steps of an additive sequence that fills a cube evenly: the inverse powers of the root of x^4 = x + 1.
const STRIDES: [f64; 3] = [0.819_172_513_396_164_4, 0.671_043_606_703_789_2, 0.549_700_477_901_970_2];

struct Picture([[f64; KNOTS]; KNOTS]);

impl Picture {
    fn shade(&self, point: [f64; 2]) -> f64 {
        let [(i, x), (j, y)] = point.map(|x| {
            let x = x * (KNOTS - 1) as f64;
            let knot = (x as usize).min(KNOTS - 2);
            (knot, x - knot as f64)
        });
        let blend = |a: f64, b: f64, t: f64| a + (b - a) * t * t * (3.0 - 2.0 * t);
        let row = |i: usize| blend(self.0[i][j], self.0[i][j + 1], y);
        let value = blend(row(i), row(i + 1), x);
        LIGHTEST + (1.0 - LIGHTEST) * value * value
    }
}

/// `n` evenly spaced dots whose density follows a picture.
pub fn dots(n: usize, rng: &mut Xoshiro256PlusPlus) -> Vec<[f64; 2]> {
    let picture = Picture([(); KNOTS].map(|()| [(); KNOTS].map(|()| rng.random())));
    let next = |at: &[f64; 3]| Some([0, 1, 2].map(|axis| (at[axis] + STRIDES[axis]).fract()));
    let cube = std::iter::successors(Some([(); 3].map(|()| rng.random::<f64>())), next);
    let mut dots: Vec<[f64; 2]> =
        cube.filter(|&[x, y, shade]| shade < picture.shade([x, y])).map(|[x, y, _]| [x, y]).take(n).collect();
    (0..STEPS).for_each(|_| relax(&mut dots, &picture));
    dots
}

/// Moves each dot to the centre of mass of the pixels that are nearest to it.
fn relax(dots: &mut [[f64; 2]], picture: &Picture) {
    let side = (dots.len() / DOTS_PER_CELL).isqrt().max(1);
    let cell = |dot: &[f64; 2]| {
        let [column, row] = dot.map(|x| ((x * side as f64) as usize).min(side - 1));
        row * side + column
    };
    dots.sort_by_key(cell);
    let mut starts = vec![0; side * side + 1];
    dots.iter().for_each(|dot| starts[cell(dot) + 1] += 1);
    (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);

    let (mut sums, mut near) = (vec![[0.0; 3]; dots.len()], Vec::new());
    let round = |at: usize| at.saturating_sub(1)..(at + 2).min(side);
    for (row, column) in (0..side * side).map(|cell| (cell / side, cell % side)) {
        let columns = round(column);
        let in_row = |row: usize| starts[row * side + columns.start]..starts[row * side + columns.end];
        near.clear();
        near.extend(round(row).flat_map(in_row).map(|index| (dots[index], index)));
        for pixel in 0..PIXELS * PIXELS {
            let place = |cell: usize, pixel: usize| ((cell * PIXELS + pixel) as f64 + 0.5) / (side * PIXELS) as f64;
            let [x, y] = [place(column, pixel % PIXELS), place(row, pixel / PIXELS)];
            // Floats that are not negative sort like their bits.
            let distance = |([a, b], _): &&([f64; 2], usize)| ((a - x) * (a - x) + (b - y) * (b - y)).to_bits();
            if let Some(&(_, index)) = near.iter().min_by_key(distance) {
                // Lloyd's dots settle at a density that is the root of the weight.
                let shade = picture.shade([x, y]);
                let (sum, weight) = (&mut sums[index], shade * shade);
                *sum = [sum[0] + weight * x, sum[1] + weight * y, sum[2] + weight];
            }
        }
    }
    for (dot, [x, y, weight]) in dots.iter_mut().zip(sums).filter(|(_, sum)| sum[2] > 0.0) {
        *dot = [x / weight, y / weight];
    }
}
