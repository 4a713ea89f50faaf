"""A linear program with named variables and rows, which keeps its basis from one solve to the next."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from math import isinf
from typing import Any

from exactrawls.lp.engine import simplex
from exactrawls.lp.engine.leximin import Face
from exactrawls.lp.engine.tableau import Number, Tableau, fraction
from exactrawls.lp.results import (
    Bounds,
    Goal,
    Infeasible,
    Lexicographic,
    Optimal,
    Row,
    Statement,
    Unbounded,
    Vector,
    written,
)
from exactrawls.model import limits
from exactrawls.model.errors import InputError
from exactrawls.model.numbers import ZERO, exact
from exactrawls.text.messages import counted, quoted, suggestion
from exactrawls.text.numerals import show

_COST_SIGNS = {"min": 1, "max": -1, "leximax": 1, "leximin": -1}
_SMALL = {number: Fraction(number) for number in range(-100, 101)}  # most coefficients; they skip the general reader


class Program:
    """Variables with bounds, and sparse rows. Solve it, change it, and solve it again from the last basis.

    Numbers are integers, Fractions, Decimals or text such as "1/3". `arithmetic` is "fmpq" or "fraction"; both give
    the same results.
    """

    def __init__(self, *, arithmetic: str = "fmpq") -> None:
        self._arithmetic = arithmetic
        self._variables: dict[str, Bounds] = {}
        self._rows: dict[str, Row] = {}
        self._restart()

    def add_variable(self, name: str, lower: Any = 0, upper: Any = None) -> None:
        """None stands for no bound, so a free variable has `lower=None`."""
        _require_new(name, self._variables, "variable")
        self._variables[name] = _bounds(name, lower, upper)
        self._enter_variable(name)

    def add_row(self, name: str, terms: Mapping[str, Any], sense: str, rhs: Any) -> None:
        """Require that `Σ terms[variable] · variable` is "<=", "=" or ">=" the right-hand side."""
        _require_new(name, self._rows, "row")
        self._rows[name] = self._row(name, terms, sense, rhs)
        self._enter_row(name)

    def change_bounds(self, name: str, lower: Any, upper: Any) -> None:
        """Give a variable new bounds."""
        _require_known(name, self._variables, "variable")
        self._variables[name] = bounds = _bounds(name, lower, upper)
        self._tableau.set_bounds(self._columns[name], *map(self._tableau.convert, bounds))

    def change_row(
        self, name: str, *, terms: Mapping[str, Any] | None = None, sense: str | None = None, rhs: Any = None
    ) -> None:
        """Replace the parts of a row that are given."""
        _require_known(name, self._rows, "row")
        old = self._rows[name]
        parts: list[Any] = [kept if given is None else given for kept, given in zip(old, (terms, sense, rhs))]
        self._rows[name] = row = self._row(name, *parts)
        if row.terms == old.terms:
            self._tableau.set_bounds(self._constraints[name], *self._range(row))
        else:
            self._tableau.remove_row(self._constraints[name])
            self._enter_row(name)

    def remove_row(self, name: str) -> None:
        _require_known(name, self._rows, "row")
        del self._rows[name]
        self._tableau.remove_row(self._constraints.pop(name))

    def minimize(self, objective: Mapping[str, Any]) -> Optimal | Infeasible | Unbounded:
        """Make `Σ objective[variable] · variable` as small as possible. An empty objective asks for any point."""
        return self._optimize("min", objective)

    def maximize(self, objective: Mapping[str, Any]) -> Optimal | Infeasible | Unbounded:
        """Make `Σ objective[variable] · variable` as large as possible."""
        return self._optimize("max", objective)

    def leximin(self, objectives: Iterable[Mapping[str, Any]]) -> Lexicographic | Infeasible | Unbounded:
        """Make the smallest of the objectives as large as possible, then the second smallest, and so on."""
        return self.lexicographic([("leximin", objectives)])

    def lexicographic(self, goals: Iterable[tuple[str, Any]]) -> Lexicographic | Infeasible | Unbounded:
        """Pursue each goal among the best points of those before it.

        A goal is ("min", objective), ("max", objective), ("leximin", objectives) or ("leximax", objectives). The last
        makes the largest as small as possible, then the second largest, and so on.
        """
        read = tuple(self._goal(goal, f"goal {at}") for at, goal in enumerate(_listed(goals, "the goals"), 1))
        statement, start = self._statement(read), self._tableau.pivots
        if infeasible := self._infeasibility(statement):
            return infeasible
        tableau = self._tableau.copy()  # a face pins variables for good
        face, ray = Face(tableau, self._constraints.values()), None
        for sense, objectives in read:
            if ray := face.level([self._numbered(terms, _COST_SIGNS[sense]) for terms in objectives]):
                break
        names = {v: name for name, v in self._constraints.items()}
        steps = [
            {
                "weights": written({str(number): weights[number] for number in sorted(weights)}),
                "multipliers": written({names[v]: multipliers[v] for v in sorted(multipliers)}),
            }
            for weights, multipliers in face.steps
        ]
        primal, pivots = self._point(tableau), tableau.pivots - start
        if ray:
            return Unbounded(primal, _named(ray, self._columns), steps, _statement=statement, pivots=pivots)
        values = (fraction(tableau.evaluate(self._numbered(terms))) for goal in read for terms in goal.objectives)
        return Lexicographic(tuple(values), primal, steps, _statement=statement, pivots=pivots)

    def __repr__(self) -> str:
        return f"<Program with {counted(len(self._variables), 'variable')} and {counted(len(self._rows), 'row')}>"

    def __getstate__(self) -> tuple[str, dict[str, Bounds], dict[str, Row]]:
        return self._arithmetic, dict(self._variables), dict(self._rows)

    def __setstate__(self, state: tuple[str, dict[str, Bounds], dict[str, Row]]) -> None:
        self._arithmetic, self._variables, self._rows = state
        self._restart()

    def _optimize(self, sense: str, objective: Mapping[str, Any]) -> Optimal | Infeasible | Unbounded:
        terms, sign = self._terms(objective, "the objective"), _COST_SIGNS[sense]
        statement, tableau, start = self._statement((Goal(sense, (terms,)),)), self._tableau, self._tableau.pivots
        if infeasible := self._infeasibility(statement):
            return infeasible
        with self._pivoting():
            cost = tableau.add_row(self._numbered(terms, sign))
            ray = simplex.minimize(tableau, cost)
            prices = simplex.reduced_costs(tableau, cost, sign)
            tableau.remove_row(cost)
        primal, pivots = self._point(tableau), tableau.pivots - start
        if ray:
            return Unbounded(primal, _named(ray, self._columns), _statement=statement, pivots=pivots)
        value = fraction(tableau.value[cost] * sign)
        return Optimal(value, primal, _named(prices, self._constraints), _statement=statement, pivots=pivots)

    def _infeasibility(self, statement: Statement) -> Infeasible | None:
        start = self._tableau.pivots
        with self._pivoting():
            ray = simplex.restore_feasibility(self._tableau)
        if ray is None:
            return None
        return Infeasible(_named(ray, self._constraints), _statement=statement, pivots=self._tableau.pivots - start)

    @contextmanager
    def _pivoting(self) -> Iterator[None]:
        """An interrupt may leave a pivot half done, so the basis is then given up."""
        try:
            yield
        except BaseException:
            self._restart()
            raise

    def _restart(self) -> None:
        self._tableau = Tableau(self._arithmetic)
        self._columns: dict[str, int] = {}
        self._constraints: dict[str, int] = {}
        for name in self._variables:
            self._enter_variable(name)
        for name in self._rows:
            self._enter_row(name)

    def _enter_variable(self, name: str) -> None:
        lower, upper = map(self._tableau.convert, self._variables[name])
        start = next(bound for bound in (lower, upper, self._tableau.zero) if bound is not None)
        self._columns[name] = self._tableau.add_variable(lower, upper, start)

    def _enter_row(self, name: str) -> None:
        row = self._rows[name]
        self._constraints[name] = self._tableau.add_row(self._numbered(row.terms), *self._range(row))

    def _range(self, row: Row) -> tuple[Number, Number]:
        rhs = self._tableau.convert(row.rhs)
        return None if row.sense == "<=" else rhs, None if row.sense == ">=" else rhs

    def _numbered(self, terms: Mapping[str, Fraction], sign: int = 1) -> dict[int, Fraction]:
        return {self._columns[name]: a if sign > 0 else -a for name, a in terms.items()}

    def _point(self, tableau: Tableau) -> Vector:
        value = tableau.value
        return Vector({name: fraction(value[j]) if value[j] else ZERO for name, j in self._columns.items()})

    def _statement(self, goals: tuple[Goal, ...]) -> Statement:
        return Statement(dict(self._variables), dict(self._rows), goals)

    def _row(self, name: str, terms: Mapping[str, Any], sense: str, rhs: Any) -> Row:
        place = f"row {quoted(name)}"
        if sense not in ("<=", "=", ">="):
            raise InputError(f"the sense of {place} is {quoted(sense)}; give '<=', '=' or '>='")
        return Row(self._terms(terms, place), sense, exact(rhs, f"the right-hand side of {place}", limits.DIGITS))

    def _terms(self, terms: Any, place: str) -> dict[str, Fraction]:
        if not isinstance(terms, Mapping):
            raise InputError(f'{place} is {quoted(terms)}; map variables to coefficients, as in {{"x": 2}}')
        read = {}
        for name, a in terms.items():
            if name not in self._variables:
                hint = suggestion(str(name), self._variables)
                raise InputError(f"{place} names the unknown variable {quoted(name)}{hint}; add the variable first")
            if type(a) is int and a in _SMALL:
                a = _SMALL[a]
            else:
                a = exact(a, f"the coefficient of {quoted(name)} in {place}")
            if a:
                read[name] = a
        return read

    def _goal(self, goal: Any, place: str) -> Goal:
        if not isinstance(goal, tuple | list) or len(goal) != 2 or goal[0] not in tuple(_COST_SIGNS):
            raise InputError(
                f"{place} is {quoted(goal)}; pair 'min' or 'max' with an objective, "
                "or 'leximin' or 'leximax' with a list of objectives"
            )
        sense, wanted = goal
        objectives = [wanted] if sense in ("min", "max") else _listed(wanted, f"the objectives of {place}")
        return Goal(sense, tuple(self._terms(terms, f"an objective of {place}") for terms in objectives))


def _named(entries: Mapping[int, Fraction], numbers: Mapping[str, int]) -> Vector:
    return Vector({name: entries.get(v, ZERO) for name, v in numbers.items()})


def _listed(items: Any, place: str) -> list[Any]:
    if isinstance(items, Mapping | str) or not isinstance(items, Iterable):
        raise InputError(f"{place} are {quoted(items)}; give a list")
    if not (listed := list(items)):
        raise InputError(f"{place} are an empty list; give at least one")
    return listed


def _bounds(name: str, lower: Any, upper: Any) -> Bounds:
    least, most = _bound(name, "lower", lower), _bound(name, "upper", upper)
    if least is not None and most is not None and least > most:
        raise InputError(
            f"the lower bound of {quoted(name)}, {show(least)}, is above its upper bound, {show(most)}; "
            "correct one of them (the lower bound is 0 unless given)"
        )
    return Bounds(least, most)


def _bound(name: str, side: str, bound: Any) -> Fraction | None:
    if bound is None or (type(bound) is int and bound in _SMALL):
        return None if bound is None else _SMALL[bound]
    place = f"the {side} bound of {quoted(name)}"
    if isinstance(bound, float) and isinf(bound):
        raise InputError(f"{place} is {bound}; write None for no bound")
    return exact(bound, place, limits.DIGITS)


def _require_new(name: str, known: Collection[str], role: str) -> None:
    if not isinstance(name, str) or not name:
        raise InputError(f"the name of a {role} is {quoted(name)}; give text that is not empty")
    if name in known:
        raise InputError(f"the program already has a {role} {quoted(name)}; choose another name")


def _require_known(name: str, known: Collection[str], role: str) -> None:
    if not isinstance(name, str) or name not in known:
        raise InputError(f"the program has no {role} {quoted(name)}{suggestion(str(name), known)}; check the name")
