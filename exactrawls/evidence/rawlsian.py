"""The nested scarce sets that prove an assignment Rawlsian."""

from fractions import Fraction

from exactrawls.flow.even_split import even_split
from exactrawls.flow.rawlsian import solution
from exactrawls.model.assignment import Assignment, byproducts, totals
from exactrawls.model.documents import Document
from exactrawls.text.numerals import show


def steps_or_better(x: Assignment) -> list[Document] | Assignment:
    """The steps of the proof, or else the Rawlsian assignment, which R-dominates x.

    The totals per rank are unique, so the engine's cuts prove every Rawlsian assignment, wherever it came from.
    """
    if "rawlsian" in byproducts(x):
        order, cuts = byproducts(x)["rawlsian"]
    else:
        shares, order, cuts = solution(x.problem)
        best = Assignment(x.problem, tuple(tuple(sorted(row)) for row in shares))  # right in its totals per rank
        if any(row != best.rows[i] and totals(x, i) != totals(best, i) for i, row in enumerate(x.rows)):
            return even_split(x.problem, shares) if x.problem.has_ties else best
    steps: dict[tuple[int, int, str], Document] = {}
    listed = 0
    for size, rank, amount, unit in sorted(set(cuts)):
        tail = "1" if amount == unit else show(Fraction(amount, unit))
        added = [x.problem.objects[o] for o in order[listed:size]]
        steps.setdefault((size, rank, tail), {"rank": rank, "tail": tail, "add": added})
        listed = size
    return list(steps.values())
