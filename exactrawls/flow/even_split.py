"""The most even split of each agent's total inside a tie."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm

from exactrawls.flow.network import Network
from exactrawls.model.assignment import Assignment, from_rows
from exactrawls.model.problem import Problem


def even_split(problem: Problem, shares: Sequence[Iterable[tuple[int, Fraction]]]) -> Assignment:
    """`shares[i]` has one (object, total) pair for each rank that agent i receives: any object of that rank will do."""
    rows: list[dict[int, Fraction]] = [{} for _ in shares]
    left, ties = list(problem.supply), []
    for i, (choices, ranks) in enumerate(zip(problem.choices, problem.choice_ranks)):
        for o, total in shares[i]:
            rank = ranks[choices.index(o)]
            tie = choices[bisect_left(ranks, rank) : bisect_right(ranks, rank)]
            if len(tie) > 1:
                ties.append((i, tie, total))
            else:
                rows[i][o] = total
                left[o] -= total
    unit = lcm(*(amount.denominator for amount in left), *(total.denominator for _, _, total in ties))
    sink = len(left)
    network = Network(sink + 1, unit)
    for o, amount in enumerate(left):
        network.add_arc(o, sink, int(amount * unit))
    entries = {}
    for i, tie, total in ties:
        node = network.add_node()
        network.supply(node, int(total * unit))
        network.supply(sink, -int(total * unit))
        entries |= {network.add_arc(node, o, unit): (i, o) for o in tie if left[o]}
    network.finish(entries)
    for arc, (i, o) in entries.items():
        rows[i][o] = network.flow(arc)
    return from_rows(problem, rows)
