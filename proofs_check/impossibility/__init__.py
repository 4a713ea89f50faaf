"""No rule has all of these axioms: what they demand at finitely many problems is contradictory."""

from typing import Any

from proofs_check.document import fields, require, sequence
from proofs_check.impossibility.profiles import AGENTS
from proofs_check.impossibility.proofs import Proof
from proofs_check.impossibility.questions import Question
from proofs_check.model import Accepted, Check

__all__ = ["AGENTS", "CLAIMS"]


def _impossibility(body: dict[str, Any]) -> Accepted:
    axioms, markets, *rest = fields(body, "the certificate", "axioms", "markets", optional=("domain", "assumed"))
    question = Question(axioms, *rest)
    require(sequence(markets, "'markets'"), "there is no market")
    proof = Proof(question)
    sizes = sorted({proof.refutes(market).n for market in markets})
    return Accepted(f"No rule satisfies {question.demand(sizes)}.{question.provisos()}", None)


CLAIMS: dict[str, Check] = {"impossibility": _impossibility}
