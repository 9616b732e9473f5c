#!/usr/bin/env python3
"""Races the installed Python package against fast-tsp, elkai and OR-Tools. docs/python.md has the protocol."""

import importlib.util
import time
import timeit
from collections.abc import Callable, Sequence

import numpy as np
import toursift
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Solve = Callable[[Floats], Sequence[int]]

#: Instances, their points, and how many of them each solver gets one by one.
SETS = [(1280, 50, 64), (128, 500, 8)]


def whole(points: Floats, greatest: int) -> NDArray[np.int64]:
    """The distances as the whole numbers that the peers need."""
    distances = np.hypot(*(points[:, None] - points).T)
    return np.asarray(np.rint(distances * (greatest / distances.max())), dtype=np.int64)


def fast_tsp(seconds: float) -> Solve:
    import fast_tsp

    return lambda points: fast_tsp.find_tour(whole(points, 65535).astype(np.uint16), seconds)


def elkai(runs: int) -> Solve:
    import elkai

    return lambda points: elkai.DistanceMatrix(whole(points, 10**6).tolist()).solve_tsp(runs=runs)[:-1]


def ortools(seconds: float) -> Solve:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    def solve(points: Floats) -> list[int]:
        manager = pywrapcp.RoutingIndexManager(len(points), 1, 0)
        model = pywrapcp.RoutingModel(manager)
        model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(whole(points, 10**6).tolist()))
        parameters = pywrapcp.DefaultRoutingSearchParameters()
        parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
        parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
        parameters.time_limit.FromMilliseconds(round(1000 * seconds))
        found, tour = model.SolveWithParameters(parameters), [model.Start(0)]
        while len(tour) < len(points):
            tour.append(found.Value(model.NextVar(tour[-1])))
        return [manager.IndexToNode(index) for index in tour]

    return solve


def solvers(n: int) -> list[tuple[str, Solve]]:
    short, long = (0.001, 0.01) if n <= 100 else (0.1, 1.0)
    peers: list[tuple[str, str, Callable[..., Solve], float]] = [
        *((f"fast-tsp, {seconds:g} s", "fast_tsp", fast_tsp, seconds) for seconds in (short, long)),
        *((f"elkai, {runs} run{'s' * (runs > 1)}", "elkai", elkai, runs) for runs in (1, 10)),
        (f"OR-Tools, {max(0.1, 3 * long):g} s", "ortools", ortools, max(0.1, 3 * long)),
    ]
    found: list[tuple[str, Solve]] = [("toursift", lambda points: toursift.solve(points, threads=1).tour.tolist())]
    for name, module, make, setting in peers:
        if importlib.util.find_spec(module):
            found.append((name, make(setting)))
        else:
            print(f"{module} is not installed")
    return found


def measure(points: Floats, tour: Sequence[int]) -> float:
    """The race's own check and length."""
    assert sorted(tour) == list(range(len(points))), "not a tour"
    route = points[np.asarray(tour)]
    return float(np.hypot(*(route - np.roll(route, 1, axis=0)).T).sum())


def race(count: int, n: int, sample: int) -> None:
    instances = np.random.default_rng(n).random((count, n, 2))
    rows: list[tuple[str, float, list[Sequence[int]]]] = []
    start = time.perf_counter()
    batch = toursift.solve_batch(instances, threads=2)
    rows.append(("`solve_batch`, two threads", time.perf_counter() - start, [each.tour.tolist() for each in batch]))
    for name, solve in solvers(n):
        start = time.perf_counter()
        tours = [solve(points) for points in instances[:sample]]
        rows.append((name, time.perf_counter() - start, tours))

    if n <= 100:
        reference = toursift.solve_batch(instances, gap=0, seed=2)
    else:
        reference = toursift.solve_batch(instances, time=1, seed=2)
    best = np.array([each.length for each in reference])
    lengths = [np.array(list(map(measure, instances, tours))) for _, _, tours in rows]
    for own in lengths:
        best[: len(own)] = np.minimum(best[: len(own)], own)
    proven = sum(each.stopped_by == "optimal" for each in reference)
    print(f"\n{count} instances of {n} points; {proven} optima are proven\n")
    print("| solver | instances | seconds | ms each | mean gap, % |\n|---|---|---|---|---|")
    for (name, seconds, _), own in zip(rows, lengths, strict=True):
        gap = 100 * (own / best[: len(own)] - 1).mean()
        print(f"| {name} | {len(own)} | {seconds:.2f} | {1000 * seconds / len(own):.2f} | {gap:.4f} |")


def main() -> None:
    ten = np.random.default_rng(1).random((10, 2))
    calls = timeit.repeat(lambda: toursift.solve(ten), number=1, repeat=5000)
    print(f"A call on 10 points takes {1e6 * np.median(calls):.0f} microseconds (median).")
    for count, n, sample in SETS:
        race(count, n, sample)


if __name__ == "__main__":
    main()
