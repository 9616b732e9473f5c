"""Whatever numpy can convert, as rows of floats."""

import numbers
import sys
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

#: The crate's limits. They are checked before anything is copied.
MAX_POINTS = 100_000_000
MAX_MATRIX_CITIES = 30_000
MAX_VALUE = 1e150


def real(name: str, value: object) -> NDArray[Any]:
    """An array of real numbers, of any dtype, and a view if it can be. What is missing or masked is nan."""
    if type(value) is np.ndarray and value.dtype.kind in "fiub":
        return value
    if isinstance(value, Iterator):
        value = list(value)
    if isinstance(value, list | tuple) and _has_masks(value):
        # numpy drops the masks of the arrays in a list.
        value = [np.nan if row is np.ma.masked else real(name, row) if np.ndim(row) else row for row in value]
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


def _has_masks(rows: Sequence[Any]) -> bool:
    # Nothing is masked while numpy has not loaded its module for that, which takes a while.
    masked = sys.modules.get("numpy.ma")
    return masked is not None and any(issubclass(kind, masked.MaskedArray) for kind in set(map(type, rows)))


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
        if cell is None or type(cell).__name__ in ("NAType", "MaskedConstant"):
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


def checked(name: str, array: NDArray[Any], strokes: bool) -> tuple[bytes, int]:
    """The bytes of points or strokes, and the floats in each."""
    if len(array) == 0:
        raise ValueError(f"{name} is empty")
    if array.shape[1:] not in (((4,), (2, 2)) if strokes else ((2,), (3,))):
        wanted = "(n, 4) or (n, 2, 2)" if strokes else "(n, 2) or (n, 3)"
        hint = "; solve_matrix takes a matrix" if array.shape == (len(array),) * 2 else ""
        raise ValueError(f"{name} must have shape {wanted}, not {array.shape}{hint}")
    if len(array) * (1 + strokes) > MAX_POINTS:
        raise ValueError(f"{name} has more than {MAX_POINTS:,} points")
    return as_floats(array).tobytes(), array.size // len(array)
