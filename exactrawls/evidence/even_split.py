"""Evidence that the split inside ties is the most even one."""

from bisect import bisect_left, bisect_right
from fractions import Fraction

from exactrawls.model.assignment import Assignment, totals
from exactrawls.model.documents import Document
from exactrawls.model.numbers import ZERO, show


def even_split_steps(x: Assignment) -> list[Document] | None:
    """For each positive entry in a tie, full objects that keep it from falling; None if one can fall."""
    problem = x.problem
    spare, ties = list(problem.supply), []
    holding: list[list[dict[int, Fraction]]] = [[] for _ in spare]
    for i, (choices, ranks) in enumerate(zip(problem.choices, problem.choice_ranks)):
        row = dict(x.rows[i])
        for o, share in row.items():
            spare[o] -= share
        for rank in totals(x, i):
            tie = {o: row.get(o, ZERO) for o in choices[bisect_left(ranks, rank) : bisect_right(ranks, rank)]}
            if len(tie) > 1:
                ties.append(tie)
                for o in tie.keys() & row.keys():
                    holding[o].append(tie)

    steps, forced = [], set()
    found: dict[tuple[Fraction, frozenset[int]], None] = {}
    for own in ties:
        for target, level in own.items():
            if not level or (id(own), target) in forced:
                continue
            full: set[int] = set()
            queue, seen = [own], {id(own)}
            for tie in queue:  # whoever gives way moves to her entries below the level
                for o in [o for o, share in tie.items() if share < level and o not in full]:
                    if spare[o] or o == target:
                        return None
                    full.add(o)
                    queue += (other for other in holding[o] if id(other) not in seen)
                    seen.update(map(id, holding[o]))
            forced.update((id(tie), o) for tie in queue for o in tie if o not in full and tie[o] == level)
            found[level, frozenset(full)] = None
    for level, objects in found:
        steps.append({"share": show(level), "objects": [problem.objects[o] for o in sorted(objects)]})
    return steps
