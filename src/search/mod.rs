//! Policy: which kernel runs when, and for how long.

pub mod budget;
mod cut;
pub mod engine;
mod exact;
pub mod options;
pub mod paper;
mod partition;
pub mod population;
mod region;
mod stitch;
mod whole;

use fastrand::Rng;

use crate::error::Error;
use crate::graph::MIN_NODES;
use crate::graph::order::{arrange, quick_tour};
use crate::pool::Pool;
use crate::problem::Problem;
use crate::problem::model::Model;
use crate::solution::StoppedBy;
use budget::Budget;
use options::{Method, Paper};

/// Which of `auto`'s searches takes which size. Tests lower these, to reach every search with
/// problems small enough to check.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    /// Whether tiny problems are solved exactly.
    pub exact: bool,
    /// The most points that are searched in one piece.
    pub whole: usize,
    /// The nodes in a region.
    pub region: usize,
}

impl Default for Sizes {
    fn default() -> Self {
        Self { exact: true, whole: 40_000, region: 8_000 }
    }
}

/// Everything that steers a search but its limits.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The method, and its options if it is one of the paper's.
    pub paper: Paper,
    /// The seed.
    pub seed: u64,
    /// At least 1.
    pub threads: usize,
    /// A checked tour to start from.
    pub initial: Option<Vec<usize>>,
    /// See [`Sizes`].
    pub sizes: Sizes,
}

/// Folds a problem, searches it and unfolds the tour. For the paper's methods it also returns the
/// mean lengths after and before improvement.
pub fn run(problem: &Problem, settings: &Settings, budget: &Budget) -> Result<(Vec<usize>, Option<[f64; 2]>), Error> {
    let halt = &|| budget.halted();
    let is_auto = settings.paper.method == Method::Auto;
    let (mut model, folded) = Model::new(problem, is_auto, halt)?;
    budget.set_offset(folded.length);
    let settled = match model.len() {
        ..MIN_NODES => Some(model.plain_tour()),
        _ if is_auto && settings.sizes.exact => exact::solve(&model),
        _ => None,
    };
    if let Some(tour) = settled {
        budget.stop(StoppedBy::Optimal);
        return Ok((model.unfold(&folded, &tour), None));
    }

    // The paper's loop is serial; only a large set-up has work for other threads.
    let pool = Pool::new(if is_auto || model.len() > 10_000 { settings.threads } else { 1 });
    if !model.points.is_empty() {
        arrange(&mut model, &pool, halt);
    }
    let initial = settings.initial.as_ref().map(|tour| model.fold(tour));
    initial.iter().for_each(|tour| budget.offer(model.length(tour)));
    let rng = Rng::with_seed(settings.seed);
    let first_tour = || quick_tour(&model, settings.sizes.region.next_power_of_two(), &pool);
    let (tour, means) = if budget.halted() {
        (initial.unwrap_or_else(first_tour), None)
    } else if !is_auto {
        paper::run(&model, &settings.paper, initial, settings.seed, budget, &pool, &mut |_| {})
    } else if model.points.len() > settings.sizes.whole {
        (partition::run(&model, initial.unwrap_or_else(first_tour), settings.sizes.region, rng, budget, &pool), None)
    } else {
        (whole::run(&model, initial.unwrap_or_else(first_tour), rng, budget, &pool), None)
    };
    Ok((model.unfold(&folded, &tour), means.map(|means| means.map(|mean| mean + folded.length))))
}
