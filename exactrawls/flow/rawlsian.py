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
from exactrawls.flow.placement import Group, members
from exactrawls.model.assignment import Assignment
from exactrawls.model.numbers import ONE
from exactrawls.model.problem import Problem
from exactrawls.text.language import say
from exactrawls.text.progress import Advance, track

_FINENESS = 5040  # most cuts divide this, which spares small problems from rescaling
_REST = attrgetter("rest")


class Solution(NamedTuple):
    """For each step (size, rank, a, b), the first `size` objects of `order` are a scarce set of class (rank, a/b).

    `shares[i]` has an (object, total) pair for each rank that agent i receives. The object stands for its whole tie.
    """

    shares: list[list[tuple[int, Fraction]]]
    order: list[int]
    steps: list[tuple[int, int, int, int]]


class Part(NamedTuple):
    """Objects that these groups exactly use up, while `rank` is being settled.

    `aims` are floors that failed earlier, lowest last. Trying them again disturbs far fewer groups than a floor of 1.
    """

    objects: int
    groups: list[Group]
    unit: int
    rank: int
    aims: list[int]


def rawlsian(problem: Problem) -> Assignment:
    shares = solution(problem).shares
    if problem.has_ties:
        return even_split(problem, shares).assignment
    return Assignment(problem, tuple(tuple(sorted(row)) for row in shares))


def solution(problem: Problem) -> Solution:
    with track(say("Solving"), len(problem.objects)) as advance:
        engine = _Engine(problem)
        engine.run(advance)
    return Solution(engine.shares, engine.order, engine.steps)


