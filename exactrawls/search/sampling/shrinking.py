"""The last of the shrinking, on the profile itself: Hypothesis sees its own choices, and not agents and objects."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from exactrawls.model.markets import square_problem
from exactrawls.model.problem import Problem
from exactrawls.search.ground.classes import Ranking, inversions
from exactrawls.search.sampling.questions import Hit

ATTEMPTS = 1_000

Profile = tuple[Ranking, ...]


def simplest(hit: Hit, ask: Callable[[Problem, int], Hit | None], sizes: Sequence[int]) -> Hit:
    """Take a simpler hit among the neighbours, until there is none or the attempts run out."""
    attempts = iter(range(ATTEMPTS))
    while True:
        bar = _weight(hit.problem.choices, hit.far)
        hopeful = (draw for draw in _neighbours(hit.problem.choices, hit.mover, sizes) if _weight(draw[0], False) < bar)
        hits = (ask(square_problem(profile), mover) for (profile, mover), _ in zip(hopeful, attempts))
        if (better := next((h for h in hits if h and _weight(h.problem.choices, h.far) < bar), None)) is None:
            return hit
        hit = better


def _weight(profile: Profile, far: bool) -> tuple[int, bool, int, int, Profile]:
    """Fewer agents first; then a deviation of one swap, fewer different rankings, and fewer swaps away from `abc…`."""
    return len(profile), far, len(set(profile)), sum(map(inversions, profile)), profile


def _neighbours(profile: Profile, mover: int, sizes: Sequence[int]) -> Iterator[tuple[Profile, int]]:
    """Each with the number that the mover has there."""
    n, different = len(profile), list(dict.fromkeys(profile))
    for agent, gone in product(range(n), repeat=2) if n - 1 in sizes else ():
        kept = profile[:agent] + profile[agent + 1 :]
        smaller = tuple(tuple(o - (o > gone) for o in ranking if o != gone) for ranking in kept)
        yield smaller, max(0, mover - (agent <= mover))
    for first in different:
        yield tuple(tuple(map(first.index, ranking)) for ranking in profile), mover
    for old, new in product(different, repeat=2):
        yield tuple(new if ranking == old else ranking for ranking in profile), mover
    for old, at in product(different, range(n - 1)):
        swapped = (*old[:at], old[at + 1], old[at], *old[at + 2 :])
        yield tuple(swapped if ranking == old else ranking for ranking in profile), mover
    for i, new in product(range(n), different):
        yield (*profile[:i], new, *profile[i + 1 :]), mover
    yield (ordered := tuple(sorted(profile))), ordered.index(profile[mover])
    for i in range(n):
        exchange = {i: mover, mover: i}
        yield tuple(profile[exchange.get(j, j)] for j in range(n)), i
