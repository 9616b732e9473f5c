//! The three distance stores. Kernels are generic over them, and one is chosen for each graph.
//!
//! All hand out whole numbers, so a gain is exact and no rounding can make a search loop.

use multiversion::multiversion;

use super::scale::Scale;
use super::tree::{Bounds, larger};
use crate::pool::Halt;

/// A weight as a candidate list stores it.
pub trait Cell: Copy + Default + Into<i64> + Send + Sync {
    /// The greatest value.
    const MAX: Self;

    /// Narrows a weight of the store that uses this cell.
    fn narrow(weight: i64) -> Self;
}

impl Cell for i32 {
    const MAX: Self = Self::MAX;

    fn narrow(weight: i64) -> Self {
        weight as i32
    }
}

impl Cell for i64 {
    const MAX: Self = Self::MAX;

    fn narrow(weight: i64) -> Self {
        weight
    }
}

/// Symmetric weights that are never negative.
///
/// # Safety
/// No weight may exceed the cell's [`Cell::MAX`]: unchecked scans stop at that value.
pub unsafe trait Store: Sync {
    /// The narrowest type that holds every weight.
    type Cell: Cell;

    /// The number of nodes.
    fn nodes(&self) -> usize;

    /// The weight between two nodes.
    fn get(&self, a: u32, b: u32) -> i64;

    /// The weights from a node, if they lie in a table of `f32`.
    fn row(&self, _node: u32) -> Option<&[f32]> {
        None
    }

    /// [`Self::get`] without bounds checks, for the kernels whose benchmarks gain by it.
    ///
    /// # Safety
    /// Both nodes must be below [`Self::nodes`].
    #[inline(always)]
    unsafe fn get_unchecked(&self, a: u32, b: u32) -> i64 {
        self.get(a, b)
    }
}

/// A flat `f32` matrix of whole numbers up to [`Dense::LIMIT`], which `f32` holds exactly.
pub struct Dense {
    nodes: usize,
    cells: Vec<f32>,
}

impl Dense {
    /// The greatest weight.
    pub const LIMIT: i64 = 1 << 24;

    /// Tabulates a scale whose weights fit. `None` if halted.
    pub fn from_scale(scale: &Scale, halt: Halt) -> Option<Self> {
        let cells = scale.table(halt, |weight| weight.min(Self::LIMIT) as f32)?;
        Some(Self { nodes: scale.model.len(), cells })
    }

    /// Tabulates a plane whose weights fit.
    pub fn from_plane(plane: &Plane) -> Self {
        let nodes = plane.points.len();
        let [xs, ys] = [0, 1].map(|axis| plane.points.iter().map(|p| p[axis]).collect::<Vec<_>>());
        let mut cells = vec![0.0; nodes * nodes];
        for (row, &from) in cells.chunks_exact_mut(nodes).zip(&plane.points) {
            fill_row(row, from, &xs, &ys, plane.bias);
        }
        Self { nodes, cells }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn fill_row(row: &mut [f32], from: [f64; 2], xs: &[f64], ys: &[f64], bias: f64) {
    for ((cell, &x), &y) in row.iter_mut().zip(xs).zip(ys) {
        *cell = biased(from, [x, y], bias).floor() as f32;
    }
}

// SAFETY: both constructors give weights that fit an `i32`.
unsafe impl Store for Dense {
    type Cell = i32;

    fn nodes(&self) -> usize {
        self.nodes
    }

    fn row(&self, node: u32) -> Option<&[f32]> {
        Some(&self.cells[node as usize * self.nodes..][..self.nodes])
    }

    #[inline(always)]
    fn get(&self, a: u32, b: u32) -> i64 {
        // SAFETY: cells come from an `i64` or from `biased`, so they are finite and fit. A checked
        // cast takes six instructions for one.
        unsafe { self.cells[a as usize * self.nodes + b as usize].to_int_unchecked() }
    }

    #[inline(always)]
    unsafe fn get_unchecked(&self, a: u32, b: u32) -> i64 {
        // SAFETY: there are `nodes * nodes` cells, and the caller keeps both below `nodes`. The
        // cast is as in `get`.
        unsafe { self.cells.get_unchecked(a as usize * self.nodes + b as usize).to_int_unchecked() }
    }
}

/// Euclidean distances in the plane, computed when asked for.
pub struct Plane {
    /// The free end is at NaN, which [`biased`] turns into 0 without a branch.
    points: Vec<[f64; 2]>,
    bias: f64,
}

impl Plane {
    /// The greatest weight.
    pub const LIMIT: i64 = 1 << 30;

    /// Weights that are the distance plus `bias`, rounded down.
    ///
    /// # Panics
    /// If a point is not finite, two are so far apart that a weight would not fit an `i32`, or the
    /// bias is not between 0 and 1.
    pub fn new(points: impl Iterator<Item = [f64; 2]>, free_end: bool, bias: f64) -> Self {
        let mut points: Vec<[f64; 2]> = points.collect();
        let Bounds { low, high } = Bounds::of(points.iter().map(|&[x, y]| [x, y, 0.0]));
        assert!(points.iter().flatten().all(|x| x.is_finite()) && (0.0..1.0).contains(&bias));
        assert!(biased([low[0], low[1]], [high[0], high[1]], bias) < f64::from(i32::MAX));
        points.extend(free_end.then_some([f64::NAN; 2]));
        Self { points, bias }
    }

    #[inline(always)]
    fn between(&self, a: [f64; 2], b: [f64; 2]) -> i64 {
        // SAFETY: `new` bounds the distances and `biased` removes NaN, so the value fits.
        unsafe { biased(a, b, self.bias).to_int_unchecked() }
    }
}

#[inline(always)]
fn biased(a: [f64; 2], b: [f64; 2], bias: f64) -> f64 {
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

/// Any weights, in 64 bits: from a table if there is one, otherwise computed.
pub struct Wide<'a> {
    scale: Scale<'a>,
    nodes: usize,
    cells: Vec<i64>,
}

impl<'a> Wide<'a> {
    /// Serves a scale, from a table if `tabulate`. `None` if halted.
    pub fn new(scale: Scale<'a>, tabulate: bool, halt: Halt) -> Option<Self> {
        let cells = if tabulate { scale.table(halt, |weight| weight)? } else { Vec::new() };
        Some(Self { nodes: scale.model.len(), scale, cells })
    }
}

// SAFETY: the cell holds any weight.
unsafe impl Store for Wide<'_> {
    type Cell = i64;

    fn nodes(&self) -> usize {
        self.nodes
    }

    #[inline(always)]
    fn get(&self, a: u32, b: u32) -> i64 {
        match self.cells.get(a as usize * self.nodes + b as usize) {
            Some(&weight) => weight,
            None => self.scale.weight(a, b),
        }
    }
}
