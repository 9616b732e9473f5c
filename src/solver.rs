//! Options in, a checked solution out.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::error::Error;
use crate::improve::Pivot;
use crate::problem::Problem;
use crate::search::budget::{Budget, Limits};
use crate::search::options::{Base, Improve, Method, Paper};
use crate::search::{self, Settings, Sizes};
use crate::solution::{Progress, Solution, StoppedBy};

/// Seconds for each city that a time limit keeps back to finish, check and measure the tour.
const FINISH_PER_CITY: f64 = 200e-9;
/// More threads than this only cost memory.
const MAX_THREADS: usize = 256;
/// The most candidates of all cities together: 16 GB of lists.
const MAX_LISTED: usize = 1 << 30;

/// A builder for runs. It can be used for any number of problems.
///
/// Without a limit, [`Method::Auto`] stops when it has converged and the paper's methods after
/// 1,000 cycles. Without a time limit, one seed gives one tour on any number of threads.
///
/// ```
/// use std::time::Duration;
/// use toursift::{Metric, Problem, Solver};
///
/// let grid = (0..100).map(|i| [f64::from(i % 10), f64::from(i / 10)]);
/// let problem = Problem::from_points(grid, Metric::Manhattan)?;
/// let solution = Solver::new().time(Duration::from_secs(60)).target(100.0).solve(&problem)?;
/// assert_eq!(solution.length(), 100.0);
/// # Ok::<(), toursift::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Solver {
    pub(crate) settings: Settings,
    limits: Limits,
}

impl Default for Solver {
    fn default() -> Self {
        let settings =
            Settings { paper: Paper::default(), seed: 1, threads: 1, initial: None, sizes: Sizes::default() };
        Self { settings, limits: Limits::default() }
    }
}

