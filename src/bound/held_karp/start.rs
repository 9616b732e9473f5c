//! The penalties that an ascent starts from, and the scale on which each moves.

use super::one_tree::Sparse;
use super::relaxed::Relaxed;
use crate::pool::{Halt, Pool};
use crate::weights::potential;
use crate::weights::rows::Rows;

/// The first edges of a node among points, and of a row of a matrix.
const WIDTH: usize = 6;
const ROW_WIDTH: usize = 12;
/// The times that penalties are evened out over those edges.
const SWEEPS: usize = 3;
/// A node's scale is the spread of its so many cheapest edges...
const CHEAPEST: usize = 5;
/// ...but at least this fraction of the median, or nodes among ties could not move.
const MIN_SCALE: f64 = 0.3;

/// Gives a model its first edges. Returns the penalties and their scales, or `None` if halted.
pub fn start(relaxed: &mut Relaxed, pool: &Pool, halt: Halt) -> Option<(Vec<f64>, Vec<f64>)> {
    let (is_matrix, directed) = (relaxed.model.formula().is_none(), relaxed.model.directed());
    let mut penalty = match Rows::new(&relaxed.model) {
        Some(rows) => potential::find(rows, true, pool, halt)?.of_node.into_iter().map(|own| -own).collect(),
        None => vec![0.0; relaxed.model.len()],
    };
    // An assignment's potentials are good as they are. Those of a symmetric matrix may be so far off
    // that its first edges are the wrong ones.
    let (rounds, sweeps) = match (is_matrix, directed) {
        (true, true) => (1, 0),
        (true, false) => (2, SWEEPS),
        (false, _) => (1, SWEEPS),
    };
    for _ in 0..rounds {
        relaxed.take_cheapest(&penalty, if is_matrix { ROW_WIDTH } else { WIDTH }, pool, halt)?;
        for _ in 0..sweeps {
            (!halt()).then_some(())?;
            // Half way to where just as many edges as the node needs cost less than nothing.
            let levels = cheapest(&relaxed.graph, &penalty).into_iter().zip(&relaxed.graph.need);
            let levels = levels.map(|(costs, &need)| costs[usize::from(need) - 1].midpoint(costs[usize::from(need)]));
            penalty
                .iter_mut()
                .zip(levels)
                .filter(|(_, level)| level.is_finite())
                .for_each(|(own, level)| *own -= level / 2.0);
        }
    }
    (!halt()).then_some(())?;
    // On a lattice no penalties are best, and an ascent would only get near that.
    let zeros = vec![0.0; penalty.len()];
    let [own, plain] = [&penalty, &zeros].map(|penalty| relaxed.span(penalty).then(|| relaxed.value(penalty)));
    let penalty = if plain > own && !is_matrix { zeros } else { penalty };
    (!halt()).then_some(())?;
    let spread =
        |costs: [f64; CHEAPEST]| costs.iter().rfind(|cost| cost.is_finite()).map_or(0.0, |last| last - costs[0]);
    let scale: Vec<f64> = cheapest(&relaxed.graph, &penalty).into_iter().map(spread).collect();
    let mut positive: Vec<f64> = scale.iter().copied().filter(|&scale| scale > 0.0).collect();
    let middle = positive.len() / 2;
    // Where all edges tie, only the dearer ones of the plain tour say what a weight is.
    let dearest =
        || relaxed.graph.edges.iter().fold(0.0, |most, edge| edge.weight.abs().max(most)) / penalty.len() as f64;
    let usual =
        if positive.is_empty() { dearest() } else { *positive.select_nth_unstable_by(middle, f64::total_cmp).1 };
    Some((penalty, scale.into_iter().map(|own| own.max(MIN_SCALE * usual)).collect()))
}

/// The costs of each node's cheapest edges away from the roots, least first.
fn cheapest(graph: &Sparse, penalty: &[f64]) -> Vec<[f64; CHEAPEST]> {
    let mut lists = vec![[f64::INFINITY; CHEAPEST]; penalty.len()];
    for edge in &graph.edges[..graph.inner] {
        for end in edge.ends {
            let mut cost = edge.cost(penalty);
            for slot in &mut lists[end as usize] {
                (*slot, cost) = (slot.min(cost), slot.max(cost));
            }
        }
    }
    lists
}
