"""No rule has all of these axioms: what they demand at finitely many problems is contradictory.

The proof is a tree. A branch splits on the cases of one instance. A leaf weighs rows that hold on its branch, so that
they add up to "a sum of probabilities with coefficients ≤ 0 is positive" (Farkas, or Motzkin if a row is strict).
"""

from collections import defaultdict
from fractions import Fraction
from typing import Any

from proofs_check.document import fields, integer, mapping, number, require, sequence
from proofs_check.impossibility.clauses import CLAUSES, Cases, Variable, cases_of
from proofs_check.model import Accepted, Check, Problem, read_problem

AGENTS = 16
BITS = 2_000
WORK = 5_000_000  # terms built and terms added, over the whole document

_SPELLED = {"cardinal-maximin": "cardinal-maximin (for all utilities that fit the rankings at once)"}


class _Proof:
    """The instances of one market. `chosen` maps an instance to the case that holds on the current branch."""

    def __init__(self) -> None:
        self.work = 0
        self.instances: list[Cases] = []
        self.chosen: dict[int, int] = {}

    def spend(self, work: int) -> None:
        self.work += work
        require(self.work <= WORK, f"the proof is past the limit of {WORK:,} terms")

    def market(self, value: Any, axioms: list[str]) -> Problem:
        listed, instances, proof = fields(value, "a market", "problems", "instances", "proof")
        problems = [read_problem(problem) for problem in sequence(listed, "'problems'")]
        require(problems, "a market has no problem")
        agents, objects = problems[0].choices.keys(), problems[0].capacity.keys()
        require(len(agents) == len(objects) <= AGENTS, f"a market is not square, or has more than {AGENTS} agents")
        for problem in problems:
            alike = problem.choices.keys() == agents and problem.capacity == dict.fromkeys(objects, 1)
            strict = all(list(ranks) == [*range(1, len(agents) + 1)] for ranks in problem.ranks.values())
            require(alike and strict, "problems must be strict and complete, with the same agents and unit objects")
        self.instances = []
        for instance in sequence(instances, "'instances'"):
            self.spend(4 * len(agents) ** 2)
            self.instances.append(cases_of(instance, problems, axioms))
        self.chosen = {at: 0 for at, cases in enumerate(self.instances) if len(cases) == 1}
        self.node(proof, 0)
        return problems[0]

    def node(self, value: Any, depth: int) -> None:
        if "split" not in mapping(value, "a step of the proof"):
            return self.leaf(*fields(value, "a leaf", "sum"))
        at, branches = fields(value, "a split", "split", "cases")
        require(integer(at, "'split'", 0, len(self.instances) - 1) not in self.chosen, "a split is on a settled case")
        require(len(sequence(branches, "'cases'")) == len(self.instances[at]), "a split does not cover every case")
        require(depth < 100, "the proof is nested too deeply")
        for case, branch in enumerate(branches):
            self.chosen[at] = case
            self.node(branch, depth + 1)
        del self.chosen[at]

    def leaf(self, parts: Any) -> None:
        total: dict[Variable | None, Fraction] = defaultdict(Fraction)  # None holds the bound
        strict = False
        for part in sequence(parts, "'sum'"):
            at, place, text = fields(part, "a part of a sum", "instance", "row", "weight")
            require(integer(at, "'instance'", 0) in self.chosen, "a row is used where its case is not known to hold")
            rows, weight = self.instances[at][self.chosen[at]], number(text, "a weight")
            row = rows[integer(place, "'row'", 0, len(rows) - 1)]
            require(weight > 0 or row.sense == "=", "an inequality has a weight that is not positive")
            self.spend(1 + len(row.terms))
            strict |= row.sense == ">"
            for variable, coefficient in (*row.terms.items(), (None, row.bound)):
                total[variable] = amount = total[variable] + weight * coefficient
                require(amount.numerator.bit_length() + amount.denominator.bit_length() <= BITS, "a sum is too long")
        bound = total.pop(None, Fraction(0))
        absurd = max(total.values(), default=0) <= 0 and (bound > 0 or (bound == 0 and strict))
        require(absurd, "the rows of a leaf do not add up to a contradiction")


def _impossibility(body: dict[str, Any]) -> Accepted:
    axioms, markets = fields(body, "the certificate", "axioms", "markets")
    known = all(type(name) is str and name in CLAUSES and name != "assignment" for name in sequence(axioms, "'axioms'"))
    require(
        axioms and known and len(set(axioms)) == len(axioms), "'axioms' is empty, repeats one or has an unknown one"
    )
    require(sequence(markets, "'markets'"), "there is no market")
    proof = _Proof()
    sizes = sorted({len(proof.market(market, axioms).choices) for market in markets})
    named = " and ".join(_SPELLED.get(name, name) for name in axioms)
    return Accepted(
        f"No rule satisfies {named} on all strict, complete problems with n agents and n objects, "
        f"for n = {', '.join(map(str, sizes))}.",
        None,
    )


CLAIMS: dict[str, Check] = {"impossibility": _impossibility}
