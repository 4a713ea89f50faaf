"""What a search is asked to do, and the ground that a sweep of it covers.

A sweep goes panel by panel. A panel fixes the rankings of all agents but one, who then makes each of her n! reports.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from math import factorial

from exactrawls.model.problem import Problem
from exactrawls.rules import Rule
from exactrawls.search.ground import classes
from exactrawls.search.ground.classes import Codes

PREDICATE = "predicate"  # stands where an axiom's name would
SYMMETRIES = ("anonymity", "neutrality")


@dataclass(frozen=True)
class Job:
    """A rule with axioms, or else a predicate `where`. If `symmetric`, one profile stands for all its renamings."""

    rule: Rule | None
    axioms: tuple[str, ...]
    sizes: tuple[int, ...]
    symmetric: bool = False
    where: Callable[[Problem], object] | None = field(default=None, hash=False)

    @property
    def declared(self) -> bool:
        """Whether the symmetry rests on a user's word."""
        return self.symmetric and not (self.rule is not None and self.rule.built_in)

    def rule_at(self, n: int) -> Rule:
        """An order of ranks is given for the largest size; a smaller one skips the ranks that it lacks."""
        if self.rule is None:
            raise LookupError("a search by predicate has no rule")
        if self.rule.order is None or n == self.sizes[-1]:
            return self.rule
        return replace(self.rule, order=tuple(rank for rank in self.rule.order if rank <= n))

    def panels(self, n: int, after: Codes | None = None) -> Iterator[Codes]:
        """The fixed rankings of each panel, in increasing order."""
        every = classes.representatives(n, n - 1, after or ()) if self.symmetric else _tuples(n, n - 1, after or ())
        return (others for others in every if others != after)

    def panel_count(self, n: int) -> int:
        return classes.count(n, n - 1) if self.symmetric else int(factorial(n) ** (n - 1))

    def profile_count(self, n: int) -> int:
        return classes.count(n, n) if self.symmetric else int(factorial(n) ** n)


def _tuples(n: int, length: int, first: Codes) -> Iterator[Codes]:
    """All tuples of codes from `first` on, without walking past the earlier ones."""
    if not first:
        yield from product(range(factorial(n)), repeat=length)
        return
    for head in range(first[0], factorial(n)):
        for rest in _tuples(n, length - 1, first[1:] if head == first[0] else ()):
            yield (head, *rest)
