//! Strings a problem's fixed edges and chosen ends into paths, and refuses those that no tour holds.

use std::collections::BTreeMap;

use super::{NONE, Problem};
use crate::error::{Error, Nth};

/// The paths of fixed edges, each from its head to its tail. A path problem has one more city,
/// `NONE`, that closes it into a cycle; chosen ends are fixed edges to that city.
pub fn chains(problem: &Problem) -> Result<Vec<Vec<u32>>, Error> {
    let invalid = |cause: String| Err(Error::InvalidProblem(cause));
    let mut edges = problem.fixed.clone();
    if let Some(edge) = edges.iter().find(|&&[a, b]| problem.weight(a, b).is_infinite()) {
        let [a, b] = edge.map(|city| Nth(city as usize));
        return invalid(format!("the edge from the {a} city to the {b} is both fixed and forbidden"));
    }
    if problem.open && problem.cities() > 1 {
        if problem.start.is_some() && problem.start == problem.end {
            return invalid(
                "a path cannot start and end at the same city: for a round trip, choose the start only".into(),
            );
        }
        edges.extend(problem.start.map(|city| [NONE, city]));
        edges.extend(problem.end.map(|city| [city, NONE]));
    }

    // Side 0 leads on and side 1 back. An undirected edge takes whichever side is free.
    let mut sides = BTreeMap::<u32, [Option<u32>; 2]>::new();
    for [from, to] in edges {
        for (city, other, side) in [(from, to, 0), (to, from, 1)] {
            let slots = sides.entry(city).or_default();
            let side = if problem.directed || slots[side].is_none() { side } else { 1 - side };
            if slots[side].replace(other).is_some() {
                let city = Nth(city as usize);
                return invalid(format!("no tour can hold all the fixed edges and chosen ends at the {city} city"));
            }
        }
    }

    let is_head = |slots: &[Option<u32>; 2]| slots[1].is_none() || (!problem.directed && slots[0].is_none());
    let heads: Vec<u32> = sides.iter().filter(|(_, slots)| is_head(slots)).map(|(&city, _)| city).collect();
    let mut chains = Vec::new();
    for head in heads {
        chains.extend(take_chain(&mut sides, head, problem.directed));
    }
    if let Some(&first) = sides.keys().next() {
        let cycle = take_chain(&mut sides, first, problem.directed).unwrap_or_default();
        if cycle.len() < problem.cities() + usize::from(problem.open) {
            let city = Nth(first as usize);
            return invalid(format!("the fixed edges and chosen ends close a loop at the {city} city too early"));
        }
        chains.push(cycle);
    }
    Ok(chains)
}

/// Follows the edges from `head`, removing the cities passed. `None` if `head` is already gone.
fn take_chain(sides: &mut BTreeMap<u32, [Option<u32>; 2]>, head: u32, directed: bool) -> Option<Vec<u32>> {
    let mut slots = sides.remove(&head)?;
    let mut chain = vec![head];
    let ways = if directed { 1 } else { 2 };
    while let Some((city, next)) = slots[..ways].iter().flatten().find_map(|city| sides.remove_entry(city)) {
        chain.push(city);
        slots = next;
    }
    Some(chain)
}
