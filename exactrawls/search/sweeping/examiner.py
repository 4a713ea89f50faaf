"""The work of a sweep: a chunk of panels goes in, and what each axiom met there comes out."""

import time
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import factorial
from typing import NamedTuple

from exactrawls.axioms import AXIOMS, RuleAxiom
from exactrawls.axioms.deviations.kinds import AgentPermutation, Leavers, ObjectPermutation
from exactrawls.axioms.judging.checking import rule_axiom
from exactrawls.axioms.judging.trial import Trial
from exactrawls.model.assignment import Assignment
from exactrawls.model.errors import InfeasibleError, UnsupportedError
from exactrawls.model.problem import Problem
from exactrawls.search.asking.job import PREDICATE, Job
from exactrawls.search.asking.panels import COMPARISONS, Panel, departures
from exactrawls.search.asking.probe import EVERYTHING, is_wanted, profile_text, verdict_at
from exactrawls.search.ground import classes
from exactrawls.search.ground.classes import Codes
from exactrawls.search.sweeping.declaration import try_declaration
from exactrawls.text.messages import quoted

REMEMBERED = 300_000  # reduced problems that passed; past this many the memory starts afresh


class Chunk(NamedTuple):
    n: int
    panels: Sequence[Codes]
    axioms: tuple[str, ...]


class Find(NamedTuple):
    """A profile at which an axiom fails, and the number of profiles examined up to the end of its panel."""

    profile: Codes
    profiles: int


class Report(NamedTuple):
    """For each axiom, its first find, and the first place where it could not be judged."""

    profiles: int
    finds: dict[str, Find]
    gaps: dict[str, str]
    seconds: float


def in_panels(axiom: str) -> bool:
    """Whether the axiom needs all of the mover's reports, and not only the profiles that the panel counts."""
    return axiom in COMPARISONS or axiom == "consistency"


