"""The package's functions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _problems, _run
from ._keywords import READING, RULES, SEARCH, File, FileSearch, Measuring, Metric, Search, split
from ._solution import Progress, Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Progress", "Solution", "length", "solve", "solve_batch", "solve_file", "solve_matrix", "solve_strokes"]


def solve(points: ArrayLike, *, metric: Metric = None, **keywords: Unpack[Search]) -> Solution:
    """Finds a short tour through points of shape (n, 2) or (n, 3).

    `metric` is 'euclidean', 'manhattan', 'chebyshev' or 'haversine', which takes latitude and longitude in
    degrees and gives kilometres. It is Euclidean unless a data frame names a latitude and a longitude.

    Every solving function takes these keywords. Without a limit a run stops when it has converged.

    time: Seconds for the whole call. The search plans to use them all.
    iterations: The most generations, or cycles of a paper's method.
    target: Stop at a tour no longer than this.
    seed: 1 by default. Without `time`, one seed gives one tour on any number of threads.
    threads: All cores by default.
    initial: A tour to start from. The result is never longer.
    open: A path, which does not return to its start.
    start, end: The first city and the last. An end makes it a path.
    fix, forbid: Pairs of cities whose edge the tour must use, or must not.
    bound: Also find `lower_bound` and `gap`.
    gap: Stop once the tour is proven to be within so many percent of the optimum. 0 asks for a proof.
    progress: True draws a bar. A callable gets each `Progress`, and stops the run by returning True.
    method: 'auto', or the paper's 'distance', 'global', 'segment' or 'filter', with its options `alpha`, `q`,
        `warmup`, `neighbors`, `pivot`, `base` and `improve`.

    Bad input raises ValueError or TypeError. After Ctrl-C, the KeyboardInterrupt has the best tour as `.solution`.

    >>> solve([[0, 0], [4, 3], [4, 0], [0, 3]], open=True, start=0).tour.tolist()
    [0, 3, 1, 2]
    >>> round(solve([[48.86, 2.35], [52.52, 13.40]], metric="haversine", open=True).length)
    877
    """
    rules, search = split("solve", keywords, RULES, SEARCH)
    return _run.one(lambda: _problems.from_rows("points", points, metric).constrain(rules), search)


def solve_matrix(weights: ArrayLike, **keywords: Unpack[Search]) -> Solution:
    """Finds a short tour through a square matrix whose row is "from" and whose column is "to".

    Weights may be real or negative, and are never rounded. inf or nan forbids an edge, and the diagonal is
    ignored. The keywords are those of `solve`.

    >>> solution = solve_matrix([[0, 0.1, 9], [9, 0, 0.1], [0.3, float("inf"), 0]], start=1)
    >>> solution.tour.tolist(), solution.length
    ([1, 2, 0], 0.5)
    """
    rules, search = split("solve_matrix", keywords, RULES, SEARCH)
    return _run.one(lambda: _problems.from_matrix("weights", weights).constrain(rules), search)


def solve_strokes(
    segments: ArrayLike, *, metric: Metric = None, keep_direction: bool = False, **keywords: Unpack[Search]
) -> Solution:
    """Orders strokes of shape (n, 4) or (n, 2, 2) so that the travel between them is short.

    A stroke is drawn from either end unless `keep_direction`; the solution's `reversed` says from which. The
    keywords are those of `solve`.

    >>> solution = solve_strokes([[0, 0, 9, 0], [0, 1, 9, 1]])
    >>> solution.length, solution.reversed.tolist()
    (2.0, [False, True])
    """
    rules, search = split("solve_strokes", keywords, RULES, SEARCH)
    return _run.one(
        lambda: _problems.from_rows("segments", segments, metric, True, keep_direction).constrain(rules), search
    )


def solve_file(path: File, **keywords: Unpack[FileSearch]) -> Solution:
    """Solves anything that the command reads: TSPLIB, tables, workbooks, JSON, GeoJSON, GPX or KML.

    It takes a path or an open file. Beside the keywords of `solve`, these settle what a file leaves open: `format`,
    `metric`, `keep_direction`, `columns`, `label`, `delimiter`, `decimal`, `header`, `sheet` and `encoding`. Cities,
    columns and sheets are given by name, or by number from 0. `initial` may be a file too.

    >>> import io
    >>> solve_file(io.StringIO("name,x,y\\nMill,2,0\\nDepot,0,0\\nQuay,1,0"), open=True, start="Depot").labels
    ['Depot', 'Quay', 'Mill']
    """
    reading, rules, search = split("solve_file", keywords, READING, RULES, SEARCH)
    reading["threads"] = search.get("threads", 0)
    return _run.one(lambda: _problems.from_file("path", path, reading).constrain(rules), search)


def solve_batch(
    instances: ArrayLike | Iterable[ArrayLike], *, metric: Metric = None, **keywords: Unpack[Search]
) -> list[Solution]:
    """Solves many sets of points side by side: an array of shape (b, n, 2) or (b, n, 3), or a list of arrays.

    Each gets the solution that `solve` gives it with the same keywords, so `time` is for each instance. There is
    no `initial`. After Ctrl-C, `.solution` is a list with None for the instances that had not begun.

    >>> [solution.length for solution in solve_batch([[[0, 0], [3, 4]], [[0, 0], [3, 0], [0, 4]]])]
    [10.0, 12.0]
    """
    rules, search = split("solve_batch", keywords, RULES, SEARCH)
    if "initial" in search:
        raise TypeError("solve_batch() takes no initial, as a tour belongs to one instance")
    each: Any = np.asanyarray(instances) if hasattr(instances, "__array__") else instances
    if not isinstance(each, Iterable) or isinstance(each, str) or getattr(each, "ndim", 1) == 0:
        raise TypeError(f"instances must be an array or a list of arrays, not {type(instances).__name__}")
    if isinstance(each, np.ndarray) and each.ndim != 3 and each.dtype != object:
        raise ValueError(f"instances must have shape (b, n, 2) or (b, n, 3), not {each.shape}")
    # Every instance reads the edges, and an iterator would serve only the first.
    rules = {name: list(rule) if hasattr(rule, "__next__") else rule for name, rule in rules.items()}

    def problem(index: int, points: object) -> _problems.Problem:
        name = f"instances[{index}]"
        return _problems.from_rows(name, points, metric).constrain(rules, f"{name}: ")

    return _run.many(lambda: [problem(index, points) for index, points in enumerate(each)], search)


def length(
    problem: ArrayLike | File,
    tour: ArrayLike | File,
    *,
    reversed: ArrayLike | None = None,
    **keywords: Unpack[Measuring],
) -> float:
    """Checks a tour and returns its length.

    The problem is points, a matrix, strokes or a file, with the keywords that describe it when it is solved. Where
    an array's shape leaves its kind open, give `format` as 'points', 'matrix' or 'strokes'. Strokes are drawn as
    `reversed` says, or else in their best directions. ValueError says why a tour is none.

    >>> length([[0, 0], [3, 0], [0, 4]], [2, 0, 1])
    12.0
    >>> length([[0, 0], [3, 0], [0, 4]], [0, 1, 1])
    Traceback (most recent call last):
    ValueError: tour: the tour visits city 1 twice
    """
    reading, rules = split("length", keywords, READING, RULES)
    built = _problems.from_file("problem", problem, reading) if _problems.is_file(problem) else _guess(problem, reading)
    native = built.constrain(rules).native
    flags = [] if reversed is None else _arrays.real("reversed", reversed).ravel().tolist()
    if any(flag not in (0, 1) for flag in flags):
        raise ValueError("reversed must hold True or False")
    if _problems.is_file(tour) and not flags:
        try:
            return native.measure(_problems.source("tour", tour))
        except (ValueError, OSError) as error:
            raise _problems.of_file("tour", tour, error) from None
    cities = built.tour("tour", tour)
    try:
        return native.length(cities, list(map(bool, flags)))
    except ValueError as error:
        raise _problems.of_file("reversed", None, error) from None


def _guess(problem: object, reading: dict[str, Any]) -> _problems.Problem:
    """An array as the kind of problem that `format` or its shape says."""
    kind, metric, keeps = (reading.pop(name, None) for name in ("format", "metric", "keep_direction"))
    for name in reading:
        raise TypeError(f"length() takes {name} only with a file")
    if kind is None:
        problem, kind = _arrays.kind("problem", problem, metric is not None or keeps is not None)
    if kind not in ("points", "matrix", "strokes"):
        raise ValueError(f"format must be 'points', 'matrix' or 'strokes' for an array, not {kind!r}")
    if kind == "matrix" and metric is not None:
        raise ValueError("a matrix takes no metric")
    if kind == "matrix":
        return _problems.from_matrix("problem", problem)
    return _problems.from_rows("problem", problem, metric, kind == "strokes", bool(keeps))
