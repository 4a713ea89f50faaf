"""The axioms that compare two agents' lotteries. Each forbids some kind of envy, which the checker recomputes."""

from collections.abc import Callable
from typing import Any, NamedTuple

from proofs_check.axioms.dominance import leads
from proofs_check.axioms.reading import WORK, name, worst_rank
from proofs_check.document import fields, integer, require
from proofs_check.model import Assignment, Problem, scaled


class Envy(NamedTuple):
    """Agent i envies j if j's lottery leads her own at some cutoff. That offends if `forbidden(problem, x, i, j)`."""

    forbidden: Callable[[Problem, Assignment, str, str], bool]

    def violated(self, problem: Problem, x: Assignment, evidence: Any) -> None:
        agent, other, cutoff = fields(evidence, "the evidence", "agent", "other", "cutoff")
        i, j = name(agent, x, "'agent'"), name(other, x, "'other'")
        require(integer(cutoff, "'cutoff'") in leads(problem, i, x[j], x[i]), "there is no envy at that cutoff")
        require(self.forbidden(problem, x, i, j), "the axiom allows that envy")

    def holds(self, problem: Problem, x: Assignment, evidence: Any) -> None:
        fields(evidence, "the evidence")
        require(len(x) * sum(map(len, x.values())) <= WORK, "there are too many pairs to go over")
        holders: dict[str, list[tuple[str, int]]] = {o: [] for o in problem.capacity}
        for j, row in scaled(problem, x)[1].items():
            for o, share in row.items():
                holders[o].append((j, share))
        for i in x:
            held, envied, worst = {i: 0}, set(), worst_rank(problem, x, i)
            for rank, tier in problem.tiers(i):
                if rank >= worst:  # from here on she has probability 1, which nobody exceeds
                    break
                shares = [pair for o in tier for pair in holders[o]]
                for j, share in shares:
                    held[j] = held.get(j, 0) + share
                envied |= {j for j, _ in shares if held[j] > held[i]}
            require(not any(self.forbidden(problem, x, i, j) for j in envied), f"{i!r} has envy that the axiom forbids")


def _would_take(problem: Problem, x: Assignment, i: str, j: str) -> bool:
    return not leads(problem, i, x[i], x[j])


SD_ENVY = Envy(lambda problem, x, i, j: True)
WEAK_SD_ENVY = Envy(_would_take)
PAIRWISE = Envy(lambda problem, x, i, j: _would_take(problem, x, i, j) and _would_take(problem, x, j, i))
AMONG_EQUALS = Envy(lambda problem, x, i, j: problem.rank_of(i) == problem.rank_of(j))
