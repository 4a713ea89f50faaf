"""Given the totals per rank, the split inside ties has the least largest entry, then the least next, and so on."""

from typing import Any

from proofs_check.document import PASSES, fields, number, require, sequence
from proofs_check.model import Assignment, Problem, scaled


def check_split(problem: Problem, x: Assignment, steps: Any) -> None:
    unit, rows, spare = scaled(problem, x)
    count = len(sequence(steps, "'even_split'"))
    require(count <= sum(map(len, x.values())), "the even split has more steps than there are positive probabilities")
    levels: list[int] = []
    joins: dict[str, int] = {}  # the first step whose set holds the object
    for at, step in enumerate(steps):
        text, added = fields(step, "a step of the even split", "share", "add")
        level = number(text, "a step's share") * unit
        require(level > 0 and level.denominator == 1, "a step of the even split has a share that is nobody's")
        levels.append(level.numerator)
        for name in problem.objects(added, "a step's 'add'"):
            require(not spare[name] and name not in joins, "the even split adds an object twice, or one not full")
            joins[name] = at

    ties = [(rows[i], tie) for i in rows for _, tie in problem.tiers(i) if len(tie) > 1 and rows[i].keys() & tie]
    require(count * len(ties) <= PASSES, "the even split is past the limit on work")
    for row, tie in ties:
        _check_tie(sorted(((joins.get(o, count), row.get(o, 0)) for o in tie), reverse=True), levels)


def _check_tie(entries: list[tuple[int, int]], levels: list[int]) -> None:
    """Walk the steps backward, so that the entries, given as (step that adds the object, share), leave the set."""
    holds_from = min(step for step, share in entries if share)
    least, unforced = entries[0][1], set()
    for (last, share), (first, _) in zip(entries, [*entries[1:], (0, 0)]):
        least = min(least, share)
        unforced.add(share)
        # In the steps first…last−1, `least` is the tie's smallest entry outside the set.
        if first >= holds_from:
            require(max(levels[first:last], default=0) <= least, "a holder in a step of the even split can give way")
        if least in levels[first:last]:
            unforced.discard(least)
    require(unforced <= {0}, "no step of the even split forces one of the entries in a tie")
