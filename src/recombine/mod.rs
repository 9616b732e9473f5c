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

mod child;
mod diversity;
mod failures;
mod links;
mod member;
mod patches;
mod trace;

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::graph::Graph;
use crate::graph::store::Store;
use child::Child;
pub use diversity::Diversity;
pub use links::{Edge, Links, MAX_NODES};
pub use member::Member;
use trace::Tracer;

/// A cycle that leaves more subtours than this is dear to repair and moves many edges at once, so
/// it waits until no other gains.
const FEW_SUBTOURS: usize = 5;
/// The entropy charged for each edge that a child changes, which favours small children.
const LOSS_PER_EDGE: f32 = 0.15;

/// How hard one pair is worked.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// How many cycles are traced at a time.
    pub tries: usize,
    /// The share of them to accept, where there is no threshold.
    pub rate: f64,
    /// The least score to accept.
    pub threshold: Option<f32>,
}

/// The scratch space of one thread.
pub struct Crosser<'g, D: Store> {
    graph: &'g Graph<'g, D>,
    tracer: Tracer,
    child: Child,
    /// What each traced cycle gains before any repair.
    gains: Vec<i64>,
    /// The score and the cycle of each shorter child.
    ranked: Vec<(f32, usize)>,
}

impl<'g, D: Store> Crosser<'g, D> {
    /// Scratch for a graph of at most [`MAX_NODES`] nodes.
    pub fn new(graph: &'g Graph<'g, D>) -> Self {
        let n = graph.nodes();
        assert!(n <= MAX_NODES);
        let (gains, ranked) = (Vec::with_capacity(n), Vec::with_capacity(n));
        Self { graph, tracer: Tracer::new(n), child: Child::new(n), gains, ranked }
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
        member.failures.forget(rng);
        self.tracer.start(own, donor);
        self.child.start_from(own, member.length / self.graph.nodes() as i64 + 1);
        self.rank_children(member, diversity, effort.tries, rng);
        member.tried = self.gains.len().min(effort.tries);
        member.scores.clear();
        member.scores.extend(self.ranked.iter().map(|child| child.0));

        let share = member.tried as f64 * effort.rate;
        self.ranked.truncate(match effort.threshold {
            Some(threshold) => {
                member.scores.partition_point(|&score| score >= threshold).min(3 * share.ceil() as usize)
            }
            None => (share + rng.f64()).max(1.0) as usize,
        });
        for &(_, index) in &self.ranked {
            let cycle = self.tracer.cycle(index);
            if !self.child.applies(cycle) {
                continue;
            }
            self.child.find_subtours(member, cycle);
            if let Some(gain) = self.child.build(self.graph, member, cycle, self.gains[index]) {
                self.child.accept(self.graph, member, gain);
                debug_assert!(self.graph.nodes() > 200 || self.graph.length(&member.order()) == member.length);
            }
        }
        if !self.ranked.is_empty() {
            member.patches.tidy(&self.child.links);
        }
    }

    /// Traces a batch of cycles at a time until a child is shorter, and sorts the shorter ones.
    fn rank_children(&mut self, member: &mut Member, diversity: Option<&Diversity>, batch: usize, rng: &mut Rng) {
        self.gains.clear();
        self.ranked.clear();
        while self.ranked.is_empty() {
            let done = self.gains.len();
            self.tracer.trace(done + batch, rng);
            if self.tracer.count() == done {
                break;
            }
            for index in done..self.tracer.count() {
                self.gains.push(child::gain(self.graph, self.tracer.cycle(index)));
                self.rank(member, diversity, index, 1..=FEW_SUBTOURS);
            }
        }
        if self.ranked.is_empty() || diversity.is_none() {
            (0..self.gains.len()).for_each(|index| self.rank(member, diversity, index, FEW_SUBTOURS + 1..=usize::MAX));
        }
        self.ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    }

    /// Ranks the child of a cycle, if its number of subtours is in a range and it is shorter.
    fn rank(
        &mut self,
        member: &mut Member,
        diversity: Option<&Diversity>,
        index: usize,
        subtours: RangeInclusive<usize>,
    ) {
        let (cycle, gain) = (self.tracer.cycle(index), self.gains[index]);
        let is_hopeful = gain > -self.child.slack && cycle.len() / 2 >= *subtours.start();
        if !is_hopeful {
            return;
        }
        let fingerprint = member.failures.fingerprint(cycle);
        if (diversity.is_some() && member.failures.contains(fingerprint))
            || !subtours.contains(&self.child.find_subtours(member, cycle))
        {
            return;
        }
        let Some(gain) = self.child.build(self.graph, member, cycle, gain) else {
            return member.failures.insert(fingerprint);
        };
        let Child { removed, added, .. } = &self.child;
        let score = diversity.map_or(gain as f32, |diversity| {
            let edges = removed.len() as f32;
            // A gain counts in units of the child's own edges, so dense and sparse parts rank alike.
            let unit = removed.iter().map(|&[a, b]| self.graph.weight(a.into(), b.into())).sum::<i64>() as f32 / edges;
            gain as f32 / unit / (diversity.loss(removed, added) + LOSS_PER_EDGE * edges).max(1e-6)
        });
        self.ranked.push((score, index));
        self.child.discard();
    }
}
