"""From arrays and files to the crate's problems."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _arrays, _keywords, _native
from ._messages import about, with_keywords
from ._picture import MAX_DRAWN, Outline


@dataclass
class Problem:
    """A problem, and what its solutions need beside the tour."""

    native: _native.Problem
    outline: Outline | None = None
    labels: list[str] | None = None
    notes: tuple[str, ...] = ()
    is_open: bool = False

    def constrain(self, rules: Mapping[str, Any], prefix: str = "") -> "Problem":
        """Applies the keywords of `Rules`. Errors name them after a prefix."""
        if rules:
            start, end = (self._city(prefix + end, rules[end]) if end in rules else None for end in ("start", "end"))
            fix, forbid = (self._edges(prefix + edges, rules.get(edges, ())) for edges in ("fix", "forbid"))
            self.is_open = rules.get("open", False) or end is not None
            self.native.constrain(self.is_open, start, end, fix, forbid)
        return self

    def _city(self, name: str, value: object) -> int:
        if isinstance(value, str) and self.labels is not None:
            found = [city for city, label in enumerate(self.labels) if label == value]
            plain = value.strip().lower()
            found = found or [city for city, label in enumerate(self.labels) if label.strip().lower() == plain]
            if len(found) > 1:
                raise ValueError(f"{name}: cities {found[0]} and {found[1]} are both labelled {value!r}")
            if not found:
                raise ValueError(f"{name}: no city is labelled {value!r}")
            return found[0]
        if not isinstance(value, int | np.integer) or isinstance(value, bool):
            raise TypeError(f"{name} must be the number of a city, not {value!r:.40}")
        if not 0 <= int(value) < self.native.cities():
            raise ValueError(f"{name} is {value}, but cities count from 0 to {self.native.cities() - 1}")
        return int(value)

    def _edges(self, name: str, value: object) -> list[tuple[int, int]]:
        if not isinstance(value, Iterable) or isinstance(value, str):
            raise TypeError(f"{name} must be a list of pairs of cities, not {type(value).__name__}")
        edges = []
        for row, edge in enumerate(value):
            if not isinstance(edge, Iterable) or isinstance(edge, str):
                raise TypeError(f"{name}: row {row} must be a pair of cities, as in [(0, 1)], not {edge!r:.40}")
            ends = [self._city(f"{name}: a city of row {row}", end) for end in edge]
            if len(ends) != 2 or ends[0] == ends[1]:
                raise ValueError(f"{name}: row {row} must be two different cities, not {ends}")
            edges.append((ends[0], ends[1]))
        return edges

    def tour(self, name: str, value: object) -> list[int]:
        """A tour from an array or a file, checked against the problem."""
        tour = None if is_file(value) else _keywords.tour(name, value, self.native.cities())
        try:
            tour = self.native.read_tour(source(name, value)) if tour is None else tour
            self.native.length(tour, [])
        except (ValueError, OSError) as error:
            raise of_file(name, value, error) from None
        return tour


def from_rows(
    name: str, value: object, metric: object, strokes: bool = False, keep_direction: object = False
) -> Problem:
    """Points or strokes."""
    keeps = keep_direction is not False and _keywords.flag("keep_direction", keep_direction)
    outline = _arrays.coordinates(name, value, None if metric is None else _keywords.word("metric", metric), strokes)
    try:
        native = _native.Problem.from_rows(*outline, keeps)
    except ValueError as error:
        raise about("" if str(error).startswith("metric") else name, error, "row") from None
    return Problem(native, outline if native.cities() <= MAX_DRAWN else None)


def from_matrix(name: str, value: object) -> Problem:
    blocks, cities = _arrays.matrix(name, value)
    try:
        return Problem(_native.Problem.from_matrix(blocks, cities))
    except ValueError as error:
        raise about(name, error) from None


def is_file(value: object) -> bool:
    return isinstance(value, str | os.PathLike) or callable(getattr(value, "read", None))


def source(name: str, file: Any) -> str | bytes:
    """A file's path or, for an open one, all that is in it."""
    if isinstance(file, str | bytes | os.PathLike):
        return os.fsdecode(file)
    if not hasattr(file, "read"):
        raise TypeError(f"{name} must be a path or an open file, not {type(file).__name__}")
    data = file.read()
    return data.encode() if isinstance(data, str) else bytes(data)


def of_file(name: str, file: object, error: Exception) -> Exception:
    """An error of the crate, as one of an argument that may be a path."""
    if not isinstance(file, str | bytes | os.PathLike):
        return about(name, error)
    if isinstance(error, OSError):
        return type(error)(f"{name}: {os.fsdecode(file)}: {error}")
    return about(f"{name}: {os.fsdecode(file)}", error)


def from_file(name: str, file: object, reading: dict[str, Any]) -> Problem:
    data = source(name, file)
    try:
        native = _native.Problem.read(data, reading)
    except (ValueError, OSError) as error:
        raise of_file(name, file, error) from None
    places = native.places() if native.cities() <= MAX_DRAWN else b""
    notes = tuple(map(with_keywords, native.notes()))
    return Problem(native, (places, 2, None) if places else None, native.labels(), notes)
