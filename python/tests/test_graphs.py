"""Graphs, walks that pass through cities again, bounds on their own, and batches of matrices."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from toursift import length, lower_bound, solve, solve_batch, solve_matrix

ROADS = [("Mill", "Quay", 3), ("Quay", "Barn", 4), ("Barn", "Mill", 5), ("Barn", "Tower", 7)]


def graph(edges, kind=nx.Graph, attribute="weight"):
    built = kind()
    built.add_weighted_edges_from(edges, weight=attribute)
    return built


@pytest.mark.parametrize(
    ("roads", "keywords"),
    [
        (graph(ROADS), {}),
        (graph(ROADS, attribute="km"), {"weight": "km"}),
        (graph([*ROADS, ("Mill", "Quay", 9)], nx.MultiGraph), {}),
        (nx.to_dict_of_dicts(graph(ROADS)), {}),
        (pd.DataFrame(ROADS, columns=["from", "to", "km"]), {}),
    ],
)
def test_a_dead_end_is_named_and_a_walk_passes_through_again(roads, keywords):
    with pytest.raises(ValueError, match=r"no tour exists.*Tower"):
        solve_matrix(roads, **keywords)
    solution = solve_matrix(roads, revisit=True, start="Tower", **keywords)
    assert solution.length == 26 and solution.labels[0] == "Tower"
    assert solution.walk_labels[:2] == ["Tower", "Barn"] == solution.walk_labels[:-3:-1]
    assert nx.path_weight(graph(ROADS), solution.walk_labels, "weight") == 26 and len(solution.walk) == 6
    assert length(roads, solution.tour, revisit=True, **keywords) == 26


def test_a_directed_graph_keeps_its_directions():
    ring = graph([(0, 1, 1), (1, 2, 1), (2, 0, 1), (0, 2, 0), (2, 1, 0)], nx.DiGraph)
    solution = solve_matrix(ring, start=0)
    assert (solution.labels, solution.length, solution.walk) == ([0, 1, 2], 3, None)


def test_a_weight_under_another_name_gets_a_note():
    solution = solve_matrix(graph(ROADS[:3], attribute="km"))
    assert solution.length == 3 and "weight='km'" in solution.notes[0]


def test_a_stored_zero_is_an_edge():
    rows, columns = [0, 1, 2, 1, 2, 0], [1, 2, 0, 0, 1, 2]
    assert solve_matrix(csr_array(([0, 2, 3, 0, 2, 3], (rows, columns)))).length == 5


def test_a_bound_is_close_below_the_optimum(points, weights):
    best = solve(points, gap=0).length
    assert 0.97 * best < lower_bound(points) <= best
    best = solve_matrix(weights, open=True, gap=0).length
    assert 0.95 * best < lower_bound(weights, open=True) <= best


def test_a_batch_of_matrices_is_its_single_solves():
    batch = np.random.default_rng(3).random((5, 20, 20))
    assert [solution.length for solution in solve_batch(batch)] == [solve_matrix(own).length for own in batch]
    assert solve_batch([graph(ROADS[:3]), batch[0]])[0].length == 12
    small = batch[:, :3, :3]
    assert solve_batch(small, format="matrix")[0].length == solve_matrix(small[0]).length
