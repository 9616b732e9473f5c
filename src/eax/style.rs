//! How far crossing looks, for each kind of graph. Lengths are in quarters of the parent's mean edge.

use crate::problem::model::Model;

/// The limits of the shortcuts that crossing takes.
#[derive(Clone, Copy)]
pub struct Style {
    /// How many nodes are scanned at each end of a long segment. The patches stand in for the rest.
    pub window: usize,
    /// How much longer than its parent a child may be before a repair.
    pub slack: i64,
    /// How much longer than its own an edge may be that a repair takes out of another subtour.
    pub reach: i64,
    /// The same two where time is short. On points that nearly halves the work, and loses few children.
    pub hasty: [i64; 2],
    /// The dearest patch that a member keeps.
    pub patch: i64,
    /// A cycle that leaves more subtours than this is dear to repair and moves many edges at once,
    /// so it waits until no other gains.
    pub few_subtours: usize,
    /// An E-set takes the cycles that touch subtours of up to this many nodes.
    pub stray: usize,
    /// The entropy charged for each edge that a child changes, which favours small children.
    pub loss_per_edge: f32,
}

const SYMMETRIC: Style =
    Style { window: 6, slack: 4, reach: 4, hasty: [0, -2], patch: 2, few_subtours: 8, stray: 12, loss_per_edge: 0.15 };

/// Two subtours have one way to join and not four, so repairs cost more. And with the assignment's
/// potentials taken off, most edges weigh nothing, so the mean edge is a small unit.
const DIRECTED: Style = Style {
    window: 4,
    slack: 24,
    reach: 16,
    hasty: [24, 16],
    patch: 24,
    few_subtours: 8,
    stray: 12,
    loss_per_edge: 0.0,
};

/// Directed points have no potentials.
const DIRECTED_POINTS: Style = Style { slack: 8, reach: 8, hasty: [8, 8], patch: 6, ..DIRECTED };

impl Style {
    pub fn of(model: &Model) -> Self {
        match (model.directed(), model.points.is_empty()) {
            (false, _) => SYMMETRIC,
            (true, true) => DIRECTED,
            (true, false) => DIRECTED_POINTS,
        }
    }
}
