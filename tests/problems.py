"""Problems for the tests, made without the code under test."""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations

from hypothesis import strategies as st

from exactrawls import Problem


@cache
def profile_classes(n):
    """One problem for each class of strict square profiles under renaming: 10 at n = 3, 762 at n = 4."""
    rankings = list(permutations(range(n)))

    def renamed(profile, first):
        return sorted(tuple(first.index(o) for o in ranking) for ranking in profile)

    profiles = ([rankings[0], *rest] for rest in combinations_with_replacement(rankings, n - 1))
    least = [p for p in profiles if all(p <= renamed(p, first) for first in p)]
    return [Problem.from_profile(" ".join("".join("abcdefg"[o] for o in r) for r in p)) for p in least]


def is_feasible(problem):
    """Hall's condition, by brute force."""
    return all(
        sum(problem.supply[o] for o in set().union(*crowd)) >= size
        for size in range(1, len(problem.agents) + 1)
        for crowd in combinations(problem.choices, size)
    )


def random_problem(rng, agents=4, objects=5, ties=True, short=True, fractional=True):
    """A feasible problem of the general model, with correlated rankings and little spare capacity."""
    amounts = [1, 1, 1, 1, 2, 0] + ([Fraction(1, 2), Fraction(2, 3), Fraction(3, 2)] if fractional else [])
    while True:
        n = rng.randint(1, agents) if rng.random() < 0.3 else agents
        names = list("abcdefghijklmnop"[: max(1, min(objects, n + rng.randint(-1, 1)))])
        noise, tied, cut = rng.choice([1, 3, 30]), ties * rng.choice([0, 0.3, 0.6]), short * rng.choice([0, 0.5])
        preferences = {}
        for i in range(1, n + 1):
            order = sorted(names, key=lambda name: names.index(name) + noise * rng.random())
            if rng.random() < cut:
                order = order[: rng.randint(1, len(order))]
            ranks = {}
            for at, name in enumerate(order):
                ranks[name] = ranks[order[at - 1]] if at and rng.random() < tied else at + 1
            preferences[str(i)] = ranks
        capacities = {name: rng.choice(amounts) for name in names} if rng.random() < 0.6 else {}
        if short and rng.random() < 0.15:
            preferences = {agent: ranks | {"none": len(names) + 1} for agent, ranks in preferences.items()}
            names, capacities = [*names, "none"], capacities | {"none": n}
        problem = Problem.from_rankings(preferences, names, capacities)
        if is_feasible(problem):
            return problem


def problems(**options):
    """`random_problem` as a Hypothesis strategy."""
    return st.integers(0, 2**32).map(lambda seed: random_problem(random.Random(seed), **options))
