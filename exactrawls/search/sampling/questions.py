"""What a sampled search asks of one drawn profile, with one of its agents singled out as the mover."""

from collections.abc import Callable
from functools import cache, lru_cache
from math import factorial
from typing import NamedTuple

from exactrawls.axioms import AXIOMS, RuleAxiom, Witness
from exactrawls.axioms.judging.trial import Trial
from exactrawls.model.assignment import Assignment
from exactrawls.model.errors import InfeasibleError, UnsupportedError
from exactrawls.model.problem import Problem
from exactrawls.rules import Rule
from exactrawls.search.asking.job import SYMMETRIES, Job
from exactrawls.search.asking.panels import COMPARISONS, Panel, effective_swaps
from exactrawls.search.asking.probe import confirmed, is_wanted
from exactrawls.search.ground import classes

DEVIATIONS = 120  # at each draw: with five agents, all of the mover's reports
LARGEST_PANEL = 7  # a panel numbers all n! rankings
PAIRS_KEPT = 2_000_000  # agents × objects, over the outputs remembered


def remembering(job: Job) -> Callable[[int], Rule]:
    """The job's rule at each size, with a memory: nearby profiles share most of their deviations."""

    @lru_cache(maxsize=PAIRS_KEPT // job.sizes[-1] ** 2)
    def solve(n: int, problem: Problem) -> Assignment:
        return job.rule_at(n)(problem)

    @cache
    def rule_at(n: int) -> Rule:
        class Remembering(Rule):
            def __call__(self, problem: Problem) -> Assignment:
                # A reduced problem may come with a shorter order of ranks, which the memory knows nothing of.
                return solve(n, problem) if self.order == plain.order else super().__call__(problem)

        plain = job.rule_at(n)
        return Remembering(plain.name, plain.engine, plain.order, plain.utilities, plain.function)

    return rule_at


class Hit(NamedTuple):
    """A problem at which the axiom fails. It is `far` if the mover needs more than one adjacent swap to show that."""

    problem: Problem
    mover: int
    far: bool


class Question:
    """Calling it on a draw gives a hit, or None. `gap` is the first thing left unjudged."""

    def __init__(self, job: Job, axiom: str, seed: int, rule_at: Callable[[int], Rule]) -> None:
        self.job, self.axiom, self.seed, self.gap = job, axiom, seed, ""
        self._rule_at = rule_at
        # Exchanges of neighbours generate all renamings, and come first.
        self._budget = 2 * job.sizes[-1] if axiom in SYMMETRIES else DEVIATIONS
        self._answers: dict[tuple[Problem, int], Hit | None] = {}

    def by_panel(self, n: int) -> bool:
        """Comparing the mover's reports with one another tests many more pairs than comparing each with the truth."""
        return self.axiom in COMPARISONS and n <= LARGEST_PANEL

    def __call__(self, problem: Problem, mover: int) -> Hit | None:
        by_panel = self.by_panel(len(problem.agents))
        if (key := (problem, mover * by_panel)) not in self._answers:
            if by_panel:
                self._answers[key] = self._in_panel(problem, mover)
            else:
                found = is_wanted(self.job, problem) if self.job.rule is None else self._violated(problem)
                self._answers[key] = Hit(problem, mover, False) if found else None
        return self._answers[key]

    def witness(self, find: Problem) -> Witness | None:
        if self.by_panel(len(find.agents)):
            return confirmed(self.job, self.axiom, find)
        return confirmed(self.job, self.axiom, find, self._budget, self.seed)

    def effort(self) -> str:
        """What was tried at each draw."""
        if self.job.rule is None or not AXIOMS[self.axiom].of_rule:
            return ""
        if not self.by_panel(n := self.job.sizes[-1]):
            return f", with up to {self._budget} deviations at each"
        whole = factorial(n) <= DEVIATIONS and len(self.job.sizes) == 1
        return f", comparing {'all' if whole else 'up to'} {min(factorial(n), DEVIATIONS)} reports of one agent at each"

    def _output(self, problem: Problem) -> Assignment | None:
        try:
            return self._rule_at(len(problem.agents))(problem)
        except (UnsupportedError, InfeasibleError) as error:
            self.gap = self.gap or str(error)
            return None

    def _in_panel(self, problem: Problem, mover: int) -> Hit | None:
        n, truth = len(problem.agents), problem.choices[mover]
        code = classes.codes(n)
        before, after = (
            tuple(map(code.__getitem__, part)) for part in (problem.choices[:mover], problem.choices[mover + 1 :])
        )
        reports = (code[tuple(map(truth.__getitem__, places))] for places in _nearest(n))
        outputs = ((report, self._output(classes.problem_of(n, (*before, report, *after)))) for report in reports)
        panel = Panel(n, mover, before + after, {report: x for report, x in outputs if x is not None})
        if (x := panel.violated(self.axiom, COMPARISONS[self.axiom](panel))) is None:
            return None
        by_swap = panel.violated(self.axiom, effective_swaps(panel))
        return Hit((by_swap or x).problem, mover, far=by_swap is None)

    def _violated(self, problem: Problem) -> bool:
        axiom = AXIOMS[self.axiom]
        if (x := self._output(problem)) is None:
            return False
        if not isinstance(axiom, RuleAxiom):
            return next(axiom.examine(x, None)).verdict == "violated"
        trial = Trial(self._rule_at(len(problem.agents)), x)
        finding, _ = next(trial.examine(axiom, self._budget, self.seed))
        self.gap = self.gap or finding.scope.partition("; ")[2]
        return finding.verdict == "violated"


@cache
def _nearest(n: int) -> list[classes.Ranking]:
    """The rearrangements of a list that take the fewest adjacent swaps."""
    return sorted(classes.rankings(n), key=classes.inversions)[:DEVIATIONS]