class Examiner:
    """Its memory saves solves and never changes a report, so chunks may go to any examiner in any order."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._reproduced: set[object] = set()
        self._standard: Callable[[Problem], Assignment] = lru_cache(maxsize=40_000)(self._output)

    def __call__(self, chunk: Chunk) -> Report:
        started, profiles = time.perf_counter(), 0
        finds: dict[str, Find] = {}
        gaps: dict[str, str] = {}
        for others in chunk.panels:
            if not (axioms := [axiom for axiom in chunk.axioms if axiom not in finds]):
                break
            counted, found = self._examine(chunk.n, others, axioms, gaps)
            profiles += counted
            for axiom, problem in found.items():
                finds[axiom] = Find(tuple(map(classes.codes(chunk.n).__getitem__, problem.choices)), profiles)
        return Report(profiles, finds, gaps, time.perf_counter() - started)

    def _examine(
        self, n: int, others: Codes, axioms: list[str], gaps: dict[str, str]
    ) -> tuple[int, dict[str, Problem]]:
        """Every profile of the sweep is counted in exactly one panel: as a report of the last agent."""
        job, everything = self.job, range(factorial(n))
        counted = list(classes.extensions(n, others) if job.symmetric else everything)
        if job.declared:
            for last in counted:
                try_declaration(job, classes.problem_of(n, (*others, last)))
        if job.rule is None:
            problems = (classes.problem_of(n, (*others, last)) for last in counted)
            wanted = next((problem for problem in problems if is_wanted(job, problem)), None)
            return len(counted), {} if wanted is None else {PREDICATE: wanted}
        shared = [axiom for axiom in axioms if in_panels(axiom)]
        found: dict[str, Problem] = {}
        for mover in range(n - 1, -1, -1) if shared and not job.symmetric else [n - 1]:
            panel = self._solve(n, mover, others, everything if shared else counted, shared, gaps)
            for axiom in axioms if mover == n - 1 else shared:
                if axiom not in found and (x := self._violated(axiom, panel, counted, gaps)) is not None:
                    found[axiom] = x.problem
        return len(counted), found

    def _solve(
        self, n: int, mover: int, others: Codes, reports: Sequence[int], axioms: list[str], gaps: dict[str, str]
    ) -> Panel:
        rule, before, after, outputs = self.job.rule_at(n), others[:mover], others[mover:], {}
        for report in reports:
            problem = classes.problem_of(n, (*before, report, *after))
            try:
                outputs[report] = rule(problem)
            except (UnsupportedError, InfeasibleError) as error:
                for axiom in axioms:
                    gaps.setdefault(axiom, _gap(problem, error))
        return Panel(n, mover, others, outputs)

    def _violated(self, axiom: str, panel: Panel, counted: list[int], gaps: dict[str, str]) -> Assignment | None:
        if axiom in COMPARISONS:
            return panel.violated(axiom, COMPARISONS[axiom](panel))
        if axiom == "consistency":
            return self._inconsistent(panel, gaps)
        for report in counted:
            x = panel.outputs.get(report)
            problem = classes.problem_of(panel.n, (*panel.others, report)) if x is None else x.problem
            try:
                if self._fails_at(axiom, x := x or self._output(problem)):
                    return x
            except (UnsupportedError, InfeasibleError) as error:
                gaps.setdefault(axiom, _gap(problem, error))
        return None

    def _output(self, problem: Problem) -> Assignment:
        return self.job.rule_at(len(problem.agents))(problem)

    def _fails_at(self, name: str, x: Assignment) -> bool:
        axiom = AXIOMS[name]
        if not isinstance(axiom, RuleAxiom):
            verdict, scope = next(axiom.examine(x, None))[:2]
        elif name in _STANDARD_FORMS:
            return any(
                axiom.relation(x, self._standard(renaming.problem(x)), renaming) is not None
                for renaming in _STANDARD_FORMS[name](x.problem)
            )
        else:
            judged = verdict_at(self.job, name, x.problem, EVERYTHING)
            verdict, scope = judged.verdict, judged.scope
        if verdict == "undecided":
            raise UnsupportedError(scope)
        return verdict == "violated"

    def _inconsistent(self, panel: Panel, gaps: dict[str, str]) -> Assignment | None:
        """Once the mover has left, her report is forgotten: the stayers' rankings and rows are all that remains."""
        n, mover, symmetric = panel.n, panel.mover, self.job.symmetric
        relation, reproduced = rule_axiom("consistency").relation, self._reproduced
        profile = (*panel.others[:mover], 0, *panel.others[mover:])
        nameless = symmetric and not self.job.declared  # a false declaration must not make the memory matter
        if len(reproduced) > REMEMBERED:
            reproduced.clear()
        for report in panel.distinct:
            x = panel.outputs[report]
            trial = Trial(self.job.rule_at(n), x)
            holdings = [(n, 0 if nameless else i, *pair) for i, pair in enumerate(zip(profile, panel.plain[report]))]
            for gone, stayers in departures(n, mover, symmetric):
                if (remainder := tuple([holdings[i] for i in stayers])) in reproduced:
                    continue
                leavers = Leavers(gone)
                try:
                    if relation(x, trial.output(leavers), leavers) is not None:
                        return x
                except UnsupportedError as error:
                    gaps.setdefault("consistency", _gap(x.problem, error))
                else:
                    if len(gone) > 1:  # with all the others staying, the remainder belongs to this panel alone
                        reproduced.add(remainder)
        return None


def _gap(problem: Problem, error: Exception) -> str:
    return f"at {quoted(profile_text(problem))}, {error}"


def _sortings(problem: Problem) -> list[AgentPermutation]:
    """If each profile agrees with its sorted form, whichever way equal rankings are ordered, all orders agree."""
    choices = problem.choices
    order = sorted(range(len(choices)), key=choices.__getitem__)
    ties = [at for at in range(len(order) - 1) if choices[order[at]] == choices[order[at + 1]]]
    orders = [order, *([*order[:at], order[at + 1], order[at], *order[at + 2 :]] for at in ties)]
    return [AgentPermutation(tuple(source)) for source in orders]


def _relabellings(problem: Problem) -> list[ObjectPermutation]:
    """Exactly one renaming makes the first ranking `abc…`. If each profile agrees with that form, all agree."""
    first = problem.choices[0]
    return [ObjectPermutation(tuple(first.index(o) for o in range(len(first))))]


_STANDARD_FORMS: dict[str, Callable[[Problem], Sequence[AgentPermutation | ObjectPermutation]]] = {
    "anonymity": _sortings,
    "neutrality": _relabellings,
}
