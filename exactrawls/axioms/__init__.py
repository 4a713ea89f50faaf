"""The axioms, each with a finder of witnesses. `proofs_check.axioms` verifies what they find."""

from exactrawls.axioms.axiom import AssignmentAxiom, Axiom, RuleAxiom, label
from exactrawls.axioms.judging.checking import applicable, check, check_all, violations, witness_of
from exactrawls.axioms.judging.stated import judge
from exactrawls.axioms.judging.verdict import Verdict, Witness
from exactrawls.axioms.of_rule.degree import strategyproofness_degree
from exactrawls.axioms.table import AXIOMS, AxiomLike, resolve, resolve_all

__all__ = [
    "AXIOMS",
    "AssignmentAxiom",
    "Axiom",
    "AxiomLike",
    "RuleAxiom",
    "Verdict",
    "Witness",
    "applicable",
    "check",
    "check_all",
    "judge",
    "label",
    "resolve",
    "resolve_all",
    "strategyproofness_degree",
    "violations",
    "witness_of",
]
