"""The least maximum rank, found by admitting one rank after another until everyone can be placed."""

from math import lcm
from typing import NamedTuple

from exactrawls.flow.group import Group
from exactrawls.flow.placement import Placement
from exactrawls.model.feasibility import shortage
from exactrawls.model.problem import Problem


class Start(NamedTuple):
    """A feasible placement within the least maximum `rank`. Better ranks confine a crowd to the `scarce` objects."""

    placement: Placement
    groups: list[Group]
    rank: int
    scarce: int


def start(problem: Problem, fineness: int = 1) -> Start:
    unit = fineness * lcm(*{amount.denominator for amount in problem.supply})
    supply = [amount.numerator * (unit // amount.denominator) for amount in problem.supply]
    alike: dict[tuple[tuple[int, ...], tuple[int, ...]], list[int]] = {}
    for i, ranking in enumerate(zip(problem.choices, problem.choice_ranks)):
        alike.setdefault(ranking, []).append(i)
    groups = [Group(agents, choices, ranks, unit) for (choices, ranks), agents in alike.items()]
    placement = Placement(supply, unit)
    placement.short = {group: group.size * unit for group in groups}
    bits, demand, largest, wanted, scarce = placement.bits, len(problem.agents) * unit, max(supply), 0, 0
    exits = placement.exits
    for rank in problem.ranks:
        for group in groups:
            ranks, end, better = group.ranks, group.end, group.better
            while end < len(ranks) and ranks[end] == rank:
                better |= bits[group.choices[end]]
                end += 1
            group.end = end
            group.better = group.accepts = group.reach = better
            for o in group.held:
                exits[o] |= better
            wanted |= better
        reached = wanted if wanted.bit_count() * largest < demand else placement.repair(wanted)
        if not placement.short:
            return Start(placement, groups, rank, scarce)
        scarce = reached
    raise shortage(problem, (i for group in groups if not group.better & ~scarce for i in group.agents))


def bottleneck(problem: Problem) -> tuple[int, list[int]]:
    """The least maximum rank, and agents whose objects of better rank cannot hold them all."""
    placement, groups, rank, scarce = start(problem)
    crowd = []
    for group in groups:
        if all(scarce & placement.bits[o] for o, k in zip(group.choices[: group.end], group.ranks) if k < rank):
            crowd += group.agents
    return rank, sorted(crowd)
