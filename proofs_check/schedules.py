"""Scarce sets for any lexicographic rule, spent in order while the schedule is replayed on x.

Let y be any assignment that the rule likes at least as much as x. The replay shows that y has the tails of x.
"""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate
from typing import Any

from proofs_check.document import require, sequence
from proofs_check.model import Assignment, Problem, scaled


def check_sets(problem: Problem, x: Assignment, stages: Iterable[tuple[tuple[int, ...], int]], sets: Any) -> None:
    """A stage (ranks, j) minimises the largest, second largest, … and j-th largest of all tails at those ranks."""
    unit, rows, spare = scaled(problem, x)
    above = {i: [0, *accumulate(rows[i].get(o, 0) for o in problem.choices[i])] for i in rows}
    # y's tail is at most `value` from rank capped[i][value] on, and at least `value` up to rank floored[i][value].
    capped = {i: {unit: 0} for i in rows}
    floored = {i: {unit: problem.ranks[i][0]} for i in rows}
    unspent = sequence(sets, "'sets'")[::-1]

    def tail(i: str, rank: int) -> int:
        return unit - above[i][bisect_left(problem.ranks[i], rank)]

    def spend_a_set() -> None:
        require(unspent, "a scarce set is missing")
        scarce = set(problem.objects(unspent.pop(), "a scarce set"))
        require(not any(spare[o] for o in scarce), "a scarce set holds an object that is not full")
        news = False
        for i, row in rows.items():
            if rank := next((k for o, k in zip(problem.choices[i], problem.ranks[i]) if o not in scarce), 0):
                value = tail(i, rank)
                require(sum(row[o] for o in row if o in scarce) == unit - value, "a scarce set is not tight")
                require(capped[i].get(value, rank + 1) <= rank, "a scarce set leans on a tail that may still rise")
                if rank > floored[i].get(value, 0):
                    floored[i][value], news = rank, True
        require(news, "a scarce set forces nothing new")

    pools: dict[tuple[int, ...], list[tuple[int, list[tuple[str, int]]]]] = {}
    passed: dict[tuple[int, ...], int] = {}  # how many of the pool's largest tails are known to be the same in y
    for ranks, j in stages:
        if ranks not in pools:
            by_value: dict[int, list[tuple[str, int]]] = {}
            for i in rows:
                for rank in ranks:
                    by_value.setdefault(tail(i, rank), []).append((i, rank))
            pools[ranks], passed[ranks] = sorted(by_value.items()), 0
        while passed[ranks] < j:
            value, tails = pools[ranks][-1]
            for i, rank in tails:
                capped[i][value] = min(rank, capped[i].get(value, rank))
            needed = min(len(tails), j - passed[ranks])
            while value and sum(rank <= floored[i].get(value, 0) for i, rank in tails) < needed:
                spend_a_set()
            if needed < len(tails):
                break
            passed[ranks] += len(pools[ranks].pop()[1])
    require(not unspent, "a scarce set is left over")
