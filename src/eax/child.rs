//! Builds one child as a change to its parent's links.
//!
//! The simple algorithm trades the cycle's edges, walks the links to find the subtours, and joins
//! the smallest to another by the cheapest 2-exchange until one is left. Here the parent is cut
//! into *segments* at the sorted positions of the lost edges, and subtours are sets of segments,
//! so the cost does not grow with the tour.

use super::ab_cycles::Set;
use super::links::{Edge, Links};
use super::member::Member;
use super::patches::{Exchange, NO_REFUND};
use super::skew;
use super::style::{Stage, Style};
use crate::graph::Graph;
use crate::weights::store::Store;

/// Scanning a node costs as much as looking at this many patches.
const PATCHES_PER_NODE: usize = 3;

/// The stretch of the parent after one cut, up to and with the next.
#[derive(Clone, Copy, Default)]
struct Segment {
    /// The position before its first.
    cut: u16,
    subtour: u16,
    /// The places in the cycle of its first and last node.
    ends: [u32; 2],
}

pub struct Child {
    /// The parent's links, and between `build` and `discard` the child's.
    pub links: Links,
    pub removed: Vec<Edge>,
    pub added: Vec<Edge>,
    segments: Vec<Segment>,
    /// For each place in the set, where the donor's edge from it leads: twice the segment, plus one
    /// at the segment's last node.
    end_at: Vec<u32>,
    /// The size of each subtour; `usize::MAX` once it has joined another.
    sizes: Vec<usize>,
    /// By position: whether it lies in the subtour being joined.
    inside: Vec<bool>,
    cuts: Vec<u32>,
    moved: Vec<u16>,
    /// How much longer than its parent a child may be before a repair.
    pub slack: i64,
    /// How much longer than its own an edge may be that a repair takes out of another subtour.
    reach: i64,
    /// How much of a loss in weight its [skew](super::skew) may make up for.
    pub allowance: i64,
    style: Style,
}

impl Child {
    pub fn new(n: usize, style: Style) -> Self {
        Self {
            links: Links(vec![[0; 2]; n]),
            removed: Vec::with_capacity(n),
            added: Vec::with_capacity(n),
            segments: Vec::with_capacity(n),
            end_at: vec![0; 2 * n],
            sizes: Vec::with_capacity(n),
            inside: vec![false; n],
            cuts: Vec::with_capacity(n),
            moved: Vec::with_capacity(n),
            slack: 0,
            reach: 0,
            allowance: 0,
            style,
        }
    }

    pub fn start_from(&mut self, parent: &Links, mean_edge: i64, stage: Stage) {
        let quarters = self.style.limits[stage as usize];
        [self.slack, self.reach] = quarters.map(|quarters| mean_edge * quarters / 4 + 1);
        self.allowance = mean_edge * self.style.allowance / 4;
        self.links.0.copy_from_slice(&parent.0);
    }

    /// Whether the children accepted since a cycle was traced have left its edges alone.
    pub fn applies(&self, set: Set) -> bool {
        let mut is_new = true;
        set.won(|edge| is_new &= !self.links.holds(edge));
        is_new && set.lost().iter().all(|&edge| self.links.holds(edge))
    }

    fn smallest(&self) -> u16 {
        (0..self.sizes.len()).min_by_key(|&subtour| self.sizes[subtour]).unwrap_or(0) as u16
    }

    /// Builds the child, of a cycle that gains `gain` and whose subtours were just found, and returns
    /// its gain. Gives up if it is not shorter than the parent, or is too much longer before a
    /// repair. A built child must be accepted or discarded.
    pub fn build<D: Store>(&mut self, graph: &Graph<D>, parent: &Member, set: Set, mut gain: i64) -> Option<i64> {
        let (subtours, slack) = (self.sizes.len(), self.slack);
        gain += self.allowance;
        if gain <= if subtours == 1 { 0 } else { -slack } {
            return None;
        }
        self.removed.clear();
        self.removed.extend_from_slice(set.lost());
        self.added.clear();
        set.won(|edge| self.added.push(edge));
        self.links.trade(&self.removed, &self.added);
        for left in (1..subtours).rev() {
            match self.join_smallest(graph, parent, if left == 1 { gain } else { gain + slack }) {
                Some(cost) => gain -= cost,
                None => {
                    self.discard();
                    return None;
                }
            }
        }
        if graph.store().is_skewed() {
            gain += skew::saving(graph, parent, &self.links, &self.removed, &mut self.cuts)
                - parent.skews.saving()
                - self.allowance;
            if gain <= 0 {
                self.discard();
                return None;
            }
        }
        Some(gain)
    }

