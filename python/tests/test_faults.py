"""Input that invites a wrong answer in silence: huge weights, sparse graphs, and arrays that look like others."""

import sys
import typing

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import toursift
from scipy.sparse import csr_array
from scipy.spatial.distance import cdist, pdist


def whole(n, seed, symmetric=False):
    w = np.random.default_rng(seed).integers(1, 100, (n, n)).astype(float)
    return np.triu(w, 1) + np.triu(w, 1).T if symmetric else w


def points(n, seed=0):
    return np.random.default_rng(seed).random((n, 2)) * 100


def right_or_told(solve, length):
    """The right length, a note, or a refusal: anything but a wrong answer in silence."""
    try:
        solution = solve()
    except (ValueError, TypeError):
        return True
    return bool(solution.notes) or solution.length == pytest.approx(length)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("symmetric", [False, True])
def test_a_huge_bonus_does_not_make_optimal_false(seed, symmetric):
    w = whole(30, seed, symmetric)
    fixed = toursift.solve_matrix(w, fix=[(0, 1)], gap=0).length - w[0, 1]
    w[0, 1] = -1e13
    w[1, 0] = -1e13 if symmetric else w[1, 0]
    solution = toursift.solve_matrix(w, gap=0, time=2)
    assert solution.length == fixed - 1e13


@pytest.mark.parametrize("seed", range(4))
def test_a_row_of_huge_weights_only_chooses_the_last_city(seed):
    w = whole(40, seed)
    best = toursift.solve_matrix(w, end=0, gap=0).length
    w[0] = sys.maxsize
    assert toursift.solve_matrix(w, open=True).length == best


@pytest.mark.parametrize("huge", [1e6, 1e9])
def test_a_huge_weight_for_missing_edges_bounds_as_infinity_does(huge):
    rng = np.random.default_rng(1)
    xy = rng.random((100, 2)) * 1000
    d, near, order = cdist(xy, xy).round(), rng.random((100, 100)) < 0.015, rng.permutation(100)
    near[order, np.roll(order, 1)] = True
    near |= near.T
    best = toursift.solve_matrix(np.where(near, d, np.inf), bound=True)
    assert toursift.solve_matrix(np.where(near, d, huge), bound=True).lower_bound >= 0.995 * best.lower_bound


@pytest.mark.parametrize("seed", range(16))
def test_a_sparse_graph_with_a_tour_gets_one(seed):
    rng, xy = np.random.default_rng(seed), points(400, seed)
    d = cdist(xy, xy)
    listed = d <= np.sort(d)[:, 2:3]
    order = np.lexsort((xy[:, 0] * (-1) ** (xy[:, 1] // 25), xy[:, 1] // 25))
    listed[order, np.roll(order, 1)] = True
    listed &= ~np.eye(400, dtype=bool)
    assert np.isfinite(toursift.solve_matrix(np.where(listed | listed.T, d * rng.uniform(0.9, 1.1), np.inf)).length)


def test_rounding_noise_does_not_make_a_matrix_one_way():
    d = cdist(points(30), points(30))
    a, b = map(int, toursift.solve_matrix(d).tour[:2])
    d[5, 9] = np.nextafter(d[5, 9], np.inf)
    solution = toursift.solve_matrix(d, forbid=[(a, b)])
    tour = list(solution.tour)
    assert solution.notes or abs(tour.index(a) - tour.index(b)) not in (1, 29)


def test_points_by_name():
    solution = toursift.solve({"A": (0, 0), "B": (4, 3), "C": (4, 0)})
    assert solution.length == 12 and sorted(solution.labels) == ["A", "B", "C"]


def test_a_frame_keeps_its_labels():
    frame = pd.DataFrame(points(6), columns=["x", "y"], index=list("abcdef"))
    assert toursift.solve(frame, start="c").labels[0] == "c"


def test_a_frame_of_edges_is_not_points():
    xy = points(8)
    rows = [(a, b, np.hypot(*(xy[a] - xy[b]))) for a in range(8) for b in range(a)]
    frame = pd.DataFrame(rows, columns=["source", "target", "weight"])
    assert right_or_told(lambda: toursift.solve(frame), toursift.solve(xy).length)


def test_a_column_of_another_name_is_not_a_coordinate():
    frame = pd.DataFrame(np.c_[points(8), np.arange(8) * 40], columns=["px", "py", "demand"])
    assert right_or_told(lambda: toursift.solve(frame), toursift.solve(points(8)).length)


def test_a_triangle_of_zeros():
    d = cdist(points(9), points(9))
    assert right_or_told(lambda: toursift.solve_matrix(np.triu(d)), toursift.solve_matrix(d).length)


def test_zeros_that_stand_for_missing_edges():
    ring = nx.to_numpy_array(nx.wheel_graph(9))
    assert right_or_told(lambda: toursift.solve_matrix(ring), 9)


def test_a_list_of_masked_points():
    masked = np.ma.masked_greater(np.r_[points(8), [[9999, 9999]]], 1000)
    assert right_or_told(lambda: toursift.solve(list(masked)), toursift.solve(points(8)).length)


def test_condensed_and_sparse_weights_and_graphs():
    xy, ring = points(9), nx.wheel_graph(9)
    assert toursift.solve_matrix(pdist(xy)).length == pytest.approx(toursift.solve(xy).length)
    assert toursift.solve_matrix(csr_array(nx.to_numpy_array(ring))).length == 9
    assert toursift.solve_matrix(ring).length == 9


def test_type_hints_resolve():
    assert all(typing.get_type_hints(f) for f in (toursift.solve, toursift.solve_matrix, toursift.solve_file))


def test_an_error_quotes_a_cell_as_it_is(tmp_path):
    (tmp_path / "f.csv").write_text("x,y\n1,2\n3,the 3rd --open\n5,6\n")
    with pytest.raises(ValueError, match="the 3rd --open"):
        toursift.solve_file(tmp_path / "f.csv")
