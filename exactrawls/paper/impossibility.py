"""Decide whether any rule meets some axioms at finitely many problems: a Farkas tree if not, the outputs if so.

The checker's own clauses state the axioms, so that a proof cites exactly the rows that the checker will rebuild.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise, permutations
from typing import Any

from exactrawls import lp
from exactrawls.model.assignment import Assignment, from_rows
from exactrawls.model.documents import Document
from exactrawls.model.errors import BudgetError, InputError, UnsupportedError
from exactrawls.model.markets import square_problem
from exactrawls.model.problem import Problem
from exactrawls.paper.programs import maximin
from exactrawls.rules import optimal_matching
from exactrawls.text.messages import listing, quoted, suggestion
from exactrawls.text.numerals import show
from proofs_check import Rejected
from proofs_check.impossibility.clauses import CLAUSES, Cases, Row, Variable, cases_of
from proofs_check.model import read_problem

AXIOMS = tuple(name for name in CLAUSES if name != "assignment")
BRANCHES = 5_000
DEPTH = 28  # the checker reads JSON nested 64 deep, and a split takes two levels

Point = Mapping[Variable, Fraction]


class _Feasible(Exception):
    def __init__(self, point: Point) -> None:
        self.point = point


def decide(
    axioms: Sequence[str], problems: Sequence[Problem], utilities: Sequence[Sequence[Fraction]] = ()
) -> Document | list[Assignment]:
    """One market of an impossibility certificate, or an output for each problem such that all the axioms hold.

    `cardinal-maximin` is applied with each of the `utilities`, which are by rank.
    """
    for name in axioms:
        if name not in AXIOMS:
            raise InputError(
                f"no linear form of {quoted(name)} is known{suggestion(name, AXIOMS)}; use {listing(AXIOMS)}"
            )
    first = problems[0]
    for problem in problems:
        if (problem.agents, problem.objects) != (first.agents, first.objects) or not is_square(problem):
            raise UnsupportedError(
                "the problems are not all strict, complete and square on the same names; make them so"
            )
    search = _Search(list(dict.fromkeys(axioms)), problems)
    for name in ["assignment", *search.axioms]:
        for at, problem in enumerate(problems):
            for given in _candidates(name, problem, len(problems), utilities):
                search.admit({"axiom": name, "problem": at, **given})
    try:
        proof = search.refute(0)
    except _Feasible as found:
        return [
            from_rows(p, ({o: found.point[at, agent, name] for o, name in enumerate(p.objects)} for agent in p.agents))
            for at, p in enumerate(problems)
        ]
    used = {old: new for new, old in enumerate(sorted(_cited(proof)))}
    instances = [search.instances[old] for old in used]
    return {"problems": [p.to_dict() for p in problems], "instances": instances, "proof": _renumbered(proof, used)}


def is_square(problem: Problem) -> bool:
    """Whether the problem is of the paper's kind: strict, complete, and one unit object for each agent."""
    n = len(problem.agents)
    return problem.supply == (1,) * n and set(problem.choice_ranks) == {tuple(range(1, n + 1))}


def padded(problem: Problem, n: int, padding: str) -> list[Problem]:
    """The problem grown to n agents and objects.

    `agents`: each new agent has a new object as her first choice, and the old agents put the new objects last.
    `swaps`: everybody puts the new objects first, and the new agents copy the first agent. For each agent there
    follows the problem in which she alone swaps her last two objects.
    """
    m = len(problem.agents)
    if n == m and padding == "agents":
        return [problem]
    if n < m or not is_square(problem):
        raise InputError(f"a problem cannot be padded to {n} agents; give a strict, complete, square one with no more")
    new = range(m, n)
    if padding == "agents":
        newcomers = [(own, *(o for o in range(n) if o != own)) for own in new]
        return [square_problem([*((*ranking, *new) for ranking in problem.choices), *newcomers])]
    base = [(*new, *problem.choices[i if i < m else 0]) for i in range(n)]
    swapped = ([*base[:i], ranking[:-2] + ranking[-2:][::-1], *base[i + 1 :]] for i, ranking in enumerate(base))
    return [square_problem(profile) for profile in (base, *swapped)]


def _candidates(name: str, problem: Problem, count: int, utilities: Sequence[Sequence[Fraction]]) -> list[Document]:
    """The fields of every instance worth trying at one problem. Cycles are found later, in the points themselves."""
    match CLAUSES[name][0]:
        case ():
            return [{}]
        case ("rival",):
            return [{"rival": optimal_matching(problem).to_dict()}]
        case ("utilities", "rival"):
            rivals = (maximin(problem, [worth] * len(problem.agents))[1] for worth in utilities)
            return [{"utilities": list(map(show, u)), "rival": y.to_dict()} for u, y in zip(utilities, rivals)]
        case ("agent", "other"):
            pairs = permutations(problem.agents, 2) if "envy" in name else combinations(problem.agents, 2)
            return [{"agent": agent, "other": other} for agent, other in pairs]
        case ("agent", "reported"):
            return [{"agent": agent, "reported": at} for agent in problem.agents for at in range(count)]
    return []


