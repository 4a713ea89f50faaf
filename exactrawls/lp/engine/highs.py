"""HiGHS as a proposer. This is the only file of the solver with floats in it, and all that leaves it is a basis.

Floats miss small errors. So when a basis is to be mended, the origin moves to its exact point, the cost becomes its
exact reduced costs, and both are magnified until the errors are of size 1 (Gleixner, Steffy and Wolter's refinement).
"""

from collections.abc import Callable
from itertools import chain
from math import copysign, inf, ldexp
from typing import Any

from exactrawls.lp.engine.factored import Factored
from exactrawls.lp.engine.numbers import Number, bits
from exactrawls.lp.engine.proposals import Proposal

TOLERANCE = 1e-10
FAR = 40  # beside an error of size 1, a number of this many bits is as good as infinite
DEAR = 24  # and a price of this many keeps its variable where it is
_LOWER, _BASIC, _UPPER, _FREE = range(4)  # HiGHS's statuses


def propose(basis: Factored, cost: int, warm: bool) -> Proposal | None:
    """HiGHS's optimal basis, or None if it finds none or is not installed."""
    try:
        from concurrent.futures import ThreadPoolExecutor

        import highspy
    except ImportError:
        return None
    stopped = False

    def hear(event: Any) -> None:
        if stopped:
            event.interrupt()
        elif basis.advance:
            basis.advance(1)

    # HiGHS gets a thread of its own. It fixes its number of workers once in each thread, which would bind a caller who
    # uses it too; and it would swallow a Ctrl-C that fell inside a callback.
    with ThreadPoolExecutor(1) as apart:
        try:
            return apart.submit(_solved, highspy, _Model(basis, cost, warm), hear).result()
        finally:
            stopped = True


def _solved(highspy: Any, model: "_Model", hear: Callable[[Any], None]) -> Proposal | None:
    solver, warm = highspy.Highs(), model.warm
    solver.cbSimplexInterrupt.subscribe(hear)
    for option, setting in (
        ("output_flag", False),
        ("threads", 1),
        ("solver", "simplex"),
        ("small_matrix_value", 1e-12),
        ("simplex_iteration_limit", 10_000 + 20 * len(model.units)),
    ):
        solver.setOptionValue(option, setting)
    if solver.passModel(*model.arguments()) == highspy.HighsStatus.kError:
        return None
    if warm:
        start, statuses = highspy.HighsBasis(), list(map(highspy.HighsBasisStatus, range(4)))
        start.col_status = [statuses[model.status(j)] for j in model.columns]
        start.row_status = [statuses[_LOWER if v in model.slacks else model.status(v)] for v in model.rows]
        solver.setBasis(start)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    found = solver.getBasis()
    if not warm:  # a start with so fine a tolerance can go astray, but a finish with it mostly saves a round
        solver.setOptionValue("primal_feasibility_tolerance", TOLERANCE)
        solver.setOptionValue("dual_feasibility_tolerance", TOLERANCE)
        report = solver.getInfo()
        if max(report.max_primal_infeasibility, report.max_dual_infeasibility) > TOLERANCE:
            solver.run()
            if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
                found = solver.getBasis()
    columns, rows = zip(model.columns, map(int, found.col_status)), zip(model.rows, map(int, found.row_status))
    placed = [*columns, *((v, status) for v, status in rows if status == _BASIC or v not in model.slacks)]
    return Proposal([j for j, status in placed if status == _BASIC], {j for j, status in placed if status == _UPPER})


