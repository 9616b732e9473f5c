//! Edges listed by the city that they leave, for a problem in which most pairs have none.

/// Each city's edges, in the order of the cities that they lead to.
#[derive(Clone, Debug)]
pub struct Network {
    /// Where each city's edges begin, and where the last ends.
    first: Vec<usize>,
    to: Vec<u32>,
    weights: Vec<f64>,
}

impl Network {
    /// A network without cities yet.
    pub fn empty() -> Self {
        Self { first: vec![0], to: Vec::new(), weights: Vec::new() }
    }

    /// Of edges in any order. The cheapest of a pair stays; loops and infinite weights are dropped.
    pub fn new(cities: usize, mut edges: Vec<([u32; 2], f64)>) -> Self {
        edges.retain(|&([from, to], weight)| from != to && weight != f64::INFINITY);
        edges.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        edges.dedup_by_key(|edge| edge.0);
        let (mut network, mut rest) = (Self::empty(), &edges[..]);
        for city in 0..cities as u32 {
            let own = rest.split_off(..rest.partition_point(|edge| edge.0[0] == city)).unwrap_or_default();
            network.push(own.iter().map(|&([_, to], weight)| (to, weight)));
        }
        network
    }

    /// Adds a city with its edges, which must be in order.
    pub fn push(&mut self, edges: impl Iterator<Item = (u32, f64)>) {
        for (to, weight) in edges {
            self.to.push(to);
            self.weights.push(weight);
        }
        self.first.push(self.to.len());
    }

    /// The number of cities.
    pub fn cities(&self) -> usize {
        self.first.len() - 1
    }

    /// The number of edges, each direction counted.
    pub fn edges(&self) -> usize {
        self.to.len()
    }

    /// Where a city's edges lead, and their weights.
    #[inline]
    pub fn from(&self, city: usize) -> impl Iterator<Item = (u32, f64)> + Clone + '_ {
        let span = self.first[city]..self.first[city + 1];
        let edges = self.to[span.clone()].iter().copied().zip(self.weights[span].iter().copied());
        edges.filter(|edge| edge.1 != f64::INFINITY)
    }

    fn place(&self, from: usize, to: usize) -> Option<usize> {
        Some(self.first[from] + self.to[self.first[from]..self.first[from + 1]].binary_search(&(to as u32)).ok()?)
    }

    /// The weight of an edge: infinite if there is none, and 0 from a city to itself.
    #[inline(never)]
    pub fn get(&self, from: usize, to: usize) -> f64 {
        self.place(from, to).map_or(if from == to { 0.0 } else { f64::INFINITY }, |at| self.weights[at])
    }

    /// Takes an edge away, in one direction.
    pub fn remove(&mut self, from: usize, to: usize) {
        self.place(from, to).into_iter().for_each(|at| self.weights[at] = f64::INFINITY);
    }
}
