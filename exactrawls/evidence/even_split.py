"""Evidence that the split inside ties is the most even one."""

from exactrawls.flow.even_split import even_split
from exactrawls.model.assignment import Assignment, ranked_row, totals
from exactrawls.model.documents import Document
from exactrawls.text.numerals import show


def even_split_steps(x: Assignment) -> list[Document] | None:
    """Nested sets of full objects that keep each entry in a tie from falling; None if x is not the most even split."""
    shares = []
    for i in range(len(x.rows)):
        one_of = {rank: o for rank, o, _ in ranked_row(x, i)}
        shares.append([(one_of[rank], total) for rank, total in totals(x, i).items()])
    even, order, cuts = even_split(x.problem, shares)
    if even != x:
        return None
    return [
        {"share": show(share), "add": [x.problem.objects[o] for o in order[listed:size]]}
        for (listed, _), (size, share) in zip([(0, 0), *cuts], cuts)
    ]
