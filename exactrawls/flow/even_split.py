"""The most even split of each agent's total inside a tie."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from exactrawls.flow.network import Network
from exactrawls.model.assignment import Assignment, from_rows
from exactrawls.model.problem import Problem


class Split(NamedTuple):
    """For each step (size, share), the first `size` objects of `order` are full, and force entries of that value."""

    assignment: Assignment
    order: list[int]
    steps: list[tuple[int, Fraction]]


def even_split(problem: Problem, shares: Sequence[Iterable[tuple[int, Fraction]]]) -> Split:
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
    entries: dict[int, tuple[int, int]] = {}
    for i, tie, total in ties:
        node = network.add_node()
        network.supply(node, int(total * unit))
        network.supply(sink, -int(total * unit))
        entries |= {network.add_arc(node, o, unit): (i, o) for o in tie if left[o]}
    cuts = network.finish(entries)
    for arc, (i, o) in entries.items():
        rows[i][o] = network.flow(arc)
    return Split(from_rows(problem, rows), *_nested(cuts, left, len(network.leaving)))


def _nested(
    cuts: list[tuple[Fraction, Collection[int]]], left: list[Fraction], nodes: int
) -> tuple[list[int], list[tuple[int, Fraction]]]:
    """Order the objects so that the inside of each cut comes before its outside, and those with nothing left first."""
    start, blocks, ends = [0] * nodes, {0: set(range(nodes))}, []
    for share, cut in cuts:
        first = start[next(iter(cut))]
        end = first + len(cut)
        blocks[end], blocks[first] = blocks[first].difference(cut), set(cut)
        for node in blocks[end]:
            start[node] = end
        ends.append((end, share))
    places = sorted((start[o] if amount else -1, o) for o, amount in enumerate(left))
    return [o for _, o in places], sorted({(bisect_left(places, (end, 0)), share) for end, share in ends})
