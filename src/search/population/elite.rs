//! The best results of a search's populations.
//!
//! Each is right in other places, so a later population gains from all of them, not only from the shortest.

use crate::strategy::tuning::ELITE;

/// A tour with its length in the graph.
#[derive(Clone)]
pub struct Veteran {
    pub length: i64,
    pub tour: Vec<u32>,
}

/// Up to [`ELITE`] tours of different lengths, shortest first.
#[derive(Default)]
pub struct Elite(Vec<Veteran>);

impl Elite {
    /// Takes a tour if it is among the best.
    pub fn offer(&mut self, veteran: Veteran) {
        if let Err(at) = self.0.binary_search_by_key(&veteran.length, |own| own.length) {
            self.0.insert(at, veteran);
            self.0.truncate(ELITE);
        }
    }

    /// The `best` tour of all, and these unless they are as short.
    pub fn after(&self, best: Veteran) -> Vec<Veteran> {
        let (length, others) = (best.length, self.0.iter());
        std::iter::once(best).chain(others.filter(|own| own.length > length).cloned()).collect()
    }
}
