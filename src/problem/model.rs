//! The one shape that the search sees, and the way there and back.
//!
//! Every problem becomes a symmetric cycle through *nodes*, of which some are paired by a fixed
//! edge:
//!
//! - A path gets one more node, the *free end*, at no distance from any other.
//! - A chain of fixed edges keeps only its two ends, as *mates*.
//! - In an asymmetric problem every city or chain is two mates, one to arrive at and one to
//!   leave from, and only unlike nodes may be joined. In a matrix they are an even node and the next.
//! - Copies of a point follow the first one, and have no node.

use std::collections::BTreeMap;

use super::chains::chains;
pub use super::measure::{exact_sum, turn_to};
use super::metric::{Formula, Point, minus};
use super::{NONE, Problem, Weights, duplicates};
use crate::error::Error;
use crate::pool::Halt;

/// What becomes of cities that share a point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Copies {
    /// They are one node.
    Merged,
    /// Each has its own.
    Apart,
}

/// A symmetric cycle with fixed edges, over all of a problem or a region of it.
#[derive(Clone)]
pub struct Model<'a> {
    /// The problem behind the nodes.
    pub problem: &'a Problem,
    /// Each node's city; `NONE` for the free end, which is last unless the model is a directed matrix.
    pub city: Vec<u32>,
    /// Each node's mate, or `NONE`.
    pub mate: Vec<u32>,
    /// Whether a tour leaves from each node rather than arrives at it. Empty unless the model is directed.
    pub departs: Vec<bool>,
    /// The embedded point of each node but the free end. Empty for a matrix.
    pub points: Vec<Point>,
}

/// What a [`Model`] left out of its problem.
#[derive(Clone)]
pub struct Folded {
    /// The chains of several fixed edges, by their head.
    chains: BTreeMap<u32, Vec<u32>>,
    /// For each city the next on the same point; empty if no copies were merged.
    duplicate: Vec<u32>,
    /// The length of the edges that no tour of the model chooses.
    pub length: f64,
    /// Whether a tour that visits some copies apart could be shorter, as rounding allows.
    pub may_hide_a_shorter: bool,
}

impl Folded {
    /// Whether any copies of a point were merged.
    pub fn has_copies(&self) -> bool {
        !self.duplicate.is_empty()
    }
}

impl<'a> Model<'a> {
    /// Folds a problem.
    pub fn new(problem: &'a Problem, copies: Copies, halt: Halt) -> Result<(Self, Folded), Error> {
        let n = problem.cities();
        let chains = chains(problem)?;
        let mut chained = vec![false; n + 1];
        chains.iter().flatten().for_each(|&city| chained[(city as usize).min(n)] = true);
        let mut city: Vec<u32> = (0..n as u32).filter(|&city| !chained[city as usize]).collect();
        let duplicate = if copies == Copies::Merged { duplicates::merge(problem, &mut city, halt) } else { Vec::new() };
        let copies = duplicate.iter().enumerate().filter(|&(_, &next)| next != NONE);
        let inner = chains.iter().flat_map(|chain| chain.windows(2)).map(|pair| (pair[0], pair[1]));
        let left_out = inner.chain(copies.map(|(city, &next)| (city as u32, next)));
        let length = problem.total(left_out);

        if problem.open && !chained[n] {
            city.push(NONE);
        }
        if problem.directed {
            city = city.iter().flat_map(|&city| [city; 2]).collect();
        }
        let paired = if problem.directed { 0 } else { city.len() };
        city.extend(chains.iter().flat_map(|chain| [chain[0], chain[chain.len() - 1]]));
        let mate_of = |node: usize| node.checked_sub(paired).map_or(NONE, |i| (paired + (i ^ 1)) as u32);
        let mate = (0..city.len()).map(mate_of).collect();

        let departs = (0..city.len()).take_while(|_| problem.directed).map(|node| node % 2 == 1).collect();
        let mut model = Self { problem, city, mate, departs, points: Vec::new() };
        if (!problem.directed || model.formula().is_some()) && model.city.contains(&NONE) {
            let mut order: Vec<u32> = (0..model.len() as u32).collect();
            order.sort_by_key(|&node| model.city[node as usize] == NONE);
            model.renumber(&order);
        }
        model.embed();
        let may_hide_a_shorter =
            !duplicate.is_empty() && matches!(model.formula(), Some(Formula::Nearest(_) | Formula::Geo));
        let chains = chains.into_iter().filter(|chain| chain.len() > 2).map(|chain| (chain[0], chain)).collect();
        Ok((model, Folded { chains, duplicate, length, may_hide_a_shorter }))
    }

