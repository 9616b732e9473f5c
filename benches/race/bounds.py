#!/usr/bin/env python3
"""Measures lower bounds and proofs on TSPLIB, with one thread. docs/bounds.md has the protocol."""

import argparse
import json
import os
import subprocess
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Any

import process
from instances import OPTIMA, suite


def run(toursift: Path, name: str, *words: str) -> dict[str, Any]:
    """What a command prints, with the real time of its process. A bound above the optimum is an error."""
    file = next(Path(os.environ["TSPLIB_DIR"]).glob(f"{name}.*tsp"))
    start = time.perf_counter()
    done = subprocess.run([toursift, *words, file, "--threads", "1", "--json"], capture_output=True, check=True)
    result: dict[str, Any] = {**json.loads(done.stdout), "seconds": time.perf_counter() - start}
    assert result["lower_bound"] <= OPTIMA[name], f"the bound of {name} is above its optimum"
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("held_karp", type=Path, help="a table of names and Held-Karp values, with a header")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time; at most one for each core")
    args = parser.parse_args()
    toursift, pool = process.toursift(), ThreadPoolExecutor(args.jobs)
    held_karp = {name: float(value) for name, value in map(str.split, args.held_karp.read_text().splitlines()[1:])}

    def each(names: list[str], *words: str) -> dict[str, dict[str, Any]]:
        return dict(zip(names, pool.map(lambda name: run(toursift, name, *words), names), strict=True))

    small, medium = suite("small"), suite("medium")
    directed = [name for name in suite("asymmetric") if name != "linhp318"]
    heats: list[tuple[str, list[str], Mapping[str, float], str]] = [
        ("small", small, held_karp, "0.1"),
        ("medium", [*medium, "dsj1000"], held_karp, "2"),
        ("larger", [name for name in suite("large") if name in held_karp], held_karp, "10"),
        ("asymmetric", directed, OPTIMA, "1"),
    ]
    print("| instances | limit | mean, % | lowest, % | longest run |\n|---|---|---|---|---|")
    for title, names, reference, seconds in heats:
        for flags in ([], ["--time", seconds]):
            results = each(names, "bound", *flags)
            shares = {name: 100 * result["lower_bound"] / reference[name] for name, result in results.items()}
            lowest, longest = min(shares, key=shares.__getitem__), max(each["seconds"] for each in results.values())
            cells = f"{mean(shares.values()):.3f} | {shares[lowest]:.3f}, {lowest} | {longest:.2f} s"
            print(f"| {title} | {seconds + ' s' if flags else 'none'} | {cells} |")

    sizes = each([*small, *directed, *suite("held-out")[:20]], "bound", "--time", "0")
    tiny = [name for name, result in sizes.items() if result["cities"] <= 100]
    print("\n| instances | limit | proven | slowest proofs | not proven |\n|---|---|---|---|---|")
    for title, names, seconds in [("up to 100 cities", tiny, "2"), ("small", small, "10")]:
        results = each(names, "solve", "--gap", "0", "--time", seconds)
        proven = {name: result["seconds"] for name, result in results.items() if result["stopped_by"] == "optimal"}
        assert all(results[name]["length"] == OPTIMA[name] for name in proven), "a proof is wrong"
        slowest = ", ".join(f"{name} {proven[name]:.2f} s" for name in sorted(proven, key=proven.__getitem__)[:-4:-1])
        left = ", ".join(f"{name} {results[name]['gap']:.3f}%" for name in names if name not in proven)
        print(f"| {title} | {seconds} s | {len(proven)} of {len(names)} | {slowest} | {left} |")


if __name__ == "__main__":
    main()
