//! Closes the gap that an ascent leaves, by cuts and by branching on edges.
//!
//! A proof shows that no tour is within a limit, or finds those that are. There is no linear
//! programme: cuts get multipliers as the nodes do, and the mean of an ascent's trees stands in for a
//! fractional tour.

mod branch;
mod climb;
mod combs;
mod core;
mod dual;
mod raise;
mod swaps;
#[cfg(test)]
mod tests;
mod twins;
mod waiting;

use self::core::Core;
use super::held_karp::ascent::Ascent;
use crate::pool::Halt;
use branch::Branch;
use raise::Raiser;
use waiting::Waiting;

/// The steps of an ascent: at the root, after new cuts in a branch, and in a new branch.
const ROOT_STEPS: usize = 200;
const CUT_STEPS: usize = 60;
const CHILD_STEPS: usize = 50;
/// The searches for combs in a round at the root. A branch has one.
const ROOT_SEARCHES: usize = 2;
/// The levels of a search for combs, at the root and in a branch.
const ROOT_LEVELS: usize = 20;
const LEVELS: usize = 14;
/// The root is split after this many rounds in a row that each closed less than this fraction of its gap.
const MAX_IDLE: usize = 5;
const MIN_GAIN: f64 = 0.01;
/// The edges that are tried for a split: few if the branch has less than this fraction of the first gap left.
const TRIES: [usize; 2] = [4, 8];
const NEARLY_CLOSED: f64 = 0.1;
/// An edge that has not been tried counts as half a try that gained this many times the usual.
const OPTIMISM: f64 = 1.5;

/// A proof that can be put down and taken up again.
pub struct Proof {
    raiser: Raiser,
    /// The root until it is split, and its idle rounds.
    root: Option<(Branch, usize)>,
    waiting: Waiting,
    /// For each edge, what leaving it out and holding it have gained, and how far they moved its usage.
    history: Vec<[[f64; 2]; 2]>,
}

impl Proof {
    /// Starts on the tours of a model that are no longer than `limit`, from an ascent with a finite bound.
    /// Lengths differ by `grain` or more. `None` if too many edges may be in such tours, or if halted.
    pub fn new(ascent: &mut Ascent, limit: f64, grain: f64, halt: Halt) -> Option<Self> {
        let core = Core::new(ascent, limit, halt)?;
        let root = Some((Branch::root(&core, twins::classes(&ascent.relaxed.model, halt)), 0));
        let (history, limit) = (vec![[[0.0; 2]; 2]; core.edges.len()], limit - core.base);
        Some(Self { raiser: Raiser::new(core, limit, grain), root, waiting: Waiting::default(), history })
    }

    fn lowest(&self) -> f64 {
        self.root.as_ref().map_or_else(|| self.waiting.bound(), |root| root.0.bound)
    }

    /// No tour of the model is shorter.
    pub fn bound(&self) -> f64 {
        self.lowest().min(self.raiser.limit) + self.raiser.core.base
    }

    /// Whether no tour within the limit is left.
    pub fn is_complete(&self) -> bool {
        self.lowest() > self.raiser.limit
    }

    /// The shortest tour within the limit that has turned up since the last call.
    pub fn take_tour(&mut self) -> Option<Vec<u32>> {
        self.raiser.tour.take()
    }

    /// Lowers the limit to this, and does a round at the root or splits one branch. Returns the edges spanned.
    pub fn step(&mut self, limit: f64, halt: Halt) -> usize {
        let raiser = &mut self.raiser;
        raiser.limit = raiser.limit.min(limit - raiser.core.base);
        if let Some((mut root, idle)) = self.root.take() {
            let before = root.bound;
            // The first round has no trees to find combs in.
            let searches = if root.usages.is_empty() { 0 } else { ROOT_SEARCHES };
            raiser.cut(&mut root, searches, ROOT_LEVELS, halt);
            if raiser.raise(&mut root, ROOT_STEPS, halt) {
                raiser.core.narrow(root.fixed.iter().chain(&root.free).copied().collect());
                let idle = if root.bound - before > MIN_GAIN * (raiser.limit - root.bound) { 0 } else { idle + 1 };
                if idle < MAX_IDLE { self.root = Some((root, idle)) } else { self.waiting.push(root) }
            }
        } else if let Some(mut branch) = self.waiting.pop().filter(|branch| branch.bound <= raiser.limit) {
            raiser.cut(&mut branch, 1, LEVELS, halt);
            if raiser.raise(&mut branch, CUT_STEPS, halt) {
                self.split(&branch, halt).into_iter().for_each(|child| self.waiting.push(child));
            }
        }
        self.raiser.take_work()
    }

    /// A branch's free edges with their usages, by what splitting on each promises.
    fn ranked(&self, branch: &Branch) -> Vec<(u32, f64)> {
        let histories = || branch.usages.iter().map(|usage| self.history[usage.0 as usize]);
        let total = |side: usize, part: usize| histories().map(|own| own[side][part]).sum::<f64>() + f64::MIN_POSITIVE;
        let usual = [0, 1].map(|side| total(side, 0) / total(side, 1));
        let promise = |(&(edge, usage), own): (&(u32, f32), [[f64; 2]; 2])| {
            // In units of the usual gain, so that no product leaves the range of a float.
            let [out, held] = [0, 1].map(|side| (own[side][0] / usual[side] + OPTIMISM / 2.0) / (own[side][1] + 0.5));
            (out * held * f64::from(usage * (1.0 - usage)), edge, f64::from(usage))
        };
        let mut ranked: Vec<(f64, u32, f64)> = branch.usages.iter().zip(histories()).map(promise).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let any = ranked.is_empty().then_some((branch.free[0], 0.5));
        ranked.into_iter().map(|(_, edge, usage)| (edge, usage)).chain(any).collect()
    }

    /// Tries the most promising edges, and returns the children that the best leaves open.
    fn split(&mut self, branch: &Branch, halt: Halt) -> Vec<Branch> {
        let gap = (self.raiser.limit - branch.bound).max(f64::MIN_POSITIVE);
        let tries = TRIES[usize::from(gap > NEARLY_CLOSED * (self.raiser.limit - self.raiser.core.first))];
        let mut best: Option<(f64, Vec<Branch>)> = None;
        for (edge, usage) in self.ranked(branch).into_iter().take(tries) {
            let (mut score, mut children) = (1.0, Vec::new());
            for (hold, moved) in [(false, usage), (true, 1.0 - usage)] {
                let mut child = branch.child(&self.raiser.core, edge, hold);
                let lives = self.raiser.raise(&mut child, CHILD_STEPS, halt);
                let gain = if lives { child.bound - branch.bound } else { gap };
                let own = &mut self.history[edge as usize][usize::from(hold)];
                *own = [own[0] + gain, own[1] + moved];
                score *= gain / gap + MIN_GAIN;
                children.extend(lives.then_some(child));
            }
            if children.len() < 2 || halt() {
                return children;
            }
            if best.as_ref().is_none_or(|best| score > best.0) {
                best = Some((score, children));
            }
        }
        best.map_or_else(Vec::new, |best| best.1)
    }
}
