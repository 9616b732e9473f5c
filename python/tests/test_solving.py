"""Results: against brute force, against the command, and among the functions."""

import doctest
import io
import itertools
import json
import math
import pickle
import re
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import numpy as np
import pytest
import toursift

ROOT = Path(__file__).parents[2]
FILES = ROOT / "tests" / "files"


def command(*words):
    done = subprocess.run(
        [sys.executable, "-m", "toursift", *map(str, words), "--json"], capture_output=True, check=True
    )
    return json.loads(done.stdout)


def test_the_examples_run():
    from toursift import _api

    runner = doctest.DocTestRunner()
    for thing in [toursift, *(getattr(toursift, name) for name in _api.__all__)]:
        runner.run(doctest.DocTestParser().get_doctest(thing.__doc__, dict(vars(_api)), thing.__name__, None, 0))
    assert (runner.failures, runner.tries > 12) == (0, True)
    manual = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert (manual.failed, manual.attempted > 0) == (0, True)
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)[1], names)
    assert sorted(names["solution"].tour) == list(range(len(names["points"])))


def test_a_matrix_gets_the_optimum_of_its_own_weights():
    weights = np.random.default_rng(3).random((7, 7)) * 1e-9
    weights[0, 1], weights[2, 3], weights[4, 4] = np.inf, np.nan, -np.inf
    orders = [(3, *rest) for rest in itertools.permutations([0, 1, 2, 4, 5, 6])]
    best = np.nanmin([math.fsum(weights[a, b] for a, b in itertools.pairwise(order)) for order in orders])
    solution = toursift.solve_matrix(weights, open=True, start=3)
    assert (solution.length, solution.tour[0], solution.stopped_by) == (
        pytest.approx(best, rel=1e-14, abs=0),
        3,
        "optimal",
    )


def test_the_tour_indexes_the_points(points):
    solution = toursift.solve(points)
    route = points[solution.tour]
    assert solution.length == pytest.approx(np.hypot(*(route - np.roll(route, 1, axis=0)).T).sum())
    assert solution.length == toursift.length(points, solution.tour)
    assert (solution.reversed, solution.labels, solution.lower_bound, solution.notes) == (None, None, None, ())


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({}, ""),
        ({"seed": 7, "iterations": 3, "metric": "manhattan"}, "--seed 7 --iterations 3 --metric manhattan"),
        ({"start": 4, "end": 9, "fix": [(0, 1)], "forbid": [(2, 3)]}, "--start 5 --end 10 --fix 1 2 --forbid 3 4"),
        ({"gap": 0}, "--gap 0"),
        ({"bound": True, "open": True, "target": 9.5}, "--bound --open --target 9.5"),
        (
            {"method": "filter", "alpha": 0.7, "q": 0.6, "warmup": 9, "neighbors": 6, "pivot": "first", "base": "best"},
            "--method filter --alpha 0.7 --q 0.6 --warmup 9 --neighbors 6 --pivot first --base best",
        ),
        ({"method": "global", "improve": "lk", "iterations": 120}, "--method global --improve lk --iterations 120"),
    ],
)
def test_one_seed_gives_the_tour_of_the_command(points, tmp_path, keywords, flags):
    file = tmp_path / "points.csv"
    np.savetxt(file, points, delimiter=",", header="x,y", comments="")
    printed = command("solve", file, *flags.split())
    for solution in (toursift.solve(points, **keywords), toursift.solve_file(file, **keywords)):
        assert (solution.tour + 1).tolist() == printed["tour"]
        for field in ("length", "stopped_by", "iterations", "lower_bound", "gap", "mean_length"):
            assert getattr(solution, field) == printed.get(field)


