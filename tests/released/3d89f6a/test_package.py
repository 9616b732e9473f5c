"""A program that uses every function, keyword and attribute of the Python package of 3d89f6a."""

import datetime
import io
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import toursift
from toursift import Progress, Solution, length, solve, solve_batch, solve_file, solve_matrix, solve_strokes

HERE = Path(__file__).resolve().parent
POINTS = np.array([[i, i * i % 31] for i in range(40)], float)
LINE = [[0, 0], [3, 0], [1, 0], [2, 0]]
PEN = [[0, 0, 4, 0], [0, 3, 4, 3]]
RING = [[0, 1, 9], [9, 0, 1], [1, np.inf, 0]]


def test_a_solution_s_attributes():
    solution = solve(points=LINE, open=True, start=0)
    assert isinstance(solution, Solution) and isinstance(toursift.__version__, str)
    assert (solution.tour.dtype, solution.tour.tolist(), solution.length) == (np.int64, [0, 2, 3, 1], 3)
    assert solution.stopped_by == "optimal" and solution.seconds >= 0 and isinstance(solution.iterations, int)
    assert (solution.reversed, solution.labels, solution.lower_bound, solution.gap) == (None,) * 4
    assert (solution.mean_length, solution.mean_initial_length, solution.notes) == (None, None, ())
    assert "<svg" in pickle.loads(pickle.dumps(solution))._repr_svg_() and "length=3" in repr(solution)


def test_rules_and_metrics():
    assert solve(LINE, start=2, end=3, fix=[(0, 1)], forbid=np.array([[2, 0]])).tour.tolist() == [2, 1, 0, 3]
    for metric, expected in {None: 10, "euclidean": 10, "manhattan": 14, "chebyshev": 8}.items():
        assert solve([[0, 0], [3, 4]], metric=metric).length == expected
    assert round(solve([[0, 0], [0, 90]], metric="haversine", open=True).length) == 10008
    assert solve([[0, 0, 0], [1, 2, 2]]).length == 6


def test_search_keywords():
    proven = solve(POINTS, gap=0, seed=3, threads=2)
    assert (proven.stopped_by, proven.gap) == ("optimal", 0) and proven.lower_bound <= proven.length
    assert solve(POINTS, bound=True).gap < 5
    for keywords, reason in [
        ({}, "converged"),
        ({"time": 0.01}, "time"),
        ({"time": datetime.timedelta(milliseconds=10), "progress": True}, "time"),
        ({"iterations": 2}, "iterations"),
        ({"target": 1e9}, "target"),
        ({"gap": 50}, "gap"),
    ]:
        assert solve(POINTS, **keywords).stopped_by == reason
    options = {"alpha": 0.9, "q": 0.7, "warmup": 2, "neighbors": 8, "pivot": "tour", "base": "best", "improve": "2opt"}
    for method in ("distance", "global", "segment", "filter"):
        paper = solve(POINTS, method=method, iterations=6, initial=proven.tour, **options)
        assert paper.length <= proven.length + 1e-9 and paper.mean_length < paper.mean_initial_length


def test_progress():
    seen = []
    stopped = solve(POINTS, time=60, progress=lambda report: seen.append(report) or report.iterations >= 2)
    last = seen[-1]
    assert isinstance(last, Progress) and stopped.stopped_by == "interrupted" and last.seconds >= 0
    assert last.length > 0 and (last.lower_bound, last.gap, last.solved) == (None, None, 0)

    def interrupt(report):
        if report.length:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        solve(POINTS, time=60, progress=interrupt)
    assert len(caught.value.solution.tour) == 40


def test_matrices_strokes_and_batches():
    assert solve_matrix(weights=RING, start=1).tour.tolist() == [1, 2, 0]
    assert solve_matrix(np.ma.masked_equal([[0, 1, 5], [5, 0, 1], [1, 5, 0]], 1)).length == 15
    free = solve_strokes(segments=PEN, metric="euclidean")
    assert (free.length, free.reversed.tolist()) == (6, [False, True])
    assert solve_strokes(np.reshape(PEN, (2, 2, 2)), keep_direction=True).length == 10
    assert [one.length for one in solve_batch(instances=[LINE, [[0, 0], [3, 4]]], metric="manhattan")] == [6, 14]
    squares = np.array([[[0, 0, 0], [3, 0, 0], [0, 4, 0]]] * 2)
    assert [one.length for one in solve_batch(squares, threads=1)] == [12, 12]


def test_frames_and_columns():
    frame = pd.DataFrame({"name": ["A", "B"], "lon": [0, 90], "lat": [0, 0]})
    for table in (frame, frame.to_dict("list"), frame.to_records(index=False)):
        assert round(solve(table, open=True).length) == 10008
    assert solve({"a": [0, 3, 0], "b": [0, 0, 4]}).length == 12
    assert solve(pd.DataFrame({"id": [7, 8], "u": [0, 3], "v": [0, 4]})).length == 10
    assert solve(pd.DataFrame(LINE, index=[3, 2, 1, 0]), start=1).tour[0] == 1
    assert solve_matrix(pd.DataFrame(RING, index=list("abc"), columns=list("abc"))[list("cab")]).length == 3


def test_files():
    text = "1:2:3\nB:0:0\nA:1,5:2\n"
    reading = {"format": "points", "columns": [1, 2], "label": 0, "delimiter": ":", "decimal": ",", "header": True}
    solution = solve_file(path=io.StringIO(text), start="A", encoding="utf-8", metric="euclidean", **reading)
    assert (solution.length, solution.labels) == (5, ["A", "B"])
    assert solve_file(HERE / "two-sheets.xlsx", sheet="Costs").length == 6.5
    with pytest.raises(OSError):
        solve_file("no such file.csv")


def test_lengths_and_errors():
    assert length(problem=LINE, tour=[0, 1, 2, 3], open=True) == 6
    assert length(RING, [0, 1, 2], format="matrix") == 3
    assert length(PEN, [0, 1], reversed=[False, False]) == 10
    for call in (lambda: length(LINE, [0, 0, 1, 2]), lambda: solve(LINE, forbid=[(0, 1), (0, 2)]), lambda: solve([])):
        with pytest.raises(ValueError):
            call()
    with pytest.raises(TypeError):
        solve(LINE, seconds=1)


def test_stored_tours_and_a_pickle():
    tours = HERE / "tours"
    for line in (tours / "lengths.txt").read_text().splitlines():
        file, name, shape, expected = line.split()
        rules = {"open": "open" in shape, "keep_direction": "kept" in shape}
        for form in ("tour", "json", "csv", "txt"):
            assert length(tours / file, tours / f"{name}.{form}", **rules) == float(expected)
    stored = pickle.loads((tours / "pen.pickle").read_bytes())
    assert length(tours / "pen.input.csv", stored.tour, reversed=stored.reversed) == stored.length
    assert stored.labels[0] == "s0" and "<svg" in stored._repr_svg_()


def test_the_command_is_in_the_package():
    words = [sys.executable, "-m", "toursift", "solve", "-"]
    assert "length: 10\n" in subprocess.run(words, input="0,0\n3,4", capture_output=True, text=True, check=True).stdout
