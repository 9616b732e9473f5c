//! A flat table of symmetric weights.

use multiversion::multiversion;

use super::plane::{Plane, biased};
use crate::pool::{Halt, Pool};
use crate::weights::scale::Scale;
use crate::weights::store::Store;

/// A weight for each pair of nodes.
pub struct Dense {
    nodes: usize,
    cells: Vec<i32>,
}

impl Dense {
    /// Tabulates a symmetric scale whose weights fit. `None` if halted.
    pub fn from_scale(scale: &Scale, pool: &Pool, halt: Halt) -> Option<Self> {
        let (nodes, cells) = (scale.model.len(), scale.table(pool, halt, |weight| weight as i32)?);
        assert_eq!(cells.len(), nodes * nodes);
        Some(Self { nodes, cells })
    }

    /// Tabulates another store.
    pub fn from_store(store: &impl Store<Cell = i32>) -> Self {
        let n = store.nodes() as u32;
        Self { nodes: n as usize, cells: (0..n * n).map(|at| store.get(at / n, at % n) as i32).collect() }
    }

    /// Tabulates a plane.
    pub fn from_plane(plane: &Plane) -> Self {
        let nodes = plane.points.len();
        let [xs, ys] = [0, 1].map(|axis| plane.points.iter().map(|p| p[axis]).collect::<Vec<_>>());
        let mut cells = vec![0; nodes * nodes];
        for (row, &from) in cells.chunks_exact_mut(nodes).zip(&plane.points) {
            fill_row(row, from, &xs, &ys, plane.bias);
        }
        Self { nodes, cells }
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn fill_row(row: &mut [i32], from: [f64; 2], xs: &[f64], ys: &[f64], bias: f64) {
    for ((cell, &x), &y) in row.iter_mut().zip(xs).zip(ys) {
        // SAFETY: a plane's weights fit an `i32`. A checked cast is not vectorised.
        *cell = unsafe { biased(from, [x, y], bias).to_int_unchecked() };
    }
}

// SAFETY: the cells are `i32`.
unsafe impl Store for Dense {
    type Cell = i32;

    fn nodes(&self) -> usize {
        self.nodes
    }

    fn row(&self, node: u32) -> Option<&[i32]> {
        Some(&self.cells[node as usize * self.nodes..][..self.nodes])
    }

    #[inline(always)]
    fn get(&self, a: u32, b: u32) -> i64 {
        self.cells[a as usize * self.nodes + b as usize].into()
    }

    #[inline(always)]
    unsafe fn get_unchecked(&self, a: u32, b: u32) -> i64 {
        // SAFETY: there are `nodes * nodes` cells, and the caller keeps both below `nodes`.
        unsafe { (*self.cells.get_unchecked(a as usize * self.nodes + b as usize)).into() }
    }
}