    /// Goes back to the parent's links.
    pub fn discard(&mut self) {
        self.links.trade(&self.added, &self.removed);
    }

    /// Finds the subtours that a cycle leaves, and returns their number.
    pub fn find_subtours(&mut self, parent: &Member, set: Set) -> usize {
        let lost = set.lost();
        self.cuts.clear();
        self.cuts.extend((0..).zip(lost).map(|(i, &edge)| u32::from(parent.cut(edge)) << 16 | i));
        self.cuts.sort_unstable();
        let count = lost.len();
        self.segments.clear();
        self.segments.resize(count, Segment::default());
        let mut previous = count - 1;
        for (index, &key) in self.cuts.iter().enumerate() {
            let (cut, place) = ((key >> 16) as u16, 2 * (key & 0xffff));
            let before = place + u32::from(parent.position[usize::from(set.nodes[place as usize])] != cut);
            self.segments[index].cut = cut;
            self.segments[index].subtour = u16::MAX;
            self.segments[index].ends[0] = before ^ 1;
            self.segments[previous].ends[1] = before;
            self.end_at[(before ^ 1) as usize] = 2 * index as u32;
            self.end_at[before as usize] = 2 * previous as u32 + 1;
            previous = index;
        }

        // The donor's edges lead from each odd place to the next, round the end of each cycle.
        for places in set.cycles() {
            let ends = &mut self.end_at[places];
            ends[1..].as_chunks_mut().0.iter_mut().for_each(|[a, b]| std::mem::swap(a, b));
            ends.swap(0, ends.len() - 1);
        }

        self.sizes.clear();
        for first in 0..count {
            let (mut end, mut size) = (2 * first, 0);
            while self.segments[end / 2].subtour == u16::MAX {
                self.segments[end / 2].subtour = self.sizes.len() as u16;
                size += self.spans(end / 2).iter().map(|span| span.len()).sum::<usize>();
                end = self.end_at[self.segments[end / 2].ends[!end & 1] as usize] as usize;
            }
            if size > 0 {
                self.sizes.push(size);
            }
        }
        self.sizes.len()
    }

    /// The positions in the smallest subtour just found.
    pub fn smallest_spans(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let smallest = self.smallest();
        let own = (0..self.segments.len()).filter(move |&index| self.segments[index].subtour == smallest);
        own.flat_map(|index| self.spans(index))
    }

    /// A segment's positions; only the last segment has a second span, round the end of the array.
    #[inline(always)]
    fn spans(&self, index: usize) -> [std::ops::Range<usize>; 2] {
        let after = |segment: &Segment| usize::from(segment.cut) + 1;
        let start = after(&self.segments[index]);
        match self.segments.get(index + 1) {
            Some(next) => [start..after(next), 0..0],
            None => [start..self.inside.len(), 0..after(&self.segments[0])],
        }
    }

