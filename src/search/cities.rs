//! Carries out the strategy for a problem of points or a matrix.

use fastrand::Rng;

use super::budget::Budget;
use super::{exact, population, regions};
use crate::bound::gap::Lengths;
use crate::construct::{localise, quick_tour};
use crate::error::Error;
use crate::graph::MIN_NODES;
use crate::paper::cycles::{self, Stage};
use crate::paper::options::Method;
use crate::pool::Pool;
use crate::problem::Problem;
use crate::problem::model::Model;
use crate::solution::StoppedBy;
use crate::strategy::Settings;
use crate::strategy::{Search, Strategy, Traits};

/// A tour and, for the paper's methods, the mean lengths after and before improvement.
pub type Found = (Vec<usize>, Option<[f64; 2]>);

/// Folds a problem, searches it and unfolds the tour. Every length is reported `less` a part.
pub fn run(problem: &Problem, settings: &Settings, less: f64, budget: &Budget) -> Result<Found, Error> {
    let halt = &|| budget.halted();
    let is_auto = settings.paper.method == Method::Auto;
    let (mut model, folded) = Model::new(problem, is_auto, halt)?;
    budget.set_offset(folded.length - less);
    if folded.may_hide_a_shorter {
        budget.doubt();
    }
    let traits = Traits::of(&model);
    let strategy = Strategy::new(traits, settings, budget.limits.time.is_some());
    budget.log(format_args!("{traits}: {strategy}"));
    let settled = match strategy.search {
        Search::Trivial => Some(model.plain_tour()),
        Search::Exact => Some(exact::solve(&model)),
        _ => None,
    };
    if let Some(tour) = settled {
        if model.len() >= MIN_NODES && Lengths::new(problem, 0.0).is_blurred(model.length(&tour)) {
            budget.doubt();
        }
        budget.stop(StoppedBy::Optimal);
        return Ok((model.unfold(&folded, &tour), None));
    }

    let pool = Pool::new(strategy.threads);
    localise(&mut model, &pool, halt);
    let initial = settings.initial.as_ref().map(|tour| model.fold(tour));
    initial.iter().for_each(|tour| budget.offer(model.length(tour)));
    let rng = Rng::with_seed(settings.seed);
    let first_tour = || quick_tour(&model, settings.sizes.stretch(), &pool);
    let (tour, means) = match strategy.search {
        Search::Paper if !budget.halted() => {
            cycles::run(&model, &settings.paper, initial, settings.seed, &pool, halt, &mut |stage| {
                if let Stage::Finished(best) = stage {
                    budget.offer(best);
                    budget.step();
                }
            })
        }
        Search::Regions(start) if !budget.halted() => {
            (regions::run(&model, initial.unwrap_or_else(first_tour), start, settings.sizes, rng, budget, &pool), None)
        }
        Search::Populations(populations) if !budget.halted() => {
            let (tour, sizes) = (initial.unwrap_or_else(first_tour), settings.sizes);
            let mend = |tour: &mut Vec<u32>, rng| regions::mend(&model, tour, sizes, rng, budget);
            (population::run(&model, tour, populations, &mend, rng, budget, &pool), None)
        }
        _ => (initial.unwrap_or_else(first_tour), None),
    };
    Ok((model.unfold(&folded, &tour), means.map(|means| means.map(|mean| mean + (folded.length - less)))))
}
