"""Testing a user's word that her rule is anonymous and neutral. Passing the test does not prove it."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from random import Random

from exactrawls.axioms import witness_of
from exactrawls.axioms.deviations.kinds import AgentPermutation, Leavers, ObjectPermutation
from exactrawls.model.assignment import Assignment
from exactrawls.model.errors import InfeasibleError, RuleError, UnsupportedError
from exactrawls.model.markets import square_problem
from exactrawls.model.problem import Problem
from exactrawls.rules import Rule
from exactrawls.search.asking.job import Job
from exactrawls.search.asking.probe import is_wanted, profile_text
from exactrawls.search.ground import classes
from exactrawls.text.messages import quoted

RENAMINGS = 4_000  # for each size, shared out among its classes; every class gets at least one

Renaming = tuple[tuple[int, ...], tuple[int, ...]]  # of the agents, and of the objects


def renamings_per_class(n: int) -> int:
    return min(max(1, RENAMINGS // classes.count(n, n)), len(classes.rankings(n)) ** 2)


def try_declaration(job: Job, problem: Problem) -> None:
    """Raise if a renaming of this profile shows the declaration to be false. The profile alone picks the renamings."""
    n, rng = len(problem.agents), Random(profile_text(problem))
    if job.rule is None:
        return _test_predicate(job, problem, _renamings(n, rng))
    rule = job.rule_at(n)
    with suppress(UnsupportedError, InfeasibleError):  # the sweep itself reports where the rule has no output
        x = rule(problem)
        for agents, objects in _renamings(n, rng):
            _compare(rule, x, agents, objects)
        if "consistency" in job.axioms and n > 1:
            _test_reduced(rule, x, rng)


def _renamings(n: int, rng: Random) -> Iterator[Renaming]:
    orders, wanted = classes.rankings(n), renamings_per_class(n)
    if wanted == len(orders) ** 2:
        return ((agents, objects) for agents, objects in product(orders, orders))
    return ((rng.choice(orders), rng.choice(orders)) for _ in range(wanted))


def _compare(rule: Rule, x: Assignment, agents: tuple[int, ...], objects: tuple[int, ...]) -> None:
    for axiom, deviation in ("anonymity", AgentPermutation(agents)), ("neutrality", ObjectPermutation(objects)):
        y = rule(deviation.problem(x))
        if witness := witness_of(axiom, rule, x, y, deviation):
            place = quoted(profile_text(x.problem)) if len(x.rows) == len(objects) else repr(x.problem)
            raise _Untrue(
                f"the rule is declared anonymous and neutral, which is false at {place}. {witness.text()} "
                "Drop --symmetric to sweep all profiles, or mend the rule"
            )
        x = y


def _test_reduced(rule: Rule, x: Assignment, rng: Random) -> None:
    """Consistency also takes the rule's word on reduced problems, where the stayers' names have gaps."""
    n = len(x.rows)
    reduced = Leavers(tuple(sorted(rng.sample(range(n), rng.randint(1, n - 1))))).problem(x)
    stayers = len(reduced.agents)
    try:
        y = rule(reduced)
        _compare(rule, y, tuple(rng.sample(range(stayers), stayers)), rng.choice(classes.rankings(n)))
        renamed = Problem(
            x.problem.agents[:stayers], reduced.objects, reduced.choices, reduced.choice_ranks, reduced.supply
        )
        if rule(renamed).rows != y.rows:
            raise _Untrue(
                f"the rule is declared anonymous and neutral, but its output on {reduced!r} changes when the "
                "agents are numbered from 1; drop --symmetric to sweep all profiles, or mend the rule"
            )
    except _Untrue:
        raise
    except RuleError:
        return  # breaking on a reduced problem is a gap in the rule's definition, which the sweep reports


def _test_predicate(job: Job, problem: Problem, renamings: Iterator[Renaming]) -> None:
    answer = is_wanted(job, problem)
    for agents, objects in renamings:
        renamed = square_problem([objects[o] for o in problem.choices[i]] for i in agents)
        if is_wanted(job, renamed) != answer:
            raise _Untrue(
                f"the predicate is declared to ignore names, but it tells {quoted(profile_text(problem))} from "
                f"{quoted(profile_text(renamed))}; drop symmetric=True to sweep all profiles"
            )


class _Untrue(RuleError):
    """The declaration is false."""
