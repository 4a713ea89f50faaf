"""Given the totals per rank, the split inside ties has the least largest entry, then the least next, and so on."""

from typing import Any

from proofs_check.document import fields, number, require, sequence
from proofs_check.model import Assignment, Problem, scaled


def check_split(problem: Problem, x: Assignment, steps: Any) -> None:
    unit, rows, spare = scaled(problem, x)
    ties = [
        {o: row.get(o, 0) for o in tier}
        for agent, row in rows.items()
        for _, tier in problem.tiers(agent)
        if len(tier) > 1 and not row.keys().isdisjoint(tier)
    ]
    unforced = {(at, o) for at, tie in enumerate(ties) for o, share in tie.items() if share}
    require(len(sequence(steps, "'even_split'")) <= len(unforced), "the even split has more steps than entries")
    for step in steps:
        text, names = fields(step, "a step of the even split", "share", "objects")
        level, full = number(text, "a step's share") * unit, set(problem.objects(names, "a step's objects"))
        require(level > 0 and level.denominator == 1, "a step of the even split has a share that is nobody's")
        require(not any(spare[o] for o in full), "a step of the even split holds an object that is not full")
        least = level.numerator
        for at, tie in enumerate(ties):
            if all(share >= least or o in full for o, share in tie.items()):
                unforced -= {(at, o) for o, share in tie.items() if share == least and o not in full}
            else:
                require(not any(tie[o] for o in tie if o in full), "a holder in a step of the even split can give way")
    require(not unforced, "no step of the even split forces one of the entries in a tie")
