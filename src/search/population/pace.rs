//! Sets how fast a population accepts children, so that it converges just as its time ends.
//!
//! A slower population ends on a shorter tour, and one that is cut short on a far longer one. The
//! entropy of its edge counts falls about evenly to nearly nothing, so the rate follows the ratio of
//! how fast it must fall to how fast it does.

use crate::strategy::tuning::{FASTEST_RATE, LAPS_TO_MERGE, MAX_RATE_CHANGE, SLOWEST_RATE};

/// The rate of one population.
pub struct Pace {
    rate: f64,
    limits: [f64; 2],
    until: f64,
    /// The time and the entropy at the start of the last generation.
    last: Option<(f64, f64)>,
    lap: f64,
}

impl Pace {
    /// A pace that starts at the `usual` rate. It only `may_slow` where no other population will get the time.
    pub fn new(usual: f64, may_slow: bool, until: f64) -> Self {
        Self {
            rate: usual,
            limits: [if may_slow { SLOWEST_RATE * usual } else { usual }, FASTEST_RATE],
            until,
            last: None,
            lap: 0.0,
        }
    }

    /// Whether there is only time left to merge.
    pub fn is_late(&mut self, now: f64) -> bool {
        self.lap = self.last.map_or(0.0, |(then, _)| now - then);
        now + LAPS_TO_MERGE * self.lap >= self.until
    }

    /// The rate for the generation that starts now.
    pub fn rate(&mut self, now: f64, entropy: f64) -> f64 {
        if let Some((_, before)) = self.last.replace((now, entropy)).filter(|_| self.until.is_finite()) {
            let needed = entropy / (self.until - now) * self.lap;
            let change = (needed / (before - entropy).max(1e-9)).clamp(1.0 / MAX_RATE_CHANGE, MAX_RATE_CHANGE);
            self.rate = (self.rate * change).clamp(self.limits[0], self.limits[1]);
        }
        self.rate
    }
}
