//! Strokes, as a problem of another kind: their ends as points with a fixed edge between them or,
//! for a few that keep their direction, a matrix.

use std::ops::ControlFlow;

use super::budget::{Budget, Limits};
use super::cities::{self, Found};
use crate::error::Error;
use crate::problem::chains::chains;
use crate::problem::model::exact_sum;
use crate::problem::{NONE, Problem, Weights};
use crate::solution::{Progress, StoppedBy};
use crate::strategy::tuning::{
    MAX_IN_FORMS, MAX_LINKED_STROKES, MAX_STROKE_MATRIX, MAX_TRIED, TRY_FRACTION, TRY_ITERATIONS,
};
use crate::strategy::{Settings, Sizes};

/// Orders the strokes of a problem.
pub fn run(problem: &Problem, settings: &Settings, budget: &Budget) -> Result<Found, Error> {
    let n = problem.cities();
    // The stroke's own faults are named before they become those of its ends.
    chains(problem)?;
    if problem.directed && n <= MAX_STROKE_MATRIX.min(settings.sizes.whole) {
        return cities::run(&matrix(problem)?, settings, 0.0, budget);
    }
    let (ink, links) = (ink(problem), links(problem));
    let bound = bound(&links);
    let with_choice = |choice: usize| of_ends(problem, &links, turned(&bound, choice));

    let given = &settings.initial;
    let (mut settings, mut best, mut proven) =
        (Settings { initial: None, ..settings.clone() }, (f64::INFINITY, 0), true);
    if !problem.directed && !bound.is_empty() {
        let choices = if bound.len() <= MAX_LINKED_STROKES && n <= MAX_TRIED { 1 << bound.len() } else { 0 };
        let time = budget.limits.time.map(|time| TRY_FRACTION * time / choices as f64);
        let observer = |_: &Progress| if budget.halted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
        proven = choices > 0;
        for choice in 0..choices {
            let (ends, limits) =
                (with_choice(choice)?, Limits { time, iterations: Some(TRY_ITERATIONS), ..Limits::default() });
            let own = budget.part(limits, &observer);
            let length = ends.length(&cities::run(&ends, &settings, ink, &own)?.0).unwrap_or(f64::INFINITY);
            proven &= own.stop(StoppedBy::Converged) == StoppedBy::Optimal;
            best = if length < best.0 { (length, choice) } else { best };
        }
    }
    if !proven {
        budget.doubt();
    }
    let ends = with_choice(best.1)?;
    settings.initial = given.as_ref().map(|tour| {
        let drawn = tour.iter().zip(problem.directions(tour));
        drawn.flat_map(|(&stroke, back)| [2 * stroke + usize::from(back), 2 * stroke + usize::from(!back)]).collect()
    });
    settings.initial.take_if(|tour| ends.check(tour).is_err());
    let (tour, means) = cities::run(&ends, &settings, ink, budget)?;
    Ok((order(problem, tour), means))
}

/// Strokes that keep their direction, as a matrix.
fn matrix(problem: &Problem) -> Result<Problem, Error> {
    let n = problem.cities() as u32;
    let row = |from: u32| (0..n).map(|to| problem.weight(from, to)).collect::<Vec<_>>();
    let mut matrix = Problem::from_matrix((0..n).map(row))?;
    (matrix.directed, matrix.open, matrix.start, matrix.end) = (true, problem.open, problem.start, problem.end);
    matrix.fixed.clone_from(&problem.fixed);
    Ok(matrix)
}

/// Problems of other kinds, and the length that their tours have beyond those of the strokes. Every tour
/// of the strokes is a tour of one of them.
pub fn forms(problem: &Problem, sizes: Sizes) -> Result<(Vec<Problem>, f64), Error> {
    chains(problem)?;
    // A matrix has no place for the way back of a single stroke.
    if problem.directed && (2..=MAX_STROKE_MATRIX.min(sizes.whole)).contains(&problem.cities()) {
        return Ok((vec![matrix(problem)?], 0.0));
    }
    let mut links = links(problem);
    let mut bound = if problem.directed { Vec::new() } else { bound(&links) };
    if bound.len() > MAX_LINKED_STROKES || (!bound.is_empty() && problem.cities() << bound.len() > MAX_IN_FORMS) {
        (links, bound) = Default::default();
    }
    let forms = (0..1 << bound.len()).map(|choice| of_ends(problem, &links, turned(&bound, choice)));
    Ok((forms.collect::<Result<_, _>>()?, ink(problem)))
}

