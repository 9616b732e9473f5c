"""Instances for the benchmarks, read and measured without toursift."""

from __future__ import annotations

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import families

ROOT = Path(__file__).resolve().parents[2]
Floats = NDArray[np.float64]
Cities = NDArray[np.int64]
OPTIMA = {name: int(length) for name, length in re.findall(r"(\w+)=(\d+)", (ROOT / "src/study/optima.rs").read_text())}


def suite(name: str) -> list[str]:
    """The instances of a suite in suites.txt; any other name stands for itself."""
    lines = [line.split() for line in (ROOT / "benches/suites.txt").read_text().splitlines()]
    return next((line[1:] for line in lines if line[0] == name), [name])


@dataclass
class Instance:
    name: str
    kind: str
    #: A row for each city: its coordinates or, for EXPLICIT, its weights.
    rows: Floats
    fixed: list[tuple[int, int]]

    @staticmethod
    def load(name: str, toursift: Path) -> Instance:
        """`KIND:N` is generated; other names are files of TSPLIB_DIR."""
        if name.partition(":")[0] in families.FAMILIES:
            return Instance(name, "EXPLICIT", families.generate(name.split(":")[0], int(name.split(":")[1])), [])
        if ":" in name:
            text = subprocess.run([toursift, "generate", *name.split(":")], check=True, capture_output=True, text=True).stdout
        else:
            folder = Path(os.environ.get("TSPLIB_DIR", "."))
            files = [path for path in (folder / f"{name}.tsp", folder / f"{name}.atsp") if path.exists()]
            if not files:
                raise SystemExit(f"{name} is not in {folder}: set TSPLIB_DIR")
            text = files[0].read_text()

        def field(key: str) -> str:
            return "".join(re.findall(rf"^{key}\s*:\s*(\w+)", text, re.M))

        def numbers(key: str) -> Floats:
            return np.array("".join(re.findall(rf"{key}\s*:?([-+.e\d\s]*)", text)).split(), dtype=np.float64)

        n, kind, layout = int(field("DIMENSION")), field("EDGE_WEIGHT_TYPE"), field("EDGE_WEIGHT_FORMAT")
        if kind != "EXPLICIT":
            rows = numbers("NODE_COORD_SECTION").reshape(n, 3)[:, 1:]
        elif layout == "FULL_MATRIX":
            rows = numbers("EDGE_WEIGHT_SECTION").reshape(n, n)
        else:
            cells = {"UPPER_ROW": np.triu_indices(n, 1), "UPPER_DIAG_ROW": np.triu_indices(n), "LOWER_DIAG_ROW": np.tril_indices(n)}[layout]
            rows = np.zeros((n, n))
            rows[cells] = rows[cells[::-1]] = numbers("EDGE_WEIGHT_SECTION")
        ends = [int(city) - 1 for city in numbers("FIXED_EDGES_SECTION")]
        return Instance(name, kind, rows, list(zip(ends[::2], ends[1::2])))

    def shuffled(self, seed: int) -> Instance:
        """The same cities in a random order, so that no solver profits from the file's."""
        order = np.random.default_rng(seed).permutation(len(self.rows))
        rows = self.rows[np.ix_(order, order)] if self.kind == "EXPLICIT" else self.rows[order]
        place = np.argsort(order)
        return Instance(self.name, self.kind, rows, [(int(place[a]), int(place[b])) for a, b in self.fixed])

    def write(self, path: Path) -> None:
        explicit = self.kind == "EXPLICIT"
        problem = "ATSP" if explicit and (self.rows != self.rows.T).any() else "TSP"
        lines = ["NAME : race", f"TYPE : {problem}", f"DIMENSION : {len(self.rows)}", f"EDGE_WEIGHT_TYPE : {self.kind}"]
        if explicit:
            lines += ["EDGE_WEIGHT_FORMAT : FULL_MATRIX", "EDGE_WEIGHT_SECTION"]
            lines += [" ".join(map(str, row)) for row in self.rows.astype(np.int64).tolist()]
        else:
            lines += ["NODE_COORD_SECTION", *(f"{city} {x:.15g} {y:.15g}" for city, (x, y) in enumerate(self.rows.tolist(), 1))]
        if self.fixed:
            lines += ["FIXED_EDGES_SECTION", *(f"{a + 1} {b + 1}" for a, b in self.fixed), "-1"]
        path.write_text("\n".join([*lines, "EOF", ""]))

    def weights(self, a: Cities, b: Cities) -> Floats:
        """TSPLIB's weights between arrays of cities, which broadcast."""
        if self.kind == "EXPLICIT":
            return self.rows[a, b]
        if self.kind == "GEO":
            lat, lon = (3.141592 * (np.trunc(self.rows) + 5 * (self.rows - np.trunc(self.rows)) / 3) / 180).T
            q1, q2, q3 = np.cos(lon[a] - lon[b]), np.cos(lat[a] - lat[b]), np.cos(lat[a] + lat[b])
            return np.floor(6378.388 * np.arccos(np.clip(((1 + q1) * q2 - (1 - q1) * q3) / 2, -1, 1)) + 1)
        x, y = self.rows.T
        squared = (x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2
        if self.kind == "EUC_2D":
            return np.floor(np.sqrt(squared) + 0.5)
        return np.ceil(np.sqrt(squared / {"CEIL_2D": 1, "ATT": 10}[self.kind]))

    def length(self, tour: Cities) -> int | None:
        """None unless the tour has each city once and every fixed edge."""
        if not np.array_equal(np.sort(tour), np.arange(len(self.rows))):
            return None
        place = np.argsort(tour)
        if any(abs(place[a] - place[b]) not in (1, len(tour) - 1) for a, b in self.fixed):
            return None
        return int(self.weights(tour, np.roll(tour, -1)).sum())
