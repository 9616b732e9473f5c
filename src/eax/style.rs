//! How far crossing looks, for each kind of graph. Lengths are in quarters of the parent's mean edge.

use crate::graph::Graph;
use crate::weights::store::Store;

/// How far crossing looks. A population goes on to the next stage when its own finds little.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// Single cycles, given up early. On points that nearly halves the work, and loses few children.
    Hasty,
    /// Single cycles.
    Thorough,
    /// E-sets too.
    ESets,
}

/// The limits of the shortcuts that crossing takes.
#[derive(Clone, Copy)]
pub struct Style {
    /// How many nodes are scanned at each end of a long segment. The patches stand in for the rest.
    pub window: usize,
    /// For each stage: how much longer than its parent a child may be before a repair, and how much
    /// longer than its own an edge may be that a repair takes out of another subtour.
    pub limits: [[i64; 2]; 3],
    /// The dearest patch that a member keeps.
    pub patch: i64,
    /// A cycle that leaves more subtours than this is dear to repair and moves many edges at once,
    /// so it waits until no other gains.
    pub few_subtours: usize,
    /// How much of a loss in weight a child's [skew](super::skew) may make up for.
    pub allowance: i64,
    /// The entropy charged for each edge that a child changes, which favours small children.
    pub loss_per_edge: f32,
}

const SYMMETRIC: Style = Style {
    window: 6,
    limits: [[0, -2], [4, 4], [8, 8]],
    patch: 2,
    few_subtours: 16,
    allowance: 0,
    loss_per_edge: 0.15,
};

/// Two subtours have one way to join and not four, so repairs cost more. And with the assignment's
/// potentials taken off, most edges weigh nothing, so the mean edge is a small unit.
const DIRECTED: Style =
    Style { window: 4, limits: [[24, 16]; 3], patch: 24, few_subtours: 8, allowance: 0, loss_per_edge: 0.0 };

/// Directed points have no potentials.
const DIRECTED_POINTS: Style = Style { limits: [[8, 8]; 3], patch: 6, ..DIRECTED };

/// The mean of two directions.
const SKEWED: Style = Style { allowance: 12, ..SYMMETRIC };

impl Style {
    pub fn of<D: Store>(graph: &Graph<D>) -> Self {
        match (graph.model.directed(), graph.model.points.is_empty()) {
            (false, _) if graph.store().is_skewed() => SKEWED,
            (false, _) => SYMMETRIC,
            (true, true) => DIRECTED,
            (true, false) => DIRECTED_POINTS,
        }
    }
}
