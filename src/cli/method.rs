//! The flags of the paper's methods, shared by `solve` and `study`.

use crate::{Base, Improve, Pivot, Solver};
use clap::ValueEnum;

#[derive(clap::Args)]
#[command(next_help_heading = "The paper's methods")]
pub struct PaperArgs {
    /// The chance that method 1 takes the nearest open city [default: 0.8]
    #[arg(long, value_name = "A")]
    alpha: Option<f64>,
    /// The chance that the learned pick takes its favourite [default: 0.8]
    #[arg(long)]
    q: Option<f64>,
    /// How many first cycles use method 1 [default: 100]
    #[arg(long, value_name = "T")]
    warmup: Option<u64>,
    /// How many of a city's nearest the local search tries [default: 10]
    #[arg(long, value_name = "K")]
    neighbors: Option<usize>,
    /// The order of 2-opt's moves [default: city]
    #[arg(long)]
    pivot: Option<PivotArg>,
    /// The tour that segment and filter rebuild [default: previous]
    #[arg(long)]
    base: Option<BaseArg>,
    /// The local search [default: 2opt]
    #[arg(long)]
    improve: Option<ImproveArg>,
}

#[derive(Clone, Copy, ValueEnum)]
enum PivotArg {
    First,
    City,
    Tour,
}

#[derive(Clone, Copy, ValueEnum)]
enum BaseArg {
    Previous,
    Best,
}

#[derive(Clone, Copy, ValueEnum)]
enum ImproveArg {
    #[value(name = "2opt")]
    TwoOpt,
    Lk,
}

impl PaperArgs {
    pub fn any_given(&self) -> bool {
        let numbers = self.alpha.is_some() || self.q.is_some() || self.warmup.is_some() || self.neighbors.is_some();
        numbers || self.pivot.is_some() || self.base.is_some() || self.improve.is_some()
    }

    pub fn solver(&self) -> Solver {
        let pivot = self.pivot.map(|pivot| match pivot {
            PivotArg::First => Pivot::First,
            PivotArg::City => Pivot::City,
            PivotArg::Tour => Pivot::Tour,
        });
        let base = self.base.map(|base| match base {
            BaseArg::Previous => Base::Previous,
            BaseArg::Best => Base::Best,
        });
        let improve = self.improve.map(|improve| match improve {
            ImproveArg::TwoOpt => Improve::TwoOpt,
            ImproveArg::Lk => Improve::LinKernighan,
        });
        let solver = Solver::new().pivot(pivot.unwrap_or_default()).base(base.unwrap_or_default());
        let solver = self.alpha.into_iter().fold(solver.improve(improve.unwrap_or_default()), Solver::alpha);
        let solver = self.q.into_iter().fold(solver, Solver::q);
        let solver = self.warmup.into_iter().fold(solver, Solver::warmup);
        self.neighbors.into_iter().fold(solver, Solver::neighbors)
    }
}
