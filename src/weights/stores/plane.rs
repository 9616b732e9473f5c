//! Euclidean distances in the plane.

use crate::spatial::tree::{Bounds, larger};
use crate::weights::store::Store;

/// Points whose distances are computed when asked for.
pub struct Plane {
    /// The free end is at NaN, which [`biased`] turns into 0 without a branch.
    pub(super) points: Vec<[f64; 2]>,
    pub(super) bias: f64,
}

impl Plane {
    /// The greatest weight.
    pub const LIMIT: i64 = 1 << 30;

    /// Weights that are the distance plus `bias`, rounded down.
    ///
    /// # Panics
    /// If a point is not finite, two are so far apart that a weight would not fit an `i32`, or the
    /// bias is not between 0 and 1.
    pub fn new(points: impl Iterator<Item = [f64; 2]>, free_nodes: usize, bias: f64) -> Self {
        let mut points: Vec<[f64; 2]> = points.collect();
        let Bounds { low, high } = Bounds::of(points.iter().map(|&[x, y]| [x, y, 0.0]));
        assert!(points.iter().flatten().all(|x| x.is_finite()) && (0.0..1.0).contains(&bias));
        assert!(biased([low[0], low[1]], [high[0], high[1]], bias) < f64::from(i32::MAX));
        points.extend(std::iter::repeat_n([f64::NAN; 2], free_nodes));
        Self { points, bias }
    }

    #[inline(always)]
    fn between(&self, a: [f64; 2], b: [f64; 2]) -> i64 {
        // SAFETY: `new` bounds the distances and `biased` removes NaN, so the value fits.
        unsafe { biased(a, b, self.bias).to_int_unchecked() }
    }
}

#[inline(always)]
pub(super) fn biased(a: [f64; 2], b: [f64; 2], bias: f64) -> f64 {
    let (x, y) = (a[0] - b[0], a[1] - b[1]);
    larger((x * x + y * y).sqrt() + bias, 0.0)
}

// SAFETY: `new` checks that the weights fit an `i32`.
unsafe impl Store for Plane {
    type Cell = i32;

    fn nodes(&self) -> usize {
        self.points.len()
    }

    #[inline(always)]
    fn get(&self, a: u32, b: u32) -> i64 {
        self.between(self.points[a as usize], self.points[b as usize])
    }

    #[inline(always)]
    unsafe fn get_unchecked(&self, a: u32, b: u32) -> i64 {
        // SAFETY: the caller keeps both below `nodes`.
        unsafe { self.between(*self.points.get_unchecked(a as usize), *self.points.get_unchecked(b as usize)) }
    }
}
