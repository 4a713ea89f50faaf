"""Why an agent's chances are no better: the scarce sets of the certificate, seen from her side.

To lower her tail at a rank she needs more of the scarce set. The set is fully given out, so a rival must give some
up; and the rival's own tail then rises, at a worse rank, or at the same rank from a value no smaller.
"""

from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from exactrawls.evidence.scarcity import Scarcity
from exactrawls.model.assignment import Assignment, ranked_row, totals
from exactrawls.model.numbers import ZERO


class Rivals(NamedTuple):
    """Holders of a scarce set whose best rank outside it is `rank` (None if they accept nothing else)."""

    agents: tuple[str, ...]
    rank: int | None
    tail: Fraction


class Reason(NamedTuple):
    """Her `tail` at `rank` falls only with more of the objects `better`, which all lie in the set `scarce`."""

    rank: int
    tail: Fraction
    better: tuple[str, ...]
    scarce: tuple[str, ...]
    capacity: Fraction
    rivals: tuple[Rivals, ...]  # those who would lose least come first


class Explainer:
    """Reasons for a Rawlsian assignment. Many agents share a scarce set, so each set is studied once."""

    def __init__(self, x: Assignment) -> None:
        self.x = x
        self._sets: dict[tuple[frozenset[int], int, int], frozenset[int]] = {}
        self._studied: dict[frozenset[int], tuple[tuple[str, ...], Fraction, list[Rivals]]] = {}
        self._scarcity = Scarcity(x)

    def chances(self, i: int) -> list[tuple[int, str, Fraction]]:
        return [(rank, self.x.problem.objects[o], share) for rank, o, share in ranked_row(self.x, i)]

    def ranks_to_explain(self, i: int) -> list[int]:
        """The ranks that she receives, worst first, her best aside."""
        return [rank for rank in reversed(totals(self.x, i)) if rank > self.x.problem.choice_ranks[i][0]]

    def reason(self, i: int, rank: int) -> Reason:
        problem, tail = self.x.problem, self._scarcity.tail(i, rank)
        better = problem.choices[i][: bisect_left(problem.choice_ranks[i], rank)]
        if (key := (frozenset(better), rank, tail)) not in self._sets:  # the set depends on nothing else of hers
            self._sets[key] = self._scarcity.rawlsian_set(i, rank)
        if (scarce := self._sets[key]) not in self._studied:
            names = tuple(problem.objects[o] for o in sorted(scarce))
            self._studied[scarce] = names, sum((problem.supply[o] for o in scarce), ZERO), list(self._rivals(scarce))
        names, capacity, holders = self._studied[scarce]
        agent = problem.agents[i]
        others = (group._replace(agents=tuple(name for name in group.agents if name != agent)) for group in holders)
        rivals = tuple(group for group in others if group.agents)
        share = Fraction(tail, self._scarcity.unit)
        return Reason(rank, share, tuple(problem.objects[o] for o in better), names, capacity, rivals)

    def _rivals(self, scarce: frozenset[int]) -> Iterator[Rivals]:
        problem = self.x.problem
        groups: dict[tuple[int | None, int], list[str]] = {}
        for j in sorted({j for o in scarce for j, _ in self._scarcity.holders[o]}):
            outside = next((k for o, k in zip(problem.choices[j], problem.choice_ranks[j]) if o not in scarce), None)
            tail = 0 if outside is None else self._scarcity.tail(j, outside)
            groups.setdefault((outside, tail), []).append(problem.agents[j])
        for rank, tail in sorted(groups, key=lambda pair: (pair[0] is None, pair[0] or 0, pair[1])):
            yield Rivals(tuple(groups[rank, tail]), rank, Fraction(tail, self._scarcity.unit))
