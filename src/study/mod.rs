//! The paper's experiments, on any instances: many runs, their statistics, curves and pictures.

mod charts;
pub(crate) mod optima;
mod pictures;
mod report;
mod run;
pub(crate) mod wilcoxon;

use std::fmt::Write;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::error::Error;
use crate::format::Input;
use crate::paper::options::Method;
use crate::paper::options::Paper;
use crate::pool::Pool;
use crate::solver::Solver;
use optima::optimum;
use run::Run;

/// The paper's methods, in its order.
const METHODS: [(Method, &str); 4] = [
    (Method::Distance, "distance"),
    (Method::Global, "global"),
    (Method::Segment, "segment"),
    (Method::Filter, "filter"),
];

/// An instance of a study.
struct Instance {
    /// Its name in tables and file names.
    name: String,
    input: Input,
    /// The optimal length and tour, where known.
    optimum: Option<f64>,
    optimal_tour: Option<Vec<usize>>,
}

/// The paper's four methods on some instances.
///
/// ```
/// use toursift::{Solver, format::Reader, study::Study};
///
/// let table: String = (0..20).map(|i| format!("{i},{}\n", i * i % 7)).collect();
/// let study = Study::new(Solver::new().iterations(20), 1, false);
/// let files = study.instance("small", Reader::new().read(table.as_bytes())?, None).run(|_, _| {})?;
/// let (_, runs) = files.iter().find(|(name, _)| name == "runs.csv").unwrap();
/// assert_eq!(runs.lines().count(), 1 + 4);
/// # Ok::<(), toursift::Error>(())
/// ```
#[must_use]
pub struct Study {
    solver: Solver,
    cycles: u64,
    seeds: Vec<u64>,
    sweeps: bool,
    instances: Vec<Instance>,
}

/// What gaps and shares of edges are measured against.
struct Reference {
    length: f64,
    tour: Vec<usize>,
    /// Whether the length is a known optimum, and whether the tour has that length.
    proven: [bool; 2],
}

/// One set of options, run on every instance with every seed.
struct Trial {
    options: Paper,
    /// The swept option and its value; nothing for the main runs.
    sweep: Option<(&'static str, f64)>,
    /// By instance, then by seed.
    runs: Vec<Run>,
}

/// The results of all runs.
struct Results<'a> {
    study: &'a Study,
    instances: &'a [Instance],
    references: Vec<Reference>,
    /// The four methods first, then the sweeps.
    trials: Vec<Trial>,
}

impl Study {
    /// A study with the solver's iterations, threads and options of the paper's methods. Each run
    /// is repeated with `seeds` seeds, at least one, from the solver's own on. `sweeps` adds the
    /// sweeps of T and q, which take 24 times as long as the rest.
    pub fn new(solver: Solver, seeds: u64, sweeps: bool) -> Self {
        let seeds = (0..seeds.max(1)).map(|offset| solver.settings.seed.wrapping_add(offset)).collect();
        Self { cycles: solver.limits.iterations.unwrap_or(Paper::CYCLES), solver, seeds, sweeps, instances: Vec::new() }
    }

    /// Adds an instance. Gaps are measured against TSPLIB's optimum for its name, or else against
    /// `optimal_tour`, or else against the tour that [`Method::Auto`] finds.
    pub fn instance(mut self, name: &str, input: Input, optimal_tour: Option<Vec<usize>>) -> Self {
        // The name goes into Markdown and CSV, where it must stay plain text.
        let plain = name.replace(|c: char| !c.is_alphanumeric() && !"-.".contains(c), "_");
        let plain = if plain.starts_with('-') { format!("_{plain}") } else { plain };
        self.instances.push(Instance { optimum: optimum(name), name: plain, input, optimal_tour });
        self
    }

    fn trials(&self) -> Vec<Trial> {
        let base = self.solver.settings.paper;
        let trial = |options, sweep| Trial { options, sweep, runs: Vec::new() };
        let mut trials: Vec<Trial> = METHODS.iter().map(|&(method, _)| trial(Paper { method, ..base }, None)).collect();
        // Method 1 has neither T nor q.
        for &(method, _) in METHODS[1..].iter().filter(|_| self.sweeps) {
            trials.extend(
                (20..=500)
                    .step_by(20)
                    .map(|warmup| trial(Paper { method, warmup, ..base }, Some(("T", warmup as f64)))),
            );
            let qs = (65..=95).step_by(5).map(|percent| f64::from(percent) / 100.0);
            trials.extend(qs.map(|q| trial(Paper { method, q, ..base }, Some(("q", q)))));
        }
        trials
    }

