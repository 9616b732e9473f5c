//! Edge assembly crossover (Nagata and Kobayashi, INFORMS Journal on Computing 25(2), 2013).
//!
//! The edges that only one of two tours A and B has fall into cycles that alternate between them.
//! A child is A with the A edges of one cycle traded for its B edges, and any subtours joined
//! again. Among the children shorter than A, the best gains most for the least loss of entropy in
//! the population's edge counts. The departures:
//!
//! - Only as many cycles are traced as will be tried.
//! - A child is a list of changes to A, never a tour of its own.
//! - Several children of one pair are accepted, each checked again after those before it.
//! - Nodes take 16 bits, so that more of the population stays in cache.

mod bridges;
mod child;
mod diversity;
mod member;
mod trace;

use std::ops::{Range, RangeInclusive};

use fastrand::Rng;

use crate::graph::Graph;
use crate::graph::store::Store;
use child::Child;
pub use diversity::Diversity;
pub use member::{Edge, Links, MAX_NODES, Member};
use trace::Tracer;

/// How hard one pair is worked.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// How many cycles are traced at a time.
    pub tries: usize,
    /// The share of them to accept, where there is no threshold.
    pub rate: f64,
    /// The least score to accept.
    pub threshold: Option<f32>,
    /// Whether a pair without a plain gain also tries children of several cycles.
    pub thorough: bool,
}

/// The scratch space of one thread.
pub struct Crosser<'g, D: Store> {
    graph: &'g Graph<'g, D>,
    tracer: Tracer,
    child: Child,
    /// What each traced cycle gains before any repair.
    gains: Vec<i64>,
    /// The cycles of the child in hand.
    set: Vec<usize>,
    /// The shorter children: each one's score, and its cycles in `sets`.
    ranked: Vec<(f32, Range<usize>)>,
    sets: Vec<usize>,
    k: [f64; 8],
}

/// What stays the same while one pair's children are ranked.
#[derive(Clone, Copy)]
struct Pair<'a> {
    member: &'a Member,
    diversity: Option<&'a Diversity>,
    mean_edge: i64,
}

impl<'g, D: Store> Crosser<'g, D> {
    /// Scratch for a graph of at most [`MAX_NODES`] nodes.
    pub fn new(graph: &'g Graph<'g, D>) -> Self {
        let n = graph.nodes();
        assert!(n <= MAX_NODES);
        let [set, sets] = [(); 2].map(|()| Vec::with_capacity(n));
        let (gains, ranked) = (Vec::with_capacity(n), Vec::with_capacity(n));
        use crate::tune as t;
        let k = [t("MOST", 5.), t("PEN", 0.15), t("GROWS", 0.), t("STEPS", 10.), t("GAM", 1.), 0., 0., 0.];
        Self { graph, tracer: Tracer::new(n), child: Child::new(n), gains, set, ranked, sets, k }
    }

    /// Shortens `member`, whose links are `own`, with edges from `donor`. Without a `diversity`
    /// only length counts. The links are left for [`Member::publish`], so that other threads can
    /// go on reading them.
    pub fn cross(
        &mut self,
        member: &mut Member,
        [own, donor]: [&Links; 2],
        diversity: Option<&Diversity>,
        effort: Effort,
        rng: &mut Rng,
    ) {
        let mean_edge = member.length / self.graph.nodes() as i64 + 1;
        self.tracer.start(own, donor);
        self.child.start_from(own, mean_edge);
        self.rank_children(Pair { member, diversity, mean_edge }, effort, rng);
        self.ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        member.tried = self.gains.len().min(effort.tries);
        member.scores.clear();
        member.scores.extend(self.ranked.iter().map(|child| child.0));

        let share = member.tried as f64 * effort.rate;
        let accepts = match effort.threshold {
            Some(threshold) => {
                member.scores.partition_point(|&score| score >= threshold).min(3 * share.ceil() as usize)
            }
            None => (share + rng.f64()).max(1.0) as usize,
        };
        for (_, set) in self.ranked.iter().take(accepts) {
            let set = &self.sets[set.clone()];
            if !set.iter().all(|&index| self.child.applies(self.tracer.cycle(index))) {
                continue;
            }
            self.child.clear();
            set.iter().for_each(|&index| self.child.include(self.tracer.cycle(index)));
            self.child.find_subtours(member);
            if let Some(gain) = self.child.build(self.graph, member, set.iter().map(|&index| self.gains[index]).sum()) {
                self.child.accept(self.graph, member, gain);
                debug_assert!(self.graph.nodes() > 200 || self.graph.length(&member.order()) == member.length);
            }
        }
        if accepts > 0 && !self.ranked.is_empty() {
            member.bridges.tidy(&self.child.links);
        }
    }

