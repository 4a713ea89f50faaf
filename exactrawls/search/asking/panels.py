"""Axioms of a rule over one panel, where n! solves settle n!·(n! − 1) misreports.

Each shortcut picks the comparisons that could fail and leaves the judgement to the axiom's own relation. It returns
an output at whose problem the axiom fails. docs/reference/search.md gives the argument that nothing is missed.
"""

from collections.abc import Callable, Iterator
from functools import cache, cached_property
from itertools import combinations, permutations

from exactrawls.axioms.deviations.kinds import Reports
from exactrawls.axioms.judging.checking import rule_axiom
from exactrawls.model.assignment import Assignment
from exactrawls.search.ground.classes import Codes, codes, rankings

PlainRow = tuple[tuple[int, tuple[int, int]], ...]  # Fractions are slow to hash and to compare


class Panel:
    """The rule's `outputs`, by the code of the mover's report. A report at which it has none is missing."""

    def __init__(self, n: int, mover: int, others: Codes, outputs: dict[int, Assignment]) -> None:
        self.n, self.mover, self.others, self.outputs = n, mover, others, outputs

    @cached_property
    def plain(self) -> dict[int, tuple[PlainRow, ...]]:
        return {
            report: tuple([tuple([(o, share.as_integer_ratio()) for o, share in row]) for row in x.rows])
            for report, x in self.outputs.items()
        }

    @cached_property
    def alike(self) -> dict[int, int]:
        """For each report, the first one that leads to the same assignment."""
        first: dict[tuple[PlainRow, ...], int] = {}
        return {report: first.setdefault(rows, report) for report, rows in self.plain.items()}

    @cached_property
    def distinct(self) -> list[int]:
        """One report for each assignment that the mover can bring about."""
        return list(dict.fromkeys(self.alike.values()))

    @cached_property
    def by_lottery(self) -> list[list[int]]:
        """The distinct reports, grouped by what the mover herself gets."""
        groups: dict[PlainRow, list[int]] = {}
        for report in self.distinct:
            groups.setdefault(self.plain[report][self.mover], []).append(report)
        return list(groups.values())

    def swaps(self) -> Iterator[tuple[int, int, int]]:
        """(truth, report, place) for each swap of `place` with the next one that changes the assignment."""
        alike = self.alike
        for truth, report, place in _adjacent(self.n):
            if truth in alike and report in alike and alike[truth] != alike[report]:
                yield truth, report, place

    def violated(self, axiom: str, pairs: Iterator[tuple[int, int]]) -> Assignment | None:
        """The output at the truth of the first (truth, report) at which the axiom fails."""
        relation, outputs = rule_axiom(axiom).relation, self.outputs
        for truth, report in pairs:
            misreport = Reports(((self.mover, rankings(self.n)[report]),))
            if relation(outputs[truth], outputs[report], misreport) is not None:
                return outputs[truth]
        return None


@cache
def _adjacent(n: int) -> list[tuple[int, int, int]]:
    return [
        (code, codes(n)[(*ranking[:place], ranking[place + 1], ranking[place], *ranking[place + 2 :])], place)
        for code, ranking in enumerate(rankings(n))
        for place in range(n - 1)
    ]


def _same_lottery(panel: Panel) -> Iterator[tuple[int, int]]:
    """Bossiness needs two assignments that agree on the mover's row. Her own ranking plays no part in it."""
    return (pair for group in panel.by_lottery for pair in permutations(group, 2))


def _other_lotteries(panel: Panel) -> Iterator[tuple[int, int]]:
    """A manipulation is judged by the mover's row alone, so one report for each of her lotteries is enough."""
    return ((truth, group[0]) for truth in panel.outputs for group in panel.by_lottery)


def effective_swaps(panel: Panel) -> Iterator[tuple[int, int]]:
    return ((truth, report) for truth, report, _ in panel.swaps())


def _swaps_felt_below(panel: Panel) -> Iterator[tuple[int, int]]:
    """A top-k shuffle is a chain of adjacent swaps inside the top k, so a violation shows at one link of the chain."""
    listed = rankings(panel.n)
    fixed = [(i + (i >= panel.mover), listed[code]) for i, code in enumerate(panel.others)]

    @cache
    def changes(first: int, second: int) -> tuple[int, set[int]]:
        """The lowest place at which another agent's probability differs, and the objects where the mover's does."""
        moved = [
            {o for o, _ in {*a} ^ {*b}} if a != b else set() for a, b in zip(panel.plain[first], panel.plain[second])
        ]
        return max((ranking.index(o) for i, ranking in fixed for o in moved[i]), default=0), moved[panel.mover]

    for truth, report, place in panel.swaps():
        if truth < report and place < panel.n - 2:
            lowest, hers = changes(panel.alike[truth], panel.alike[report])
            if lowest > place + 1 or not hers.isdisjoint(listed[truth][place + 2 :]):
                yield truth, report


COMPARISONS: dict[str, Callable[[Panel], Iterator[tuple[int, int]]]] = {
    "sd-strategyproofness": _other_lotteries,
    "weak-sd-strategyproofness": _other_lotteries,
    "swap-monotonicity": effective_swaps,
    "upper-invariance": effective_swaps,
    "lower-invariance": effective_swaps,
    "group-lower-invariance": _swaps_felt_below,
    "non-bossiness": _same_lottery,
    "welfare-non-bossiness": _same_lottery,
}


@cache
def departures(n: int, mover: int, symmetric: bool) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """(leavers, stayers) for the sets of leavers that this mover answers for.

    Under symmetry any leaver can be renamed into the mover. Otherwise every agent moves in turn, and the first leaver
    answers.
    """
    company = [i for i in range(n) if i != mover and (symmetric or i > mover)]
    sets = (sorted((mover, *joining)) for size in range(n - 1) for joining in combinations(company, size))
    return [(tuple(leavers), tuple(i for i in range(n) if i not in leavers)) for leavers in sets]
