"""Placing agents so that all their tails stay within one common ceiling, by a maximum flow."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from math import lcm
from types import MappingProxyType

from exactrawls.flow.network import Network
from exactrawls.model.numbers import ZERO
from exactrawls.model.problem import Problem

Tails = dict[int, Fraction]  # by rank; one that is left out is 0
Lottery = Mapping[int, Fraction]

NO_LOTTERY: Lottery = MappingProxyType({})


class Shortage:
    """A set of objects. An agent whose best rank outside it is k takes at least 1 − b(k) from it."""

    def __init__(self, problem: Problem, objects: set[int]) -> None:
        self.objects = objects
        self.capacity = sum((problem.supply[o] for o in objects), ZERO)
        lists = zip(problem.choices, problem.choice_ranks)
        self.outside = [next((k for o, k in zip(*listed) if o not in objects), 0) for listed in lists]  # 0: none
        self.counts = Counter(self.outside)

    def excess(self, ceiling: Tails, j: int | None = None, lottery: Lottery = NO_LOTTERY) -> Fraction:
        """By how much the set is too small, if agent j has this lottery and all others are within the ceiling."""
        relief = sum(count * ceiling[k] for k, count in self.counts.items() if k in ceiling)
        if j is not None:
            relief += 1 - ceiling.get(self.outside[j], ZERO) - sum(lottery[o] for o in self.objects & lottery.keys())
        return len(self.outside) - self.capacity - relief

    def row(self, j: int, rank_of: Mapping[int, int]) -> tuple[dict[str, int], str, Fraction]:
        """That there is no excess when j's own tails are the ceiling, as a constraint on her probabilities."""
        others = self.counts - Counter([self.outside[j]])
        terms = {
            str(o): (o in self.objects) - sum(count for k, count in others.items() if 0 < k <= rank)
            for o, rank in rank_of.items()
        }
        return terms, "<=", self.capacity - others.total()


def place_within(
    problem: Problem, ceiling: Tails, j: int | None = None, lottery: Lottery = NO_LOTTERY
) -> list[Lottery] | Shortage:
    """Everyone's lottery, agent j's being the one given; or a set with a positive excess.

    Each agent has a chain of nodes, in which the arc into a rank carries her tail there.
    """
    amounts = (*ceiling.values(), *lottery.values(), *problem.supply)
    sink, unit = len(problem.objects), lcm(*{amount.denominator for amount in amounts})
    network, room = Network(sink + 1, unit), {rank: int(tail * unit) for rank, tail in ceiling.items() if tail}
    network.supply(sink, -unit * len(problem.agents))
    for o, amount in enumerate(problem.supply):
        network.add_arc(o, sink, int(amount * unit))
        network.supply(o, int(lottery.get(o, 0) * unit))
    arcs: list[dict[int, int]] = [{} for _ in problem.agents]
    for i, (choices, ranks) in enumerate(zip(problem.choices, problem.choice_ranks)):
        if i == j:
            continue
        node, reached = network.add_node(), 0
        network.supply(node, unit)
        for o, rank in zip(choices, ranks):
            if rank not in room:
                break
            if rank > reached:
                above, node, reached = node, network.add_node(), rank
                network.add_arc(above, node, room[rank])
            arcs[i][o] = network.add_arc(node, o, 2 * unit)
    if cut := network.route():
        return Shortage(problem, {o for o in cut if o < sink})
    return [lottery if i == j else {o: network.flow(arc) for o, arc in row.items()} for i, row in enumerate(arcs)]
