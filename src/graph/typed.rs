//! A graph on one kind of store.

use std::sync::OnceLock;

use crate::candidates::guide::Guide;
use crate::candidates::neighbors::{self, Choice, Near};
use crate::candidates::scan;
use crate::pool::{Halt, Pool};
use crate::problem::NONE;
use crate::problem::model::{Model, edges};
use crate::spatial::tree::Tree;
use crate::tour::all_below;
use crate::weights::potential::Potentials;
use crate::weights::rows::Rows;
use crate::weights::store::Store;

/// The fewest nodes that the kernels work on.
pub const MIN_NODES: usize = 4;

/// A model made ready for search.
pub struct Graph<'a, D: Store> {
    /// The model.
    pub model: &'a Model<'a>,
    /// The index of the points, if there are points.
    pub tree: Option<Tree<'a>>,
    /// What the weights say of the model's.
    pub facts: Facts,
    guide: OnceLock<Guide<D::Cell>>,
    store: D,
    near: Vec<Near<D::Cell>>,
    width: usize,
    /// The model's mates, or nothing if it has none.
    mate: &'a [u32],
}

/// How a graph's weights relate to its model's.
#[derive(Default)]
pub struct Facts {
    /// Whether every tour's length in the graph differs from that in the model by one constant.
    pub exact: bool,
    /// See [`Scale::floor`](crate::weights::scale::Scale::floor).
    pub floor: i64,
    /// Empty for points.
    pub potentials: Potentials,
}

impl<'a, D: Store> Graph<'a, D> {
    /// Builds the lists over a store. `None` if halted.
    ///
    /// # Panics
    /// If the model has under [`MIN_NODES`] nodes, or the store is not of its size.
    pub fn new(model: &'a Model<'a>, store: D, facts: Facts, choice: Choice, pool: &Pool, halt: Halt) -> Option<Self> {
        let n = model.len();
        let joinable = if model.directed() { n / 2 - 1 } else { n - 1 - usize::from(model.has_mates()) };
        let choice = Choice { width: choice.width.clamp(1, joinable), ..choice };
        let tree = model.formula().map(|formula| Tree::new(&model.points, &model.departs, formula.norm()));
        let near = match &tree {
            Some(tree) => neighbors::lists(model, &store, tree, choice, pool, halt)?,
            None => scan::lists(Rows::new(model)?, &facts.potentials.of_node, &store, choice, pool, halt)?,
        };
        Some(Self { tree, ..Self::with_lists(model, store, facts, near) })
    }

    /// A graph with given lists of one length, one after the other.
    ///
    /// # Panics
    /// As [`Self::new`], or if a list names no node.
    pub fn with_lists(model: &'a Model<'a>, store: D, facts: Facts, near: Vec<Near<D::Cell>>) -> Self {
        let n = model.len();
        // Unchecked kernels rely on this.
        assert!(n >= MIN_NODES && store.nodes() == n && near.iter().all(|near| (near.node as usize) < n));
        let mate = if model.has_mates() { &model.mate[..] } else { &[] };
        Self { model, tree: None, facts, store, width: near.len() / n, near, mate, guide: OnceLock::new() }
    }

    /// The number of nodes.
    #[inline(always)]
    pub fn nodes(&self) -> usize {
        self.store.nodes()
    }

    /// The weight between two nodes.
    #[inline(always)]
    pub fn weight(&self, a: u32, b: u32) -> i64 {
        self.store.get(a, b)
    }

    /// The store.
    #[inline(always)]
    pub fn store(&self) -> &D {
        &self.store
    }

    /// A node's candidates, cheapest first. Each is below [`Self::nodes`].
    #[inline(always)]
    pub fn near(&self, node: u32) -> &[Near<D::Cell>] {
        &self.near[node as usize * self.width..][..self.width]
    }

    /// The guide to all candidates, made when first asked for. Directed weights have had their
    /// potentials taken off already.
    pub fn guide(&self) -> &Guide<D::Cell> {
        self.guide.get_or_init(|| Guide::new(self.model, &self.near, self.width, !self.model.directed()))
    }

    /// [`Self::guide`] for a graph whose searches all keep to the `width` nearest candidates, without duals.
    pub fn nearest_only(&self, width: usize) -> &Guide<D::Cell> {
        self.guide.get_or_init(|| Guide::new(self.model, &self.near, width, false))
    }

    /// Whether any edge is fixed.
    #[inline(always)]
    pub fn has_fixed(&self) -> bool {
        !self.mate.is_empty()
    }

    /// The length of each candidate list.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    /// The node that a fixed edge joins to this one.
    #[inline(always)]
    pub fn mate(&self, node: u32) -> Option<u32> {
        self.mate.get(node as usize).copied().filter(|&mate| mate != NONE)
    }

    /// Whether every tour must hold this edge.
    #[inline(always)]
    pub fn is_fixed(&self, a: u32, b: u32) -> bool {
        self.mate.get(a as usize) == Some(&b)
    }

    /// [`Self::length`], but on a [skewed](Store::is_skewed) graph twice the length of the better way round.
    pub fn best_length(&self, tour: &[u32]) -> i64 {
        let skew = || edges(tour).map(|(a, b)| self.store.skew(a, b)).sum::<i64>().abs();
        self.length(tour) - if self.store.is_skewed() { skew() } else { 0 }
    }

    /// The length of a tour without its fixed edges.
    pub fn length(&self, tour: &[u32]) -> i64 {
        if self.has_fixed() {
            return edges(tour).filter(|&(a, b)| !self.is_fixed(a, b)).map(|(a, b)| self.weight(a, b)).sum();
        }
        assert!(all_below(tour, self.nodes()));
        let (mut length, mut a) = (0, tour.last().copied().unwrap_or(0));
        // SAFETY: just checked.
        let mut add = |&b: &u32| length += unsafe { self.store.get_unchecked(std::mem::replace(&mut a, b), b) };
        let (blocks, rest) = tour.as_chunks::<8>();
        blocks.iter().for_each(|block| block.iter().for_each(&mut add));
        rest.iter().for_each(add);
        length
    }
}
