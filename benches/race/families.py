"""Generated matrices, for the race.

`tilt`, `crane` and `shop` are classes of Cirasella, Johnson, McGeoch and Zhang (ALENEX 2001).
"""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import sparse, spatial

Floats = NDArray[np.float64]
SIDE = 1e6


def travel_times(n: int, rng: Generator, one_way: float, noise: float) -> Floats:
    """Stops at crossings in towns. A share of the streets is one-way, and the others differ by direction."""
    count = 6 * n
    centres = rng.random((max(3, n // 150), 2)) * SIDE
    places = rng.choice(centres, count) + rng.standard_normal((count, 2)) * SIDE / 25
    places[: count // 5] = rng.random((count // 5, 2)) * SIDE
    starts, neighbours = spatial.Delaunay(places).vertex_neighbor_vertices
    a, b = np.repeat(np.arange(count), np.diff(starts)), neighbours
    built = (a < b) & (rng.random(len(a)) < 0.7)
    a, b = np.where(rng.random(built.sum()) < 0.5, (a[built], b[built]), (b[built], a[built]))
    there = np.linalg.norm(places[a] - places[b], axis=1) / rng.choice([10] * 6 + [15] * 3 + [30], len(a))
    back = there * rng.uniform(1 - noise, 1 + noise, len(a)) * (rng.random(len(a)) >= one_way)
    streets = sum(sparse.csr_array(entries, (count, count)) for entries in [(there, (a, b)), (back, (b, a))])
    _, part = sparse.csgraph.connected_components(streets, connection="strong")
    stops = rng.permutation(np.nonzero(part == np.argmax(np.bincount(part)))[0])[:n]
    return np.asarray(sparse.csgraph.shortest_path(streets, "D", indices=stops)[:, stops])


def minutes(times: Floats) -> Floats:
    """A range of 0 to 60, which rounding fills with ties."""
    return np.asarray(times * 60 / times.max())


def tilt(n: int, rng: Generator) -> Floats:
    """A drill on a tilted table, on which going up takes twice as long as going down or across."""
    places = rng.random((n, 2)) * SIDE
    across, up = (places[None] - places[:, None]).transpose(2, 0, 1)
    return np.asarray(np.max([2 * np.abs(across), 4 * up, -2 * up], axis=0))


def crane(n: int, rng: Generator) -> Floats:
    """A crane's empty runs between loads that each move a short way."""
    sources = rng.random((n, 2)) * SIDE
    targets = sources + (2 * rng.random((n, 2)) - 1) * SIDE / np.sqrt(n)
    return np.asarray(np.linalg.norm(targets[:, None] - sources[None], axis=2))


def shop(n: int, rng: Generator) -> Floats:
    """What each job adds to the end of the one before it, on 50 machines with no waiting between them."""
    tasks = rng.integers(1001, size=(n, 50))
    after = tasks.sum(axis=1, keepdims=True) - tasks.cumsum(axis=1)
    return np.array([(after + tasks - own).max(axis=1) for own in after], dtype=np.float64)


def symmetric(n: int, rng: Generator) -> Floats:
    lower = np.tril(rng.random((n, n)) * SIDE)
    return lower + lower.T


FAMILIES: dict[str, Callable[[int, Generator], Floats]] = {
    "roads": lambda n, rng: travel_times(n, rng, one_way=1 / 3, noise=0.1),
    "towns": lambda n, rng: travel_times(n, rng, one_way=0.05, noise=0.1) / 30,
    "country": lambda n, rng: travel_times(n, rng, one_way=0.04, noise=0.02),
    "road-minutes": lambda n, rng: minutes(FAMILIES["roads"](n, rng)),
    "country-minutes": lambda n, rng: minutes(FAMILIES["country"](n, rng)),
    "tilt": tilt,
    "crane": crane,
    "shop": shop,
    "one-way": lambda n, rng: rng.random((n, n)) * SIDE,
    "random": symmetric,
}


def generate(family: str, n: int) -> Floats:
    """Whole weights, with zeros on the diagonal."""
    return np.asarray(np.rint(FAMILIES[family](n, np.random.default_rng(1))) * (1 - np.eye(n)))
