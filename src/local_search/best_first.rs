//! 2-opt that always makes the best move of the whole tour.
//!
//! The simple algorithm looks at every node before each move. But what an exchange of two edges
//! gains never changes, so all that gain wait in a heap, and a move adds only those of its two new
//! edges. What does change is whether an exchange leaves one cycle: its edges must run the same way.
//! One that does not is set aside at both its edges, until a reversal turns one of them round.

use std::collections::BinaryHeap;

use crate::candidates::neighbors::Near;
use crate::graph::Graph;
use crate::pool::Halt;
use crate::pool::POLL_EVERY;
use crate::problem::NONE;
use crate::tour::Tour;
use crate::weights::store::Store;

/// A gain, and the nodes of an exchange of `a b` and `c d` for `a c` and `b d`.
type Exchange = (i64, [u32; 4]);

/// The scratch space of the search.
pub struct BestFirst {
    waiting: BinaryHeap<Exchange>,
    /// The exchanges set aside, of which those with no gain have gone back. Each has a link in the
    /// list of its `a` and one in that of its `c`.
    aside: Vec<(Exchange, [u32; 2])>,
    /// Each node's first link: twice a place in `aside`, plus one for a `c`.
    first: Vec<u32>,
}

/// Whether an exchange leaves one cycle; `None` if one of its edges is gone.
#[inline(always)]
fn is_aligned(tour: &Tour, [a, b, c, d]: [u32; 4]) -> Option<bool> {
    let forward =
        |from: u32, to: u32| if tour.next(from) == to { Some(true) } else { (tour.prev(from) == to).then_some(false) };
    Some(forward(a, b)? == forward(c, d)?)
}

impl BestFirst {
    pub fn new(nodes: usize) -> Self {
        Self {
            waiting: BinaryHeap::with_capacity(8 * nodes),
            aside: Vec::with_capacity(4 * nodes),
            first: vec![NONE; nodes],
        }
    }

    /// Improves a tour until no move gains or it is halted, and returns the gain. A move joins a node
    /// to one that it has `listed`, and `listing` gives those that list a node.
    pub fn run<D: Store, L: Iterator<Item = Near<D::Cell>>, M: Iterator<Item = Near<D::Cell>>>(
        &mut self,
        graph: &Graph<D>,
        listed: impl Fn(u32) -> L,
        listing: impl Fn(u32) -> M,
        tour: &mut Tour,
        halt: Halt,
    ) -> i64 {
        self.waiting.clear();
        self.aside.clear();
        self.first.fill(NONE);
        for a in (0..graph.nodes() as u32).take_while(|a| !a.is_multiple_of(16 * POLL_EVERY) || !halt()) {
            [tour.prev(a), tour.next(a)].into_iter().for_each(|b| self.offer(graph, tour, [a, b], listed(a)));
        }
        let (mut total, mut moves) = (0, 0u32);
        while let Some(exchange @ (gain, [a, b, c, d])) = self.waiting.pop() {
            match is_aligned(tour, exchange.1) {
                None => continue,
                Some(false) => {
                    let link = 2 * self.aside.len() as u32;
                    let links = [(a, link), (c, link + 1)]
                        .map(|(node, link)| std::mem::replace(&mut self.first[node as usize], link));
                    self.aside.push((exchange, links));
                    continue;
                }
                Some(true) => {}
            }
            let [from, to] = if tour.next(a) == b { [b, c] } else { [a, d] }.map(|node| tour.position(node));
            let n = graph.nodes();
            let (from, to) = if tour.reverse(from, to) { (to + 1, from + n - 1) } else { (from, to) };
            let (from, count) = (from % n, (to + n - from) % n + 1);
            let (head, tail) = tour.order().split_at(from);
            tail.iter().chain(head).take(count).chain(&[a, b, c, d]).for_each(|&node| self.wake(tour, node));
            for edge in [[a, c], [c, a], [b, d], [d, b]] {
                self.offer(graph, tour, edge, listed(edge[0]).chain(listing(edge[0])));
            }
            (total, moves) = (total + gain, moves + 1);
            if moves.is_multiple_of(POLL_EVERY) && halt() {
                break;
            }
        }
        total
    }

    /// Adds the gaining exchanges that give up an edge, and join its first end to one of some nodes.
    #[inline(always)]
    fn offer<D: Store>(
        &mut self,
        graph: &Graph<D>,
        tour: &Tour,
        [a, b]: [u32; 2],
        others: impl Iterator<Item = Near<D::Cell>>,
    ) {
        let own = graph.weight(a, b);
        for near in others.filter(|near| near.node != b && !graph.is_fixed(a, b)) {
            let c = near.node;
            for d in [tour.prev(c), tour.next(c)] {
                let gain = own + graph.weight(c, d) - near.weight() - graph.weight(b, d);
                if gain > 0 && d != a && d != b && !graph.is_fixed(c, d) {
                    self.waiting.push((gain, [a, b, c, d]));
                }
            }
        }
    }

    /// Takes back the exchanges set aside at a node that now leave one cycle, and forgets those that are gone.
    #[inline(always)]
    fn wake(&mut self, tour: &Tour, node: u32) {
        if self.first[node as usize] == NONE {
            return;
        }
        let mut link = std::mem::replace(&mut self.first[node as usize], NONE);
        while let Some((exchange, links)) = self.aside.get_mut(link as usize / 2) {
            let next = &mut links[link as usize % 2];
            let after = *next;
            match is_aligned(tour, exchange.1).filter(|_| exchange.0 > 0) {
                Some(false) => *next = std::mem::replace(&mut self.first[node as usize], link),
                Some(true) => self.waiting.push((std::mem::take(&mut exchange.0), exchange.1)),
                None => exchange.0 = 0,
            }
            link = after;
        }
    }
}