/// The order of the strokes in a tour of one of their forms.
pub fn order(problem: &Problem, mut tour: Vec<usize>) -> Vec<usize> {
    if tour.len() > problem.cities() {
        tour.iter_mut().for_each(|end| *end /= 2);
    }
    tour.dedup();
    tour.truncate(problem.cities());
    problem.turn_to_start(&mut tour);
    tour
}

/// The length of the strokes themselves.
fn ink(problem: &Problem) -> f64 {
    exact_sum((0..problem.cities()).map(|stroke| problem.gap((stroke, false), (stroke, false))))
}

/// The strokes that some links touch, in order.
fn bound(links: &[[u32; 2]]) -> Vec<u32> {
    let mut bound: Vec<u32> = links.iter().flatten().copied().filter(|&stroke| stroke != NONE).collect();
    bound.sort_unstable();
    bound.dedup();
    bound
}

/// Whether a choice, which has a bit for each of the first bound strokes, turns a stroke.
fn turned(bound: &[u32], choice: usize) -> impl Fn(u32) -> bool {
    move |stroke| bound.binary_search(&stroke).is_ok_and(|at| at < MAX_LINKED_STROKES && choice >> at & 1 == 1)
}

/// The fixed edges, and the chosen ends of a path as edges from and to `NONE`.
fn links(problem: &Problem) -> Vec<[u32; 2]> {
    let ends = [problem.start.map(|start| [NONE, start]), problem.end.map(|end| [end, NONE])];
    problem.fixed.iter().copied().chain(ends.into_iter().flatten().filter(|_| problem.open)).collect()
}

/// The problem of the strokes' ends. A link takes a stroke's nearer end, or the farther if that is
/// taken or the stroke is `turned`.
fn of_ends(problem: &Problem, links: &[[u32; 2]], turned: impl Fn(u32) -> bool) -> Result<Problem, Error> {
    let Weights::Points(points, formula) = &problem.weights else { unreachable!("strokes have ends") };
    let mut ends = Problem::new(points.len(), problem.weights.clone(), problem.directed);
    let mut fixed: Vec<(usize, usize)> = (0..problem.cities()).map(|stroke| (2 * stroke, 2 * stroke + 1)).collect();
    let mut taken = vec![false; points.len()];
    for &link in links {
        let [from, to] = [0, 1].map(|side| {
            let (own, other) = (2 * link[side] as usize, 2 * link[1 - side] as usize);
            let reach = |end: usize| {
                points
                    .get(other..other + 2)
                    .map(|others| formula.weight(points[end], others[0]).min(formula.weight(points[end], others[1])))
            };
            let second = match taken.get(own..own + 2)? {
                _ if problem.directed => side == 0,
                [false, false] => (reach(own + 1) < reach(own)) != turned(link[side]),
                free => free[0],
            };
            taken[own + usize::from(second)] = true;
            Some(own + usize::from(second))
        });
        match (from, to) {
            (Some(from), Some(to)) => fixed.push((from, to)),
            (None, start) => ends.start = start.map(|end| end as u32),
            (end, None) => ends.end = end.map(|end| end as u32),
        }
    }
    ends.open = problem.open;
    let barred =
        |&[a, b]: &[u32; 2]| [(1, 0), (0, 0), (0, 1), (1, 1)].map(|(x, y)| (2 * a as usize + x, 2 * b as usize + y));
    let ways = if problem.directed { 1 } else { 4 };
    ends.fix_edges(fixed)?.forbid_edges(problem.forbidden.iter().flat_map(|edge| barred(edge).into_iter().take(ways)))
}
