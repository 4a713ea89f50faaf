"""The problems of a market by brute force, with none of the search's own listing."""

from fractions import Fraction
from itertools import combinations, permutations, product

import exactrawls as er

MARKETS = [
    {"agents": 3, "domain": "ties"},
    {"agents": 3, "domain": "short-lists"},
    {"agents": 2, "domain": "any", "objects": 3},
    {"agents": 2, "objects": 4},
    {"agents": 2, "domain": "any", "capacity": [2, 1, 1]},
    {"agents": 4, "domain": "any", "objects": 2, "capacity": 2},
    {"agents": 3, "domain": "any", "objects": 2, "capacity": "3/2"},
]


def orders(names, domain):
    """Each as a map to ranks. A score of 0 leaves an object out."""
    found = set()
    for scores in product(range(len(names) + 1), repeat=len(names)):
        kept = {o: score for o, score in zip(names, scores) if score}
        tied, short = len(set(kept.values())) < len(kept), len(kept) < len(names)
        if kept and (domain in ("ties", "any") or not tied) and (domain in ("short-lists", "any") or not short):
            found.add(tuple((o, 1 + sum(other > score for other in kept.values())) for o, score in kept.items()))
    return list(map(dict, sorted(found)))


def every_problem(agents, domain="strict", objects=None, capacity=1):
    amounts = capacity if isinstance(capacity, list) else [capacity] * (objects or agents)
    room = dict(zip("abcdef", map(Fraction, amounts)))
    for profile in product(orders(list(room), domain), repeat=agents):
        crowds = (crowd for size in range(1, agents + 1) for crowd in combinations(profile, size))
        if all(sum(room[o] for o in set().union(*crowd)) >= len(crowd) for crowd in crowds):
            yield er.Problem.from_rankings(dict(enumerate(profile, 1)), list(room), room)


def renamings(problem):
    """The set of problems in its class."""
    room = {o: problem.capacity(o) for o in problem.objects}
    names = (dict(zip(room, image)) for image in permutations(room))
    return {
        er.Problem.from_rankings(
            {new: {name[o]: problem.rank(old, o) for o in problem.ranking(old)} for new, old in enumerate(order, 1)},
            list(room),
            room,
        )
        for name in names
        if all(room[o] == room[name[o]] for o in room)
        for order in permutations(problem.agents)
    }
