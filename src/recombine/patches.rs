//! Each member's cheapest *patches*: 2-exchanges between distant stretches of its tour.
//!
//! Joining a large subtour to the rest means finding the cheapest exchange across its border.
//! Scanning its nodes for that would be most of a run. But the answer is nearly always among the
//! few cheapest exchanges of the whole tour, and those change little from child to child, so each
//! member keeps them, cheapest first.

use super::links::{Edge, Links};
use super::style::Style;
use crate::graph::Graph;
use crate::graph::store::Store;

/// An exchange within fewer positions than this is left to the scan beside each cut.
const MIN_SPAN: u16 = 8;

/// Trades the edges `a b` and `c d` for `a c` and `b d`.
#[derive(Clone, Copy)]
pub struct Exchange {
    pub cost: i64,
    pub nodes: [u16; 4],
}

impl Exchange {
    #[inline(always)]
    pub fn applies(&self, links: &Links) -> bool {
        let [a, b, c, d] = self.nodes;
        links.holds([a, b]) & links.holds([c, d])
    }
}

/// A member's list. It may hold exchanges that no longer apply.
pub struct Patches {
    pub list: Vec<Exchange>,
    capacity: usize,
    /// Exchanges that cost this much or more are not listed.
    limit: i64,
}

impl Patches {
    /// The list of a tour, given as its links and positions.
    pub fn new<D: Store>(graph: &Graph<D>, links: &Links, position: &[u16], mean_edge: i64) -> Self {
        let capacity = 16 + position.len() / 16;
        let limit = 1 + mean_edge * Style::of(graph.model).patch / 4;
        let mut patches = Self { list: Vec::with_capacity(2 * capacity), capacity, limit };
        for edge in links.edges() {
            patches.look::<D, false>(graph, links, position, edge);
            if patches.list.len() >= 2 * capacity {
                patches.tidy(links);
            }
        }
        patches.tidy(links);
        patches
    }

    /// Lists the exchanges of a new edge, at the end.
    #[inline]
    pub fn look<D: Store, const WIDE: bool>(
        &mut self,
        graph: &Graph<D>,
        links: &Links,
        position: &[u16],
        [x, y]: Edge,
    ) {
        if graph.is_fixed(x.into(), y.into()) {
            return;
        }
        let own = graph.weight(x.into(), y.into());
        // Seen from its longer lost edge, an exchange has a new edge this cheap. A new edge must
        // also look for those in which it is the shorter one.
        let reach = if WIDE { own + own / 2 + self.limit } else { own + self.limit / 2 };
        for (a, b) in [(x, y), (y, x)] {
            for near in graph.near(a.into()).iter().take_while(|near| near.weight() <= reach) {
                let c = near.node as u16;
                if position[usize::from(a)].abs_diff(position[usize::from(c)]) < MIN_SPAN {
                    continue;
                }
                for d in links.0[usize::from(c)].into_iter().filter(|&d| !graph.is_fixed(c.into(), d.into())) {
                    let (theirs, other) = (graph.weight(c.into(), d.into()), graph.weight(b.into(), d.into()));
                    let cost = near.weight() + other - own - theirs;
                    // Each exchange is listed from one of its four corners only.
                    let first = (near.weight(), a) < (other, b) && (WIDE || (own, a.min(b)) > (theirs, c.min(d)));
                    if cost < self.limit && first {
                        self.list.push(Exchange { cost, nodes: [a, b, c, d] });
                    }
                }
            }
        }
    }

    /// Drops what no longer applies, sorts, and keeps the cheapest.
    pub fn tidy(&mut self, links: &Links) {
        self.list.retain(|exchange| exchange.applies(links));
        self.list.sort_by_key(|exchange| exchange.cost);
        if let Some(first_dropped) = self.list.get(self.capacity) {
            self.limit = first_dropped.cost + 1;
            self.list.truncate(self.capacity);
        }
    }
}
