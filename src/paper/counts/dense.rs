//! Counts in a flat matrix, with a list of each row's filled cells so that no pick scans a row.

use super::Counts;
use crate::tour::all_below;

/// Counts for at most 65,535 nodes.
pub struct DenseCounts {
    nodes: usize,
    tours: u32,
    cells: Vec<u32>,
    /// Row `a` starts with the `met[a]` nodes that `a` has a count with.
    partners: Vec<u16>,
    met: Vec<u16>,
}

impl DenseCounts {
    #[cold]
    #[inline(never)]
    fn meet(&mut self, a: usize, b: usize) {
        for (from, to) in [(a, b), (b, a)] {
            self.partners[from * self.nodes..][..self.nodes][usize::from(self.met[from])] = to as u16;
            self.met[from] += 1;
        }
    }
}

impl Counts for DenseCounts {
    fn new(nodes: usize) -> Self {
        assert!(nodes < 1 << 16);
        Self { nodes, tours: 0, cells: vec![0; nodes * nodes], partners: vec![0; nodes * nodes], met: vec![0; nodes] }
    }

    fn record(&mut self, tour: &[u32]) {
        let nodes = self.nodes;
        let cells = self.cells.as_mut_ptr();
        assert!(all_below(tour, nodes));
        let mut a = tour[tour.len() - 1] as usize;
        // SAFETY: all nodes are below `nodes`, as checked above, and `meet` leaves the cells alone.
        // Checks here double the instructions.
        unsafe {
            let mut row = cells.add(a * nodes);
            for b in tour.iter().map(|&b| b as usize) {
                let count = *row.add(b) + 1;
                *row.add(b) = count;
                row = cells.add(b * nodes);
                *row.add(a) = count;
                if count == 1 {
                    self.meet(a, b);
                }
                a = b;
            }
        }
        self.tours += 1;
        if self.tours.is_power_of_two() {
            for ((partners, counts), &met) in
                self.partners.chunks_mut(nodes).zip(self.cells.chunks(nodes)).zip(&self.met)
            {
                partners[..met.into()].sort_unstable_by_key(|&node| (!counts[usize::from(node)], node));
            }
        }
    }

    fn tours(&self) -> u32 {
        self.tours
    }

    #[inline(always)]
    fn get(&self, a: u32, b: u32) -> u32 {
        self.cells[a as usize * self.nodes + b as usize]
    }

    #[inline(always)]
    fn partners(&self, from: u32) -> impl Iterator<Item = (u32, u32)> {
        let (met, row) = (self.met[from as usize], from as usize * self.nodes);
        // SAFETY: `from` has just indexed `met`, so its rows exist, and `meet` keeps a list within
        // its row. The checks were a quarter of a pick.
        let (partners, cells) =
            unsafe { (self.partners.get_unchecked(row..row + usize::from(met)), self.cells.get_unchecked(row..)) };
        // SAFETY: a partner is below `nodes`.
        partners.iter().map(|&node| (node.into(), unsafe { *cells.get_unchecked(usize::from(node)) }))
    }
}
