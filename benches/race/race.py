#!/usr/bin/env python3
"""Races toursift against fast-tsp, LKH and linkern. docs/benchmarks.md has the protocol."""

import argparse
import csv
import importlib.util
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple, fields
from pathlib import Path

import numpy as np

import process
from instances import OPTIMA, Cities, Instance, suite
from report import COLOURS, Report, Row

#: Past this fast-tsp's matrix and its copies take gigabytes, and minutes to build.
MAX_MATRIX = 20_000


def command(solver: str, instance: Instance, row: Row, folder: Path, args: argparse.Namespace) -> list[str] | str:
    """The command that reads in.tsp and writes out.tour, or why there is none."""
    limit, seed = str(row.limit * (2 if solver == "release-2x" else 1)), str(row.seed)
    if solver in ("toursift", "release", "release-2x"):
        program = args.toursift if solver == "toursift" else shutil.which(args.release)
        if not program:
            return "missing"
        target = ["--target", str(OPTIMA[instance.name])] if args.stop_at_optimum and instance.name in OPTIMA else []
        return [str(Path(program).resolve()), "solve", "in.tsp", "--time", limit, "--seed", seed, "--threads", str(args.threads), "-o", "out.tour", *target]
    if solver == "GA-EAX":
        program = shutil.which(args.ga_eax)
        goal = OPTIMA.get(instance.name, -1) if args.stop_at_optimum else -1
        return [str(Path(program).resolve()), "in.tsp", "100", "30", str(goal), str(max(1, round(row.limit))), seed] if program else "missing"
    if solver == "fast-tsp":
        if not importlib.util.find_spec("fast_tsp"):
            return "missing"
        if len(instance.rows) > MAX_MATRIX:
            return "too large"
        return ["env", "TSPLIB_DIR=.", sys.executable, str(Path(__file__).resolve().with_name("run_fast_tsp.py")), "in.tsp", limit, "out.tour"]
    program = shutil.which(args.lkh if solver.startswith("LKH") else args.linkern)
    if not program:
        return "missing"
    if solver == "linkern":
        return [str(Path(program).resolve()), "-Q", "-s", seed, "-t", limit, "-R", "2000000000", "-o", "out.tour", "in.tsp"]
    settings = {
        "PROBLEM_FILE": "in.tsp",
        "TOUR_FILE": "out.tour",
        "SEED": seed,
        "CANDIDATE_SET_TYPE": "POPMUSIC",
        "POPMUSIC_SOLUTIONS": "10",
        "POPMUSIC_INITIAL_TOUR": "YES",
        "INITIAL_PERIOD": "100",
        "INITIAL_TOUR_ALGORITHM": "WALK" if instance.kind == "EXPLICIT" else "GREEDY",
        "RUNS": "1",
        "MAX_TRIALS": "2000000000",
        "TIME_LIMIT": limit,
        "TOTAL_TIME_LIMIT": limit,
        "TRACE_LEVEL": "0",
    }
    if args.stop_at_optimum and instance.name in OPTIMA:
        settings["OPTIMUM"] = str(OPTIMA[instance.name])
    if solver == "LKH-alpha":
        settings = {key: value for key, value in settings.items() if "POPMUSIC" not in key + value}
    (folder / "in.par").write_text("".join(f"{key} = {value}\n" for key, value in settings.items()))
    return [str(Path(program).resolve()), "in.par"]


def read_tour(text: str) -> Cities:
    """A TSPLIB tour, or linkern's list of edges."""
    if "TOUR_SECTION" in text:
        return np.array(text.split("TOUR_SECTION")[1].split("-1")[0].split(), dtype=np.int64) - 1
    return np.array(text.split()[2::3], dtype=np.int64)


def run(row: Row, instance: Instance, args: argparse.Namespace) -> Row:
    instance = instance.shuffled(row.seed)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        words = command(row.solver, instance, row, folder, args)
        if isinstance(words, str):
            row.status = words
            return row
        instance.write(folder / "in.tsp")
        matrix_time = 120 if row.solver == "fast-tsp" else 0
        finished = process.run(words, folder, (4 if row.solver == "release-2x" else 2) * row.limit + args.grace + matrix_time)
        row.seconds = row.process_seconds = round(finished.seconds, 4)
        row.megabytes = finished.megabytes
        tour = folder / "out.tour"
        if row.solver == "GA-EAX":
            # It prints its tour, or saves it, on the line after the count and the length.
            saved = folder / "bestSolution.txt"
            lines = [line for line in (finished.output + (saved.read_text() if saved.exists() else "")).splitlines() if len(line.split()) == len(instance.rows)]
            tour.write_text("".join(f"TOUR_SECTION\n{line}\n-1\n" for line in lines[-1:]))
        if tour.exists() and tour.stat().st_size:
            row.length = instance.length(read_tour(tour.read_text()))
            row.status = "ok" if row.length else "invalid tour"
            if row.solver == "fast-tsp":
                row.seconds = round(float(finished.output), 4)
    print(*astuple(row), file=sys.stderr)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("heats", nargs="+", metavar="SUITE@SECONDS[,SECONDS...][xSEEDS]", help="such as medium@0.1,1 or small@0.1x5; 3 seeds by default")
    parser.add_argument("--solvers", type=lambda text: text.split(","), default=list(COLOURS)[:4], help=f"any of {','.join(COLOURS)}; the first four by default")
    parser.add_argument("--release", default="toursift-release", help="an earlier toursift: a path, or a name on PATH")
    parser.add_argument("--lkh", default="LKH", help="a path, or a name on PATH")
    parser.add_argument("--ga-eax", default="GA-EAX-restart", help="a path, or a name on PATH")
    parser.add_argument("--linkern", default="linkern", help="a path, or a name on PATH")
    parser.add_argument("--threads", type=int, default=1, help="toursift's threads")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time; at most one for each core")
    parser.add_argument("--grace", type=float, default=1, help="a run is killed after twice its limit and this many seconds")
    parser.add_argument("--stop-at-optimum", action="store_true", help="tell toursift, LKH and GA-EAX a known optimum, to stop at")
    parser.add_argument("--output", type=Path, default=Path("target/race"))
    args = parser.parse_args()
    if unknown := set(args.solvers) - set(COLOURS):
        parser.error(f"no such solver: {', '.join(unknown)}")
    args.toursift = process.toursift()

    rows: list[Row] = []
    for heat in args.heats:
        name, _, rest = heat.partition("@")
        limits, _, seeds = rest.partition("x")
        for limit in map(float, limits.split(",")):
            runs = [(instance, seed) for instance in suite(name) for seed in range(1, int(seeds or 3) + 1)]
            rows += [Row(name, limit, instance, seed, solver, "no tour") for instance, seed in runs for solver in args.solvers]
    instances = {name: Instance.load(name, args.toursift) for name in {row.instance for row in rows}}
    with ThreadPoolExecutor(args.jobs) as pool:
        rows = list(pool.map(lambda row: run(row, instances[row.instance], args), rows))

    args.output.mkdir(parents=True, exist_ok=True)
    with open(args.output / "rows.csv", "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([[field.name for field in fields(Row)], *map(astuple, rows)])
    report = Report(rows)
    (args.output / "README.md").write_text(report.markdown())
    report.plot(args.output / "gap.svg")
    print(report.markdown().split("\n## Mean gap by instance")[0])


if __name__ == "__main__":
    main()