    /// Joins the smallest subtour to another for less than `limit`, and returns the cost.
    fn join_smallest<D: Store>(&mut self, graph: &Graph<D>, parent: &Member, limit: i64) -> Option<i64> {
        let smallest = self.smallest();
        self.mark(smallest, true);
        let mut best = Exchange { cost: limit, nodes: [0; 4] };
        let (size, listed) = (self.sizes[usize::from(smallest)], &parent.patches.list);
        let patched = size > 2 * self.style.window
            && size * PATCHES_PER_NODE > listed.partition_point(|patch| patch.cost < limit);
        if patched {
            let is_inside = |node: u16| self.inside[usize::from(parent.position[usize::from(node)])];
            let crosses = |patch: &&Exchange| {
                is_inside(patch.nodes[0]) != is_inside(patch.nodes[2]) && patch.applies(&self.links)
            };
            if let Some(&patch) = listed.iter().take_while(|patch| patch.cost < limit).find(crosses) {
                let [a, b, c, d] = patch.nodes;
                best = Exchange { nodes: if is_inside(a) { [a, b, c, d] } else { [c, d, a, b] }, ..patch };
            }
        }
        for index in (0..self.segments.len()).filter(|&index| self.segments[index].subtour == smallest) {
            for span in self.spans(index) {
                let (nodes, window) = (&parent.order[span], self.style.window);
                if patched && nodes.len() > 2 * window {
                    self.scan(graph, parent, &nodes[..window], &mut best);
                    self.scan(graph, parent, &nodes[nodes.len() - window..], &mut best);
                } else {
                    self.scan(graph, parent, nodes, &mut best);
                }
            }
        }
        self.mark(smallest, false);

        let [a, b, c, d] = (best.cost < limit).then_some(best.nodes)?;
        self.links.trade(&[[a, b], [c, d]], &[[a, c], [b, d]]);
        [[a, b], [c, d]].into_iter().for_each(|edge| note(edge, &mut self.removed, &mut self.added));
        [[a, c], [b, d]].into_iter().for_each(|edge| note(edge, &mut self.added, &mut self.removed));
        let position = parent.position[usize::from(c)];
        let after = self.segments.partition_point(|segment| segment.cut < position);
        let other = self.segments[after.checked_sub(1).unwrap_or(self.segments.len() - 1)].subtour;
        self.sizes[usize::from(other)] += std::mem::replace(&mut self.sizes[usize::from(smallest)], usize::MAX);
        for segment in self.segments.iter_mut().filter(|segment| segment.subtour == smallest) {
            segment.subtour = other;
        }
        Some(best.cost)
    }

    fn mark(&mut self, subtour: u16, inside: bool) {
        for index in 0..self.segments.len() {
            if self.segments[index].subtour == subtour {
                self.spans(index).into_iter().for_each(|span| self.inside[span].fill(inside));
            }
        }
    }

    /// Lowers `best` to the cheapest exchange that joins one of `nodes` to a candidate outside.
    #[inline(always)]
    fn scan<D: Store>(&self, graph: &Graph<D>, parent: &Member, nodes: &[u16], best: &mut Exchange) {
        if graph.model.directed() {
            return self.scan_directed(graph, parent, nodes, best);
        }
        for &a in nodes {
            let own = self.refunds(graph, a);
            let longer = own[0].1.max(own[1].1);
            for near in graph.near(a.into()) {
                // Past here an exchange would need a much longer edge outside, which is rare.
                if 2 * (near.weight() - longer) >= best.cost + self.reach {
                    break;
                }
                if self.inside[usize::from(parent.position[near.node as usize])] {
                    continue;
                }
                let c = near.node as u16;
                let theirs = self.refunds(graph, c);
                // An exchange is also seen from `b`, so this may be taken for its cheaper new edge.
                if 2 * near.weight() - longer - theirs[0].1.max(theirs[1].1) >= best.cost {
                    continue;
                }
                for (b, ab) in own {
                    for (d, cd) in theirs {
                        let cost = near.weight() + graph.weight(b.into(), d.into()) - ab - cd;
                        if cost < best.cost {
                            *best = Exchange { cost, nodes: [a, b, c, d] };
                        }
                    }
                }
            }
        }
    }

    /// [`Self::scan`] where each node has one edge to give up, as its other leads to its mate.
    #[inline(always)]
    fn scan_directed<D: Store>(&self, graph: &Graph<D>, parent: &Member, nodes: &[u16], best: &mut Exchange) {
        let refund = |node: u16| {
            let [left, right] = self.links.0[usize::from(node)];
            let other = left ^ right ^ graph.model.mate[usize::from(node)] as u16;
            (other, graph.weight(node.into(), other.into()))
        };
        for &a in nodes {
            let (b, ab) = refund(a);
            for near in graph.near(a.into()) {
                if 2 * near.weight() - ab >= best.cost + self.reach {
                    break;
                }
                if !self.inside[usize::from(parent.position[near.node as usize])] {
                    let (d, cd) = refund(near.node as u16);
                    let rest = near.weight() - ab - cd;
                    if rest + near.weight() < best.cost && rest + graph.weight(b.into(), d.into()) < best.cost {
                        *best = Exchange {
                            cost: rest + graph.weight(b.into(), d.into()),
                            nodes: [a, b, near.node as u16, d],
                        };
                    }
                }
            }
        }
    }