class _Engine:
    def __init__(self, problem: Problem) -> None:
        self.placement, groups, unit, rank, _ = start(problem, _FINENESS)
        self.shares: list[list[tuple[int, Fraction]]] = [[] for _ in problem.agents]
        self.order: list[int] = []
        self.steps: list[tuple[int, int, int, int]] = []
        everything = (1 << len(problem.objects)) - 1
        if self.placement.spare:  # a claim that is content with anything takes what is left, so all objects are full
            groups.append(self._claim(everything, self.placement.spare))
            self.placement.spare, self.placement.spare_set = {}, 0
        self.parts = [Part(everything, groups, unit, rank, [])]

    def run(self, advance: Advance) -> None:
        while self.parts:
            listed = len(self.order)
            objects, groups, unit, rank, aims = self.parts.pop()
            objects, groups = self._shed(objects, groups, unit)
            contested = [group for group in groups if group.tier]
            while objects and not (contested and self._step(Part(objects, groups, unit, rank, aims), contested)):
                for group in contested:
                    group.tier, group.reach = 0, group.better
                rank, contested = self._descend(groups, unit)
                aims = []
                if not rank:
                    self.order += members(objects)
                    break
            advance(len(self.order) - listed)

    def _shed(self, objects: int, groups: list[Group], unit: int) -> tuple[int, list[Group]]:
        """Confine the groups to the part. Those left with one object are done."""
        holders, kept = self.placement.holders, []
        for group in groups:
            group.better = better = group.better & objects
            group.tier &= objects
            group.reach &= objects
            if group.tier or better & (better - 1):
                kept.append(group)
            else:
                o = better.bit_length() - 1
                del holders[o][group]
                if group.agents:
                    self._finish(group, group.choices.index(o), unit)
        if not kept:
            self.order += members(objects)
        return objects if kept else 0, kept

    def _finish(self, group: Group, at: int, unit: int) -> None:
        """All that the group prefers to its choice `at` is listed already, so that is where the rest of it goes."""
        self._award(group, group.choices[at], group.rest, unit)
        if group.ranks[at] != group.ranks[0]:
            self.steps.append((len(self.order), group.ranks[at], 1, 1))

    def _award(self, group: Group, o: int, amount: int, unit: int) -> None:
        share = (o, ONE if amount == unit else Fraction(amount, unit))
        for i in group.agents:
            self.shares[i].append(share)

    def _descend(self, groups: list[Group], unit: int) -> tuple[int, list[Group]]:
        """Move to the worst rank that is still open in the part; 0 if none is. Return it, and who has it as a tier."""
        holders, bits = self.placement.holders, self.placement.bits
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
            ranks, end, better, tier, taken = group.ranks, group.end, group.better, 0, 0
            while end and ranks[end - 1] == rank:
                end -= 1
                o = group.choices[end]
                tier |= bits[o]
                taken += holders[o].get(group, 0)
            tier &= better
            if tier == better:  # nothing better is left, so the group stays on as a fixed claim
                self._finish(group, end, unit)
                group.end, group.agents = 0, []
            else:
                group.end, group.better, group.tier, group.taken = end, better ^ tier, tier, taken
                contested.append(group)
        return rank, contested

    def _step(self, part: Part, contested: list[Group]) -> bool:
        """Raise the floor until a cut stops it, and split the part there. False if the rank empties instead."""
        placement = self.placement
        objects, groups, unit, rank, aims = part
        aims = aims[:-1]  # the last floor that failed nearly always passes once its cut is gone
        scarce = 0
        while not scarce:
            if not any(group.taken for group in contested):
                return False
            floor = aims.pop() if aims else unit
            scarce = self._guarantee(objects, contested, floor)
        while scarce:  # Newton's method: lower the floor to what the violated cut allows
            aims.append(floor)
            cut, outside = scarce, objects ^ scarce
            crossing = [group for group in contested if group.tier & outside and not group.better & outside]
            total, sharers = _affordable(crossing, floor, sum(placement.short.values()))
            if (factor := sharers // gcd(total, sharers)) > 1:
                placement.rescale(objects, groups, factor)
                unit, aims = unit * factor, [aim * factor for aim in aims]
            floor = total * factor // sharers
            scarce = self._guarantee(objects, contested, floor)
        self.steps.append((len(self.order) + cut.bit_count(), rank, unit - floor, unit))
        inner = [group for group in groups if not group.better & outside]
        outer = [group for group in groups if group.better & outside]
        for group in crossing:
            if group.taken:
                o = (tier := group.tier & outside).bit_length() - 1
                self._award(group, o, group.rest - floor, unit)
                group.rest = floor
                if tier == placement.bits[o]:
                    del placement.holders[o][group]
                else:
                    held = {o: placement.holders[o].pop(group, 0) for o in members(tier)}
                    outer.append(self._claim(tier, held))
            group.tier, group.taken, group.reach = 0, 0, group.better
        if not floor:
            inner = [group for group in inner if group.rest or not group.agents]
        self.parts += (Part(outside, outer, unit, rank, aims), Part(cut, inner, unit, rank, aims))
        return True

    def _guarantee(self, objects: int, contested: list[Group], floor: int) -> int:
        """Try to give everyone `floor`, or all her rest, in better objects. Return the scarce set if that fails."""
        for group in contested:
            room = (group.rest - floor) * group.size - group.taken if group.rest > floor else -group.taken
            if room > 0:
                group.room, group.reach = room, group.better | group.tier
            else:
                group.room, group.reach = 0, group.better
                if room:
                    self.placement.release(group, -room)
        return self.placement.repair(objects)

    def _claim(self, objects: int, held: dict[int, int]) -> Group:
        """A fixed amount that may move among these objects."""
        claim = Group([], (), (), 0)
        claim.better = claim.reach = objects
        for o, amount in held.items():
            if amount:
                self.placement.holders[o][claim] = amount
        return claim


def _affordable(crossing: list[Group], floor: int, shortfall: int) -> tuple[int, int]:
    """The floor that saves these groups `shortfall`, as a ratio. Who has less than that to place keeps what she has."""
    total, sharers = -shortfall, 0
    for group in crossing:
        total += group.size * min(group.rest, floor)
        sharers += group.size
    for group in sorted(crossing, key=_REST):
        if group.rest * sharers >= total:
            break
        total -= group.size * group.rest
        sharers -= group.size
    return total, sharers
