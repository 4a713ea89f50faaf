"""One strict square profile from each class under renaming of agents and objects, in order and never stored.

A ranking is coded by its place in lexicographic order, so 0 is `abc…`. A class's representative is the least sorted
tuple of codes in it. Dropping the last code of a representative leaves a representative, so they grow agent by agent.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, permutations
from math import comb, factorial, lcm

from exactrawls.model.markets import square_problem
from exactrawls.model.problem import Problem

Ranking = tuple[int, ...]
Codes = tuple[int, ...]


@cache
def rankings(n: int) -> tuple[Ranking, ...]:
    """Every ranking of n objects, by code."""
    return tuple(permutations(range(n)))


@cache
def codes(n: int) -> dict[Ranking, int]:
    return {ranking: code for code, ranking in enumerate(rankings(n))}


def inversions(ranking: Ranking) -> int:
    """The adjacent swaps that lead to it from `abc…`."""
    return sum(first > second for first, second in combinations(ranking, 2))


@cache
def _seen_from(n: int, first: int) -> list[int]:
    """What each code becomes when the objects are renamed so that `first` becomes 0."""
    name, code = [rankings(n)[first].index(o) for o in range(n)], codes(n)
    return [code[renamed] for renamed in permutations(name)]


def extensions(n: int, start: Codes) -> Iterator[int]:
    """The codes that, added to this representative, make a representative with one more agent."""
    if not start:
        yield 0
        return
    views = [_seen_from(n, first) for first in dict.fromkeys(start[1:])]
    for last in range(start[-1], factorial(n)):
        profile = [*start, last]
        for view in (*views, _seen_from(n, last)):
            if sorted([view[code] for code in profile]) < profile:
                break
        else:
            yield last


def representatives(n: int, agents: int, first: Codes = ()) -> Iterator[Codes]:
    """The classes of `agents` rankings of n objects, in increasing order, from `first` on."""

    def grown(start: Codes) -> Iterator[Codes]:
        if len(start) == agents:
            yield start
            return
        for last in extensions(n, start):
            if (longer := (*start, last)) >= first[: len(longer)]:
                yield from grown(longer)

    return grown(())


def problem_of(n: int, profile: Sequence[int]) -> Problem:
    """The problem that these codes stand for."""
    return square_problem(map(rankings(n).__getitem__, profile))


def profiles(n: int) -> Iterator[Problem]:
    """A problem from each class: 10 at n = 3, 762 at n = 4 and 1,876,255 at n = 5."""
    return (problem_of(n, profile) for profile in representatives(n, n))


@cache
def count(n: int, agents: int) -> int:
    """How many classes there are, by Burnside's lemma.

    A renaming of order d moves the rankings in n!/d cycles of length d, and fixes the multisets made of whole cycles.
    """
    fixed = 0
    for order, renamings in Counter(map(_order, rankings(n))).items():
        if agents % order == 0:
            fixed += renamings * comb(factorial(n) // order + agents // order - 1, agents // order)
    return fixed // factorial(n)


def _order(renaming: Ranking) -> int:
    order = 1
    for start, at in enumerate(renaming):
        length = 1
        while at != start:
            at, length = renaming[at], length + 1
        order = lcm(order, length)
    return order
