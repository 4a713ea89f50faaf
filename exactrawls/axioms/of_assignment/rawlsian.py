"""Rawlsian: no assignment has a lexicographically smaller vector B, the sorted tails from the worst rank up."""

from collections.abc import Iterator
from functools import partial

from exactrawls.axioms.axiom import AssignmentAxiom
from exactrawls.axioms.findings import Account, Finding, every_assignment
from exactrawls.axioms.wording import changes_text
from exactrawls.evidence.rawlsian import steps_or_better
from exactrawls.model.assignment import Assignment
from exactrawls.model.documents import Document
from exactrawls.text.language import phrase, say
from exactrawls.text.numerals import show


def examine(x: Assignment, budget: int | None) -> Iterator[Finding]:
    outcome = steps_or_better(x)
    if isinstance(outcome, Assignment):
        yield Finding("violated", every_assignment(), partial(_dominated, x, outcome))
    else:
        yield Finding("holds", every_assignment(), partial(_forced, outcome))


def _dominated(x: Assignment, y: Assignment) -> Account:
    ranks = [rank for rank in reversed(x.problem.ranks) if rank <= x.max_rank]
    at, old, new = next(
        (at, *pair) for at, pair in enumerate(zip(x.vector(ranks), y.vector(ranks))) if pair[0] != pair[1]
    )
    level, place = divmod(at, len(x.rows))
    later = say("entry {place} of the probabilities, largest first,", place=place + 1)
    sentences = [
        say(
            "Another assignment lowers {which} of rank {rank} or worse from {old} to {new}, and changes nothing that "
            "comes earlier in the Rawlsian order.",
            which=later if place else say("the largest probability"),
            rank=ranks[level],
            old=show(old),
            new=show(new),
        ),
        changes_text(x, y),
    ]
    return Account(sentences, {"better": y.to_dict()}, y)


def _forced(steps: list[Document]) -> Account:
    sentence = say(
        "Whenever an agent may get less than her best rank, a scarce set of objects shows that her probability of that "
        "cannot fall unless one that comes no later in the Rawlsian order rises."
    )
    return Account([sentence], {"steps": steps})


RAWLSIAN = AssignmentAxiom(
    name=phrase("rawlsian"),
    summary=phrase("No assignment R-dominates it"),
    examine=examine,
    of_chances=True,
    adjective=phrase("Rawlsian"),
    by_tails=("violated",),
    clauses="rawlsian",
)
