"""Scarce sets for any schedule, in the order in which the checker's replay of the schedule asks for them."""

from bisect import bisect_left

from exactrawls.evidence.scarcity import Scarcity
from exactrawls.model.assignment import Assignment
from exactrawls.model.schedule import Schedule
from exactrawls.text.language import say
from exactrawls.text.progress import track


def scarce_sets(x: Assignment, schedule: Schedule) -> list[list[str]] | None:
    """None if x is not what the schedule gives."""
    problem, scarcity = x.problem, Scarcity(x)
    # For each agent and value: from which rank on her tail cannot rise above it, and up to which it cannot fall below.
    capped: list[dict[int, int]] = [{scarcity.unit: 0} for _ in problem.agents]
    floored = [{scarcity.unit: ranks[0]} for ranks in problem.choice_ranks]
    sets: list[list[str]] = []

    def is_capped(i: int, rank: int, tail: int) -> bool:
        return capped[i].get(tail, rank + 1) <= rank

    def force_one(tails: list[tuple[int, int]]) -> bool:
        scarce = next((s for tail in tails if (s := scarcity.closure(*tail, is_capped)) is not None), None)
        if scarce is None:
            return False
        sets.append([problem.objects[o] for o in sorted(scarce)])
        for i, (choices, ranks) in enumerate(zip(problem.choices, problem.choice_ranks)):
            if outside := next((rank for o, rank in zip(choices, ranks) if o not in scarce), 0):
                tail = scarcity.tail(i, outside)
                floored[i][tail] = max(outside, floored[i].get(tail, 0))
        return True

    pools: dict[tuple[int, ...], list[tuple[int, list[tuple[int, int]]]]] = {}
    passed = dict.fromkeys((stage.ranks for stage in schedule), 0)
    with track(say("Proving"), len(schedule)) as advance:
        for ranks, fixed in schedule:
            if ranks not in pools:
                pools[ranks] = _by_value(scarcity, ranks)
            while passed[ranks] < fixed:
                level, tails = pools[ranks][-1]
                for i, rank in tails:
                    capped[i][level] = min(rank, capped[i].get(level, rank))
                may_stay_free = max(0, passed[ranks] + len(tails) - fixed)
                while level and len(free := [(i, k) for i, k in tails if floored[i].get(level, 0) < k]) > may_stay_free:
                    if not force_one(free):
                        return None
                if may_stay_free:
                    break
                passed[ranks] += len(pools[ranks].pop()[1])
            advance(1)
    return sets


def _by_value(scarcity: Scarcity, ranks: tuple[int, ...]) -> list[tuple[int, list[tuple[int, int]]]]:
    """The pool's tails, grouped by value with the largest last."""
    groups: dict[int, list[tuple[int, int]]] = {}
    for i, (received, tails) in enumerate(zip(scarcity.received, scarcity.tails)):
        for rank in ranks:
            groups.setdefault(tails[bisect_left(received, rank)], []).append((i, rank))
    return sorted(groups.items())
