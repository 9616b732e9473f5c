//! 2-opt over neighbour lists, to a true local optimum.
//!
//! The simple algorithm tries, for every node `a`, every listed `c` and both directions, the
//! exchange that joins `a` to `c`, and starts again after each move. The departures:
//!
//! - A list is read only while its edges are cheaper than the one that `a` gives up. A gaining
//!   exchange that this skips is seen from its other new edge, unless that edge is in no list.
//!   Then a tour edge outreaches a whole list, and only there are the inverse lists read.
//! - Nodes whose edges changed are looked at first, from a queue. A reversal also opens moves
//!   elsewhere, so the search ends only when a sweep finds a whole lap without a gain.
//! - Looking is free of bounds checks, which were a third of its instructions.

use super::POLL_EVERY;
use super::queue::Queue;
use crate::graph::Graph;
use crate::graph::neighbors::Near;
use crate::graph::store::Store;
use crate::pool::Halt;
use crate::tour::Tour;

/// The order in which 2-opt makes its moves.
///
/// ```
/// use toursift::{Method, Pivot, Solver};
///
/// let solver = Solver::new().method(Method::Filter).pivot(Pivot::Tour);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pivot {
    /// The first move that gains.
    First,
    /// The best move of each city in turn.
    #[default]
    City,
    /// The best move of the whole tour. Each move looks at every city, so a descent takes
    /// quadratic time.
    Tour,
}

/// Replaces the edges after two positions by reversing what lies between them.
#[derive(Clone, Copy, Default)]
struct Move {
    gain: i64,
    after: [usize; 2],
}

/// 2-opt on one graph.
pub struct TwoOpt<'g, D: Store> {
    lists: Lists<'g, D>,
    pivot: Pivot,
    queue: Queue,
}

struct Lists<'g, D: Store> {
    graph: &'g Graph<'g, D>,
    /// How many of each node's candidates count; at most the graph's width.
    used: usize,
    /// `listers[first_lister[b]..first_lister[b + 1]]` have `b` on their lists.
    first_lister: Vec<usize>,
    listers: Vec<u32>,
}

impl<'g, D: Store> TwoOpt<'g, D> {
    /// 2-opt that joins a node to one of its first `neighbors` candidates, which must be its nearest.
    pub fn new(graph: &'g Graph<'g, D>, neighbors: usize, pivot: Pivot) -> Self {
        let (n, used) = (graph.nodes(), neighbors.min(graph.width()));
        let pairs =
            || (0..n as u32).flat_map(|a| graph.near(a)[..used].iter().map(move |near| (a, near.node as usize)));
        let mut first_lister = vec![0; n + 1];
        pairs().for_each(|(_, b)| first_lister[b] += 1);
        (1..=n).for_each(|b| first_lister[b] += first_lister[b - 1]);
        let mut listers = vec![0; n * used];
        for (a, b) in pairs() {
            first_lister[b] -= 1;
            listers[first_lister[b]] = a;
        }
        Self { lists: Lists { graph, used, first_lister, listers }, pivot, queue: Queue::new(n) }
    }

    /// Improves a tour until no move gains or it is halted, looking at `touched` first. Returns the gain.
    pub fn run(&mut self, tour: &mut Tour, touched: &[u32], halt: Halt) -> i64 {
        match self.pivot {
            Pivot::First => self.by_node::<true>(tour, touched, halt),
            Pivot::City => self.by_node::<false>(tour, touched, halt),
            Pivot::Tour => self.by_tour(tour, halt),
        }
    }

    fn by_node<const FIRST: bool>(&mut self, tour: &mut Tour, touched: &[u32], halt: Halt) -> i64 {
        touched.iter().for_each(|&node| self.queue.push(node));
        let (mut gain, mut moves, mut sweep) = (0, 0u32, 0);
        loop {
            let view = View::new(&self.lists, tour);
            let mut best = Move::default();
            while best.gain == 0 {
                let position = match self.queue.pop() {
                    Some(node) => tour.position(node),
                    None => match view.next_gain(&mut sweep) {
                        Some(position) => position,
                        None => return gain,
                    },
                };
                view.look::<FIRST>(position, &mut best);
            }
            gain += best.gain;
            apply(self.lists.graph, tour, best).into_iter().for_each(|node| self.queue.push(node));
            moves = moves.wrapping_add(1);
            if moves.is_multiple_of(POLL_EVERY) && halt() {
                self.queue.clear();
                return gain;
            }
        }
    }

    fn by_tour(&mut self, tour: &mut Tour, halt: Halt) -> i64 {
        let mut gain = 0;
        loop {
            let view = View::new(&self.lists, tour);
            let mut best = Move::default();
            (0..view.order.len()).for_each(|position| view.look::<false>(position, &mut best));
            if best.gain == 0 || halt() {
                return gain;
            }
            gain += best.gain;
            apply(self.lists.graph, tour, best);
        }
    }
}

/// Makes a move and returns the ends of its edges.
#[inline(always)]
fn apply<D: Store>(graph: &Graph<D>, tour: &mut Tour, chosen: Move) -> [u32; 4] {
    let recount = cfg!(debug_assertions) && graph.nodes() <= 200;
    let before = recount.then(|| graph.length(tour.order()));
    let [a, c] = chosen.after.map(|position| tour.order()[position]);
    let (b, d) = (tour.next(a), tour.next(c));
    tour.reverse(tour.position(b), chosen.after[1]);
    debug_assert!(before.is_none_or(|before| before - graph.length(tour.order()) == chosen.gain));
    [a, b, c, d]
}

