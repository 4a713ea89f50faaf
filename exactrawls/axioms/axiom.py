"""The two shapes of an axiom: a test of one assignment, or a relation between two outputs of a rule."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, NamedTuple

from exactrawls.axioms.deviations.scopes import Scope
from exactrawls.model.assignment import Assignment
from exactrawls.model.documents import Document
from exactrawls.model.problem import Problem

Outcome = Literal["holds", "violated", "undecided"]

EVERY_ASSIGNMENT = "all assignments of the problem"


class Account(NamedTuple):
    """A witness spelled out: for people, and for the checker. `other` is the second assignment, if there is one."""

    sentences: Sequence[str]
    evidence: Document
    other: Assignment | None = None
    agent: int | None = None


class Finding(NamedTuple):
    """`account` runs only when someone reads the witness, so that sweeps never pay for it.

    `checkable` is false when the checker would refuse the work of going over it again.
    """

    verdict: Outcome
    scope: str
    account: Callable[[], Account] | None = None
    checkable: bool = True


@dataclass(frozen=True)
class AssignmentAxiom:
    """`examine(x, budget)` yields each violation; if there is none, one finding that holds or is undecided."""

    summary: str
    examine: Callable[[Assignment, int | None], Iterator[Finding]]
    whole_capacities: bool = False
    of_rule: ClassVar[bool] = False

    def applies(self, problem: Problem) -> bool:
        return not self.whole_capacities or all(amount.denominator == 1 for amount in problem.supply)


@dataclass(frozen=True)
class RuleAxiom:
    """For each deviation in `scope`, the outputs x before it and y after it must stand in a relation.

    `relation(x, y, deviation)` is the number of an agent for whom that fails, or None. It calls no rule.
    `explain(x, y, deviation, agent)` says how it fails.
    """

    summary: str
    scope: Callable[[Problem], Scope]
    relation: Callable[[Assignment, Assignment, Any], int | None]
    explain: Callable[[Assignment, Assignment, Any, int], str]
    of_rule: ClassVar[bool] = True

    def applies(self, problem: Problem) -> bool:
        return True


Axiom = AssignmentAxiom | RuleAxiom
