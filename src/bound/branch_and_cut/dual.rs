//! The Lagrangian bound of a branch: its cheapest 1-tree under multipliers on degrees and cuts.

use super::branch::Branch;
use super::core::Core;
use crate::bound::held_karp::one_tree::{OneTree, Sparse};
use crate::problem::NONE;

/// The place of an edge that is fixed.
const FIXED: u32 = NONE - 1;

/// A branch in the form that an ascent takes. It is reused from one branch to the next.
#[derive(Default)]
pub struct Dual {
    pub graph: Sparse,
    pub tree: OneTree,
    /// The core's number of each edge of the graph.
    pub edges: Vec<u32>,
    /// The edges spanned so far, as a measure of work.
    pub work: usize,
    /// The weight and the free edges of the lightest 1-tree that was a tour.
    pub tour: Option<(f64, Vec<u32>)>,
    /// The place in the graph of each edge of the core, while a branch is being loaded.
    place: Vec<u32>,
    /// Each cut's terms by their edges' places, cut after cut.
    terms: Vec<(u32, f32)>,
    /// Each cut's end among those, and its least sum.
    cuts: Vec<(usize, f64)>,
    /// The weight of the fixed edges, and the sum of their sizes.
    fixed: [f64; 2],
    /// What the cuts take off each edge.
    relief: Vec<f64>,
    held: Vec<f32>,
}

impl Dual {
    /// Takes a settled branch with some of its free edges. `graph.need` is as settling left it.
    pub fn load(&mut self, core: &Core, branch: &Branch, edges: &[u32]) {
        let graph = &mut self.graph;
        self.edges.clear();
        self.edges.extend(edges);
        graph.edges.clear();
        graph.edges.extend(edges.iter().map(|&edge| core.edges[edge as usize]));
        graph.inner = edges.partition_point(|&edge| (edge as usize) < core.inner);

        // A node points to a lower one of its part, so one pass in order numbers the parts.
        let part = &mut graph.part;
        part.clear();
        part.extend(0..core.nodes() as u32);
        let inner = |ends: &[usize; 2]| !core.is_root[ends[0]] && !core.is_root[ends[1]];
        for ends in branch.fixed.iter().map(|&edge| core.ends(edge)).filter(inner) {
            let [a, b] = ends.map(|mut node| {
                while part[node] as usize != node {
                    node = part[node] as usize;
                }
                node
            });
            part[a.max(b)] = a.min(b) as u32;
        }
        graph.parts = 0;
        for node in 0..part.len() {
            let is_first = part[node] as usize == node && !core.is_root[node];
            part[node] = if is_first {
                graph.parts as u32
            } else if core.is_root[node] {
                NONE
            } else {
                part[part[node] as usize]
            };
            graph.parts += usize::from(is_first);
        }

        let weights = branch.fixed.iter().map(|&edge| core.edges[edge as usize].weight);
        self.fixed = [weights.clone().sum(), weights.map(f64::abs).sum()];
        self.place.resize(core.edges.len(), NONE);
        edges.iter().zip(0..).for_each(|(&edge, at)| self.place[edge as usize] = at);
        branch.fixed.iter().for_each(|&edge| self.place[edge as usize] = FIXED);
        self.terms.clear();
        self.cuts.clear();
        for cut in branch.cuts.iter().map(|&cut| &core.cuts[cut as usize]) {
            let mut least = cut.least;
            for &(edge, coefficient) in &cut.terms {
                match self.place[edge as usize] {
                    NONE => {}
                    FIXED => least -= f64::from(coefficient),
                    at => self.terms.push((at, coefficient)),
                }
            }
            self.cuts.push((self.terms.len(), least));
        }
        edges.iter().chain(&branch.fixed).for_each(|&edge| self.place[edge as usize] = NONE);
    }

    fn each_cut<'a>(
        terms: &'a [(u32, f32)],
        cuts: &'a [(usize, f64)],
    ) -> impl Iterator<Item = (&'a [(u32, f32)], f64)> {
        cuts.iter().scan(0, |start, &(end, least)| Some((&terms[std::mem::replace(start, end)..end], least)))
    }

    /// Spans the tree and returns its bound, which is infinite if there is none.
    pub fn value(&mut self, multipliers: &[f64]) -> f64 {
        let (penalty, of_cuts) = multipliers.split_at(self.graph.need.len());
        let mut value = self.fixed[0];
        self.work += self.edges.len() + penalty.len() + self.terms.len() / 4;
        self.relief.clear();
        self.relief.resize(self.edges.len(), 0.0);
        for ((terms, least), &price) in Self::each_cut(&self.terms, &self.cuts).zip(of_cuts).filter(|cut| *cut.1 > 0.0)
        {
            terms.iter().for_each(|&(at, coefficient)| self.relief[at as usize] += price * f64::from(coefficient));
            value += price * least;
        }
        let relief = &self.relief;
        if !self.tree.span(&self.graph, |at, edge| edge.cost(penalty) - relief[at]) {
            return f64::INFINITY;
        }
        let credit: f64 = penalty.iter().zip(&self.graph.need).map(|(penalty, &need)| penalty * f64::from(need)).sum();
        value + self.tree.edges().map(|(_, cost)| cost).sum::<f64>() - credit
    }

    /// The most that rounding can have added to the last value.
    pub fn margin(&self, multipliers: &[f64]) -> f64 {
        let (penalty, of_cuts) = multipliers.split_at(self.graph.need.len());
        let size = |(terms, least): (&[(u32, f32)], f64)| {
            least.abs() + terms.iter().map(|term| f64::from(term.1.abs())).sum::<f64>()
        };
        let cuts: f64 =
            Self::each_cut(&self.terms, &self.cuts).zip(of_cuts).map(|(cut, price)| price * size(cut)).sum();
        let nodes: f64 = penalty.iter().map(|penalty| 4.0 * penalty.abs()).sum();
        let edges: f64 = self.tree.edges().map(|(_, cost)| cost.abs()).sum();
        (multipliers.len() + 16) as f64 * (f64::EPSILON * (self.fixed[1] + edges + nodes + cuts) + f64::MIN_POSITIVE)
    }

    /// Sets by how much the last tree breaks each rule.
    pub fn slope(&mut self, slope: &mut [f64]) {
        let (excess, of_cuts) = slope.split_at_mut(self.graph.need.len());
        self.tree.excess(&self.graph, excess);
        if excess.iter().all(|&excess| excess == 0.0) {
            let weight = self.tree.edges().map(|(at, _)| self.graph.edges[at].weight).sum();
            if self.tour.as_ref().is_none_or(|tour| weight < tour.0) {
                self.tour = Some((weight, self.tree.edges().map(|(at, _)| self.edges[at]).collect()));
            }
        }
        self.held.clear();
        self.held.resize(self.edges.len(), 0.0);
        self.tree.edges().for_each(|(at, _)| self.held[at] = 1.0);
        for ((terms, least), slope) in Self::each_cut(&self.terms, &self.cuts).zip(of_cuts) {
            *slope = least
                - f64::from(terms.iter().map(|&(at, coefficient)| coefficient * self.held[at as usize]).sum::<f32>());
        }
    }

    /// For each edge of the graph, 1 if the tree of the last slope held it, and else 0.
    pub fn held(&self) -> &[f32] {
        &self.held
    }
}
