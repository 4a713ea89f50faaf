"""The Rawlsian rule, rank by rank from the worst.

The worse ranks are already fixed, so each rank is a bipartite problem: guarantee everyone as large a `floor` of better
objects as possible (the floor is 1 − λ). The cut that stops the floor is a scarce set. It fixes the tails that cross
it, and splits the problem into two parts that never interact again. Solving the inner part first lists the objects in
an order of which every scarce set is a prefix, and that list is the certificate.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable
from fractions import Fraction
from math import gcd
from operator import attrgetter
from typing import NamedTuple

from exactrawls.flow.bottleneck import start
from exactrawls.flow.even_split import even_split
from exactrawls.flow.group import Group, concede, hold
from exactrawls.flow.paths import repair
from exactrawls.flow.placement import FINENESS, SHORT_LIST, Placement, members
from exactrawls.model.assignment import Assignment, byproducts
from exactrawls.model.numbers import ONE
from exactrawls.model.problem import Problem
from exactrawls.text.language import say
from exactrawls.text.progress import Advance, track

_SMALL = 48  # up to this many objects, paths are cheap
_REST = attrgetter("rest")


class Solution(NamedTuple):
    """For each step (size, rank, a, b), the first `size` objects of `order` are a scarce set of class (rank, a/b).

    `shares[i]` has an (object, total) pair for each rank that agent i receives. The object stands for its whole tie.
    """

    shares: list[list[tuple[int, Fraction]]]
    order: list[int]
    steps: list[tuple[int, int, int, int]]


Contested = dict[int, list[Group]]  # by the set of their capped objects
Aims = list[tuple[int, dict[Group, None]]]  # falling floors, and who is held to each. All others are held to 1.


class Part(NamedTuple):
    """Objects that their holders exactly use up. `distance` is how far the first rank is, in hundredths of a rank."""

    objects: int
    unit: int
    distance: int
    rank: int
    contested: Contested
    aims: Aims


def rawlsian(problem: Problem) -> Assignment:
    found = solution(problem)
    if problem.has_ties:
        x = even_split(problem, found.shares)
    else:
        x = Assignment(problem, tuple([tuple(sorted(row)) for row in found.shares]))
    byproducts(x)["rawlsian"] = found.order, found.steps
    return x


def solution(problem: Problem) -> Solution:
    engine = _Engine(problem)
    with track(say("Solving"), len(problem.objects) * engine.parts[0].distance) as advance:
        engine.run(advance)
    return Solution(engine.shares, engine.order, engine.steps)


class _Engine:
    def __init__(self, problem: Problem) -> None:
        placement, groups, worst, _ = start(problem, FINENESS)
        self.placement, self.ties, self.ranks = placement, problem.has_ties, problem.ranks
        self.shares: list[list[tuple[int, Fraction]]] = [[] for _ in problem.agents]
        self.values: dict[tuple[int, int], Fraction] = {}  # many agents get the same amount
        self.order: list[int] = []
        self.steps: list[tuple[int, int, int, int]] = []
        self.pending = everything = (1 << len(problem.objects)) - 1  # the objects that are not yet in the order
        if placement.exits and max([group.end for group in groups]) <= SHORT_LIST:
            for group in groups:
                group.listed = group.choices[: group.end]
            placement.keep_index()
        if placement.spare:  # a claim that is content with anything takes what is left, so all objects are full
            self._claim(everything, placement.spare)
            placement.spare, placement.spare_set = {}, 0
        self.parts = [Part(everything, placement.unit, self._distance(worst), 0, {}, [])]

    def run(self, advance: Advance) -> None:
        while self.parts:
            objects, self.placement.unit, distance, rank, contested, aims = self.parts.pop()
            if (aims and self._step(objects, rank, contested, aims)) or self._descend(objects):
                distance -= self.parts[-1].distance
            else:
                self.order += members(objects)
                self.pending ^= objects
            advance(objects.bit_count() * distance)

    def _distance(self, rank: int) -> int:
        return 100 * bisect_left(self.ranks, rank)

    def _descend(self, objects: int) -> bool:
        """Go on to better ranks until one splits the part. False if none does."""
        opening: dict[int, list[Group]] = {}
        if kept := self._shed(objects):
            self._close(kept, opening)
        while opening:
            contested = self._open(rank := max(opening), groups := opening.pop(rank))
            if self.placement.short and self._step(objects, rank, contested, []):
                return True
            self._close(groups, opening)
        return False

    def _shed(self, objects: int) -> Collection[Group]:
        """The holders of a part, confined to it. Those left with one object are done."""
        holders, bits, kept = self.placement.holders, self.placement.bits, dict[Group, None]()
        for o in members(objects):
            for group in list(holders[o]):
                if (better := group.better & objects) != bits[o]:
                    group.better, kept[group] = better, None
                else:
                    del holders[o][group]
                    if group.agents:
                        self._finish(group, group.choices.index(o))
        return kept

    def _close(self, groups: Iterable[Group], opening: dict[int, list[Group]]) -> None:
        """Leave these groups their better objects, and enter each under the worst rank among those."""
        bits = self.placement.bits
        for group in groups:
            group.accepts = group.reach = better = group.better
            group.capped = 0
            if end := group.end:
                choices = group.choices
                while not better & bits[choices[end - 1]]:
                    group.end = end = end - 1
                if (worst := group.ranks[end - 1]) in opening:
                    opening[worst].append(group)
                else:
                    opening[worst] = [group]

    def _open(self, rank: int, groups: list[Group]) -> Contested:
        """Cap this rank for the groups whose worst it is."""
        bits, ties, takers = self.placement.bits, self.ties, []
        contested: Contested = {}
        for group in groups:
            end, better = group.end - 1, group.better
            tier, taken = bits[o := group.choices[end]], group.held.get(o, 0)
            while ties and end and group.ranks[end - 1] == rank:
                end -= 1
                if better & bits[o := group.choices[end]]:
                    tier, taken = tier | bits[o], taken + group.held.get(o, 0)
                    group.uneven = self.placement.uneven = True
            if tier == better:  # nothing better is left, so the group stays on as a fixed claim
                self._finish(group, end)
                group.end, group.agents = 0, []
                continue
            group.end, group.capped, group.taken, group.limit = end, tier, taken, 0
            group.better = group.reach = better ^ tier
            if taken:
                takers.append(group)
            if tier in contested:
                contested[tier].append(group)
            else:
                contested[tier] = [group]
        hold(self.placement, takers, self.placement.unit)
        return contested

    def _finish(self, group: Group, at: int) -> None:
        """All that the group prefers to its choice `at` is listed already, so that is where the rest of it goes."""
        self._award(group, group.choices[at], group.rest)
        if group.ranks[at] != group.ranks[0]:
            self.steps.append((len(self.order), group.ranks[at], 1, 1))

    def _award(self, group: Group, o: int, amount: int) -> None:
        if (value := ONE if amount == group.unit else self.values.get(key := (amount, group.unit))) is None:
            value = self.values[key] = Fraction(*key)
        share = (o, value)
        for i in group.agents:
            self.shares[i].append(share)

    def _step(self, objects: int, rank: int, contested: Contested, aims: Aims) -> bool:
        """Raise the floor until a cut stops it, and split the part there. False if the rank empties instead.

        Only the groups that cross a violated cut have their floors lowered, and only to the highest aim that it allows.
        """
        placement, cut, later = self.placement, 0, self.pending ^ objects
        while (scarce := repair(placement, objects) if placement.short else 0) or not cut:
            if not scarce:
                if not aims:
                    return False
                groups = [group for group in aims.pop()[1] if group.capped & objects and not group.better & later]
                self._hold(groups, aims)
                continue
            outside = objects ^ scarce
            while outside:  # Newton's method
                crossing = _crossing(contested, outside, later)
                total, sharers = _affordable(placement, crossing, outside)
                too_high = sum([floor * sharers > total for floor, _ in aims])
                if lowered := too_high == len(aims):
                    _aim_at(placement, total, sharers, aims)
                    cut, forced = objects ^ outside, crossing
                floor = aims[too_high][0]
                self._hold([one for one in crossing if (one.rest - floor) * one.size > one.limit], aims[: too_high + 1])
                if objects.bit_count() <= _SMALL and not placement.exits:
                    break
                # They must all leave if the cut stands. What they cannot fill shows the next cut without a long path,
                # and what they give up is spread over many objects, which shortens the paths that follow.
                concede(placement, crossing)
                filled = repair(placement, outside)
                outside = outside ^ filled if lowered and filled and placement.spare_set & outside else 0
        unit, floor, outside = placement.unit, aims[-1][0], objects ^ cut
        self.steps.append((len(self.order) + cut.bit_count(), rank, unit - floor, unit))
        for group in forced:
            if group.taken:
                self._fix(group, group.capped & outside, floor)
            group.capped, group.accepts, group.reach = 0, group.better, group.better
        distance = self._distance(rank) - 100 * floor // unit
        for side in (outside, cut):
            if side & (side - 1):
                own = {tier: groups for tier, groups in contested.items() if tier & side}
                self.parts.append(Part(side, unit, distance, rank, own, aims if side is cut else _within(aims, side)))
            else:
                self.parts.append(Part(side, unit, distance, rank, {}, []))
        return True

    def _hold(self, groups: list[Group], aims: Aims) -> None:
        """Hold these groups to the lowest floor."""
        floor, held = aims[-1] if aims else (self.placement.unit, {})
        held |= dict.fromkeys(groups)
        hold(self.placement, groups, floor)

    def _fix(self, group: Group, tier: int, floor: int) -> None:
        """The group keeps just the floor. What it has taken of this tier is final, as a total."""
        placement = self.placement
        o = tier.bit_length() - 1
        if group.unit != placement.unit:
            group.catch_up(placement.unit)
        self._award(group, o, group.rest - floor)
        group.rest, group.taken = floor, 0
        if tier == placement.bits[o]:
            placement.strike(group, o)
        else:
            self._claim(tier, {o: placement.strike(group, o) for o in list(group.held) if tier & placement.bits[o]})

    def _claim(self, objects: int, held: dict[int, int]) -> None:
        """A fixed amount that may move among these objects."""
        claim = Group([], (), (), self.placement.unit)
        claim.better = claim.accepts = claim.reach = objects
        if objects.bit_count() <= SHORT_LIST:
            claim.listed = tuple(members(objects))
        self.placement.enter(claim, held)


def _within(aims: Aims, objects: int) -> Aims:
    return [(floor, {group: None for group in groups if group.capped & objects}) for floor, groups in aims]


def _crossing(contested: Contested, outside: int, later: int) -> list[Group]:
    """The groups that can leave a cut only for their capped objects. Those of `later` parts are still in the lists."""
    beyond = outside | later
    tiers = [groups for tier, groups in contested.items() if tier & outside]
    return [group for groups in tiers for group in groups if not group.better & beyond and group.capped & outside]


def _affordable(placement: Placement, crossing: list[Group], outside: int) -> tuple[int, int]:
    """The floor with which these groups just fill the outside of their cut, as a ratio."""
    bits, unit, sharers = placement.bits, placement.unit, 0
    total = -sum([amount for o, amount in placement.spare.items() if bits[o] & outside])
    for group in crossing:
        if group.unit != unit:
            group.catch_up(unit)
        total += group.size * group.rest - group.taken
        sharers += group.size
    for group in sorted(crossing, key=_REST):  # who has less than the floor to place keeps just that
        if group.rest * sharers >= total:
            break
        total -= group.size * group.rest
        sharers -= group.size
    return total, sharers


def _aim_at(placement: Placement, total: int, sharers: int, aims: Aims) -> None:
    if (factor := sharers // gcd(total, sharers)) > 1:
        placement.refine(factor)
        aims[:] = [(floor * factor, groups) for floor, groups in aims]
    aims.append((total * factor // sharers, {}))
