"""The last of the shrinking, on the profile itself: Hypothesis sees its own choices, and not agents and objects."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from exactrawls.model.markets import square_problem
from exactrawls.model.problem import Problem
from exactrawls.search.classes import Ranking, inversions

Profile = tuple[Ranking, ...]


def simplest(
    problem: Problem, mover: int, ask: Callable[[Problem, int], Problem | None], sizes: Sequence[int]
) -> Problem:
    """Start from what `ask` finds at this draw, and take simpler finds among its neighbours until there is none."""
    best = ask(problem, mover) or problem
    while True:
        bar = _weight(best.choices)
        for profile, movers in _neighbours(best.choices, mover, sizes):
            if _weight(profile) < bar:
                finds = ((ask(square_problem(profile), agent), agent) for agent in movers)
                if better := next(((find, i) for find, i in finds if find and _weight(find.choices) < bar), None):
                    best, mover = better
                    break
        else:
            return best


def _weight(profile: Profile) -> tuple[int, int, int, Profile]:
    """Fewer agents first, then fewer different rankings, then fewer swaps away from `abc…`."""
    return len(profile), len(set(profile)), sum(map(inversions, profile)), profile


def _neighbours(profile: Profile, mover: int, sizes: Sequence[int]) -> Iterator[tuple[Profile, Sequence[int]]]:
    """Each with the agents who may be the mover there."""
    n, different = len(profile), list(dict.fromkeys(profile))
    for agent, gone in product(range(n), repeat=2) if n - 1 in sizes else ():
        kept = profile[:agent] + profile[agent + 1 :]
        yield (
            tuple(tuple(o - (o > gone) for o in ranking if o != gone) for ranking in kept),
            [max(0, mover - (agent <= mover))],
        )
    for first in different:
        yield tuple(tuple(map(first.index, ranking)) for ranking in profile), [mover]
    for old, new in product(different, repeat=2):
        yield tuple(new if ranking == old else ranking for ranking in profile), [mover]
    for old, at in product(different, range(n - 1)):
        swapped = (*old[:at], old[at + 1], old[at], *old[at + 2 :])
        yield tuple(swapped if ranking == old else ranking for ranking in profile), [mover]
    for i, new in product(range(n), different):
        yield (*profile[:i], new, *profile[i + 1 :]), [mover]
    yield (ordered := tuple(sorted(profile))), [ordered.index(profile[mover])]
