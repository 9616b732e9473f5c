"""The race's tables and plot, from its rows."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import matplotlib
from matplotlib.figure import Figure

from instances import OPTIMA

matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "toursift"})
COLOURS = {"toursift": "#0072b2", "fast-tsp": "#e69f00", "LKH": "#009e73", "linkern": "#d55e00", "LKH-alpha": "#56b4e9", "release": "#999999", "GA-EAX": "#cc79a7", "release-2x": "#000000"}
#: A logarithmic axis has no place for a gap of 0.
FLOOR = 0.0003


@dataclass
class Row:
    suite: str
    limit: float
    instance: str
    seed: int
    solver: str
    #: "ok", or why there is no length.
    status: str
    length: int | None = None
    #: What counts against the limit: the process, or for fast-tsp its search alone.
    seconds: float | None = None
    process_seconds: float | None = None
    megabytes: float | None = None


def grouped(rows: Iterable[Row], *fields: str) -> dict[tuple[object, ...], list[Row]]:
    groups: dict[tuple[object, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(getattr(row, field) for field in fields), []).append(row)
    return groups


class Report:
    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows
        self.solvers = list(dict.fromkeys(row.solver for row in rows))
        # Where no optimum is known, gaps are over the shortest tour of the race.
        peers = [row for row in rows if row.length]
        known = {str(name): min(row.length or 0 for row in group) for (name,), group in grouped(peers, "instance").items()}
        self.reference = known | OPTIMA

    def gaps(self, rows: list[Row]) -> list[float]:
        return [100 * (row.length / self.reference[row.instance] - 1) for row in rows if row.length]

    def gap_cell(self, rows: list[Row]) -> str:
        gaps, faults = self.gaps(rows), sorted({row.status for row in rows} - {"ok"})
        if not gaps:
            return ", ".join(faults) or "not run"
        return f"{mean(gaps):.4f}" + (f" ({' or '.join(faults)} in {len(rows) - len(gaps)} of {len(rows)})" if faults else "")

    def ratio_cell(self, rows: list[Row]) -> str:
        by_solver = {str(solver): group for (solver,), group in grouped(rows, "solver").items()}
        complete = {solver: mean(self.gaps(group)) for solver, group in by_solver.items() if all(row.length for row in group)}
        ours = complete.pop("toursift", None)
        if ours is None or not complete or min(complete.values()) <= 0:
            return ""
        best = min(complete, key=lambda solver: complete[solver])
        return f"{ours / complete[best]:.3f} of {best}"

    def markdown(self) -> str:
        def table(first: list[str], lines: list[list[str]], last: list[str]) -> str:
            head = first + self.solvers + last
            return "".join(f"| {' | '.join(line)} |\n" for line in [head, ["---"] * len(head), *lines])

        def each_solver(rows: list[Row]) -> list[list[Row]]:
            return [[row for row in rows if row.solver == solver] for solver in self.solvers]

        def cost_cell(rows: list[Row]) -> str:
            done = [(row.seconds, row.megabytes or 0) for row in rows if row.length and row.seconds]
            return f"{mean(s for s, _ in done):.2f}, {max(s for s, _ in done):.2f} s; {max(mb for _, mb in done):.0f} MB" if done else ""

        heats = grouped(self.rows, "suite", "limit")
        gaps = [[str(s), f"{t} s", *map(self.gap_cell, each_solver(rows)), self.ratio_cell(rows)] for (s, t), rows in heats.items()]
        costs = [[str(s), f"{t} s", *map(cost_cell, each_solver(rows))] for (s, t), rows in heats.items()]
        each = grouped(self.rows, "suite", "limit", "instance")
        detail = [[str(name), f"{t} s", *map(self.gap_cell, each_solver(rows))] for (_, t, name), rows in each.items()]
        return (
            "# Race\n\n## Mean gap in percent\n\nOver the optimum or, where none is known, over the shortest tour of the race. "
            "The last column compares with the best peer that gave every tour.\n\n"
            + table(["suite", "limit"], gaps, ["our share"])
            + "\n## Real time (mean, longest) and peak memory of the runs that gave a tour\n\n"
            + table(["suite", "limit"], costs, [])
            + "\n## Mean gap by instance\n\n"
            + table(["instance", "limit"], detail, [])
        )

    def plot(self, path: Path) -> None:
        suites = grouped(self.rows, "suite")
        # The suite with the most limits makes the curve.
        (name,), rows = max(suites.items(), key=lambda item: len({row.limit for row in item[1]}))
        figure = Figure(figsize=(7.5, 4.2), layout="constrained")
        axes = figure.subplots()
        for (solver,), own in grouped(rows, "solver").items():
            heats = [heat for heat in grouped(own, "limit").values() if self.gaps(heat)]
            times = [mean(row.seconds for row in heat if row.length and row.seconds) for heat in heats]
            gaps = [max(FLOOR, mean(self.gaps(heat))) for heat in heats]
            axes.plot(times, gaps, color=COLOURS[str(solver)], label=str(solver))
            for time, gap, heat in zip(times, gaps, heats):
                complete = all(row.length for row in heat)
                axes.plot(time, gap, "o", color=COLOURS[str(solver)], markerfacecolor=None if complete else "white")
        axes.set(xscale="log", yscale="log", xlabel="real time, seconds", ylabel="mean gap, %")
        axes.set_title(f"The {name} suite (a hollow mark: some runs gave no tour)")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        axes.legend()
        figure.savefig(path, metadata={"Date": None})
