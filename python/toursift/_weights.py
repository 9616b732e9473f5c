"""Matrices, condensed and sparse ones, tables of edges and graphs, as the crate takes weights."""

import math
import numbers
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _tables
from ._arrays import MAX_MATRIX_CITIES, MAX_VALUE, Floats, as_floats, real

#: A matrix is converted in blocks of about so many cells, between which Ctrl-C is seen.
BLOCK = 1 << 18


@dataclass
class Weights:
    """The blocks of a square's rows, or else edges as rows of from, to and the weight."""

    cities: int
    blocks: Iterator[bytes] | None = None
    edges: Floats | None = None
    labels: list[Any] | None = None
    #: Whether the labels are the keys that the caller knows the cities by.
    is_keyed: bool = False
    notes: tuple[str, ...] = ()

    def build(self) -> _native.Problem:
        if self.blocks is not None:
            return _native.Problem.from_matrix(self.blocks, self.cities)
        return _native.Problem.from_edges(np.ascontiguousarray(self.edges, np.float64).tobytes(), self.cities)


def is_graph(value: object) -> bool:
    """Whether a value holds weights by its very type: a networkx graph, or a sparse matrix of scipy."""
    return (hasattr(value, "adj") and hasattr(value, "is_directed")) or hasattr(value, "tocoo")


def is_adjacency(value: object) -> bool:
    """Whether a value is a dictionary in which each city has one of its neighbours."""
    if not isinstance(value, Mapping) or not all(isinstance(entry, Mapping) for entry in value.values()):
        return False
    return any(other in value for entry in value.values() for other in entry)


def read(name: str, value: Any, attribute: str | None) -> Weights:
    """The weights in a value of any kind. `attribute` is that of a graph's edges or a table's column."""
    names = None if is_graph(value) else _tables.column_names(value)
    if hasattr(value, "adj") and is_graph(value):
        weights = _of_graph(name, value, attribute)
    elif is_adjacency(value):
        weights = _of_adjacency(name, value, attribute)
    elif names is not None and _is_edge_table(value, names):
        weights = _of_edge_table(name, value, names, attribute)
    elif attribute is not None:
        raise TypeError(f"weight is for a graph or a table of edges, and {name} is neither")
    elif is_graph(value):
        weights = _of_sparse(name, value)
    else:
        weights = _of_frame(name, value) if names is not None and hasattr(value, "iloc") else _of_array(name, value)
    _check_size(name, weights.cities)
    return weights


def _check_size(name: str, cities: int) -> None:
    if cities == 0:
        raise ValueError(f"{name} is empty")
    if cities > MAX_MATRIX_CITIES:
        raise ValueError(f"{name} has more than {MAX_MATRIX_CITIES:,} rows")


