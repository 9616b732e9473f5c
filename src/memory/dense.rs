//! Counts in a flat matrix, with a list of each row's filled cells so that no pick scans a row.

use super::Counts;

/// Counts for at most 65,536 nodes.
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
    fn meet(&mut self, a: usize, b: usize) {
        for (from, to) in [(a, b), (b, a)] {
            self.partners[from * self.nodes + usize::from(self.met[from])] = to as u16;
            self.met[from] += 1;
        }
    }
}

impl Counts for DenseCounts {
    fn new(nodes: usize) -> Self {
        assert!(nodes <= 1 << 16);
        Self { nodes, tours: 0, cells: vec![0; nodes * nodes], partners: vec![0; nodes * nodes], met: vec![0; nodes] }
    }

    fn record(&mut self, tour: &[u32]) {
        let nodes = self.nodes;
        let mut a = tour[tour.len() - 1] as usize;
        for b in tour.iter().map(|&b| b as usize) {
            let count = self.cells[a * nodes + b] + 1;
            self.cells[a * nodes + b] = count;
            self.cells[b * nodes + a] = count;
            if count == 1 {
                self.meet(a, b);
            }
            a = b;
        }
        self.tours += 1;
    }

    fn tours(&self) -> u32 {
        self.tours
    }

    #[inline(always)]
    fn get(&self, a: u32, b: u32) -> u32 {
        self.cells[a as usize * self.nodes + b as usize]
    }

    #[inline(always)]
    fn partners(&self, from: u32, wanted: impl Fn(u32) -> bool, mut visit: impl FnMut(u32, u32)) {
        let row = from as usize * self.nodes;
        for &node in &self.partners[row..][..usize::from(self.met[from as usize])] {
            if wanted(node.into()) {
                visit(node.into(), self.cells[row + usize::from(node)]);
            }
        }
    }
}
