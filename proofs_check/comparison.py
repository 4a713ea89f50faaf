"""Whether a document is about the user's own problem."""

from collections.abc import Collection, Iterator

from proofs_check.document import Mismatch
from proofs_check.facts import as_read
from proofs_check.model import Problem
from proofs_check.wording import quoted, spelling


def compare(stated: Problem | None, own: Problem) -> str:
    """Raise `Mismatch` unless names, capacities and ranks agree. Return an agent whose ranking is worth showing."""
    if stated is None:
        raise Mismatch("problem", "it is about another problem than yours", "It is not about one problem.")
    agents, objects = _respelt(own.choices, stated.choices), _respelt(own.capacity, stated.capacity)
    own = Problem(
        {objects[o]: amount for o, amount in own.capacity.items()},
        {agents[i]: list(map(objects.__getitem__, listed)) for i, listed in own.choices.items()},
        {agents[i]: ranks for i, ranks in own.ranks.items()},
    )
    example = next((i for i, ranks in own.ranks.items() if len(set(ranks)) > 1), next(iter(own.ranks)))
    if not stated.same_as(own):
        if (detail := next(_differences(stated, own), None)) is None:
            example = next(i for i in own.choices if own.rank_of(i) != stated.rank_of(i))
            detail = f"The ranking of {quoted(example)} differs."
        raise Mismatch("problem", "it is about another problem than yours", f"{detail}\n{as_read(own, example)}")
    return example


def _respelt(own: Collection[str], stated: Collection[str]) -> dict[str, str]:
    """The document's spelling of each of the user's names. Names that share a spelling must agree exactly."""
    theirs, mine = _by_spelling(stated), _by_spelling(own)
    return {name: name for name in own} | {name: theirs.get(key) or name for key, name in mine.items() if name}


def _by_spelling(names: Collection[str]) -> dict[str, str | None]:
    found: dict[str, str | None] = {}
    for name in names:
        key = spelling(name)
        found[key] = None if key in found else name
    return found


def _differences(stated: Problem, own: Problem) -> Iterator[str]:
    for side, one, other in (("the document", stated, own), ("your file", own, stated)):
        yield from (f"Only {side} has the agent {quoted(i)}." for i in one.choices if i not in other.choices)
        yield from (f"Only {side} has the object {quoted(o)}." for o in one.capacity if o not in other.capacity)
    yield from (f"The capacity of {quoted(o)} differs." for o, q in own.capacity.items() if q != stated.capacity[o])
