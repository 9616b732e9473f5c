"""fast-tsp as a program: run_fast_tsp.py INSTANCE SECONDS TOUR. It prints the seconds of its search."""

import sys
import time
from pathlib import Path

import fast_tsp
import numpy as np

from instances import Instance


def main() -> None:
    instance = Instance.load(sys.argv[1].removesuffix(".tsp"), Path())
    cities = np.arange(len(instance.rows))
    blocks = np.array_split(cities, len(cities) // 64 + 1)
    # Weights that do not fit 16 bits are scaled down. The race measures the tour by the real ones.
    scale = min(1.0, 65535 / max(instance.weights(block[:, None], cities).max() for block in blocks))
    matrix = np.empty((len(cities), len(cities)), dtype=np.uint16)
    for block in blocks:
        matrix[block] = np.rint(instance.weights(block[:, None], cities) * scale)
    np.fill_diagonal(matrix, 0)

    start = time.perf_counter()
    tour = fast_tsp.find_tour(matrix, float(sys.argv[2]), max_threads=1)
    print(time.perf_counter() - start)
    Path(sys.argv[3]).write_text("TOUR_SECTION\n" + " ".join(str(city + 1) for city in tour) + "\n-1\n")


if __name__ == "__main__":
    main()