    /// A node's neighbours, and what removing the edge to each gives back.
    #[inline(always)]
    fn refunds<D: Store>(&self, graph: &Graph<D>, node: u16) -> [(u16, i64); 2] {
        let mut refunds = [(0, 0); 2];
        for (refund, other) in refunds.iter_mut().zip(self.links.0[usize::from(node)]) {
            let (a, b) = (node.into(), other.into());
            *refund = (other, if graph.is_fixed(a, b) { NO_REFUND } else { graph.weight(a, b) });
        }
        refunds
    }

    /// Makes the built child the parent. The longest segment stays where it is, and the others
    /// are copied in their new order.
    pub fn accept<D: Store>(&mut self, graph: &Graph<D>, member: &mut Member, gain: i64) {
        member.length -= gain;
        member.removed.extend_from_slice(&self.removed);
        member.added.extend_from_slice(&self.added);
        member.children.push(member.removed.len());

        let n = member.order.len();
        self.segments.clear();
        self.segments.extend(self.removed.iter().map(|&edge| Segment { cut: member.cut(edge), ..Segment::default() }));
        self.segments.sort_unstable_by_key(|segment| segment.cut);
        let count = self.segments.len();
        let size = |index: usize| self.spans(index).iter().map(|span| span.len()).sum::<usize>();
        let (kept, longest) = (0..count).map(|index| (size(index), index)).max().expect("a child has cuts");
        let last = usize::from(self.segments[(longest + 1) % count].cut);
        let mut node = member.order[last];
        let mut previous = if kept > 1 { member.order[(last + n - 1) % n] } else { self.links.0[usize::from(node)][0] };

        self.moved.clear();
        while self.moved.len() < n - kept {
            let [left, right] = self.links.0[usize::from(node)];
            let position = member.position[usize::from(left ^ right ^ previous)];
            let index =
                self.segments.partition_point(|segment| segment.cut < position).checked_sub(1).unwrap_or(count - 1);
            let start = self.moved.len();
            self.spans(index).into_iter().for_each(|span| self.moved.extend_from_slice(&member.order[span]));
            if self.moved[start] != member.order[usize::from(position)] {
                self.moved[start..].reverse();
            }
            let end = self.moved.len();
            (previous, node) = (if end > 1 { self.moved[end - 2] } else { node }, self.moved[end - 1]);
        }
        let (to_end, from_start) = self.moved.split_at(self.moved.len().min(n - last - 1));
        for (start, nodes) in [(last + 1, to_end), (0, from_start)] {
            member.order[start..start + nodes.len()].copy_from_slice(nodes);
            for (at, &node) in (start..).zip(nodes) {
                member.position[usize::from(node)] = at as u16;
            }
        }
        if graph.store().is_skewed() {
            member.skews.set(graph, &member.order);
        }
        self.added.iter().for_each(|&edge| member.patches.look(graph, &self.links, &member.position, edge));
    }
}

/// What a cycle gains before any repair.
#[inline(always)]
pub fn gain<D: Store>(graph: &Graph<D>, set: Set) -> i64 {
    let weight = |[a, b]: Edge| graph.weight(a.into(), b.into());
    let mut gain = set.lost().iter().map(|&edge| weight(edge)).sum();
    set.won(|edge| gain -= weight(edge));
    gain
}

/// Puts an edge on a list, unless that just undoes its place on the opposite one.
#[inline(always)]
fn note([a, b]: Edge, list: &mut Vec<Edge>, opposite: &mut Vec<Edge>) {
    match opposite.iter().position(|&edge| edge == [a, b] || edge == [b, a]) {
        Some(at) => drop(opposite.swap_remove(at)),
        None => list.push([a, b]),
    }
}