def test_strokes_are_measured_as_they_are_drawn(points):
    segments = points.reshape(-1, 2, 2)
    solution = toursift.solve_strokes(segments, open=True)
    drawn = np.where(solution.reversed[:, None, None], segments[solution.tour, ::-1], segments[solution.tour])
    assert solution.length == pytest.approx(np.hypot(*(drawn[1:, 0] - drawn[:-1, 1]).T).sum())
    assert toursift.length(segments, solution.tour, open=True, reversed=solution.reversed) == solution.length
    assert toursift.length(segments, solution.tour, open=True, reversed=~solution.reversed) > solution.length
    kept = toursift.solve_strokes(points.reshape(-1, 4), keep_direction=True, open=True)
    assert not kept.reversed.any() and kept.length > solution.length


@pytest.mark.parametrize("name", ["stops.xlsx", "places.geojson", "waypoints.gpx", "shift-jis.csv", "edges.csv"])
def test_files_read_as_the_command_reads_them(name):
    printed = command("solve", FILES / name)
    with open(FILES / name, "rb") as file:
        for solution in map(toursift.solve_file, [FILES / name, str(FILES / name), file]):
            assert (solution.length, solution.labels) == (printed["length"], printed.get("labels"))
    assert toursift.length(FILES / name, solution.tour) == solution.length


def test_reading_keywords_count_from_zero():
    text = "7:A:0:0\n2:B:3:4\n5:C:0:4"
    solution = toursift.solve_file(io.StringIO(text), delimiter=":", columns=[2, 3], label=1, header=False, end="a")
    assert (solution.length, solution.labels) == (7, ["B", "C", "A"])


def test_an_initial_tour_is_never_lengthened(points, tmp_path):
    best = toursift.solve(points)
    (tmp_path / "best.tour").write_text("\n".join(map(str, best.tour)))
    assert toursift.length(points, tmp_path / "best.tour") == best.length
    for initial in (best.tour, best.tour.tolist(), best.tour.astype(float), tmp_path / "best.tour"):
        assert toursift.solve(points, initial=initial, method="distance", iterations=1).length == best.length


def test_length_tells_the_kind_by_shape(weights):
    order = np.arange(40)
    assert toursift.length(weights, order) == pytest.approx(weights[order, np.roll(order, -1)].sum())
    square = [[0, 1, 9], [9, 0, 1], [1, 9, 0]]
    with pytest.raises(ValueError, match="format="):
        toursift.length(square, [0, 1, 2])
    assert toursift.length(square, [0, 1, 2], format="matrix") == 3
    assert toursift.length(square, [0, 1, 2], metric="chebyshev") == 27
    assert toursift.length({"x": [0, 3], "y": [0, 4]}, [0, 1]) == 10


def test_a_batch_is_its_single_solves_on_any_number_of_threads():
    rng = np.random.default_rng(4)
    for instances in (rng.random((7, 40, 2)), [rng.random((n, 2 + n % 2)) for n in (30, 1, 61, 5)], []):
        alone = [toursift.solve(points, seed=5, open=True).tour.tolist() for points in instances]
        for threads in (1, 2, 9):
            batch = toursift.solve_batch(instances, seed=5, open=True, threads=threads)
            assert [solution.tour.tolist() for solution in batch] == alone


def test_solutions_pickle_with_their_pictures(points, weights):
    named = toursift.solve_file(io.StringIO("name,lat,lon\n<b>&,50,8\nB,51,9\nC,50,9"))
    drawn = [
        toursift.solve(points, bound=True),
        toursift.solve_strokes(points.reshape(-1, 4)),
        toursift.solve([[1, 1]]),
    ]
    for solution in [*drawn, named]:
        copy = pickle.loads(pickle.dumps(solution))
        assert (copy.tour.tolist(), copy.gap, copy.labels) == (solution.tour.tolist(), solution.gap, solution.labels)
        assert copy._repr_svg_() == solution._repr_svg_()
        texts = [text.text for text in ElementTree.fromstring(copy._repr_svg_()).findall("{*}text")]
    assert texts == named.labels
    assert toursift.solve_matrix(weights)._repr_svg_() is None
