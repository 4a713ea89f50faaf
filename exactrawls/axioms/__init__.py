"""The axioms, each with a finder of witnesses. `proofs_check.axioms` verifies what they find."""

from exactrawls.axioms.axiom import AssignmentAxiom, Axiom, RuleAxiom
from exactrawls.axioms.checking import applicable, check, check_all, violations, witness_of
from exactrawls.axioms.stated import judge
from exactrawls.axioms.table import AXIOMS, axiom_named
from exactrawls.axioms.verdict import Verdict, Witness

__all__ = [
    "AXIOMS",
    "AssignmentAxiom",
    "Axiom",
    "RuleAxiom",
    "Verdict",
    "Witness",
    "applicable",
    "axiom_named",
    "check",
    "check_all",
    "judge",
    "violations",
    "witness_of",
]
