"""Any schedule, on a network that gives each agent a chain of nodes: the arc into her rank k carries her tail there."""

from bisect import bisect_left
from fractions import Fraction

from exactrawls.flow.bottleneck import start
from exactrawls.flow.even_split import even_split
from exactrawls.flow.network import Network
from exactrawls.model.assignment import Assignment, from_rows
from exactrawls.model.numbers import ONE
from exactrawls.model.problem import Problem
from exactrawls.model.schedule import Schedule
from exactrawls.text.language import say
from exactrawls.text.progress import track


def run(problem: Problem, schedule: Schedule) -> Assignment:
    chains = _Chains(problem)
    network, n = chains.network, len(problem.agents)
    free: dict[tuple[int, ...], list[int]] = {}
    with track(say("Solving"), len(schedule)) as advance:
        for ranks, fixed in schedule:
            if ranks not in free:
                free[ranks] = [chains.tail_arc(i, rank) for rank in ranks for i in range(n)]
            if fixed == n * len(ranks):
                network.finish(free[ranks])
                free[ranks] = []
            while n * len(ranks) - len(free[ranks]) < fixed:
                level, _ = network.step(free[ranks])
                free[ranks] = [a for a in free[ranks] if network.room[a ^ 1] != level or not network.is_settled(a)]
            advance(1)
    shares = [chains.shares(i) for i in range(n)]
    return even_split(problem, shares).assignment if problem.has_ties else from_rows(problem, map(dict, shares))


class _Chains:
    def __init__(self, problem: Problem) -> None:
        unit = start(problem, 5040).unit  # this also refuses a problem with no assignment
        sink = len(problem.objects)
        self.problem = problem
        self.network = network = Network(sink + 1, unit)
        for o, amount in enumerate(problem.supply):
            network.add_arc(o, sink, amount.numerator * unit // amount.denominator)
        network.supply(sink, -unit * len(problem.agents))
        whole, nothing = network.add_constant(unit), network.add_constant(0)
        self.into: list[list[int]] = []  # for each agent and each of her choices, the arc into its rank
        for choices, ranks in zip(problem.choices, problem.choice_ranks):
            node, arc, arcs = network.add_node(), whole, []
            network.supply(node, unit)
            for at, o in enumerate(choices):
                if at and ranks[at] != ranks[at - 1]:
                    above, node = node, network.add_node()
                    arc = network.add_arc(above, node, unit)
                network.add_arc(node, o, 2 * unit)  # never full, so never in a cut
                arcs.append(arc)
            self.into.append([*arcs, nothing])
        network.route()

    def tail_arc(self, i: int, rank: int) -> int:
        return self.into[i][bisect_left(self.problem.choice_ranks[i], rank)]

    def shares(self, i: int) -> list[tuple[int, Fraction]]:
        room, unit = self.network.room, self.network.unit
        tails = [room[arc ^ 1] for arc in self.into[i]]
        drops = ((o, tail - below) for o, tail, below in zip(self.problem.choices[i], tails, tails[1:]))
        return [(o, ONE if drop == unit else Fraction(drop, unit)) for o, drop in drops if drop]
