"""The primal simplex method, from whatever basis the tableau is in.

A step that moves lowers the cost, so only a run of steps of length zero could cycle. After `PATIENCE` of those, Bland's
rule (least index enters, least index leaves) takes over until a step moves, and Bland's rule does not cycle.
"""

from collections.abc import Callable
from fractions import Fraction

from exactrawls.lp.engine.tableau import Tableau

PATIENCE = 50
SHORTLIST = 100  # how many of the best-priced variables have their edges measured


def restore_feasibility(tableau: Tableau) -> dict[int, Fraction] | None:
    """Bring every variable within its bounds, or return multipliers whose sum `Σ y[v] · v` shows that nothing can.

    That sum is zero by the variables' definitions, yet positive wherever they are all within their bounds.
    """
    value, lower, upper = tableau.value, tableau.lower, tableau.upper
    signs = {v: 1 for v in tableau.rows if upper[v] is not None and value[v] > upper[v]}
    signs |= {v: -1 for v in tableau.rows if lower[v] is not None and value[v] < lower[v]}
    if not signs:
        return None
    # The cost is the total violation. A stray variable is confined to its wrong side until it leaves the basis.
    bounds = {v: (lower[v], upper[v]) for v in signs}
    cost = tableau.add_row(signs)
    for v, sign in signs.items():
        lower[v], upper[v] = (upper[v], None) if sign > 0 else (None, lower[v])

    def all_back(leaving: int) -> bool:
        if leaving in signs:
            tableau.add_to_entry(cost, leaving, -signs.pop(leaving) * tableau.scale[cost])
            tableau.set_bounds(leaving, *bounds[leaving])
        return not signs

    minimize(tableau, cost, all_back)
    violated = any(value[v] != (lower[v] if sign > 0 else upper[v]) for v, sign in signs.items())
    multipliers = reduced_costs(tableau, cost) | {v: Fraction(-sign) for v, sign in signs.items()}
    tableau.remove_row(cost)
    for v in signs:
        lower[v], upper[v] = bounds[v]
    return multipliers if violated else None


def reduced_costs(tableau: Tableau, cost: int, sign: int = 1) -> dict[int, Fraction]:
    return {j: Fraction(a * sign, tableau.scale[cost]) for j, a in tableau.rows[cost].items()}


def minimize(tableau: Tableau, cost: int, enough: Callable[[int], bool] | None = None) -> dict[int, Fraction] | None:
    """Lower the basic variable `cost` as far as it goes; if that is for ever, return the ray.

    `enough` hears of each variable that leaves the basis, and may end the search.
    """
    stalled = 0
    while candidates := tableau.helpers(cost, -1):
        careful = stalled >= PATIENCE
        entering = min(candidates) if careful else _steepest(tableau, cost, candidates)
        direction = -1 if tableau.rows[cost][entering] > 0 else 1
        column = tableau.column(entering)
        step, blockers = tableau.reach(column, direction)
        bound = (tableau.upper if direction > 0 else tableau.lower)[entering]
        if bound is not None and (step is None or abs(bound - tableau.value[entering]) <= step):
            tableau.move(entering, bound - tableau.value[entering], column)
            tableau.note_room(entering)
            stalled = 0
            continue
        if step is None:
            return tableau.ray(entering, direction)
        if step:
            tableau.move(entering, step * direction, column)
        stalled = 0 if step else stalled + 1
        leaving = min(blockers) if careful else min(blockers, key=lambda v: len(tableau.rows[v]))
        tableau.pivot(leaving, entering)
        if enough and enough(leaving):
            break
    return None


def _steepest(tableau: Tableau, cost: int, candidates: list[int]) -> int:
    """The steepest edge, discounted by the number of rows that its pivot would fill.

    The lengths are rounded integers. They only choose among variables of which any would do.
    """
    if len(candidates) == 1:
        return candidates[0]
    prices = tableau.rows[cost]
    if len(candidates) > SHORTLIST:
        candidates = sorted(candidates, key=lambda j: -abs(prices[j]))[:SHORTLIST]
    length, entries = dict.fromkeys(candidates, 1 << 16), dict.fromkeys(candidates, 1)
    for v, row in tableau.rows.items():
        if v != cost:
            scale = tableau.scale[v]
            for j in row.keys() & length.keys():
                rate = (row[j] << 8) // scale
                length[j] += rate * rate
                entries[j] += 1
    return max(candidates, key=lambda j: (prices[j] ** 2 << 64) // (length[j] * entries[j]))
