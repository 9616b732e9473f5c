"""What a run reports: its progress and its result."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._picture import Outline, draw


@dataclass(frozen=True)
class Progress:
    """The state of a run, as the callable of `progress` sees it.

    In `solve_batch` there is one report for each instance that is solved, with that instance's figures.
    """

    __module__ = "toursift"

    #: The iterations finished.
    iterations: int
    #: The time since the call began.
    seconds: float
    #: The length of the best tour so far, once one has been measured.
    length: float | None
    #: The best bound so far and the gap to it, in a run that looks for one.
    lower_bound: float | None
    gap: float | None
    #: The instances of a batch that are solved.
    solved: int


@dataclass(eq=False, repr=False)
class Solution:
    """A tour that has been checked against its problem and measured from the input.

    It pickles, and in a notebook it shows its picture.

    >>> import numpy as np, toursift
    >>> points = np.array([[0, 0], [2, 0], [1, 0]])
    >>> points[toursift.solve(points, open=True, start=0).tour].tolist()
    [[0, 0], [1, 0], [2, 0]]
    """

    # Pickles name a class by this, so it must not follow the package's files.
    __module__ = "toursift"

    #: Each city once, counted from 0. A closed tour starts at `start`, or else at 0.
    tour: NDArray[np.int64]
    length: float
    #: 'optimal', 'converged', 'time', 'iterations', 'target', 'gap' or 'interrupted'.
    stopped_by: str
    seconds: float
    iterations: int
    #: For strokes, whether each entry of the tour is drawn from its second end.
    reversed: NDArray[np.bool_] | None = None
    #: With `bound` or `gap`: a length that no tour is below, and how many percent of it the tour is longer.
    lower_bound: float | None = None
    gap: float | None = None
    #: For the paper's methods, the means over the cycles, after and before the local search.
    mean_length: float | None = None
    mean_initial_length: float | None = None
    #: Warnings on the input or the result. They are for people, and their wording may change.
    notes: tuple[str, ...] = ()
    #: For an input with labels, keys or nodes, those of the tour's cities, in its order.
    labels: list[Any] | None = None
    _outline: Outline | None = field(default=None)
    _is_open: bool = False
    #: With `revisit`: every city on the way, with the first again at the end of a closed tour, and their labels.
    walk: NDArray[np.int64] | None = None
    walk_labels: list[Any] | None = None

    def __repr__(self) -> str:
        bound = "" if self.lower_bound is None else f", lower_bound={self.lower_bound}"
        return f"Solution(cities={len(self.tour)}, length={self.length}{bound}, stopped_by={self.stopped_by!r})"

    def _repr_svg_(self) -> str | None:
        tour, labels = (self.tour, self.labels) if self.walk is None else (self.walk, self.walk_labels)
        names = labels and [str(label) for label in labels]
        return self._outline and draw(self._outline, tour, self.reversed, names, self._is_open or self.walk is not None)
