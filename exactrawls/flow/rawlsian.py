"""The Rawlsian rule, rank by rank from the worst.

The worse ranks are already fixed, so each rank is a bipartite problem: guarantee everyone as large a `floor` of better
objects as possible (the floor is 1 − λ). The cut that stops the floor is a scarce set. It fixes the tails that cross
it, and splits the problem into two parts that never interact again. Solving the inner part first lists the objects in
an order of which every scarce set is a prefix, and that list is the certificate.
"""

from fractions import Fraction
from math import gcd
from operator import attrgetter
from typing import NamedTuple

from exactrawls.flow.bottleneck import start
from exactrawls.flow.even_split import even_split
from exactrawls.flow.group import Group, concede, lower_floor, raise_floor
from exactrawls.flow.placement import FINENESS, WHOLE, Placement, mark, members
from exactrawls.model.assignment import Assignment
from exactrawls.model.numbers import ONE
from exactrawls.model.problem import Problem
from exactrawls.text.language import say
from exactrawls.text.progress import Advance, track

_REST, _TAKEN = attrgetter("rest"), attrgetter("taken")


class Solution(NamedTuple):
    """For each step (size, rank, a, b), the first `size` objects of `order` are a scarce set of class (rank, a/b).

    `shares[i]` has an (object, total) pair for each rank that agent i receives. The object stands for its whole tie.
    """

    shares: list[list[tuple[int, Fraction]]]
    order: list[int]
    steps: list[tuple[int, int, int, int]]


class Part(NamedTuple):
    """Objects that their holders exactly use up. The `contested` groups have one at `rank`, which is being settled.

    `aims` are floors that failed earlier, lowest last. Trying them again disturbs far fewer groups than a floor of 1.
    """

    objects: int
    contested: list[Group]
    unit: int
    rank: int
    floor: int
    aims: list[int]


def rawlsian(problem: Problem) -> Assignment:
    shares = solution(problem).shares
    if problem.has_ties:
        return even_split(problem, shares).assignment
    return Assignment(problem, tuple(tuple(sorted(row)) for row in shares))


def solution(problem: Problem) -> Solution:
    with track(say("Solving"), len(problem.objects) - 1) as advance:
        engine = _Engine(problem)
        engine.run(advance)
    return Solution(engine.shares, engine.order, engine.steps)


