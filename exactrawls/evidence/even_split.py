"""Evidence that the split inside ties is the most even one."""

from exactrawls.flow.even_split import even_split
from exactrawls.model.assignment import Assignment, byproducts, ranked_row, totals
from exactrawls.model.documents import Document
from exactrawls.text.numerals import show


def even_split_steps(x: Assignment) -> list[Document] | None:
    """Nested sets of full objects that keep each entry in a tie from falling; None if x is not the most even split."""
    if "even split" not in byproducts(x) and (x := _even(given := x)) != given:
        return None
    order, cuts = byproducts(x)["even split"]
    return [
        {"share": show(share), "add": [x.problem.objects[o] for o in order[listed:size]]}
        for (listed, _), (size, share) in zip([(0, 0), *cuts], cuts)
    ]


def _even(x: Assignment) -> Assignment:
    shares = []
    for i in range(len(x.rows)):
        one_of = {rank: o for rank, o, _ in ranked_row(x, i)}
        shares.append([(one_of[rank], total) for rank, total in totals(x, i).items()])
    return even_split(x.problem, shares)
