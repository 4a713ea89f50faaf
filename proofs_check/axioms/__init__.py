"""The claim "axioms": verdicts on one assignment, and on the rule that gave it. It stands only if each of them does."""

from collections.abc import Callable
from typing import Any

from proofs_check.axioms import (
    envy,
    even_handedness,
    ex_post_efficiency,
    min_max_rank,
    of_rule,
    rank_efficiency,
    rawlsian,
    sd_efficiency,
)
from proofs_check.axioms.reading import name
from proofs_check.axioms.relations import RELATIONS
from proofs_check.document import Rejected, fields, require, sequence
from proofs_check.model import Accepted, Assignment, Check, Problem, read_assignment, read_problem

Proof = Callable[[Problem, Assignment, Any], None]

OF_ASSIGNMENT: dict[str, tuple[Proof, Proof]] = {
    "rawlsian": (rawlsian.holds, rawlsian.violated),
    "min-max-rank": (min_max_rank.holds, min_max_rank.violated),
    "sd-efficiency": (sd_efficiency.holds, sd_efficiency.violated),
    "sd-pairwise-efficiency": (envy.PAIRWISE.holds, envy.PAIRWISE.violated),
    "rank-efficiency": (rank_efficiency.holds, rank_efficiency.violated),
    "ex-post-efficiency": (ex_post_efficiency.holds, ex_post_efficiency.violated),
    "sd-envy-freeness": (envy.SD_ENVY.holds, envy.SD_ENVY.violated),
    "weak-sd-envy-freeness": (envy.WEAK_SD_ENVY.holds, envy.WEAK_SD_ENVY.violated),
    "equal-treatment-of-equals": (envy.AMONG_EQUALS.holds, envy.AMONG_EQUALS.violated),
    "even-handedness": (even_handedness.holds, even_handedness.violated),
}


def check(body: dict[str, Any]) -> Accepted:
    stated, assignment, results, named = fields(
        body, "the document", "problem", "assignment", "results", optional=("rule",)
    )
    problem = read_problem(stated)
    x = read_assignment(assignment, problem)
    rule = None if named is None else of_rule.read_rule(named, problem, x)
    lines: dict[str, str] = {}
    for result in sequence(results, "'results'"):
        axiom, verdict, evidence = fields(result, "a result", "axiom", "verdict", "evidence")
        require(name(axiom, OF_ASSIGNMENT | RELATIONS, "'axiom'") not in lines, "an axiom has two results")
        holds = name(verdict, ("holds", "violated"), "'verdict'") == "holds"
        try:
            if axiom in OF_ASSIGNMENT:
                OF_ASSIGNMENT[axiom][not holds](problem, x, evidence)
                lines[axiom] = ("holds" if holds else "is violated") + " at this problem" * (rule is not None)
            elif rule is None:
                raise Rejected("it is an axiom of a rule, and the document names none")
            else:
                lines[axiom] = (of_rule.holds if holds else of_rule.violated)(axiom, rule, problem, x, evidence)
        except Rejected as reason:
            raise Rejected(f"{axiom}: {reason}") from None
    require(lines, "it has no result")
    return Accepted("\n".join([_subject(rule), *(f"  {axiom} {line}" for axiom, line in lines.items())]), problem)


def _subject(rule: of_rule.Rule | None) -> str:
    if rule is None:
        return "Of the assignment in the document:"
    if not rule.known:
        return (
            f"Of the outputs attributed to the user's rule {rule.name[:100]!a} (only the relations between them are "
            "verified, not that any rule gives them):"
        )
    order = f" in the order {rule.parameters['order']}" if "order" in rule.parameters else ""
    utilities = " with the utilities in the document" * ("utilities" in rule.parameters)
    return f"Of the rule {rule.name}{order}{utilities}, each of whose outputs in the document is verified:"


CLAIMS: dict[str, Check] = {"axioms": check}
