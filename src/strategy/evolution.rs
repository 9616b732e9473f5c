//! How a population evolves, which is where directed problems differ from symmetric ones.

use std::fmt;

use super::traits::Traits;
use super::tuning::{
    CANDIDATES, CAREFUL_RATE, DEPTH, DIRECTED_CANDIDATES, DIRECTED_MEMBER_DEPTH, DIRECTED_STARTING_FRACTION,
    LIGHT_CANDIDATES, MAX_SKEW, MAX_START_SKEW, MEAN_FRACTION, MIN_RATE, RATE, START_PER_CITY, STARTING_FRACTION,
    STARTING_FRACTION_PER_MEMBER,
};

/// What a graph is built for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// One descent, which fewer candidates serve.
    Descent,
    /// Populations and kicks.
    Search,
}

/// The choices within one population.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Evolution {
    /// The candidates of a node.
    pub candidates: usize,
    /// The exchanges in a move that improves a new member.
    pub depth: usize,
    /// Whether a stalled population goes on to E-sets of several AB-cycles.
    pub e_sets: bool,
    directed: bool,
}

impl Evolution {
    /// The choices for a problem.
    pub fn new(Traits { directed, .. }: Traits, purpose: Purpose) -> Self {
        let (candidates, depth) = match purpose {
            _ if directed => (DIRECTED_CANDIDATES, DIRECTED_MEMBER_DEPTH),
            Purpose::Descent => (LIGHT_CANDIDATES, DEPTH),
            Purpose::Search => (CANDIDATES, DEPTH),
        };
        Self { candidates, depth, e_sets: directed, directed }
    }

    /// The fraction of its time in which a population of a planned size may grow.
    pub fn starting_fraction(self, members: usize) -> f64 {
        let [most, least] = STARTING_FRACTION;
        let own = most - (members as f64 * STARTING_FRACTION_PER_MEMBER).min(most - least);
        if self.directed { DIRECTED_STARTING_FRACTION } else { own }
    }

    /// The usual fraction of its tries that a generation accepts. A `hasty` population is far from the optimum.
    pub fn rate(self, members: usize, hasty: bool) -> f64 {
        if self.directed || !hasty { (CAREFUL_RATE / members as f64).clamp(MIN_RATE, RATE) } else { RATE }
    }
}

/// How much of its search a directed matrix spends on the mean of its two directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mean {
    /// Every tour is as long as its reverse.
    Throughout,
    /// Kicks on the true weights follow.
    Mostly,
    /// The directed search follows.
    First,
}

impl Mean {
    /// The part of the mean at some skew, which is measured on the candidate lists.
    pub fn of(skew: f64) -> Option<Self> {
        match skew {
            0.0 => Some(Self::Throughout),
            ..=MAX_SKEW => Some(Self::Mostly),
            ..=MAX_START_SKEW => Some(Self::First),
            _ => None,
        }
    }

    /// When its search ends, if it starts `now`.
    pub fn until(self, now: f64, limit: f64, cities: usize) -> f64 {
        match self {
            Self::Throughout => limit,
            Self::Mostly => now + MEAN_FRACTION * (limit - now),
            Self::First => now.midpoint(limit).min(now + START_PER_CITY * cities as f64),
        }
    }
}

impl fmt::Display for Mean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Throughout => "throughout",
            Self::Mostly => "for most of the time",
            Self::First => "first",
        })
    }
}