    fn embed(&mut self) {
        let Weights::Points(points, formula) = &self.problem.weights else {
            return;
        };
        let zoom = self.zoom();
        let located = &self.city[..self.len() - self.city.iter().rev().take_while(|&&city| city == NONE).count()];
        self.points = located.iter().map(|&city| formula.embed(points[city as usize]).map(|x| x * zoom)).collect();
    }

    /// The factor between embedded points and the problem's. Tiny coordinates are magnified, or their
    /// squares would all be 0.
    pub fn zoom(&self) -> f64 {
        match &self.problem.weights {
            Weights::Points(points, Formula::Real(_)) if points.iter().flatten().all(|x| x.abs() < 1e-100) => 1e200,
            _ => 1.0,
        }
    }

    /// Gives node `order[i]` the number `i`. The caller moves the points.
    pub fn renumber(&mut self, order: &[u32]) {
        self.city = order.iter().map(|&old| self.city[old as usize]).collect();
        self.departs = order.iter().filter_map(|&old| self.departs.get(old as usize).copied()).collect();
        if self.has_mates() {
            let mut new = vec![0; order.len()];
            order.iter().enumerate().for_each(|(node, &old)| new[old as usize] = node as u32);
            let moved = |&old: &u32| new.get(self.mate[old as usize] as usize).copied().unwrap_or(NONE);
            self.mate = order.iter().map(moved).collect();
        }
    }

    /// The number of nodes, which is at least 1.
    #[expect(clippy::len_without_is_empty, reason = "a model is never empty")]
    pub fn len(&self) -> usize {
        self.city.len()
    }

    /// Whether nodes come as arrival and departure.
    pub fn directed(&self) -> bool {
        !self.departs.is_empty()
    }

    /// Whether the model is directed and a tour leaves from this node.
    #[inline]
    pub fn leaves(&self, node: u32) -> bool {
        self.departs.get(node as usize) == Some(&true)
    }

    /// The last nodes, which are the free end: none, one, or two among directed points.
    pub fn free_nodes(&self) -> std::ops::Range<u32> {
        let first = if self.formula().is_some() { self.points.len() as u32 } else { self.free_end().unwrap_or(NONE) };
        first..self.len() as u32
    }

    /// Whether any edge is fixed.
    pub fn has_mates(&self) -> bool {
        self.mate.iter().any(|&mate| mate != NONE)
    }

    /// The free end of a symmetric path.
    pub fn free_end(&self) -> Option<u32> {
        (!self.directed() && self.city.last() == Some(&NONE)).then(|| self.len() as u32 - 1)
    }

    /// The formula between the points, if there are points.
    pub fn formula(&self) -> Option<Formula> {
        match self.problem.weights {
            Weights::Points(_, formula) => Some(formula),
            Weights::Matrix(_) => None,
        }
    }

    /// Whether a tour may choose to join two nodes, at whatever weight.
    #[inline]
    pub fn joinable(&self, a: u32, b: u32) -> bool {
        a != b
            && self.mate[a as usize] != b
            && (!self.directed() || self.departs[a as usize] != self.departs[b as usize])
    }

    /// The problem's own weight for a chosen edge between two nodes.
    #[inline]
    pub fn weight(&self, a: u32, b: u32) -> f64 {
        match self.cities(a, b) {
            (NONE, _) | (_, NONE) => 0.0,
            (from, to) => self.problem.weight(from, to),
        }
    }

    /// Whether the edge between two nodes is on the list of forbidden ones.
    #[inline]
    pub fn forbids(&self, a: u32, b: u32) -> bool {
        let (from, to) = self.cities(a, b);
        self.problem.forbids(from, to) && self.joinable(a, b)
    }

    /// The sum of the weights of some chosen edges.
    pub fn total(&self, edges: impl Iterator<Item = (u32, u32)>) -> f64 {
        self.problem.total(edges.map(|(a, b)| self.cities(a, b)))
    }

    /// The city that an edge leaves, and the one that it arrives at.
    #[inline]
    fn cities(&self, a: u32, b: u32) -> (u32, u32) {
        let (from, to) = if self.leaves(b) { (b, a) } else { (a, b) };
        (self.city[from as usize], self.city[to as usize])
    }

