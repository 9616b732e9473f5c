//! Turns a model's real weights into whole numbers that rank tours the same way.
//!
//! A *potential* is taken off every edge at a node, which shortens every tour alike. That removes
//! negative weights and any large part that the weights share. What is left is used as it is if
//! it is whole, and is otherwise stretched over as many bits as a tour's sum leaves free.

use super::assignment::assign;
use super::tree::Bounds;
use crate::pool::Halt;
use crate::problem::NONE;
use crate::problem::metric::minus;
use crate::problem::model::Model;

/// The assignment problem takes up to cubic time; past this many nodes it costs more than it gives.
const MAX_ASSIGNED: usize = 4_000;

/// How much a scale may change the weights.
#[derive(Clone, Copy, Debug)]
pub struct Scaling {
    /// Whether each node may have its own potential, which changes who is nearest.
    pub potentials: bool,
    /// Weights above this, less their potentials, need not be told apart: a known tour is shorter.
    pub ceiling: f64,
}

/// The whole-number weights of a model.
pub struct Scale<'a> {
    /// The model.
    pub model: &'a Model<'a>,
    /// Empty for points.
    pub potential: Vec<f64>,
    /// For a directed model, each node's partner in a cheapest assignment, if one was found.
    pub assignment: Vec<u32>,
    factor: f64,
    top: i64,
    /// The weight of a forbidden edge, which is more than that of any tour without one.
    barred: i64,
    /// No weight is greater.
    pub greatest: i64,
    /// Whether the weights are the model's own, less the potentials.
    pub exact: bool,
}

impl<'a> Scale<'a> {
    /// Scales a model. `None` if halted.
    pub fn new(model: &'a Model<'a>, scaling: Scaling, halt: Halt) -> Option<Self> {
        let mut scale = Self {
            model,
            potential: Vec::new(),
            assignment: Vec::new(),
            factor: 1.0,
            top: 0,
            barred: 0,
            greatest: 0,
            exact: true,
        };
        let (widest, whole, gaps) = match model.formula() {
            Some(formula) => {
                let Bounds { low, high } = Bounds::of(model.points.iter().copied());
                let widest = formula.weight_of_span(formula.norm().length(minus(high, low)));
                (widest, formula.is_whole(), !model.problem.forbidden.is_empty())
            }
            None => scale.reduce(scaling.potentials, halt)?,
        };
        let n = model.len() as i64 + 1;
        let room = (1 << 61) / n / if gaps { n } else { 1 };
        let kept = widest.min(scaling.ceiling);
        scale.exact = kept == 0.0 || (whole && kept <= room as f64);
        scale.top = if scale.exact { kept.ceil() as i64 } else { room };
        if !scale.exact {
            scale.factor = (room as f64 / kept).min(f64::MAX);
        }
        scale.barred = if gaps { (scale.top + 1) * n } else { scale.top };
        scale.greatest = scale.barred;
        scale.exact &= kept == widest;
        Some(scale)
    }

    /// Finds the potentials of a matrix. Returns the widest weight left, whether all are whole,
    /// and whether any is forbidden.
    fn reduce(&mut self, each_node: bool, halt: Halt) -> Option<(f64, bool, bool)> {
        let model = self.model;
        let n = model.len() as u32;
        let row = |a: u32| (0..n).filter(move |&b| model.joinable(a, b)).map(move |b| (b as usize, model.weight(a, b)));
        let (mut whole, mut gaps) = (true, false);
        let mut least = Vec::with_capacity(model.len());
        for a in 0..n {
            let mut low = f64::INFINITY;
            // The free end's zeros say nothing of what a node's real edges cost.
            for (_, weight) in row(a).filter(|&(b, _)| model.city[b] != NONE) {
                gaps |= weight.is_infinite();
                whole &= weight.is_infinite() || weight == (weight as i64) as f64;
                low = low.min(weight);
            }
            least.push(if low.is_finite() { low } else { 0.0 });
            (!halt()).then_some(())?;
        }
        let real = |a: &usize| model.city[*a] != NONE;
        if !each_node {
            let lowest = (0..least.len()).filter(real).map(|a| least[a]).fold(f64::INFINITY, f64::min);
            least.fill(lowest);
        }
        self.potential = least.iter().map(|low| if whole { (low / 2.0).floor() } else { low / 2.0 }).collect();

        // Each node in turn takes what is left of its cheapest edge. The free end goes first, as
        // its edges may have become negative.
        let free = (0..n).filter(|&a| !real(&(a as usize)));
        free.clone().for_each(|a| self.potential[a as usize] = 0.0);
        for a in free.chain((0..n).filter(|_| each_node)) {
            let slack = row(a).map(|(b, weight)| weight - self.potential[b]).fold(f64::INFINITY, f64::min);
            if slack.is_finite() {
                self.potential[a as usize] = slack;
            }
            (!halt()).then_some(())?;
        }
        if each_node && model.directed() && model.len() <= MAX_ASSIGNED {
            self.assignment = assign(model, &mut self.potential, halt).unwrap_or_default();
        }

        let mut widest = 0.0;
        for a in 0..n {
            let left = row(a).map(|(b, weight)| weight - (self.potential[a as usize] + self.potential[b]));
            widest = left.filter(|weight| weight.is_finite()).fold(widest, f64::max);
            (!halt()).then_some(())?;
        }
        Some((widest, whole, gaps))
    }

    /// A tour shorter than this is the best there is if the scale is exact. Otherwise it is so far
    /// below the widest weight that a scale with a lower ceiling would tell more tours apart.
    pub fn floor(&self) -> i64 {
        match self.model.formula() {
            None if !self.exact && self.factor != 1.0 => (self.top >> 12).max(1),
            _ => 1,
        }
    }

    /// The weight between two nodes.
    #[inline(never)]
    pub fn weight(&self, a: u32, b: u32) -> i64 {
        let model = self.model;
        let real = match model.formula() {
            Some(_) if model.problem.forbids(model.city[a as usize], model.city[b as usize]) => f64::INFINITY,
            Some(_) => model.rough_weight(a, b),
            None if !model.joinable(a, b) => 0.0,
            None => model.weight(a, b) - (self.potential[a as usize] + self.potential[b as usize]),
        };
        if real.is_infinite() { self.barred } else { ((real * self.factor + 0.5) as i64).clamp(0, self.top) }
    }

    /// All weights, row after row. `None` if halted.
    pub fn table<T>(&self, halt: Halt, cell: impl Fn(i64) -> T) -> Option<Vec<T>> {
        let n = self.model.len() as u32;
        let mut cells = Vec::with_capacity(n as usize * n as usize);
        for a in 0..n {
            cells.extend((0..n).map(|b| cell(self.weight(a, b))));
            (!halt()).then_some(())?;
        }
        Some(cells)
    }
}
