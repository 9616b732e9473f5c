//! A directed matrix that is all but symmetric, searched as the mean of its two directions.
//!
//! Adding `p[j] - p[i]` to every weight, as a slope does, changes no tour's length, yet it takes away
//! every move that reverses something. What is really one-way shows only round a cycle. Where small
//! and large triangles cost about the same either way round, the symmetric search finds better tours
//! than the directed one, and kicks on the true weights then take what the directions offer.

use std::cell::RefCell;
use std::ops::ControlFlow;

use fastrand::Rng;

use super::engine::Engine;
use super::schedule::Schedule;
use super::workers::Workers;
use crate::candidates::neighbors::{Near, complete};
use crate::graph::{Facts, Graph};
use crate::pool::Pool;
use crate::problem::NONE;
use crate::problem::model::Model;
use crate::search::budget::Budget;
use crate::strategy::tuning::{KICKING_FRACTION, KICKS};
use crate::strategy::{Mean, Populations, Traits};
use crate::weights::store::Store;
use crate::weights::stores::Indexed;

/// Improves the tour of a directed graph if it is all but symmetric. Breaks if nothing is left to do.
pub fn run(
    graph: &Graph<Indexed>,
    tour: &mut Vec<u32>,
    rng: &mut Rng,
    budget: &Budget,
    pool: &Pool,
) -> ControlFlow<()> {
    let (model, n) = (graph.model, graph.nodes() / 2);
    let skew = skew(graph);
    let Some(role) = Mean::of(skew) else { return ControlFlow::Continue(()) };
    budget.log(format_args!("a skew of {:.3}%, so the mean of both directions is searched {role}", 100.0 * skew));
    let city = model.city.iter().step_by(2).copied().collect();
    let cities = Model { problem: model.problem, city, mate: vec![NONE; n], departs: Vec::new(), points: Vec::new() };
    let mean = mean_graph(graph, &cities);
    let start = tour.iter().filter(|&&node| node % 2 == 0).map(|&node| node / 2).collect();
    let best = RefCell::new((graph.length(tour), std::mem::take(tour)));
    let report = &|order: &[u32]| {
        let mut order: Vec<u32> = order.iter().flat_map(|&city| [2 * city, 2 * city + 1]).collect();
        for _ in 0..2 {
            let length = graph.length(&order);
            if length < best.borrow().0 {
                budget.offer(model.length(&order));
                best.replace((length, order.clone()));
            }
            order.reverse();
            order.iter_mut().for_each(|node| *node ^= 1);
        }
    };
    let (halt, now) = (&|| budget.halted(), budget.now());
    let until = budget.limits.time.map(|limit| role.until(now, limit, n));
    let (populations, is_exact) = (Populations::new(Traits::of(&cities), budget.timing()), role == Mean::Throughout);
    let mut engine = Engine::new(Workers::new(&mean, pool, halt, rng.fork()), budget, Some(report), start);
    Schedule {
        budget,
        until,
        populations,
        converge: !is_exact || budget.is_open(),
        threads: pool.threads(),
        mend: &|_, _| {},
    }
    .search(&mut engine);

    let report = &|tour: &[u32]| budget.offer(model.length(tour));
    let mut engine = Engine::new(Workers::new(graph, pool, halt, rng.fork()), budget, Some(report), best.take().1);
    if !is_exact {
        engine.descend();
        engine.kick(KICKS, until.map_or(f64::INFINITY, |until| until + KICKING_FRACTION * (until - now)));
    }
    *tour = engine.best;
    if is_exact && budget.is_open() && model.length(tour).is_finite() {
        ControlFlow::Break(())
    } else {
        ControlFlow::Continue(())
    }
}

/// How much the two ways round a triangle differ, as a fraction of their sum: the more of what it is
/// among near cities and among any.
fn skew(graph: &Graph<Indexed>) -> f64 {
    let (model, n) = (graph.model, graph.nodes() as u32 / 2);
    let weight = |from: u32, to: u32| model.weight(2 * from + 1, 2 * to);
    let round = |[a, b, c]: [u32; 3]| weight(a, b) + weight(b, c) + weight(c, a);
    let fraction = |triangle: &dyn Fn(u32) -> [u32; 3]| {
        let ways = (0..n).map(triangle).map(|[a, b, c]| [round([a, b, c]), round([c, b, a])]);
        // A forbidden edge counts as the triangle's whole length, unless the way back has one too.
        let [differ, sum] =
            ways.filter(|ways| ways[0].min(ways[1]).is_finite()).fold([0.0; 2], |[differ, sum], [there, back]| {
                let other = if there.max(back).is_finite() { there.max(back) } else { 2.0 * there.min(back).abs() };
                [differ + other - there.min(back), sum + other.abs() + there.min(back).abs()]
            });
        differ / sum
    };
    let near = fraction(&|a| [a, graph.near(2 * a + 1)[1].node / 2, graph.near(2 * a + 1)[graph.width() - 3].node / 2]);
    let far = fraction(&|a| [a, (a + n / 3) % n, (a + n / 2) % n]);
    // Real weights leave a trace of rounding.
    if near.max(far) < 1e-14 { 0.0 } else { near.max(far) }
}

/// The graph of the sums of both directions, with the candidates of both.
fn mean_graph<'g>(graph: &'g Graph<Indexed>, cities: &'g Model) -> Graph<'g, Indexed<'g>> {
    let store = graph.store().both_ways();
    let width = (graph.width() * 3 / 2).min(cities.len() - 1);
    let (mut near, mut both) = (vec![Near::default(); cities.len() * width], Vec::new());
    for (city, list) in (0u32..).zip(near.chunks_mut(width)) {
        both.clear();
        both.extend([2 * city, 2 * city + 1].iter().flat_map(|&node| graph.near(node)).map(|near| near.node / 2));
        both.sort_unstable_by_key(|&other| (store.get(city, other), other));
        both.dedup();
        // The farthest lead out of clusters, so those before them make way.
        let kept = both.len().saturating_sub(graph.width() / 2);
        both.drain(kept - both.len().saturating_sub(width)..kept);
        complete(cities, &store, city, both.iter().copied(), list);
    }
    Graph::with_lists(cities, store, Facts { floor: 1, ..Facts::default() }, near)
}
