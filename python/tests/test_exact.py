"""Tours, bounds and proofs of seeded problems against an independent exact solver.

EXACT_PROBLEMS sets how many are run. Each 150 hold every kind with every constraint.
"""

import math
import os
from functools import partial

import numpy as np
import pytest
import toursift
from oracle import best_edges
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path
from scipy.spatial.distance import cdist

KINDS = (
    *("plane", "ties", "negative", "strokes", "missing", "stand-in", "space", "bonus"),
    *("globe", "tolls", "one-way strokes", "real", "lattice", "revisit", "barely joined"),
)
RULES = ("closed", "open", "fix", "start", "forbid", "ends", "closed", "all", "end", "fix and forbid")
#: Stands for a huge weight in the exact solver. It outweighs the rest of any tour here, so both rank tours alike.
LARGE = 20_000


def on_the_globe(places):
    latitude, longitude = np.radians(places).T
    space = np.c_[np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    return 2 * 6371.0088 * np.arcsin(cdist(space, space) / 2)


def geometric(kind, n, rng):
    """The solving function, the costs from end to end, and whether they have a direction."""
    if kind.endswith("strokes"):
        ends = rng.random((n, 1, 2)) * 100 + rng.normal(0, 8, (n, 2, 2))
        one_way = kind != "strokes"
        costs = cdist(ends.reshape(-1, 2), ends.reshape(-1, 2)).reshape(n, 2, n, 2)
        costs = costs[:, 1:, :, :1] if one_way else costs
        return partial(toursift.solve_strokes, ends, keep_direction=one_way), costs, one_way
    points, metric, measure = {
        "plane": (rng.random((n, 2)) * 100, "euclidean", lambda points: cdist(points, points)),
        "space": (rng.random((n, 3)) * 100, "chebyshev", lambda points: cdist(points, points, "chebyshev")),
        "lattice": (rng.integers(0, 9, (n, 2)), "manhattan", lambda points: cdist(points, points, "cityblock")),
        "globe": (rng.uniform([-80, -180], [80, 180], (n, 2)), "haversine", on_the_globe),
    }[kind]
    return partial(toursift.solve, points, metric=metric), measure(points)[:, None, :, None], False


def weighted(kind, n, rng, directed):
    """The weights, and smaller ones that have the same best tours."""

    def even(square):
        return square if directed else np.triu(square, 1) + np.triu(square, 1).T

    low, high = {"ties": (0, 4), "negative": (-50, 50)}.get(kind, (1, 100))
    small = even(rng.normal(0, 10, (n, n)) if kind == "real" else rng.integers(low, high, (n, n)).astype(float))
    times, huge = np.zeros((n, n)), float(rng.choice([1e6, 1e9, 1e13]))
    degree = rng.uniform(2.5, 5) if kind == "barely joined" else rng.uniform(4, 9)
    unlisted = even(rng.random((n, n))) > degree / n
    if kind in ("missing", "revisit", "barely joined"):
        small[unlisted] = np.inf
    elif kind == "stand-in":
        times, small = 1.0 * unlisted, np.where(unlisted, 0, small)
    elif kind == "bonus":
        times = -1.0 * (even(rng.random((n, n))) < rng.choice([0.1, 0.6]) / n)
    elif kind == "tolls":
        toll = rng.integers(0, 3, n) * (rng.random(n) < 0.2)
        times = toll[:, None] + (rng.permutation(toll) if directed else toll)
    return small + huge * times, small + LARGE * times


def constraints(rule, n, rng, weights):
    a, b, c, d = map(int, rng.permutation(n)[:4])
    nearest = np.argsort(weights + np.diag(np.full(n, np.inf)), axis=1, kind="stable")
    fix = [(c, int(nearest[c, 1]))] if np.isfinite(weights[c, nearest[c, 1]]) else []
    forbid = [(city, int(nearest[city, 0])) for city in (a, b, d) if c != nearest[city, 0]]
    return {
        "closed": {},
        "open": {"open": True},
        "start": {"open": True, "start": a},
        "end": {"end": b},
        "ends": {"start": a, "end": b},
        "fix": {"fix": fix},
        "forbid": {"forbid": forbid},
        "fix and forbid": {"start": a, "fix": fix, "forbid": forbid},
        "all": {"start": a, "end": b, "fix": fix, "forbid": forbid},
    }[rule]


def recount(solution, costs, directed, rules):
    """The length of a solution, once it is seen to keep the rules."""
    tour = solution.tour
    assert sorted(tour) == list(range(len(costs)))
    assert rules.get("start", tour[0]) == tour[0] and rules.get("end", tour[-1]) == tour[-1]
    enters = solution.reversed.astype(int) if costs.shape[1] == 2 else np.zeros_like(tour)
    steps = np.c_[tour, costs.shape[1] - 1 - enters, np.roll(tour, -1), np.roll(enters, -1)]
    steps = steps[:-1] if "open" in rules or "end" in rules else steps
    pairs = {(a, b) for a, _, b, _ in steps} | {(b, a) for a, _, b, _ in steps if not directed}
    assert pairs.issuperset(rules.get("fix", ())) and pairs.isdisjoint(rules.get("forbid", ()))
    return math.fsum(costs[tuple(steps.T)])


@pytest.mark.parametrize("seed", range(int(os.environ.get("EXACT_PROBLEMS", 30))))
def test_tours_bounds_and_proofs_agree_with_an_exact_solver(seed, record_property):
    rng = np.random.default_rng(seed)
    kind, rule = KINDS[seed % 15], RULES[(seed % 15 + seed // 15) % 10]
    n = int(rng.integers(16, 41 if kind == "strokes" or seed < 30 else 61))
    if kind in ("plane", "space", "lattice", "globe", "strokes", "one-way strokes"):
        solve, costs, directed = geometric(kind, n, rng)
        ranked, given = costs, constraints(rule, n, rng, costs[:, 0, :, 0])
        rules = given
    else:
        directed = bool(rng.integers(2))
        weights, small = weighted(kind, n, rng, directed)
        solve = partial(toursift.solve_matrix, weights, revisit=kind == "revisit")
        rules = given = constraints(rule, n, rng, weights)
        if kind == "revisit":
            for a, b in given.get("forbid", ()):
                small[a, b] = np.inf
                small[b, a] = small[b, a] if directed else np.inf
            weights = small = shortest_path(csgraph_from_dense(small, null_value=np.inf))
            rules = {**given, "forbid": ()}
        costs, ranked = weights[:, None, :, None], small[:, None, :, None]

    edges = best_edges(ranked, directed, **rules)
    record_property("exists", edges is not None)
    if edges is None:
        with pytest.raises(ValueError, match=r"no tour (exists|can hold)"):
            solve(**given)
        return
    best = math.fsum(costs[edges])
    is_whole = (costs == np.round(costs)).all()
    slack = 0 if is_whole else 1e-8 * abs(best)
    plain, proven = solve(**given, bound=True, threads=1), solve(**given, gap=0, time=2, threads=1)
    for solution in (plain, proven):
        assert abs(solution.length - recount(solution, costs, directed, rules)) <= slack
        assert solution.lower_bound <= best + slack and solution.length >= best - slack
        assert solution.stopped_by != "optimal" or solution.length <= best + slack
    record_property("shortest", plain.length <= best + slack)
    record_property("proven", proven.stopped_by == "optimal")
