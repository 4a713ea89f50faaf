"""From an axiom's name and a subject to verdicts."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from exactrawls.axioms.axiom import Finding, RuleAxiom
from exactrawls.axioms.deviations.kinds import Deviation, Utilities
from exactrawls.axioms.judging.trial import Trial, account
from exactrawls.axioms.judging.verdict import Verdict, Witness
from exactrawls.axioms.table import AXIOMS, axiom_named
from exactrawls.model.assignment import Assignment
from exactrawls.model.errors import InputError, UnsupportedError
from exactrawls.model.problem import Problem
from exactrawls.rules import Rule, resolve
from exactrawls.text.messages import quoted

RuleLike = str | Callable[[Problem], Any] | Rule


def check(
    axiom: str,
    subject: Assignment | Problem,
    *,
    rule: RuleLike | None = None,
    budget: int | None = None,
    seed: int = 1,
    engine: str = "flow",
    order: Sequence[int] | None = None,
    utilities: Utilities | None = None,
) -> Verdict:
    """Judge an assignment, or a rule (by default the Rawlsian one) at a problem, and stop at the first violation.

    An axiom of a rule tries at most `budget` deviations, the nearest first; past that it draws them with `seed`.
    `engine`, `order` and `utilities` go to the rule, as in `solve`.
    """
    return next(check_all([axiom], subject, resolved(subject, rule, engine, order, utilities), budget, seed))


def violations(
    axiom: str,
    subject: Assignment | Problem,
    *,
    rule: RuleLike | None = None,
    budget: int | None = None,
    seed: int = 1,
    engine: str = "flow",
    order: Sequence[int] | None = None,
    utilities: Utilities | None = None,
) -> Iterator[Witness]:
    """Each violation that `check` would meet if it went on. Yielding none is no proof: only `check` says "holds"."""
    chosen = resolved(subject, rule, engine, order, utilities)
    x, trial = _prepare([axiom], subject, chosen, budget, seed)
    verdicts = _verdicts(axiom, x, trial, budget, seed)
    return (verdict.witness for verdict in verdicts if verdict.witness is not None and verdict.verdict == "violated")


def check_all(
    names: Sequence[str], subject: Assignment | Problem, rule: Rule | None, budget: int | None = None, seed: int = 1
) -> Iterator[Verdict]:
    """A verdict for each axiom, with the rule's solves shared among them. A problem comes with a rule."""
    x, trial = _prepare(names, subject, rule, budget, seed)
    return (next(_verdicts(name, x, trial, budget, seed)) for name in names)


def applicable(problem: Problem, of_rule: bool) -> list[str]:
    """The axioms of an assignment that have a meaning on this problem, and on request those of a rule too."""
    return [name for name, axiom in AXIOMS.items() if axiom.applies(problem) and (of_rule or not axiom.of_rule)]


def witness_of(name: str, rule: Rule, x: Assignment, y: Assignment, deviation: Deviation) -> Witness | None:
    """The violation, if any, in two outputs of the rule that the caller already holds."""
    axiom = rule_axiom(name)
    if (agent := axiom.relation(x, y, deviation)) is None:
        return None
    return Witness(name, "violated", x, rule, partial(account, axiom, x, y, deviation, agent), deviation)


def rule_axiom(name: str) -> RuleAxiom:
    if not isinstance(axiom := axiom_named(name), RuleAxiom):
        raise InputError(f"{name} is an axiom of an assignment, and has no deviations; use check")
    return axiom


def resolved(
    subject: object, rule: RuleLike | None, engine: str, order: Sequence[int] | None, utilities: Utilities | None
) -> Rule | None:
    if isinstance(subject, Problem):
        return resolve("rawlsian" if rule is None else rule, engine=engine, order=order, utilities=utilities)
    if not isinstance(subject, Assignment):
        raise InputError(f"the subject is {quoted(subject)}; give an Assignment, or a Problem and a rule")
    if rule is not None or order is not None or utilities is not None:
        raise InputError("an assignment is judged as it stands; to judge a rule, give its problem, as in x.problem")
    return None


def _prepare(
    names: Sequence[str], subject: Assignment | Problem, rule: Rule | None, budget: int | None, seed: int
) -> tuple[Assignment, Trial | None]:
    """Refuse a bad request before any work, then run the rule."""
    if budget is not None and (type(budget) is not int or not 1 <= budget <= 10**12):
        raise InputError(f"the budget is {quoted(budget)}; give a whole number from 1 to 10^12")
    if type(seed) is not int or seed < 0:
        raise InputError(f"the seed is {quoted(seed)}; give a whole number, 0 or more")
    for name in names:
        axiom = axiom_named(name)
        if axiom.of_rule and rule is None:
            raise InputError(
                f"{name} is an axiom of a rule, which one assignment cannot show; check a problem and a rule"
            )
        if not axiom.applies(subject if isinstance(subject, Problem) else subject.problem):
            raise UnsupportedError(
                f"{name} concerns matchings, and a capacity here is fractional; leave that axiom out"
            )
    if isinstance(subject, Assignment):
        return subject, None
    rule = rule or resolve("rawlsian")
    x = rule(subject)
    return x, Trial(rule, x)


def _verdicts(name: str, x: Assignment, trial: Trial | None, budget: int | None, seed: int) -> Iterator[Verdict]:
    axiom, rule = AXIOMS[name], None if trial is None else trial.rule
    findings: Iterator[tuple[Finding, Deviation | None]] = iter(())
    if not isinstance(axiom, RuleAxiom):
        findings = ((finding, None) for finding in axiom.examine(x, budget))
    elif trial is not None:
        findings = trial.examine(name, axiom, budget, seed)
    for (verdict, scope, spell, checkable), deviation in findings:
        witness = None if spell is None else Witness(name, verdict, x, rule, spell, deviation, checkable)
        yield Verdict(name, verdict, scope, witness, x, rule)
