//! Sets of subtours that cover every city: whether one can exist, and joining its subtours.

use super::graph::Choices;
use crate::problem::NONE;

/// Gives each node its edges twice over, once as the node that they leave and once as the one that they
/// reach, along augmenting paths. Returns how often each edge is used, or `None` if some node is left
/// short, so that there is no tour. This sees what counting shows, such as a grid with an odd number of
/// cities, where deciding edge by edge would never end.
pub fn cover(choices: &Choices, is_usable: impl Fn(u32) -> bool) -> Option<Vec<u8>> {
    let (n, need) = (choices.at.len(), choices.need());
    // For each node, those that an edge comes from.
    let mut from: Vec<Vec<u32>> = vec![Vec::new(); n];
    // How a search came to each node: from which, by taking the place of its edge to which.
    let (mut via, mut seen_by, mut open) = (vec![[NONE; 2]; n], vec![usize::MAX; n], Vec::new());
    let cheapest_first = |own: &Vec<(u32, u32)>| {
        let mut own: Vec<_> = own.iter().copied().filter(|near| is_usable(near.1)).collect();
        own.sort_unstable_by_key(|near| near.1);
        own.into_iter().map(|near| near.0).collect()
    };
    let lists: Vec<Vec<u32>> = choices.at.iter().map(cheapest_first).collect();
    for (search, root) in (0..need).flat_map(|_| 0..n as u32).enumerate() {
        open.clear();
        open.push(root);
        seen_by[root as usize] = search;
        let mut done = 0;
        let [mut node, mut target] = 'search: loop {
            let &node = open.get(done)?;
            done += 1;
            for &target in lists[node as usize].iter().filter(|&&target| !from[target as usize].contains(&node)) {
                if from[target as usize].len() < need {
                    break 'search [node, target];
                }
                for &other in &from[target as usize] {
                    if std::mem::replace(&mut seen_by[other as usize], search) != search {
                        via[other as usize] = [node, target];
                        open.push(other);
                    }
                }
            }
        };
        from[target as usize].push(node);
        while node != root {
            let left = node;
            [node, target] = via[left as usize];
            from[target as usize].retain(|&other| other != left);
            from[target as usize].push(node);
        }
    }
    let count = |a: u32, b: u32| u8::from(from[a as usize].contains(&b));
    Some(choices.edges.iter().map(|&[a, b]| count(a, b) + count(b, a)).collect())
}

/// The cities, in sets that some edges join.
struct Parts<'a> {
    choices: &'a Choices,
    parent: Vec<usize>,
    count: usize,
}

impl<'a> Parts<'a> {
    fn new(choices: &'a Choices, edges: impl Iterator<Item = usize>) -> Self {
        let mut parts = Self { choices, parent: (0..choices.cities()).collect(), count: choices.cities() };
        edges.for_each(|edge| parts.join(edge));
        parts
    }

    /// The first city of a city's set.
    fn first(&mut self, mut city: usize) -> usize {
        while self.parent[city] != city {
            self.parent[city] = self.parent[self.parent[city]];
            city = self.parent[city];
        }
        city
    }

    fn of_ends(&mut self, edge: usize) -> [usize; 2] {
        self.choices.edges[edge].map(|end| self.first(self.choices.city(end)))
    }

    fn join(&mut self, edge: usize) {
        let [a, b] = self.of_ends(edge);
        self.parent[a.max(b)] = a.min(b);
        self.count -= usize::from(a != b);
    }
}

fn held(is_held: &[bool]) -> impl Iterator<Item = usize> {
    (0..is_held.len()).filter(|&edge| is_held[edge])
}

/// Joins subtours wherever two edges of the graph can take the place of one of each (Karp, 1979).
/// Returns for each city the first city of its subtour.
pub fn patch(choices: &Choices, is_held: &mut [bool]) -> Vec<usize> {
    let (mut subtours, mut has_joined) = (Parts::new(choices, held(is_held)), true);
    while std::mem::take(&mut has_joined) {
        for (edge, &[a, b]) in choices.edges.iter().enumerate() {
            let is_loose = |near: &&(u32, u32)| is_held[near.1 as usize] && !choices.is_fixed[near.1 as usize];
            let loose = |node: u32| choices.at[node as usize].iter().filter(is_loose);
            let trade = || loose(a).find_map(|p| loose(b).find_map(|q| Some([p.1, q.1, choices.edge(p.0, q.0)?])));
            let [own, other] = subtours.of_ends(edge);
            if let Some(edges) = (own != other).then(trade).flatten() {
                edges.into_iter().chain([edge as u32]).for_each(|edge| is_held[edge as usize] ^= true);
                subtours.join(edge);
                has_joined = true;
            }
        }
    }
    (0..choices.cities()).map(|city| subtours.first(city)).collect()
}

/// Where two sets of subtours differ in separate places, the first takes the edges of the second in each
/// place where that makes no more subtours. Returns the steps that it took.
pub fn absorb(choices: &Choices, own: &mut [bool], other: &[bool]) -> usize {
    let differing: Vec<usize> = (0..own.len()).filter(|&edge| own[edge] != other[edge]).collect();
    let mut places = Parts::new(choices, differing.iter().copied());
    let mut differing: Vec<(usize, usize)> =
        differing.into_iter().map(|edge| (places.of_ends(edge)[0], edge)).collect();
    differing.sort_unstable();
    // What both hold is paths, and each counts as one node from here on.
    let mut paths = Parts::new(choices, held(own).filter(|&edge| other[edge]));
    let ends: Vec<[usize; 2]> = differing.iter().map(|&(_, edge)| paths.of_ends(edge)).collect();
    let count = |own: &[bool], paths: &mut Parts| {
        ends.iter().flatten().for_each(|&path| paths.parent[path] = path);
        paths.count = choices.cities();
        differing.iter().filter(|place| own[place.1]).for_each(|place| paths.join(place.1));
        paths.count
    };
    (0..choices.cities()).for_each(|city| paths.parent[city] = paths.first(city));
    let path_of = paths.parent.clone();
    let reset = |paths: &mut Parts| {
        let cities = differing.iter().flat_map(|place| choices.edges[place.1]).map(|end| choices.city(end));
        cities.for_each(|city| paths.parent[city] = path_of[city]);
    };
    let (mut least, mut steps) = (count(own, &mut paths), 0);
    for place in differing.chunk_by(|a, b| a.0 == b.0) {
        let flip = |own: &mut [bool]| place.iter().for_each(|&(_, edge)| own[edge] ^= true);
        flip(own);
        reset(&mut paths);
        match count(own, &mut paths) {
            subtours if subtours <= least => least = subtours,
            _ => flip(own),
        }
        steps += differing.len();
    }
    steps
}
