"""The least maximum rank, found by admitting one rank after another until everyone can be placed."""

from bisect import bisect_right
from collections import Counter
from math import lcm
from typing import NamedTuple

from exactrawls.flow.group import Group
from exactrawls.flow.paths import repair
from exactrawls.flow.placement import CROWD, Placement
from exactrawls.model.feasibility import shortage
from exactrawls.model.problem import Problem
from exactrawls.text.language import say
from exactrawls.text.progress import track


class Start(NamedTuple):
    """A feasible placement within the least maximum `rank`. Better ranks confine a crowd to the `scarce` objects."""

    placement: Placement
    groups: list[Group]
    rank: int
    scarce: int


def start(problem: Problem, fineness: int = 1) -> Start:
    ratios = [amount.as_integer_ratio() for amount in problem.supply]
    unit = fineness * lcm(*[below for _, below in ratios])
    supply = [above * (unit // below) for above, below in ratios]
    alike: dict[tuple[tuple[int, ...], tuple[int, ...]], list[int]] = {}
    for i, ranking in enumerate(zip(problem.choices, problem.choice_ranks)):
        alike.setdefault(ranking, []).append(i)
    groups = [Group(agents, choices, ranks, unit) for (choices, ranks), agents in alike.items()]
    placement = Placement(supply, unit, problem.has_ties or len(groups) > CROWD * len(supply))
    placement.short = {group: group.size * unit for group in groups}
    first, scarce = _first_hope(problem, groups, placement, supply)
    everything = (1 << len(supply)) - 1
    with track(say("Matching"), waiting := len(groups)) as advance:
        for rank in problem.ranks[first:]:
            _admit(placement, groups, rank)
            reached = repair(placement, everything)
            advance(waiting - (waiting := len(placement.short)))
            if not waiting:
                return Start(placement, groups, rank, scarce)
            scarce = reached
    placement.exits = []  # a forest finds the smallest cut
    scarce = repair(placement, everything)
    raise shortage(problem, (i for group in groups if not group.better & ~scarce for i in group.agents))


def _admit(placement: Placement, groups: list[Group], rank: int) -> None:
    bits, exits = placement.bits, placement.exits
    for group in groups:
        better, end = group.better, bisect_right(group.ranks, rank)
        for o in group.choices[group.end : end]:
            better |= bits[o]
        group.end, group.better, group.accepts, group.reach = end, better, better, better
        for o in group.held if exits else ():
            exits[o] |= better


def _first_hope(problem: Problem, groups: list[Group], placement: Placement, supply: list[int]) -> tuple[int, int]:
    """How many ranks may be admitted at once because a count shows that they cannot do, and objects that are too few.

    With crowds the last of them is still tried, so that as few as possible start in the worst rank.
    """
    ranks, unit, demand = groups[0].ranks, placement.unit, len(problem.agents) * placement.unit
    if problem.has_ties or problem.choice_ranks.count(ranks) < len(problem.agents):
        return 0, 0
    if placement.exits:
        suitors: Counter[int] = Counter()
        for at, column in enumerate(zip(*problem.choices)):
            suitors.update(column)
            if sum([min(count * unit, supply[o]) for o, count in suitors.items()]) >= demand:
                return max(0, at - 1), 0
        return max(0, len(ranks) - 1), 0
    named: set[int] = set()
    for at, column in enumerate(zip(*[group.choices for group in groups])):
        if (len(named) + len(new := set(column) - named)) * max(supply) >= demand or at + 1 == len(ranks):
            return at, sum(map(placement.bits.__getitem__, named))
        named |= new
    return 0, 0


def bottleneck(problem: Problem) -> tuple[int, list[int]]:
    """The least maximum rank, and agents whose objects of better rank cannot hold them all."""
    placement, groups, rank, scarce = start(problem)
    crowd = []
    for group in groups:
        if all(scarce & placement.bits[o] for o, k in zip(group.choices[: group.end], group.ranks) if k < rank):
            crowd += group.agents
    return rank, sorted(crowd)