class _Model:
    """The program in floats. Variable j is measured in units of `2 ** units[j]`, so that the entries are near 1.

    HiGHS's rows have no costs, so a constraint that has one is among the `slacks`: it is a column, and its row is 0.
    """

    def __init__(self, basis: Factored, cost: int, warm: bool) -> None:
        self.basis, self.warm = basis, warm
        self.prices, self.scale = basis.row(cost) if warm else basis.cost(cost)
        self.units, self.wrong = basis.units(), basis.helpers(cost, -1) if warm else []
        self.rows = list(basis.equations)
        self.slacks = {v for v in self.rows if v in self.prices and not _fixed(basis, v)}
        self.columns = [j for j in range(len(basis.value)) if j in self.slacks or j not in basis.equations]

    def status(self, j: int) -> int:
        basis = self.basis
        return _BASIC if j in basis.basic else _LOWER if not basis.falls[j] else _FREE if basis.rises[j] else _UPPER

    def arguments(self) -> tuple[Any, ...]:
        import numpy

        equations = self.basis.equations.values()
        lengths = numpy.fromiter(map(len, equations), int, len(equations))
        variables = numpy.fromiter(chain.from_iterable(equations), int)
        owners = numpy.repeat(numpy.array(self.rows, int), lengths)
        entries = list(chain.from_iterable(map(dict.values, equations)))
        try:
            mantissas, exponents = numpy.frexp(numpy.array(entries, float))
        except OverflowError:
            exponents = numpy.array([a.bit_length() for a in entries])
            mantissas = numpy.array([a / (1 << a.bit_length()) for a in entries])
        own = variables == owners  # one in each equation, in order
        mantissas /= -numpy.repeat(mantissas[own], lengths)
        exponents = exponents - numpy.repeat(exponents[own], lengths)
        units = numpy.array(self.units)
        values = numpy.ldexp(mantissas, numpy.minimum(exponents + units[variables] - units[owners], FAR))
        places = numpy.full(len(units), -1)
        places[self.columns] = range(len(self.columns))
        kept = places[variables] >= 0
        starts = numpy.concatenate([[0], numpy.cumsum(kept)])[numpy.cumsum(lengths) - lengths]
        lower, upper = map(numpy.array, self._bounds())
        costs = numpy.array(self._costs())
        plain = places[self.rows] < 0
        sizes = len(self.columns), len(self.rows), int(kept.sum())
        bounds = (
            lower[self.columns],
            upper[self.columns],
            *(numpy.where(plain, b[self.rows], 0) for b in (lower, upper)),
        )
        matrix = starts, places[variables[kept]], values[kept]
        by_rows, least, continuous = 2, 1, numpy.zeros(len(self.columns), int)
        return *sizes, by_rows, least, 0, costs[self.columns], *bounds, *matrix, continuous

    def _bounds(self) -> tuple[list[float], list[float]]:
        basis, units = self.basis, self.units
        lower, upper = basis.lower, basis.upper
        if self.warm:
            lower = [None if bound is None else bound - x for bound, x in zip(lower, basis.value)]
            upper = [None if bound is None else bound - x for bound, x in zip(upper, basis.value)]
            errors = [bits((upper if side > 0 else lower)[v]) - units[v] for v, side in basis.strays().items()]
            zoom = -max(errors, default=0)
        if self.wrong or not self.warm:  # wrong prices are mended first, while every bound is in sight
            zoom = _zoom([bits(b) - unit for side in (basis.lower, basis.upper) for b, unit in zip(side, units) if b])

        def floats(bounds: list[Number], none: float) -> list[float]:
            found = [
                none if b is None else _rounded(int(b.numerator), int(b.denominator), zoom - unit, FAR) if b else 0
                for b, unit in zip(bounds, units)
            ]
            far = copysign(2**FAR, none)
            return [none if b == far else b for b in found]

        return floats(lower, -inf), floats(upper, inf)

    def _costs(self) -> list[float]:
        sizes = {j: a.bit_length() - self.scale.bit_length() + self.units[j] for j, a in self.prices.items()}
        zoom = -max(sizes[j] for j in self.wrong) if self.wrong else _zoom(list(sizes.values()))
        costs = [0.0] * len(self.units)
        for j, a in self.prices.items():
            costs[j] = _rounded(a, self.scale, zoom + self.units[j], DEAR if self.warm else FAR)
        return costs


def _fixed(basis: Factored, v: int) -> bool:
    return basis.lower[v] is not None and bool(basis.lower[v] == basis.upper[v])


def _zoom(sizes: list[int]) -> int:
    """The power of 2 that brings the median of numbers of so many bits into HiGHS's comfortable range."""
    median = sorted(sizes)[len(sizes) // 2] if sizes else 0
    return min(max(median, -4), 12) - median


def _rounded(p: int, q: int, shift: int, most: int) -> float:
    """p/q times `2 ** shift`, cut off at `2 ** most`."""
    if p.bit_length() - q.bit_length() + shift > most:
        return ldexp(1 if p > 0 else -1, most)
    return (p << shift) / q if shift >= 0 else p / (q << -shift)
