"""Verdicts on a rule: one deviation that breaks an axiom, or all deviations with none that does."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from proofs_check.axioms.deviations import Deviation, Parameters
from proofs_check.axioms.reading import name
from proofs_check.axioms.relations import RELATIONS
from proofs_check.axioms.scopes import Scope
from proofs_check.document import fields, mapping, require, sequence
from proofs_check.model import Assignment, Problem, read_assignment, read_problem
from proofs_check.outputs import RULES, check_output

MOST_PAIRS = 1_000_000  # cases × agents × objects


class Rule(NamedTuple):
    """A rule whose outputs are proved, or, if `known` is false, a mere label on outputs that are taken as given."""

    name: str
    known: bool
    parameters: Parameters


def read_rule(value: Any, problem: Problem, x: Assignment) -> Rule:
    """Read the rule, and if it is a known one, check that x is its output."""
    if "unverified" in mapping(value, "'rule'"):
        [label] = fields(value, "'rule'", "unverified")
        require(type(label) is str and label, "the label of the rule is not text")
        return Rule(label, False, {})
    known, parameters, proof = fields(value, "'rule'", "name", "parameters", "proof")
    check_output(name(known, RULES, "the name of the rule"), mapping(parameters, "'parameters'"), problem, x, proof)
    return Rule(known, True, parameters)


def violated(axiom: str, rule: Rule, problem: Problem, x: Assignment, evidence: Any) -> str:
    scope, relation = RELATIONS[axiom]
    case = dict(mapping(evidence, "the evidence"))
    agent, stated = case.pop("agent", None), case.pop("problem", None)
    deviation, second, y = _read_case(scope, rule, problem, x, case)
    require(second.same_as(read_problem(stated)), "the second problem is not the one that the deviation leads to")
    require(agent in relation(problem, x, y, deviation), "the two outputs do not break the axiom for that agent")
    return f"is violated, for agent {agent!r}"


def holds(axiom: str, rule: Rule, problem: Problem, x: Assignment, evidence: Any) -> str:
    scope, relation = RELATIONS[axiom]
    [cases] = fields(evidence, "the evidence", "cases")
    require(len(sequence(cases, "'cases'")) * len(x) * len(problem.capacity) <= MOST_PAIRS, "there are too many cases")
    listed: set[Deviation] = {frozenset()}
    outputs = {_identity(problem): x} if cases else {}
    for case in cases:
        deviation, second, y = _read_case(scope, rule, problem, x, case)
        # Permuting equals leads back to the same problem, where a rule has one output.
        require(rule.known or outputs.setdefault(_identity(second), y) == y, "one problem is given two outputs")
        require(deviation not in listed, "a deviation is listed twice")
        require(not relation(problem, x, y, deviation), "one of the deviations breaks the axiom")
        listed.add(deviation)
    for deviation in listed:
        require(all(step in listed for step in scope.steps(problem, deviation)), f"one of the {scope.noun} is missing")
    strict = all(list(ranks) == [*range(1, len(problem.capacity) + 1)] for ranks in problem.ranks.values())
    proviso = "" if strict or scope.field != "reports" else " that keep each agent's acceptable objects and her ranks"
    return f"holds at this problem, over all {scope.noun} ({len(cases):,}){proviso}"


def _identity(problem: Problem) -> Hashable:
    ranks = frozenset((i, o, rank) for i in problem.choices for o, rank in problem.rank_of(i).items())
    return ranks, frozenset(problem.capacity.items())


def _read_case(
    scope: Scope, rule: Rule, problem: Problem, x: Assignment, case: Any
) -> tuple[Deviation, Problem, Assignment]:
    """A deviation in the scope, the second problem, and the rule's output there."""
    stated, assignment, *proof = fields(case, "a case", "deviation", "assignment", *["proof"] * rule.known)
    deviation = scope.read(fields(stated, "a deviation", scope.field)[0], problem)
    require(deviation and scope.admits(problem, deviation), f"a deviation is not one of the {scope.noun}")
    second, parameters = scope.second(problem, x, rule.parameters, deviation)
    y = read_assignment(assignment, second)
    if rule.known:
        check_output(rule.name, parameters, second, y, proof[0])
    return deviation, second, y
