"""Whatever numpy can convert, as rows of floats."""

import numbers
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._messages import with_keywords

Floats = NDArray[np.float64]

#: The crate's limits. They are checked before anything is copied.
MAX_POINTS = 100_000_000
MAX_MATRIX_CITIES = 30_000
MAX_VALUE = 1e150
#: A matrix is converted in blocks of about so many cells, between which Ctrl-C is seen.
BLOCK = 1 << 18


def real(name: str, value: object) -> NDArray[Any]:
    """An array of real numbers, of any dtype, and a view if it can be. What is missing or masked is nan."""
    if type(value) is np.ndarray and value.dtype.kind in "fiub":
        return value
    if isinstance(value, Iterator):
        value = list(value)
    try:
        array = np.asarray(value)
    except (ValueError, TypeError) as error:
        raise ValueError(f"{name}: {_ragged(value) or error}") from None
    if array.ndim == 0:
        hint = "; solve_file reads files" if isinstance(value, str) or hasattr(value, "__fspath__") else ""
        raise TypeError(f"{name} must be an array of numbers, not {type(value).__name__}{hint}")
    if array.dtype.kind not in "fiub":
        # Among text, numpy has turned the numbers into text too.
        array = _from_objects(name, np.asarray(value, dtype=object) if array.dtype.kind in "USc" else array)
    mask = getattr(value, "mask", None) if isinstance(value, np.ndarray) else None
    return array if mask is None else np.where(mask, np.nan, array)


def _ragged(value: object) -> str | None:
    if not isinstance(value, Sequence):
        return None
    shapes = [np.asarray(row, dtype=object).shape for row in value]
    row = next((row for row, shape in enumerate(shapes) if shape != shapes[0]), None)
    return None if row is None else f"row {row} has shape {shapes[row]}, but row 0 has {shapes[0]}"


def _from_objects(name: str, array: NDArray[Any]) -> Floats:
    if array.dtype.kind != "O":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    floats = np.empty(array.size)
    for at, cell in enumerate(array.flat):
        row = at * len(array) // array.size
        if cell is None or type(cell).__name__ == "NAType":
            floats[at] = np.nan
        elif isinstance(cell, numbers.Real | Decimal | np.bool_):
            try:
                floats[at] = float(cell)
            except (OverflowError, ValueError):
                raise ValueError(f"{name}: row {row} holds a number that no float can") from None
        else:
            raise TypeError(f"{name}: row {row} holds {cell!r:.40}, which is not a real number")
    return floats.reshape(array.shape)


def as_floats(array: NDArray[Any]) -> Floats:
    """The array itself, if it holds native doubles."""
    if array.dtype == np.float64:
        return array
    with np.errstate(over="ignore"):
        return array.astype(np.float64)


def _column_names(value: object) -> list[Any] | None:
    """Those of a data frame, an Arrow table, a structured array or a dictionary of columns."""
    if isinstance(value, np.ndarray):
        return list(value.dtype.names) if value.dtype.names else None
    if isinstance(value, Mapping):
        return list(value)
    names = getattr(value, "column_names" if hasattr(type(value), "column_names") else "columns", None)
    return None if names is None else list(names)


def _from_frame(name: str, frame: Any, names: list[Any], options: dict[str, object]) -> tuple[NDArray[Any], str]:
    try:
        places, metric = _native.coordinates([str(column) for column in names], options)
    except ValueError as error:
        cause = str(error).removeprefix("line 1: ").partition(": name the coordinates")
        raise ValueError(f"{name}: {with_keywords(cause[0])}{': pass only those meant' if cause[1] else ''}") from None
    columns = []
    for place in places:
        column = frame.iloc[:, place] if hasattr(frame, "iloc") else frame[names[place]]
        columns.append(real(f"{name}[{names[place]!r}]", column))
    if not columns or any(column.shape != (len(columns[0]),) for column in columns):
        raise ValueError(f"{name} must have columns of coordinates, all of one length")
    return np.stack([as_floats(column) for column in columns], axis=1), metric


