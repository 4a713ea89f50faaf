"""Probabilistic serial."""

from fractions import Fraction
from heapq import heappop, heappush

from exactrawls.model.assignment import Assignment
from exactrawls.model.problem import Problem
from exactrawls.model.schedule import one_pool
from exactrawls.rules import lexicographic


def probabilistic_serial(problem: Problem, engine: str = "flow") -> Assignment:
    """Everyone eats her best remaining object at speed 1, from time 0 to time 1.

    Under ties, or where eating would strand an agent, the rule is what characterises it elsewhere: all tails in one
    pool, the largest as small as possible.
    """
    eaten = eat(problem) if engine == "flow" and not problem.has_ties else None
    return eaten or lexicographic.run(problem, one_pool(problem), engine)


def eat(problem: Problem) -> Assignment | None:
    """The outcome of eating, or None if somebody runs out of acceptable objects."""
    m = len(problem.objects)
    # Object o is gone at time due[o] / len(eaters[o]), where due[o] is its capacity plus its eaters' arrival times.
    due = list(problem.supply)
    eaters: list[list[tuple[int, Fraction]]] = [[] for _ in range(m)]
    gone = [not amount for amount in due]
    lists = [iter(choices) for choices in problem.choices]
    rows: list[list[tuple[int, Fraction]]] = [[] for _ in lists]
    events: list[tuple[Fraction, int, int]] = []
    now, hungry = Fraction(0), list(range(len(lists)))
    while True:
        for i in hungry:
            for o in lists[i]:
                if not gone[o]:
                    break
            else:
                return None
            eaters[o].append((i, now))
            due[o] += now
            if due[o] < len(eaters[o]):
                heappush(events, (due[o] / len(eaters[o]), o, len(eaters[o])))
        hungry = []
        while events and (not hungry or events[0][0] == now):
            time, o, count = heappop(events)
            if count == len(eaters[o]):
                now, gone[o] = time, True
                for i, since in eaters[o]:
                    rows[i].append((o, now - since))
                    hungry.append(i)
                eaters[o] = []
        if not hungry:
            break
    for o in range(m):
        for i, since in eaters[o]:
            rows[i].append((o, 1 - since))
    return Assignment(problem, tuple(tuple(sorted(row)) for row in rows))
