"""Leximin by the parametric simplex method, with no tolerance.

A pool of costs f₁, f₂, … shares one ceiling t, through the constraints fᵢ − t ≤ 0. The ceiling stays nonbasic and is
lowered. When a basic variable stops it, a pivot hands the strain to a variable that has room. When none has, that
variable's row is an optimal dual solution: t is as low as it goes, and every variable in the row keeps its value in all
optima. They are pinned for good, at least one cost among them, and the descent goes on with the rest.

Since t never enters the basis, the other columns of a network problem keep their entries of ±1.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactrawls.lp.engine import simplex
from exactrawls.lp.engine.tableau import Number, Tableau, Terms


class Step(NamedTuple):
    """`Σ weights[i] · cost i − Σ multipliers[v] · v` is least where each of its variables is now."""

    weights: dict[int, int]
    multipliers: dict[int, int]


class Pool:
    """Costs under one ceiling. `free` maps the variable fᵢ − t of each cost that is not yet fixed to its terms."""

    def __init__(self, ceiling: int, floor: Number) -> None:
        self.ceiling = ceiling
        self.floor = floor
        self.free: dict[int, Terms] = {}


class Face:
    """The points of a feasible tableau that are best so far. Costs are numbered from 0 in the order they are given.

    With `constraints`, the variables that stand for the program's rows, `steps` records the proof. That is slower,
    because their columns must then be kept.
    """

    def __init__(self, tableau: Tableau, constraints: Iterable[int] | None = None) -> None:
        self.tableau = tableau
        self.steps: list[Step] = []
        self._proving = constraints is not None
        self._constraints = set(constraints or ())
        self._cost_numbers: dict[int, int] = {}
        self._costs = 0
        self._pool_of: dict[int, Pool] = {}
        lower, upper = tableau.lower, tableau.upper
        self.pin([v for v, bound in enumerate(upper) if bound is not None and bound == lower[v]])

    def has_room(self) -> bool:
        """Whether anything is left to decide, or to prove."""
        tableau = self.tableau
        movable = (j for j, room in enumerate(zip(tableau.rises, tableau.falls)) if any(room))
        return self._proving or any(j not in tableau.rows for j in movable)

    def level(self, costs: Sequence[Terms]) -> dict[int, Fraction] | None:
        """Make the largest cost as small as possible, then the next, and so on. Return a ray if that has no end."""
        tableau, total = self.tableau, Counter[int]()
        for terms in costs:
            total.update(terms)
        # Any choice of pivots is correct. Keeping the total cost least on the way down makes for a short path.
        guide = tableau.add_row(total)
        simplex.minimize(tableau, guide)
        ray = self.descend(self.pool(costs, counted=False), 0, guide)
        tableau.remove_row(guide)
        return ray

    def pool(self, costs: Sequence[Terms], counted: bool = True) -> Pool:
        """Put costs under a ceiling. Unless they are to be counted off, those that are constant are left out."""
        tableau, zero, first = self.tableau, self.tableau.zero, self._costs
        self._costs += len(costs)
        lower = tableau.lower
        nonnegative = all(a > 0 and lower[j] is not None and lower[j] >= zero for f in costs for j, a in f.items())
        highest = max(map(tableau.evaluate, costs), default=zero)
        pool = Pool(tableau.add_variable(highest, highest, highest), zero if nonnegative else None)
        if nonnegative and not highest:
            self._record({first + i: 1 for i in range(len(costs))}, {})
            self.pin({j for terms in costs for j in terms})
            return pool
        for number, terms in enumerate(costs, first):
            if not counted and tableau.dropped.issuperset(terms):
                continue
            v = tableau.add_row({**terms, pool.ceiling: -1}, None, zero)
            if not counted and not self._proving and len(tableau.rows[v]) == 1:
                tableau.remove_row(v)
                continue
            pool.free[v], self._pool_of[v], self._cost_numbers[v] = terms, pool, number
        return pool

    def descend(self, pool: Pool, leave: int, guide: int | None = None) -> dict[int, Fraction] | None:
        """Lower the ceiling until at most `leave` costs are free. Return a ray if it falls for ever."""
        tableau, ceiling, stalled = self.tableau, pool.ceiling, 0
        while len(pool.free) > leave:
            column = tableau.column(ceiling)
            step, blockers = tableau.reach(column, -1)
            grounded = pool.floor is not None and (step is None or step >= tableau.value[ceiling])
            if grounded:
                step = tableau.value[ceiling]
            if step is None:
                return tableau.ray(ceiling, -1)
            if step:
                tableau.move(ceiling, -step, column)
                stalled = 0
            if grounded:
                self._record({self._cost_numbers[v]: 1 for v in pool.free}, {})
                self.pin({j for terms in pool.free.values() for j in terms}.union(pool.free))
                break
            careful = stalled >= simplex.PATIENCE
            leaving = min(blockers) if careful else min(blockers, key=lambda v: len(tableau.rows[v]))
            direction = 1 if column[leaving] > 0 else -1
            if helpers := tableau.helpers(leaving, direction):
                prices = {} if guide is None else tableau.rows[guide]
                tableau.pivot(leaving, min(helpers) if careful else _cheapest(helpers, tableau.rows[leaving], prices))
                stalled += 1
            else:
                self._conclude(leaving, direction)
                stalled = 0
        return None

    def _conclude(self, v: int, direction: int) -> None:
        """Nothing can push v back from its bound, so its row is a dual solution."""
        tableau, numbers = self.tableau, self._cost_numbers
        row = tableau.rows[v]
        if self._proving:
            identity = {j: direction * a for j, a in row.items()} | {v: -direction * tableau.scale[v]}
            self._record(
                {numbers[j]: a for j, a in identity.items() if j in numbers},
                {j: -a for j, a in identity.items() if j in self._constraints},
            )
        self.pin([v, *(j for j in row if tableau.rises[j] or tableau.falls[j])])

    def _record(self, weights: dict[int, int], multipliers: dict[int, int]) -> None:
        if self._proving and weights:
            self.steps.append(Step(weights, multipliers))

    def pin(self, variables: Iterable[int]) -> None:
        """These variables keep their values from now on. Each leaves the basis, so that the face loses a dimension."""
        tableau = self.tableau
        pinned = [v for v in variables if v not in tableau.dropped]
        for v in pinned:
            if v in self._pool_of:
                self._release(v)
            tableau.hold(v)
        basic = [v for v in pinned if v in tableau.rows]
        self._drop(v for v in pinned if v not in tableau.rows)
        for v in basic:
            row = tableau.rows[v]
            if movable := [j for j in row if tableau.rises[j] or tableau.falls[j]]:
                tableau.pivot(v, min(movable))
            else:
                tableau.remove_row(v)
                tableau.dropped.add(v)
        self._drop(v for v in basic if v not in tableau.dropped)

    def _drop(self, columns: Iterable[int]) -> None:
        if self._proving:
            columns = (j for j in columns if j not in self._constraints and j not in self._cost_numbers)
        self.tableau.drop(columns)

    def _release(self, v: int) -> None:
        """Take a cost from under its ceiling: the variable that stood for f − t now stands for f."""
        tableau, pool = self.tableau, self._pool_of.pop(v)
        del pool.free[v]
        tableau.value[v] += tableau.value[pool.ceiling]
        if v in tableau.rows:
            tableau.add_to_entry(v, pool.ceiling, tableau.scale[v])
        else:
            for q, a in tableau.column(v).items():
                tableau.add_to_entry(q, pool.ceiling, -a)


def _cheapest(helpers: list[int], row: Mapping[int, int], prices: Mapping[int, int]) -> int:
    """The dual ratio test: least price per unit of help; among equals the strongest help, then the least index."""
    best, price, rate = -1, 1, 0
    for j in sorted(helpers):
        d, a = abs(prices.get(j, 0)), abs(row[j])
        if (gain := price * a - d * rate) > 0 or (not gain and a > rate):
            best, price, rate = j, d, a
    return best
