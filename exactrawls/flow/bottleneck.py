"""The least maximum rank, found by admitting one rank after another until everyone can be placed."""

from bisect import bisect_right
from math import lcm
from typing import NamedTuple

from exactrawls.flow.group import Group
from exactrawls.flow.paths import repair
from exactrawls.flow.placement import CROWD, Placement
from exactrawls.model.feasibility import shortage
from exactrawls.model.problem import Problem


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
    placement = Placement(supply, unit, len(groups) > CROWD * len(supply))
    placement.short = {group: group.size * unit for group in groups}
    bits = placement.bits
    first, named = _first_hope(problem, groups, -(-len(problem.agents) * unit // (max(supply) or 1)))
    scarce, everything = sum(map(bits.__getitem__, named)), (1 << len(supply)) - 1
    for rank in problem.ranks[first:]:
        for group in groups:
            if new := group.choices[group.end : (end := bisect_right(group.ranks, rank))]:
                group.end = end
                group.better = group.accepts = group.reach = sum(map(bits.__getitem__, new), group.better)
                for o in group.held if placement.exits else ():
                    placement.exits[o] |= group.better
        reached = repair(placement, everything)
        if not placement.short:
            return Start(placement, groups, rank, scarce)
        scarce = reached
    placement.exits = []  # a forest finds the smallest cut
    scarce = repair(placement, everything)
    raise shortage(problem, (i for group in groups if not group.better & ~scarce for i in group.agents))


def _first_hope(problem: Problem, groups: list[Group], needed: int) -> tuple[int, set[int]]:
    """How many of the ranks pass before the lists name `needed` objects between them, and the objects named by then."""
    named: set[int] = set()
    ranks = groups[0].ranks
    if not problem.has_ties and problem.choice_ranks.count(ranks) == len(
        problem.agents
    ):  # strict lists that run abreast
        for at, column in enumerate(zip(*[group.choices for group in groups])):
            if len(named) + len(new := set(column) - named) >= needed or at + 1 == len(ranks):
                return at, named
            named |= new
    return 0, named


def bottleneck(problem: Problem) -> tuple[int, list[int]]:
    """The least maximum rank, and agents whose objects of better rank cannot hold them all."""
    placement, groups, rank, scarce = start(problem)
    crowd = []
    for group in groups:
        if all(scarce & placement.bits[o] for o, k in zip(group.choices[: group.end], group.ranks) if k < rank):
            crowd += group.agents
    return rank, sorted(crowd)
