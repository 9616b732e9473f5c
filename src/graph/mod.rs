//! What the kernels see: whole-number weights, candidate lists and fixed edges.

mod assignment;
mod dispatch;
pub mod neighbors;
pub mod order;
pub mod scale;
pub mod store;
pub mod tree;

use crate::pool::{Halt, Pool};
use crate::problem::NONE;
use crate::problem::metric::{Formula, Norm, minus};
use crate::problem::model::{Model, edges};
use crate::tour::all_below;
pub(crate) use dispatch::with_graph;
use neighbors::{Choice, Near};
use scale::{Scale, Scaling};
use store::{Dense, Plane, Store, Wide};
use tree::{Bounds, Tree};

/// Up to here a table of plane distances beats computing them: by 10 to 15% at 1,000 nodes,
/// while at 1,500 it loses 20%.
pub const MAX_DENSE_PLANE: usize = 1_000;
/// Other formulas cost more, so their table pays for longer.
const MAX_TABLED_POINTS: usize = 1_200;
/// Past this a second copy of a matrix costs more memory than its speed is worth.
const MAX_TABLED_MATRIX: usize = 8_192;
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
    /// See [`Scale::floor`].
    pub floor: i64,
    /// See [`Scale::potential`].
    pub potential: Vec<f64>,
    /// See [`Scale::assignment`].
    pub assignment: Vec<u32>,
}

/// A graph with whichever store suits it. `with_graph!` runs generic code on it.
pub enum AnyGraph<'a> {
    /// Small whole weights in a table.
    Dense(Graph<'a, Dense>),
    /// Euclidean distances in the plane.
    Plane(Graph<'a, Plane>),
    /// Everything else.
    Wide(Graph<'a, Wide<'a>>),
}

impl<'a> AnyGraph<'a> {
    /// Chooses a store and builds the lists, for at least [`MIN_NODES`] nodes. `None` if halted.
    pub fn new(model: &'a Model<'a>, choice: Choice, scaling: Scaling, pool: &Pool, halt: Halt) -> Option<Self> {
        let n = model.len();
        let mut scale = Scale::new(model, scaling, halt)?;
        let small = scale.exact && scale.greatest <= Dense::LIMIT;
        // Only these formulas give the same whole numbers whichever way they are computed.
        let plain = matches!(model.formula(), None | Some(Formula::Nearest(_)));
        let mut facts = Facts {
            exact: scale.exact && plain,
            floor: scale.floor(),
            potential: scale.potential.clone(),
            assignment: std::mem::take(&mut scale.assignment),
        };
        if let Some(plane) = plane(model, &scale) {
            facts.exact &= scale.greatest <= Plane::LIMIT;
            return Some(if small && n <= MAX_DENSE_PLANE {
                Self::Dense(Graph::new(model, Dense::from_plane(&plane), facts, choice, pool, halt)?)
            } else {
                Self::Plane(Graph::new(model, plane, facts, choice, pool, halt)?)
            });
        }
        let tabulate = n <= if model.points.is_empty() { MAX_TABLED_MATRIX } else { MAX_TABLED_POINTS };
        Some(if small && tabulate {
            Self::Dense(Graph::new(model, Dense::from_scale(&scale, halt)?, facts, choice, pool, halt)?)
        } else {
            Self::Wide(Graph::new(model, Wide::new(scale, tabulate, halt)?, facts, choice, pool, halt)?)
        })
    }
}

/// The model as a [`Plane`], if it is one and 30 bits tell its edges apart.
pub fn plane(model: &Model, scale: &Scale) -> Option<Plane> {
    let formula = model.formula().filter(|_| model.problem.forbidden.is_empty())?;
    let Bounds { low, high } = Bounds::of(model.points.iter().copied());
    if formula.norm() != Norm::Two || matches!(formula, Formula::Haversine | Formula::Geo) || low[2] != high[2] {
        return None;
    }
    let span = Norm::Two.length(minus(high, low));
    let (origin, factor, bias) = if scale.exact {
        let fits = scale.greatest <= Plane::LIMIT;
        let rounds_up = matches!(formula, Formula::Ceiling | Formula::Att);
        fits.then_some(([0.0; 3], 1.0, if rounds_up { 1.0 - span.max(1e6) * 1e-15 } else { 0.5 }))?
    } else {
        // Neighbours in the spatial order show how long a typical edge is.
        let step = |pair: &[[f64; 3]]| Norm::Two.length(minus(pair[0], pair[1]));
        let blurred = model.points.windows(2).filter(|pair| step(pair) < span * 1e-6).count();
        (span > 1e-200 && blurred <= model.len() / 8).then_some((low, (Plane::LIMIT - 2) as f64 / span, 0.5))?
    };
    let points = model.points.iter().map(|p| [(p[0] - origin[0]) * factor, (p[1] - origin[1]) * factor]);
    Some(Plane::new(points, model.free_end().is_some(), bias))
}

impl<'a, D: Store> Graph<'a, D> {
    /// Builds the lists over a store. `None` if halted.
    ///
    /// # Panics
    /// If the model has under [`MIN_NODES`] nodes, or the store is not of its size.
    pub fn new(model: &'a Model<'a>, store: D, facts: Facts, choice: Choice, pool: &Pool, halt: Halt) -> Option<Self> {
        let n = model.len();
        assert!(n >= MIN_NODES && store.nodes() == n);
        let mate = if model.mate.iter().any(|&mate| mate != NONE) { &model.mate[..] } else { &[] };
        let joinable = if model.directed() { n / 2 - 1 } else { n - 1 - usize::from(!mate.is_empty()) };
        let width = choice.width.clamp(1, joinable);
        let tree = model.formula().map(|formula| Tree::new(&model.points, formula.norm()));
        let near = neighbors::lists(model, &store, tree.as_ref(), Choice { width, ..choice }, pool, halt)?;
        // Unchecked kernels rely on this.
        assert!(near.iter().all(|near| (near.node as usize) < n));
        Some(Self { model, tree, facts, store, near, width, mate })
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
