"""The primal simplex method, from any basis.

A step that moves lowers the cost, so only a run of steps of length zero could cycle. After `PATIENCE` of those for
each eight rows, Bland's rule (least index enters, least index leaves) takes over until a step moves. It does not cycle.
"""

from collections.abc import Callable
from fractions import Fraction

from exactrawls.lp.engine.basis import Basis, Edge

PATIENCE = 50

Ray = dict[int, Fraction]


def restore_feasibility(basis: Basis) -> Ray | None:
    """Bring every variable within its bounds, or return multipliers whose sum `Σ y[v] · v` shows that nothing can.

    That sum is zero by the variables' definitions, yet positive wherever they are all within their bounds.
    """
    if not (signs := basis.strays()):
        return None
    # The cost is the total violation. A stray variable is confined to its wrong side until it leaves the basis.
    value, lower, upper = basis.value, basis.lower, basis.upper
    bounds = {v: (lower[v], upper[v]) for v in signs}
    cost = basis.add_cost(signs)
    for v, sign in signs.items():
        lower[v], upper[v] = (upper[v], None) if sign > 0 else (None, lower[v])

    def all_back(leaving: int) -> bool:
        if leaving in signs:
            basis.add_term(cost, leaving, -signs.pop(leaving))
            basis.set_bounds(leaving, *bounds[leaving])
        return not signs

    minimize(basis, cost, all_back)
    multipliers = None
    if any(value[v] != (lower[v] if sign > 0 else upper[v]) for v, sign in signs.items()):
        multipliers = basis.prices(cost, range(cost)) | {v: Fraction(-sign) for v, sign in signs.items()}
    basis.forget(cost)
    for v in signs:
        lower[v], upper[v] = bounds[v]
    return multipliers


def minimize(basis: Basis, cost: int, enough: Callable[[int], bool] | None = None) -> Ray | None:
    """From a feasible basis, lower the cost as far as it goes; if that is for ever, return the ray.

    `enough` hears of each variable that leaves the basis, and may end the search.
    """
    stalled, patience = 0, PATIENCE * (1 + len(basis.basic) // 8)
    while edge := _least(basis, cost) if stalled >= patience else basis.steepest(cost):
        entering, direction = edge
        column = basis.column(entering)
        step, blockers = basis.reach(column, direction)
        bound = (basis.upper if direction > 0 else basis.lower)[entering]
        if bound is not None and (step is None or abs(bound - basis.value[entering]) <= step):
            basis.move(entering, bound - basis.value[entering], column)
            basis.note_room(entering)
            stalled = 0
            continue
        if step is None:
            return basis.ray(entering, direction)
        if step:
            basis.move(entering, step * direction, column)
        leaving = min(blockers) if stalled >= patience else basis.simplest(blockers)
        basis.pivot(leaving, entering)
        stalled = 0 if step else stalled + 1
        if enough and enough(leaving):
            break
    return None


def _least(basis: Basis, cost: int) -> Edge | None:
    candidates = basis.helpers(cost, -1)
    return basis.edge(cost, min(candidates)) if candidates else None
