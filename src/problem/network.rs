//! Edges listed by the city that they leave, for a problem in which most pairs have none.

use std::borrow::Cow;

use super::{Problem, Weights};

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

impl Problem {
    /// The edges that may be used, unless there are more than `most`.
    pub(crate) fn network(&self, most: usize) -> Option<Cow<'_, Network>> {
        let (n, mut network, mut row) = (self.cities, Network::empty(), Vec::new());
        match &self.weights {
            Weights::Matrix(matrix) if let Some(listed) = matrix.listed() => {
                return (listed.edges() <= most).then_some(Cow::Borrowed(listed));
            }
            _ if self.degrees().map(|[out, _]| out).sum::<usize>() > most => return None,
            Weights::Matrix(matrix) => (0..n).for_each(|from| {
                matrix.edges(from, &mut row);
                network.push(row.iter().copied());
            }),
            Weights::Points(..) => (0..n as u32).for_each(|from| {
                let edges = (0..n as u32).filter(|&to| to != from).map(|to| (to, self.weight(from, to)));
                network.push(edges.filter(|edge| edge.1.is_finite()));
            }),
        }
        Some(Cow::Owned(network))
    }

    /// How many edges that may be used lead from each city, and to it.
    pub(crate) fn degrees(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let n = self.cities;
        let mut degrees = vec![[n - 1; 2]; n];
        match &self.weights {
            Weights::Matrix(matrix) if let Some(listed) = matrix.listed() => {
                degrees.fill([0; 2]);
                for (from, (to, _)) in (0..n).flat_map(|from| listed.from(from).map(move |edge| (from, edge))) {
                    degrees[from][0] += 1;
                    degrees[to as usize][1] += 1;
                }
            }
            Weights::Matrix(matrix) if matrix.has_gaps => {
                let mut row = vec![0.0; n];
                for from in 0..n {
                    matrix.row(from, 0, &mut row);
                    degrees.iter_mut().zip(&row).for_each(|(own, weight)| own[1] -= usize::from(weight.is_infinite()));
                    degrees[from][0] -= row.iter().filter(|weight| weight.is_infinite()).count();
                }
            }
            _ => {
                for &[a, b] in &self.forbidden {
                    for [from, to] in [[a, b], [b, a]].into_iter().take(if self.directed { 1 } else { 2 }) {
                        degrees[from as usize][0] -= 1;
                        degrees[to as usize][1] -= 1;
                    }
                }
            }
        }
        degrees.into_iter()
    }
}
