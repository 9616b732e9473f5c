//! Turns points that lie near a tilted plane, such as a region of the globe, to lie level.
//!
//! No distance changes. But boxes, quadrants and strips follow the axes, and now fit as in the plane.

use super::tree::Bounds;
use crate::problem::metric::{Norm, Point, minus};

/// Points are near a plane if their depth is at most this fraction of their width.
pub const THIN: f64 = 0.1;
/// Points that are no deeper than this fraction of their width are in one but for rounding. A depth
/// changes a distance only by its square.
const FLAT: f64 = 1e-10;
/// The points that the plane is fitted to.
const SAMPLE: usize = 256;

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn unit(a: Point) -> Point {
    let length = Norm::Two.length(a);
    a.map(|x| x / length)
}

/// Turns the points if they are near a plane, and not yet level.
pub fn level(points: &mut [Point]) {
    let Some(&origin) = points.first().filter(|first| points.iter().any(|point| point[2] != first[2])) else { return };
    let sample: Vec<Point> = points.iter().step_by(points.len().div_ceil(SAMPLE)).map(|&p| minus(p, origin)).collect();
    // The plane through three points far apart.
    let farthest = |by: &dyn Fn(Point) -> f64| sample.iter().copied().max_by(|&a, &b| by(a).total_cmp(&by(b)));
    let along = unit(farthest(&|p| dot(p, p)).unwrap_or_default());
    let up = unit(cross(along, farthest(&|p| Norm::Two.rank(cross(along, p))).unwrap_or_default()));
    // The new x is the old axis that lies most nearly in the plane, so rows of points stay along the axes.
    let kept = (0..3).min_by(|&a, &b| up[a].abs().total_cmp(&up[b].abs())).unwrap_or(0);
    let y = unit(cross(up, std::array::from_fn(|axis| f64::from(axis == kept))));
    let axes = [cross(y, up), y, up];
    let turned = |point: Point| axes.map(|axis| dot(axis, point));
    let Bounds { low, high } = Bounds::of(sample.iter().copied().map(turned));
    let width = (high[0] - low[0]).min(high[1] - low[1]);
    if axes.iter().flatten().all(|x| x.is_finite()) && high[2] - low[2] <= THIN * width {
        points.iter_mut().for_each(|point| *point = turned(minus(*point, origin)));
        if points.iter().all(|point| point[2].abs() <= FLAT * width) {
            points.iter_mut().for_each(|point| point[2] = 0.0);
        }
    }
}
