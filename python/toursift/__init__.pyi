from ._api import Progress, Solution, length, lower_bound, solve, solve_batch, solve_file, solve_matrix, solve_strokes
from ._native import __version__

__all__ = [
    "Progress",
    "Solution",
    "__version__",
    "length",
    "lower_bound",
    "solve",
    "solve_batch",
    "solve_file",
    "solve_matrix",
    "solve_strokes",
]