class _Engine:
    def __init__(self, problem: Problem) -> None:
        self.placement = placement = start(problem, FINENESS).placement
        self.shares: list[list[tuple[int, Fraction]]] = [[] for _ in problem.agents]
        self.order: list[int] = []
        self.steps: list[tuple[int, int, int, int]] = []
        everything = (1 << len(problem.objects)) - 1
        if placement.spare:  # a claim that is content with anything takes what is left, so all objects are full
            self._claim(everything, placement.spare)
            placement.spare, placement.spare_set = {}, 0
        self.parts = [Part(everything, [], placement.unit, 0, 0, [])]

    def run(self, advance: Advance) -> None:
        """A part that is finished whole counts for all the splits that it might have needed."""
        while self.parts:
            objects, contested, unit, rank, floor, aims = self.parts.pop()
            self.placement.unit, self.placement.level = unit, floor
            if contested and self._step(objects, contested, rank, aims):
                advance(1)
                continue
            listed = list(members(objects))
            groups = self._shed(objects, listed)
            while groups:
                rank, contested = self._descend(groups)
                self.placement.level = 0
                if not rank or (contested and self._step(objects, contested, rank, [])):
                    break
                for group in contested:
                    group.capped, group.accepts, group.reach = 0, group.better, group.better
            if groups and rank:
                advance(1)
            else:
                self.order += listed
                advance(len(listed) - 1)

    def _shed(self, objects: int, listed: list[int]) -> list[Group]:
        """The holders of a part whose rank is settled, confined to it. Those left with one object are done."""
        holders, bits = self.placement.holders, self.placement.bits
        kept: dict[Group, None] = {}
        for o in listed:
            for group in list(holders[o]):
                if (better := group.better & objects) != bits[o]:
                    group.capped = 0
                    group.better = group.accepts = group.reach = better
                    kept[group] = None
                else:
                    del holders[o][group]
                    if group.agents:
                        self._finish(group, group.choices.index(o))
        return list(kept)

    def _finish(self, group: Group, at: int) -> None:
        """All that the group prefers to its choice `at` is listed already, so that is where the rest of it goes."""
        self._award(group, group.choices[at], group.rest)
        if group.ranks[at] != group.ranks[0]:
            self.steps.append((len(self.order), group.ranks[at], 1, 1))

    def _award(self, group: Group, o: int, amount: int) -> None:
        share = (o, ONE if amount == group.unit else Fraction(amount, group.unit))
        for i in group.agents:
            self.shares[i].append(share)

    def _descend(self, groups: list[Group]) -> tuple[int, list[Group]]:
        """Move to the worst rank that is still open in the part; 0 if none is. Return it, and who is capped there."""
        bits = self.placement.bits
        rank, opening = 0, []
        for group in groups:
            if end := group.end:
                while not group.better & bits[group.choices[end - 1]]:
                    group.end = end = end - 1
                if (worst := group.ranks[end - 1]) > rank:
                    rank, opening = worst, [group]
                elif worst == rank:
                    opening.append(group)
        contested = []
        for group in opening:
            ranks, end, better, held, tier, taken = group.ranks, group.end, group.better, group.held, 0, 0
            while end and ranks[end - 1] == rank:
                end -= 1
                o = group.choices[end]
                tier |= bits[o]
                taken += held.get(o, 0)
            tier &= better
            if tier == better:  # nothing better is left, so the group stays on as a fixed claim
                self._finish(group, end)
                group.end, group.agents = 0, []
            else:
                group.end, group.better, group.capped, group.taken = end, better ^ tier, tier, taken
                group.uneven = tier & (tier - 1) != 0
                whole = group.rest == group.unit and not taken
                group.mark = WHOLE if whole else mark(group.rest * group.size - taken, group.unit * group.size)
                contested.append(group)
        return rank, contested

    def _step(self, objects: int, contested: list[Group], rank: int, aims: list[int]) -> bool:
        """Raise the floor until a cut stops it, and split the part there. False if the rank empties instead."""
        placement = self.placement
        aims = aims[:-1]  # the last floor that failed nearly always passes once its cut is gone
        while not placement.short:
            if not any(map(_TAKEN, contested)):
                return False
            raise_floor(placement, contested, aims.pop() if aims else placement.unit)
            scarce = placement.repair(objects)
        while placement.short:  # Newton's method: lower the floor to what the violated cut allows
            aims.append(placement.level)
            cut, outside = scarce, objects ^ scarce
            crossing = [group for group in contested if group.capped & outside and not group.better & outside]
            total, sharers = _affordable(crossing, placement)
            if (factor := sharers // gcd(total, sharers)) > 1:
                placement.refine(factor)
                aims = [aim * factor for aim in aims]
            lower_floor(placement, contested, total * factor // sharers)
            concede(placement, crossing, outside)
            scarce = placement.repair(objects)
        unit, floor = placement.unit, placement.level
        self.steps.append((len(self.order) + cut.bit_count(), rank, unit - floor, unit))
        for group in crossing:
            if group.taken:
                self._fix(group, group.capped & outside)
            group.capped, group.accepts, group.reach = 0, group.better, group.better
        inner = [group for group in contested if not group.better & outside and group.capped]
        outer = [group for group in contested if group.better & outside and group.capped & outside]
        self.parts += (Part(outside, outer, unit, rank, floor, aims), Part(cut, inner, unit, rank, floor, aims))
        return True

    def _fix(self, group: Group, tier: int) -> None:
        """The group keeps just the floor. What it has taken of this tier is final, as a total."""
        placement = self.placement
        o = tier.bit_length() - 1
        self._award(group, o, group.rest - placement.level)
        group.rest, group.taken = placement.level, 0
        if tier == placement.bits[o]:
            placement.unseat(group, o)
        else:
            self._claim(tier, {o: placement.unseat(group, o) for o in list(group.held) if tier & placement.bits[o]})

    def _claim(self, objects: int, held: dict[int, int]) -> None:
        """A fixed amount that may move among these objects."""
        claim = Group([], (), (), self.placement.unit)
        claim.better = claim.accepts = claim.reach = objects
        self.placement.seat(claim, held)


def _affordable(crossing: list[Group], placement: Placement) -> tuple[int, int]:
    """The floor that saves these groups the shortfall, as a ratio. Who has less than that to place keeps it."""
    total, sharers, unit, floor = -sum(placement.short.values()), 0, placement.unit, placement.level
    for group in crossing:
        if group.unit != unit:
            group.catch_up(unit)
        total += group.size * (floor if floor < group.rest else group.rest)
        sharers += group.size
    for group in sorted(crossing, key=_REST):
        if group.rest * sharers >= total:
            break
        total -= group.size * group.rest
        sharers -= group.size
    return total, sharers