/// Defines a builder method, with an example of its call.
macro_rules! setter {
    ($(#[$doc:meta])* $example:literal fn $name:ident($this:ident, $value:ident: $kind:ty) $body:block) => {
        $(#[$doc])*
        ///
        /// ```
        #[doc = concat!("let solver = toursift::Solver::new().", stringify!($name), "(", $example, ");")]
        /// ```
        pub fn $name(mut $this, $value: $kind) -> Self {
            $body
            $this
        }
    };
}

impl Solver {
    /// [`Method::Auto`] with seed 1, one thread and no limit.
    ///
    /// ```
    /// let solver = toursift::Solver::new();
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    setter! {
        /// Chooses the method.
        "toursift::Method::Filter" fn method(self, method: Method) { self.settings.paper.method = method; }
    }
    setter! {
        /// Limits the wall time of [`Solver::solve`]. `Auto` plans its search to use all of it.
        "std::time::Duration::from_millis(500)" fn time(self, time: Duration) { self.limits.time = Some(time.as_secs_f64()); }
    }
    setter! {
        /// Limits the iterations to a number of at least 1. For the paper's methods an iteration is a
        /// cycle. For `Auto` the first is a descent, and each later one a generation or, on more
        /// than 40,000 points, a round over all regions.
        "200" fn iterations(self, iterations: u64) { self.limits.iterations = Some(iterations); }
    }
    setter! {
        /// Also stops at the first tour that is no longer than this.
        "7542.0" fn target(self, length: f64) { self.limits.target = Some(length); }
    }
    setter! {
        /// Chooses the seed.
        "7" fn seed(self, seed: u64) { self.settings.seed = seed; }
    }
    setter! {
        /// Chooses the number of threads; 0 is one for each core. Without the `parallel` feature
        /// there is always one.
        "0" fn threads(self, threads: usize) {
            let cores = || std::thread::available_parallelism().map_or(1, usize::from);
            self.settings.threads = if threads == 0 { cores() } else { threads }.min(MAX_THREADS);
        }
    }
    setter! {
        /// Starts from a tour. The result is never longer.
        "[0, 2, 1, 3]" fn initial(self, tour: impl Into<Vec<usize>>) { self.settings.initial = Some(tour.into()); }
    }
    setter! {
        /// The paper's α, above 0 and up to 1: the chance that method 1 takes the nearest open city.
        /// The default is 0.8.
        "0.85" fn alpha(self, alpha: f64) { self.settings.paper.alpha = alpha; }
    }
    setter! {
        /// The paper's q, from 0 to 1: the chance that the learned pick takes its favourite. The
        /// default is 0.8.
        "0.9" fn q(self, q: f64) { self.settings.paper.q = q; }
    }
    setter! {
        /// The paper's T: how many first cycles use method 1. The default is 100.
        "50" fn warmup(self, cycles: u64) { self.settings.paper.warmup = cycles; }
    }
    setter! {
        /// How many of a city's nearest the local search of the paper's methods tries, at least 1.
        /// The default is 10.
        "8" fn neighbors(self, neighbors: usize) { self.settings.paper.neighbors = neighbors; }
    }
    setter! {
        /// The order of 2-opt's moves in the paper's methods.
        "toursift::Pivot::Tour" fn pivot(self, pivot: Pivot) { self.settings.paper.pivot = pivot; }
    }
    setter! {
        /// The tour that the paper's methods 3 and 4 rebuild.
        "toursift::Base::Best" fn base(self, base: Base) { self.settings.paper.base = base; }
    }
    setter! {
        /// The local search of the paper's methods.
        "toursift::Improve::LinKernighan" fn improve(self, improve: Improve) { self.settings.paper.improve = improve; }
    }

    /// Searches for a short tour.
    ///
    /// # Errors
    /// An option is out of range, the initial tour is invalid, no tour can hold the fixed edges
    /// and ends, the method cannot serve the problem, or no tour avoiding the forbidden edges was
    /// found.
    ///
    /// ```
    /// # use toursift::{Problem, Solver};
    /// let problem = Problem::from_matrix([[0.0, 1.0, 9.0], [9.0, 0.0, 1.0], [1.0, 9.0, 0.0]])?;
    /// assert_eq!(Solver::new().solve(&problem)?.tour(), [0, 1, 2]);
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn solve(&self, problem: &Problem) -> Result<Solution, Error> {
        self.solve_with(problem, |_| ControlFlow::Continue(()))
    }

    /// [`Solver::solve`] with an observer. It is called after each iteration and about every 20 ms
    /// within one, from any of the run's threads. When it breaks, the best tour so far is returned.
    ///
    /// # Errors
    /// As [`Solver::solve`].
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// # use toursift::{Metric, Problem, Solver, StoppedBy};
    /// # let problem = Problem::from_points((0..99).map(|i| [f64::from(i), f64::from(i * i % 31)]), Metric::Euclidean)?;
    /// let solution = Solver::new().solve_with(&problem, |progress| match progress.best_length {
    ///     Some(_) => ControlFlow::Break(()),
    ///     None => ControlFlow::Continue(()),
    /// })?;
    /// assert_eq!(solution.stopped_by(), StoppedBy::Interrupted);
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn solve_with(
        &self,
        problem: &Problem,
        observer: impl FnMut(&Progress) -> ControlFlow<()> + Send,
    ) -> Result<Solution, Error> {
        let observer = Mutex::new(observer);
        self.run(problem, &|progress| observer.lock().map_or(ControlFlow::Break(()), |mut observer| observer(progress)))
    }

    fn run(&self, problem: &Problem, observer: search::budget::Observer) -> Result<Solution, Error> {
        let start = Instant::now();
        let is_paper = self.settings.paper.method != Method::Auto;
        let mut limits = self.limits;
        limits.time = limits.time.map(|time| time - FINISH_PER_CITY * problem.cities() as f64);
        if is_paper && limits.time.is_none() {
            limits.iterations.get_or_insert(Paper::CYCLES);
        }
        let budget = Budget::new(limits, observer);
        self.check(problem)?;
        let initial =
            self.settings.initial.as_ref().map(|tour| problem.length(tour).map(|length| (tour, length))).transpose()?;

        let (mut tour, means) = search::run(problem, &self.settings, &budget)?;
        // A search that planned its own end by the clock has not yet noted why it ended.
        budget.halted();
        let mut length = match problem.length(&tour) {
            Ok(length) => length,
            Err(_) if problem.check(&tour).is_ok() => f64::INFINITY,
            Err(fault) => return Err(fault),
        };
        // The search compares rounded weights, and the promise is about the real ones.
        if let Some((given, given_length)) = initial.filter(|&(_, given)| given < length) {
            (tour, length) = (given.clone(), given_length);
            let first = tour.iter().position(|&city| problem.open || city == problem.start.unwrap_or(0) as usize);
            tour.rotate_left(first.unwrap_or(0));
        }
        if length.is_infinite() {
            return Err(Error::NoTour);
        }
        let (iterations, stopped_by) = (budget.iterations(), budget.stop(StoppedBy::Converged));
        let means = is_paper.then(|| means.unwrap_or([length; 2]));
        Ok(Solution { tour, length, elapsed: start.elapsed(), iterations, stopped_by, means })
    }

    pub(crate) fn check(&self, problem: &Problem) -> Result<(), Error> {
        let Paper { method, alpha, q, neighbors, .. } = self.settings.paper;
        let listed = neighbors.min(problem.cities()).saturating_mul(problem.cities());
        let rules = [
            (alpha > 0.0 && alpha <= 1.0, "alpha must be above 0 and at most 1"),
            ((0.0..=1.0).contains(&q), "q must be from 0 to 1"),
            (
                neighbors > 0 && listed <= MAX_LISTED,
                "neighbors must be at least 1, and at most 2^30 for all cities together",
            ),
            (self.limits.iterations != Some(0), "iterations must be at least 1"),
            (!self.limits.target.is_some_and(f64::is_nan), "the target must be a number"),
        ];
        if let Some((_, rule)) = rules.iter().find(|(holds, _)| !holds) {
            return Err(Error::InvalidOption((*rule).into()));
        }
        if method != Method::Auto && (problem.directed || problem.has_gaps()) {
            let kind = if problem.directed { "an asymmetric problem" } else { "missing or forbidden edges" };
            return Err(Error::Unsupported(format!("the paper's methods cannot serve {kind}: use the method auto")));
        }
        Ok(())
    }
}
