//! The assignment relaxation of a directed model: every city gets one successor, subtours allowed.
//!
//! Its potentials show which edges are really cheap, and its cycles patch into a good tour. The
//! method is that of shortest augmenting paths (Jonker and Volgenant, Computing 38, 1987).

use crate::pool::Halt;
use crate::problem::NONE;
use crate::problem::model::Model;

/// Each node's partner in a cheapest assignment of odd nodes to even ones, or `None` if there is
/// none or the work was halted. No weight may be below the `potential` of its two ends; that
/// stays so as the potentials are raised.
pub fn assign(model: &Model, potential: &mut [f64], halt: Halt) -> Option<Vec<u32>> {
    let n = model.len();
    let mut partner = vec![NONE; n];
    let mut reach = vec![0.0; n];
    let mut via = vec![NONE; n];
    let (mut waiting, mut settled) = (Vec::new(), Vec::new());
    for root in (1..n as u32).step_by(2) {
        waiting.clear();
        waiting.extend((0..n).step_by(2));
        settled.clear();
        reach.fill(f64::INFINITY);
        let (mut from, mut so_far) = (root, 0.0);
        let free = loop {
            let base = so_far - potential[from as usize];
            let mut best = (f64::INFINITY, 0);
            for (slot, &to) in waiting.iter().enumerate() {
                if model.joinable(from, to as u32) {
                    let through = base + (model.weight(from, to as u32) - potential[to]);
                    if through < reach[to] {
                        (reach[to], via[to]) = (through, from);
                    }
                }
                // Among equals a free node ends the search at once.
                if reach[to] < best.0 || (reach[to] == best.0 && partner[to] == NONE) {
                    best = (reach[to], slot);
                }
            }
            if best.0.is_infinite() || (settled.len() % 16 == 0 && halt()) {
                return None;
            }
            let to = waiting.swap_remove(best.1);
            so_far = best.0;
            if partner[to] == NONE {
                break to;
            }
            settled.push(to);
            from = partner[to];
        };
        potential[root as usize] += so_far;
        for &to in &settled {
            potential[to] -= so_far - reach[to];
            potential[partner[to] as usize] += so_far - reach[to];
        }
        let mut to = free as u32;
        while to != NONE {
            let from = via[to as usize];
            partner[to as usize] = from;
            to = std::mem::replace(&mut partner[from as usize], to);
        }
    }
    Some(partner)
}
