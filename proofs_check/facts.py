"""What an accepted document establishes, as values and in English."""

from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any, NamedTuple

from proofs_check.document import number
from proofs_check.model import Problem
from proofs_check.wording import look_alikes, quoted


class Facts(NamedTuple):
    """A field is None or empty where it does not apply. `rule` is None unless its output is proved."""

    claim: str
    statement: str
    problem: Problem | None
    rule: str | None
    parameters: dict[str, Any]
    fingerprint: str | None
    seed_source: str | None
    matchings: int | None  # how many the lottery has
    seed: str | None
    matching: dict[str, str] | None
    drawn: int | None  # its number in the lottery, from 1
    compared: frozenset[str]  # of "problem", "seed", "fingerprint" and "utilities", those that the user gave
    example: str | None  # the agent whose ranking is shown, as read from the user's file

    @property
    def against(self) -> list[tuple[str, str, str]]:
        """Each agent whose utilities contradict her ranking, with an object and a worse one that is worth more."""
        found = []
        for agent, row in self.parameters.get("utilities", {}).items():
            least = None
            for _, tier in self.problem.tiers(agent) if self.problem else ():
                worth = sorted((number(row[o], "a utility"), o) for o in tier)
                if least and worth[-1][0] > least[0]:
                    found.append((agent, least[1], worth[-1][1]))
                    break
                least = worth[0]
        return found

    @property
    def alike(self) -> list[tuple[str, str]]:
        """Pairs of agents, or of objects, whose names differ but look the same."""
        return look_alikes(self.problem.choices) + look_alikes(self.problem.capacity) if self.problem else []

    @property
    def text(self) -> str:
        return "\n".join([self.statement, *self._subject(), *self._warnings()])

    def _subject(self) -> Iterator[str]:
        if self.problem is not None:
            n, m = len(self.problem.choices), len(self.problem.capacity)
            tie = "the same as in your file" if "problem" in self.compared else "as stated in the document"
            yield f"Problem: {n} agent{'s' * (n != 1)}, {m} object{'s' * (m != 1)}, {tie}."
            yield f"Agents: {some(self.problem.choices)}. Objects: {some(self.problem.capacity)}."
            if self.example is not None:
                yield as_read(self.problem, self.example)
        if "utilities" in self.compared:
            yield "The utilities are the ones in your file."
        elif "utilities" in self.parameters:
            yield "The utilities were not compared with yours. Whoever chose them could favour any agent."
        yield from (f"The {what} is the one you gave." for what in ("fingerprint", "seed") if what in self.compared)

    def _warnings(self) -> Iterator[str]:
        if self.seed is not None and "fingerprint" not in self.compared:
            yield (
                "Warning: the fingerprint was not compared with the published one (--fingerprint). "
                "A lottery that is made once the seed is known can draw any of its matchings."
            )
        if self.seed is not None and "seed" not in self.compared:
            yield "Warning: the seed was not compared with the public one (--seed)."
        if against := self.against:
            agent, better, worse = map(quoted, against[0])
            yield (
                f"Warning: the utilities run against the rankings of {len(against)} agent{'s' * (len(against) > 1)}: "
                f"{agent} ranks {better} above {worse}, which has the higher utility."
            )
        if alike := self.alike:
            more = f", as do {len(alike) - 1} more" * (len(alike) > 1)
            yield f"Warning: {' and '.join(map(quoted, alike[0]))} are different names that look alike{more}."


def some(names: Collection[str], most: int = 5, mark: str = ", ") -> str:
    shown = mark.join(map(quoted, islice(names, most)))
    return f"{shown} and {len(names) - most} more" if len(names) > most else shown


def as_read(problem: Problem, agent: str) -> str:
    """One ranking in words, in which a misread file shows at once."""
    tiers = [tier for _, tier in problem.tiers(agent)]
    shown = [some(tier, 3, " = ") for tier in tiers[:-1][:4] + tiers[-1:]]
    words = [f"{'then' if at else 'first'} {tier}" for at, tier in enumerate(shown)]
    if len(tiers) > 1:
        words[-1:] = ["..."] * (len(tiers) > 5) + [f"last {shown[-1]}"]
    return f"As read from your file, {quoted(agent)} ranks {', '.join(words) or 'nothing'}."