/// A tour and a graph of the same size. Every node that either of them stores, and every position,
/// is then an index into all of these slices; the unchecked reads below rely on that alone.
struct View<'a, D: Store> {
    lists: &'a Lists<'a, D>,
    store: &'a D,
    near: &'a [Near<D::Cell>],
    width: usize,
    order: &'a [u32],
    positions: &'a [u32],
}

impl<'a, D: Store> View<'a, D> {
    #[inline(always)]
    fn new(lists: &'a Lists<'a, D>, tour: &'a Tour) -> Self {
        let graph = lists.graph;
        assert_eq!(tour.order().len(), graph.nodes());
        let (order, positions) = (tour.order(), tour.positions());
        Self { lists, store: graph.store(), near: graph.lists(), width: graph.width(), order, positions }
    }

    /// The position beside a valid one, and the node there.
    #[inline(always)]
    fn beside<const FORWARD: bool>(&self, position: usize) -> (usize, u32) {
        let n = self.order.len();
        let mut beside = if FORWARD { position + 1 } else { position.wrapping_sub(1) };
        if beside >= n {
            std::hint::cold_path();
            beside = if FORWARD { 0 } else { n - 1 };
        }
        // SAFETY: it was just brought below `n`.
        (beside, unsafe { *self.order.get_unchecked(beside) })
    }

    /// The first position from `*sweep` on, for one lap, whose node has a gaining move.
    #[inline(never)]
    fn next_gain(&self, sweep: &mut usize) -> Option<usize> {
        for lap in [*sweep..self.order.len(), 0..*sweep] {
            for (position, &a) in lap.clone().zip(&self.order[lap]) {
                let (next, b) = self.beside::<true>(position);
                // SAFETY: both come from the tour.
                let weight = unsafe { self.store.get_unchecked(a, b) };
                let mut found = Move::default();
                self.side::<true, true>(position, a, b, weight, &mut found);
                if found.gain > 0 {
                    *sweep = position;
                    return Some(position);
                }
                self.side::<true, false>(position, b, a, weight, &mut found);
                if found.gain > 0 {
                    *sweep = position;
                    return Some(next);
                }
            }
        }
        None
    }

    /// Raises `best` to the best move of the node at a position, or to its first if `FIRST`.
    #[inline(always)]
    fn look<const FIRST: bool>(&self, position: usize, best: &mut Move) {
        let a = self.order[position];
        let ((_, after), (previous, before)) = (self.beside::<true>(position), self.beside::<false>(position));
        // SAFETY: all three come from the tour.
        let [on, back] = [after, before].map(|b| unsafe { self.store.get_unchecked(a, b) });
        self.side::<FIRST, true>(position, a, after, on, best);
        if !(FIRST && best.gain > 0) {
            self.side::<FIRST, false>(previous, a, before, back, best);
        }
    }

    /// Tries the moves in which `a` gives up its edge to `b`, which lies after the position `edge`.
    #[inline(always)]
    fn side<const FIRST: bool, const FORWARD: bool>(&self, edge: usize, a: u32, b: u32, weight: i64, best: &mut Move) {
        let start = a as usize * self.width;
        // SAFETY: `a` comes from the tour, each node has `width` candidates, and `used` is no more.
        for near in unsafe { self.near.get_unchecked(start..start + self.lists.used) } {
            if near.weight() >= weight {
                return;
            }
            let c = near.node;
            // SAFETY: `c` comes from the graph.
            let position = unsafe { *self.positions.get_unchecked(c as usize) } as usize;
            let (beside, d) = self.beside::<FORWARD>(position);
            // SAFETY: `b` and `d` come from the tour, and `c` from the graph.
            let rest = unsafe { self.store.get_unchecked(d, c) - self.store.get_unchecked(d, b) };
            let gain = weight - near.weight() + rest;
            if gain > best.gain && self.is_free(a, b, c, d) {
                *best = Move { gain, after: [edge, if FORWARD { position } else { beside }] };
                if FIRST {
                    return;
                }
            }
        }
        *best = self.by_listers::<FORWARD>(edge, a, b, *best);
    }

    /// The moves that join `b` to a node that lists it, for an edge that outreaches `a`'s list.
    #[cold]
    #[inline(never)]
    fn by_listers<const FORWARD: bool>(&self, edge: usize, a: u32, b: u32, mut best: Move) -> Move {
        let Lists { graph, first_lister, listers, .. } = self.lists;
        let weight = graph.weight(a, b);
        for &d in &listers[first_lister[b as usize]..first_lister[b as usize + 1]] {
            let position = self.positions[d as usize] as usize;
            let (beside, c) = if FORWARD { self.beside::<false>(position) } else { self.beside::<true>(position) };
            let gain = weight + graph.weight(c, d) - graph.weight(a, c) - graph.weight(b, d);
            if gain > best.gain && c != a && self.is_free(a, b, c, d) {
                best = Move { gain, after: [edge, if FORWARD { beside } else { position }] };
            }
        }
        best
    }

    #[inline(always)]
    fn is_free(&self, a: u32, b: u32, c: u32, d: u32) -> bool {
        !self.lists.graph.is_fixed(a, b) && !self.lists.graph.is_fixed(c, d)
    }
}