def _of_array(name: str, value: object) -> Weights:
    array = real(name, value)
    if array.ndim == 1 and len(array) > 0:
        return _of_condensed(name, array)
    if len(array) > 0 and array.shape != (len(array),) * 2:
        raise ValueError(f"{name} must be a square matrix, not of shape {array.shape}")
    height = max(1, BLOCK // max(1, len(array)))
    return Weights(len(array), (_block(array[top : top + height], top) for top in range(0, len(array), height)))


def _of_condensed(name: str, array: NDArray[Any]) -> Weights:
    """The upper triangle row after row, as scipy's `pdist` gives it."""
    n = (1 + math.isqrt(1 + 8 * len(array))) // 2
    if n * (n - 1) // 2 != len(array):
        raise ValueError(
            f"{name} must be a square matrix or a condensed one, and {len(array)} weights fill no triangle"
        )

    def block(top: int, height: int) -> bytes:
        rows, columns = np.arange(top, min(n, top + height))[:, None], np.arange(n)
        low, high = np.minimum(rows, columns), np.maximum(rows, columns)
        return _block(array[np.maximum(low * (2 * n - low - 3) // 2 + high - 1, 0)], top)

    height = max(1, BLOCK // n)
    return Weights(n, (block(top, height) for top in range(0, n, height)))


def _block(rows: NDArray[Any], top: int) -> bytes:
    block = as_floats(rows)
    if rows.dtype.kind == "f" and not np.abs(block).max() <= MAX_VALUE:
        # A long double can be too large for a double, and must not pass for a forbidden edge.
        is_forbidden = np.isnan(block) | (rows == np.inf)
        is_bad = ~is_forbidden & (np.abs(block) > MAX_VALUE)
        np.fill_diagonal(is_bad[:, top:], False)
        if is_bad.any():
            row, column = np.argwhere(is_bad)[0]
            cell = f"row {top + row}, column {column} holds {rows[row, column]}"
            raise ValueError(f"{cell}; a weight must be within ±1e150, or inf or nan to forbid an edge")
        block = np.where(is_forbidden, np.inf, block)
    return block.tobytes()


def _of_frame(name: str, frame: Any) -> Weights:
    if frame.shape[1] == frame.shape[0] + 1 and frame.dtypes.iloc[0].kind not in "fiub":
        frame = frame.set_index(frame.columns[0])
    down, across = list(frame.index), list(frame.columns)
    notes: tuple[str, ...] = ()
    # A frame may list the same cities in another order across than down, and across as text.
    keys = [[str(label) for label in labels] for labels in (down, across)]
    if keys[0] != keys[1] and set(keys[0]) == set(keys[1]) and len(set(keys[0])) == len(down) == len(across):
        place = {key: at for at, key in enumerate(keys[1])}
        frame = frame.iloc[:, [place[key] for key in keys[0]]]
    elif any(own != other and own in keys[1] for own, other in zip(*keys, strict=False) if not own.isdigit()):
        notes = ("the columns are not labelled like the rows, and were taken to be in the same order",)
    weights = _of_array(name, frame)
    labels = _tables.index_of(frame) or (None if set(keys[0]) == set(keys[1]) else across)
    return Weights(weights.cities, weights.blocks, labels=labels, notes=notes)


def _edges(name: str, ends: Any, weights: Any, both_ways: bool) -> Floats:
    own = as_floats(real(name, weights))
    edges: Floats = np.c_[np.reshape(ends, (-1, 2)), np.where(np.isnan(own), np.inf, own)]
    return np.concatenate([edges, edges[:, [1, 0, 2]]]) if both_ways else edges


def _of_sparse(name: str, matrix: Any) -> Weights:
    """What is stored is an edge, even a zero, as in scipy's `csgraph`."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"{name} must be a square matrix, not of shape {matrix.shape}")
    _check_size(name, matrix.shape[0])
    listed = matrix.tocoo(copy=True)
    listed.sum_duplicates()
    is_triangle = matrix.shape[0] > 2 and not ((listed.row < listed.col).any() and (listed.row > listed.col).any())
    notes = ("only one triangle has edges, so they were taken to go both ways",) if is_triangle else ()
    return Weights(
        matrix.shape[0], edges=_edges(name, np.c_[listed.row, listed.col], listed.data, is_triangle), notes=notes
    )


def _of_listed(name: str, nodes: Iterable[Any], edges: list[tuple[Any, Any, Any]], both_ways: bool) -> Weights:
    labels = list(dict.fromkeys([*nodes, *(end for edge in edges for end in edge[:2])]))
    city = {label: at for at, label in enumerate(labels)}
    listed = _edges(name, [(city[a], city[b]) for a, b, _ in edges], [edge[2] for edge in edges], both_ways)
    return Weights(len(labels), edges=listed, labels=labels, is_keyed=True)


def _with_attribute(
    name: str, edges: list[tuple[Any, Any, Any]], attribute: str | None
) -> tuple[list[tuple[Any, Any, Any]], tuple[str, ...]]:
    """Edges with their weights in place of their attributes. As in networkx, one that has none weighs 1."""
    key = "weight" if attribute is None else attribute
    bare = [edge for edge in edges if isinstance(edge[2], Mapping) and key not in edge[2]]
    notes: tuple[str, ...] = ()
    if bare and attribute is not None:
        raise ValueError(f"{name}: the edge from {bare[0][0]!r} to {bare[0][1]!r} has no attribute {attribute!r}")
    other = next((own for edge in bare for own, value in edge[2].items() if isinstance(value, numbers.Real)), None)
    if other is not None or 0 < len(bare) < len(edges):
        advice = "" if other is None else f"; weight={other!r} takes that attribute"
        notes = (f"{len(bare)} edges have no attribute 'weight', and were taken to weigh 1{advice}",)
    return [(a, b, own.get(key, 1) if isinstance(own, Mapping) else own) for a, b, own in edges], notes


def _of_graph(name: str, graph: Any, attribute: str | None) -> Weights:
    edges, notes = _with_attribute(name, list(graph.edges(data=True)), attribute)
    weights = _of_listed(name, graph.nodes, edges, not graph.is_directed())
    weights.notes = notes
    return weights


def _of_adjacency(name: str, lists: Mapping[Any, Mapping[Any, Any]], attribute: str | None) -> Weights:
    listed = [(a, b, own) for a, neighbors in lists.items() for b, own in neighbors.items()]
    return _with_direction(name, lists, *_with_attribute(name, listed, attribute))


def _with_direction(
    name: str, nodes: Iterable[Any], edges: list[tuple[Any, Any, Any]], notes: tuple[str, ...]
) -> Weights:
    """As in a file, edges go both ways unless some pair is listed in both directions."""
    pairs = {(a, b) for a, b, _ in edges if a != b}
    both_ways = not any((b, a) in pairs for a, b in pairs)
    weights = _of_listed(name, nodes, edges, both_ways)
    weights.notes = notes + ("no pair is listed in both directions, so edges were taken to go both ways",) * both_ways
    return weights


def _is_edge_table(table: Any, names: list[Any]) -> bool:
    is_square = hasattr(table, "iloc") and set(map(str, table.index)) == set(map(str, names))
    return len(_tables.places(names, "edges")[0]) > 1 and not is_square


def _of_edge_table(name: str, table: Any, names: list[Any], attribute: str | None) -> Weights:
    first, second, *others = _tables.places(names, "edges")[0]
    chosen = others if attribute is None else [at for at, own in enumerate(names) if own == attribute]
    if len(chosen) != 1:
        raise ValueError(f"{name} is a list of edges: choose the column of their weights with weight=, among {names}")
    columns = [_tables.cells(table, names, place) for place in (first, second, chosen[0])]
    return _with_direction(name, (), list(zip(*columns, strict=True)), ())
