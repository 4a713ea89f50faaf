"""The most even split of each agent's total inside a tie.

Bound every entry by one level, and lower it until a cut stops it. The ties that hold some of the cut have all their
entries outside it at that level, and the others get none of it. So the two sides never interact again.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import lcm

from exactrawls.flow.components import strong_components
from exactrawls.flow.levelling import Levelled, level
from exactrawls.flow.paths import repair
from exactrawls.flow.placement import FINENESS, NOTHING, WHOLE, Holder, Placement, members
from exactrawls.model.assignment import Assignment, byproducts
from exactrawls.model.numbers import ONE, ZERO
from exactrawls.model.problem import Problem
from exactrawls.text.language import say
from exactrawls.text.progress import Advance, track

Row = list[tuple[int, Fraction]]
Ties = dict[tuple[tuple[int, ...], Fraction], list[Row]]  # (objects, total) → the rows of those who have that tie


class Tie(Levelled):
    """Equal totals over the same objects, which by uniqueness are split alike. `holding` is the set of those held."""

    __slots__ = ("holding", "rows", "size")

    def __init__(self, accepts: int, unit: int, rows: list[Row]) -> None:
        super().__init__(accepts, unit)
        self.rows, self.size, self.capped, self.holding, self.mark = rows, len(rows), accepts, 0, WHOLE

    def room(self, placement: Placement, old: int, new: int) -> int:
        return placement.level * self.size - self.held.get(new, 0)

    def moved(self, placement: Placement, old: int, new: int, amount: int) -> None:
        bits, entry = placement.bits, self.held.get(new, 0)
        self.holding |= bits[new]
        if entry == placement.level * self.size:
            self.reach &= ~bits[new]
        if (mark := entry * WHOLE // (self.unit * self.size)) > self.mark:
            self.mark = mark
        if old != NOTHING:
            if old not in self.held:
                self.holding &= ~bits[old]
            if not self.reach & bits[old]:
                placement.widen(self, self.reach | bits[old])

    def bound(self, placement: Placement) -> None:
        if self.unit != placement.unit:
            self.catch_up(placement.unit)
        most, held, reach = placement.level * self.size, self.held, self.accepts
        for o in [o for o, entry in held.items() if entry >= most]:
            reach ^= placement.bits[o]
            if over := held[o] - most:
                placement.release(self, o, over)
        if not most:
            reach = self.holding = 0
        self.mark = max(held.values(), default=0) * WHOLE // (self.unit * self.size)
        if reach & ~self.reach:
            placement.widen(self, reach)
        self.reach = reach

    def relief(self, placement: Placement, cut: int) -> int:
        stuck = self.holding & cut or self in placement.short
        return self.size * (self.accepts & ~cut).bit_count() if stuck else 0


def even_split(problem: Problem, shares: Sequence[Iterable[tuple[int, Fraction]]]) -> Assignment:
    """`shares[i]` has one (object, total) pair for each rank that agent i receives: any object of that rank will do.

    The by-product is an order and steps: for each (size, share), the first `size` objects of the order are full, and
    force entries of that value.
    """
    rows: list[Row] = [[] for _ in shares]
    left, ties = list(problem.supply), Ties()
    for row, received, choices, ranks in zip(rows, shares, problem.choices, problem.choice_ranks):
        for rank, o, total in sorted([(ranks[choices.index(o)], o, total) for o, total in received]):
            if len(tie := choices[bisect_left(ranks, rank) : bisect_right(ranks, rank)]) > 1:
                ties.setdefault((tie, total), []).append(row)
            else:
                row.append((o, total))
                left[o] -= total
    order: list[int] = []
    steps: set[tuple[int, Fraction]] = set()
    parts = list(_parts(ties, left))
    with track(say("Levelling"), sum(len(tie) for _, own in parts for tie, _ in own)) as advance:
        for objects, own in parts:
            if own:
                _level_part(objects, own, left, order, steps, advance)
            else:
                order += objects
    x = Assignment(problem, tuple(tuple(sorted(row)) for row in rows))
    byproducts(x)["even split"] = order, sorted(steps)
    return x


def _empty(ties: Ties, supply: list[Fraction]) -> tuple[Placement, list[int]]:
    """A placement with nothing handed out, and what each tie is to get."""
    unit = FINENESS * lcm(*{amount.denominator for amount in supply}, *{total.denominator for _, total in ties})
    placement = Placement([amount.numerator * (unit // amount.denominator) for amount in supply], unit, crowded=True)
    return placement, [len(rows) * total.numerator * (unit // total.denominator) for (_, total), rows in ties.items()]


def _parts(ties: Ties, left: list[Fraction]) -> Iterator[tuple[list[int], Ties]]:
    """Sets of objects that can be traded for one another, with their ties, in which objects are numbered by position.

    No split gives a tie anything outside its part. It accepts nothing in a later part, and only the last has room.
    """
    placement, totals = _empty(ties, left)
    holders = [Holder(sum(map(placement.bits.__getitem__, tie)), placement.unit) for tie, _ in ties]
    placement.short = dict(zip(holders, totals))
    repair(placement, (1 << len(left)) - 1)
    vacancy, node = len(left), {holder: at for at, holder in enumerate(holders, len(left) + 1)}
    successors: list[Sequence[int]] = [
        [node[holder] for holder in held] + [vacancy] * (o in placement.spare)
        for o, held in enumerate(placement.holders)
    ]
    component = strong_components([*successors, range(vacancy), *(tie for tie, _ in ties)])
    parts: dict[int, tuple[list[int], Ties]] = {}
    position = []
    for o in range(vacancy):
        objects, _ = parts.setdefault(component[o], ([], {}))
        position.append(len(objects))
        objects.append(o)
    for ((tie, total), rows), own in zip(ties.items(), component[vacancy + 1 :]):
        parts[own][1].setdefault((tuple([position[o] for o in tie if component[o] == own]), total), []).extend(rows)
    return (parts[own] for own in sorted(parts))


def _level_part(
    names: list[int],
    ties: Ties,
    left: list[Fraction],
    order: list[int],
    steps: set[tuple[int, Fraction]],
    advance: Advance,
) -> None:
    placement, totals = _empty(ties, [left[o] for o in names])
    bits = placement.bits
    pool = [Tie(sum(map(bits.__getitem__, tie)), placement.unit, rows) for (tie, _), rows in ties.items()]
    placement.short = dict(zip(pool, totals))
    first = max(total / len(tie) for tie, total in ties)
    sides = [((1 << len(names)) - 1, pool, ONE, [first, first])]
    while sides:
        objects, pool, bound, aims = sides.pop()
        if not pool:
            order += (names[o] for o in members(objects))
            continue
        placement.level = placement.amount(bound)
        cut = level(placement, objects, pool, ZERO, aims) or 0
        share, outside, inner, outer, fixed = Fraction(placement.level, placement.unit), objects ^ cut, [], [], 0
        steps.add((len(order) + cut.bit_count(), share))
        for tie in pool:
            if tie.holding & cut or not tie.reach:
                for o in members(lost := tie.accepts & outside):
                    placement.strike(tie, o)
                    entry = (names[o], share)
                    for row in tie.rows:
                        row.append(entry)
                tie.holding ^= lost
                if tie.held:
                    inner.append(tie)
                else:
                    lost = tie.accepts
            else:
                lost = tie.accepts & cut
                outer.append(tie)
            if lost:
                tie.accepts ^= lost
                tie.reach &= tie.accepts
                fixed += lost.bit_count()
        advance(fixed)
        sides += ((outside, outer, share, aims.copy()), (cut, inner, share, aims))
