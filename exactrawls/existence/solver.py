"""z3, which proposes outputs and small contradictory sets. Nothing that it says is a verdict."""

import re
import sys
from _thread import interrupt_main
from collections import ChainMap
from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from fractions import Fraction
from functools import cache, partial
from threading import Timer
from typing import Any, cast

from exactrawls.existence import smtlib
from exactrawls.existence.budget import Z3_STEPS, Budget, Spent
from exactrawls.existence.market import Clause, Market, Point
from exactrawls.existence.question import Output
from proofs_check.impossibility.rows import Number, Row, met

Outputs = dict[int, Output]

_VALUE = re.compile(r"x(\d+) \(\) Real\s+(?:\(/\s+)?(\d+)\.0(?:\s+(\d+)\.0)?")
_NAME = "x{}".format


class Session:
    """Assertions behind named switches. It has a context of its own, so no earlier question changes an answer."""

    def __init__(self, budget: Budget) -> None:
        import z3

        self._z3, self._budget, self._context = z3, budget, z3.Context()
        self._steps = 0
        self.clear()

    def clear(self) -> None:
        self._solver = self._z3.SimpleSolver(ctx=self._context)
        self._solver.set("ctrl_c", False)
        self._pending: list[str] = []
        self._switches: dict[str, Any] = {}
        self._declared: set[int] = set()

    def declare(self, variables: Iterable[int]) -> None:
        for variable in variables:
            if variable not in self._declared:
                self._declared.add(variable)
                self._pending.append(smtlib.declaration(_NAME(variable)))

    def add(self, switches: Sequence[str], cases: Any) -> None:
        for name in switches:
            if name not in self._switches:
                self._switches[name] = self._z3.Bool(name, self._context)
                self._pending.append(f"(declare-const {name} Bool)")
        text = smtlib.formula(cases, _NAME)
        self._pending.append(f"(assert (=> {smtlib.joined('and', switches, 'true')} {text}))")

    def check(self, switches: Iterable[str]) -> dict[int, Fraction] | list[str]:
        """The variables that are not 0 in a solution, or else some of the switches that cannot all be on."""
        z3, solver = self._z3, self._solver
        self._budget.spend()
        solver.from_string("\n".join(self._pending))
        self._pending.clear()
        solver.set("rlimit", min(2**31, (self._budget.left + 1) * Z3_STEPS))
        on = [self._switches[name].as_ast() for name in switches if name in self._switches]
        arguments = self._context.ref(), solver.solver, len(on), (z3.Ast * len(on))(*on)
        answer = self._awaited(partial(z3.Z3_solver_check_assumptions, *arguments))
        before, self._steps = self._steps, solver.statistics().get_key_value("rlimit count")
        self._budget.spend(max(0, self._steps // Z3_STEPS - before // Z3_STEPS))
        if answer == z3.Z3_L_FALSE:
            return re.findall(r"[a-z]\d+", solver.unsat_core().sexpr())
        if answer == z3.Z3_L_TRUE:
            found = _VALUE.findall(solver.model().sexpr())
            return {int(v): _fraction(top, bottom) for v, top, bottom in found if top != "0"}
        raise Spent

    def _awaited(self, call: Callable[[], int]) -> int:
        """z3 works in a thread, so that Ctrl-C reaches us. Its own handler loses one that comes as a call ends."""
        with ThreadPoolExecutor(1) as thread:
            work = thread.submit(call)
            try:
                return work.result()
            finally:
                while not work.done():
                    self._context.interrupt()
                    wait([work], 0.01)


@contextmanager
def heeding_ctrl_c() -> Iterator[None]:
    """z3's objects have finalisers, in which Python drops a KeyboardInterrupt. One that is dropped is raised again."""
    before = sys.unraisablehook

    def hook(event: "sys.UnraisableHookArgs") -> None:
        if event.exc_type is KeyboardInterrupt:
            Timer(0.01, interrupt_main).start()
        else:
            before(event)

    sys.unraisablehook = hook
    try:
        yield
    finally:
        sys.unraisablehook = before


@cache
def _fraction(top: str, bottom: str) -> Fraction:
    return Fraction(int(top), int(bottom or 1))


class Solver:
    """Outputs for some nodes of a market, given those at others. What it learns serves the next call too."""

    def __init__(self, market: Market, budget: Budget) -> None:
        self.market, self._budget, self._session = market, budget, Session(budget)
        self._heard: dict[tuple[Clause, tuple[str, ...]], None] = {}
        self._sound: set[tuple[int, Output]] = set()

    def clear(self) -> None:
        """Forget everything. This must follow any change of an output that was given as fixed."""
        self._session.clear()
        self._heard.clear()

    def solve(
        self, free: Collection[int], fixed: Mapping[int, Output] = {}, extra: Sequence[Clause] = ()
    ) -> Outputs | set[int]:
        """Outputs at the free nodes that meet every clause, or else some nodes, free or fixed, that conflict."""
        market, loose = self.market, set(free)
        present = ChainMap[int, Any](dict.fromkeys(free), cast(Any, fixed))
        clauses = [*market.among(free, present), *extra]
        self._budget.spend(len(clauses) // 25)
        switches = {n: f"{'p' if n in loose else 'f'}{n}" for clause in clauses for n in clause.nodes}
        for node in free:
            self._session.declare(market.variables((node, None)))
        news, waiting = [c for c in clauses if c.eager], [c for c in clauses if not c.eager]
        while True:
            for clause in news:
                self._tell(clause, tuple(switches[node] for node in clause.nodes), loose, fixed)
            if isinstance(answer := self._session.check(switches.values()), list):
                return {int(name[1:]) for name in answer}
            outputs = {node: tuple([answer.get(v, 0) for v in market.variables((node, None))]) for node in free}
            point = Point(ChainMap(outputs, cast(Any, fixed)), market.n)
            news = [clause for clause in waiting if not met(clause.cases, point)]
            for pair in outputs.items() if not news else ():
                if pair not in self._sound:
                    news += (cuts := market.cuts(*pair))
                    self._sound.update([pair] * (not cuts))
            if not news:
                return outputs

    def repair(
        self,
        node: int,
        outputs: Mapping[int, Output],
        extra: Callable[[list[int]], Sequence[Clause]] = lambda free: (),
        firm: Container[int] = (),
    ) -> Outputs | list[int]:
        """An output at this node, with new ones at as few others as conflicts demand; or else nodes that have none.

        The outputs at the `firm` nodes never change. `extra` gives further clauses for the nodes that may.
        """
        self.clear()
        self.market.tidy()
        free = [node]
        while isinstance(answer := self.solve(free, outputs, extra(free)), set):
            if not (more := [other for other in sorted(answer) if other not in free and other not in firm]):
                return [other for other in free if other in answer]
            free += more
        return answer

    def shrink(self, nodes: Sequence[int]) -> list[int]:
        """Of nodes that conflict, some of which none can be dropped. The last are dropped first."""
        self.clear()
        kept = list(nodes)
        for node in (None, *reversed(nodes)):
            if (node is None or node in kept) and isinstance(core := self.solve([k for k in kept if k != node]), set):
                kept = [k for k in kept if k in core]
        return kept

    def _tell(self, clause: Clause, switches: tuple[str, ...], free: set[int], fixed: Mapping[int, Output]) -> None:
        if (clause, switches) in self._heard:
            return
        self._heard[clause, switches] = None
        cases, cells = clause.cases, self.market.cells

        def settled(row: Row) -> Row:
            bound: Number = row.bound
            for v, c in row.terms.items():
                if v // cells not in free:
                    bound -= c * fixed[v // cells][v % cells]
            return Row({v: c for v, c in row.terms.items() if v // cells in free}, row.sense, bound)

        if not free.issuperset(clause.nodes):
            cases = [list(map(settled, rows)) for rows in cases]
        self._session.add(switches, cases)
