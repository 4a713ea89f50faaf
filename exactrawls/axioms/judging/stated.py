"""Judging one deviation that someone states, such as an example in a paper."""

from collections.abc import Iterable, Mapping, Sequence

from exactrawls.axioms.deviations.kinds import Deviation, Leavers, Reports, Utilities
from exactrawls.axioms.deviations.scopes import Departures, Misreports, Shuffles, Swaps, laid_over
from exactrawls.axioms.judging.checking import RuleLike, rule_axiom, witness_of
from exactrawls.axioms.judging.trial import Trial
from exactrawls.axioms.judging.verdict import Witness
from exactrawls.model.errors import InputError
from exactrawls.model.problem import Problem
from exactrawls.rules import resolve
from exactrawls.text.messages import quoted


def judge(
    axiom: str,
    problem: Problem,
    *,
    rule: RuleLike = "rawlsian",
    reports: Mapping[str, Iterable[str]] | None = None,
    leavers: Iterable[str] | None = None,
    engine: str = "flow",
    order: Sequence[int] | None = None,
    utilities: Utilities | None = None,
) -> Witness | None:
    """The violation, if any, when agents make these `reports` (lists, best first), or when these `leavers` leave."""
    scope = rule_axiom(axiom).scope(problem)
    deviation: Deviation
    if isinstance(scope, Departures) and leavers is not None and reports is None:
        deviation = Leavers(tuple(sorted(set(map(problem.agent_number, leavers)))))
        inside = 0 < len(deviation.agents) < len(problem.agents)
    elif isinstance(scope, Misreports | Shuffles) and reports is not None and leavers is None:
        deviation = _reports(problem, reports)
        inside = _fits(scope, deviation)
    else:
        raise InputError(f"{axiom} ranges over {scope.noun(True)}; state one of those")
    if not inside:
        raise InputError(f"the stated deviation is not among the {scope.noun(True)}; state one of those")
    chosen = resolve(rule, engine=engine, order=order, utilities=utilities)
    x = chosen(problem)
    return witness_of(axiom, chosen, x, Trial(chosen, x).output(deviation), deviation)


def _reports(problem: Problem, reports: Mapping[str, Iterable[str]]) -> Reports:
    changed = []
    for agent, names in reports.items():
        i, objects = problem.agent_number(agent), list(map(problem.object_number, names))
        if sorted(objects) != sorted(problem.choices[i]):
            raise InputError(f"the report of agent {quoted(agent)} must list each object that she accepts, once")
        if (report := laid_over(problem.choice_ranks[i], objects)) != problem.choices[i]:
            changed.append((i, report))
    return Reports(tuple(sorted(changed)))


def _fits(scope: Misreports | Shuffles, deviation: Reports) -> bool:
    if isinstance(scope, Shuffles):
        return bool(deviation.reports) and deviation.moves(scope.problem)[-1][0] <= scope.depth
    return len(deviation.reports) == 1 and (not isinstance(scope, Swaps) or deviation in scope.nearest())
