#!/usr/bin/env python3
"""Time and memory for each city, from a thousand points to ten million."""

import argparse
import math
import subprocess
import tempfile
from pathlib import Path

from matplotlib.figure import Figure

import process
import report  # noqa: F401 (sets the style of plots)

#: Iterations for a descent and about one small population for every city, in one piece and in regions.
WHOLE, REGIONS = 25, 2
MAX_WHOLE = 40_000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--largest", type=int, default=10_000_000)
    parser.add_argument("--threads", default="2")
    parser.add_argument("--output", type=Path, default=Path("target/scaling"))
    args = parser.parse_args()
    toursift = str(process.toursift())

    lines = ["# Scaling", "", "| points | cities | seconds | µs a city | time × | MB | bytes a city | memory × | length / √n |", "|---" * 9 + "|"]
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    panels = figure.subplots(1, 2)
    for kind in ("uniform", "clustered"):
        sizes = [10**power for power in range(3, 9) if 10**power <= args.largest]
        runs: list[process.Finished] = []
        for n in sizes:
            with tempfile.TemporaryDirectory() as folder:
                subprocess.run([toursift, "generate", kind, str(n), "-o", "in.tsp"], cwd=folder, check=True)
                effort = str(WHOLE if n <= MAX_WHOLE else REGIONS)
                run = process.run([toursift, "solve", "in.tsp", "--iterations", effort, "--threads", args.threads, "-o", "out.tour"], Path(folder), 3600)
            length = float(run.output.split()[1])
            growth = [f"{run.seconds / runs[-1].seconds:.1f}", f"{run.megabytes / runs[-1].megabytes:.1f}"] if runs else ["", ""]
            cells = [kind, f"{n:,}", f"{run.seconds:.2f}", f"{1e6 * run.seconds / n:.1f}", growth[0], f"{run.megabytes:.0f}"]
            cells += [f"{1e6 * run.megabytes / n:.0f}", growth[1], f"{length / math.sqrt(n):,.0f}"]
            lines.append(f"| {' | '.join(cells)} |")
            print(lines[-1], flush=True)
            runs.append(run)
        panels[0].plot(sizes, [1e6 * run.seconds / n for run, n in zip(runs, sizes)], "o-", label=kind)
        panels[1].plot(sizes, [1e6 * run.megabytes / n for run, n in zip(runs, sizes)], "o-", label=kind)
    panels[0].set(xscale="log", xlabel="cities", ylabel="microseconds a city", ylim=(0, None))
    panels[1].set(xscale="log", yscale="log", xlabel="cities", ylabel="bytes a city, at the peak")
    for panel in panels:
        panel.grid(alpha=0.3)
        panel.legend()

    args.output.mkdir(parents=True, exist_ok=True)
    figure.savefig(args.output / "scaling.svg", metadata={"Date": None})
    (args.output / "README.md").write_text("\n".join([*lines, "", "![Time and memory for each city](scaling.svg)", ""]))


if __name__ == "__main__":
    main()
