"""What a search returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from exactrawls.axioms import Witness
from exactrawls.axioms.axiom import Outcome
from exactrawls.model.certificate import Certificate
from exactrawls.model.documents import Document, envelope
from exactrawls.model.errors import InputError
from exactrawls.model.problem import Problem
from exactrawls.rules import Rule
from exactrawls.search.asking.probe import profile_text
from exactrawls.search.results.entries import entry_text
from exactrawls.text.messages import counted, listing


@dataclass(frozen=True, repr=False)
class SearchResult:
    """`verdict` is "violated" with a find at `problem`; or "holds" after a clean sweep; or else "undecided".

    `scope` says what was covered, and `profiles` how many were examined. A find of a predicate has no `witness`.
    """

    axiom: str
    verdict: Outcome
    scope: str
    profiles: int
    problem: Problem | None
    witness: Witness | None
    _rule: Rule | None = field(compare=False)

    @property
    def rule(self) -> str | None:
        return None if self._rule is None else self._rule.name

    def certificate(self) -> Certificate | None:
        """The witness as a document for `proofs_check`. A clean sweep has none: it is repeated, not verified."""
        return None if self.witness is None else self.witness.certificate()

    def entry(self, name: str) -> str:
        """The witness as a registry entry in TOML, to be saved as `name`.toml."""
        if self.witness is None or self._rule is None:
            raise InputError("an entry needs the witness of a rule against an axiom; look at .verdict first")
        statement = (
            f"The rule {self.rule} violates {self.axiom} with {counted(len(self.witness.problem.agents), 'agent')}."
        )
        return entry_text(name, statement, f"The search covered {self.scope}.", [self.witness], self._rule.order)

    def to_dict(self) -> Document:
        witness = None if self.problem is None else {"problem": self.problem.to_dict()}
        return {
            **envelope("search"),
            "rule": self.rule,
            "order": None if self._rule is None or self._rule.order is None else list(self._rule.order),
            "axiom": self.axiom,
            "verdict": self.verdict,
            "scope": self.scope,
            "profiles": self.profiles,
            "witness": witness if self.witness is None else self.witness.to_dict(),
        }

    def __bool__(self) -> bool:
        raise InputError(
            "a search result is neither true nor false, since true could mean found or holds; "
            "compare .verdict with 'violated', 'holds' or 'undecided'"
        )

    def __repr__(self) -> str:
        place = "" if self.problem is None else f" at {profile_text(self.problem)!r}"
        return f"<SearchResult: {self.axiom} {self.verdict}{place} ({self.scope})>"


def sizes_text(sizes: Sequence[int]) -> str:
    """`4 agents`, `2 to 5 agents`, `3 and 5 agents`."""
    if len(sizes) == 1:
        return counted(sizes[0], "agent")
    unbroken = len(sizes) > 2 and sizes[-1] - sizes[0] + 1 == len(sizes)
    return f"{f'{sizes[0]} to {sizes[-1]}' if unbroken else listing(sizes)} agents"
