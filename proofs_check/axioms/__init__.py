"""The claim "axioms": verdicts on one assignment, and on the rule that gave it. It stands only if each of them does."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from proofs_check.axioms.reading import name
from proofs_check.document import Rejected, fields, require, sequence
from proofs_check.model import Accepted, Assignment, Check, Problem, read_assignment, read_problem

Proof = Callable[[Problem, Assignment, Any], None]


def _in(file: str, part: str = "") -> tuple[Proof, Proof]:
    """`holds` and `violated` of a file of this folder, or of a part of it. The file is loaded only if one is called."""

    def run(verdict: str, problem: Problem, x: Assignment, evidence: Any) -> None:
        module = import_module(f"{__name__}.{file}")
        getattr(getattr(module, part) if part else module, verdict)(problem, x, evidence)

    return partial(run, "holds"), partial(run, "violated")


OF_ASSIGNMENT = {
    "rawlsian": _in("rawlsian"),
    "min-max-rank": _in("min_max_rank"),
    "sd-efficiency": _in("sd_efficiency"),
    "sd-pairwise-efficiency": _in("envy", "PAIRWISE"),
    "rank-efficiency": _in("rank_efficiency"),
    "ex-post-efficiency": _in("ex_post_efficiency"),
    "sd-envy-freeness": _in("envy", "SD_ENVY"),
    "weak-sd-envy-freeness": _in("envy", "WEAK_SD_ENVY"),
    "equal-treatment-of-equals": _in("envy", "AMONG_EQUALS"),
    "even-handedness": _in("even_handedness"),
}


def check(body: dict[str, Any]) -> Accepted:
    stated, assignment, results, named, domain = fields(
        body, "the document", "problem", "assignment", "results", optional=("rule", "domain")
    )
    problem = read_problem(stated)
    x, rule = read_assignment(assignment, problem), None
    require(named is not None or domain is None, "it names a domain, and no rule")
    if named is not None:
        from proofs_check.axioms.rule import Rule

        rule = Rule(named, domain, problem, x)
    lines: dict[str, str] = {}
    for result in sequence(results, "'results'"):
        axiom, verdict, evidence = fields(result, "a result", "axiom", "verdict", "evidence")
        require(type(axiom) is str and axiom not in lines, "an axiom has no name, or two results")
        holds = name(verdict, ("holds", "violated"), "'verdict'") == "holds"
        try:
            if axiom in OF_ASSIGNMENT:
                OF_ASSIGNMENT[axiom][not holds](problem, x, evidence)
                lines[axiom] = ("holds" if holds else "is violated") + " at this problem" * (rule is not None)
            elif rule is None:
                raise Rejected("it is no axiom of an assignment that this checker knows, and there is no rule")
            else:
                from proofs_check.axioms import of_rule

                lines[axiom] = (of_rule.holds if holds else of_rule.violated)(axiom, rule, evidence)
        except Rejected as reason:
            raise Rejected(f"{axiom[:60]}: {reason}") from None
    require(lines, "it has no result")
    subject = "Of the assignment in the document:" if rule is None else rule.heading()
    return Accepted("\n".join([subject, *(f"  {axiom} {line}" for axiom, line in lines.items())]), problem)


CLAIMS: dict[str, Check] = {"axioms": check}
