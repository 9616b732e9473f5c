//! The threads of a search, each with its scratch space.

use fastrand::Rng;

use crate::construct::Builder;
use crate::eax::Eax;
use crate::graph::Graph;
use crate::local_search::LinKernighan;
use crate::pool::{Halt, Pool};
use crate::strategy::{Evolution, Purpose, Traits};
use crate::tour::Tour;
use crate::weights::store::Store;

/// What one thread needs to start, improve and cross tours.
pub struct Worker<'g, D: Store> {
    /// Starts tours.
    pub builder: Builder,
    /// Improves them.
    pub search: LinKernighan<'g, D>,
    /// Crosses them.
    pub eax: Eax<'g, D>,
    /// The tour in hand.
    pub tour: Tour,
}

/// A worker for each thread, and what they share.
pub struct Workers<'g, D: Store> {
    /// The graph.
    pub graph: &'g Graph<'g, D>,
    /// How its populations evolve.
    pub evolution: Evolution,
    /// At least one.
    pub all: Vec<Worker<'g, D>>,
    pool: &'g Pool,
    /// Ends work early.
    pub halt: Halt<'g>,
    /// The source of every seed.
    pub rng: Rng,
}

impl<'g, D: Store> Workers<'g, D> {
    /// A worker for each thread of the pool.
    pub fn new(graph: &'g Graph<'g, D>, pool: &'g Pool, halt: Halt<'g>, rng: Rng) -> Self {
        let worker = |_| Worker {
            builder: Builder::new(graph),
            search: LinKernighan::new(graph, graph.guide()),
            eax: Eax::new(graph),
            tour: Tour::identity(graph.nodes()),
        };
        Self {
            graph,
            evolution: Evolution::new(Traits::of(graph.model), Purpose::Search),
            all: (0..pool.threads()).map(worker).collect(),
            pool,
            halt,
            rng,
        }
    }

    /// Runs a job on each item unless halted. Its random numbers depend on the item's place and
    /// not on the thread, which is why a seed gives one tour on any number of threads.
    pub fn each<T: Send>(&mut self, items: &mut [T], job: impl Fn(&mut Worker<'g, D>, usize, &mut T, &mut Rng) + Sync) {
        let seeds: Vec<Rng> = items.iter().map(|_| self.rng.fork()).collect();
        let halt = self.halt;
        self.pool.for_each_with(
            &mut self.all,
            items.iter_mut().zip(seeds).enumerate(),
            |worker, (index, (item, mut rng))| {
                if !halt() {
                    job(worker, index, item, &mut rng);
                }
            },
        );
    }
}
