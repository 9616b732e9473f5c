//! All that raises one branch's bound without splitting it: ascents, cuts, and ruling edges in and out.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;

use super::branch::Branch;
use super::climb::{Aim, climb};
use super::combs;
use super::core::Core;
use super::dual::Dual;
use super::swaps::{Swap, swaps};
use crate::bound::held_karp::one_tree::cycle;
use crate::pool::Halt;

/// A branch with many edges climbs on those of least α: at first so many for each part, and a few more.
const WIDTH: f64 = 3.0;
const EXTRA_EDGES: usize = 32;
/// If the others then undo this fraction of the gain, the width grows by it.
const WIDENING: f64 = 0.3;
/// The pace falls by the first factor after an ascent that gained nothing, and else rises by the second.
const PACE: [f64; 2] = [0.7, 1.1];
const MIN_PACE: f64 = 0.3;
/// A branch drops a cut whose multiplier is below this fraction of the first gap.
const MIN_PRICE: f64 = 0.001;
/// No cuts are added once all have so many terms, of eight bytes each.
const MAX_TERMS: usize = 16 << 20;

/// Raises the branches of one core.
pub struct Raiser {
    pub core: Core,
    /// Only tours that weigh no more than this in the core are of interest.
    pub limit: f64,
    /// A tour within the limit that has turned up. The limit has since fallen below it.
    pub tour: Option<Vec<u32>>,
    /// By how much.
    grain: f64,
    dual: Dual,
    width: f64,
    pace: f64,
    /// The number of each cut, by its hash.
    known: HashMap<u64, u32>,
    terms: usize,
    rng: Rng,
}

impl Raiser {
    pub fn new(core: Core, limit: f64, grain: f64) -> Self {
        let (dual, known, rng) = (Dual::default(), HashMap::new(), Rng::with_seed(1));
        Self { core, limit, tour: None, grain, dual, width: WIDTH, pace: 1.0, known, terms: 0, rng }
    }

    /// The edges spanned since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.dual.work)
    }

    /// Drops a branch's idle cuts, and adds those of some searches for combs with so many levels.
    pub fn cut(&mut self, branch: &mut Branch, searches: usize, levels: usize, halt: Halt) {
        let prices = branch.multipliers.split_off(self.core.nodes());
        let busy =
            branch.cuts.iter().zip(prices).filter(|(_, price)| *price > MIN_PRICE * (self.limit - self.core.first));
        let (cuts, prices): (Vec<u32>, Vec<f64>) = busy.map(|(&cut, price)| (cut, price)).unzip();
        branch.cuts = cuts;
        branch.multipliers.extend(prices);
        for _ in 0..if self.terms < MAX_TERMS { searches } else { 0 } {
            self.dual.work += 8 * levels * self.core.nodes();
            for cut in combs::find(&self.core, branch, levels, &mut self.rng, halt) {
                let mut hasher = DefaultHasher::new();
                cut.terms.iter().for_each(|term| (term.0, term.1.to_bits()).hash(&mut hasher));
                let number = *self.known.entry(hasher.finish() ^ cut.least.to_bits()).or_insert_with(|| {
                    self.terms += cut.terms.len();
                    self.core.cuts.push(cut);
                    self.core.cuts.len() as u32 - 1
                });
                if !branch.cuts.contains(&number) {
                    branch.cuts.push(number);
                    branch.multipliers.push(0.0);
                }
            }
        }
    }

    /// Climbs so many steps, and then fixes or drops each edge that the limit decides. Returns whether
    /// the branch may still hold a tour within the limit. It then has a free edge.
    pub fn raise(&mut self, branch: &mut Branch, steps: usize, halt: Halt) -> bool {
        if !self.settle(branch) {
            return false;
        }
        self.dual.load(&self.core, branch, &branch.free);
        let value = self.climb(branch, steps, halt);
        if value.is_infinite() {
            return false;
        }
        let value = value - self.dual.margin(&branch.multipliers);
        branch.bound = branch.bound.max(value);
        if branch.bound > self.limit {
            return false;
        }
        let slack = (self.limit - value) * (1.0 + 1e-9);
        let mut swaps = swaps(&self.dual.graph, &self.dual.tree).into_iter();
        branch.free.retain(|&edge| {
            let decided = swaps.next().filter(|swap| swap.rise > slack);
            branch.fixed.extend(decided.is_some_and(|swap| swap.is_held).then_some(edge));
            decided.is_none()
        });
        let lives = self.settle(branch);
        branch.usages.retain(|usage| branch.free.binary_search(&usage.0).is_ok());
        lives
    }

    /// Returns whether the branch has a choice left. One that is down to a tour gives that up.
    fn settle(&mut self, branch: &mut Branch) -> bool {
        let is_possible = branch.settle(&self.core, &mut self.dual.graph.need);
        if is_possible && branch.free.is_empty() {
            self.offer(&branch.fixed);
        }
        is_possible && !branch.free.is_empty()
    }

    fn offer(&mut self, tour: &[u32]) {
        let edges = tour.iter().map(|&edge| self.core.edges[edge as usize]);
        let [sum, size] =
            edges.clone().fold([0.0; 2], |[sum, size], edge| [sum + edge.weight, size + edge.weight.abs()]);
        let weight = sum - tour.len() as f64 * f64::EPSILON * size;
        if weight <= self.limit {
            self.limit = weight - self.grain;
            self.tour = Some(cycle(tour.len(), edges.map(|edge| edge.ends)));
        }
    }

    /// Climbs from a branch that is loaded with all its edges, and leaves it so, with the tree of its
    /// new multipliers. Returns the value of that.
    fn climb(&mut self, branch: &mut Branch, steps: usize, halt: Halt) -> f64 {
        let Self { core, dual, .. } = self;
        let most = (self.width * dual.graph.parts as f64) as usize + EXTRA_EDGES;
        let is_narrowed = 2 * branch.free.len() > 3 * most;
        if is_narrowed {
            if dual.value(&branch.multipliers).is_infinite() {
                return f64::INFINITY;
            }
            let rank = |(Swap { is_held, rise }, &edge): (Swap, &u32)| {
                let [a, b] = core.ends(edge).map(|end| core.stride.scale[end]);
                (if is_held { -1.0 } else { (rise / (a + b)).abs() }, edge)
            };
            let mut ranked: Vec<(f64, u32)> =
                swaps(&dual.graph, &dual.tree).into_iter().zip(&branch.free).map(rank).collect();
            ranked.select_nth_unstable_by(most, |a, b| a.0.total_cmp(&b.0));
            let mut edges: Vec<u32> = ranked[..most].iter().map(|ranked| ranked.1).collect();
            edges.sort_unstable();
            dual.load(core, branch, &edges);
        }
        let before = branch.multipliers.clone();
        let [first, best] = climb(dual, core, branch, Aim { limit: self.limit, steps, pace: self.pace }, halt);
        self.pace = (self.pace * PACE[usize::from(best > first)]).clamp(MIN_PACE, 1.0);
        if is_narrowed {
            dual.load(core, branch, &branch.free);
        }
        let mut value = dual.value(&branch.multipliers);
        if is_narrowed && best - value > WIDENING * (best - first) {
            self.width *= 1.0 + WIDENING;
        }
        if value < first {
            branch.multipliers = before;
            value = dual.value(&branch.multipliers);
        }
        if let Some((_, mut tour)) = dual.tour.take() {
            tour.extend(&branch.fixed);
            self.offer(&tour);
        }
        value
    }
}
