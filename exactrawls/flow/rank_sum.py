"""Matchings of least rank sum, with the prices that describe all of them."""

from bisect import bisect_right
from heapq import heappop, heappush
from typing import NamedTuple

from exactrawls.flow.components import strong_components
from exactrawls.model.problem import Problem
from exactrawls.text.language import say
from exactrawls.text.progress import track


class Optimum(NamedTuple):
    """One optimal `matching`, and prices over `unit` that single out the edges which some optimum uses.

    A matching is optimal exactly when each agent takes one of her `edges`, the objects at which rank plus price is
    least for her, and every object with a positive price is full.
    """

    matching: list[int]
    prices: list[int]
    unit: int
    edges: list[list[int]]


def least_rank_sum(problem: Problem, worst: int) -> Optimum:
    """Optimise among the matchings within rank `worst`. Capacities are whole, and such a matching exists."""
    ends = [bisect_right(ranks, worst) for ranks in problem.choice_ranks]
    n, m = len(ends), len(problem.objects)
    spare = [int(amount) for amount in problem.supply]
    prices, matching, paid = [0] * m, [-1] * n, [0] * n  # paid: the rank at which the agent is matched
    holders: list[dict[int, None]] = [{} for _ in range(m)]
    kinds: dict[tuple[tuple[int, ...], ...], int] = {}
    kind = [kinds.setdefault(ranking, len(kinds)) for ranking in zip(problem.choices, problem.choice_ranks)]
    with track(say("Matching"), n) as advance:
        for newcomer in range(n):
            # Dijkstra on objects. Prices are never negative, so an agent's list is opened one place at a time:
            # an event is (distance, 0, object, agent, rank) for an offer or (distance, 1, place, agent, base) to go on.
            heap, reached, offered = [(0, 1, 0, newcomer, 0)], dict[int, tuple[int, int, int]](), dict[int, int]()
            opened = {kind[newcomer]}  # agents with one ranking would all make the same offers
            while True:
                distance, opening, at, i, value = heappop(heap)
                if opening:
                    choices, ranks = problem.choices[i], problem.choice_ranks[i]
                    horizon = max(heap[0][0] if heap else 0, value + ranks[at]) + at // 2
                    while at < ends[i] and value + ranks[at] <= horizon:
                        o = choices[at]
                        offer = value + ranks[at] + prices[o]
                        if o not in offered or offer < offered[o]:
                            offered[o] = offer
                            heappush(heap, (offer, 0, o, i, ranks[at]))
                        at += 1
                    if at < ends[i]:
                        heappush(heap, (value + ranks[at], 1, at, i, value))
                elif at not in reached:
                    reached[at] = (distance, i, value)
                    if spare[at]:
                        break
                    for j in holders[at]:
                        if kind[j] not in opened:
                            opened.add(kind[j])
                            heappush(heap, (distance, 1, 0, j, distance - paid[j] - prices[at]))
            for o, (nearer, _, _) in reached.items():
                prices[o] += distance - nearer
            spare[at] -= 1
            while at >= 0:
                _, i, paid_now = reached[at]
                holders[at][i] = None
                at, matching[i], paid[i] = matching[i], at, paid_now
                if at >= 0:
                    del holders[at][i]
            advance(1)
    tight = [
        [o for o, rank in zip(choices[: min(end, bisect_right(ranks, cost))], ranks) if rank + prices[o] == cost]
        for choices, ranks, end, cost in zip(
            problem.choices, problem.choice_ranks, ends, (paid[i] + prices[matching[i]] for i in range(n))
        )
    ]
    return _sharpened(matching, prices, tight, spare)


def _sharpened(matching: list[int], prices: list[int], tight: list[list[int]], spare: list[int]) -> Optimum:
    """Drop the tight edges that lie on no exchange cycle, and nudge the prices so that they are tight no longer."""
    m = len(prices)
    successors: list[list[int]] = [[m] if amount else [] for amount in spare]  # node m is the vacancy
    for own, wanted in zip(matching, tight):
        successors[own] += wanted
    successors.append([o for o in range(m) if not prices[o]])
    component = strong_components(successors)
    # Exchanges lead to lower numbers, which become dearer. An object that can only lose holders stays free.
    unit = m + 2
    nudged = [price * unit + (component[m] - component[o]) for o, price in enumerate(prices)]
    edges = [[o for o in wanted if component[o] == component[own]] for own, wanted in zip(matching, tight)]
    return Optimum(matching, nudged, unit, edges)
