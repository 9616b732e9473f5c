from ._api import Progress, Solution, length, solve, solve_batch, solve_file, solve_matrix, solve_strokes
from ._native import __version__

__all__ = [
    "Progress",
    "Solution",
    "__version__",
    "length",
    "solve",
    "solve_batch",
    "solve_file",
    "solve_matrix",
    "solve_strokes",
]
