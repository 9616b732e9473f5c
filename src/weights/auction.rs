//! Rough prices for an assignment, by an auction with ε-scaling (Bertsekas, Annals of Operations Research 14, 1988).
//!
//! Where most rows want the same few columns, as with jobs that must not wait between machines, the
//! shortest paths of an exact method each cross the whole matrix. From these prices they are short.

use multiversion::multiversion;

use super::rows::Rows;
use crate::pool::Halt;
use crate::problem::NONE;

/// The bids for each row after which the auction ends, as it must if there is no assignment.
const MAX_BIDS: usize = 30;
/// The phases. A bid of the first raises a price by at least this many steps, and each later one by this factor less.
const PHASES: usize = 4;
const FIRST_STEP: f64 = 8.0;
const SHRINKING: f64 = 4.0;
/// A phase leaves one row in so many without a column, as the last few would take most of the bids.
const ROWS_PER_LEFT: usize = 32;
const LANES: usize = 16;

/// Raises the shifts of the columns until each row has one that is nearly its cheapest. `step` is
/// about what a row's next choices cost more.
pub fn raise_prices(rows: &mut Rows, step: f64, halt: Halt) {
    let (mut row, mut bids) = (rows.buffer(), MAX_BIDS * rows.sources().len());
    let mut step = step * FIRST_STEP;
    for _ in 0..PHASES {
        // Whole weights keep whole potentials.
        let least_raise = if rows.matrix.whole { step.ceil() } else { step };
        let (mut owner, mut waiting) = (vec![NONE; row.len()], Vec::from_iter(rows.sources()));
        while waiting.len() > row.len() / ROWS_PER_LEFT
            && let Some(from) = waiting.pop()
        {
            bids -= 1;
            if bids == 0 || (bids % LANES == 0 && halt()) {
                return;
            }
            rows.fill(from, 0, &mut row);
            let (column, lead) = cheapest(&mut row);
            if lead.is_finite() {
                rows.shift[column] += lead + least_raise;
                waiting.extend(Some(std::mem::replace(&mut owner[column], from)).filter(|&outbid| outbid != NONE));
            }
        }
        step /= SHRINKING;
    }
}

/// The place of the least value, and by how much it leads the next.
#[multiversion(targets("x86_64+avx2"))]
fn cheapest(values: &mut [f64]) -> (usize, f64) {
    let lower = |a: f64, b: f64| if b < a { b } else { a };
    let least = |values: &[f64]| {
        let (blocks, rest) = values.as_chunks::<LANES>();
        let mut lanes = [f64::INFINITY; LANES];
        blocks.iter().for_each(|block| lanes.iter_mut().zip(block).for_each(|(low, &value)| *low = lower(*low, value)));
        lanes.iter().chain(rest).copied().fold(f64::INFINITY, lower)
    };
    let first = least(values);
    let has = |block: &[f64; LANES]| block.iter().fold(false, |any, &value| any | (value == first));
    let start = LANES * values.as_chunks().0.iter().take_while(|block| !has(block)).count();
    let place = start + values[start..].iter().position(|&value| value == first).unwrap_or(0);
    values[place] = f64::INFINITY;
    (place, least(values) - first)
}