    /// Runs everything, and returns the name and contents of each file of the report. `progress`
    /// hears how many steps are done, and of how many.
    ///
    /// # Errors
    /// There is no instance, one has under 8 cities or an invalid tour, or the paper's methods refuse it.
    pub fn run(&self, progress: impl Fn(usize, usize) + Sync) -> Result<Vec<(String, String)>, Error> {
        let instances = &self.instances[..];
        if instances.is_empty() {
            return Err(Error::InvalidOption("a study needs an instance".into()));
        }
        for Instance { name, input, .. } in instances {
            self.solver.clone().method(Method::Filter).check(input.problem())?;
            if input.problem().cities() < 8 {
                return Err(Error::Unsupported(format!("{name} is too small to study: it takes 8 cities or more")));
            }
        }
        let pool = Pool::new(self.solver.settings.threads);
        let mut trials = self.trials();
        let (done, steps) = (AtomicUsize::new(0), instances.len() * (1 + trials.len() * self.seeds.len()));
        let tick = &|| progress(done.fetch_add(1, Ordering::Relaxed) + 1, steps);
        let references = each(&pool, instances, tick, reference)?;
        let mut jobs = Vec::new();
        for trial in &trials {
            jobs.extend(
                (0..instances.len()).flat_map(|index| self.seeds.iter().map(move |&seed| (trial, index, seed))),
            );
        }
        let runs = each(&pool, &jobs, tick, |&(trial, index, seed)| {
            let detail = trial.sweep.is_none().then_some(&references[index].tour[..]);
            Run::new(instances[index].input.problem(), &trial.options, self.cycles, seed, detail)
        })?;
        let mut runs = runs.into_iter();
        trials.iter_mut().for_each(|trial| trial.runs.extend(runs.by_ref().take(instances.len() * self.seeds.len())));
        Results { study: self, instances, references, trials }.files()
    }
}

fn each<T: Sync, R: Send>(
    pool: &Pool,
    items: &[T],
    tick: &(dyn Fn() + Sync),
    job: impl Fn(&T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let mut results: Vec<Option<Result<R, Error>>> = items.iter().map(|_| None).collect();
    pool.for_each(items.iter().zip(&mut results), |(item, result)| {
        *result = Some(job(item));
        tick();
    });
    results.into_iter().flatten().collect()
}

/// The known optimum and tour, and otherwise what `auto` finds.
fn reference(instance: &Instance) -> Result<Reference, Error> {
    let problem = instance.input.problem();
    let tour = match &instance.optimal_tour {
        Some(tour) => tour.clone(),
        None => instance.optimum.into_iter().fold(Solver::new(), Solver::target).solve(problem)?.tour,
    };
    let found = problem.length(&tour)?;
    // A file that only shares a name with a known one has some other optimum.
    let known = instance
        .optimum
        .filter(|&known| known <= found && found <= known * 1.02)
        .or(instance.optimal_tour.as_ref().map(|_| found));
    if found == 0.0 {
        return Err(Error::Unsupported(format!("{} has a tour of length 0, so gaps have no meaning", instance.name)));
    }
    Ok(Reference { length: known.unwrap_or(found), tour, proven: [known.is_some(), known == Some(found)] })
}

impl Results<'_> {
    fn runs<'t>(&self, trial: &'t Trial, instance: usize) -> &'t [Run] {
        let seeds = self.study.seeds.len();
        &trial.runs[instance * seeds..][..seeds]
    }

    /// The mean over the seeds of some figure of an instance's runs.
    fn figure(&self, trial: &Trial, instance: usize, of: impl Fn(&Run) -> f64) -> f64 {
        mean(self.runs(trial, instance).iter().map(of))
    }

    fn gap(&self, instance: usize, length: f64) -> f64 {
        let reference = self.references[instance].length;
        100.0 * (length - reference) / reference.abs()
    }

    /// Each instance's gap in percent for some length of a run.
    fn gaps(&self, trial: &Trial, of: impl Fn(&Run) -> f64) -> Vec<f64> {
        (0..self.instances.len()).map(|instance| self.gap(instance, self.figure(trial, instance, &of))).collect()
    }

    fn files(&self) -> Result<Vec<(String, String)>, Error> {
        let mut files = vec![("runs.csv".into(), self.runs_csv())];
        files.extend(charts::all(self)?);
        files.extend(pictures::all(self));
        let mut report = report::markdown(self);
        for (name, _) in files.iter().filter(|(name, _)| name.ends_with(".svg")) {
            let _ = write!(report, "\n![{0}]({name})\n", name.trim_end_matches(".svg"));
        }
        files.push(("README.md".into(), report));
        Ok(files)
    }

    fn runs_csv(&self) -> String {
        let mut csv = String::from(
            "instance,method,sweep,warmup,q,seed,best_length,mean_length,mean_initial_length,best_gap,mean_gap\n",
        );
        for trial in &self.trials {
            let (Paper { warmup, q, .. }, sweep) = (trial.options, trial.sweep.map_or("", |sweep| sweep.0));
            for (index, Instance { name, .. }) in self.instances.iter().enumerate() {
                for (run, seed) in self.runs(trial, index).iter().zip(&self.study.seeds) {
                    let (method, gaps) = (trial.name(), [run.best, run.mean].map(|length| self.gap(index, length)));
                    let _ = write!(
                        csv,
                        "{name},{method},{sweep},{warmup},{q},{seed},{},{},{}",
                        run.best, run.mean, run.mean_initial
                    );
                    let _ = writeln!(csv, ",{:.4},{:.4}", gaps[0], gaps[1]);
                }
            }
        }
        csv
    }
}

impl Trial {
    fn name(&self) -> &'static str {
        METHODS.iter().find(|(method, _)| *method == self.options.method).map_or("", |(_, name)| name)
    }
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}
