//! What a solution's user should know of it.

use crate::message::{Kind, Message, Nth};
use crate::problem::Problem;

/// For a matrix that only rounding makes directed, and that has fixed or forbidden edges.
pub fn directed_by_noise() -> Message {
    Message::new(
        Kind::Doubt,
        "the two directions of the weights differ only by rounding, which still makes them one-way: an edge was fixed or forbidden in the given direction alone",
    )
}

pub fn fewer_neighbors(fewer: usize) -> Message {
    let cause = format!("so many neighbours cannot be listed in the time, so {fewer} were");
    Message::new(Kind::Rushed, cause + ": lower --neighbors, or give more --time")
}

pub fn unproven() -> Message {
    let text = "the gap that was asked for is not proven: give --time to go on for longer, or a larger --gap";
    Message::new(Kind::Unproven, text)
}

pub fn rushed() -> Message {
    Message::new(
        Kind::Rushed,
        "the time ran out before the first local search ended, so this is the quickest tour, not a short one: give more --time",
    )
}

/// On the edges of a tour that are not fixed and weigh at least `size`, if there are any.
pub fn huge_legs(problem: &Problem, tour: &[usize], size: f64) -> Option<Message> {
    let mut huge =
        problem.legs(tour).filter(|&(from, to)| problem.weight(from, to) >= size && !problem.fixes(from, to));
    let (from, to) = huge.next()?;
    let (weight, [from, to]) = (problem.weight(from, to), [from, to].map(|city| Nth(city as usize)));
    let more = match huge.count() {
        0 => String::new(),
        count => format!(", and {count} more like it"),
    };
    let cause = format!("the tour uses the huge weight {weight:e} from the {from} city to the {to}{more}");
    Some(Message::new(Kind::Doubt, cause + ": if that stands for a missing edge, this is no true tour"))
}