    /// Tries the cheap children first, and dearer kinds only while none is shorter.
    fn rank_children(&mut self, pair: Pair, effort: Effort, rng: &mut Rng) {
        self.gains.clear();
        self.ranked.clear();
        self.sets.clear();
        let few = self.k[0] as usize;
        while self.ranked.is_empty() {
            let done = self.gains.len();
            self.tracer.trace(done + effort.tries, rng);
            if self.tracer.count() == done {
                break;
            }
            for index in done..self.tracer.count() {
                self.gains.push(child::gain(self.graph, self.tracer.cycle(index)));
                self.try_single(pair, index, 1..=few);
            }
        }
        if self.ranked.is_empty() || !effort.thorough {
            (0..self.gains.len()).for_each(|index| self.try_single(pair, index, few + 1..=usize::MAX));
        }
        if self.ranked.is_empty() && effort.thorough && self.gains.len() > 2 {
            (0..self.k[2] as usize).for_each(|_| self.try_several(pair, rng));
        }
    }

    /// Ranks the child of one cycle, if its number of subtours is in a range.
    #[inline]
    fn try_single(&mut self, pair: Pair, index: usize, subtours: RangeInclusive<usize>) {
        let cycle = self.tracer.cycle(index);
        if self.gains[index] > -pair.mean_edge && cycle.len() / 2 >= *subtours.start() {
            self.child.clear();
            self.child.include(cycle);
            if subtours.contains(&self.child.find_subtours(pair.member)) {
                self.set.clear();
                self.set.push(index);
                self.rank(pair, self.gains[index]);
            }
        }
    }

    /// Starts from one cycle, adds others that reach into its smallest subtour, and ranks each step.
    fn try_several(&mut self, pair: Pair, rng: &mut Rng) {
        let count = self.gains.len();
        let mut next = (0..3).map(|_| rng.u32(..count as u32) as usize).max_by_key(|&index| self.gains[index]);
        let mut gain = 0;
        self.set.clear();
        self.child.clear();
        while let Some(index) = next.filter(|_| self.set.len() < (self.k[3] as usize).min(count - 1)) {
            self.set.push(index);
            self.child.include(self.tracer.cycle(index));
            gain += self.gains[index];
            let mut best = None;
            if self.child.find_subtours(pair.member) > 1 {
                self.child.crossing(pair.member, self.tracer.cycles(), |index| {
                    if !self.set.contains(&index) {
                        best = best.max(Some((self.gains[index] + rng.i64(0..=2 * pair.mean_edge), index)));
                    }
                });
            }
            if self.set.len() > 1 {
                self.rank(pair, gain);
            }
            next = best.map(|(_, index)| index);
        }
    }

    /// Builds the child in hand, and ranks it if it is shorter.
    fn rank(&mut self, pair: Pair, gain: i64) {
        let Some(gain) = self.child.build(self.graph, pair.member, gain) else {
            return;
        };
        let Child { removed, added, .. } = &self.child;
        let edges = removed.len() as f32;
        // A gain counts in units of the child's own edges, so dense and sparse parts rank alike.
        let unit = removed.iter().map(|&[a, b]| self.graph.weight(a.into(), b.into()) as f32).sum::<f32>() / edges;
        let score = match pair.diversity {
            Some(diversity) => {
                gain as f32
                    / unit.powf(self.k[4] as f32)
                    / (diversity.loss(removed, added) + self.k[1] as f32 * edges).max(1e-6)
            }
            None => gain as f32,
        };
        let start = self.sets.len();
        self.sets.extend_from_slice(&self.set);
        self.ranked.push((score, start..self.sets.len()));
        self.child.discard();
    }
}
