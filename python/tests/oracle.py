"""An exact solver that shares nothing with the crate: scipy's `milp`, with a cut for each subtour that it returns."""

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import coo_array, vstack
from scipy.sparse.csgraph import connected_components


def best_edges(costs, directed, open=False, start=None, end=None, fix=(), forbid=()):
    """The edges of a shortest tour as indices into `costs`, or None if there is no tour.

    `costs[a, i, b, j]` is the way from end i of city a to end j of city b. A point has one end and a stroke two.
    """
    n, ends = costs.shape[:2]
    allowed = np.isfinite(costs)
    allowed[np.arange(n), :, np.arange(n)] = False
    for a, b in forbid:
        allowed[a, :, b] = False
        allowed[b, :, a] &= directed
    if not directed:
        allowed &= (np.arange(n)[:, None] < np.arange(n))[:, None, :, None]
    edges = np.argwhere(allowed)
    real = len(edges)
    # City n closes a path. Its first end leads to the start, and its second comes from the end.
    if open or end is not None:
        first = [(n, 0, b, j) for b in (range(n) if start is None else [start]) for j in range(ends)]
        last = [(a, i, n, 1) for a in (range(n) if end is None else [end]) for i in range(ends)]
        edges = np.r_[edges, first, last]
    cities = n + (len(edges) > real)
    a, i, b, j = edges.T
    leaves, enters = 2 * a + i, 2 * b + (1 if directed else j)
    degrees = np.ones((cities, 2))
    if ends == 1 and not directed:
        degrees[:n] = 2, 0
    each = np.arange(len(edges))
    touches = coo_array((np.ones(2 * len(edges)), (np.r_[leaves, enters], np.r_[each, each])), (2 * cities, len(edges)))
    rules = [LinearConstraint(touches, degrees.ravel(), degrees.ravel())]
    for one, other in fix:
        rules.append(LinearConstraint(((a == one) & (b == other)) | ((a == other) & (b == one) & (not directed)), 1, 1))
    objective = np.r_[costs[allowed], np.zeros(len(edges) - real)]

    # Cuts found on the relaxation are cheap, and save most of the rounds in whole numbers.
    for whole in (0, 1):
        while True:
            result = milp(objective, constraints=rules, integrality=whole, bounds=(0, 1), options={"mip_rel_gap": 0})
            if result.status == 2:
                return None
            assert result.status == 0, result.message
            used = result.x > (0.5 if whole else 1e-6)
            count, part = connected_components(coo_array((np.ones(used.sum()), (a[used], b[used])), (cities, cities)))
            if count == 1:
                break
            inside = vstack([coo_array([1.0 * ((part[a] == own) & (part[b] == own))]) for own in range(count)])
            rules.append(LinearConstraint(inside, 0, np.bincount(part) - 1))
    return tuple(edges[:real][used[:real]].T)