    /// The weight between two nodes of a model of points, to within rounding and with no edge
    /// forbidden. It reads memory in the order of the nodes, which is faster on large models.
    #[inline]
    pub fn rough_weight(&self, a: u32, b: u32) -> f64 {
        match (self.formula(), self.points.get(a as usize), self.points.get(b as usize)) {
            (Some(formula), Some(&a), Some(&b)) => formula.weight_of_span(formula.norm().length(minus(a, b))),
            _ => 0.0,
        }
    }

    /// The edges of a tour that are not fixed.
    pub fn chosen<'t>(&'t self, tour: &'t [u32]) -> impl Iterator<Item = (u32, u32)> + 't {
        // Two mates alone are joined twice: by their fixed edge, and by the way back.
        let pair = tour.len() == 2;
        let chosen = move |&(a, b): &(u32, u32)| a != b && (self.mate[a as usize] != b || (pair && a < b));
        edges(tour).filter(chosen)
    }

    /// The length of the chosen edges of a tour; infinite if one is forbidden.
    pub fn length(&self, tour: &[u32]) -> f64 {
        self.total(self.chosen(tour))
    }

    /// A tour that takes the nodes in their order, each followed by its mate.
    pub fn plain_tour(&self) -> Vec<u32> {
        self.tour_along(0..self.len() as u32)
    }

    /// A tour that takes the nodes in some order, but for the higher of two mates, which follows the lower.
    pub fn tour_along(&self, order: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut tour = Vec::with_capacity(self.len());
        for node in order {
            let mate = self.mate[node as usize];
            if mate == NONE {
                tour.push(node);
            } else if node < mate {
                tour.extend(if self.leaves(node) { [mate, node] } else { [node, mate] });
            }
        }
        tour
    }

    /// The nodes in the order of a checked tour of the problem.
    pub fn fold(&self, tour: &[usize]) -> Vec<u32> {
        let n = tour.len();
        let mut nodes = vec![[NONE; 2]; n + 1];
        for (node, &city) in (0..).zip(&self.city) {
            nodes[(city as usize).min(n)][usize::from(self.leaves(node))] = node;
        }
        tour.iter().chain([&n]).flat_map(|&city| nodes[city]).filter(|&node| node != NONE).collect()
    }

    /// The problem's tour for a tour of the nodes: from its start, and in its direction.
    pub fn unfold(&self, folded: &Folded, tour: &[u32]) -> Vec<usize> {
        let problem = self.problem;
        let n = tour.len();
        let first = usize::from(n > 2 && self.mate[tour[0] as usize] == tour[n - 1]);
        let mut nodes = tour[first..].iter().chain(&tour[..first]);
        let mut cities: Vec<usize> = Vec::with_capacity(problem.cities() + 1);
        // A bit for each city stays in cache, where a number does not.
        let bits = |next: &[u32]| next.iter().rev().fold(0, |bits, &next| bits << 1 | u64::from(next != NONE));
        let has_copy: Vec<u64> = folded.duplicate.chunks(64).map(bits).collect();
        while let Some(&node) = nodes.next() {
            let mut city = self.city[node as usize];
            if self.mate[node as usize] == NONE {
                cities.push(city as usize);
                while has_copy.get(city as usize / 64).is_some_and(|bits| bits >> (city % 64) & 1 == 1) {
                    city = folded.duplicate[city as usize];
                    cities.push(city as usize);
                }
                continue;
            }
            let other = nodes.next().map_or(NONE, |&mate| self.city[mate as usize]);
            match (folded.chains.get(&city), folded.chains.get(&other)) {
                (Some(chain), _) => cities.extend(chain.iter().map(|&city| city as usize)),
                (_, Some(chain)) => cities.extend(chain.iter().rev().map(|&city| city as usize)),
                _ => cities
                    .extend([city, other].into_iter().take(1 + usize::from(other != city)).map(|city| city as usize)),
            }
        }
        if self.leaves(tour[first]) {
            cities.reverse();
        }

        if problem.open {
            turn_to(&mut cities, NONE as usize);
            cities.remove(0);
            let misses = |end: Option<u32>, city: usize| end.is_some_and(|end| end as usize != city);
            if misses(problem.start, cities[0]) || misses(problem.end, cities[cities.len() - 1]) {
                cities.reverse();
            }
        }
        problem.turn_to_start(&mut cities);
        cities
    }
}

/// Every edge of a cycle, the one back to its start first.
pub fn edges<T: Copy>(tour: &[T]) -> impl Iterator<Item = (T, T)> + '_ {
    let back = tour.last().copied().zip(tour.first().copied());
    back.into_iter().chain(tour.windows(2).map(|pair| (pair[0], pair[1])))
}
