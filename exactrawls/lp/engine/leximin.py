"""Leximin by the parametric simplex method, with no tolerance.

A pool of costs f₁, f₂, … shares one ceiling t, through the constraints fᵢ − t ≤ 0. The ceiling stays nonbasic and is
lowered. When a basic variable stops it, a pivot hands the strain to a variable that has room. When none has, that
variable's row is an optimal dual solution: t is as low as it goes, and every variable in the row keeps its value in all
optima. They are pinned for good, at least one cost among them, and the descent goes on with the rest.

Since t never enters the basis, the other columns of a network problem keep their entries of ±1.

A wide face comes on a factored basis. Its first levels are each found as one linear program, with t free to enter, and
pin most variables. Only the rest are then written out as a tableau.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from exactrawls.lp.engine import proposals, simplex
from exactrawls.lp.engine.basis import Basis
from exactrawls.lp.engine.factored import Factored
from exactrawls.lp.engine.numbers import Terms
from exactrawls.lp.engine.pools import Pool, Shelf
from exactrawls.lp.engine.proposals import Proposer
from exactrawls.lp.engine.simplex import Ray
from exactrawls.lp.engine.tableau import Tableau

SHELVED = 30  # with fewer costs, a shelf saves less than it takes
WIDE = 4  # with this many dimensions for each free cost, a level is best found as a program of its own


class Step(NamedTuple):
    """`Σ weights[i] · cost i − Σ multipliers[v] · v` is least where each of its variables is now."""

    weights: dict[int, int]
    multipliers: dict[int, int]


class Face:
    """The points of a feasible basis that are best so far. Costs are numbered from 0 in the order they are given.

    With `constraints`, the variables that stand for the program's rows, `steps` records the proof. That is slower,
    because their columns must then be kept.
    """

    def __init__(
        self, basis: Basis, constraints: Iterable[int] | None = None, proposer: Proposer | None = None
    ) -> None:
        self.basis, self._proposer = basis, proposer
        self.steps: list[Step] = []
        self._proving = constraints is not None
        self._constraints = set(constraints or ())
        self._cost_numbers: dict[int, int] = {}
        self._costs = 0
        self._pool_of: dict[int, Pool] = {}
        self.pin(self._held())

    def has_room(self) -> bool:
        """Whether anything is left to decide, or to prove."""
        return self._proving or self._dimension() > 0

    def level(self, costs: Sequence[Terms], leaping: bool = False) -> Ray | None:
        """Make the largest cost as small as possible, then the next, and so on. Return a ray if that has no end.

        With `leaping`, a factored basis is never written out as a tableau.
        """
        pool, wide = None, 0 if leaping else WIDE
        if isinstance(self.basis, Factored) and self._dimension() >= wide * len(costs):
            pool = self.pool(costs)
            while pool.free and self._dimension() >= wide * len(pool.free):
                if ray := self._leap(pool):
                    return ray
            if not pool.free:
                return None
        tableau, total = self._tableau(pool), Counter[int]()
        for terms in pool.free.values() if pool else costs:
            total.update(terms)
        # Any choice of pivots is correct. Keeping the total cost least on the way down makes for a short path.
        guide = tableau.add_cost(total)
        simplex.minimize(tableau, guide)
        ray = self.descend(pool or self.pool(costs), 0, guide)
        tableau.forget(guide)
        return ray

    def pool(self, costs: Sequence[Terms], counts: Sequence[int] | None = None) -> Pool:
        """Put costs under a ceiling. Unless they have `counts` to be counted off, the constant ones are left out."""
        basis, zero, first = self.basis, self.basis.zero, self._costs
        self._costs += len(costs)
        lower, upper = basis.lower, basis.upper
        nonnegative = all(a > 0 and lower[j] is not None and not lower[j] < zero for f in costs for j, a in f.items())
        highest = max(map(basis.evaluate, costs), default=zero)
        pool = Pool(basis.add_variable(highest, highest, highest), zero if nonnegative else None)
        if nonnegative and not highest:
            self._record({first + i: 1 for i in range(len(costs))}, {})
            self.pin({j for terms in costs for j in terms})
            return pool
        for at, terms in enumerate(costs):
            if not counts and all(upper[j] is not None and lower[j] == upper[j] for j in terms):
                continue
            v = basis.add_row({**terms, pool.ceiling: -1}, None, zero)
            if not counts and not self._proving and isinstance(basis, Tableau) and len(basis.rows[v]) == 1:
                basis.forget(v)
                continue
            pool.free[v], self._pool_of[v], self._cost_numbers[v] = terms, pool, first + at
            pool.counts[v] = counts[at] if counts else 1
        pool.count = sum(pool.counts.values())
        return pool

    def descend(self, pool: Pool, leave: int, guide: int | None = None) -> Ray | None:
        """Lower the ceiling until at most `leave` costs are free. Return a ray if it falls for ever."""
        tableau, ceiling, stalled = self._tableau(pool), pool.ceiling, 0
        shelf = Shelf(tableau, pool if len(pool.free) >= SHELVED and not leave else None)
        while pool.count > leave:
            column = tableau.column(ceiling)
            step, blockers = tableau.reach(column, -1)
            if pool.floor is not None and (step is None or step >= tableau.value[ceiling]):
                tableau.move(ceiling, -tableau.value[ceiling], column)
                shelf.take(shelf.rows)
                self._ground(pool)
                break
            if step is None:
                return tableau.ray(ceiling, -1)
            if step:
                tableau.move(ceiling, -step, column)
                stalled = 0
            careful = stalled >= simplex.PATIENCE
            leaving = min(blockers) if careful else tableau.simplest(blockers)
            direction, row = 1 if column[leaving] > 0 else -1, tableau.rows[leaving]
            if helpers := tableau.helpers(leaving, direction):
                prices = {} if guide is None else tableau.rows[guide]
                shelf.take([entering := min(helpers) if careful else _cheapest(helpers, row, prices)])
                tableau.pivot(leaving, entering)
                shelf.put(leaving)
                stalled += 1
            else:
                shelf.take(row.keys() & pool.free.keys())
                self._conclude(leaving, direction)
                stalled = 0
        return None

    def _leap(self, pool: Pool) -> Ray | None:
        """Minimise the ceiling like any other variable, and then take it out of the basis again."""
        basis, ceiling = self.basis, pool.ceiling
        basis.lower[ceiling] = pool.floor
        basis.note_room(ceiling)
        ray = proposals.minimize(basis, cost := basis.add_cost({ceiling: 1}), self._proposer).descent
        if ray:
            return ray
        prices = basis.row(cost)[0]
        basis.forget(cost)
        basis.hold(ceiling)
        if ceiling in basis.basic:
            basis.pivot(ceiling, tight := min(pool.free.keys() & prices.keys()))
            self._conclude(tight, -1)
        else:
            self._ground(pool)
        return None

    def _ground(self, pool: Pool) -> None:
        """The ceiling is at 0, and no free cost has a negative term."""
        self._record({self._cost_numbers[v]: 1 for v in pool.free}, {})
        self.pin({j for terms in pool.free.values() for j in terms}.union(pool.free))

    def _conclude(self, v: int, direction: int) -> None:
        """Nothing can push v back from its bound, so its row is a dual solution."""
        basis, numbers = self.basis, self._cost_numbers
        row, scale = basis.row(v)
        if self._proving:
            identity = {j: direction * a for j, a in row.items()} | {v: -direction * scale}
            self._record(
                {numbers[j]: a for j, a in identity.items() if j in numbers},
                {j: -a for j, a in identity.items() if j in self._constraints},
            )
        self.pin([v, *(j for j in row if basis.rises[j] or basis.falls[j])])

    def _record(self, weights: dict[int, int], multipliers: dict[int, int]) -> None:
        if self._proving and weights:
            self.steps.append(Step(weights, multipliers))

    def pin(self, variables: Iterable[int]) -> None:
        """These variables keep their values from now on. In a tableau each leaves the basis, and its column goes."""
        basis = self.basis
        pinned = [v for v in variables if not isinstance(basis, Tableau) or v not in basis.dropped]
        for v in pinned:
            if v in self._pool_of:
                self._release(v)
            basis.hold(v)
        if not isinstance(basis, Tableau):
            return
        basic = [v for v in pinned if v in basis.rows]
        basis.drop(self._unproved(v for v in pinned if v not in basis.rows))
        for v in basic:
            if movable := [j for j in basis.rows[v] if basis.rises[j] or basis.falls[j]]:
                basis.pivot(v, min(movable))
            else:
                basis.forget(v)
                basis.dropped.add(v)
        basis.drop(self._unproved(v for v in basic if v not in basis.dropped))

    def _unproved(self, columns: Iterable[int]) -> Iterable[int]:
        """The columns that no proof will need."""
        if not self._proving:
            return columns
        return (j for j in columns if j not in self._constraints and j not in self._cost_numbers)

    def _held(self) -> list[int]:
        lower = self.basis.lower
        return [v for v, bound in enumerate(self.basis.upper) if bound is not None and bound == lower[v]]

    def _dimension(self) -> int:
        """How many nonbasic variables can move."""
        basis = self.basis
        return sum(j not in basis.basic for j, (up, down) in enumerate(zip(basis.rises, basis.falls)) if up or down)

    def _tableau(self, pool: Pool | None) -> Tableau:
        if isinstance(basis := self.basis, Factored):
            held = [v for v in self._held() if pool is None or v != pool.ceiling]
            self.basis = basis.written_out(v for v in held if v not in basis.equations)
            self.pin(held)
        assert isinstance(self.basis, Tableau)
        return self.basis

    def _release(self, v: int) -> None:
        """Take a cost from under its ceiling: the variable that stood for f − t now stands for f."""
        basis, pool = self.basis, self._pool_of.pop(v)
        del pool.free[v]
        pool.count -= pool.counts[v]
        basis.value[v] += basis.value[pool.ceiling]
        basis.add_term(v, pool.ceiling, 1)


def _cheapest(helpers: list[int], row: Mapping[int, int], prices: Mapping[int, int]) -> int:
    """The dual ratio test: least price per unit of help; among equals the strongest help, then the least index."""
    best, price, rate = -1, 1, 0
    for j in sorted(helpers):
        d, a = abs(prices.get(j, 0)), abs(row[j])
        if (gain := price * a - d * rate) > 0 or (not gain and a > rate):
            best, price, rate = j, d, a
    return best
