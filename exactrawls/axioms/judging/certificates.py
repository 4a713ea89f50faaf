"""Verdicts on one assignment as one document, of the claim "axioms"."""

from bisect import bisect_right
from collections.abc import Sequence

from exactrawls.axioms.axiom import RuleAxiom
from exactrawls.axioms.deviations.kinds import Deviation
from exactrawls.axioms.judging.trial import Trial, rule_after
from exactrawls.axioms.judging.verdict import Verdict, Witness
from exactrawls.axioms.table import AXIOMS
from exactrawls.evidence import outputs
from exactrawls.model.assignment import Assignment
from exactrawls.model.certificate import Certificate
from exactrawls.model.documents import Document
from exactrawls.model.errors import BudgetError, UnsupportedError
from exactrawls.rules import Rule
from exactrawls.text.progress import track

MOST_CASES = 10_000
MOST_PAIRS = 1_000_000  # cases × agents × objects
MOST_TAILS = 10**8  # agents × ranks, for the witnesses that the checker compares tail by tail


def certify_all(verdicts: Sequence[Verdict]) -> tuple[Certificate | None, dict[str, str]]:
    """One certificate for verdicts on one subject, if any has evidence; and why each of the others is left out."""
    x, rule = verdicts[0].assignment, verdicts[0]._rule
    results, omitted = [], {}
    cases: dict[Deviation, Document] = {}
    for verdict in verdicts:
        axiom = AXIOMS[verdict.axiom]
        try:
            if verdict.witness is not None:
                results.append(witness_result(verdict.witness))
            elif verdict.verdict == "holds" and rule is not None and isinstance(axiom, RuleAxiom):
                evidence = {"cases": _cases(verdict.axiom, axiom, Trial(rule, x), cases)}
                results.append({"axiom": verdict.axiom, "verdict": "holds", "evidence": evidence})
            else:
                omitted[verdict.axiom] = "undecided"
        except UnsupportedError as error:
            omitted[verdict.axiom] = str(error)
    try:
        return assemble(x, rule, results) if results else None, omitted
    except UnsupportedError as error:
        return None, omitted | {result["axiom"]: str(error) for result in results}


def assemble(x: Assignment, rule: Rule | None, results: list[Document]) -> Certificate:
    body: Document = {"problem": x.problem.to_dict(), "assignment": x.to_dict()}
    if rule is not None and rule.built_in:
        body["rule"] = {"name": rule.name, "parameters": outputs.parameters(rule, x.problem), **_proof(rule, x)}
    elif rule is not None:
        body["rule"] = {"unverified": rule.name}
    return Certificate("axioms", **body, results=results)


def witness_result(witness: Witness) -> Document:
    if not witness._checkable or _tails_compared(witness) > MOST_TAILS:
        raise BudgetError("going over it again is more work than the checker accepts")
    evidence, rule, y = witness._account.evidence, witness._rule, witness.other
    if witness._deviation is not None and rule is not None and y is not None:
        evidence = evidence | _proof(rule_after(rule, witness.problem, witness._deviation), y)
    return {"axiom": witness.axiom, "verdict": witness.verdict, "evidence": evidence}


def _tails_compared(witness: Witness) -> int:
    by_tails = witness.axiom in ("rank-efficiency", "even-handedness")
    if not by_tails and (witness.axiom, witness.verdict) != ("rawlsian", "violated"):
        return 0
    worst = max(x.max_rank for x in (witness.assignment, witness.other) if x is not None)
    return len(witness.problem.agents) * bisect_right(witness.problem.ranks, worst)


def _cases(name: str, axiom: RuleAxiom, trial: Trial, known: dict[Deviation, Document]) -> list[Document]:
    """Every deviation with its certified output. Verdicts keep no outputs, so the rule runs again."""
    problem = trial.x.problem
    scope, most = axiom.scope(problem), min(MOST_CASES, MOST_PAIRS // (len(problem.agents) * len(problem.objects)))
    if scope.count > most:
        raise BudgetError(f"it covers {scope}, and a certificate for a problem of this size lists at most {most:,}")
    cases = []
    with track(f"certifying {name}", scope.count) as advance:
        for deviation in scope.nearest():
            if deviation not in known:
                y = trial.output(deviation)
                proof = _proof(rule_after(trial.rule, problem, deviation), y)
                known[deviation] = {"deviation": deviation.to_dict(problem), "assignment": y.to_dict(), **proof}
            cases.append(known[deviation])
            advance(1)
    return cases


def _proof(rule: Rule, x: Assignment) -> Document:
    return {"proof": outputs.prove(rule, x)} if rule.built_in else {}