def coordinates(name: str, value: object, metric: str | None, strokes: bool) -> tuple[bytes, int, str]:
    """The bytes of points or strokes, the floats in each, and their metric."""
    names = _column_names(value)
    if names is None:
        array = real(name, value)
    else:
        options: dict[str, object] = {"format": "strokes" if strokes else "points"}
        array, metric = _from_frame(name, value, names, options if metric is None else {**options, "metric": metric})
    if len(array) == 0:
        raise ValueError(f"{name} is empty")
    if array.shape[1:] not in (((4,), (2, 2)) if strokes else ((2,), (3,))):
        wanted = "(n, 4) or (n, 2, 2)" if strokes else "(n, 2) or (n, 3)"
        hint = "; solve_matrix takes a matrix" if array.shape == (len(array),) * 2 else ""
        raise ValueError(f"{name} must have shape {wanted}, not {array.shape}{hint}")
    if len(array) * (1 + strokes) > MAX_POINTS:
        raise ValueError(f"{name} has more than {MAX_POINTS:,} points")
    return as_floats(array).tobytes(), array.size // len(array), "euclidean" if metric is None else metric


def matrix(name: str, value: Any) -> tuple[Iterator[bytes], int]:
    """The blocks of a square matrix, and its side."""
    if hasattr(value, "iloc") and hasattr(value, "columns"):
        # A frame may list the same cities in another order across than down.
        down, across = list(value.index), list(value.columns)
        if down != across and set(down) == set(across) and len(set(down)) == len(down) == len(across):
            value = value[down]
    array = real(name, value)
    if len(array) == 0:
        raise ValueError(f"{name} is empty")
    if array.shape != (len(array),) * 2:
        raise ValueError(f"{name} must be a square matrix, not of shape {array.shape}")
    if len(array) > MAX_MATRIX_CITIES:
        raise ValueError(f"{name} has more than {MAX_MATRIX_CITIES:,} rows")
    return _blocks(array), len(array)


def _blocks(array: NDArray[Any]) -> Iterator[bytes]:
    height = max(1, BLOCK // len(array))
    for top in range(0, len(array), height):
        block = as_floats(array[top : top + height])
        if array.dtype.kind == "f" and not np.abs(block).max() <= MAX_VALUE:
            # A long double can be too large for a double, and must not pass for a forbidden edge.
            is_forbidden = np.isnan(block) | (array[top : top + height] == np.inf)
            is_bad = ~is_forbidden & (np.abs(block) > MAX_VALUE)
            np.fill_diagonal(is_bad[:, top:], False)
            if is_bad.any():
                row, column = np.argwhere(is_bad)[0]
                cell = f"row {top + row}, column {column} holds {array[top + row, column]}"
                raise ValueError(f"{cell}; a weight must be within ±1e150, or inf or nan to forbid an edge")
            block = np.where(is_forbidden, np.inf, block)
        yield block.tobytes()


def kind(name: str, value: object, has_coordinates: bool) -> tuple[object, str]:
    """Whether a value is 'points', a 'matrix' or 'strokes'. It comes back too, as an iterator is used up."""
    names = _column_names(value)
    if names is not None:
        words = [str(column) for column in names]
        for own, widths in (("strokes", (4,)), ("points", (2, 3))):
            places = _native.coordinates(words, {"format": own, "metric": "euclidean"})[0]
            # Columns that were found by their names are the same whatever else there is.
            is_named = places == _native.coordinates([*words, "?"], {"format": own, "metric": "euclidean"})[0]
            if is_named and len(places) in widths:
                return value, own
    array = real(name, value)
    value = value if names is not None else array
    if array.shape != (len(array),) * 2 or has_coordinates:
        return value, "strokes" if array.shape[1:] in ((4,), (2, 2)) else "points"
    if len(array) not in (2, 3, 4):
        return value, "matrix"
    # A matrix has one filler all along its diagonal.
    if len(array) < 4 and len(set(np.nan_to_num(array.diagonal()).tolist())) > 1:
        return value, "points"
    other = "strokes" if len(array) == 4 else "points"
    raise ValueError(f"{name} of shape {array.shape} could be a matrix or {other}: give format='matrix' or {other!r}")