class _Search:
    """Depth first: solve with the cases chosen so far, then split on an instance that the solution breaks.

    A strict row must hold by a common margin, and the program makes that margin as large as it can.
    """

    def __init__(self, axioms: list[str], problems: Sequence[Problem]) -> None:
        self.axioms, self.problems = axioms, [read_problem(problem.to_dict()) for problem in problems]
        self.instances: list[Document] = []
        self.cases: list[Cases] = []
        self.branches = 0
        self.program = lp.Program()
        self.program.add_variable("margin", 0, 1)
        cells = ((at, agent, o) for at, p in enumerate(problems) for agent in p.agents for o in p.objects)
        self.names = {variable: f"x{number}" for number, variable in enumerate(cells)}
        for name in self.names.values():
            self.program.add_variable(name)

    def admit(self, instance: Document) -> None:
        try:
            cases = cases_of(instance, self.problems, self.axioms)
        except Rejected:  # the axiom says nothing here: the agents are not equals, or the problems not neighbours
            return
        self.instances.append(instance)
        self.cases.append(cases)
        if len(cases) == 1:
            self.impose(len(self.cases) - 1, cases[0])

    def impose(self, at: int, rows: list[Row]) -> None:
        for place, row in enumerate(rows):
            terms = {self.names[variable]: c for variable, c in row.terms.items()} | {"margin": -(row.sense == ">")}
            self.program.add_row(f"{at} {place}", terms, "=" if row.sense == "=" else ">=", row.bound)

    def refute(self, depth: int) -> Document:
        self.branches += 1
        if self.branches > BRANCHES or depth > DEPTH:
            raise BudgetError(
                f"the proof needs over {BRANCHES:,} branches or {DEPTH} splits in a row; use fewer problems"
            )
        best = self.program.maximize({"margin": 1})
        if isinstance(best, lp.Infeasible):
            return _leaf(best.ray, 1)
        assert isinstance(best, lp.Optimal)  # the margin is at most 1
        if not best.value:
            return _leaf(best.dual, -1)
        point = {variable: best.primal[name] for variable, name in self.names.items()}
        at, branches = self.broken(point), []
        for rows in self.cases[at]:
            self.impose(at, rows)
            branches.append(self.refute(depth + 1))
            for place in range(len(rows)):
                self.program.remove_row(f"{at} {place}")
            if at not in _cited(branches[-1]):
                return branches[-1]
        return {"split": at, "cases": branches}

    def broken(self, point: Point) -> int:
        """An instance none of whose cases holds at the point. Raises _Feasible if there is none."""
        if "sd-efficiency" in self.axioms:
            for at in range(len(self.problems)):
                if cycle := self.trading_cycle(at, point):
                    self.admit({"axiom": "sd-efficiency", "problem": at, "cycle": cycle})
                    return len(self.cases) - 1
        for at, cases in enumerate(self.cases):
            if len(cases) > 1 and not any(all(holds(row, point) for row in rows) for rows in cases):
                return at
        raise _Feasible(point)

    def trading_cycle(self, at: int, point: Point) -> list[Document]:
        trader, order = {}, TopologicalSorter[str]()
        for agent, ranking in self.problems[at].choices.items():
            for wanted, held in combinations(ranking, 2):
                if point[at, agent, held]:
                    trader[held, wanted] = agent
                    order.add(wanted, held)
        try:
            order.prepare()
        except CycleError as error:
            return [{"agent": trader[held, wanted], "object": held} for held, wanted in pairwise(error.args[1])]
        return []


def holds(row: Row, point: Point) -> bool:
    lead = sum(c * share for variable, c in row.terms.items() if (share := point[variable])) - row.bound
    return row.sense != ">" if lead == 0 else lead > 0 and row.sense != "="


def _leaf(weights: Mapping[str, Fraction], sign: int) -> Document:
    parts = sorted((list(map(int, name.split())), sign * weight) for name, weight in weights.items() if weight)
    return {"sum": [{"instance": at, "row": place, "weight": show(weight)} for (at, place), weight in parts]}


def _cited(node: Document) -> set[int]:
    if "sum" in node:
        return {part["instance"] for part in node["sum"]}
    return {node["split"]}.union(*map(_cited, node["cases"]))


def _renumbered(node: Document, new: Mapping[int, int]) -> dict[str, Any]:
    if "sum" in node:
        return {"sum": [part | {"instance": new[part["instance"]]} for part in node["sum"]]}
    return {"split": new[node["split"]], "cases": [_renumbered(case, new) for case in node["cases"]]}
