//! The edges of a problem that are neither missing nor forbidden.

use std::borrow::Cow;

use super::network::Network;
use super::{Problem, Weights};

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
