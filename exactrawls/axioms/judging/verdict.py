"""What a check returns."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from exactrawls.axioms.axiom import Account, Outcome
from exactrawls.axioms.deviations.kinds import Deviation
from exactrawls.model.assignment import Assignment
from exactrawls.model.certificate import Certificate
from exactrawls.model.documents import Document
from exactrawls.model.errors import BudgetError
from exactrawls.model.problem import Problem
from exactrawls.rules import Rule
from exactrawls.text.messages import printable


@dataclass(frozen=True, eq=False, repr=False)
class Witness:
    """Why `assignment`, or the rule that gave it, violates an axiom; or why an assignment satisfies one."""

    axiom: str
    verdict: Outcome
    assignment: Assignment
    _rule: Rule | None
    _spell: Callable[[], Account]
    _deviation: Deviation | None = None
    _checkable: bool = True

    @cached_property
    def _account(self) -> Account:
        return self._spell()

    @property
    def problem(self) -> Problem:
        return self.assignment.problem

    @property
    def rule(self) -> str | None:
        """The name of the rule that gave the assignment, if one did."""
        return None if self._rule is None else self._rule.name

    @property
    def other(self) -> Assignment | None:
        """The better assignment, or the rule's output after the deviation, which knows the second problem."""
        return self._account.other

    @property
    def agent(self) -> str | None:
        """The agent for whom the axiom fails, if it singles one out."""
        return None if self._account.agent is None else self.problem.agents[self._account.agent]

    def text(self) -> str:
        """A few plain sentences."""
        subject = "The assignment" if self.rule is None else f"The output of the rule {self.rule}"
        subject = subject if self._deviation is None else f"The rule {self.rule}"
        verb = "violates" if self.verdict == "violated" else "satisfies"
        claim = f"{subject} {verb} {self.axiom}."
        if self.axiom == "rawlsian":
            claim = f"{subject} is {'not ' * (self.verdict == 'violated')}Rawlsian."
        return printable(" ".join([claim, *self._account.sentences]))

    def latex(self) -> str:
        """The sentences with the rankings and the matrices, as a fragment that needs no package."""
        from exactrawls.axioms.judging.typeset import fragment

        return fragment(self.text(), self.assignment, self.other)

    def to_dict(self) -> Document:
        return {
            "axiom": self.axiom,
            "verdict": self.verdict,
            "rule": self.rule,
            "text": self.text(),
            "problem": self.problem.to_dict(),
            "assignment": self.assignment.to_dict(),
            "evidence": json.loads(json.dumps(self._account.evidence)),
        }

    def certificate(self) -> Certificate:
        """A document for `proofs_check`. Raises BudgetError if the checker would refuse the work."""
        from exactrawls.axioms.judging.certificates import assemble, witness_result

        return assemble(self.assignment, self._rule, [witness_result(self)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Witness) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.axiom, self.verdict, self.assignment))

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"<Witness: {self.axiom} {self.verdict}>"


@dataclass(frozen=True, repr=False)
class Verdict:
    """`verdict` is "holds", "violated" or "undecided", and `scope` says what was covered.

    Every violation has a `witness`, and so has an axiom that holds of an assignment. `assignment` is the one that was
    judged, or the rule's output at the problem.
    """

    axiom: str
    verdict: Outcome
    scope: str
    witness: Witness | None
    assignment: Assignment
    _rule: Rule | None = field(compare=False)

    def certificate(self) -> Certificate | None:
        """A document for `proofs_check`; None if the verdict is undecided, or its evidence past the size limit."""
        from exactrawls.axioms.judging.certificates import certify_all

        return certify_all([self])[0]

    def to_dict(self) -> Document:
        witness = None if self.witness is None else self.witness.to_dict()
        return {"axiom": self.axiom, "verdict": self.verdict, "scope": self.scope, "witness": witness}

    def __bool__(self) -> bool:
        """True if it holds and False if it is violated. Undecided is neither, so it raises BudgetError."""
        if self.verdict == "undecided":
            raise BudgetError(
                f"{self.axiom} is undecided ({self.scope}), which is neither true nor false; "
                "raise the budget, or compare .verdict with 'holds' or 'violated'"
            )
        return self.verdict == "holds"

    def __repr__(self) -> str:
        return f"<Verdict: {self.axiom} {self.verdict} ({self.scope})>"
