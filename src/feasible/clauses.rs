//! What a search has learnt, as clauses of which one literal must hold, and the order of its decisions.

use crate::problem::NONE;

/// That an edge is held, or that it is left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Literal(u32);

impl Literal {
    pub fn new(edge: u32, is_held: bool) -> Self {
        Self(2 * edge + u32::from(is_held))
    }

    pub fn edge(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_held(self) -> bool {
        self.0 % 2 == 1
    }

    /// Its place in a list with an entry for each literal.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A clause is looked at only when one of its first two literals fails (Moskewicz and others, 2001).
pub struct Clause {
    pub literals: Vec<Literal>,
    /// The decisions that it took to break it, or 0 for a clause that is never forgotten.
    pub glue: usize,
}

/// Clauses of at least two literals.
pub struct Clauses {
    pub all: Vec<Clause>,
    /// For each literal the clauses that watch it, each with another of their literals.
    pub watchers: Vec<Vec<(u32, Literal)>>,
}

impl Clauses {
    pub fn new(edges: usize) -> Self {
        Self { all: Vec::new(), watchers: vec![Vec::new(); 2 * edges] }
    }

    /// Adds a clause, and returns its number.
    pub fn add(&mut self, clause: Clause) -> u32 {
        let number = self.all.len() as u32;
        (0..2).for_each(|at| self.watchers[clause.literals[at].index()].push((number, clause.literals[1 - at])));
        self.all.push(clause);
        number
    }

    /// Forgets the less useful half of the learnt clauses, and numbers the others anew.
    pub fn halve(&mut self) {
        let mut all = std::mem::take(&mut self.all);
        all.reverse();
        all.sort_by_key(|clause| clause.glue);
        all.truncate(all.len().midpoint(all.partition_point(|clause| clause.glue <= 2)));
        self.watchers.iter_mut().for_each(Vec::clear);
        all.into_iter().rev().for_each(|clause| _ = self.add(clause));
    }
}

/// The edges, with those of the latest conflicts in front (Ryan, 2004; Biere and Fröhlich, 2015).
pub struct Agenda {
    /// The edge before each, and the one behind it.
    links: Vec<[u32; 2]>,
    /// Rises towards the front.
    pub stamp: Vec<u64>,
    front: u32,
    /// All edges before this one are decided.
    cursor: u32,
}

impl Agenda {
    /// With the edges in their own order.
    pub fn new(edges: usize) -> Self {
        let behind = |edge: u32| if edge as usize + 1 < edges { edge + 1 } else { NONE };
        let links = (0..edges as u32).map(|edge| [edge.wrapping_sub(1), behind(edge)]).collect();
        Self { links, stamp: (0..edges as u64).rev().collect(), front: 0, cursor: 0 }
    }

    /// Moves an edge to the front.
    pub fn bump(&mut self, edge: usize) {
        let [before, behind] = self.links[edge];
        if before != NONE {
            self.links[before as usize][1] = behind;
            self.links.get_mut(behind as usize).into_iter().for_each(|links| links[0] = before);
            self.links[edge] = [NONE, self.front];
            self.links[self.front as usize][0] = edge as u32;
            self.stamp[edge] = self.stamp[self.front as usize] + 1;
            self.front = edge as u32;
        }
        self.cursor = self.front;
    }

    /// Notes that an edge is undecided again.
    pub fn reopen(&mut self, edge: usize) {
        if self.stamp.get(self.cursor as usize).is_none_or(|&stamp| stamp < self.stamp[edge]) {
            self.cursor = edge as u32;
        }
    }

    /// The foremost edge that is open.
    pub fn next(&mut self, is_open: impl Fn(usize) -> bool) -> Option<u32> {
        while !is_open(self.links.get(self.cursor as usize).map(|_| self.cursor as usize)?) {
            self.cursor = self.links[self.cursor as usize][1];
        }
        Some(self.cursor)
    }
}
