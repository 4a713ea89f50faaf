"""One rule at one problem: its output there, its outputs after deviations, and what an axiom makes of them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from exactrawls.axioms.axiom import Account, Finding, RuleAxiom
from exactrawls.axioms.deviations.kinds import Deviation, Leavers
from exactrawls.axioms.deviations.scopes import Departures, Scope
from exactrawls.model.assignment import Assignment
from exactrawls.model.errors import InfeasibleError, RuleError, UnsupportedError
from exactrawls.model.problem import Problem
from exactrawls.rules import Rule, dictatorship
from exactrawls.text.messages import printable
from exactrawls.text.progress import track

MOST_DEVIATIONS = 5_000
FEWEST_DEVIATIONS = 4
PAIRS_SOLVED = 200_000  # the default budget × the agent–object pairs that the problem ranks
PAIRS_KEPT = 2_000_000  # outputs are kept for the next axiom until their problems have this many pairs in all


def default_budget(problem: Problem, rule: Rule) -> int:
    """Fewer deviations as the problem grows, since each costs a solve. No clock is involved, so verdicts repeat."""
    cost = pairs = max(sum(map(len, problem.choices)), len(problem.objects))
    if rule.engine == "simplex" or rule.name == "cardinal-leximin":
        cost *= 1 + pairs // 40  # the simplex method falls behind the flows as the problem grows
    return max(FEWEST_DEVIATIONS, min(MOST_DEVIATIONS, PAIRS_SOLVED // cost))


def rule_after(rule: Rule, problem: Problem, deviation: Deviation) -> Rule:
    """The rule for the second problem: its parameters follow the deviation."""
    if rule.utilities is not None:
        from exactrawls.rules.cardinal import utilities_document

        return replace(rule, utilities=deviation.utilities(problem, utilities_document(problem, rule.utilities)))
    if rule.order is not None and isinstance(deviation, Leavers):
        worst = max(len(problem.objects), *(problem.choice_ranks[i][-1] for i in deviation.stayers(problem)))
        return replace(rule, order=tuple(rank for rank in rule.order if rank <= worst))
    return rule


class Trial:
    """`x` is the output of `rule`. Axioms that range over the same deviations share the solves."""

    def __init__(self, rule: Rule, x: Assignment) -> None:
        self.rule = rule
        self.x = x
        self._kept: dict[Deviation, Assignment] = {}
        self._room = min(50_000, PAIRS_KEPT // (len(x.problem.agents) * len(x.problem.objects)))

    def output(self, deviation: Deviation) -> Assignment:
        """Raises UnsupportedError where the rule has no output."""
        if (y := self._kept.get(deviation)) is not None:
            return y
        try:
            y = rule_after(self.rule, self.x.problem, deviation)(deviation.problem(self.x))
        except InfeasibleError as error:
            raise UnsupportedError(str(error)) from error
        except RuleError as error:
            # A rule written for square problems may well break on a reduced one: that is a gap in its definition.
            if isinstance(deviation, Leavers):
                raise UnsupportedError(str(error)) from error
            raise RuleError(f"{printable(deviation.sentence(self.x.problem))} Then {error}") from error
        if len(self._kept) < self._room:
            self._kept[deviation] = y
        return y

    def examine(
        self, name: str, axiom: RuleAxiom, budget: int | None, seed: int
    ) -> Iterator[tuple[Finding, Deviation | None]]:
        """Each violation within the budget; if there is none, one finding that holds or is undecided."""
        x, scope = self.x, axiom.scope(self.x.problem)
        budget = default_budget(x.problem, self.rule) if budget is None else budget
        tried, undefined, reason, clean = 0, 0, "", True
        with track(name, min(scope.count, budget)) as advance:
            for tried, deviation in enumerate(scope.within(budget, seed), 1):
                advance(1)
                try:
                    y = self.output(deviation)
                except UnsupportedError as error:
                    undefined, reason = undefined + 1, reason or str(error)
                    continue
                if (agent := axiom.relation(x, y, deviation)) is not None:
                    clean = False
                    found = self._coverage(scope, tried, budget, seed)
                    yield Finding("violated", found, partial(account, axiom, x, y, deviation, agent)), deviation
        if clean:
            covered = self._coverage(scope, tried, budget, seed)
            if undefined:
                covered += f"; the rule has no output on {undefined:,} of them ({reason})"
            yield Finding("undecided" if undefined or tried < scope.count else "holds", covered), None

    def _coverage(self, scope: Scope, tried: int, budget: int, seed: int) -> str:
        if tried == scope.count:
            covered = f"all {scope}" if tried > 1 else str(scope)
        elif scope.count <= budget or tried <= scope.head(budget):
            covered = f"{tried:,} of {scope}, nearest first"
        else:
            covered = f"{tried:,} of {scope}, seed {seed}: the nearest {scope.head(budget):,}, then random ones"
        if isinstance(scope, Departures) and self.rule.built_in and self.rule.name == dictatorship.NAME:
            covered += f"; {dictatorship.EXTENSION}"
        return covered


def account(axiom: RuleAxiom, x: Assignment, y: Assignment, deviation: Deviation, agent: int) -> Account:
    problem = x.problem
    evidence = {
        "deviation": deviation.to_dict(problem),
        "agent": problem.agents[agent],
        "problem": y.problem.to_dict(),
        "assignment": y.to_dict(),
    }
    return Account([deviation.sentence(problem), axiom.explain(x, y, deviation, agent)], evidence, y, agent)
